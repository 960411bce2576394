(** The derivative by the fact of the chain of weight 1. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions gradient weighted_chain.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Chain.
Context {R : realFieldType}.

(** Where A is true, the sum has the slope 3. The reverse pass finds it from the goal and the rule. *)
Example gradient_instance (h : R) :
  let N := chain (1 : R) in
  let t f y := if f == fact then core N fact y + h * one_hot [set bit_a] both y else core N f y in
  let W := nodes (scope N) [set fact; rule] :&: nodes (scope N) (~: [set fact; rule]) in
  contraction (Network (scope N) t) setT set0 both = 3%:R + h * 3%:R /\
  contract (W :|: setT) [set bit_a]
    (times (contraction N (~: [set fact; rule]) W) (contraction N [set rule] setT)) both = 3%:R.
Proof.
move=> N t W; have [affine factors steps] := gradient (@chain_well_formed R 1).
have slope : contraction N (~: [set fact]) [set bit_a] both = 3%:R.
  by move: (factors fact both); rewrite chain_contraction /times /= ffunE !mul1r.
split; first by rewrite (affine fact both h both) slope chain_contraction mul1r.
have := steps [set fact] [set rule] [set bit_a] setT.
by rewrite !held1 disjoints1 !subsetIl !subxx inE => /(_ isT isT isT isT isT) [_ <-].
Qed.
End Chain.
