(** Theorem 11 (sufficiency and information). A statistic [Y] of a sample [X] holds at most as much
    information on a parameter [Z] as the sample does, and the following are equivalent.
    1. It holds just as much.
    2. [Z] is independent of [X] given [Y].
    3. The distribution [P] factors through the statistic.

    [ln] is any function with the two stated properties; the natural logarithm is one. [P] does not have to
    sum to 1, so distributions are a special case. [X], [Y] and [Z] have finitely many states. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums conditional_independence fisher_neyman.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Information.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (W X Y Z : {set V}) (x : state dom) (P p q xi nu : tensor dom R).
Implicit Types (t : state dom -> state dom) (ln : R -> R) (a b : R).

(** [information] sums over the states of all variables. That is the usual sum over the joint states of [A]
    and [B], which are listed here by fixing the other variables at any [z]. *)
Lemma information_joint ln P (A B : {set V}) z : nonnegative P ->
  let joint := marginal P (A :|: B) in
  information ln P A B
  = \sum_(x | agree (~: (A :|: B)) z x && (0 < joint x))
      joint x * ln (joint x / (marginal P A x * marginal P B x)).
Proof.
move=> P0 joint; pose g x := ln (joint x / (marginal P A x * marginal P B x)).
have on_g : on (A :|: B) g.
  move=> x y xy; move: (xy); rewrite agreeU => /andP [xyA xyB].
  by rewrite /g /joint (on_marginal P xy) (on_marginal P xyA) (on_marginal P xyB).
have drop_zeros p x : nonnegative p -> (if 0 < p x then p x * g x else 0) = times g p x.
  by move=> /(_ x); rewrite /times mulrC le0r => /orP [/eqP -> | ->]; rewrite ?ltxx ?mulr0.
rewrite big_mkcondr [LHS]big_mkcond (eq_bigr (times g P)) => [| x _]; last exact: drop_zeros.
rewrite (sum_total (~: (A :|: B)) _ z) setCK; apply: eq_bigr => x _.
rewrite (sum_out_times _ _ on_g) ?disjoints_subset ?setCK // -marginal_sum_out.
exact/esym/(drop_zeros joint)/marginal_ge0.
Qed.

Lemma eq_total W p q : sum_out W p =1 sum_out W q -> \sum_x p x = \sum_x q x.
Proof.
have [x0 _ H | none _] := pickP (@predT (state dom)); last by rewrite !big_pred0.
by rewrite !(sum_total W _ x0); apply: eq_sum_out.
Qed.

Section Logarithm.
Variable ln : R -> R.
Hypothesis lnM : forall a b, 0 < a -> 0 < b -> ln (a * b) = ln a + ln b.
Hypothesis ln_lt : forall a, 0 < a -> a != 1 -> ln a < a - 1.

Lemma ln1 : ln 1 = 0.
Proof. by apply: (addrI (ln 1)); rewrite -lnM ?ltr01 // mulr1 addr0. Qed.

Lemma ln_leif a : 0 < a -> ln a <= a - 1 ?= iff (a == 1).
Proof. by move=> a0; apply/leifP; case: ifPn => [/eqP -> | /ln_lt -> //]; rewrite ln1 subrr. Qed.

(** Gibbs' inequality, with its case of equality. *)
Lemma gibbs p q :
  nonnegative p -> nonnegative q -> (forall x, 0 < p x -> 0 < q x) -> \sum_x p x = \sum_x q x ->
  \sum_(x | 0 < p x) p x * ln (q x / p x) <= 0 ?= iff [forall x, p x == q x].
Proof.
move=> p0 q0 pq total; rewrite big_mkcond /= -[X in _ <= X ?= iff _](subrr (\sum_x q x)) -{2}total -sumrB.
apply: (leif_sum (P := predT) (C := fun x => p x == q x)) => x _.
have := p0 x; rewrite le0r => /orP [/eqP -> | px].
  by rewrite ltxx subr0; apply: leif_eq.
have -> : q x - p x = p x * (q x / p x - 1) by rewrite mulrBr mulr1 mulrC divfK ?lt0r_neq0.
have -> : (p x == q x) = (q x / p x == 1).
  by rewrite -[RHS](inj_eq (mulIf (lt0r_neq0 px))) divfK ?lt0r_neq0 // mul1r eq_sym.
by rewrite px (mono_leif (ler_pmul2l px)); apply/ln_leif/divr_gt0/px/pq.
Qed.

Variables (X Y Z : {set V}) (t : state dom -> state dom) (P : tensor dom R).
Hypotheses (XYZ : pairwise_disjoint X Y Z) (cover : X :|: Y :|: Z = setT) (tXY : maps X Y t).
Hypotheses (onP : on (X :|: Z) P) (P0 : nonnegative P).
Let Q := times P (encoding Y t).
Let Q0 : nonnegative Q. Proof. exact: joint_ge0. Qed.

(** [Q] as it would be if the parameter saw the sample through the statistic alone. *)
Let markov x := marginal Q (X :|: Y) x * conditional Q Z Y x.

Let markovE x : 0 < Q x -> markov x = marginal Q (X :|: Y) x * (marginal Q (Z :|: Y) x / marginal Q Y x).
Proof. by move=> Qx; rewrite /markov /conditional gt_eqF ?marginal_gt0. Qed.

Let markov_gt0 x : 0 < Q x -> 0 < markov x.
Proof. by move=> Qx; rewrite markovE // !mulr_gt0 ?invr_gt0 ?marginal_gt0. Qed.

Let markov_total : \sum_x Q x = \sum_x markov x.
Proof.
have [_ XZ YZ] := XYZ; have XY_Z := disjoint_setU XZ YZ.
apply: (eq_total (W := Z)) => x; rewrite (sum_out_times _ _ (on_marginal Q (A := X :|: Y))) //.
rewrite -{1}(complement XY_Z) // -marginal_sum_out.
have [Y0 | Y0] := eqVneq (marginal Q Y x) 0; first by rewrite marginal_eq0 ?mul0r.
rewrite -[LHS]mulr1; congr (_ * _); apply: (mulfI Y0).
rewrite mulr1 -(sum_out_times _ _ (on_marginal Q (A := Y))) //.
rewrite -(sum_out_marginal _ (A := Z)) 1?disjoint_sym //.
by apply: eq_sum_out => y; rewrite /times mulrC chain_rule.
Qed.

Let markov_independent : independent Q Z X Y <-> Q =1 markov.
Proof.
have ZXY : pairwise_disjoint Z X Y by case: XYZ; split; rewrite // disjoint_sym.
apply: iff_trans (independent_three_factors Q0 ZXY) _; rewrite -setUA setUC cover.
by split=> H x; have := H x; rewrite marginal_setT -mulrA chain_rule // mulrC.
Qed.

Let information_difference :
  information ln Q Z Y - information ln Q Z X = \sum_(x | 0 < Q x) Q x * ln (markov x / Q x).
Proof.
rewrite -sumrB; apply: eq_bigr => x Qx; rewrite -mulrBr; congr (_ * _).
have pos W : 0 < marginal Q W x by apply: marginal_gt0.
have one : encoding Y t x = 1 :> R.
  by move: Qx; rewrite /Q /times /encoding; case: (agree _ _ _); rewrite // mulr0 ltxx.
have -> : marginal Q (Z :|: X) x = Q x.
  by rewrite setUC (marginal_sample_parameter XYZ) // /Q /times one mulr1.
apply: (canLR (addrK _)).
rewrite -(lnM (divr_gt0 (markov_gt0 Qx) Qx) (divr_gt0 Qx (mulr_gt0 (pos Z) (pos X)))).
congr ln; rewrite [RHS]mulrA divfK ?lt0r_neq0 // markovE // (marginal_sample_statistic XYZ) // one mulr1.
by rewrite [X in _ = X / _]mulrC -mulf_div divff ?lt0r_neq0 // mulr1 invfM mulrA mulrAC.
Qed.

Lemma information_loss :
  information ln Q Z Y <= information ln Q Z X /\
  (information ln Q Z X = information ln Q Z Y <-> independent Q Z X Y).
Proof.
have markov0 : nonnegative markov by move=> x; rewrite mulr_ge0 ?marginal_ge0 ?conditional_ge0.
have [] := gibbs Q0 markov0 markov_gt0 markov_total.
rewrite -information_difference subr_le0 subr_eq0 eq_sym => le equal; split=> //.
split=> [/eqP | /markov_independent /eqfunP]; last by rewrite -equal => /eqP.
by rewrite equal => /eqfunP /markov_independent.
Qed.
End Logarithm.

Theorem theorem_11 ln X Y Z t P :
  (forall a b, 0 < a -> 0 < b -> ln (a * b) = ln a + ln b) ->
  (forall a, 0 < a -> a != 1 -> ln a < a - 1) ->
  pairwise_disjoint X Y Z -> X :|: Y :|: Z = setT -> maps X Y t ->
  on (X :|: Z) P -> nonnegative P ->
  let Q := times P (encoding Y t) in
  [/\ information ln Q Z Y <= information ln Q Z X,
      information ln Q Z X = information ln Q Z Y <-> independent Q Z X Y
    & independent Q Z X Y <-> exists xi nu,
        [/\ on (Y :|: Z) xi, on X nu & forall x, P x = xi (mix Y (t x) x) * nu x]].
Proof.
move=> lnM ln_lt XYZ cover tXY onP P0 Q.
have [le equal] := information_loss lnM ln_lt XYZ cover tXY onP P0; split=> //.
by apply: iff_trans (sufficient_iff XYZ cover tXY onP P0); split; apply: independent_sym.
Qed.

End Information.
