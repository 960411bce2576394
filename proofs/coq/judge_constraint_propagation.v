(** Algorithm 3: [check_constraint_propagation] accepts only the messages of an ended run on the supports of
    the tensors. So Theorem 9 applies after each step, and no message rules out a state that is possible. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums soundness.
From TnFormal Require Export judge_messages.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Definition supported (f : mirror) : mirror := fun p => qnat (~~ qzero (f p)).

Section Computing.
Variables (dims : seq nat) (tables : seq table) (arcs : seq (nat * nat)).

Definition updated past (d : nat * nat) :=
  supported (next_message dims tables (supported (entry dims (table_at tables d.1))) past d).

(** The directions that wait after [messages], or [None] if one of these is not a step of the algorithm. *)
Fixpoint replay (messages : trace) :=
  if messages is (d, t) :: past then
    if replay past is Some waiting then
      if (d \in waiting) && tabulates dims (shared tables d) t (updated past d) then
        let unchanged := equal_on dims (shared tables d) (entry dims t) (entry dims (latest past d)) in
        Some [seq c <- arcs | (c != d) && (c \in waiting) || ~~ unchanged && (c.1 == d.2)]
      else None
    else None
  else Some arcs.
End Computing.

Definition check_constraint_propagation dims tables messages :=
  placed tables messages &&
  (replay dims tables (links (keys tables) (meets dims tables)) messages == Some [::]).

Lemma supportedE R dims f : tensor_of R dims (supported f) =1 supp (tensor_of R dims f).
Proof. by move=> x; rewrite /tensor_of number_nat (@number_zero R). Qed.

Lemma on_supported R dims U f : on U (tensor_of R dims f) -> on U (tensor_of R dims (supported f)).
Proof. by move=> on_f x y xy; rewrite !supportedE /supp (on_f _ _ xy). Qed.

Section Runs.
Variables (R : realFieldType) (dims : seq nat) (tables : seq table).
Local Notation N := (network_of R dims tables).
Local Notation M := (Network (scope N) (fun e => supp (core N e))).
Local Notation arcs := (links (keys tables) (meets dims tables)).
Local Notation numbers := (numbers (@nat_of_ord _ : edge tables -> nat)).
Local Notation messages_of := (messages_of R dims tables).
Let numbered := keys_numbering tables.

Lemma mem_arcs d : (numbers d \in arcs) = (d \in directions M).
Proof. by rewrite inE (mem_links numbered (@meetsE R dims tables)). Qed.

Lemma updatedP past chi d t : placed tables past -> (forall c, chi c =1 messages_of past c) ->
  tabulates dims (shared tables (numbers d)) t (updated dims tables past (numbers d)) ->
  read R dims t =1 update M chi d.
Proof.
move=> in_place same /(@tabulatesP R) found x; rewrite found; last first.
  by apply/on_supported/(on_absorbed _ in_place)/on_supported/on_entry.
rewrite supportedE /update /supp (@next_messageE R dims tables (core M) chi) // => y.
by rewrite supportedE.
Qed.

Lemma replay_sub messages waiting :
  replay dims tables arcs messages = Some waiting -> {subset waiting <= arcs}.
Proof.
case: messages => [[<-] // | [d t] past] /=; case: replay => // before; case: ifP => // _ [<-] c.
by rewrite mem_filter => /andP [].
Qed.

Lemma replay_run messages waiting :
  placed tables messages -> replay dims tables arcs messages = Some waiting ->
  exists2 chi, constraint_run M (size messages) [set d | numbers d \in waiting] chi
    & forall d, chi d =1 messages_of messages d.
Proof.
elim: messages waiting => [_ _ [<-] | [c t] past IH waiting /= /andP [/(set_of_sub dims) on_t in_place]].
  exists (fun _ _ => 1%R) => [|d x]; last by rewrite /judge_messages.messages_of read_ones.
  by rewrite (_ : finset _ = directions M); [apply: constraint_start | apply/setP => d; rewrite inE mem_arcs].
case replayed: (replay _ _ _ past) => [before|] //; have [chi run same] := IH _ in_place replayed.
have sub := replay_sub replayed; case: ifP => // /andP [waits].
have /(linksP numbered (@meetsE R dims tables)) [d cd _] := sub _ waits; rewrite {c}cd in waits on_t *.
move=> /(updatedP in_place same) new [<-]; set Q := [set d | numbers d \in before] in run.
have Qd : d \in Q by rewrite inE.
have now c : messages_of ((numbers d, t) :: past) c = if c == d then read R dims t else messages_of past c.
  by rewrite /judge_messages.messages_of /= (inj_eq (numbers_inj numbered)); case: ifP.
have queue unchanged :
    let stays c := (c != numbers d) && (c \in before) || ~~ unchanged && (c.1 == d.2) in
    [set c | numbers c \in filter stays arcs] =
    if unchanged then Q :\ d else Q :\ d :|: [set c in directions M | c.1 == d.2].
  apply/setP => c; rewrite inE mem_filter (inj_eq (numbers_inj numbered)) andb_orl -andbA (andb_idr (@sub _)).
  by rewrite mem_arcs; case: unchanged; rewrite !inE ?orbF //= [_ && meet _ _ _]andbC.
rewrite queue; case: (equal_onP (on_sub on_t (@on_entry R dims t)) (on_latest R in_place)) => unchanged.
  exists chi => [|c x]; last by rewrite now same; case: eqP => // ->; rewrite [RHS]unchanged.
  by apply: constraint_keep run Qd _ => x; rewrite -new same; apply: unchanged.
exists (overwrite chi d (update M chi d)) => [|c x]; last first.
  by rewrite now /overwrite; case: ifP; rewrite ?new ?same.
by apply: constraint_change run Qd _ => kept; apply: unchanged => x; rewrite [LHS]new kept same.
Qed.
End Runs.

(** [past] is the trace up to any step. *)
Theorem check_constraint_propagation_sound R dims tables messages later past :
  let N := network_of R dims tables in let M := Network (scope N) (fun e => supp (core N e)) in
  let message := messages_of R dims tables past in
  check_constraint_propagation dims tables messages -> messages = later ++ past ->
  (exists Q chi,
    [/\ constraint_run M (size past) Q chi, forall d, chi d =1 message d & later = [::] -> Q = set0]) /\
  forall d x, d \in directions N ->
    (supp (contraction N setT (overlap (scope N) d.1 d.2)) x <= message d x)%R.
Proof.
move=> N M message /andP [+ /eqP ended] parts; rewrite {messages}parts /placed all_cat in ended *.
case/andP => _ in_place; set arcs := links _ _ in ended.
have [waiting replayed] : exists waiting, replay dims tables arcs past = Some waiting.
  elim: later (Nil (nat * nat)) ended => [|[d t] later IH] waiting /=; first by exists waiting.
  by case: replay IH => // before /(_ before erefl).
have [chi run same] := replay_run R in_place replayed; split=> [|d x Dd]; last first.
  rewrite /message -same.
  exact: theorem_9 (@network_well_formed R dims tables) (or_intror erefl) run _ _ Dd.
do 2!eexists; split; [exact: run | exact: same | move=> none].
by move: ended; rewrite none /= replayed => -[->]; apply/setP => d; rewrite !inE.
Qed.
