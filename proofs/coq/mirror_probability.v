(** Mirrors of marginals, conditionals and independence, and tests for the hypotheses on a distribution. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
From TnFormal Require Export mirror.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Computing.
Variable dims : seq nat.
Implicit Types (A B C : seq nat) (f g : mirror).

Definition at_all_points (test : pred point) := all test (points dims (every dims)).
Definition is_nonnegative f := at_all_points (fun p => qle (qnat 0) (f p)).
Definition is_positive f := at_all_points (fun p => ~~ qle (f p) (qnat 0)).
Definition is_distribution f := is_nonnegative f && qeq (qsum (map f (points dims (every dims)))) (qnat 1).

Definition both f g : mirror := fun p => qmul (f p) (g p).
Definition marginalized f A := sum_to dims (every dims) A f.

Definition conditioned f A C : mirror := fun p =>
  let total := marginalized f C p in
  if qzero total then qinv (qprod [seq qnat (dimension dims v) | v <- every dims & v \in A])
  else qmul (marginalized f (A ++ C) p) (qinv total).

Definition is_independent f A B C :=
  equal_on dims (every dims) (conditioned f (A ++ B) C) (both (conditioned f A C) (conditioned f B C)).
End Computing.

Section Tensors.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (A B C : {set V}) (P : tensor dom R).

Lemma same_conditional P P' A C : P =1 P' -> conditional P A C =1 conditional P' A C.
Proof. by move=> same x; rewrite /conditional !marginal_sum_out !(eq_sum_out _ same). Qed.
End Tensors.

Section Meaning.
Variables (R : realFieldType) (dims : seq nat).
Local Notation set_of := (set_of dims).
Local Notation tensor_of := (tensor_of R dims).
Implicit Types (A B C : seq nat) (f g : mirror).

Lemma is_nonnegativeP f : is_nonnegative dims f -> nonnegative (tensor_of f).
Proof. by move=> /all_points holds x; move: (holds x); rewrite (@number_le R) number_nat. Qed.

Lemma is_positiveP f : is_positive dims f -> positive (tensor_of f).
Proof. by move=> /all_points holds x; move: (holds x); rewrite (@number_le R) number_nat -ltNge. Qed.

Lemma is_distributionP f : is_distribution dims f -> distribution (tensor_of f).
Proof.
case/andP => /is_nonnegativeP ?; rewrite (@number_eq R) number_nat number_sum /points origin.
rewrite (perm_big _ (varied_perm _ _)) big_image set_of_every setCT => /eqP total; split=> //.
by rewrite -[RHS]total; apply: eq_bigl => x; apply/esym/agree0.
Qed.

Lemma bothE f g : tensor_of (both f g) =1 times (tensor_of f) (tensor_of g).
Proof. by move=> x; apply: number_mul. Qed.

Lemma marginalizedE f A : tensor_of (marginalized dims f A) =1 marginal (tensor_of f) (set_of A).
Proof. by move=> x; rewrite sum_toE set_of_every. Qed.

Lemma conditionedE f A C :
  tensor_of (conditioned dims f A C) =1 conditional (tensor_of f) (set_of A) (set_of C).
Proof.
move=> x; rewrite /conditional -set_of_cat -!marginalizedE /mirror.tensor_of /conditioned (@number_zero R).
case: ifP => _; last by rewrite number_mul number_inv.
rewrite number_inv number_prod big_filter natr_prod /every -val_enum_ord big_map big_enum_cond.
by congr (_^-1); apply: eq_big => v; rewrite ?inE // number_nat card_ord.
Qed.

Lemma is_independentP f A B C :
  reflect (independent (tensor_of f) (set_of A) (set_of B) (set_of C)) (is_independent dims f A B C).
Proof.
by apply: (iffP (equalP R _ _ _)) => same x; move: (same x); rewrite bothE /times !conditionedE set_of_cat.
Qed.
End Meaning.
