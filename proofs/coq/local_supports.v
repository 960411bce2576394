(** Local supports, after Theorem 9. The local support of an edge, on some of its variables, is the support of
    its tensor contracted with the messages to it. At any step of Algorithm 3, run on non-negative tensors or
    on their supports, it is at least the support of the whole network's contraction. On a tree of
    non-negative tensors, an ended run makes the two equal. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums trees local_marginals constraint_propagation soundness.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section LocalSupports.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (U : {set V}) (x y z : state dom).

Section Nonnegative.
Variables (E : finType) (N : network R dom E).
Hypotheses (wf : well_formed N) (core_ge0 : forall e, nonnegative (core N e)).

Lemma local_support_keeps_solution n Q chi e senders U x z :
  constraint_run N n Q chi -> (forall e, core N e z != 0) -> agree U x z ->
  supp (absorb N chi e senders U) x = 1.
Proof.
move=> run solution xz.
have on_local : on (scope N e) (fun y => core N e y * \prod_(g | senders g) chi (g, e) y).
  move=> y y' same; rewrite (wf same); congr (_ * _); apply: eq_bigr => g _.
  exact/(run_on wf run)/(agree_sub _ same)/subsetIr.
rewrite /supp /absorb (on_contract on_local (agree_sub (subsetIr _ _) xz)) gt_eqF //.
apply: lt_le_trans (le_sum_out _ _ _).
  by rewrite /= big1 ?mulr1 ?lt0r ?solution ?core_ge0 // => g _; apply: run_keeps_solution run _.
by move=> y; rewrite mulr_ge0 ?core_ge0 ?prodr_ge0 // => g _; apply: run_ge0 run _ _.
Qed.

(** Without signs nothing cancels, so only the zeros of the messages decide where a contraction is 0. *)
Lemma absorb_eq0 chi psi e (senders : pred E) U x :
  (forall d, nonnegative (chi d)) -> (forall d, nonnegative (psi d)) ->
  (forall g y, senders g -> (chi (g, e) y == 0) = (psi (g, e) y == 0)) ->
  (absorb N chi e senders U x == 0) = (absorb N psi e senders U x == 0).
Proof.
move=> chi0 psi0 same; rewrite /absorb /contract !psumr_eq0 => [| y _ | y _]; first last.
- by rewrite mulr_ge0 ?core_ge0 ?prodr_ge0 // => g _; apply: chi0.
- by rewrite mulr_ge0 ?core_ge0 ?prodr_ge0 // => g _; apply: psi0.
apply: eq_all => y; rewrite /= !mulf_eq0 !prodf_seq_eq0; congr (_ ==> _ || _).
by apply: eq_has => g; apply/andb_id2l/same.
Qed.

Definition branch (d : E * E) := contraction N (behind (scope N) d.1 d.2) (overlap (scope N) d.1 d.2).

Lemma branch_ge0 d : nonnegative (branch d).
Proof. by apply: sum_out_ge0 => x; apply: prodr_ge0 => e _; apply: core_ge0. Qed.

(** On a tree, an ended run leaves the supports of the messages of Algorithm 1. *)
Lemma ended_eq0 n chi e f x : tree (scope N) -> constraint_run N n set0 chi -> meet (scope N) e f ->
  (chi (e, f) x == 0) = (branch (e, f) x == 0).
Proof.
move=> is_tree run; have [k] := ubnP #|behind (scope N) e f|; elim: k e f x => // k IH e f x small ef.
rewrite -(run_settled run) ?inE // /update /supp pnatr_eq0 eqb0 negbK /message.
rewrite (absorb_eq0 _ _ (run_ge0 run) branch_ge0) => [| g y /andP [ge gf]].
  by rewrite (absorb_branches wf is_tree) ?subsetIl -?behind_split // => g /andP [].
exact: IH (leq_trans (behind_smaller is_tree ef ge gf) small) ge.
Qed.
End Nonnegative.

(** The algorithm runs on [M], as in Theorem 9. *)
Theorem local_support_sound (E : finType) (N M : network R dom E) n Q chi e U x :
  well_formed N ->
  (M = N /\ forall e, nonnegative (core N e)) \/
    M = Network (scope N) (fun e => supp (core N e)) ->
  constraint_run M n Q chi ->
  supp (contraction N setT U) x <= supp (absorb M chi e [pred g | meet (scope N) g e] U) x.
Proof.
move=> wf choice run; rewrite {1}/supp; case: eqP => [_ | /eqP /solution_extends [z xz solution]].
  exact: supp_ge0.
rewrite (local_support_keeps_solution _ _ _ _ run _ xz) //; case: choice => [[-> N_ge0] | ->] //= f.
- by move=> y y' /wf; rewrite /= /supp => ->.
- exact: supp_ge0.
by rewrite /supp solution oner_neq0.
Qed.

Theorem local_support_exact (E : finType) (N : network R dom E) n chi e U :
  well_formed N -> (forall e, nonnegative (core N e)) -> tree (scope N) ->
  constraint_run N n set0 chi -> U \subset scope N e ->
  supp (absorb N chi e [pred g | meet (scope N) g e] U) =1 supp (contraction N setT U).
Proof.
move=> wf core_ge0 is_tree run open x.
rewrite /supp (absorb_eq0 core_ge0 _ _ (run_ge0 run) (branch_ge0 core_ge0)) => [| g y].
  by rewrite (absorb_branches wf is_tree) -?behind_cover.
exact: ended_eq0 run.
Qed.

End LocalSupports.
