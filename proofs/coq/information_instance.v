(** Theorem 11 with the real numbers and their logarithm, on two bits whose parity is a noisy copy of the
    parameter. The rationals have no logarithm, so this instance rests on the axioms of [reals.v]. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums information four_bits reals.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** The parity holds all that the two bits say about the parameter. *)
Example theorem_11_instance :
  let Q := times (coins (R := real_realFieldType)) (encoding statistic parity) in
  information Rpower.ln Q parameter sample = information Rpower.ln Q parameter statistic.
Proof.
have [_ [_ equal] [_ sufficient]] :=
  theorem_11 real_lnM real_ln_lt bits_disjoint bits_cover parity_maps on_coins coins_ge0.
exact/equal/sufficient/coins_factor.
Qed.
