(** Theorem 11 with the real numbers and their logarithm, on two bits whose parity is a noisy copy of the
    parameter. The rationals have no logarithm, so this instance rests on the axioms of [reals.v]. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums information four_bits reals.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** The parity holds all that the two bits say about the parameter, and the first bit holds less. *)
Example theorem_11_instance :
  let Q t := times (coins (R := real_realFieldType)) (encoding statistic t) in
  let told t := information Rpower.ln (Q t) parameter in
  told parity statistic = told parity sample /\ told first_bit statistic < told first_bit sample.
Proof.
have applied t tXY := theorem_11 (t := t) real_lnM real_ln_lt bits_disjoint bits_cover tXY on_coins coins_ge0.
split.
  have [_ [_ equal] [_ sufficient]] := applied _ parity_maps.
  exact/esym/equal/sufficient/coins_factor.
have [at_most [sufficient _] [factors _]] := applied _ first_bit_maps.
rewrite lt_def at_most andbT; apply/eqP => /sufficient /factors [xi [nu [Hxi Hnu]]].
exact: coins_do_not_factor.
Qed.
