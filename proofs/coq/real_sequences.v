(** Real sequences. [dominated u v] is "[u] is O([v])", and [Un_cv u a] is the standard library's "[u] tends
    to [a]". A sequence whose steps shrink geometrically has a limit, and nears it at the same rate. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From TnFormal Require Import real_sums.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope R_scope.

Definition dominated (u v : nat -> R) := exists2 C, 0 <= C & forall k, Rabs (u k) <= C * v k.

Section Dominated.
Implicit Types (u v w : nat -> R).

Lemma dominated_le c u w v :
  0 <= c -> (forall k, Rabs (w k) <= c * Rabs (u k)) -> dominated u v -> dominated w v.
Proof. by move=> c0 wu [C C0 uv]; exists (c * C) => [|k]; [nra | have := wu k; have := uv k; nra]. Qed.

Lemma eq_dominated u w v : u =1 w -> dominated u v -> dominated w v.
Proof. by move=> uw [C C0 uv]; exists C => // k; rewrite -uw. Qed.

Lemma dominated0 v : dominated (fun _ => 0) v.
Proof. by exists 0 => [|k]; rewrite ?Rabs_R0; lra. Qed.

Lemma dominatedZ c u v : dominated u v -> dominated (fun k => u k * c) v.
Proof. by apply: (dominated_le (Rabs_pos c)) => k; rewrite Rabs_mult; lra. Qed.

Lemma dominated_sum (I : finType) (P : pred I) (F : I -> nat -> R) v :
  (forall i, P i -> dominated (F i) v) -> dominated (fun k => \sum_(i | P i) F i k) v.
Proof.
apply: (rsum_ind (K := dominated^~ v)) => [u w | | u w [C C0 uv] [D D0 wv]]; first exact: eq_dominated.
  exact: dominated0.
by exists (C + D) => [|k]; [lra | have := Rabs_triang (u k) (w k); have := uv k; have := wv k; lra].
Qed.

Lemma dominated_trans u v w : dominated u v -> dominated v w -> dominated u w.
Proof.
move=> [C C0 uv]; apply: (dominated_le C0) => k.
by have := uv k; have := Rle_abs (v k); nra.
Qed.

Lemma dominated_square u v : dominated u v -> dominated (fun k => u k * u k) (fun k => v k * v k).
Proof.
move=> [C C0 uv]; exists (C * C) => [|k]; first nra.
by rewrite Rabs_mult; have := uv k; have := Rabs_pos (u k); nra.
Qed.

Lemma dominated_root C u v : 0 <= C -> (forall k, 0 <= v k) -> (forall k, u k * u k <= C * (v k * v k)) ->
  dominated u v.
Proof.
move=> C0 v0 uv; exists (sqrt C) => [|k]; first exact: sqrt_pos.
by rewrite -sqrt_Rsqr_abs -(sqrt_square _ (v0 k)) -sqrt_mult_alt //; apply/sqrt_le_1_alt/uv.
Qed.

Lemma dominated_uniformly (I : finType) (u : I -> nat -> R) v : (forall k, 0 <= v k) ->
  (forall i, dominated (u i) v) -> exists C, forall i k, Rabs (u i k) <= C * v k.
Proof.
move=> v0 uv; have [|C _ bound] := @dominated_sum I xpredT (fun i k => Rabs (u i k)) v.
  by move=> i _; apply: (dominated_le Rle_0_1) (uv i) => k; rewrite Rabs_Rabsolu; lra.
exists C => i k; apply: Rle_trans (bound k); apply: Rle_trans (Rle_abs _).
by apply: (@rsum_term _ _ (fun i => Rabs (u i k))) => // j _; apply: Rabs_pos.
Qed.

Lemma geometric_limit u rho : 0 <= rho < 1 ->
  dominated (fun k => u k.+1 - u k) (pow rho) -> exists a, dominated (fun k => u k - a) (pow rho).
Proof.
move=> [rho0 rho1] [C C0 steps]; pose D := C / (1 - rho).
have D0 : 0 <= D by apply/Rle_mult_inv_pos; lra.
have CD : C = D * (1 - rho) by rewrite /D; field; lra.
(* The intervals from [low k] to [high k] are nested. *)
pose low k := u k - D * rho ^ k; pose high k := u k + D * rho ^ k.
have nested k n : low k <= low (n + k)%N /\ high (n + k)%N <= high k.
  elim: n => [|n]; rewrite ?add0n ?addSn; first lra.
  by have := steps (n + k)%N; rewrite CD /low /high /=; split_Rabs; lra.
have below k n : low k <= high n.
  have [+ _] := nested k n; have [_] := nested n k; rewrite addnC /low /high.
  by have := pow_le _ (n + k)%N rho0; nra.
have [||a [upper least]] := completeness (fun y => exists k, y = low k).
- by exists (high 0%N) => _ [k ->].
- by exists (low 0%N), 0%N.
exists a, D => // k; have : low k <= a by apply: upper; exists k.
have : a <= high k by apply: least => _ [n ->].
by rewrite /low /high; split_Rabs; lra.
Qed.

Lemma geometric_cv u a rho : 0 <= rho < 1 -> dominated (fun k => u k - a) (pow rho) -> Un_cv u a.
Proof.
move=> [rho0 rho1] [C C0 near] e e0.
have [||n small] := pow_lt_1_zero rho _ (e / (C + 1)); first by rewrite Rabs_pos_eq.
  by apply: Rdiv_lt_0_compat; lra.
exists n => k /small; rewrite /R_dist Rabs_pos_eq; last exact: pow_le.
have : e = (C + 1) * (e / (C + 1)) by field; lra.
by have := near k; have := pow_le _ k rho0; nra.
Qed.

Lemma cv_const a : Un_cv (fun _ => a) a.
Proof. by move=> e e0; exists 0%N => k _; rewrite R_dist_eq. Qed.

Lemma cv_sum (I : finType) (P : pred I) (F : I -> nat -> R) (a : I -> R) :
  (forall i, P i -> Un_cv (F i) (a i)) -> Un_cv (fun k => \sum_(i | P i) F i k) (\sum_(i | P i) a i).
Proof.
(* [None] stands for the limit. *)
move=> cv; pose K (u : option nat -> R) := Un_cv (fun k => u (Some k)) (u None).
apply: (@rsum_ind I P _ K (fun i o => if o is Some k then F i k else a i)) => // [u v uv | | u v].
- by rewrite /K uv; apply: Un_cv_ext.
- exact: cv_const.
- exact: CV_plus.
Qed.

Lemma cv_exp u a : Un_cv u a -> Un_cv (fun k => exp (u k)) (exp a).
Proof. exact/continuity_seq/derivable_continuous_pt/derivable_pt_exp. Qed.

Lemma cv_ln u a : 0 < a -> Un_cv u a -> Un_cv (fun k => ln (u k)) (ln a).
Proof.
by move=> a0; apply/continuity_seq/derivable_continuous_pt; exists (/ a); apply: derivable_pt_lim_ln.
Qed.

Lemma cv_inv u a : a <> 0 -> Un_cv u a -> Un_cv (fun k => / u k) (/ a).
Proof.
by move=> a0; apply/(continuity_seq Rinv)/(continuity_pt_inv id)/a0/derivable_continuous_pt/derivable_pt_id.
Qed.

Lemma cv_between u w a : (forall k, w k = u k \/ w k = u k.+1) -> Un_cv u a -> Un_cv w a.
Proof.
move=> between cv e /cv [n near]; exists n => k nk.
by case: (between k) => ->; apply: near => //; apply: le_S.
Qed.
End Dominated.

(** * The exponential *)

Lemma exp_tangent a b : exp a * (b - a) <= exp b - exp a.
Proof.
have -> : exp b = exp a * exp (b - a) by rewrite -exp_plus Rplus_minus.
by have := exp_ineq1_le (b - a); have := exp_pos a; nra.
Qed.

Lemma exp_monotone a b : a <= b -> exp a <= exp b.
Proof. by have := exp_tangent a b; have := exp_pos a; nra. Qed.

Lemma exp_lipschitz c a b : exp a <= c -> exp b <= c -> Rabs (exp b - exp a) <= c * Rabs (b - a).
Proof.
by have := exp_tangent a b; have := exp_tangent b a; have := exp_pos a; have := exp_pos b; split_Rabs; nra.
Qed.

(** Above a floor [m], the exponential clears its tangents by a parabola. *)
Lemma exp_parabola m a b : m <= a -> m <= b ->
  exp a * (b - a) + exp m / 4 * ((b - a) * (b - a)) <= exp b - exp a.
Proof.
move=> ma mb; have halves x : exp x = exp (x / 2) * exp (x / 2) by rewrite -exp_plus -double_var.
have := exp_tangent (a / 2) (b / 2); have := exp_tangent (b / 2) (a / 2).
have : exp (m / 2) <= exp (a / 2) by apply: exp_monotone; lra.
have : exp (m / 2) <= exp (b / 2) by apply: exp_monotone; lra.
rewrite (halves a) (halves b) (halves m); move: (exp (a / 2)) (exp (b / 2)) (exp (m / 2)) (exp_pos (m / 2)).
move=> p q r r0 rq rp upper lower; have : (r * (b - a) / 2) * (r * (b - a) / 2) <= (q - p) * (q - p).
  case: (Rle_dec a b) => ab; first by (have : 0 <= r * (b - a) / 2 <= q - p by nra); nra.
  by (have : q - p <= r * (b - a) / 2 <= 0 by nra); nra.
by (have : p * (p * (b / 2 - a / 2)) <= p * (q - p) by apply: Rmult_le_compat_l; lra); lra.
Qed.
