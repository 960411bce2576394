(** Theorem 9 on the chain: an ended run has not ruled out the one solution. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions constraint_propagation soundness weighted_chain.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** [M] is the chain of weight 2, or the supports of the chain of weight -2. *)
Example theorem_9_instance M :
  M = chain 2%:R \/ M = Network chain_scope (fun e => supp (core (chain (- 2%:R)) e)) ->
  exists n chi, [/\ constraint_run M n set0 chi, (0 < n)%N & 1 <= chi (rule, goal) both].
Proof.
move=> choice.
have [wf core_ge0 scopes] : [/\ well_formed M, forall e, nonnegative (core M e) & scope M = chain_scope].
  case: choice => ->; split=> //; [exact: chain_well_formed | exact: chain_ge0 | | move=> e; exact: supp_ge0].
  by move=> e x y /(@chain_well_formed (- 2%:R) e) same; congr ((_ != 0)%:R).
have [n [chi run]] := ended_run_exists core_ge0 wf; exists n, chi; split=> //.
  by apply: run_started run _; apply/set0Pn; exists (rule, goal); rewrite inE scopes chain_meet.
have sent w : (rule, goal) \in directions (chain w) by rewrite inE chain_meet.
case: choice => same; rewrite same in core_ge0 run.
  have := theorem_9 (@chain_well_formed _) (or_introl (conj erefl core_ge0)) run both (sent _).
  by rewrite /supp chain_contraction.
have := theorem_9 (@chain_well_formed (- 2%:R)) (or_intror erefl) run both (sent _).
by rewrite /supp chain_contraction.
Qed.
