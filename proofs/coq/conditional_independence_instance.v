(** Corollary 1 on a distribution with zeros: a noisy copy of the conjunction of two fair bits is
    independent of them, given the conjunction. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums conditional_independence four_bits.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section NoisyGate.
Context {R : realFieldType}.

Definition gate (x : bits) : R := (x x1 && x x2 == x y1)%:R.
Definition noise (x : bits) : R := (1 + (x z1 == x y1))%:R / 12%:R.

Lemma noisy_gate_distribution : distribution (times gate noise).
Proof.
split=> [x|]; first by rewrite !mulr_ge0 ?invr_ge0 ?ler0n.
have [XY XZ YZ] := bits_disjoint.
transitivity (sum_out (sample :|: statistic :|: parameter) (times gate noise) [ffun _ => true]).
  by apply: eq_bigl => x; rewrite bits_cover setCT agree0.
have noise_total x : sum_out parameter (times gate noise) x = gate x * (3%:R / 12%:R).
  by rewrite sum_out_bit /times /gate /noise !putE /= -mulrDr -mulrDl -natrD; case: (x y1).
have gate_total x : sum_out statistic (sum_out parameter (times gate noise)) x = 3%:R / 12%:R.
  rewrite sum_out_bit !noise_total -mulrDl /gate !putE /= -natrD.
  by case: (_ && _); apply: mul1r.
rewrite -(sum_outU _ _ (disjoint_setU XZ YZ)) -(sum_outU _ _ XY) (eq_sum_out _ gate_total).
by rewrite sum_out_sample !sum_out_bit -!mulrDl -!natrD divff // pnatr_eq0.
Qed.

Example corollary_1_instance : independent (times gate noise) sample parameter statistic.
Proof.
have XZY : pairwise_disjoint sample parameter statistic.
  by case: bits_disjoint; split; rewrite // disjoint_sym.
have [_ _ [_ factors]] := corollary_1 noisy_gate_distribution XZY; apply: factors.
exists gate, noise; split; last by rewrite setUAC bits_cover; apply: marginal_setT.
  by move=> x y /agreeP xy; rewrite /gate !xy // !inE.
by move=> x y /agreeP xy; rewrite /noise !xy // !inE.
Qed.
End NoisyGate.
