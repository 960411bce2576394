(** Reading off the outputs, after Theorem 5. When Algorithm 2 has ended, the tensor of an edge and the
    messages to it contract, on any variables of the edge, to the one-hot encoding of their values. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums function_network evaluation.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Outputs.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (I U : {set V}) (x y z : state dom).

(** If the messages fix the variables [I] at [z], and the tensor then fixes its others, only [z] is left. *)
Lemma absorb_one_hot (E : finType) (N : network R dom E) chi e (senders : pred E) I U z :
  I \subset scope N e -> U \subset scope N e ->
  (forall y, agree I z y -> core N e y = one_hot (scope N e) z y) ->
  (forall v, v \in I -> exists2 g, senders g & v \in scope N g) ->
  (forall g, senders g -> chi (g, e) =1 one_hot (overlap (scope N) g e) z) ->
  absorb N chi e senders U =1 one_hot U z.
Proof.
move=> /subsetP held open fired fed heard; apply: contract_one_hot => // y.
under eq_bigr => g sender do rewrite (heard g sender).
rewrite prod_indicators; case: forall_inP => [told | untold].
  rewrite mulr1 fired //; apply/agreeP => v Iv; have [g /told /agreeP zy gv] := fed v Iv.
  by apply: zy; rewrite inE gv held.
rewrite mulr0 /one_hot; case zy: (agree _ z y) => //; case: untold => g _.
by apply: agree_sub zy; apply: subsetIr.
Qed.

Theorem outputs_read_off (E : finType) (G : neurons dom E) x z sent chi e U :
  decomposition G -> agree (sources G) x z -> consistent G z ->
  let H := with_inputs G x in let N : network R dom _ := function_network H in
  belief_run N (feeds H) set0 sent chi -> U \subset scope N e ->
  absorb N chi e [pred g | feeds H g e] U =1 one_hot U z.
Proof.
move=> D xz Cz H N /(theorem_5 D xz Cz) [_ _ [/(_ erefl) all_sent _] hot] open.
apply: (absorb_one_hot (I := inputs H e)) => // [| y zy | v Iv | g /all_sent was_sent y].
- exact: subsetUl.
- by rewrite /one_hot agreeU zy -(fires D xz Cz zy).
- have [g Ov] := has_producer G x v; exists g; first by apply/feedsP; exists v.
  by rewrite inE Ov orbT.
by case: (hot g e y was_sent).
Qed.

End Outputs.
