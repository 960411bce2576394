(** Finite sums of real numbers, written with the standard library's operations so that [lra] and [ring]
    can work on them. The lemmas come from MathComp's, through [reals.v]. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import reals.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope R_scope.
Global Unset Nra Cache. (* It would leave a file among the sources. *)

Definition rsum (I : finType) (P : pred I) (F : I -> R) : R := (\sum_(i | P i) F i)%R.
Notation "\sum_ ( i | P ) F" := (rsum (fun i => P%B) (fun i => F)) : R_scope.
Notation "\sum_ i F" := (rsum (fun _ => true) (fun i => F)) : R_scope.

Definition indicator (b : bool) : R := if b then 1 else 0.

Section Sums.
Variables (I : finType) (P : pred I).
Implicit Types (F G : I -> R) (c : R).

Lemma eq_rsum F G : (forall i, P i -> F i = G i) -> \sum_(i | P i) F i = \sum_(i | P i) G i.
Proof. exact: eq_bigr. Qed.

Lemma rsum_eq0 F : (forall i, P i -> F i = 0) -> \sum_(i | P i) F i = 0.
Proof. exact: big1. Qed.

Lemma rsumD F G : \sum_(i | P i) (F i + G i) = \sum_(i | P i) F i + \sum_(i | P i) G i.
Proof. exact: big_split. Qed.

Lemma rsumB F G : \sum_(i | P i) (F i - G i) = \sum_(i | P i) F i - \sum_(i | P i) G i.
Proof. exact: GRing.sumrB. Qed.

Lemma rsumZ c F : \sum_(i | P i) c * F i = c * \sum_(i | P i) F i.
Proof. exact/esym/GRing.mulr_sumr. Qed.

Lemma rsumZr c F : \sum_(i | P i) F i * c = (\sum_(i | P i) F i) * c.
Proof. exact/esym/GRing.mulr_suml. Qed.

Lemma rsum_le F G : (forall i, P i -> F i <= G i) -> \sum_(i | P i) F i <= \sum_(i | P i) G i.
Proof. by move=> FG; apply/real_leP/(@Num.Theory.ler_sum real_numDomainType) => i /FG /real_leP. Qed.

Lemma rsum_ge0 F : (forall i, P i -> 0 <= F i) -> 0 <= \sum_(i | P i) F i.
Proof. by move=> /rsum_le; rewrite rsum_eq0. Qed.

Lemma rsum_split (B : pred I) F :
  \sum_(i | P i) F i = \sum_(i | P i && B i) F i + \sum_(i | P i && ~~ B i) F i.
Proof. exact: bigID. Qed.

Lemma rsum_pick j F : P j -> \sum_(i | P i) F i = F j + \sum_(i | P i && (i != j)) F i.
Proof. exact: bigD1. Qed.

Lemma rsum_restrict (B : pred I) F : \sum_(i | P i && B i) F i = \sum_(i | P i) F i * indicator (B i).
Proof.
by rewrite /rsum big_mkcondr; apply: eq_rsum => i _; case: (B i); rewrite /= ?Rmult_1_r ?Rmult_0_r.
Qed.

Lemma rsum_extend F : (forall i, ~~ P i -> F i = 0) -> \sum_(i | P i) F i = \sum_i F i.
Proof. exact: big_rmcond. Qed.

(** Induction, for sums whose terms depend on a further argument. *)
Lemma rsum_ind (T : Type) (K : (T -> R) -> Prop) (F : I -> T -> R) :
  (forall u v, u =1 v -> K u -> K v) -> K (fun _ => 0) ->
  (forall u v, K u -> K v -> K (fun k => u k + v k)) ->
  (forall i, P i -> K (F i)) -> K (fun k => \sum_(i | P i) F i k).
Proof.
move=> eqK K0 KD KF; rewrite /rsum; elim: (index_enum I) => [|i s IH].
  by apply: eqK K0 => k; rewrite big_nil.
case Pi: (P i); last by apply: eqK IH => k; rewrite big_cons Pi.
by apply: eqK (KD _ _ (KF i Pi) IH) => k; rewrite big_cons Pi.
Qed.
End Sums.

Lemma rsum_exchange (I J : finType) (P : pred I) (Q : pred J) (F : I -> J -> R) :
  \sum_(i | P i) \sum_(j | Q j) F i j = \sum_(j | Q j) \sum_(i | P i) F i j.
Proof. exact: exchange_big. Qed.

Lemma rsum_term (I : finType) (P : pred I) (F : I -> R) j :
  P j -> (forall i, P i -> 0 <= F i) -> F j <= \sum_(i | P i) F i.
Proof.
move=> Pj F0; rewrite (rsum_pick F Pj) -{1}[F j]Rplus_0_r.
by apply/Rplus_le_compat_l/rsum_ge0 => i /andP [/F0].
Qed.

Lemma rsum_gt0 (I : finType) (P : pred I) (F : I -> R) j :
  P j -> (forall i, P i -> 0 < F i) -> 0 < \sum_(i | P i) F i.
Proof. by move=> Pj F0; apply: Rlt_le_trans (F0 _ Pj) (rsum_term Pj _) => i /F0 /Rlt_le. Qed.

Lemma rsum_only (I : finType) (F : I -> R) j : (forall i, i != j -> F i = 0) -> \sum_i F i = F j.
Proof. by move=> F0; rewrite (@rsum_pick _ _ j) // rsum_eq0 ?Rplus_0_r. Qed.

Lemma exp_rsum (I : finType) (P : pred I) (F : I -> R) :
  exp (\sum_(i | P i) F i) = (\prod_(i | P i) exp (F i))%R.
Proof. exact: (big_morph exp exp_plus exp_0). Qed.

(** A combination of the vectors [A x] can be written with coefficients that depend linearly on it. *)
Lemma right_inverse (X L : finType) (P : pred X) (A : X -> L -> R) :
  exists B : L -> X -> R, forall (d : X -> R) j,
    let v l := \sum_(y | P y) d y * A y l in \sum_(x | P x) (\sum_l v l * B l x) * A x j = v j.
Proof.
pose M : 'M[real_fieldType]_(#|P|, #|L|) := (\matrix_(i, j) A (enum_val i) (enum_val j))%R.
have [x0 Px0 | none] := pickP P; last by exists (fun _ _ => 0) => d j v; rewrite /v /rsum !big_pred0.
exists (fun l x => pinvmx M (enum_rank l) (@enum_rank_in _ x0 P Px0 x)) => d j v.
pose u : 'rV[real_fieldType]_#|P| := (\row_i d (enum_val i))%R.
have by_rank (F : X -> R) : \sum_(x | P x) F x = (\sum_(i < #|P|) F (enum_val i))%R by apply: big_enum_val.
have vE l : v l = (u *m M)%R ord0 (enum_rank l).
  by rewrite /v by_rank mxE; apply: eq_bigr => i _; rewrite !mxE enum_rankK.
rewrite [RHS]vE -(mulmxKpV (submxMl u M)) by_rank mxE; apply: eq_bigr => i _.
rewrite [M _ _]mxE enum_rankK enum_valK_in mxE; congr (_ * _).
by rewrite (reindex _ (onW_bij _ (@enum_rank_bij L))); apply: eq_bigr => l _; rewrite vE.
Qed.
