(** Checks on numbered edges: that they form a tree, and that a list of directions is the schedule of an ended
    run of Algorithm 1 or 2. No tensor plays a part here. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions runs trees.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

(** * The checks *)

Section Checks.
Variables (edges : seq nat) (link : rel nat).
Implicit Types (sent : seq (nat * nat)) (d : nat * nat).

Definition links := [seq d <- [seq (e, f) | e <- edges, f <- edges] | link d.1 d.2].

(** The edges whose messages go into the one along [d]. *)
Definition senders d := [seq g <- edges | link g d.1 && (g != d.2)].

(** Each direction of [sent], which has the latest first, was ready in its turn. *)
Fixpoint in_turn sent :=
  if sent is d :: past then
    [&& d \in links, d \notin past, all (fun g => (g, d.1) \in past) (senders d) & in_turn past]
  else true.

Definition complete_schedule sent := in_turn sent && all (mem sent) links.

(** [order] certifies a tree if each edge but its first has exactly one neighbor that comes earlier. *)
Definition grows (order : seq nat) :=
  all (fun e => (count (fun f => link e f && (index f order <= index e order)) edges <= 1) &&
                ((e == head 0 order) || has (fun f => link e f && (index f order < index e order)) edges))
    edges.
End Checks.

(** * Numbered edges *)

(** [edges] lists the number of each edge once. *)
Definition numbering (E : finType) (number : E -> nat) edges :=
  injective number /\ perm_eq edges (codom number).

Definition numbers (E : Type) (number : E -> nat) (d : E * E) := (number d.1, number d.2).

Lemma ordinal_numbering n : numbering (@nat_of_ord n) (iota 0 n).
Proof. by split; [apply: val_inj | rewrite codomE val_enum_ord]. Qed.

Section Numbered.
Variables (E : finType) (number : E -> nat) (edges : seq nat) (link : rel E) (link' : rel nat).
Hypotheses (numbered : numbering number edges) (linkE : forall e f, link' (number e) (number f) = link e f).
Local Notation numbers := (numbers number).

Lemma edgesP k : reflect (exists e, k = number e) (k \in edges).
Proof. by rewrite (perm_mem numbered.2); apply: codomP. Qed.

Lemma number_in e : number e \in edges.
Proof. by apply/edgesP; exists e. Qed.

Lemma numbers_inj : injective numbers.
Proof. by move=> [e f] [e' f'] [/numbered.1 -> /numbered.1 ->]. Qed.

Lemma linksP d : reflect (exists2 c, d = numbers c & link c.1 c.2) (d \in links edges link').
Proof.
rewrite mem_filter; apply: (iffP andP) => [[linked] | [c -> linked]]; last first.
  by rewrite linkE; split=> //; apply: allpairs_f; apply: number_in.
case/allpairsP => -[_ _] [/= /edgesP [e ->] /edgesP [f ->] same].
by exists (e, f); rewrite // -linkE; rewrite same in linked.
Qed.

Lemma mem_links d : (numbers d \in links edges link') = link d.1 d.2.
Proof. by apply/linksP/idP => [[c /numbers_inj ->] | ] //; exists d. Qed.

Lemma big_edges (T : Type) (idx : T) (op : Monoid.com_law idx) (P : pred nat) (F : nat -> T) :
  \big[op/idx]_(k <- edges | P k) F k = \big[op/idx]_(e | P (number e)) F (number e).
Proof. by rewrite (perm_big _ numbered.2) big_image_cond. Qed.

Section Schedules.
Context {R : realFieldType} {V : finType} {dom : V -> finType} (N : network R dom E).

Lemma in_turn_run schedule : in_turn edges link' schedule ->
  exists Q sent chi, belief_run N link Q sent chi /\ schedule = map numbers sent.
Proof.
elim: schedule => [_ | d past IH /and4P [/linksP [c -> linked] new /allP heard /IH]].
  by do 3!eexists; split; first exact: belief_start.
move=> [Q [sent [chi [run same]]]]; rewrite {}same in new heard *.
suff /(belief_step run) next : c \in Q by do 3!eexists; split; first exact: next.
rewrite (run_waiting run); apply/readyP; split=> [// | | g ge gf]; rewrite -(mem_map numbers_inj) //.
by apply: heard; rewrite mem_filter /= linkE ge (inj_eq numbered.1) gf number_in.
Qed.

Lemma complete_schedule_run schedule : complete_schedule edges link' schedule ->
  exists sent chi, belief_run N link set0 sent chi /\ schedule = map numbers sent.
Proof.
case/andP => /in_turn_run [Q [sent [chi [run ->]]]] /allP all_sent; exists sent, chi; split=> //.
suff <- : Q = set0 by [].
apply/setP => d; rewrite (run_waiting run) inE; apply/readyP => -[linked /negP new _]; apply: new.
by rewrite -(mem_map numbers_inj); apply: all_sent; rewrite mem_links.
Qed.
End Schedules.
End Numbered.

(** * Trees *)

Section Trees.
Variables (V E : finType) (scope : E -> {set V}) (number : E -> nat) (edges order : seq nat) (link : rel nat).
Hypothesis numbered : numbering number edges.
Hypothesis linkE : forall e f, link (number e) (number f) = meet scope e f.
Hypothesis certified : grows edges link order.
Let rank e := index (number e) order.

Lemma reaches_root e : exists2 root, number root = head 0 order & connect (meet scope) e root.
Proof.
have [n] := ubnP (rank e); elim: n e => // n IH e low.
case/andP: (allP certified _ (number_in numbered e)) => _ /orP [/eqP first | ]; first by exists e.
case/hasP => _ /(edgesP numbered) [f ->] /andP [ef earlier].
have [root first reached] := IH f (leq_trans earlier low); exists root => //.
by apply: connect_trans (connect1 _) reached; rewrite -linkE.
Qed.

Lemma one_earlier e f g : meet scope e f -> meet scope e g -> rank f <= rank e -> rank g <= rank e -> f = g.
Proof.
move=> ef eg fe ge; case/andP: (allP certified _ (number_in numbered e)) => + _.
rewrite -sum1_count (big_edges numbered) sum1_card => /card_le1_eqP; apply.
  by rewrite unfold_in /= linkE eg.
by rewrite unfold_in /= linkE ef.
Qed.

(** On a cycle, the edge that comes last would have two earlier neighbors. *)
Lemma grows_tree : tree scope.
Proof.
split=> [e f | [// | a c]].
  have [root first reached] := reaches_root e; have [other] := reaches_root f.
  by rewrite -first (sym_connect_sym meet_sym) => /numbered.1 ->; apply: connect_trans.
have [e /rot_to [i p same] latest] := @arg_maxnP _ a (mem (a :: c)) rank (mem_head a c).
have {}latest f : f \in e :: p -> rank f <= rank e by rewrite -same mem_rot; apply: latest.
rewrite -(rot_uniq i) -(rot_cycle i) -(size_rot i) {}same.
case: p latest => [// | f p]; case/lastP: p => [// | p g] latest /and3P [_ + _].
rewrite /= rcons_path last_rcons (meet_sym g) => new /and3P [ef _ eg].
by rewrite (one_earlier ef eg) ?latest ?(inE, mem_rcons, eqxx, orbT) in new.
Qed.
End Trees.
