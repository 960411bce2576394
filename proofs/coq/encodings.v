(** Facts about joined functions that the proofs on basis encodings share. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Section Joins.
Context {V : finType} {dom : V -> finType}.
Implicit Types (x y : state dom) (v : V).

Variables (L : finType) (W : L -> {set V}) (f : L -> state dom -> state dom).

Lemma agree_union x y : (forall l, agree (W l) x y) -> agree (\bigcup_l W l) x y.
Proof. by move=> same; apply/forall_inP => v /bigcupP [l _]; apply: (forall_inP (same l)). Qed.

(** The state that is [f l x] on each [W l], and [x] elsewhere. *)
Definition joined x : state dom := [ffun v => if [pick l | v \in W l] is Some l then f l x v else x v].

Lemma joined_outside x : agree (~: \bigcup_l W l) x (joined x).
Proof.
apply/forall_inP => v; rewrite inE ffunE; case: pickP => // l Wv /bigcupP [].
by exists l.
Qed.

Lemma joined_inside x l : (forall k l, k != l -> [disjoint W k & W l]) -> agree (W l) (f l x) (joined x).
Proof.
move=> apart; apply/forall_inP => v Wv; rewrite ffunE; case: pickP => [k | /(_ l)]; last by rewrite Wv.
by have [-> // | /apart /disjointFl ->] := eqVneq k l.
Qed.

End Joins.
