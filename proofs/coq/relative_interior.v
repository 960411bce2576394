(** A point lies in the relative interior of the convex hull of finitely many vectors [t x], for [x] in [H],
    exactly when it is a convex combination in which each of them has a positive share. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From TnFormal Require Import real_sums.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope R_scope.

Section RelativeInterior.
Variables (X L : finType) (t : X -> L -> R) (H : pred X).
Implicit Types (Q : X -> R) (mu nu : L -> R).

Definition has_mean Q mu := \sum_(x | H x) Q x = 1 /\ forall l, \sum_(x | H x) Q x * t x l = mu l.
Definition affine_hull mu := exists Q, has_mean Q mu.
Definition convex_hull mu := exists2 Q, forall x, H x -> 0 <= Q x & has_mean Q mu.
Definition positive_mean mu := exists2 Q, forall x, H x -> 0 < Q x & has_mean Q mu.

Definition relative_interior mu := convex_hull mu /\
  exists2 e, 0 < e & forall nu, affine_hull nu -> (forall l, Rabs (nu l - mu l) <= e) -> convex_hull nu.

Lemma has_mean_mix a Q Q' mu nu : has_mean Q mu -> has_mean Q' nu ->
  has_mean (fun x => a * Q x + (1 - a) * Q' x) (fun l => a * mu l + (1 - a) * nu l).
Proof.
move=> [Q1 Qmu] [Q'1 Qnu]; split=> [|l]; first by rewrite rsumD !rsumZ Q1 Q'1; ring.
by rewrite -Qmu -Qnu -!rsumZ -rsumD; apply: eq_rsum => x _; ring.
Qed.

Lemma small_factor (I : finType) (P : pred I) (a b : I -> R) : (forall i, P i -> 0 < b i) ->
  exists2 e, 0 < e & forall i, P i -> e * Rabs (a i) <= b i.
Proof.
move=> b0; pose r i := Rabs (a i) / b i.
have r0 i : P i -> 0 <= r i by move=> /b0; apply/Rle_mult_inv_pos/Rabs_pos.
have := rsum_ge0 r0; set s := \sum_(i | P i) r i => s0.
exists (/ (s + 1)) => [|i Pi]; first by apply: Rinv_0_lt_compat; lra.
have := b0 i Pi; have := rsum_term Pi r0; rewrite -/s => rs bi.
have -> : Rabs (a i) = r i * b i by rewrite /r; field; lra.
by apply: (Rmult_le_reg_l (s + 1)); rewrite -1?Rmult_assoc ?Rinv_r; nra.
Qed.

Lemma positive_interior mu : positive_mean mu -> relative_interior mu.
Proof.
move=> [Q Q0 [Q1 Qmu]]; split; first by exists Q => // x /Q0 /Rlt_le.
(* The further coordinate [None] keeps the total at 1. *)
pose A x (o : option L) := if o is Some l then t x l else 1; have [B inverse] := right_inverse H A.
have [e e0 small] := small_factor (fun x => \sum_o Rabs (B o x)) Q0.
exists e => // nu [Q' [Q'1 Qnu]] near; pose v o := \sum_(y | H y) (Q' y - Q y) * A y o.
have vE o : v o = if o is Some l then nu l - mu l else 0.
  rewrite /v; under eq_rsum do rewrite Rmult_minus_distr_r.
  by case: o => [l|]; rewrite rsumB /= ?Qmu ?Qnu // !rsumZr Q1 Q'1; ring.
pose z x := \sum_o v o * B o x; have zv o : \sum_(x | H x) z x * A x o = v o by apply: inverse.
exists (fun x => Q x + z x) => [x Hx|].
  have : 0 <= \sum_o (v o * B o x + e * Rabs (B o x)).
    apply: rsum_ge0 => o _; have : Rabs (v o) <= e by rewrite vE; case: o => //; rewrite Rabs_R0; lra.
    by split_Rabs; nra.
  rewrite rsumD rsumZ -/(z x); have := small x Hx; have := Rle_abs (\sum_o Rabs (B o x)); nra.
split=> [|l]; first by have := zv None; rewrite vE /= rsumZr rsumD Q1; lra.
under eq_rsum do rewrite Rmult_plus_distr_r.
by rewrite rsumD Qmu (zv (Some l)) vE; ring.
Qed.

(** Go a little beyond [mu], away from the mean [b] of the uniform distribution, and mix that back in. *)
Lemma interior_positive mu : relative_interior mu -> positive_mean mu.
Proof.
move=> [[Q _ Qmu] [e e0 ball]]; pose n := \sum_(x | H x) 1.
have n0 : 0 < n.
  have [x Hx | none] := pickP H; first by apply: (rsum_gt0 Hx) => *; lra.
  by case: Qmu; rewrite rsum_eq0 => [|x]; rewrite ?none //; lra.
pose b l := \sum_(x | H x) / n * t x l.
have uniform : has_mean (fun _ => / n) b by split=> //; rewrite -[/ n]Rmult_1_r rsumZ -/n; field; lra.
have [a a0 small] := @small_factor L xpredT (fun l => mu l - b l) (fun _ => e) (fun _ _ => e0).
have [|Q' Q'0 beyond] := ball _ (ex_intro (has_mean^~ _) _ (has_mean_mix (1 + a) Qmu uniform)).
  by move=> l; have := small l isT; split_Rabs; nra.
have [Q1 Qm] := has_mean_mix (/ (1 + a)) beyond uniform.
exists (fun x => / (1 + a) * Q' x + (1 - / (1 + a)) * / n) => [x /Q'0|].
  have := Rinv_0_lt_compat _ n0; have : 0 < / (1 + a) by apply: Rinv_0_lt_compat; lra.
  move=> a1; have : / (1 + a) < 1 by have := Rinv_l (1 + a) ltac:(lra); nra.
  by nra.
by split=> // l; rewrite Qm; field; lra.
Qed.
End RelativeInterior.
