(** Facts about indicators, states and contractions that the proofs share. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Indicators.
Context {R : ringType} {I : finType}.
Implicit Types P b : pred I.

Lemma prod_indicators P b : \prod_(i | P i) (b i)%:R = [forall (i | P i), b i]%:R :> R.
Proof.
rewrite -big_andE; apply/esym/(big_morph (fun c : bool => c%:R : R)) => // c c'.
by rewrite -natrM mulnb.
Qed.

(** A sum to which only [a] can contribute. *)
Lemma sum_indicators a P b :
  (forall i, P i -> b i -> i = a) -> \sum_(i | P i) (b i)%:R = (P a && b a)%:R :> R.
Proof.
move=> only; rewrite big_mkcond (bigD1 a) //= big1 ?addr0 => [|i /eqP other]; first by case: (P a).
by case Pi: (P i); case bi: (b i) => //; case: other; apply: only.
Qed.

End Indicators.

Section Sums.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (A B U W : {set V}) (x y z : state dom) (s t : tensor dom R).

Lemma agreeP U x y : reflect (forall v, v \in U -> x v = y v) (agree U x y).
Proof. by apply: (iffP forall_inP) => H v /H /eqP. Qed.

Lemma agree_refl U x : agree U x x.
Proof. exact/agreeP. Qed.

Lemma agree_sym U x y : agree U x y = agree U y x.
Proof. by apply/agreeP/agreeP => H v /H. Qed.

Lemma agree_trans U y x z : agree U x y -> agree U y z -> agree U x z.
Proof. by move=> /agreeP xy /agreeP yz; apply/agreeP => v Uv; rewrite xy ?yz. Qed.

Lemma agree_left U x y : agree U x y -> agree U x =1 agree U y.
Proof. by move=> xy z; apply/idP/idP; apply: agree_trans; rewrite // agree_sym. Qed.

Lemma agree_sub U W x y : U \subset W -> agree W x y -> agree U x y.
Proof. by move=> /subsetP UW /agreeP H; apply/agreeP => v /UW /H. Qed.

Lemma agreeU A B x y : agree (A :|: B) x y = agree A x y && agree B x y.
Proof.
apply/idP/andP => [H | [/agreeP HA /agreeP HB]]; last by apply/agreeP => v /setUP [/HA | /HB].
by split; apply: agree_sub H; rewrite ?subsetUl ?subsetUr.
Qed.

Lemma agree0 x y : agree set0 x y.
Proof. by apply/agreeP => v; rewrite inE. Qed.

Lemma agree1 v x y : agree [set v] x y = (x v == y v).
Proof. by apply/agreeP/eqP => [-> // | xy w /set1P -> //]; rewrite inE. Qed.

Lemma agreeT x y : agree setT x y = (x == y).
Proof. by apply/agreeP/eqP => [H | -> //]; apply/ffunP => v; apply: H. Qed.

Lemma mixE U x y v : mix U x y v = if v \in U then x v else y v.
Proof. exact: ffunE. Qed.

Lemma agree_mixl U x y : agree U (mix U x y) x.
Proof. by apply/agreeP => v Uv; rewrite mixE Uv. Qed.

Lemma agree_mixr U x y : agree (~: U) (mix U x y) y.
Proof. by apply/agreeP => v; rewrite mixE inE => /negbTE ->. Qed.

Lemma on_sub U W t : U \subset W -> on U t -> on W t.
Proof. by move=> UW H x y /(agree_sub UW) /H. Qed.

Lemma on_setT t : on setT t.
Proof. by move=> x y; rewrite agreeT => /eqP ->. Qed.

Lemma on_times A B s t : on A s -> on B t -> on (A :|: B) (times s t).
Proof. by move=> Hs Ht x y; rewrite agreeU /times => /andP [/Hs -> /Ht ->]. Qed.

Lemma on_product (E : finType) (N : network R dom E) F :
  well_formed N -> on (nodes (scope N) F) (product N F).
Proof. by move=> H x y xy; apply: eq_bigr => e Fe; apply/H/(agree_sub _ xy)/bigcup_sup. Qed.

(** The sum over the states of [W]; a contraction is one of these. *)
Definition sum_out W t : tensor dom R := fun x => \sum_(y | agree (~: W) x y) t y.

Lemma contractE W U t : contract W U t = sum_out (W :\: U) t.
Proof. by []. Qed.

Lemma marginalE t A x : marginal t A x = \sum_(y | agree A x y) t y.
Proof. by rewrite /marginal /contract setTD setCK. Qed.

Lemma eq_sum_out W s t : s =1 t -> sum_out W s =1 sum_out W t.
Proof. by move=> H x; apply: eq_bigr. Qed.

Lemma sum_out0 t : sum_out set0 t =1 t.
Proof. by move=> x; apply: big_pred1 => y; rewrite setC0 agreeT eq_sym. Qed.

(** When all variables are open, nothing is summed. *)
Lemma contract_setT W t : contract W setT t =1 t.
Proof. by rewrite contractE setDT; apply: sum_out0. Qed.

Lemma sum_out_ge0 W t : nonnegative t -> nonnegative (sum_out W t).
Proof. by move=> H x; apply: sumr_ge0. Qed.

Lemma le_sum_out W t x : nonnegative t -> t x <= sum_out W t x.
Proof. by move=> H; rewrite /sum_out (bigD1 x) ?agree_refl //= ler_addl sumr_ge0. Qed.

(** A factor that holds no summed variable moves out of the sum. *)
Lemma sum_out_times W U s t x :
  on U s -> [disjoint U & W] -> sum_out W (times s t) x = s x * sum_out W t x.
Proof.
rewrite disjoints_subset => Hs UW; rewrite /sum_out mulr_sumr; apply: eq_bigr => y /(agree_sub UW) xy.
by rewrite /times (Hs _ _ xy).
Qed.

(** Two sums in turn are one sum. *)
Lemma sum_outU A B t x : [disjoint A & B] -> sum_out A (sum_out B t) x = sum_out (A :|: B) t x.
Proof.
move=> AB; rewrite /sum_out [RHS](partition_big (fun z => mix A z x) (agree (~: A) x)); last first.
  by move=> z _; rewrite agree_sym agree_mixr.
apply: eq_bigr => y /agreeP xy; apply: eq_bigl => z; apply/agreeP/andP => [yz | [/agreeP xz /eqP <-] v].
  split; first by apply/agreeP => v; rewrite setCU => /setIP [/xy -> /yz].
  apply/eqP/ffunP => v; rewrite mixE; case: ifP => Av; last by rewrite xy // inE Av.
  by rewrite yz // inE (disjointFr AB Av).
by rewrite inE mixE => /negbTE Bv; case: ifP => // Av; rewrite xz // !inE Av Bv.
Qed.

Lemma sum_total W t x : \sum_y t y = sum_out (~: W) (sum_out W t) x.
Proof. by rewrite sum_outU ?disjoints_subset // setUC setUCr; apply: eq_bigl => y; rewrite setCT agree0. Qed.

Lemma on_sum_out W U t : on U t -> on (U :\: W) (sum_out W t).
Proof.
move=> H x y /agreeP xy.
rewrite /sum_out (reindex_onto (fun z => mix W z x) (fun z => mix W z y)) /=; last first.
  move=> z /agreeP xz; apply/ffunP => v; rewrite !mixE; case Wv: (v \in W) => //.
  by rewrite xz // inE Wv.
apply: eq_big => z.
  rewrite agree_sym agree_mixr /=; apply/eqP/agreeP => [<- v | yz].
    by rewrite inE mixE => /negbTE ->.
  by apply/ffunP => v; rewrite !mixE; case Wv: (v \in W) => //; rewrite yz // inE Wv.
move=> /andP [_ /eqP Hz]; apply/H/agreeP => v Uv; rewrite -[in RHS]Hz !mixE; case Wv: (v \in W) => //.
by rewrite xy // inE Wv.
Qed.

Lemma on_contract W U t : on W t -> on (W :&: U) (contract W U t).
Proof. by move=> /(on_sum_out (W := W :\: U)); rewrite setDDr setDv set0U. Qed.

Lemma on_marginal t A : on A (marginal t A).
Proof. by move=> x y xy; rewrite !marginalE; apply/eq_bigl/agree_left. Qed.

Lemma marginal_sum_out t A : marginal t A = sum_out (~: A) t.
Proof. by rewrite /marginal contractE setTD. Qed.

Lemma marginal_setT t : marginal t setT =1 t.
Proof. exact: contract_setT. Qed.

Lemma normalizationE t x :
  normalization t x = if \sum_y t y == 0 then (\prod_(v in setT) #|dom v|)%:R^-1 else t x / \sum_y t y.
Proof.
by rewrite /normalization /conditional setU0 marginal_setT marginalE (eq_bigl xpredT _ (agree0 x)).
Qed.

End Sums.
