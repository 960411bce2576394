(** Theorem 10: probabilistic entailment. If the hard formula of a Hybrid Logic Network has a model, the
    network is a distribution whose support is the hard formula. It then gives a formula the probability 1
    exactly when the hard formula entails it. Of the exponential, only its positivity is needed. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums formulas.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Activation.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Variables (exp : R -> R) (L : finType) (f : L -> tensor dom R).
Variables (hard : {set L}) (value : L -> bool) (weight : L -> R).
Hypothesis formula_f : forall l, formula (f l).

(** The statistic's encoding keeps one term of the activation: that of the formulas' values at [x]. *)
Lemma contract_activation x :
  \sum_(u : {ffun L -> bool}) [forall l, f l x == (u l)%:R]%:R * activation exp hard value weight u
  = hard_formula f hard value x * exp (\sum_l weight l * f l x).
Proof.
pose t := [ffun l => f l x == 1].
have ft l : f l x = (t l)%:R by rewrite ffunE; case: (formula_f l x) => ->; rewrite ?eqxx // eq_sym oner_eq0.
have only_t (u : {ffun L -> bool}) : [forall l, f l x == (u l)%:R] = (u == t).
  apply/forallP/eqP => [fu | -> l]; last by rewrite ft.
  by apply/ffunP => l; move: (fu l); rewrite ft eqr_nat; case: (t l); case: (u l).
under [LHS]eq_bigr do rewrite only_t mulr_natl mulrb.
rewrite -big_mkcond big_pred1_eq; congr ((nat_of_bool _)%:R * exp _); last by apply: eq_bigr => l; rewrite ft.
apply: eq_forallb_in => l _; case: (value l); first by rewrite ft pnatr_eq1; case: (t l).
by rewrite /negation ft; case: (t l); rewrite ?subr0 ?subrr ?eqxx // [0 == _]eq_sym oner_eq0.
Qed.

End Activation.

Section ProbabilisticEntailment.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (x : state dom) (h t P : tensor dom R).

Lemma normalization_support t x0 : nonnegative t -> t x0 != 0 ->
  distribution (normalization t) /\ forall x, (normalization t x != 0) = (t x != 0).
Proof.
move=> t_ge0 tx0; have Z : \sum_y t y != 0.
  by apply: contra_neq tx0 => /psumr_eq0P; apply.
split=> [|x]; last by rewrite normalizationE (negbTE Z) mulf_eq0 invr_eq0 (negbTE Z) orbF.
split=> [x|]; first by rewrite normalizationE (negbTE Z) divr_ge0 ?sumr_ge0.
by under eq_bigr do rewrite normalizationE (negbTE Z); rewrite -mulr_suml divff.
Qed.

(** The probability of [h] is 1 when that of its negation is 0, which depends on the support alone. *)
Lemma certain_iff P h : distribution P -> formula h ->
  \sum_x P x * h x = 1 <-> forall x, P x != 0 -> h x = 1.
Proof.
move=> [P_ge0 P1] Hh; apply: iff_trans (entailsP P_ge0 Hh).
rewrite /entails /negation; under [X in _ <-> X = 0]eq_bigr do rewrite mulrBr mulr1.
by rewrite sumrB P1; split=> [-> | /subr0_eq //]; rewrite subrr.
Qed.

Theorem theorem_10 (exp : R -> R) (L : finType) (f : L -> tensor dom R)
    (hard : {set L}) (value : L -> bool) (weight : L -> R) (h : tensor dom R) :
  let P := hybrid_logic_network exp f hard value weight in
  let F := hard_formula f hard value in
  (forall r, 0 < exp r) -> (forall l, formula (f l)) -> formula h ->
  (exists x, F x = 1) ->
  [/\ distribution P, supp P =1 F & (\sum_x P x * h x = 1 <-> entails F h)].
Proof.
move=> P F exp_gt0 Hf Hh [x0 Fx0]; have HF : formula F by apply: formula_indicator.
have [HP PF] : distribution P /\ forall x, (P x != 0) = (F x != 0).
  rewrite /P /hybrid_logic_network; set t := (X in normalization X).
  have tE x : t x = F x * exp (\sum_l weight l * f l x) by apply: contract_activation.
  have tF x : (t x != 0) = (F x != 0) by rewrite tE mulf_eq0 (gt_eqF (exp_gt0 _)) orbF.
  have t_ge0 : nonnegative t by move=> x; rewrite tE mulr_ge0 ?ler0n ?ltW.
  have tx0 : t x0 != 0 by rewrite tF Fx0 oner_neq0.
  by have [HP Pt] := normalization_support t_ge0 tx0; split=> // x; rewrite Pt.
split=> // [x|]; first by rewrite /supp PF; case: (HF x) => ->; rewrite ?eqxx ?oner_neq0.
apply: iff_trans (certain_iff HP Hh) (iff_trans _ (iff_sym (entailsP (formula_ge0 HF) Hh))).
by split=> H x; [rewrite -PF | rewrite PF]; apply: H.
Qed.

End ProbabilisticEntailment.
