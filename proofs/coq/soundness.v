(** Theorem 9: constraint propagation is sound. Run Algorithm 3 on a network of non-negative tensors, or on
    the supports of any tensors. After any number of steps, under any schedule, each message is at least the
    support of the whole network's contraction to that message's variables. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums constraint_propagation.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Soundness.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.

(** A solution is a state at which no tensor is 0. Its own term keeps every update's sum positive. *)
Lemma run_keeps_solution (E : finType) (N : network R dom E) n Q chi z :
  (forall e, nonnegative (core N e)) -> (forall e, core N e z != 0) -> constraint_run N n Q chi ->
  forall d, chi d z = 1.
Proof.
move=> core_ge0 solution; elim=> {n Q chi} // n Q chi d run IH _ _ c.
rewrite /overwrite; case: eqP => // _; rewrite /update /supp gt_eqF //.
apply: lt_le_trans (le_sum_out _ _ _); first by rewrite /= big1 // mulr1 lt0r solution core_ge0.
by move=> y; rewrite mulr_ge0 ?core_ge0 ?prodr_ge0 // => g _; apply: run_ge0 run _ _.
Qed.

Lemma solution_extends (E : finType) (N : network R dom E) U x :
  contraction N setT U x != 0 -> exists2 z, agree U x z & forall e, core N e z != 0.
Proof.
rewrite /contraction /contract; set slice := agree _ x.
have [z /andP [xz /prodf_neq0 solution] _ | none] := pickP [pred z | slice z && (product N setT z != 0)].
  by exists z => [ | e]; [apply: agree_sub xz; rewrite setCD subsetUr | apply: solution].
by rewrite big1 ?eqxx // => z xz; move: (none z); rewrite /= xz => /eqP.
Qed.

(** The algorithm runs on [M]. *)
Theorem theorem_9 (E : finType) (N M : network R dom E) n Q chi :
  well_formed N ->
  (M = N /\ forall e, nonnegative (core N e)) \/
    M = Network (scope N) (fun e => supp (core N e)) ->
  constraint_run M n Q chi ->
  forall d x, d \in directions N ->
    supp (contraction N setT (overlap (scope N) d.1 d.2)) x <= chi d x.
Proof.
move=> wf choice run d x _.
have [scopes wfM M_ge0 keeps] : [/\ scope M = scope N, well_formed M, forall e, nonnegative (core M e)
                                  & forall e z, core N e z != 0 -> core M e z != 0].
  case: choice => [[-> N_ge0] | ->] //; split=> //= [e y z | e | e z].
  - by rewrite /= /supp => /wf ->.
  - exact: supp_ge0.
  by rewrite /supp => ->; apply: oner_neq0.
rewrite /supp; case: eqP => [_ | /eqP /solution_extends [z xz solution]]; first exact: run_ge0 run d x.
rewrite -scopes in xz; rewrite (run_on wfM run xz) (run_keeps_solution M_ge0 _ run) // => e.
exact: keeps.
Qed.

End Soundness.
