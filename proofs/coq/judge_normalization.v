(** Definition 4: [check_normalization] accepts only the conditional of [A] given [C] under the product of
    the tensors. All variables of [dims] are nodes, and the entries may have any sign. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums conditional_independence.
From TnFormal Require Export mirror_probability.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Definition check_normalization dims tables A C result :=
  (axes result == A ++ C) &&
  equal_on dims (A ++ C) (entry dims result) (conditioned dims (multiply dims tables) A C).

Theorem check_normalization_sound R dims tables A C result :
  check_normalization dims tables A C result ->
  tensor_of R dims (entry dims result)
    =1 conditional (product (network_of R dims tables) setT) (set_of dims A) (set_of dims C).
Proof.
case/andP => /eqP open same x; rewrite -(same_conditional _ _ (@multiplyE R dims tables)) -conditionedE.
move: x; apply/equal_onP: same; first by rewrite -open; apply: on_entry.
by move=> x y; rewrite !conditionedE set_of_cat; apply: on_conditional.
Qed.
