(** Algorithm 2: [check_directed_propagation] accepts only the messages of an ended run on a decomposition
    hypergraph with one-hot inputs. By Theorem 5 a schedule leaves no choice of messages, so none is computed:
    each is compared with the one-hot encoding of the node [values], which are checked neuron by neuron.

    Each gate comes after those that feed it. The edge of the input [v] has the number [size gates + v]. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums evaluation judge_encoding.
From TnFormal Require Export judge_messages.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

(** A neuron, whose [rows] pair states of its inputs with states of its outputs. *)
Record gate := Gate { reads : seq nat; writes : seq nat; rows : seq (seq nat * seq nat) }.

Section Computing.
Variables (dims : seq nat) (gates : seq gate).

Definition gate_at k := nth (Gate [::] [:: k - size gates] [::]) gates k.
Definition wires k := reads (gate_at k) ++ writes (gate_at k).
Definition drives j k := occupied dims (common (writes (gate_at j)) (reads (gate_at k))).
Definition inner := iota 0 (size gates).
Definition free := [seq v <- every dims | ~~ has (fun k => v \in writes (gate_at k)) inner].
Definition all_edges := inner ++ map (addn (size gates)) free.

Definition is_decomposition :=
  let apart j k := (j == k) || ~~ occupied dims (common (writes (gate_at j)) (writes (gate_at k))) in
  [&& all (fun k => occupied dims (writes (gate_at k))) inner, allrel apart inner inner,
      allrel (fun j k => drives j k ==> (j < k)) inner inner
    & all (fun v => has (fun k => v \in wires k) inner) (every dims)].

Definition coincide (U : seq nat) (p q : point) := all (fun v => nth 0 p v == nth 0 q v) U.

Definition is_evaluation (given values : point) :=
  let fires g := ~~ qzero (encoded dims (reads g) (writes g) (rows g) values) in
  [&& all (mem (points dims (every dims))) [:: given; values], coincide free given values
    & all (fires \o gate_at) inner].

Definition check_directed_propagation given values (messages : trace) :=
  let is_message d :=
    let U := common (wires d.1) (wires d.2) in
    tabulates dims U (latest messages d) (fun p => qnat (coincide U values p)) in
  [&& is_decomposition, is_evaluation given values, complete_schedule all_edges drives (unzip1 messages)
    & all is_message (unzip1 messages)].
End Computing.

Lemma coincideE dims U (x y : state (states dims)) :
  coincide U (point_of x) (point_of y) = agree (set_of dims U) x y.
Proof.
apply/allP/idP => [same | xy v /(agree_point xy) -> //].
by apply/agreeP => v; rewrite inE => /same; rewrite !nth_point => /eqP /ord_inj.
Qed.

Section Meaning.
Variables (R : realFieldType) (dims : seq nat) (gates : seq gate).
Local Notation E := (ordinal_finType (size gates)).
Local Notation set_of := (set_of dims).
Local Notation gate_at := (gate_at gates).

Definition neurons_of : neurons (states dims) E :=
  Neurons (fun e : E => set_of (reads (gate_at e))) (fun e => set_of (writes (gate_at e)))
    (fun e => let g := gate_at e in @function_from dims (reads g) (writes g) (rows g)).
Local Notation G := neurons_of.

Definition edge_number (e : E + {v | v \in sources G}) : nat :=
  match e with inl e => e | inr v => size gates + val v end.

Lemma in_inner (e : E) : (e : nat) \in inner gates.
Proof. exact: (number_in (ordinal_numbering _)). Qed.

Lemma in_every (v : variable dims) : (v : nat) \in every dims.
Proof. exact: (number_in (ordinal_numbering _)). Qed.

Lemma freeE : set_of (free dims gates) = sources G.
Proof.
apply/setP => v; rewrite !inE mem_filter in_every andbT; congr (~~ _).
apply/hasP/bigcupP => [[_ /(edgesP (ordinal_numbering _)) [e ->] written] | [e _]].
  by exists e; rewrite ?inE.
by rewrite inE; exists (val e); first exact: in_inner.
Qed.

Lemma edge_numbering : numbering edge_number (all_edges dims gates).
Proof.
have low (e : E) k : (e : nat) <> size gates + k.
  by move=> same; move: (ltn_ord e); rewrite same ltnNge leq_addr.
have inj : injective edge_number.
  by move=> [e|v] [f|w] /=; [move/ord_inj -> | move/low | move/esym/low | move/addnI/ord_inj/val_inj ->].
split=> //; apply: uniq_perm => [||k]; last 1 first.
- rewrite mem_cat.
  apply/orP/codomP => [[/(edgesP (ordinal_numbering _)) [e ->] | /mapP [j fj ->]] | [[e|v] ->]].
  + by exists (inl e).
  + have /(edgesP (ordinal_numbering _)) [v jv] : j \in every dims.
      by move: fj; rewrite mem_filter => /andP [].
    have source : v \in sources G by rewrite -freeE inE /= -jv.
    by exists (inr (exist _ v source)); rewrite jv.
  + by left; apply: in_inner.
  by right; apply: map_f; case: v => v /=; rewrite -freeE inE.
- rewrite cat_uniq iota_uniq (map_inj_uniq (@addnI _)) filter_uniq ?iota_uniq // andbT.
  by apply/hasPn => _ /mapP [v _ ->]; rewrite /= mem_iota /= -leqNgt leq_addr.
by rewrite (map_inj_uniq inj) enum_uniq.
Qed.

Lemma gate_of_input k : gate_at (size gates + k) = Gate [::] [:: k] [::].
Proof. by rewrite /gate_at nth_default ?leq_addr // addKn. Qed.

Lemma readsE x e : set_of (reads (gate_at (edge_number e))) = inputs (with_inputs G x) e.
Proof. by case: e => //= v; rewrite gate_of_input set_of_nil. Qed.

Lemma writesE x e : set_of (writes (gate_at (edge_number e))) = outputs (with_inputs G x) e.
Proof. by case: e => //= v; rewrite gate_of_input; apply/setP => w; rewrite !inE. Qed.

Lemma drivesE x e f : drives dims gates (edge_number e) (edge_number f) = feeds (with_inputs G x) e f.
Proof. by rewrite /drives occupiedE set_of_common (readsE x) (writesE x). Qed.

Lemma is_decompositionP : is_decomposition dims gates -> decomposition G.
Proof.
case/and4P => /allP written /allrelP apart /allrelP ordered /allP covered.
have earlier e f : feeds G e f -> e < f.
  by move: (ordered _ _ (in_inner e) (in_inner f)); rewrite /drives occupiedE set_of_common => /implyP.
split=> [e | e f ef | e f /earlier ef | v].
- by rewrite -occupiedE written ?in_inner //; split=> //; apply: function_maps.
- move: (apart _ _ (in_inner e) (in_inner f)).
  by rewrite val_eqE (negbTE ef) occupiedE set_of_common negbK setI_eq0.
- apply: contraTN ef => /connectP [p + ->]; rewrite -leqNgt.
  by elim: p f => //= g p IH f /andP [/earlier /ltnW fg /IH]; apply: leq_trans.
have /hasP [_ /(edgesP (ordinal_numbering _)) [e ->] held] := covered _ (in_every v).
by exists e; rewrite -set_of_cat inE.
Qed.

Lemma is_evaluationP given values : is_evaluation dims gates given values ->
  let x := state_of dims given in let z := state_of dims values in
  [/\ point_of x = given, point_of z = values, agree (sources G) x z & consistent G z].
Proof.
case/and3P => /and3P [/points_state [x ->] /points_state [z ->] _]; rewrite coincideE freeE => xz /allP fire.
rewrite /= !point_ofK; split=> // e; move: (fire _ (in_inner e)); apply: contraNT => /negbTE differs.
by rewrite (@number_zero R) [number _](encodedE _ _ _ _ z) /encoding differs.
Qed.
End Meaning.

Theorem check_directed_propagation_sound R dims gates given values messages :
  let G := neurons_of dims gates in let numbered := numbers (@edge_number dims gates) in
  let x := state_of dims given in let z := state_of dims values in
  let N : network R _ _ := function_network (with_inputs G x) in
  let message d := read R dims (latest messages (numbered d)) in
  check_directed_propagation dims gates given values messages ->
  [/\ decomposition G, agree (sources G) x z, consistent G z
    & exists sent chi, [/\ belief_run N (feeds (with_inputs G x)) set0 sent chi,
        unzip1 messages = map numbered sent
      & forall d, d \in sent -> chi d =1 message d /\ message d =1 one_hot (overlap (scope N) d.1 d.2) z]].
Proof.
move=> G numbered x z N message /and4P [/is_decompositionP D evaluated complete /allP is_message].
have [_ pz xz Cz] := is_evaluationP R evaluated.
have [sent [chi [run schedule]]] := complete_schedule_run (edge_numbering _ _) (drivesE x) N complete.
split=> //; exists sent, chi; split=> // -[e f] was_sent.
suff hot : message (e, f) =1 one_hot (overlap (scope N) e f) z.
  by split=> // y; have [_ _ _ /(_ e f y was_sent) [->]] := theorem_5 D xz Cz run; rewrite hot.
pose U := common (wires gates (edge_number e)) (wires gates (edge_number f)).
have -> : overlap (scope N) e f = set_of dims U.
  by rewrite set_of_common !set_of_cat !(readsE x) !(writesE x).
have hotE : tensor_of R dims (fun p => qnat (coincide U values p)) =1 one_hot (set_of dims U) z.
  by move=> y; rewrite /tensor_of number_nat -{1}pz coincideE.
move=> y; rewrite -hotE; move: y; apply: (@tabulatesP R dims U) => [y y' yy'|].
  by rewrite !hotE /one_hot !(agree_sym _ z) (agree_left yy').
by apply: (is_message (numbered (e, f))); rewrite schedule map_f.
Qed.
