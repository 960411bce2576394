(** Facts about the edges behind a direction in a tree.

    The sets behind the neighbors of an edge partition the other edges, the only link that leaves
    [behind g e] joins [g] to [e], and there are at most 2 (|E| - 1) directions. *)

From mathcomp Require Import all_ssreflect.
From TnFormal Require Import definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Section Trees.
Context {V E : finType} {scope : E -> {set V}}.
Implicit Types (a b e f g h : E).
Local Notation meet := (meet scope).
Local Notation behind := (behind scope).

Lemma meet_sym : symmetric meet.
Proof. by move=> e f; rewrite /definitions.meet /overlap eq_sym setIC. Qed.

Lemma meet_neq e f : meet e f -> e != f.
Proof. by case/andP. Qed.

(** * Paths that avoid an edge *)

Definition avoiding e := [rel a b | [&& meet a b, a != e & b != e]].

Lemma avoiding_sym e : connect_sym (avoiding e).
Proof. by apply: sym_connect_sym => a b /=; rewrite meet_sym [(a != e) && _]andbC. Qed.

Lemma avoiding_neq e a b : connect (avoiding e) a b -> b != e -> a != e.
Proof. by case/connectP => [[_ -> | c p /andP [/and3P []]]]. Qed.

Lemma avoiding_step e a b g :
  g != e -> connect (avoiding e) a g -> meet a b -> b != e -> connect (avoiding e) b g.
Proof.
by move=> ge ag ab be; apply: connect_trans (connect1 _) (ag); rewrite /= meet_sym ab be (avoiding_neq ag).
Qed.

(** A path to [e] first arrives there through a neighbor. *)
Lemma arrival (link : rel E) e h : subrel link meet -> connect link h e -> h != e ->
  exists2 g, link g e & connect (avoiding e) h g.
Proof.
move=> sub /connectP [p]; elim: p h => [h _ -> /eqP // | a p IH h /andP [ha path_p] last_p he].
have [<- | ae] := eqVneq a e; first by exists h.
have [g ge ag] := IH a path_p last_p ae; exists g => //.
by apply: connect_trans (connect1 _) ag; rewrite /= sub ?he.
Qed.

Lemma behind_self e f : e \in behind e f.
Proof. by rewrite inE eqxx. Qed.

Hypothesis is_tree : tree scope.

(** A path between two neighbors of [e] that avoids [e] would close a cycle. *)
Lemma neighbors_apart e f g : meet f e -> meet g e -> connect (avoiding e) f g -> f = g.
Proof.
move=> fe ge /connectP [q /shortenP [p path_p uniq_p _] last_p].
suff: size [:: e, f & p] <= 2 by case: (p) last_p.
apply: is_tree.2.
  rewrite cons_uniq uniq_p andbT; apply/negP => /(path_connect path_p).
  by rewrite avoiding_sym => /avoiding_neq /(_ (meet_neq fe)) /eqP.
by rewrite /= rcons_path meet_sym fe -last_p ge (sub_path _ path_p) // => a b /andP [].
Qed.

(** * The edges behind a direction *)

(** They are those that reach the sender without passing through the receiver. *)
Lemma behindE g e h : meet g e -> (h \in behind g e) = connect (avoiding e) h g.
Proof.
move=> ge; have eg : meet e g by rewrite meet_sym.
rewrite inE -/(avoiding g); have [-> | hg] /= := eqVneq h g; first by rewrite connect0.
apply/idP/idP => [/negbTE far | ]; last first.
  case/arrival => [a b /andP [] // | // | k /and3P [kg ke _] hk]; apply: contra ke => he.
  by apply/eqP/(neighbors_apart kg eg)/(connect_trans _ he); rewrite avoiding_sym.
(* Every edge is on one of the two sides, since together they are closed under links. *)
pose sides := [pred a | connect (avoiding e) a g || connect (avoiding g) a e].
suff /closed_connect/(_ h g (is_tree.1 h g)) : closed meet sides by rewrite !inE far connect0 orbF.
apply: (intro_closed (sym_connect_sym meet_sym)) => a b ab; rewrite !inE.
have [-> | be] := eqVneq b e; first by rewrite connect0 orbT.
have [-> | bg] := eqVneq b g; first by rewrite connect0.
by case/orP => side; rewrite (avoiding_step _ side ab) ?orbT // meet_neq.
Qed.

Lemma receiver_not_behind g e : meet g e -> e \notin behind g e.
Proof. by move=> ge; rewrite behindE //; apply/negP => /avoiding_neq /(_ (meet_neq ge)) /eqP. Qed.

Lemma behind_unique e f g h : meet f e -> meet g e -> h \in behind f e -> h \in behind g e -> f = g.
Proof.
move=> fe ge; rewrite !behindE // avoiding_sym => fh hg.
exact: neighbors_apart fe ge (connect_trans fh hg).
Qed.

Lemma behind_exists e h : h != e -> exists2 g, meet g e & h \in behind g e.
Proof. by case/(arrival _ (is_tree.1 h e)) => // g ge hg; exists g; rewrite ?behindE. Qed.

Lemma behind_cover e : setT = e |: \bigcup_(g | meet g e) behind g e.
Proof.
apply/setP => h; rewrite in_setU1 inE; have [// | /behind_exists found] := eqVneq h e.
exact/esym/bigcupP.
Qed.

Lemma behind_split e f : meet e f -> behind e f = e |: \bigcup_(g | meet g e && (g != f)) behind g e.
Proof.
rewrite meet_sym => fe; apply/setP => h; rewrite in_setU1 inE -/(avoiding e) -behindE //.
have [// | /behind_exists [g ge hg]] /= := eqVneq h e; apply/idP/bigcupP => [hf | [k /andP [ke kf] hk]].
  by exists g; rewrite // ge; apply: contraNneq hf => <-.
by apply: contra kf => /(behind_unique ke fe hk) ->.
Qed.

Lemma behind_smaller g e f : meet e f -> meet g e -> g != f -> #|behind g e| < #|behind e f|.
Proof.
move=> ef ge gf; apply/proper_card/properP; split.
  by rewrite (behind_split ef) subsetU // (bigcup_sup g) ?orbT ?ge.
by exists e; rewrite ?behind_self ?receiver_not_behind.
Qed.

Lemma behind_link g e a b : meet g e -> a \in behind g e -> b \notin behind g e -> meet a b -> a = g /\ b = e.
Proof.
move=> ge; rewrite !behindE // => ag bg ab.
have be : b = e by apply: contraNeq bg; apply: avoiding_step (meet_neq ge) ag ab.
by split=> //; apply: neighbors_apart ge ag; rewrite -be.
Qed.

(** What the edges behind a direction share with any other edge lies in the direction's overlap. *)
Lemma behind_shared g e b :
  meet g e -> b \notin behind g e -> nodes scope (behind g e) :&: scope b \subset overlap scope g e.
Proof.
move=> ge bg; apply/subsetP => v /setIP [/bigcupP [a ag va] vb].
have shared : v \in overlap scope a b by apply/setIP.
have [|<- <- //] := behind_link ge ag bg; apply/andP; split; first by apply: contraNneq bg => <-.
by apply/set0Pn; exists v.
Qed.

(** * The number of directions *)

Lemma behind_reverse e f h : meet e f -> (h \in behind f e) = (h \notin behind e f).
Proof.
move=> ef; have fe : meet f e by rewrite meet_sym.
rewrite (behindE _ fe) inE negb_or negbK andb_idl // => /avoiding_neq; apply; exact: meet_neq.
Qed.

(** Fix a root. A link is known from its end that is further from the root, and has two directions. *)
Lemma card_directions : #|[set d | meet d.1 d.2]| <= 2 * (#|E| - 1).
Proof.
have [-> | [[root _] _]] := set_0Vmem [set d | meet d.1 d.2]; first by rewrite cards0.
pose code d := if root \in behind d.1 d.2 then (true, d.2) else (false, d.1).
rewrite -(@card_in_imset _ _ code) => [|[e f] [e' f']]; last first.
  rewrite ![_ \in [set d | meet d.1 d.2]]inE /code /= => ef ef'.
  case: ifPn => side; case: ifPn => // side' [same]; rewrite -{}same in ef' side' *.
    by rewrite (behind_unique ef ef' side side').
  rewrite -!behind_reverse // in side side'; rewrite !(meet_sym e) in ef ef'.
  by rewrite (behind_unique ef ef' side side').
rewrite subn1 -(cardsC1 root) -[2]card_bool -cardsT -cardsX.
apply/subset_leq_card/subsetP => _ /imsetP [[e f] /[1!inE] /= ef ->]; rewrite /code /=.
case: ifPn => side; rewrite !inE /=; last by apply: contraNneq side => <-; apply: behind_self.
by apply: contraTneq side => <-; apply: receiver_not_behind.
Qed.

End Trees.
