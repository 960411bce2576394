(** Algorithm 4 (alternating moment matching) converges exactly when some Hybrid Logic Network has the given
    means. The formulas may repeat or depend on each other, and each sweep may have its own order.

    [X] is the set of states and [f l x] the value of formula [l] at [x]. The step, and the words [soft],
    [feasible] and [admissible], are those of [matching_step.v]. The numbers are Coq's reals. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect ssralg.
From TnFormal Require Import reals real_sums real_sequences coordinate_descent relative_interior.
From TnFormal Require Import matching_step.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope R_scope.

Section MomentMatching.
Variables (X L : finType) (f : L -> X -> bool) (mu : L -> R).
Implicit Types (S : pred X) (Q : X -> R) (w : L -> R) (l j : L) (x : X) (b : bool).
Local Notation H := (feasible f mu).

(** * Definitions *)

Definition statistic x l := indicator (f l x).
Definition score w x := \sum_l w l * statistic x l.
Definition partition_function S w := \sum_(x | S x) exp (score w x).

(** The network with the weights [w] on the states [S] that its hard formulas leave. *)
Definition network S w x := if S x then exp (score w x) / partition_function S w else 0.
Definition obeys (hard : {set L}) (value : L -> bool) x := [forall l in hard, f l x == value l].

Definition matches S w := has_mean statistic S (network S w) mu.
Definition loss w := ln (partition_function H w) - \sum_l w l * mu l.

Definition weight_step w l : L -> R :=
  fun j => if j == l then ln (matching_activation f mu (exp \o w) l) else w j.

(** * Which means occur *)

Let mass S Q l b := \sum_(x | S x && (f l x == b)) Q x.

Lemma sum_by_value S Q l (c : bool -> R) :
  \sum_(x | S x) Q x * c (f l x) = mass S Q l true * c true + mass S Q l false * c false.
Proof.
rewrite /mass !rsum_restrict -!rsumZr -rsumD; apply: eq_rsum => x _.
by case: (f l x) => /=; ring.
Qed.

Lemma mean_mass S Q l b : has_mean statistic S Q mu -> mass S Q l b = if b then mu l else 1 - mu l.
Proof.
move=> [Q1 /(_ l)]; have := sum_by_value S Q l (fun _ => 1).
by rewrite rsumZr Q1 (sum_by_value S Q l indicator) /=; case: b; lra.
Qed.

Lemma softP l : reflect (mu l <> 0 /\ mu l <> 1) (soft mu l).
Proof. by apply: (iffP andP) => [] [/eqP ? /eqP ?]. Qed.

Lemma hard_mean l : ~~ soft mu l -> mu l = indicator (mu l == 1).
Proof. by rewrite negb_and !negbK orbC; case: eqP => // _ /eqP. Qed.

Lemma support_feasible S Q x :
  (forall x, S x -> 0 <= Q x) -> has_mean statistic S Q mu -> S x -> 0 < Q x -> H x.
Proof.
move=> Q0 Qmu Sx Qx; apply/forall_inP => l /hard_mean hard.
have : Q x <= mass S Q l (f l x) by apply: rsum_term => [|y /andP [/Q0]]; rewrite ?Sx ?eqxx.
by rewrite mean_mass //; move: (mu l == 1) hard => [] ->; case: (f l x) => //=; lra.
Qed.

(** The mean of any distribution, such as that of some data, meets the hypotheses of the theorem. *)
Lemma mean_admissible S : convex_hull statistic S mu -> (forall l, 0 <= mu l <= 1) /\ admissible f mu.
Proof.
move=> [Q Q0 Qmu]; have range l : 0 <= mu l <= 1.
  have mass0 b : 0 <= mass S Q l b by apply: rsum_ge0 => x /andP [/Q0].
  by move: (mass0 true) (mass0 false); rewrite !mean_mass //; lra.
have witness (B : pred X) : \sum_(x | S x && B x) Q x <> 0 -> exists x, H x && B x.
  move=> nonzero; apply/existsP; apply: contra_notT nonzero => /existsPn none.
  apply: rsum_eq0 => x /andP [Sx Bx]; case: (Q0 x Sx) => // /(support_feasible Q0 Qmu Sx) Hx.
  by have := none x; rewrite Hx Bx.
split=> //; split=> [|l b /softP soft_l].
  by case: (witness xpredT) => [|x /andP []]; [rewrite rsum_restrict /= rsumZr Qmu.1; lra | exists x].
by apply: (witness (fun x => f l x == b)); rewrite -/(mass S Q l b) mean_mass //; case: b; lra.
Qed.

Lemma partition_gt0 S w x : S x -> 0 < partition_function S w.
Proof. by move=> Sx; apply: (rsum_gt0 Sx) => y _; apply: exp_pos. Qed.

Lemma network_gt0 S w x : S x -> 0 < network S w x.
Proof. by move=> Sx; rewrite /network Sx; apply: Rdiv_lt_0_compat (exp_pos _) (partition_gt0 w Sx). Qed.

(** A network with the means [mu] lives on exactly the feasible states. *)
Lemma matching_support hard value w : matches (obeys hard value) w -> obeys hard value =1 H.
Proof.
move=> Qmu x; apply/idP/idP => [Sx | /forall_inP Hx].
  by apply: (support_feasible _ Qmu Sx (network_gt0 w Sx)) => y /(network_gt0 w) /Rlt_le.
apply/forall_inP => l hard_l; have := mean_mass l (~~ value l) Qmu.
rewrite /mass rsum_eq0 => [zero | y /andP [/forall_inP /(_ l hard_l) /eqP ->]]; last by case: (value l).
have /Hx /eqP -> : ~~ soft mu l by apply/softP; case: (value l) zero => /=; lra.
by case: (value l) zero; case: (mu l =P 1) => //=; lra.
Qed.

Lemma eq_matches S S' w : S =1 S' -> matches S w -> matches S' w.
Proof.
move=> SS'; have same F : \sum_(x | S x) F x = \sum_(x | S' x) F x by apply: eq_bigl.
have net x : network S w x = network S' w x by rewrite /network /partition_function same SS'.
by move=> [one means]; split=> [|l]; rewrite -?one -?means same; apply: eq_rsum => x _; rewrite net.
Qed.

Lemma obeys_feasible : H =1 obeys [set l | ~~ soft mu l] (fun l => mu l == 1).
Proof. by move=> x; apply: eq_forallb => l; rewrite inE. Qed.

(** * A step is one of coordinate descent *)

Hypotheses (mu_range : forall l, 0 <= mu l <= 1) (mu_admissible : admissible f mu).
Let A x l := statistic x l - mu l.

Let Z_gt0 w : 0 < partition_function H w.
Proof. by have [[x Hx] _] := mu_admissible; apply: partition_gt0 Hx. Qed.

Lemma mass_tau w l b :
  mass H (fun x => exp (score w x)) l b = exp (w l * indicator b) * tau f mu (exp \o w) l b.
Proof.
rewrite -[RHS]rsumZ; apply: eq_rsum => x /andP [_ /eqP <-].
by rewrite /score (@rsum_pick _ _ l) // exp_plus -rsum_restrict exp_rsum.
Qed.

Lemma tau_gt0 w l b : soft mu l -> 0 < tau f mu (exp \o w) l b.
Proof.
move=> /(mu_admissible.2 l b) [x Hx]; apply: (@rsum_gt0 _ (fun x => H x && (f l x == b)) _ x Hx) => y _.
by rewrite -exp_rsum; apply: exp_pos.
Qed.

Lemma activationE w l : matching_activation f mu (exp \o w) l
  = mu l / (1 - mu l) * (tau f mu (exp \o w) l false / tau f mu (exp \o w) l true).
Proof. by []. Qed.

(** The logarithm is that of a positive number, so the activations move as in [matching_step.v]. *)
Lemma exp_weight_step w l j : soft mu l -> exp (weight_step w l j) = matching_step f mu (exp \o w) l j.
Proof.
move=> sl; rewrite /weight_step /matching_step; case: (j == l) => //; apply: exp_ln; rewrite activationE.
by apply: Rmult_lt_0_compat; apply: Rdiv_lt_0_compat; try exact: tau_gt0; move/softP: sl (mu_range l); lra.
Qed.

Lemma exp_exponent w x : exp (exponent A w x) = exp (- \sum_l w l * mu l) * exp (score w x).
Proof.
rewrite -exp_plus Rplus_comm -/(Rminus _ _) -rsumB; congr exp.
by apply: eq_rsum => l _; rewrite /A; ring.
Qed.

Lemma slopeE w l : slope H A w l = exp (- \sum_l w l * mu l) * \sum_(x | H x) exp (score w x) * A x l.
Proof. by rewrite -rsumZ; apply: eq_rsum => x _; rewrite exp_exponent; ring. Qed.

Lemma cost_loss w : cost H A w = exp (loss w).
Proof.
rewrite /loss /Rminus exp_plus exp_ln // -rsumZr.
by apply: eq_rsum => x _; rewrite exp_exponent; ring.
Qed.

Lemma weight_step_other w l j : j != l -> weight_step w l j = w j.
Proof. by rewrite /weight_step => /negbTE ->. Qed.

Lemma weight_step_flat w l : soft mu l -> slope H A (weight_step w l) l = 0.
Proof.
move=> sl; rewrite slopeE (sum_by_value H _ l (fun b => indicator b - mu l)) !mass_tau.
have same b : tau f mu (exp \o weight_step w l) l b = tau f mu (exp \o w) l b.
  by apply: eq_bigr => x _; apply: eq_bigr => j /andP [jl _] /=; rewrite weight_step_other.
rewrite !same /= Rmult_1_r Rmult_0_r exp_0 exp_weight_step // /matching_step eqxx activationE.
by have := tau_gt0 w true sl; move/softP: sl => ? ?; field; lra.
Qed.

Lemma soft_moves l : reflect (exists2 x, H x & A x l <> 0) (soft mu l).
Proof.
rewrite /A /statistic; apply: (iffP idP) => [/softP sl | [x /forall_inP Hx]].
  by have [[x Hx] _] := mu_admissible; exists x => //; case: (f l x) => /=; lra.
by apply: contra_notT => hard; rewrite (eqP (Hx l hard)) -hard_mean //; ring.
Qed.

Lemma sum_centered Q l :
  \sum_(x | H x) Q x * A x l = \sum_(x | H x) Q x * statistic x l - (\sum_(x | H x) Q x) * mu l.
Proof. by rewrite -rsumZr -rsumB; apply: eq_rsum => x _; rewrite /A; ring. Qed.

Lemma flat_matches w : (forall l, slope H A w l = 0) -> matches H w.
Proof.
move=> flat; have Z := Z_gt0 w; split=> [|l].
  under eq_rsum => x Hx do rewrite /network Hx.
  by rewrite rsumZr; apply/Rinv_r/Rgt_not_eq.
under eq_rsum => x Hx do rewrite /network Hx /Rdiv Rmult_assoc [/ _ * _]Rmult_comm -Rmult_assoc.
move: (flat l); rewrite slopeE sum_centered rsumZr -/(partition_function H w).
by case/Rmult_integral => [/(Rgt_not_eq _ _ (exp_pos _)) // | /Rminus_diag_uniq ->]; field; lra.
Qed.

Lemma flat_minimal w w' : (forall l, slope H A w l = 0) -> loss w <= loss w'.
Proof.
move=> /(cost_minimal w'); rewrite !cost_loss => le.
by apply: Rnot_lt_le => /exp_increasing; lra.
Qed.

(** * Continuity *)

Lemma cv_network (u : nat -> L -> R) w : (forall l, Un_cv (u^~ l) (w l)) ->
  Un_cv (fun k => loss (u k)) (loss w) /\ forall x, Un_cv (fun k => network H (u k) x) (network H w x).
Proof.
move=> cv; have term x := cv_exp (cv_exponent statistic x cv).
have Z : Un_cv (fun k => partition_function H (u k)) (partition_function H w).
  by apply: cv_sum => x _; apply: term.
split=> [|x]; first by apply: CV_minus (cv_ln _ Z) (cv_exponent (fun _ : unit => mu) tt cv).
rewrite /network; case: (H x); last exact: cv_const.
by apply: CV_mult (term x) (cv_inv _ Z); apply/Rgt_not_eq/Z_gt0.
Qed.

(** * Runs *)

Variable order : nat -> seq L.
Hypothesis order_soft : forall k, perm_eq (order k) (enum (soft mu)).
Local Notation theta := (sweeps weight_step order).

Let order_uniq k : uniq (order k). Proof. by rewrite (perm_uniq (order_soft k)) enum_uniq. Qed.
Let mem_order k l : (l \in order k) = soft mu l. Proof. by rewrite (perm_mem (order_soft k)) mem_enum. Qed.

Lemma loss_falls k : loss (theta k.+1) <= loss (theta k).
Proof.
have := sweep_descends weight_step_other weight_step_flat mem_order k; rewrite !cost_loss => le.
by apply: Rnot_lt_le => /exp_increasing; lra.
Qed.

Lemma limit_optimal w :
  (forall l, Un_cv (theta^~ l) (w l)) -> matches H w /\ forall w', loss w <= loss w'.
Proof.
move=> /(limit_flat weight_step_other weight_step_flat soft_moves order_uniq mem_order) flat.
by split=> [|w']; [apply: flat_matches | apply: flat_minimal].
Qed.

Lemma positive_converges : positive_mean statistic H mu -> exists2 w, forall l, Un_cv (theta^~ l) (w l) &
  exists C rho, 0 <= rho < 1 /\ forall l k, Rabs (theta k l - w l) <= C * rho ^ k.
Proof.
move=> [Q Q0 [Q1 Qmu]].
have [l | w [C [rho [rho01 near]]]] :=
  descent_converges weight_step_other weight_step_flat soft_moves order_uniq mem_order Q0.
  by rewrite sum_centered Q1 Qmu; ring.
exists w => [l|]; last by exists C, rho.
apply: (geometric_cv rho01); exists C => //.
by have := near l 0%N; have := Rabs_pos (theta 0 l - w l); rewrite pow_O; lra.
Qed.

End MomentMatching.

(** [theta k] holds the weights after [k] sweeps. Within a sweep each weight has its value from before or
    after it, so the weights after every single step have the same limit. *)
Theorem algorithm_4 (X L : finType) (f : L -> X -> bool) (mu : L -> R) (order : nat -> seq L) :
  (forall l, 0 <= mu l <= 1) -> admissible f mu -> (forall k, perm_eq (order k) (enum (soft mu))) ->
  let H := feasible f mu in
  let theta := sweeps (weight_step f mu) order in
  let limit w := forall l, Un_cv (fun k => theta k l) (w l) in
  [/\ forall k, loss f mu (theta k.+1) <= loss f mu (theta k),
      (exists w, limit w) <-> exists hard value w, matches f mu (obeys f hard value) w,
      (exists w, limit w) <-> positive_mean (statistic f) H mu,
      (exists w, limit w) <-> relative_interior (statistic f) H mu
    & forall w, limit w ->
      [/\ matches f mu H w,
          forall w', loss f mu w <= loss f mu w',
          Un_cv (fun k => loss f mu (theta k)) (loss f mu w),
          (forall x, Un_cv (fun k => network f H (theta k) x) (network f H w x)) /\
          (forall l, Un_cv (fun k => \sum_(x | H x) network f H (theta k) x * statistic f x l) (mu l))
        & exists C rho, 0 <= rho < 1 /\ forall l k, Rabs (theta k l - w l) <= C * rho ^ k]].
Proof.
move=> range adm sweep H theta limit; have optimal := limit_optimal range adm sweep.
have positive w : matches f mu H w -> positive_mean (statistic f) H mu.
  by exists (network f H w) => // x; apply: network_gt0.
have converges : (exists w, limit w) <-> positive_mean (statistic f) H mu.
  by split=> [[w /optimal [/positive]] // | /(positive_converges range adm sweep) [w]]; exists w.
split=> //; first exact: loss_falls.
- split=> [[w /optimal [match_w _]] | [hard [value [w match_w]]]].
    exists [set l | ~~ soft mu l], (fun l => mu l == 1), w.
    by apply: eq_matches match_w; apply: obeys_feasible.
  exact/converges/positive/(eq_matches (matching_support match_w) match_w).
- by apply: iff_trans converges _; split; [apply: positive_interior | apply: interior_positive].
move=> w cv; have [match_w minimal] := optimal w cv; have [cv_loss cv_P] := cv_network adm cv.
split=> //.
  by split=> // l; rewrite -(match_w.2 l); apply: cv_sum => x _; apply: CV_mult (cv_P x) (cv_const _).
have [w' cv' [C [rho [rho01 near]]]] := positive_converges range adm sweep (positive w match_w).
by exists C, rho; split=> // l; rewrite (UL_sequence _ _ _ (cv l) (cv' l)).
Qed.
