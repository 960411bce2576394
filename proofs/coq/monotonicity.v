(** Theorem 7: entailment is monotone. What a part of a knowledge base entails, the whole entails. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions formulas.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Monotonicity.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.

Theorem theorem_7 (L : finType) (f : L -> tensor dom R) (K : {set L}) h :
  formula h ->
  entails (conjunction f K) h -> entails (conjunction f setT) h.
Proof.
move=> Hh; have models M := entailsP (t := conjunction f M) (fun x => ler0n _ _) Hh.
move=> /models Kh; apply/models => x; rewrite pnatr_eq0 eqb0 negbK => /forall_inP Lx.
by apply: Kh; rewrite pnatr_eq0 eqb0 negbK; apply/forall_inP => l _; apply: Lx.
Qed.

End Monotonicity.

Import ModusPonens.

(** The fact "[a]" alone entails "[a] or [b]", and so does the whole knowledge base. *)
Example theorem_7_instance : entails (conjunction rules setT) (truth (fun x => a x || b x)).
Proof.
apply: (theorem_7 (K := [set fact])); first exact: formula_indicator.
by apply/entails_indicator => x /forall_inP /(_ fact (set11 _)); rewrite truth_eq1 => ->.
Qed.
