(** The commutation of contractions on the chain of weight 2. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions contraction weighted_chain.
Local Open Scope ring_scope.

Section Chain.
Context {R : realFieldType}.

(** Contracting the fact and the rule to B first gives the total, 6. The two ends multiply. *)
Example commutation_instance :
  let N := chain (2%:R : R) in
  contract [set bit_b] set0
    (times (contraction N [set fact; rule] [set bit_b]) (product N [set goal])) both = 6%:R /\
  contraction N [set fact; goal] set0
    =1 times (contraction N [set fact] set0) (contraction N [set goal] set0).
Proof.
move=> N; have wf : well_formed N by apply: chain_well_formed.
split; last first.
  have [ | _] := commutation (F := [set fact]) (G := [set goal]) set0 wf; first by rewrite disjoints1 inE.
  by apply; rewrite /nodes !big_set1 subset0 setI_eq0 disjoints1 inE.
have [ | early _] := commutation (F := [set fact; rule]) (G := [set goal]) set0 wf.
  by rewrite disjoint_sym disjoints1 !inE.
move: (early [set bit_b]); rewrite [nodes _ [set goal]]big_set1 /= !setU0 setUid subsetIr subsetUr => <- //.
have -> : [set fact; rule] :|: [set goal] = setT by apply/setP => -[[] |]; rewrite !inE.
by rewrite chain_contraction -GRing.natrM.
Qed.
End Chain.
