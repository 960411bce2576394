(** Algorithm 3 on the chain of weight 2: a run ends within 16 steps, and has ruled out that B is false. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums constraint_propagation weighted_chain.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Chain.
Context {R : realFieldType}.

Lemma chain_directions (w : R) :
  directions (chain w) =i [:: (fact, rule); (goal, rule); (rule, fact); (rule, goal)].
Proof. by move=> d; rewrite inE /= chain_meet; case: d => [[[] |] [[] |]]. Qed.

Lemma chain_neighbors e : #|[set g | meet chain_scope e g]| = if e is Some _ then 1%N else 2%N.
Proof.
case: e => [v |]; [rewrite -(card1 rule) | rewrite -[2%N]/(fact != goal).+1 -cards2];
by apply: eq_card => -[[] |]; rewrite !inE chain_meet.
Qed.

Example algorithm_3_ends_instance :
  exists n chi, [/\ constraint_run (chain (2%:R : R)) n set0 chi, (0 < n <= 16)%N
                  & forall x : state bit, x bit_b = false -> chi (rule, goal) x = 0].
Proof.
have wf := @chain_well_formed R 2%:R; have core_ge0 := chain_ge0 (ler0n R 2).
have [n [chi run]] := ended_run_exists core_ge0 wf.
have [_ bound /(_ erefl) [fixed _ _]] := algorithm_3_ends wf core_ge0 run.
exists n, chi; split; [by [] | apply/andP; split | exact: (chain_deduces (w := 2%:R)) fixed].
  by apply: run_started run _; apply/set0Pn; exists (fact, rule); rewrite chain_directions.
move: bound; rewrite (eq_card (chain_directions _)) (card_uniqP _) // (eq_bigl _ _ (chain_directions _)).
by rewrite -big_uniq // !big_cons big_nil /= !chain_neighbors /overlap /= ?setIT ?setTI !big_set1 card_bool.
Qed.
End Chain.
