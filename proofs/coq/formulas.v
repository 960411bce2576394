(** Facts about formulas and entailment that the proofs share, and the rules that their instances use. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Formulas.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (W : {set V}) (x : state dom) (f h t : tensor dom R).

Lemma formula_indicator (p : pred (state dom)) : formula (fun x => (p x)%:R : R).
Proof. by move=> x; case: (p x); [right | left]. Qed.

Lemma formula_ge0 f : formula f -> nonnegative f.
Proof. by move=> Hf x; case: (Hf x) => ->; rewrite ?ler01. Qed.

Lemma formula_negation f : formula f -> formula (negation f).
Proof. by rewrite /negation => Hf x; case: (Hf x) => ->; rewrite ?subr0 ?subrr; [right | left]. Qed.

(** [entails] sums over all variables. Definition 20 sums over just those that the two formulas hold; the
    others only repeat that sum. *)
Lemma entails_contraction (U W : {set V}) f h x : on U f -> on W h ->
  entails f h <-> contract (U :|: W) set0 (times f (negation h)) x = 0.
Proof.
move=> on_f on_h; have on_not_h : on W (negation h) by move=> y z /on_h; rewrite /negation => ->.
have := on_sum_out (W := U :|: W) (on_times on_f on_not_h); rewrite setDv => constant.
rewrite /entails (sum_total (U :|: W) (times f (negation h)) x) contractE setD0 {1}/sum_out.
rewrite (eq_bigr _ (fun y _ => constant y x (agree0 y x))) (bigD1 x) ?agree_refl //= sumr_const -mulrS.
by split=> [/eqP | ->]; rewrite ?mul0rn // mulrn_eq0 => /eqP.
Qed.

(** A sum with no negative term is 0 only if every term is. *)
Lemma entailsP t h : nonnegative t -> formula h -> entails t h <-> forall x, t x != 0 -> h x = 1.
Proof.
move=> t_ge0 /formula_negation/formula_ge0 nh_ge0; split=> [th x tx | th].
  have /eqP : t x * negation h x = 0 by apply: (psumr_eq0P _ th) => // y _; apply: mulr_ge0.
  by rewrite mulf_eq0 (negbTE tx) subr_eq0 => /eqP.
by apply: big1 => x _; rewrite /negation; have [-> | /th ->] := eqVneq (t x) 0; rewrite ?mul0r // subrr mulr0.
Qed.

Lemma entails_indicator (p q : pred (state dom)) :
  entails (fun x => (p x)%:R : R) (fun x => (q x)%:R) <-> forall x, p x -> q x.
Proof.
apply: iff_trans (entailsP (formula_ge0 (formula_indicator p)) (formula_indicator q)) _.
split=> pq x; last by rewrite pnatr_eq0 eqb0 negbK => /pq ->.
by move: (pq x); rewrite pnatr_eq0 eqb0 negbK => H /H /eqP; rewrite pnatr_eq1 eqb1.
Qed.

End Formulas.

(** Two bits [a] and [b], and the knowledge base of the fact [a] and the rule "[a] implies [b]". *)
Module ModusPonens.
Definition bits (_ : bool) := [finType of bool].
Definition a (x : state bits) : bool := x true.
Definition b (x : state bits) : bool := x false.
Definition truth (p : pred (state bits)) : tensor bits rat := fun x => (p x)%:R.

Notation fact := true (only parsing).
Notation rule := false (only parsing).
Definition rules l := truth (fun x => if l is fact then a x else a x ==> b x).

Lemma formula_rules l : formula (rules l).
Proof. exact: formula_indicator. Qed.

Lemma truth_eq1 p x : (truth p x == 1) = p x.
Proof. by rewrite pnatr_eq1 eqb1. Qed.
End ModusPonens.
