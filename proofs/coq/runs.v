(** The runs of Algorithms 1 and 2, along any [link]: the waiting directions are the ready ones, each is sent
    once, and if the dependencies have no cycle then a run has ended exactly when all are sent. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Section Runs.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Variables (E : finType) (N : network R dom E) (link : rel E).
Implicit Types (d : E * E) (Q : {set E * E}) (sent : seq (E * E)) (chi : E * E -> tensor dom R).
Local Notation run := (belief_run N link).

Lemma readyP sent d :
  reflect [/\ link d.1 d.2, d \notin sent & forall g, link g d.1 -> g != d.2 -> (g, d.1) \in sent]
    (ready link sent d).
Proof.
apply: (iffP and3P) => -[? ? heard]; split=> //; last by apply/forall_inP => g /andP []; apply: heard.
by move=> g ge gf; apply: (forall_inP heard); rewrite ge.
Qed.

Lemma run_waiting Q sent chi : run Q sent chi -> forall d, (d \in Q) = ready link sent d.
Proof.
elim=> [|{}Q {}sent {}chi c _ IH _] d; rewrite !inE // IH; apply/idP/idP.
  case/orP => /andP [dc] // /readyP [ld new heard]; apply/readyP; split=> // [|g ge gf].
    by rewrite inE negb_or dc.
  by rewrite inE heard ?orbT.
move=> rd; rewrite rd andbT orbC; have [//|other] := altP (d.1 =P c.2).
case/readyP: rd => ld /norP [-> new] heard; apply/readyP; split=> // g ge gf.
by case/predU1P: (heard g ge gf) other => // <-; rewrite eqxx.
Qed.

Lemma run_uniq Q sent chi : run Q sent chi -> uniq sent.
Proof. by elim=> //= {}Q {}sent {}chi d /run_waiting -> -> /readyP [_ ->]. Qed.

Lemma run_link Q sent chi : run Q sent chi -> forall d, d \in sent -> link d.1 d.2.
Proof. by elim=> // {}Q {}sent {}chi c /run_waiting -> IH /readyP [? _ _] d /predU1P [-> | /IH]. Qed.

Lemma run_size Q sent chi : run Q sent chi -> size sent <= #|[set d | link d.1 d.2]|.
Proof.
move=> r; rewrite -(card_uniqP (run_uniq r)); apply/subset_leq_card/subsetP => d /(run_link r).
by rewrite inE.
Qed.

(** What a message inherits from the messages that it is made of holds of all that are sent. *)
Lemma run_messages (P : E * E -> tensor dom R -> Prop) :
  (forall chi e f, link e f -> (forall g, link g e -> g != f -> P (g, e) (chi (g, e))) ->
     P (e, f) (message N link chi (e, f))) ->
  forall Q sent chi, run Q sent chi -> forall d, d \in sent -> P d (chi d).
Proof.
move=> step Q sent chi; elim=> // {}Q {}sent {}chi [e f] /run_waiting -> IH /readyP [ef _ heard] d.
rewrite inE /overwrite; case: eqP => [-> _ | _ /IH //].
by apply: step => // g ge gf; apply/IH/heard.
Qed.

(** Every run can be continued until it has ended. *)
Lemma run_continues Q sent chi : run Q sent chi -> exists more chi', run set0 (more ++ sent) chi'.
Proof.
have [n] := ubnP (#|[set d | link d.1 d.2]| - size sent); elim: n Q sent chi => // n IH Q sent chi left r.
have [Q0 | [d Qd]] := set_0Vmem Q; first by exists [::], chi; rewrite -Q0.
have next := belief_step r Qd; have [|more [chi' ended]] := IH _ _ _ _ next.
  by rewrite subnSK // (run_size next).
by exists (rcons more d), chi'; rewrite cat_rcons.
Qed.

Lemma run_exists : exists sent chi, run set0 sent chi.
Proof. by have [more [chi r]] := run_continues (belief_start N link); exists (more ++ [::]), chi. Qed.

(** A direction ranks above those that it waits for. *)
Variable rank : E * E -> nat.
Hypothesis rank_lt : forall g e f, link g e -> link e f -> g != f -> rank (g, e) < rank (e, f).

Lemma run_ended Q sent chi : run Q sent chi -> Q = set0 <-> forall e f, link e f -> (e, f) \in sent.
Proof.
move=> /run_waiting waiting; split=> [Q0 e f | all_sent]; last first.
  by apply/setP => -[e f]; rewrite waiting inE; apply/readyP => -[/all_sent ->].
have [n] := ubnP (rank (e, f)); elim: n e f => // n IH e f low ef.
apply: contraFT (in_set0 (e, f)) => new; rewrite -Q0 waiting; apply/readyP; split=> // g ge gf.
exact: IH (leq_trans (rank_lt ge ef gf) low) ge.
Qed.

End Runs.
