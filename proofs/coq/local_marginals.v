(** Lemma 1 and Theorem 3: on a tree, messages stand in for the rest of the network.

    Lemma 1. In every run of Algorithm 1 on a tree:
    1. each step sends a ready direction that was not sent before, so there are at most 2 (|E| - 1) steps;
    2. the run has ended if and only if every direction has been sent;
    3. each message that has been sent is the contraction of the edges behind its direction.

    Theorem 3. When the run has ended, the tensor of any edge, contracted with the messages to it, is the
    contraction of the whole network to that edge's variables. If every variable lies in a scope, this is also
    the sum over all other variables, as in Definition 3. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums contraction runs trees.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Branches.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Variables (E : finType) (N : network R dom E).
Hypotheses (wf : well_formed N) (is_tree : tree (scope N)).
Implicit Types (e f g : E) (U : {set V}).
Local Notation meet := (meet (scope N)).
Local Notation behind := (behind (scope N)).
Local Notation nodes := (nodes (scope N)).

Definition exact_message (d : E * E) t := t =1 contraction N (behind d.1 d.2) (overlap (scope N) d.1 d.2).

(** The edges behind a direction hold no variable of the receiver outside the overlap. *)
Lemma branch_open g e :
  meet g e -> contraction N (behind g e) (scope N e) = contraction N (behind g e) (overlap (scope N) g e).
Proof.
move=> ge; rewrite /contraction !contractE; congr sum_out; apply/eqP; rewrite eqEsubset setDS ?subsetIr //=.
have /subsetP shared := behind_shared is_tree ge (receiver_not_behind is_tree ge).
apply/subsetP => v /setDP [held closed]; rewrite inE held andbT.
by apply: contra closed => ve; apply/shared/setIP.
Qed.

(** Different branches at [e] share only variables of [e], so their contractions multiply. *)
Lemma branches_multiply e (senders : seq E) x : uniq senders -> all (meet^~ e) senders ->
  contraction N (\bigcup_(g <- senders) behind g e) (scope N e) x
    = \prod_(g <- senders) contraction N (behind g e) (scope N e) x.
Proof.
elim: senders => [_ _ | g rest IH /andP [new uniq_rest] /andP [ge neighbors]].
  by rewrite !big_nil /contraction /definitions.nodes big_set0 contractE set0D sum_out0 /product big_set0.
rewrite !big_cons -IH //; set others := \bigcup_(_ <- rest) _.
have apart : [disjoint behind g e & others].
  rewrite /others bigcup_seq; apply/bigcup_disjoint => k k_rest; apply/pred0P => h /=.
  apply: contraNF new => /andP [hg hk].
  by rewrite (behind_unique is_tree ge (allP neighbors k k_rest) hg hk).
apply: (commutation _ wf apart).2; apply/subsetP => v /setIP [held /bigcupP [b b_others vb]].
have /subsetP shared := behind_shared is_tree ge (negbT (disjointFl apart b_others)).
by have /setIP [] : v \in overlap (scope N) g e by apply/shared/setIP.
Qed.

(** Exact messages from some neighbors of [e] stand in for the edges behind them. *)
Lemma absorb_branches chi e (senders : pred E) U :
  U \subset scope N e -> (forall g, senders g -> meet g e /\ exact_message (g, e) (chi (g, e))) ->
  absorb N chi e senders U =1 contraction N (e |: \bigcup_(g | senders g) behind g e) U.
Proof.
move=> open heard x; set others := \bigcup_(_ | _) _.
have apart : [disjoint others & [set e]].
  by rewrite disjoint_sym disjoints1; apply/bigcupP => -[g /heard [ge _]]; apply/negP/receiver_not_behind.
have nodes_e : nodes [set e] = scope N e by apply: big_set1.
rewrite setUC ((commutation U wf apart).1 (scope N e)) nodes_e ?setUid; first last.
- by rewrite setUAC subsetUr.
- by rewrite (setUidPl open) subsetIr.
apply: eq_sum_out => y; rewrite /times /product big_set1 mulrC; congr (_ * _).
rewrite /others -[in RHS]big_filter branches_multiply ?filter_uniq ?index_enum_uniq //; last first.
  by apply/allP => g; rewrite mem_filter => /andP [/heard []].
by rewrite big_filter; apply: eq_bigr => g /heard [ge ->]; rewrite branch_open.
Qed.

End Branches.

Section LocalMarginals.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.

Lemma lemma_1 (E : finType) (N : network R dom E) Q sent chi :
  let neighbors := meet (scope N) in
  well_formed N -> tree (scope N) -> belief_run N neighbors Q sent chi ->
  [/\ forall d, d \in Q -> ready neighbors sent d,
      uniq sent /\ (size sent <= 2 * (#|E| - 1))%N,
      Q = set0 <-> (forall e f, neighbors e f -> (e, f) \in sent)
    & forall e f, (e, f) \in sent ->
        chi (e, f) =1 contraction N (behind (scope N) e f) (overlap (scope N) e f)].
Proof.
move=> /= wf is_tree run; split=> [d | | | e f].
- by rewrite (run_waiting run).
- by rewrite (run_uniq run) (leq_trans (run_size run)) ?card_directions.
- apply: (run_ended (rank := fun d => #|behind (scope N) d.1 d.2|) _ run) => g e f ge ef.
  exact: behind_smaller.
apply: (run_messages (P := exact_message N) _ run) => chi' a b ab heard.
rewrite /exact_message /= behind_split //; apply: absorb_branches (subsetIl _ _) _ => // g /andP [ga gb].
by split; last apply: heard.
Qed.

Theorem theorem_3 (E : finType) (N : network R dom E) sent chi (e : E) :
  let neighbors := meet (scope N) in
  well_formed N -> tree (scope N) -> belief_run N neighbors set0 sent chi ->
  let belief := absorb N chi e [pred g | neighbors g e] (scope N e) in
  contraction N setT (scope N e) =1 belief /\
  (nodes (scope N) setT = setT -> marginal (product N setT) (scope N e) =1 belief).
Proof.
move=> neighbors wf is_tree /(lemma_1 wf is_tree) [_ _ [/(_ erefl) all_sent _] messages] belief.
suff same : contraction N setT (scope N e) =1 belief by split=> // covered; rewrite /marginal -covered.
apply: fsym; rewrite (behind_cover is_tree e); apply: absorb_branches => // g ge.
by split; last apply/messages/all_sent.
Qed.

End LocalMarginals.
