(** Corollary 1 (three-factor decomposition). For a distribution [P], zeros allowed, and pairwise disjoint
    sets [A], [B] and [C], the following are equivalent.
    1. [A] is independent of [B] given [C].
    2. The joint marginal is the product of the two conditionals and the marginal of [C].
    3. The same with the denominators cleared.
    4. The joint marginal is the product of a tensor on [A] and [C] and one on [B] and [C]. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section ConditionalIndependence.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (A B C : {set V}) (x y : state dom) (P g h : tensor dom R).

Lemma disjoint_setU A B C : [disjoint A & C] -> [disjoint B & C] -> [disjoint A :|: B & C].
Proof. by rewrite !disjoints_subset subUset => -> ->. Qed.

(** * Marginals and conditionals *)

Lemma sum_out_marginal P A C : [disjoint A & C] -> sum_out A (marginal P (A :|: C)) =1 marginal P C.
Proof.
move=> AC x; rewrite !marginal_sum_out sum_outU; last by rewrite disjoints_subset setCK subsetUl.
by rewrite setCU setUIr setUCr setTI (setUidPr _) // -disjoints_subset.
Qed.

Lemma marginal_ge0 P A : nonnegative P -> nonnegative (marginal P A).
Proof. exact: sum_out_ge0. Qed.

Lemma marginal_gt0 P A x : nonnegative P -> 0 < P x -> 0 < marginal P A x.
Proof. by move=> P0 /lt_le_trans; apply; apply: le_sum_out. Qed.

Lemma marginal_eq0 P A C x : nonnegative P -> marginal P C x = 0 -> marginal P (A :|: C) x = 0.
Proof.
rewrite !marginalE => P0 /psumr_eq0P vanishes; apply: big1 => y.
by rewrite agreeU => /andP [_]; apply: vanishes.
Qed.

Lemma conditional_ge0 P A C : nonnegative P -> nonnegative (conditional P A C).
Proof.
by move=> P0 x; rewrite /conditional; case: ifP; rewrite ?invr_ge0 ?ler0n ?divr_ge0 ?marginal_ge0.
Qed.

Lemma on_conditional P A C : on (A :|: C) (conditional P A C).
Proof.
move=> x y xy; rewrite /conditional (on_marginal P xy).
by rewrite (on_marginal P (agree_sub (subsetUr A C) xy)).
Qed.

Lemma chain_rule P A C x : nonnegative P -> conditional P A C x * marginal P C x = marginal P (A :|: C) x.
Proof.
move=> P0; rewrite /conditional; case: eqP => [C0 | /eqP C0]; last exact: divfK.
by rewrite C0 mulr0 marginal_eq0.
Qed.

Lemma independent_sym P A B C : independent P A B C -> independent P B A C.
Proof. by move=> H x; rewrite setUC H; apply: mulrC. Qed.

(** * The four forms, for any non-negative tensor *)

Section Forms.
Variables (P : tensor dom R) (A B C : {set V}).
Hypotheses (P0 : nonnegative P) (ABC : pairwise_disjoint A B C).
Local Notation joint := (marginal P (A :|: B :|: C)).

Lemma independent_three_factors :
  independent P A B C <-> forall x, joint x = conditional P A C x * conditional P B C x * marginal P C x.
Proof.
split=> H x; first by rewrite -chain_rule // H.
have [C0 | C0] := eqVneq (marginal P C x) 0; last by apply: (mulIf C0); rewrite chain_rule ?H.
(* On a slice of sum 0 all three conditionals are uniform. *)
rewrite /times /conditional C0 eqxx -invfM -natrM -bigU /=; last by case: ABC.
by congr (_%:R^-1); apply: eq_bigl => v; rewrite !inE.
Qed.

Lemma independent_cleared :
  independent P A B C <->
  forall x, joint x * marginal P C x = marginal P (A :|: C) x * marginal P (B :|: C) x.
Proof.
have E x : marginal P (A :|: C) x * marginal P (B :|: C) x
         = conditional P A C x * conditional P B C x * marginal P C x * marginal P C x.
  by rewrite -!chain_rule // mulrACA mulrA.
apply: iff_trans independent_three_factors _; split=> H x; first by rewrite E H.
have [C0 | C0] := eqVneq (marginal P C x) 0; first by rewrite C0 mulr0 marginal_eq0.
by apply: (mulIf C0); rewrite H E.
Qed.

Lemma independent_factors :
  independent P A B C <-> exists g h, [/\ on (A :|: C) g, on (B :|: C) h & joint =1 times g h].
Proof.
split=> [/independent_three_factors H | [g [h [Hg Hh H]]]].
  exists (conditional P A C), (marginal P (B :|: C)); split; [exact: on_conditional | exact: on_marginal |].
  by move=> x; rewrite H -mulrA chain_rule.
have [AB AC BC] := ABC.
have AC_B : [disjoint A :|: C & B] by rewrite disjoint_setU // disjoint_sym.
have BC_A : [disjoint B :|: C & A] by rewrite disjoint_setU // disjoint_sym.
have PAC x : marginal P (A :|: C) x = sum_out B h x * g x.
  rewrite -(sum_out_marginal P (A := B)) 1?disjoint_sym // setUCA setUA (eq_sum_out _ H).
  by rewrite (sum_out_times _ _ Hg) // mulrC.
have PBC x : marginal P (B :|: C) x = h x * sum_out A g x.
  rewrite -(sum_out_marginal P (A := A)) 1?disjoint_sym // setUA -(sum_out_times _ _ Hh) //.
  by apply: eq_sum_out => y; rewrite H; apply: mulrC.
have PC x : marginal P C x = sum_out B h x * sum_out A g x.
  rewrite -(sum_out_marginal P AC) (eq_sum_out _ PAC); apply: sum_out_times BC_A.
  exact/(on_sub (subsetDl _ B))/on_sum_out.
by apply/independent_cleared => x; rewrite H PAC PBC PC mulrACA [g x * _]mulrC.
Qed.
End Forms.

Corollary corollary_1 P A B C :
  distribution P -> pairwise_disjoint A B C ->
  let joint := marginal P (A :|: B :|: C) in
  [/\ independent P A B C <->
        forall x, joint x = conditional P A C x * conditional P B C x * marginal P C x,
      independent P A B C <->
        forall x, joint x * marginal P C x
                = marginal P (A :|: C) x * marginal P (B :|: C) x
    & independent P A B C <->
        exists g h, [/\ on (A :|: C) g, on (B :|: C) h & joint =1 times g h]].
Proof.
move=> [P0 _] ABC.
by split; [apply: independent_three_factors | apply: independent_cleared | apply: independent_factors].
Qed.

End ConditionalIndependence.
