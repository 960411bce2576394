(** Lemma 4: a positive tensor is the product of its interaction terms, at any reference state. The term of
    a set of variables is a positive tensor on that set.

    Lemma 5: if two variables are independent given all others, every term that holds both is 1. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums conditional_independence.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Interactions.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (a b v : V) (U W : {set V}) (x y : state dom) (t : tensor dom R).

(** Adding [v] pairs the sets that lack it with those that hold it. *)
Lemma prod_paired v (Q : pred {set V}) (f : {set V} -> R) : (forall W, Q (v |: W) = Q W) ->
  \prod_(W | Q W) f W = \prod_(W | Q W && (v \notin W)) (f (v |: W) * f W).
Proof.
move=> Qv; rewrite big_split (bigID (fun W => v \in W)) /=; congr (_ * _).
rewrite (reindex_onto (fun W => v |: W) (fun W => W :\ v)) /=; last by move=> W /andP [_ /setD1K].
apply: eq_bigl => W; rewrite Qv setU11 andbT; congr (_ && _).
by apply/eqP/idP => [<- | /setU1K //]; rewrite setD11.
Qed.

Lemma exprz_signS (z : R) n : z ^ ((-1) ^+ n.+1) = (z ^ ((-1) ^+ n))^-1.
Proof. by rewrite exprS mulN1r invr_expz. Qed.

Lemma interaction_positive t y U : positive t -> positive (interaction t y U).
Proof. by move=> pos x; apply: prodr_gt0 => W _; apply: exprz_gt0. Qed.

Lemma on_interaction t y U : on U (interaction t y U).
Proof.
move=> x x' /agreeP xx'; apply: eq_bigr => W /subsetP WU; congr (t _ ^ _).
by apply/ffunP => v; rewrite !mixE; case: ifP => // /WU /xx'.
Qed.

Lemma lemma_4 t y : positive t ->
  (forall U, on U (interaction t y U) /\ positive (interaction t y U)) /\
  (forall x, t x = \prod_(U : {set V}) interaction t y U x).
Proof.
move=> pos; split=> [U | x]; first by split; [apply: on_interaction | apply: interaction_positive].
(* Collect the factors of each [W]. Those of [W = setT] give [t x], and the others cancel in pairs. *)
rewrite (exchange_big_dep xpredT) // (bigD1 setT) //= [X in _ * X]big1 => [| W].
  rewrite mulr1 (big_pred1 setT) => [| U]; last exact: subTset.
  by rewrite subnn expr1z; congr t; apply/esym/eqP; rewrite -agreeT agree_mixl.
rewrite -subTset => /subsetPn [v _ Wv]; rewrite (@prod_paired v) => [| U]; last first.
  by rewrite -subDset (setDidPl _) // disjoint_sym disjoints1.
apply: big1 => U /andP [WU Uv].
by rewrite cardsU1 Uv subSn ?subset_leq_card // exprz_signS mulVf // lt0r_neq0 // exprz_gt0.
Qed.

Lemma interaction0 t y x : interaction t y set0 x = t y.
Proof.
rewrite /interaction (big_pred1 set0) => [| W]; last exact: subset0.
by rewrite subnn expr1z; congr t; apply/eqP; rewrite -agreeT -setC0 agree_mixr.
Qed.

(** One more variable [v] turns a term into a quotient of two, whose reference states differ at [v]. *)
Lemma interactionU1 t y v U x : v \notin U ->
  interaction t y (v |: U) x = interaction t (mix [set v] x y) U x / interaction t y U x.
Proof.
move=> Uv; rewrite /interaction -prodf_div (@prod_paired v) => [| W]; last first.
  by rewrite subUset sub1set setU11.
apply: eq_big => W; first by rewrite -subsetD1 setU1K.
move=> /andP [WvU Wv]; have WU : W \subset U by rewrite -(setU1K Uv) subsetD1 WvU.
rewrite !cardsU1 Uv Wv subSS subSn ?subset_leq_card // exprz_signS; congr (t _ ^ _ / _).
by apply/ffunP => u; rewrite !mixE !inE orbC; case: (u \in W).
Qed.

(** If no factor holds both [a] and [b], the entries cancel in groups of four. *)
Lemma interaction_factored t g h a b U x y :
  positive t -> a != b -> on [set~ b] g -> on [set~ a] h -> t =1 times g h ->
  a \in U -> b \in U -> interaction t y U x = 1.
Proof.
move=> pos ab Hg Hh tgh Ua Ub; have Uab : b \in U :\ a by rewrite !inE eq_sym ab.
rewrite -(setD1K Ua) interactionU1 ?setD11 // -(setD1K Uab) !interactionU1 ?setD11 //.
have nonzero z W : interaction t z W x != 0 by apply/lt0r_neq0/interaction_positive.
rewrite invf_div mulf_div [X in X / _](_ : _ = interaction t (mix [set a] x y) (U :\ a :\ b) x *
  interaction t (mix [set b] x y) (U :\ a :\ b) x) ?divff ?mulf_neq0 //.
rewrite -!big_split; apply: eq_bigr => W _ /=; rewrite -!expfzMl !tgh /times; congr (_ ^ _).
rewrite mulrACA [RHS]mulrACA [X in _ * X]mulrC.
by congr (_ * _ * (_ * _)); [apply: Hg | apply: Hg | apply: Hh | apply: Hh];
  apply/agreeP => v; rewrite !mixE !inE => /negbTE ->.
Qed.

Lemma pair_disjoint a b : a != b -> pairwise_disjoint [set a] [set b] (~: [set a; b]).
Proof. by move=> ab; split; rewrite disjoints1 !inE ?eqxx ?orbT. Qed.

Lemma lemma_5 t a b : positive t -> a != b ->
  independent (normalization t) [set a] [set b] (~: [set a; b]) ->
  forall U x y, a \in U -> b \in U -> interaction t y U x = 1.
Proof.
move=> pos ab indep U x y.
have Z : 0 < \sum_z t z by rewrite (bigD1 x) //= ltr_paddr // sumr_ge0 // => z _; apply: ltW.
have Pt z : normalization t z = t z / \sum_z t z by rewrite normalizationE gt_eqF.
have P0 : nonnegative (normalization t) by move=> z; rewrite Pt divr_ge0 ?ltW.
have [g [h [Hg Hh]]] := (independent_factors P0 (pair_disjoint ab)).1 indep; rewrite setUCr => gh.
apply: (@interaction_factored t g (fun z => h z * \sum_z t z)) => //.
- by apply: on_sub Hg; rewrite subUset sub1set setCS subsetUr !inE ab.
- move=> z z' zz'; congr (_ * _); apply/Hh/(agree_sub _ zz').
  by rewrite subUset sub1set setCS subsetUl !inE eq_sym ab.
by move=> z; rewrite /times mulrA -[g z * _]gh marginal_setT Pt divfK ?gt_eqF.
Qed.

End Interactions.
