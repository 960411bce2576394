(** Commutation of contractions. Take two disjoint parts F and G of a network, and open variables U.

    1. F may be contracted first, to any variables of the parts or of U that include all that F shares with G
       or with U.
    2. If the parts share only open variables, the contraction is the product of their contractions. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Commutation.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (A B U W : {set V}) (s t : tensor dom R).

(** The two claims for a pair of tensors, [s] on [A] and [t] on [B]. *)
Lemma contract_first A B W U s t :
  on B t -> A :&: (B :|: U) \subset W -> W \subset A :|: B :|: U ->
  contract (A :|: B) U (times s t) =1 contract (W :|: B) U (times (contract A W s) t).
Proof.
move=> on_t /subsetP shared /subsetP held x; rewrite !contractE.
have [outer inner ->] : [/\ [disjoint (W :|: B) :\: U & A :\: W], [disjoint B & A :\: W]
                         & (A :|: B) :\: U = (W :|: B) :\: U :|: A :\: W].
  rewrite -!setI_eq0; split; [apply/eqP | apply/eqP | ];
  by apply/setP => v; move: (shared v) (held v) => /implyP + /implyP; rewrite !inE; do 4!case: (v \in _).
rewrite -sum_outU //; apply: eq_sum_out => y; rewrite [RHS]mulrC -(sum_out_times _ _ on_t inner).
by apply: eq_sum_out => z; apply: mulrC.
Qed.

Lemma contract_times A B U s t :
  on A s -> on B t -> A :&: B \subset U ->
  contract (A :|: B) U (times s t) =1 times (contract A U s) (contract B U t).
Proof.
move=> on_s on_t shared x.
rewrite (contract_first (W := U)) ?subsetUr //; last by rewrite setIUr subUset shared subsetIr.
rewrite contractE setDUl setDv set0U (sum_out_times _ _ (on_contract (U := U) on_s)) //.
by rewrite -setI_eq0; apply/eqP/setP => v; rewrite !inE; case: (v \in U); rewrite ?andbF.
Qed.

Lemma nodesU (E : finType) (scope : E -> {set V}) F G :
  nodes scope (F :|: G) = nodes scope F :|: nodes scope G.
Proof. exact: bigcup_setU. Qed.

Lemma productU (E : finType) (N : network R dom E) (F G : {set E}) :
  [disjoint F & G] -> product N (F :|: G) =1 times (product N F) (product N G).
Proof. by move=> FG x; rewrite /times /product -bigU //; apply: eq_bigl => e; rewrite !inE. Qed.

Theorem commutation (E : finType) (N : network R dom E) (F G : {set E}) U :
  well_formed N -> [disjoint F & G] ->
  let VF := nodes (scope N) F in
  let VG := nodes (scope N) G in
  (forall W, VF :&: (VG :|: U) \subset W -> W \subset VF :|: VG :|: U ->
     contraction N (F :|: G) U
       =1 contract (W :|: VG) U (times (contraction N F W) (product N G))) /\
  (VF :&: VG \subset U ->
     contraction N (F :|: G) U =1 times (contraction N F U) (contraction N G U)).
Proof.
move=> wf FG VF VG.
have parts : contraction N (F :|: G) U =1 contract (VF :|: VG) U (times (product N F) (product N G)).
  by rewrite /contraction nodesU; apply/eq_sum_out/productU.
split=> [W shared held | shared] x; rewrite parts.
  by apply: contract_first => //; apply: on_product.
by apply: contract_times => //; apply: on_product.
Qed.

End Commutation.
