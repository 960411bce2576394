(** The analysis behind Algorithm 4: exact coordinate descent on a sum of exponentials of linear forms.

    The [cost] of the weights [w] is the sum of [exp (w . A x)] over the [x] in [H]. If some positive
    combination of the vectors [A x] is 0, the exponents stay above a floor. Then a sweep that gains [g] moves
    the weights by O([sqrt g]), so it starts from a slope of O([sqrt g]), so all later sweeps together gain
    O([g]). Hence the gains shrink geometrically. Neither a minimizer nor strict convexity is assumed. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From TnFormal Require Import real_sums real_sequences.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope R_scope.

(** The weights after [k] sweeps from 0, where sweep [k] takes the steps [order k]. *)
Fixpoint sweeps (L : Type) (step : (L -> R) -> L -> L -> R) (order : nat -> seq L) (k : nat) : L -> R :=
  if k is k.+1 then foldl step (sweeps step order k) (order k) else fun _ => 0.

Section Cost.
Variables (X L : finType) (H : pred X) (A : X -> L -> R).
Implicit Types (w : L -> R) (l j : L) (x : X).

Definition exponent w x := \sum_l w l * A x l.
Definition cost w := \sum_(x | H x) exp (exponent w x).
Definition slope w l := \sum_(x | H x) exp (exponent w x) * A x l.

Lemma exponentB w w' x : exponent w' x - exponent w x = exponent (fun l => w' l - w l) x.
Proof. by rewrite -rsumB; apply: eq_rsum => l _; ring. Qed.

Lemma sum_exponent (d : X -> R) w :
  \sum_(x | H x) d x * exponent w x = \sum_l w l * \sum_(x | H x) d x * A x l.
Proof.
under eq_rsum do rewrite -rsumZ.
by rewrite rsum_exchange; apply: eq_rsum => l _; rewrite -rsumZ; apply: eq_rsum => x _; ring.
Qed.

Lemma le_cost w x : H x -> exp (exponent w x) <= cost w.
Proof. by move=> Hx; apply: (rsum_term (F := fun x => exp _) Hx) => y _; apply/Rlt_le/exp_pos. Qed.

Lemma cost_tangent w w' : \sum_l (w' l - w l) * slope w l <= cost w' - cost w.
Proof. by rewrite -sum_exponent -rsumB; apply: rsum_le => x _; rewrite -exponentB; apply: exp_tangent. Qed.

Lemma cost_minimal w w' : (forall l, slope w l = 0) -> cost w <= cost w'.
Proof. by move=> flat; have := cost_tangent w w'; rewrite rsum_eq0 => [|l _]; rewrite ?flat; lra. Qed.

Lemma cv_exponent (u : nat -> L -> R) w x :
  (forall l, Un_cv (u^~ l) (w l)) -> Un_cv (fun k => exponent (u k) x) (exponent w x).
Proof. by move=> cv; apply: cv_sum => l _; apply: CV_mult (cv l) (cv_const _). Qed.

Section Descent.
Variables (moves : pred L) (step : (L -> R) -> L -> L -> R) (order : nat -> seq L).
Hypothesis step_other : forall w l j, j != l -> step w l j = w j.
Hypothesis step_flat : forall w l, moves l -> slope (step w l) l = 0.
Hypothesis movesP : forall l, reflect (exists2 x, H x & A x l <> 0) (moves l).
Hypothesis order_uniq : forall k, uniq (order k).
Hypothesis mem_order : forall k l, (l \in order k) = moves l.
Local Notation theta := (sweeps step order).

Lemma slope_still w l : ~~ moves l -> slope w l = 0.
Proof.
move=> /movesP still; apply: rsum_eq0 => x Hx.
by case: (Req_dec (A x l) 0) => [-> | ?]; [ring | case: still; exists x].
Qed.

Lemma step_tangent w l : moves l -> \sum_j (w j - step w l j) * slope (step w l) j = 0.
Proof.
move=> ml; apply: rsum_eq0 => j _.
by case: (eqVneq j l) => [-> | /step_other ->]; rewrite ?step_flat //; ring.
Qed.

Lemma step_descends w l : moves l -> cost (step w l) <= cost w.
Proof. by move=> ml; have := cost_tangent (step w l) w; rewrite step_tangent //; lra. Qed.

Lemma steps_descend w s : all moves s -> cost (foldl step w s) <= cost w.
Proof. by elim: s w => [|l s IH] w /=; [lra | case/andP=> /(step_descends w) + /(IH (step w l)); lra]. Qed.

Lemma steps_other w s j : j \notin s -> foldl step w s j = w j.
Proof. by elim: s w => //= l s IH w /norP [jl js]; rewrite IH // step_other. Qed.

Lemma sweep_descends k : cost (theta k.+1) <= cost (theta k).
Proof. by apply/steps_descend/allP => l; rewrite mem_order. Qed.

Lemma below_start k : cost (theta k) <= cost (theta 0).
Proof. by elim: k => [|k]; [lra | apply/Rle_trans/sweep_descends]. Qed.

(** The weights just before and just after the step at [l] in sweep [k]. *)
Let before l k := foldl step (theta k) (take (index l (order k)) (order k)).
Let after l k := step (before l k) l.

Lemma within_sweep l k : moves l ->
  [/\ cost (before l k) <= cost (theta k), cost (theta k.+1) <= cost (after l k),
      before l k l = theta k l, after l k l = theta k.+1 l
    & forall j, after l k j = theta k j \/ after l k j = theta k.+1 j].
Proof.
rewrite -(mem_order k) /after /before /= => ls.
have : all moves (order k) by apply/allP => j; rewrite mem_order.
move: (order_uniq k); case/path.splitP: ls => s t; rewrite cat_uniq all_cat all_rcons foldl_cat.
move=> /and3P [+ /hasPn apart _] /andP [/andP [_ ms] mt]; rewrite rcons_uniq -foldl_rcons => /andP [ls _].
have late j : j \in rcons s l -> j \notin t by apply: contraL; apply: apart.
split; try exact: steps_descend; first exact: steps_other.
  by rewrite [RHS]steps_other // late // mem_rcons mem_head.
move=> j; case: (boolP (j \in rcons s l)) => [/late|] js; first by right; rewrite [RHS]steps_other.
by left; rewrite steps_other.
Qed.

(** If the weights have a limit, the cost is flat there. *)
Lemma limit_flat w : (forall l, Un_cv (theta^~ l) (w l)) -> forall l, slope w l = 0.
Proof.
move=> cv l; have [ml | /slope_still //] := boolP (moves l).
apply: (UL_sequence (fun k => slope (after l k) l)); last first.
  by apply: Un_cv_ext (cv_const 0) => k; rewrite step_flat.
apply: cv_sum => x _; apply: CV_mult (cv_const _); apply/cv_exp/cv_exponent => j.
by apply: cv_between (cv j) => k; have [] := within_sweep k ml.
Qed.

Variable Q : X -> R.
Hypothesis Q_gt0 : forall x, H x -> 0 < Q x.
Hypothesis Q_balanced : forall l, \sum_(x | H x) Q x * A x l = 0.

(** The exponents are at most [c], and their average under [Q] is 0. *)
Lemma exponent_floor c : exists m, forall w x, cost w <= c -> H x -> m <= exponent w x.
Proof.
pose depth x := Rabs (c - (\sum_(y | H y) Q y * c) / Q x).
exists (- \sum_(x | H x) depth x) => w x wc Hx.
have : depth x <= \sum_(x | H x) depth x by apply: rsum_term => // y _; apply: Rabs_pos.
have : Q x * (c - exponent w x) <= \sum_(y | H y) Q y * (c - exponent w y).
  apply: (rsum_term (F := fun y => Q y * (c - exponent w y)) Hx) => y Hy.
  by have := le_cost w Hy; have := exp_ineq1_le (exponent w y); have := Q_gt0 Hy; nra.
under eq_rsum do rewrite Rmult_minus_distr_l.
rewrite rsumB sum_exponent [X in _ <= _ - X]rsum_eq0 => [|l _]; last by rewrite Q_balanced; ring.
rewrite {1}/depth; move: (\sum_(y | H y) Q y * c) (Q_gt0 Hx) => total Qx.
have {1}-> : total = Q x * (total / Q x) by field; lra.
by rewrite Rminus_0_r => /(Rmult_le_reg_l _ _ _ Qx); split_Rabs; lra.
Qed.

Let change w w' x := exponent (fun l => w' l - w l) x.

Lemma cost_parabola : exists2 c, 0 < c & forall w w', cost w <= cost (theta 0) -> cost w' <= cost (theta 0) ->
  (\sum_l (w' l - w l) * slope w l) + c * (\sum_(x | H x) change w w' x * change w w' x) <= cost w' - cost w.
Proof.
have [m floor] := exponent_floor (cost (theta 0)).
exists (exp m / 4) => [|w w' low low']; first by have := exp_pos m; lra.
rewrite -sum_exponent -rsumZ -rsumD -rsumB; apply: rsum_le => x Hx.
by rewrite /change -exponentB; apply: exp_parabola; apply: floor.
Qed.

Let gain k := cost (theta k) - cost (theta k.+1).
Let root k := sqrt (gain k).

Let rootE k : root k * root k = gain k.
Proof. by apply: sqrt_sqrt; have := sweep_descends k; rewrite /gain; lra. Qed.

(** A long step gains much. *)
Lemma short_moves l : dominated (fun k => theta k.+1 l - theta k l) root.
Proof.
have [ml | still] := boolP (moves l); last first.
  by apply: eq_dominated (dominated0 _) => k /=; rewrite steps_other ?mem_order //; ring.
have [c c0 parabola] := cost_parabola; have [x Hx Ax] := movesP _ ml.
have cA : 0 < c * (A x l * A x l) by apply: Rmult_lt_0_compat => //; nra.
apply: (dominated_root (Rlt_le _ _ (Rinv_0_lt_compat _ cA))) => k; first exact: sqrt_pos.
apply: (Rmult_le_reg_l _ _ _ cA); rewrite rootE -[X in _ <= X]Rmult_assoc Rinv_r /gain; last lra.
have [early late <- <- _] := within_sweep k ml; have := below_start k.
have := step_descends (before l k) ml; rewrite -/(after l k) => lower start.
have := parabola (after l k) (before l k) ltac:(lra) ltac:(lra); rewrite step_tangent //.
set u := change _ _; have : u x * u x <= \sum_(y | H y) u y * u y.
  by apply: (rsum_term (F := fun y => u y * u y) Hx) => y _; apply: Rle_0_sqr.
have -> : u x = (before l k l - after l k l) * A x l.
  by apply: (rsum_only (j := l)) => j jl; rewrite /after step_other //; ring.
by move=> /(Rmult_le_compat_l _ _ _ (Rlt_le _ _ c0)); lra.
Qed.

(** A short sweep starts where the cost is nearly flat, since each slope is 0 at some point of it. *)
Lemma small_slope l : dominated (fun k => slope (theta k) l) root.
Proof.
have [ml | still] := boolP (moves l); last by apply: eq_dominated (dominated0 _) => k; rewrite slope_still.
pose d x k := exp (exponent (theta k) x) - exp (exponent (after l k) x).
apply: (@eq_dominated (fun k => \sum_(x | H x) d x k * A x l)) => [k|].
  rewrite -[RHS]Rminus_0_r -(step_flat (before l k) ml) -rsumB.
  by apply: eq_rsum => x _; rewrite /d /after; ring.
apply: dominated_sum => x Hx; apply: dominatedZ.
apply: (@dominated_le (cost (theta 0)) (fun k => change (after l k) (theta k) x)) => [|k|].
- exact: Rle_trans (Rlt_le _ _ (exp_pos _)) (le_cost _ Hx).
- rewrite /change -exponentB; have [early _ _ _ _] := within_sweep k ml.
  have := step_descends (before l k) ml; have := below_start k; rewrite -/(after l k) => start lower.
  by apply: exp_lipschitz; apply: Rle_trans (le_cost _ Hx) _; lra.
apply: dominated_sum => j _; apply: dominatedZ; apply: (dominated_le Rle_0_1) (short_moves j) => k.
by have [_ _ _ _ /(_ j) [] ->] := within_sweep k ml; split_Rabs; lra.
Qed.

(** Where the cost is nearly flat, little is left to gain. *)
Lemma little_left : exists2 M, 0 <= M & forall k n, cost (theta k) - cost (theta n) <= M * gain k.
Proof.
have [c c0 parabola] := cost_parabola; have [B inverse] := right_inverse H A.
pose z k x := \sum_l slope (theta k) l * B l x.
have [M M0 small] : dominated (fun k => \sum_(x | H x) z k x * z k x * / c) (fun k => root k * root k).
  apply: dominated_sum => x _; apply/dominatedZ/dominated_square/dominated_sum => l _.
  exact/dominatedZ/small_slope.
exists M => // k n; rewrite -rootE; apply: Rle_trans (small k); apply: Rle_trans (Rle_abs _).
have := parabola _ _ (below_start k) (below_start n); set u := change _ _.
have -> : \sum_l (theta n l - theta k l) * slope (theta k) l = \sum_(x | H x) z k x * u x.
  by rewrite [RHS]sum_exponent; apply: eq_rsum => l _; congr (_ * _); apply/esym/inverse.
suff : 0 <= \sum_(x | H x) (z k x * u x + c * (u x * u x) + z k x * z k x * / c) by rewrite !rsumD rsumZ; lra.
apply: rsum_ge0 => x _; have -> : z k x = c * (z k x / c) by field; lra.
move: (z k x / c) (u x) => a b.
have -> : c * a * b + c * (b * b) + c * a * (c * a) * / c = c * (a * b + b * b + a * a) by field; lra.
by apply: Rmult_le_pos; nra.
Qed.

Lemma geometric_gains : exists2 rho, 0 <= rho < 1 & dominated root (pow rho).
Proof.
have [M M0 left] := little_left; pose q := M / (M + 1).
have Mq : M = q * (M + 1) by rewrite /q; field; lra.
have q01 : 0 <= q < 1 by nra.
have decay n k : cost (theta k) - cost (theta n) <= cost (theta 0) * q ^ k.
  elim: k => [|k IH].
    have : 0 <= cost (theta n) by apply: rsum_ge0 => x _; apply/Rlt_le/exp_pos.
    by rewrite pow_O; lra.
  rewrite -tech_pow_Rmult; have := left k n; have := sweep_descends k; rewrite /gain => lower rest.
  have : (M + 1) * (cost (theta k.+1) - cost (theta n)) <= (M + 1) * (q * (cost (theta k) - cost (theta n))).
    by rewrite -Rmult_assoc [_ * q]Rmult_comm -Mq; lra.
  by move=> /(Rmult_le_reg_l _ _ _ (Rle_lt_0_plus_1 _ M0)); nra.
have rho0 := sqrt_pos q; have rho2 := sqrt_sqrt q (proj1 q01); exists (sqrt q); first nra.
apply: (@dominated_root (cost (theta 0))) => [|k|k]; [|exact: pow_le|].
  by apply: rsum_ge0 => x _; apply/Rlt_le/exp_pos.
by rewrite rootE -Rpow_mult_distr rho2; apply: decay.
Qed.

Lemma descent_converges :
  exists w C rho, 0 <= rho < 1 /\ forall l k, Rabs (theta k l - w l) <= C * rho ^ k.
Proof.
have [rho rho01 gains] := geometric_gains.
have /fin_all_exists [w near] l :=
  geometric_limit (u := theta^~ l) rho01 (dominated_trans (short_moves l) gains).
have [C bound] := dominated_uniformly (fun k => pow_le _ k (proj1 rho01)) near.
by exists w, C, rho.
Qed.

End Descent.
End Cost.
