(** Coq's real numbers are an ordered field in MathComp's sense, so every theorem in this folder holds for
    them, and their logarithm has the two properties that Theorem 11 asks for.

    This file rests on the standard library's axioms: those of the reals, and classical choice. Of the
    paper's results, only the convergence of Algorithm 4 depends on it. *)

From Coq Require Import Reals Lra Epsilon FunctionalExtensionality.
From mathcomp Require Import all_ssreflect all_algebra.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope R_scope.

(** * Equality and choice *)

Definition real_eq (a b : R) : bool := Req_EM_T a b.

Lemma real_eqP : Equality.axiom real_eq.
Proof. by move=> a b; apply: sumboolP. Qed.

Canonical real_eqType := EqType R (EqMixin real_eqP).

Definition real_find (p : pred R) (_ : nat) :=
  let a := epsilon (inhabits 0) p in if p a then Some a else None.

Lemma real_choiceMixin : choiceMixin R.
Proof.
exists real_find => [p n a | p /(epsilon_spec (inhabits 0)) pa | p q /functional_extensionality -> //].
  by rewrite /real_find; case: ifP => // pa [<-].
by exists 0%N; rewrite /real_find pa.
Qed.

Canonical real_choiceType := ChoiceType R real_choiceMixin.

(** * The field *)

Lemma real_addA : associative Rplus. Proof. by move=> a b c; rewrite Rplus_assoc. Qed.
Lemma real_mulA : associative Rmult. Proof. by move=> a b c; rewrite Rmult_assoc. Qed.
Lemma real_one_neq0 : 1 != 0. Proof. exact/eqP/R1_neq_R0. Qed.

Canonical real_zmodType := ZmodType R (ZmodMixin real_addA Rplus_comm Rplus_0_l Rplus_opp_l).
Canonical real_ringType :=
  RingType R (ComRingMixin real_mulA Rmult_comm Rmult_1_l Rmult_plus_distr_r real_one_neq0).
Canonical real_comRingType := ComRingType R Rmult_comm.

Lemma real_mulV : GRing.Field.axiom Rinv.
Proof. by move=> a /eqP; apply: Rinv_l. Qed.

Canonical real_unitRingType := UnitRingType R (FieldUnitMixin real_mulV Rinv_0).
Canonical real_comUnitRingType := [comUnitRingType of R].

Lemma real_fieldMixin : GRing.Field.mixin_of real_unitRingType. Proof. by []. Qed.

Canonical real_idomainType := IdomainType R (FieldIdomainMixin real_fieldMixin).
Canonical real_fieldType := FieldType R real_fieldMixin.

(** * The order *)

Definition real_le (a b : R) : bool := Rle_dec a b.
Definition real_lt (a b : R) := (b != a) && real_le a b.

Lemma real_leP a b : reflect (a <= b) (real_le a b).
Proof. exact: sumboolP. Qed.

Lemma real_le_total : total real_le.
Proof. by move=> a b; case: real_leP => // ab; apply/real_leP; lra. Qed.

Definition real_leMixin : realLeMixin real_idomainType.
Proof.
apply: (@RealLeMixin _ real_le real_lt Rabs) => //.
- by move=> a b /real_leP a0 /real_leP b0; apply/real_leP/Rplus_le_le_0_compat.
- by move=> a b /real_leP a0 /real_leP b0; apply/real_leP/Rmult_le_pos.
- by move=> a /real_leP a0 /real_leP /Rle_antisym; apply.
- by move=> a b; change (real_le 0 (b - a) = real_le a b); apply/real_leP/real_leP; lra.
- exact: real_le_total.
- exact: Rabs_Ropp.
- by move=> a /real_leP /Rabs_pos_eq.
Defined.

Canonical real_porderType := POrderType ring_display R real_leMixin.
Canonical real_latticeType := LatticeType R real_leMixin.
Canonical real_distrLatticeType := DistrLatticeType R real_leMixin.
Canonical real_orderType := OrderType R real_le_total.
Canonical real_numDomainType := NumDomainType R real_leMixin.
Canonical real_normedZmodType := NormedZmodType R R real_leMixin.
Canonical real_numFieldType := [numFieldType of R].
Canonical real_realDomainType := [realDomainType of R].
Canonical real_realFieldType := [realFieldType of R].

Lemma real_ltP (a b : R) : reflect (a < b) (Order.lt a b).
Proof.
apply: (iffP andP) => [[/eqP ba /real_leP ab] | ab]; first lra.
by split; [apply/eqP | apply/real_leP]; lra.
Qed.

(** * The logarithm *)

Lemma ln_below_tangent a : 0 < a -> a <> 1 -> ln a < a - 1.
Proof. by move=> a0 a1; have := exp_ineq1 _ (ln_neq_0 _ a1 a0); rewrite exp_ln //; lra. Qed.

Local Open Scope ring_scope.

Lemma real_lnM (a b : real_realFieldType) : 0 < a -> 0 < b -> ln (a * b)%R = ln a + ln b.
Proof. by move=> /real_ltP a0 /real_ltP b0; apply: ln_mult. Qed.

Lemma real_ln_lt (a : real_realFieldType) : 0 < a -> a != 1 -> ln a < a - 1.
Proof. by move=> /real_ltP a0 /eqP a1; apply/real_ltP/ln_below_tangent. Qed.
