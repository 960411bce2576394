(** Theorem 1 (Hammersley-Clifford): for a positive distribution and a clique-capturing hypergraph, four
    claims are equivalent.

    1. The distribution is the normalization of a network of real tensors on the hypergraph.
    2. Sets of variables are independent given any set that separates them.
    3. Two variables that are not neighbors are independent given all others.
    4. The distribution is the contraction of a network of positive tensors on the hypergraph.

    That 1 implies 2 holds for every distribution and every hypergraph. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums conditional_independence interactions.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Separation.
Context {V E : finType} (scopes : E -> {set V}).
Implicit Types (a b : V) (A B C : {set V}).

(** [X] is what [A] reaches without entering [C]. *)
Lemma separated_sides A B C : [disjoint A & C] -> separates scopes C A B ->
  exists X : {set V}, [/\ A \subset X, [disjoint X & B :|: C] &
    forall e, ~~ [disjoint scopes e & X] -> scopes e \subset X :|: C].
Proof.
move=> AC sep; pose step := [rel a b | adjacent scopes a b && (b \notin C)].
have stepE a p : path step a p = path (adjacent scopes) a p && ~~ has (mem C) p.
  by elim: p a => //= b p IH a; rewrite IH negb_or andbACA.
exists [set b | [exists a in A, connect step a b]]; split.
- by apply/subsetP => a Aa; rewrite inE; apply/exists_inP; exists a.
- rewrite disjoints_subset; apply/subsetP => b; rewrite !inE => /exists_inP [a Aa /connectP [p]].
  rewrite stepE negb_or => /andP [ap pC] ->.
  have avoids : ~~ has (mem C) (a :: p) by rewrite /= (disjointFr AC Aa).
  by rewrite (contra (sep a p Aa ap)) //; apply: (hasPn avoids); apply: mem_last.
move=> e /pred0Pn [u /andP [/= eu]]; rewrite inE => /exists_inP [a Aa au]; apply/subsetP => v ev.
rewrite !inE orbC -implyNb; apply/implyP => Cv; apply/exists_inP; exists a => //.
have [<- // | uv] := eqVneq u v; apply/(connect_trans au)/connect1.
by rewrite /= Cv andbT /adjacent uv; apply/existsP; exists e; rewrite eu.
Qed.

Lemma separates_pair a b : a != b -> ~~ adjacent scopes a b ->
  separates scopes (~: [set a; b]) [set a] [set b].
Proof.
move=> ab apart _ [| c p] /set1P -> /=; first by rewrite inE (negbTE ab).
move=> /andP [ac _] _; apply/or3P/Or32; rewrite !inE negb_or eq_sym (andP ac).1.
by apply: contraNneq apart => <-.
Qed.

End Separation.

Section HammersleyClifford.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (a b : V) (A B C U X : {set V}) (x y : state dom) (g h t P : tensor dom R).

Lemma contraction_setT (E : finType) (N : network R dom E) x :
  contraction N setT setT x = \prod_e core N e x.
Proof. by rewrite /contraction contractE setDT sum_out0; apply: eq_bigl => e; rewrite inE. Qed.

Lemma normalization_id P t : distribution P -> P =1 t -> P =1 normalization t.
Proof. by move=> [_ P1] Pt x; rewrite normalizationE -(eq_bigr _ (fun y _ => Pt y)) P1 oner_eq0 divr1. Qed.

Lemma eq_independent P P' A B C : P =1 P' -> independent P A B C -> independent P' A B C.
Proof.
move=> PP'; have same U : marginal P' U =1 marginal P U by move=> x; apply: eq_bigr.
by move=> indep x; rewrite /times /conditional !same; apply: indep.
Qed.

(** The normalization of a product is a product on the same sets, even if it is uniform. *)
Lemma normalization_times U W g h t : on U g -> on W h -> t =1 times g h ->
  exists g' h', [/\ on U g', on W h' & normalization t =1 times g' h'].
Proof.
move=> Hg Hh tgh; case Z: (\sum_y t y == 0).
  exists (fun _ => (\prod_(v in setT) #|dom v|)%:R^-1), (fun _ => 1); split=> // x.
  by rewrite normalizationE Z /times mulr1.
exists g, (fun x => h x / \sum_y t y); split=> // [x y /Hh -> // | x].
by rewrite normalizationE Z tgh /times mulrA.
Qed.

(** Two factors that share only [C] make the variables of one independent of those of the other. *)
Lemma sides_independent P A B C X g h :
  distribution P -> pairwise_disjoint A B C -> A \subset X -> [disjoint X & B :|: C] ->
  on (X :|: C) g -> on (~: X) h -> P =1 times g h -> independent P A B C.
Proof.
move=> dP ABC AX XBC Hg Hh Pgh; pose D := ~: (A :|: B :|: C).
apply/(independent_factors dP.1 ABC); exists (sum_out (D :&: X) g), (sum_out (D :\: X) h); split.
- apply: on_sub (on_sum_out Hg); apply/subsetP => v; rewrite !inE.
  case Xv: (v \in X); last by move=> /andP [_ /= ->]; rewrite orbT.
  by rewrite -orbA -in_setU (disjointFr XBC Xv) !andbT orbF negbK => ->.
- apply: on_sub (on_sum_out Hh); apply/subsetP => v; rewrite !inE => /andP [Dv Xv].
  by move: Dv; rewrite Xv negbK (contraNF (subsetP AX v)).
move=> x; rewrite /marginal contractE setTD -/D -{1}(setID D X) -sum_outU; last first.
  by rewrite disjoints_subset setCD subsetU // subsetIr orbT.
rewrite /times mulrC -(@sum_out_times _ _ _ _ (~: X)); first last.
- by rewrite disjoints_subset setCS subsetIr.
- exact: on_sub (subsetDl _ _) (on_sum_out Hh).
apply: eq_sum_out => y; rewrite (eq_sum_out _ Pgh) (sum_out_times _ _ Hg) 1?mulrC //.
by rewrite disjoints_subset setCD setCK setUC setSU // subsetUr.
Qed.

(** 1 implies 2: the tensors fall on the two sides of [C]. *)
Lemma separated_independent (E : finType) (N : network R dom E) P A B C :
  distribution P -> well_formed N -> P =1 normalization (contraction N setT setT) ->
  pairwise_disjoint A B C -> separates (scope N) C A B -> independent P A B C.
Proof.
move=> dP wf PN ABC; have [_ AC _] := ABC; move=> /(separated_sides AC) [X [AX XBC closed]].
pose F := [set e | ~~ [disjoint scope N e & X]].
have [||| g [h [Hg Hh gh]]] :=
  @normalization_times (X :|: C) (~: X) (product N F) (product N (~: F)) (contraction N setT setT).
- by apply: on_sub (on_product wf); apply/bigcupsP => e; rewrite inE => /closed.
- by apply: on_sub (on_product wf); apply/bigcupsP => e; rewrite !inE negbK disjoints_subset.
- move=> x; rewrite contraction_setT (bigID (mem F)); congr (_ * _).
  by apply: eq_bigl => e; rewrite in_setC.
exact: sides_independent dP ABC AX XBC Hg Hh (ftrans PN gh).
Qed.

(** 3 implies 4: only cliques have a term other than 1, and each goes to an edge that holds it. *)
Lemma clique_factors (E : finType) (scopes : E -> {set V}) P :
  distribution P -> positive P -> clique_capturing scopes ->
  (forall a b, a != b -> ~~ adjacent scopes a b -> independent P [set a] [set b] (~: [set a; b])) ->
  exists t : E -> tensor dom R, [/\ well_formed (Network scopes t), forall e, positive (t e)
    & P =1 contraction (Network scopes t) setT setT].
Proof.
move=> dP pos captures indep; have [y _ | empty] := pickP (@predT (state dom)); last first.
  by have [_ /eqP] := dP; rewrite big_pred0 // eq_sym oner_eq0.
pose home U := [pick e | U \subset scopes e].
exists (fun e x => \prod_(U | home U == Some e) interaction P y U x); split.
- move=> e x x' /= xx'; apply: eq_bigr => U; rewrite /home; case: pickP => // f Uf /eqP [fe].
  by apply/on_interaction/(agree_sub Uf); rewrite fe.
- by move=> e x; apply: prodr_gt0 => U _; apply: interaction_positive.
move=> x; rewrite contraction_setT (exchange_big_dep xpredT) //= {1}((lemma_4 y pos).2 x).
apply: eq_bigr => U _; rewrite /home; case: pickP => [e _ | homeless].
  by rewrite (big_pred1 e) // => f; rewrite eq_sym.
rewrite big_pred0 //; apply/eqP/negPn/negP => /eqP nontrivial.
have [a b Ua Ub ab | e] := captures U; last by rewrite homeless.
apply/negPn/negP => /(indep a b ab) ind; apply/nontrivial/(lemma_5 pos ab _ _ _ Ua Ub).
exact: eq_independent (normalization_id dP (frefl P)) ind.
Qed.

Theorem theorem_1 (E : finType) (scopes : E -> {set V}) P :
  let N := Network scopes in
  let claim1 := exists cores, well_formed (N cores) /\
    P =1 normalization (contraction (N cores) setT setT) in
  let claim2 := forall A B C,
    pairwise_disjoint A B C -> separates scopes C A B -> independent P A B C in
  let claim3 := forall a b, a != b -> ~~ adjacent scopes a b ->
    independent P [set a] [set b] (~: [set a; b]) in
  let claim4 := exists cores, [/\ well_formed (N cores), forall e, positive (cores e)
    & P =1 contraction (N cores) setT setT] in
  distribution P ->
  (claim1 -> claim2) /\
  (positive P -> clique_capturing scopes ->
    [/\ claim1 <-> claim2, claim2 <-> claim3 & claim3 <-> claim4]).
Proof.
move=> N claim1 claim2 claim3 claim4 dP.
have c12 : claim1 -> claim2 by move=> [t [wf Pt]] A B C; apply: separated_independent dP wf Pt.
split=> // pos captures.
have c23 : claim2 -> claim3.
  by move=> indep a b ab apart; apply: indep; [apply: pair_disjoint | apply: separates_pair].
have c34 : claim3 -> claim4 by apply: clique_factors.
have c41 : claim4 -> claim1 by move=> [t [wf _ /(normalization_id dP) Pt]]; exists t.
by split; split; auto.
Qed.

End HammersleyClifford.
