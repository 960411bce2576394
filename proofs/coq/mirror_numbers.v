(** Fractions of binary integers, which Coq computes with, and their values in any ordered field. *)

From Coq Require Import QArith Lia.
From mathcomp Require Import all_ssreflect all_algebra.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition fraction := Q.
Definition qnat (n : nat) : fraction := inject_Z (Z.of_nat n).
Definition qadd (a b : fraction) : fraction := Qred (Qplus a b).
Definition qopp : fraction -> fraction := Qopp.
Definition qmul : fraction -> fraction -> fraction := Qmult.
Definition qinv : fraction -> fraction := Qinv.
Definition qeq : fraction -> fraction -> bool := Qeq_bool.
Definition qle : fraction -> fraction -> bool := Qle_bool.
Definition qzero a := qeq a (qnat 0).
Definition qsum := foldr qadd (qnat 0).
Definition qprod := foldr qmul (qnat 1).

Section Values.
Context {R : realFieldType}.

Definition integer (z : Z) : R := (Z.to_nat z)%:R - (Z.to_nat (Z.opp z))%:R.
Definition number (a : fraction) : R := integer (Qnum a) / integer (Zpos (Qden a)).

Lemma integer_difference m n z : z = Z.sub (Z.of_nat m) (Z.of_nat n) -> integer z = m%:R - n%:R.
Proof.
move=> def; apply/eqP; rewrite subr_eq addrAC eq_sym subr_eq -!natrD eqr_nat -!plusE.
by apply/eqP; lia.
Qed.

Lemma integer_nat n : integer (Z.of_nat n) = n%:R.
Proof. by rewrite (@integer_difference n 0) ?subr0 //; lia. Qed.

Lemma integerN z : integer (Z.opp z) = - integer z.
Proof. by rewrite /integer Z.opp_involutive opprB. Qed.

Lemma integerD y z : integer (Z.add y z) = integer y + integer z.
Proof. by rewrite [RHS]addrACA -opprD -!natrD -!plusE; apply: integer_difference; lia. Qed.

Lemma integerM y z : integer (Z.mul y z) = integer y * integer z.
Proof.
rewrite [RHS]mulrBl !mulrBr opprB addrACA -opprD -!natrM -!natrD -!plusE -!multE.
by apply: integer_difference; case: y z => [|p|p] [|q|q]; lia.
Qed.

Lemma integer_le y z : (integer y <= integer z) = Z.leb y z.
Proof.
rewrite ler_subl_addr addrAC ler_subr_addr -!natrD ler_nat -!plusE.
by apply/ssrnat.leP/Z.leb_spec0; lia.
Qed.

Lemma integer_gt0 p : 0 < integer (Zpos p).
Proof. by rewrite ltNge -[0]/(0%:R) -integer_nat integer_le. Qed.

Lemma number_nat n : number (qnat n) = n%:R.
Proof. by rewrite /number integer_nat (integer_nat 1) divr1. Qed.

Lemma number_le a b : qle a b = (number a <= number b).
Proof.
by rewrite ler_pdivr_mulr ?integer_gt0 // mulrAC ler_pdivl_mulr ?integer_gt0 // -!integerM integer_le.
Qed.

Lemma number_eq a b : qeq a b = (number a == number b).
Proof.
rewrite eq_le -!number_le; apply/idP/andP => [/Qeq_bool_iff ab | [/Qle_bool_iff ab /Qle_bool_iff ba]].
  by split; apply/Qle_bool_iff; move: ab; rewrite /Qle /Qeq => ->; apply: Z.le_refl.
exact/Qeq_bool_iff/Qle_antisym.
Qed.

Lemma number_zero a : qzero a = (number a == 0).
Proof. by rewrite /qzero number_eq number_nat. Qed.

Lemma number_opp a : number (qopp a) = - number a.
Proof. by rewrite /number integerN mulNr. Qed.

Lemma number_mul a b : number (qmul a b) = number a * number b.
Proof. by rewrite /number mulf_div -!integerM. Qed.

Lemma number_add a b : number (qadd a b) = number a + number b.
Proof.
have /eqP -> : number (qadd a b) == number (Qplus a b) by rewrite -number_eq; apply/Qeq_bool_iff/Qred_correct.
by rewrite /number addf_div ?lt0r_neq0 ?integer_gt0 // -!integerM -integerD.
Qed.

Lemma number_inv a : number (qinv a) = (number a)^-1.
Proof.
rewrite [RHS]invf_div; case: a => -[|p|p] d //; rewrite /number /=.
  by rewrite (integer_nat 0) invr0 mul0r mulr0.
by rewrite (integerN (Zpos d)) (integerN (Zpos p)) invrN mulrN mulNr.
Qed.

Lemma number_sum I (s : seq I) f : number (qsum (map f s)) = \sum_(i <- s) number (f i).
Proof. by elim: s => [|i s IH]; rewrite ?big_nil ?number_nat // big_cons -IH -number_add. Qed.

Lemma number_prod I (s : seq I) f : number (qprod (map f s)) = \prod_(i <- s) number (f i).
Proof. by elim: s => [|i s IH]; rewrite ?big_nil ?number_nat // big_cons -IH -number_mul. Qed.

End Values.

Arguments qnat : simpl never.
Arguments qadd : simpl never.
