(** Theorem 2 and Corollary 2 on two bits whose parity is a noisy copy of the parameter. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums fisher_neyman four_bits.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Coins.
Context {R : realFieldType}.

(** The parity is sufficient, and the first bit is not. *)
Example theorem_2_instance :
  let Q t := times (coins (R := R)) (encoding statistic t) in
  let sufficient t := independent (Q t) sample parameter statistic in
  sufficient parity /\ ~ sufficient first_bit.
Proof.
have applied t tXY := theorem_2 (R := R) (t := t) bits_disjoint bits_cover tXY on_coins coins_ge0.
split.
  have [_ [_ sufficient] netE _] := applied _ parity_maps.
  have [xi [nu [Hxi Hnu H]]] := coins_factor (R := R).
  by apply: sufficient; exists xi, nu; split=> // x; rewrite netE.
have [_ [factors _] netE _] := applied _ first_bit_maps; case/factors => xi [nu [Hxi Hnu H]].
by apply: (coins_do_not_factor Hxi Hnu) => x; rewrite H netE.
Qed.

(** A family with one member for each number [p] from 0 to 1: the parity is 1 with probability [p], and the
    first bit with probability 2/3. *)
Definition chance := {p : R | 0 <= p <= 1}.
Definition biased (p : chance) (x : bits) : R :=
  (if x x1 (+) x x2 then val p else 1 - val p) * ((1 + x x1)%:R / 3%:R).

Lemma biased_distribution p :
  [/\ on sample (biased p), nonnegative (biased p) & forall x, contract sample set0 (biased p) x = 1].
Proof.
split=> [x y /agreeP xy | x | x]; first by rewrite /biased !xy // !inE.
  by have /andP [p0 p1] := valP p; rewrite mulr_ge0 ?divr_ge0 ?ler0n //; case: ifP; rewrite ?subr_ge0.
rewrite contractE setD0 sum_out_sample !sum_out_bit /biased !putE /= -!(mulrDl _ _ (_ / _)).
by rewrite subrK [sval p + _]addrC subrK !(mul1r (_ / _)) -mulrDl -natrD divff ?pnatr_eq0.
Qed.

(** All of its infinitely many members have one base measure. *)
Example corollary_2_instance : exists nu : bits -> R, on sample nu /\ forall p : chance, exists2 xi,
  on statistic xi & biased p =1 contract (sample :|: statistic) sample
                                  (times (times xi nu) (encoding statistic parity)).
Proof.
have [disjoint _ _] := bits_disjoint.
have [x | factors _] := corollary_2 disjoint parity_maps biased_distribution.
  have end_point (b : bool) : 0 <= (b%:R : R) <= 1 by rewrite ler0n lern1 leq_b1.
  left; exists (exist _ (x x1 (+) x x2)%:R (end_point _)); rewrite /biased /=.
  by case: (_ (+) _); rewrite ?subr0 mul1r mulf_neq0 ?invr_eq0 ?pnatr_eq0.
case: factors => [p q x y | nu [Hnu _ members]].
  by rewrite agree1 !ffunE /biased => /eqP ->; rewrite mulrACA [RHS]mulrACA [_ / _ * _]mulrC.
by exists nu; split=> // p; have [xi [Hxi _ H _]] := members p; exists xi.
Qed.
End Coins.
