(** Algorithm 1: [check_tree_propagation] accepts only the messages of an ended run on a tree, and the beliefs
    that they give. So Theorem 3 applies, and each belief is the contraction of the whole network.

    [order] certifies the tree. A message never changes once it is sent, so each is checked against the whole
    trace. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums runs local_marginals.
From TnFormal Require Export judge_messages.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Definition check_tree_propagation dims tables order (messages : trace) beliefs :=
  let edges := keys tables in
  let link := meets dims tables in
  let own e := entry dims (table_at tables e) in
  let is_message d :=
    tabulates dims (shared tables d) (latest messages d) (next_message dims tables (own d.1) messages d) in
  let is_belief e :=
    let U := axes_at tables e in let neighbors := [seq g <- edges | link g e] in
    tabulates dims U (table_at beliefs e) (absorbed dims tables (own e) messages e neighbors U) in
  [&& grows edges link order, complete_schedule edges link (unzip1 messages), placed tables messages,
      all is_message (links edges link) & all is_belief edges].

Theorem check_tree_propagation_sound R dims tables order messages beliefs :
  let N := network_of R dims tables in
  check_tree_propagation dims tables order messages beliefs ->
  [/\ well_formed N, tree (scope N),
      exists sent chi, [/\ belief_run N (meet (scope N)) set0 sent chi,
                           unzip1 messages = map (numbers (@nat_of_ord _)) sent
                         & forall d, d \in sent -> chi d =1 messages_of R dims tables messages d]
    & forall e : edge tables, read R dims (table_at beliefs e) =1 contraction N setT (scope N e)].
Proof.
move=> N /and5P [grown complete in_place /allP is_message /allP is_belief].
have numbered := keys_numbering tables; have linkE := @meetsE R dims tables.
have wf : well_formed N by apply: network_well_formed.
have is_tree := grows_tree numbered linkE grown.
have [sent [chi [run schedule]]] := complete_schedule_run numbered linkE N complete.
have right_table U t past k from :=
  @tabulatesP R dims U t (absorbed dims tables (entry dims (table_at tables k)) past k from U).
have same d : d \in sent -> chi d =1 messages_of R dims tables messages d.
  pose traced d t := t =1 messages_of R dims tables messages d.
  apply: (run_messages (P := traced) _ run) => psi e f ef heard x.
  move: (ef); rewrite -(mem_links numbered linkE (e, f)) => /is_message /right_table found.
  rewrite [RHS]found; last by apply: on_absorbed in_place _; apply: on_entry.
  by apply/esym/(@next_messageE R dims tables (core N) psi _ _ (e, f)).
split=> // [|e x]; first by exists sent, chi.
have [_ _ [/(_ erefl) all_sent _] _] := lemma_1 wf is_tree run.
rewrite (theorem_3 e wf is_tree run).1 (right_table _ _ _ _ _ _ (is_belief _ (number_in numbered e))).
  by apply: (@absorbedE R dims tables (core N)) => // [g | g /all_sent /same //]; apply: linkE.
by apply: on_absorbed in_place _; apply: on_entry.
Qed.
