(** The setting of the instances of Corollaries 1 and 2 and Theorems 2 and 11: a sample of two bits, their
    parity or the first of them as the statistic, and one bit as the parameter. The instances of
    Lemma 1, Theorem 3 and directed networks use the same four bits. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition variable := [finType of bool * bool].
Definition bit (_ : variable) := [finType of bool].
Notation bits := (state bit).

Definition x1 : variable := (true, true).
Definition x2 : variable := (true, false).
Definition y1 : variable := (false, true).
Definition z1 : variable := (false, false).

Definition sample := [set x1; x2].
Definition statistic := [set y1].
Definition parameter := [set z1].
Definition parity (x : bits) : bits := [ffun _ => x x1 (+) x x2].
Definition first_bit (x : bits) : bits := [ffun _ => x x1].

Lemma bits_disjoint : pairwise_disjoint sample statistic parameter.
Proof. by split; rewrite disjoint_sym disjoints1 !inE. Qed.

Lemma bits_cover : sample :|: statistic :|: parameter = setT.
Proof. by apply/setP => -[[] []]; rewrite !inE. Qed.

Lemma parity_maps : maps sample statistic parity.
Proof. by move=> x y /agreeP xy; apply/agreeP => v _; rewrite !ffunE !xy // !inE. Qed.

Lemma first_bit_maps : maps sample statistic first_bit.
Proof. by move=> x y /agreeP xy; apply/agreeP => v _; rewrite !ffunE xy // !inE. Qed.

Section Tensors.
Context {R : realFieldType}.
Implicit Types (x : bits) (t : bits -> R).

Definition put v (b : bool) x : bits := [ffun w => if w == v then b else x w].

Lemma putE v b x w : put v b x w = if w == v then b else x w.
Proof. exact: ffunE. Qed.

Lemma sum_out_bit v t x : sum_out [set v] t x = t (put v true x) + t (put v false x).
Proof.
rewrite /sum_out (partition_big (fun y : bits => y v) predT) // big_bool /=.
congr (_ + _); apply: big_pred1 => y /=; apply/andP/eqP => [[/agreeP xy /eqP yv] | ->].
all: try by apply/ffunP => w; rewrite ffunE; case: eqP => [-> | /eqP wv] //; rewrite xy // !inE.
all: by split; [apply/agreeP => w; rewrite !inE ffunE => /negbTE -> | rewrite ffunE eqxx].
Qed.

Lemma sum_out_sample t x : sum_out sample t x = sum_out [set x1] (sum_out [set x2] t) x.
Proof. by rewrite sum_outU // disjoints1 inE. Qed.

(** The first bit is 1, and the parity matches the parameter, each with probability 2/3. *)
Definition activation_weight x : R := (1 + (x y1 == x z1))%:R / 9%:R.
Definition base_measure x : R := (1 + x x1)%:R.
Definition likelihood x : R := (1 + (x x1 (+) x x2 == x z1))%:R / 9%:R * (1 + x x1)%:R.

Lemma on_activation_weight : on (statistic :|: parameter) activation_weight.
Proof. by move=> x y /agreeP xy; rewrite /activation_weight !xy // !inE. Qed.

Lemma on_base_measure : on sample base_measure.
Proof. by move=> x y /agreeP xy; rewrite /base_measure !xy // !inE. Qed.

Lemma on_likelihood : on (sample :|: parameter) likelihood.
Proof. by move=> x y /agreeP xy; rewrite /likelihood !xy // !inE. Qed.

Lemma likelihood_ge0 : nonnegative likelihood.
Proof. by move=> x; rewrite !mulr_ge0 ?invr_ge0 ?ler0n. Qed.

(** The distribution of sample and parameter under the uniform prior. *)
Definition fair : bits -> R := fun _ => 2%:R^-1.
Definition coins := times likelihood fair.

Lemma on_coins : on (sample :|: parameter) coins.
Proof. by move=> x y /on_likelihood; rewrite /coins /times => ->. Qed.

Lemma coins_ge0 : nonnegative coins.
Proof. by move=> x; rewrite mulr_ge0 ?likelihood_ge0 ?invr_ge0 ?ler0n. Qed.

Lemma coins_factor : exists xi nu : bits -> R,
  [/\ on (statistic :|: parameter) xi, on sample nu
    & forall x, coins x = xi (mix statistic (parity x) x) * nu x].
Proof.
exists activation_weight, (times base_measure fair); split=> [|x y /on_base_measure | x].
- exact: on_activation_weight.
- by rewrite /times => ->.
by rewrite /activation_weight !mixE !inE /= ffunE mulrA.
Qed.

(** Where the first bit is 0, the second bit and the parameter have a table of rank 2. *)
Lemma coins_do_not_factor (xi nu : bits -> R) : on (statistic :|: parameter) xi -> on sample nu ->
  ~ forall x, coins x = xi (mix statistic (first_bit x) x) * nu x.
Proof.
move=> Hxi Hnu H; pose s b c : bits := [ffun v => if v == x2 then b else (v == z1) && c].
have table b c : (1 + (b == c))%:R * (9%:R^-1 / 2%:R) = xi (s false c) * nu (s b false).
  have := H (s b c); rewrite /coins /times /likelihood /fair ![s b c _]ffunE /= mulr1 -mulrA => ->.
  by congr (_ * _); [apply: Hxi | apply: Hnu]; rewrite !agreeU !agree1 ?mixE ?inE !ffunE /= ?eqxx.
have := mulrACA (xi (s false true)) (nu (s true false)) (xi (s false false)) (nu (s false false)).
rewrite [nu _ * nu _]mulrC [RHS]mulrACA -!table mulrACA [RHS]mulrACA -!natrM => /eqP.
by rewrite (inj_eq (mulIf _)) ?eqr_nat // !mulf_neq0 // invr_eq0 pnatr_eq0.
Qed.
End Tensors.
