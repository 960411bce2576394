(** Theorem 8: adding an entailed formula changes nothing. [f] entails [h] exactly when [f] is the
    contraction of [f] and [h] with all variables open. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums formulas.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Invariance.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.

Theorem theorem_8 (f h : tensor dom R) :
  formula f -> formula h ->
  (entails f h <-> f =1 contract setT setT (times f h)).
Proof.
move=> /formula_ge0 f_ge0 Hh; apply: iff_trans (entailsP f_ge0 Hh) _; split=> fh x.
  by rewrite contract_setT /times; have [-> | /fh ->] := eqVneq (f x) 0; rewrite ?mul0r ?mulr1.
by move=> /mulfI; apply; rewrite mulr1 [RHS]fh contract_setT.
Qed.

End Invariance.

Import ModusPonens.

(** Adding "[a] or [b]" to "[a]" changes nothing, but adding "[b]" does. *)
Example theorem_8_instance :
  truth a =1 contract setT setT (times (truth a) (truth (fun x => a x || b x))) /\
  ~ truth a =1 contract setT setT (times (truth a) (truth b)).
Proof.
have unchanged p := @theorem_8 _ _ _ (truth a) (truth p) (formula_indicator a) (formula_indicator p).
split; first by apply/unchanged/entails_indicator => x ->.
by move=> /unchanged /entails_indicator /(_ [ffun v => v]); rewrite /a /b !ffunE => /(_ isT).
Qed.
