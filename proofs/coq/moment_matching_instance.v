(** Algorithm 4 on two atoms, with "[a] or [b]" hard and with [a] and [b] soft and of equal means [m].
    For [m = 3/4] the weights converge, though no sweep is the last to change them. For [m = 1/2] they have
    no limit: these means are admissible, but leave no mass for the state in which both atoms hold. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect ssralg.
From TnFormal Require Import reals real_sums coordinate_descent relative_interior matching_step.
From TnFormal Require Import moment_matching.
Local Open Scope R_scope.

Notation either := None.
Notation a := (Some true).
Notation b := (Some false).

Definition rules (l : option bool) (x : bool * bool) :=
  match l with either => x.1 || x.2 | a => x.1 | b => x.2 end.
Definition means (m : R) (l : option bool) := if l is either then 1 else m.
Definition run m := sweeps (weight_step rules (means m)) (fun _ => [:: a; b]).

Lemma sum_states (P : pred (bool * bool)) F : rsum P F =
  let term x := if P x then F x else 0 in
  term (true, true) + term (true, false) + (term (false, true) + term (false, false)).
Proof.
rewrite /rsum big_mkcond; pose G u v := if P (u, v) then F (u, v) else 0.
by rewrite (eq_bigr (fun x => G x.1 x.2)) => [|[] //]; rewrite -(pair_bigA _ G) !big_bool.
Qed.

Lemma all_rules : index_enum (option_finType bool_finType) = [:: either; a; b].
Proof. by rewrite [index_enum _]unlock Finite.EnumDef.enumDef /= /option_enum Finite.EnumDef.enumDef. Qed.

Section Soft.
Variable m : R.
Hypothesis m_range : 1 / 2 <= m < 1.

Lemma soft_rules l : soft (means m) l = l.
Proof. by apply/softP; case: l => [l|] /=; lra. Qed.

Lemma feasible_rules x : feasible rules (means m) x = x.1 || x.2.
Proof.
apply/forallP/idP => [/(_ either) | ab [l|]]; rewrite soft_rules //= eqxx ?ab //.
by move/eqP.
Qed.

Lemma order_rules : perm_eq [:: a; b] (enum (soft (means m))).
Proof.
by apply: uniq_perm; rewrite ?enum_uniq // => l; rewrite mem_enum [RHS]soft_rules; case: l => [[]|].
Qed.

Definition shares (x : bool * bool) := if x.1 && x.2 then 2 * m - 1 else 1 - m.

Lemma shares_mean : has_mean (statistic rules) (feasible rules (means m)) shares (means m).
Proof. by split=> [|[[]|]]; rewrite sum_states /= !feasible_rules /shares /statistic /=; lra. Qed.

Lemma rules_admissible : (forall l, 0 <= means m l <= 1) /\ admissible rules (means m).
Proof.
apply: mean_admissible; exists shares; last exact: shares_mean.
by move=> x _; rewrite /shares; case: ifP; lra.
Qed.

(** A step sets one activation from the other. *)
Lemma step_rules w u : exp (w either) = 1 -> let other := exp (w (Some (~~ u))) in
  exp (weight_step rules (means m) w (Some u) (Some u)) = m / (1 - m) * (other / (other + 1)).
Proof.
move=> one other; have [range adm] := rules_admissible.
rewrite exp_weight_step ?soft_rules // /matching_step eqxx activationE; congr (_ * (_ / _)).
all: rewrite [LHS]sum_states /= !feasible_rules /other; case: (u) => /=.
all: by rewrite all_rules !big_cons !big_nil /= one /GRing.mul /GRing.one /=; lra.
Qed.
End Soft.

Lemma sweep_rules k : let y := exp (run (3 / 4) k b) in exp (run (3 / 4) k.+1 b) = 9 * y / (1 + 4 * y).
Proof.
have range : 1 / 2 <= 3 / 4 < 1 by lra.
have one : exp (run (3 / 4) k either) = 1 by elim: k => //; apply: exp_0.
rewrite /run /= -/(run _) step_rules //= step_rules //=.
by have := exp_pos (run (3 / 4) k b) => ?; field; lra.
Qed.

Example algorithm_4_instance :
  (exists2 w, forall l, Un_cv (fun k => run (3 / 4) k l) (w l)
            & matches rules (means (3 / 4)) (feasible rules (means (3 / 4))) w) /\
  (forall k, run (3 / 4) k b < run (3 / 4) k.+1 b) /\
  ~ exists w, forall l, Un_cv (fun k => run (1 / 2) k l) (w l).
Proof.
have claim m (range : 1 / 2 <= m < 1) :=
  algorithm_4 (rules_admissible m range).1 (rules_admissible m range).2 (fun _ => order_rules m range).
have inner : 1 / 2 <= 3 / 4 < 1 by lra.
have edge : 1 / 2 <= 1 / 2 < 1 by lra.
split; last split.
- have [_ _ [_ converges] _ optimal] := claim _ inner.
  case: converges => [|w cv]; last by exists w => //; case: (optimal w cv).
  exists (shares (3 / 4)); last exact: shares_mean.
  by move=> x _; rewrite /shares; case: ifP; lra.
- have grows y : 0 < y < 2 -> y < 9 * y / (1 + 4 * y) < 2.
    move=> y2; have : 9 * y / (1 + 4 * y) * (1 + 4 * y) = 9 * y by field; lra.
    by move: (_ / _) => z; nra.
  have below k : 0 < exp (run (3 / 4) k b) < 2.
    by elim: k => [|k IH]; [rewrite /= exp_0 | rewrite sweep_rules; have := grows _ IH]; lra.
  by move=> k; apply: exp_lt_inv; rewrite sweep_rules; case: (grows _ (below k)).
have [_ _ [positive _] _ _] := claim _ edge; move=> /positive [Q /(_ (true, true)) Q0 [+ Qmu]].
move: Q0 (Qmu a) (Qmu b); rewrite !sum_states /= !feasible_rules // /statistic /= => /(_ isT); lra.
Qed.
