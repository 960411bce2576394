(** Theorem 2 (Fisher-Neyman). Let the variables fall into a sample [X], a statistic [Y] and a parameter [Z].
    A function [t] from [X] to [Y] is sufficient for [Z] under [P] exactly when [P] is the contraction of an
    activation [xi] on [Y] and [Z], the encoding of [t] and a base measure [nu] on [X]. The conditional of [Z]
    given [Y] and the marginal of [X] will then do.

    All three have finitely many states, as every variable does. [P] does not have to sum to 1.

    Corollary 2 (families as CompActNets). Take a family of distributions of [X], with an index of any type.
    [t] is sufficient for it exactly when all members are CompActNets with one base measure. For a finite
    family, [sufficient_under_prior] shows this sufficiency to be that of Theorem 2. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums conditional_independence.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section FisherNeyman.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (U X Y Z : {set V}) (x y z : state dom) (P F f xi nu prior : tensor dom R).
Implicit Types (t : state dom -> state dom).

Lemma complement X Y : [disjoint X & Y] -> X :|: Y = setT -> ~: X = Y.
Proof. by rewrite disjoint_sym -setTD => /setDidPl YX <-; rewrite setDUl setDv set0U. Qed.

Lemma setUD X Y : [disjoint X & Y] -> (X :|: Y) :\: X = Y.
Proof. by rewrite disjoint_sym setDUl setDv set0U => /setDidPl. Qed.

Lemma agree_mix_disjoint U Y x y : [disjoint U & Y] -> agree U (mix Y y x) x.
Proof. by rewrite disjoints_subset => /agree_sub; apply; apply: agree_mixr. Qed.

Section Statistic.
Variables (X Y Z : {set V}) (t : state dom -> state dom).
Hypotheses (XYZ : pairwise_disjoint X Y Z) (cover : X :|: Y :|: Z = setT) (tXY : maps X Y t).
Local Notation beta := (encoding (R := R) Y t).
Local Notation image x := (mix Y (t x) x).

Let XY : [disjoint X & Y]. Proof. by case: XYZ. Qed.
Let XZ : [disjoint X & Z]. Proof. by case: XYZ. Qed.
Let YZ : [disjoint Y & Z]. Proof. by case: XYZ. Qed.
Let ZY : [disjoint Z & Y]. Proof. by rewrite disjoint_sym. Qed.
Let XZY : pairwise_disjoint X Z Y. Proof. by []. Qed.
Let XZ_Y : [disjoint X :|: Z & Y]. Proof. exact: disjoint_setU. Qed.
Let XY_Z : [disjoint X :|: Y & Z]. Proof. exact: disjoint_setU. Qed.
Let coverXZY : X :|: Z :|: Y = setT. Proof. by rewrite setUAC. Qed.

(** * Summing against the encoding sets [Y] to [t x] *)

Lemma on_encoding : on (X :|: Y) beta.
Proof.
move=> x y; rewrite agreeU /encoding => /andP [/tXY txy xy].
by rewrite (agree_left txy) agree_sym (agree_left xy) agree_sym.
Qed.

Lemma encoding_image x : beta (image x) = 1.
Proof. by rewrite /encoding (agree_left (tXY (agree_mix_disjoint _ _ XY))) agree_sym agree_mixl. Qed.

Lemma image_id x : agree Y (t x) x -> image x = x.
Proof. by move=> /agreeP H; apply/ffunP => v; rewrite mixE; case: ifP => // /H. Qed.

Lemma sum_out_encoding f x : sum_out Y (times f beta) x = f (image x).
Proof.
rewrite /sum_out /times (bigD1 (image x)) /=; last by rewrite agree_sym agree_mixr.
rewrite encoding_image mulr1 big1 ?addr0 // => y /andP [xy]; rewrite /encoding.
case ty: (agree Y (t y) y); last by rewrite mulr0.
have /tXY txy : agree X x y by apply: agree_sub xy; rewrite -disjoints_subset.
rewrite eq_sym -agreeT -(setUCr Y) agreeU (agree_left (agree_mixl _ _ _)) (agree_left (agree_mixr _ _ _)).
by rewrite xy (agree_trans txy ty).
Qed.

Lemma sum_out_network xi nu x :
  on X nu -> sum_out Y (times (times xi nu) beta) x = xi (image x) * nu x.
Proof. by move=> H; rewrite sum_out_encoding /times (H _ _ (agree_mix_disjoint _ _ XY)). Qed.

Lemma contract_network xi nu x :
  on X nu -> contract setT (X :|: Z) (times (times xi nu) beta) x = xi (image x) * nu x.
Proof. by rewrite contractE setTD (complement XZ_Y) //; apply: sum_out_network. Qed.

(** * The joint tensor of sample, statistic and parameter *)

Section Joint.
Variable P : tensor dom R.
Hypotheses (onP : on (X :|: Z) P) (P0 : nonnegative P).
Local Notation Q := (times P beta).

Lemma joint_ge0 : nonnegative Q.
Proof. by move=> x; rewrite mulr_ge0 ?ler0n. Qed.

Lemma joint_image x : Q (image x) = P x.
Proof. by rewrite /times encoding_image mulr1; apply/onP/agree_mix_disjoint. Qed.

Lemma marginal_sample_parameter : marginal Q (X :|: Z) =1 P.
Proof.
by move=> x; rewrite marginal_sum_out (complement XZ_Y) // sum_out_encoding; apply/onP/agree_mix_disjoint.
Qed.

Lemma marginal_sample x : marginal Q X x = sum_out Z P x.
Proof.
rewrite -(sum_out_marginal _ (A := Z)) 1?disjoint_sym // setUC.
exact/eq_sum_out/marginal_sample_parameter.
Qed.

Lemma marginal_sample_statistic x : marginal Q (X :|: Y) x = marginal Q X x * beta x.
Proof.
rewrite marginal_sample marginal_sum_out (complement XY_Z) // mulrC -(sum_out_times _ _ on_encoding) //.
by apply: eq_sum_out => y; apply: mulrC.
Qed.

Lemma sufficient_factors :
  independent Q X Z Y -> forall x, P x = conditional Q Z Y (image x) * marginal Q X x.
Proof.
move=> /(independent_three_factors joint_ge0 XZY) H x.
rewrite -joint_image -[LHS]marginal_setT -coverXZY H mulrAC (chain_rule _ _ _ joint_ge0).
by rewrite marginal_sample_statistic encoding_image mulr1 mulrC (on_marginal _ (agree_mix_disjoint _ _ XY)).
Qed.

Lemma sufficient_iff :
  independent Q X Z Y <->
  exists xi nu, [/\ on (Y :|: Z) xi, on X nu & forall x, P x = xi (image x) * nu x].
Proof.
split=> [/sufficient_factors H | [xi [nu [Hxi Hnu H]]]].
  exists (conditional Q Z Y), (marginal Q X); split=> //; last exact: on_marginal.
  by rewrite setUC; apply: on_conditional.
apply/(independent_factors joint_ge0 XZY); exists (times nu beta), xi; split.
- by rewrite -{1}(setUid X) -setUA; apply: on_times Hnu on_encoding.
- by rewrite setUC.
move=> x; rewrite coverXZY marginal_setT /times H /encoding.
by case tx: (agree _ _ _); rewrite ?mulr0 ?mul0r // image_id // !mulr1 mulrC.
Qed.
End Joint.

(** * Families with any index *)

Section Members.
Variables (I : Type) (F : I -> tensor dom R).

Definition proportional f f' := forall x y, agree Y (t x) (t y) -> f x * f' y = f y * f' x.

Lemma factors_proportional nu :
  (forall i, exists xi, on Y xi /\ forall x, F i x = xi (image x) * nu x) ->
  forall i j, proportional (F i) (F j).
Proof.
move=> H i j x y txy; have [[xi [Hxi Fi]] [xj [Hxj Fj]]] := (H i, H j).
have same : agree Y (image x) (image y).
  by rewrite (agree_left (agree_mixl _ _ _)) agree_sym (agree_left (agree_mixl _ _ _)) agree_sym.
by rewrite !Fi !Fj (Hxi _ _ same) (Hxj _ _ same) mulrACA [RHS]mulrACA (mulrC (nu x)).
Qed.

(** The activation of [f] compares its mass on a level set of [t] with that of the base measure. *)
Lemma proportional_factors f nu :
  nonnegative f -> nonnegative nu -> proportional f nu -> (forall x, nu x = 0 -> f x = 0) ->
  exists xi, [/\ on Y xi, nonnegative xi & forall x, f x = xi (image x) * nu x].
Proof.
move=> f0 nu0 cross covered; pose mass f y := \sum_(x | agree Y y (t x)) f x.
have on_mass g : on Y (mass g) by move=> x y /agree_left xy; apply: eq_bigl => z; apply: xy.
exists (fun y => mass f y / mass nu y); split=> [x y xy | y | x].
- by rewrite !(on_mass _ _ _ xy).
- by rewrite divr_ge0 ?sumr_ge0.
have [zero | nux] := eqVneq (nu x) 0; first by rewrite zero mulr0 covered.
rewrite !(on_mass _ _ _ (agree_mixl _ _ _)) mulrAC; apply: canRL (mulfK _) _.
  by apply: contra_neq nux => /psumr_eq0P; apply; rewrite ?agree_refl.
by rewrite mulr_sumr mulr_suml; apply: eq_bigr => y /cross.
Qed.

(** The base measure adds up one member for each state to which some member gives weight. *)
Lemma common_base_measure :
  (forall i, on X (F i)) -> (forall i, nonnegative (F i)) ->
  (forall x, (exists i, F i x != 0) \/ (forall i, F i x = 0)) ->
  (forall i j, proportional (F i) (F j)) ->
  exists nu, [/\ on X nu, nonnegative nu
    & forall i, exists xi, [/\ on Y xi, nonnegative xi & forall x, F i x = xi (image x) * nu x]].
Proof.
move=> onF F0 weighted cross.
have /fin_all_exists [g H] x : exists g : tensor dom R,
    [/\ on X g, nonnegative g, forall i, proportional (F i) g & g x = 0 -> forall i, F i x = 0].
  have [[j /eqP Fjx] | none] := weighted x; first by exists (F j); split.
  by exists (fun _ => 0); split=> // i y z _; rewrite !mulr0.
have g0 y x : 0 <= g y x by case: (H y).
have nu0 : nonnegative (fun x => \sum_y g y x) by move=> x; apply: sumr_ge0.
exists (fun x => \sum_y g y x); split=> // [x z xz | i].
  by apply: eq_bigr => y _; case: (H y) => /(_ x z xz).
apply: proportional_factors => // [x z txz | x /psumr_eq0P zero].
  by rewrite !mulr_sumr; apply: eq_bigr => y _; case: (H y) => _ _ /(_ i x z txz).
by case: (H x) => _ _ _; apply; apply: zero.
Qed.
End Members.

(** * Finite families under a prior *)

Section Family.
Variable F : tensor dom R.
Hypotheses (onF : on (X :|: Z) F) (F0 : nonnegative F).

Let on_weighted prior : on Z prior -> on (X :|: Z) (times F prior).
Proof. by move=> /(on_times onF); rewrite -setUA setUid. Qed.

Let weighted_ge0 prior : nonnegative prior -> nonnegative (times F prior).
Proof. by move=> H x; apply: mulr_ge0. Qed.

(** A positive prior moves into the activation. *)
Lemma family_factors prior :
  on Z prior -> positive prior -> independent (times (times F prior) beta) X Z Y ->
  exists xi nu, [/\ on (Y :|: Z) xi, nonnegative xi, on X nu, nonnegative nu
                  & forall x, F x = xi (image x) * nu x].
Proof.
move=> Hp p0; have Fp0 := weighted_ge0 (fun x => ltW (p0 x)); have Q0 := joint_ge0 Fp0.
move=> /(sufficient_factors (on_weighted Hp) Fp0); set Q := times _ beta in Q0 * => H.
exists (fun x => conditional Q Z Y x / prior x), (marginal Q X); split.
- move=> x y xy; rewrite (Hp _ _ (agree_sub (subsetUr _ _) xy)); congr (_ / _).
  by apply: on_conditional; rewrite setUC.
- by move=> x; rewrite divr_ge0 ?conditional_ge0 ?ltW.
- exact: on_marginal.
- exact: marginal_ge0.
by move=> x; rewrite mulrAC -H (Hp _ _ (agree_mix_disjoint _ _ ZY)) mulfK ?lt0r_neq0.
Qed.

(** Activations of the single members join into one, which takes up the prior. *)
Lemma family_sufficient nu prior :
  on X nu -> on Z prior -> nonnegative prior ->
  (forall z, exists xi, on Y xi /\ forall x, F (mix Z z x) = xi (image x) * nu x) ->
  independent (times (times F prior) beta) X Z Y.
Proof.
move=> Hnu Hp p0 /fin_all_exists [xi H]; apply/(sufficient_iff (on_weighted Hp) (weighted_ge0 p0)).
have [x0 _ | none] := pickP (@predT (state dom)); last by exists prior, nu; split=> // x; have := none x.
have slice x y : agree Z x y -> mix Z x x0 = mix Z y x0.
  by move=> /agreeP xy; apply/ffunP => v; rewrite !mixE; case: ifP => // /xy.
exists (fun x => xi (mix Z x x0) x * prior x), nu; split=> // [x y | x].
  by rewrite agreeU => /andP [xyY xyZ]; rewrite (slice _ _ xyZ) (Hp _ _ xyZ) ((H _).1 _ _ xyY).
have same := agree_mix_disjoint x (t x) ZY.
rewrite (slice _ _ same) (Hp _ _ same) mulrAC -(H _).2; congr (F _ * _).
by apply/ffunP => v; rewrite !mixE; case: (v \in Z).
Qed.

(** The slice of a joint activation at [z] is an activation for the member at [z]. *)
Lemma member_factors xi nu z :
  on (Y :|: Z) xi -> on X nu -> (forall x, F x = xi (image x) * nu x) ->
  on Y (xi \o mix Z z) /\ forall x, F (mix Z z x) = xi (mix Z z (image x)) * nu x.
Proof.
move=> Hxi Hnu H; split=> [x y /agreeP xy | x].
  by apply/Hxi/agreeP => v; rewrite inE !mixE; case: (v \in Z); rewrite ?orbF // => /xy.
have same := agree_mix_disjoint x z XZ; rewrite H (Hnu _ _ same); congr (xi _ * _).
apply/ffunP => v; rewrite !mixE; case: ifP => // Yv.
by rewrite (disjointFr YZ Yv) (agreeP _ _ _ (tXY same)).
Qed.
End Family.
End Statistic.

Theorem theorem_2 X Y Z t P :
  pairwise_disjoint X Y Z -> X :|: Y :|: Z = setT -> maps X Y t ->
  on (X :|: Z) P -> nonnegative P ->
  let Q := times P (encoding Y t) in
  let net xi nu := contract setT (X :|: Z) (times (times xi nu) (encoding Y t)) in
  let factors xi nu := [/\ on (Y :|: Z) xi, on X nu & P =1 net xi nu] in
  [/\ nonnegative Q /\ marginal Q (X :|: Z) =1 P,
      independent Q X Z Y <-> exists xi nu, factors xi nu,
      forall xi nu x, on X nu -> net xi nu x = xi (mix Y (t x) x) * nu x
    & let xi := conditional Q Z Y in let nu := contract (X :|: Z) X P in
      independent Q X Z Y -> [/\ nonnegative xi, nonnegative nu & factors xi nu]].
Proof.
move=> XYZ cover tXY onP P0 Q net factors; have Q0 : nonnegative Q by apply: joint_ge0.
have netE xi nu x : on X nu -> net xi nu x = xi (mix Y (t x) x) * nu x by apply: contract_network.
split=> //; first by split; last exact: marginal_sample_parameter.
  apply: iff_trans (sufficient_iff XYZ cover tXY onP P0) _.
  by split=> -[xi [nu [Hxi Hnu H]]]; exists xi, nu; split=> // x; rewrite H netE.
move=> xi nu /(sufficient_factors XYZ cover tXY onP P0) H.
have Hnu : on X nu by apply: on_sub (on_contract onP); apply: subsetIr.
split; [exact: conditional_ge0 | exact: sum_out_ge0 | split=> // [|x]].
  by rewrite setUC; apply: on_conditional.
by rewrite netE // H (marginal_sample XYZ) // /nu contractE setUD //; case: XYZ.
Qed.

(** The last hypothesis, that a state has weight in some member or in none, is a case of the excluded middle.
    It is always true in classical logic, and stands here so that the corollary needs no axiom. *)
Corollary corollary_2 (I : Type) X Y t (F : I -> tensor dom R) :
  [disjoint X & Y] -> maps X Y t ->
  (forall i, [/\ on X (F i), nonnegative (F i) & forall x, contract X set0 (F i) x = 1]) ->
  (forall x, (exists i, F i x != 0) \/ (forall i, F i x = 0)) ->
  let sufficient := forall i j x y, agree Y (t x) (t y) -> F i x * F j y = F i y * F j x in
  let net U xi nu := contract (X :|: Y) U (times (times xi nu) (encoding Y t)) in
  (sufficient -> exists nu, [/\ on X nu, nonnegative nu & forall i, exists xi,
     [/\ on Y xi, nonnegative xi, F i =1 net X xi nu & forall x, net set0 xi nu x = 1]]) /\
  (forall nu, on X nu ->
     (forall i, exists xi (total : R), on Y xi /\ forall x, F i x = net X xi nu x / total) -> sufficient).
Proof.
move=> XY tXY members weighted sufficient net.
have XY0 : pairwise_disjoint X Y set0 by split; rewrite // -setI_eq0 setI0.
have netE xi nu x : on X nu -> net X xi nu x = xi (mix Y (t x) x) * nu x.
  by rewrite /net contractE setUD //; apply: (sum_out_network XY0).
split=> [cross | nu Hnu H].
  have [i | i | nu [Hnu nu0 H]] := common_base_measure (X := X) _ _ weighted cross; try by case: (members i).
  exists nu; split=> // i; have [xi [Hxi xi0 Fi]] := H i; exists xi; split=> // x; first by rewrite netE.
  have [_ _ /(_ x) <-] := members i; rewrite /net !contractE !setD0 -sum_outU //.
  by apply: eq_sum_out => y; rewrite (sum_out_network XY0).
apply: (factors_proportional (nu := nu)) => i; have [xi [total [Hxi Fi]]] := H i.
exists (fun x => xi x / total); split=> [x y /Hxi -> // | x].
by rewrite Fi netE // mulrAC.
Qed.

(** Let the members of a family be the slices of [F] at the states of [Z]. Sufficiency as in Corollary 2 gives
    that of Theorem 2 under every prior, and follows from it under a positive one. *)
Theorem sufficient_under_prior X Y Z t F prior :
  pairwise_disjoint X Y Z -> X :|: Y :|: Z = setT -> maps X Y t ->
  on (X :|: Z) F -> nonnegative F -> on Z prior -> nonnegative prior ->
  let member z x := F (mix Z z x) in
  let sufficient :=
    forall z z' x y, agree Y (t x) (t y) -> member z x * member z' y = member z y * member z' x in
  let Q := times (times F prior) (encoding Y t) in
  (sufficient -> independent Q X Z Y) /\ (positive prior -> independent Q X Z Y -> sufficient).
Proof.
move=> XYZ cover tXY onF F0 Hp p0 member sufficient Q; split=> [cross | p_gt0].
  have [z x y /agreeP xy | z x | x | nu [Hnu _ H]] := common_base_measure (X := X) (F := member) _ _ _ cross.
  - by apply/onF/agreeP => v; rewrite inE !mixE; case: (v \in Z); rewrite ?orbF // => /xy.
  - exact: F0.
  - have [z Fz | none] := pickP (fun z => member z x != 0); [left; exists z | right] => // z.
    exact/eqP/negbFE/none.
  apply: (family_sufficient XYZ cover tXY onF F0 Hnu Hp p0) => z.
  by have [xi [Hxi _ Fz]] := H z; exists xi.
move=> /(family_factors XYZ cover tXY onF F0 Hp p_gt0) [xi [nu [Hxi _ Hnu _ H]]].
apply: (factors_proportional (F := member) (nu := nu)) => z; exists (xi \o mix Z z).
exact: (member_factors XYZ tXY z Hxi Hnu H).
Qed.

End FisherNeyman.
