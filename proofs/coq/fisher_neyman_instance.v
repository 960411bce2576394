(** Theorem 2 and Corollary 2 on two bits whose parity is a noisy copy of the parameter. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums fisher_neyman four_bits.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Coins.
Context {R : realFieldType}.
Local Notation beta := (encoding (R := R) statistic parity).

(** The parity is sufficient. *)
Example theorem_2_instance : independent (times coins beta) sample parameter statistic.
Proof.
have [_ [_ sufficient] netE _] := theorem_2 (R := R) bits_disjoint bits_cover parity_maps on_coins coins_ge0.
have [xi [nu [Hxi Hnu H]]] := coins_factor (R := R).
by apply: sufficient; exists xi, nu; split=> // x; rewrite netE.
Qed.

(** So both members of the family have one base measure, and the parity is sufficient under every prior. *)
Example corollary_2_instance :
  (exists xi nu, [/\ on (statistic :|: parameter) xi, on sample nu
     & likelihood =1 contract (sample :|: statistic) sample (times (times xi nu) beta)]) /\
  forall prior, on parameter prior -> nonnegative prior ->
    independent (times (times likelihood prior) beta) sample parameter statistic.
Proof.
have [forth back] := corollary_2 (R := R)
  bits_disjoint bits_cover parity_maps on_likelihood likelihood_ge0 likelihood_total.
have [xi [nu [[Hxi _] [Hnu _] H members]]] := forth fair (fun _ _ _ => erefl) fair_gt0 theorem_2_instance.
by split; [exists xi, nu | apply: back members].
Qed.
End Coins.
