(** Theorem 10 with the real numbers and their exponential, on the bits [a] and [b]. The rationals have no
    exponential, so this instance rests on the axioms of [reals.v]. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions formulas probabilistic_entailment reals.
Import GRing.Theory Num.Theory ModusPonens.
Local Open Scope ring_scope.

Definition holds (p : pred (state bits)) : tensor bits real_realFieldType := fun x => (p x)%:R.

(** Let the fact "[a]" be hard and the rule "[a] implies [b]" soft. Whatever the rule's weight, "[a] or [b]"
    is certain and "[b]" is not. *)
Example theorem_10_instance (weight : bool -> real_realFieldType) :
  let f l := holds (fun x => if l is fact then a x else a x ==> b x) in
  let P := hybrid_logic_network Rtrigo_def.exp f [set fact] (fun _ => true) weight in
  \sum_x P x * holds (fun x => a x || b x) x = 1 /\ \sum_x P x * holds b x <> 1.
Proof.
move=> f P; pose F := hard_formula f [set fact] (fun _ => true).
have hard_a x : [forall l in [set fact], f l x == 1] = a x by rewrite -big_andE big_set1 pnatr_eq1 eqb1.
have certain p : \sum_x P x * holds p x = 1 <-> entails F (holds p).
  case: (@theorem_10 real_realFieldType _ _ Rtrigo_def.exp _ f [set fact] (fun _ => true) weight (holds p)).
  - by move=> r; have /reals.real_ltP := Exp_prop.exp_pos r.
  - by move=> l; apply: formula_indicator.
  - exact: formula_indicator.
  - by exists [ffun v => v]; rewrite /hard_formula /conjunction hard_a /a ffunE.
  by move=> _ _; apply.
split; first by apply/certain/entails_indicator => x; rewrite hard_a => ->.
by move=> /certain /entails_indicator /(_ [ffun v => v]); rewrite hard_a /a /b !ffunE => /(_ isT).
Qed.
