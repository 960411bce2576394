(** Algorithm 3 on the chain of weight 2: a run ends within 16 steps, and has ruled out that B is false. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums constraint_propagation weighted_chain.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma chain_directions w :
  directions (chain w) =i [:: (fact, rule); (goal, rule); (rule, fact); (rule, goal)].
Proof. by move=> d; rewrite inE /= chain_meet; case: d => [[[] |] [[] |]]. Qed.

Lemma chain_neighbors e : #|[set g | meet chain_scope e g]| = if e is Some _ then 1%N else 2%N.
Proof.
case: e => [v |]; [rewrite -(card1 rule) | rewrite -[2%N]/(fact != goal).+1 -cards2];
by apply: eq_card => -[[] |]; rewrite !inE chain_meet.
Qed.

(** At a fixed point the fact's message rules out that A is false, and then the rule's that B is false. *)
Lemma chain_deduces w chi :
  (forall d, d \in directions (chain w) -> update (chain w) chi d =1 chi d) ->
  forall x : state bit, x bit_b = false -> chi (rule, goal) x = 0.
Proof.
move=> fixed.
have needs_a (x : state bit) : x bit_a = false -> chi (fact, rule) x = 0.
  move=> not_a; rewrite -fixed ?chain_directions // /update /supp [message _ _ _ _ _]big1 ?eqxx //.
  by move=> y /agreeP xy /=; rewrite -xy ?not_a ?mul0r // !inE.
move=> x not_b; rewrite -fixed ?chain_directions // /update /supp [message _ _ _ _ _]big1 ?eqxx //.
move=> y /agreeP xy /=; rewrite -(xy bit_b) ?not_b; last by rewrite !inE.
case a: (y bit_a); first by rewrite mul0r.
by rewrite (bigD1 fact) /= ?chain_meet // needs_a // mul0r mulr0.
Qed.

Example algorithm_3_ends_instance :
  exists n chi, [/\ constraint_run (chain 2%:R) n set0 chi, (0 < n <= 16)%N
                  & forall x : state bit, x bit_b = false -> chi (rule, goal) x = 0].
Proof.
have wf := @chain_well_formed 2%:R; have core_ge0 := chain_ge0 (ler0n _ 2).
have [n [chi run]] := ended_run_exists core_ge0 wf.
have [_ bound /(_ erefl) [fixed _ _]] := algorithm_3_ends wf core_ge0 run.
exists n, chi; split; [by [] | apply/andP; split | exact: chain_deduces fixed].
  by apply: run_started run _; apply/set0Pn; exists (fact, rule); rewrite chain_directions.
move: bound; rewrite (eq_card (chain_directions _)) (card_uniqP _) // (eq_bigl _ _ (chain_directions _)).
by rewrite -big_uniq // !big_cons big_nil /= !chain_neighbors /overlap /= ?setIT ?setTI !big_set1 card_bool.
Qed.
