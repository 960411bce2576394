(** Theorem 4. In a decomposition hypergraph, each state of the inputs extends to exactly one consistent
    state. The basis encoding of the function that this gives from the inputs to the outputs is the
    contraction of the basis encodings of the neurons. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums encodings.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Evaluation.
Context {V : finType} {dom : V -> finType}.
Variables (E : finType) (G : neurons dom E).
Implicit Types (e f g : E) (x y z : state dom).

Lemma feedsP e f : reflect (exists2 v, v \in outputs G e & v \in inputs G f) (feeds G e f).
Proof. by apply: (iffP (set0Pn _)) => [[v /setIP []] | [v ? ?]]; exists v => //; apply/setIP. Qed.

Lemma agree_inputs e y z :
  agree (sources G) y z -> (forall g, feeds G g e -> agree (outputs G g) y z) -> agree (inputs G e) y z.
Proof.
move=> /agreeP given fed; apply/agreeP => v Iv; have [/given // | ] := boolP (v \in sources G).
by rewrite inE negbK => /bigcupP [g _ Ov]; apply: (agreeP _ _ _ (fed g _)) => //; apply/feedsP; exists v.
Qed.

Hypothesis G_decomposition : decomposition G.

(** Feeding has no cycle, so the number of neurons upstream grows along it. *)
Definition depth e := #|[set g | connect (feeds G) g e]|.

Lemma depth_lt e f : feeds G e f -> (depth e < depth f)%N.
Proof.
case: G_decomposition => _ _ acyclic _ ef; apply/proper_card/properP; split.
  by apply/subsetP => g; rewrite !inE => /connect_trans; apply; apply: connect1.
by exists f; rewrite inE ?acyclic.
Qed.

Lemma neuron_maps e : maps (inputs G e) (outputs G e) (function G e).
Proof. by case: G_decomposition => /(_ e) []. Qed.

Lemma consistent_unique y z : agree (sources G) y z -> consistent G y -> consistent G z -> y = z.
Proof.
move=> yz Cy Cz; apply/eqP; rewrite -agreeT -(setUCr (\bigcup_e outputs G e)) agreeU yz agree_union // => e.
have [n] := ubnP (depth e); elim: n e => // n IH e low.
rewrite -(agree_left (Cy e)); apply/(agree_trans _ (Cz e))/neuron_maps/agree_inputs => // g /depth_lt ge.
exact/IH/(leq_trans ge).
Qed.

(** All neurons fire at once; after [n] rounds, those of a depth below [n] have settled. *)
Local Notation fire := (joined (outputs G) (function G)).
Definition evaluate := iter #|E|.+1 fire.

Lemma evaluate_sources x : agree (sources G) x (evaluate x).
Proof.
rewrite /evaluate; elim: _.+1 => [|n IH]; first exact: agree_refl.
exact: agree_trans IH (joined_outside _ _ _).
Qed.

Lemma evaluate_consistent x : consistent G (evaluate x).
Proof.
have fired y e : agree (outputs G e) (function G e y) (fire y).
  by apply: joined_inside; case: G_decomposition.
suff settled n e : (depth e < n)%N -> agree (outputs G e) (function G e (iter n fire x)) (iter n fire x).
  by move=> e; apply/settled/max_card.
elim: n e => // n IH e low; apply/(agree_trans _ (fired _ e))/neuron_maps; rewrite agree_sym.
apply: agree_inputs => [|g /depth_lt ge]; first exact: joined_outside.
by rewrite -(agree_left (IH g (leq_trans ge low))) fired.
Qed.

Lemma evaluate_unique x z : agree (sources G) x z -> consistent G z -> z = evaluate x.
Proof.
move=> xz Cz; apply: consistent_unique Cz (evaluate_consistent x).
by rewrite -(agree_left xz) evaluate_sources.
Qed.

End Evaluation.

Section FunctionNetwork.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types x z : state dom.

Theorem theorem_4 (E : finType) (G : neurons dom E) :
  decomposition G ->
  let N : network R dom E := function_network G in
  exists q : state dom -> state dom,
    [/\ forall x z, agree (sources G) x z /\ consistent G z <-> z = q x,
        maps (sources G) (sinks G) q
      & encoding (sinks G) q =1 contraction N setT (sinks G :|: sources G)].
Proof.
move=> D N; have given := evaluate_sources G; have Cq := evaluate_consistent D.
exists (evaluate G); split=> [x z | x y xy | x].
- by split=> [[] | -> //]; apply: evaluate_unique.
- by rewrite -(evaluate_unique D (agree_trans xy (given y)) (Cq y)) agree_refl.
rewrite /contraction /contract; have -> : nodes (scope N) setT = setT.
  by apply/setP => v; rewrite inE; apply/bigcupP; case: D => _ _ _ /(_ v) [e]; exists e.
rewrite setTD setCK; under eq_bigr do rewrite /product prod_indicators.
rewrite (sum_indicators (a := evaluate G x)) => [|z]; rewrite agreeU.
  by case: forall_inP => [_ | [] e _]; rewrite ?Cq // given !andbT agree_sym.
by case/andP => _ xz /forall_inP Cz; apply: evaluate_unique => // e; apply: Cz.
Qed.

End FunctionNetwork.
