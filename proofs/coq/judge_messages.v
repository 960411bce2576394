(** Traces of messages between numbered edges, and the mirror of a tensor that absorbs some of them. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
From TnFormal Require Export mirror judge_schedules.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.

(** Each message with its sender and receiver, the latest first. *)
Notation trace := (seq (nat * nat * table)) (only parsing).

(** * Computing *)

Definition common (U W : seq nat) := [seq v <- U | v \in W].
Definition occupied (dims U : seq nat) := has (fun v => v < size dims) U.

(** Before its first message, a direction holds all ones. *)
Fixpoint latest (past : trace) (d : nat * nat) :=
  if past is (c, t) :: earlier then if d == c then t else latest earlier d else Table [::] [:: qnat 1].

Definition tabulates dims U t f := perm_eq (axes t) U && equal_on dims U (entry dims t) f.

Section Computing.
Variables (dims : seq nat) (tables : seq table).

Definition keys := iota 0 (size tables).
Definition axes_at e := axes (table_at tables e).
Definition shared (d : nat * nat) := common (axes_at d.1) (axes_at d.2).
Definition meets e f := (e != f) && occupied dims (shared (e, f)).
Definition placed (past : trace) := all (fun m => all (mem (shared m.1)) (axes m.2)) past.

(** [own] is the tensor of [e]. *)
Definition absorbed (own : mirror) (past : trace) e (from U : seq nat) :=
  let heard := [seq latest past (g, e) | g <- from] in
  sum_to dims (axes_at e) U (fun p => qmul (own p) (multiply dims heard p)).

Definition next_message own past d := absorbed own past d.1 (senders keys meets d) (shared d).
End Computing.

(** * Meaning *)

Lemma set_of_common dims U W : set_of dims (common U W) = set_of dims U :&: set_of dims W.
Proof. by apply/setP => v; rewrite !inE mem_filter andbC. Qed.

Lemma occupiedE dims U : occupied dims U = (set_of dims U != set0).
Proof.
apply/hasP/set0Pn => [[v Uv low] | [v]]; first by exists (Ordinal low); rewrite inE.
by rewrite inE; exists (val v); last exact: ltn_ord.
Qed.

Definition read R dims t := tensor_of R dims (entry dims t).
Arguments read : clear implicits.

Lemma read_ones R dims d x : read R dims (latest [::] d) x = 1%R.
Proof. exact: (number_nat 1). Qed.

Lemma tabulatesP R dims U t f :
  on (set_of dims U) (tensor_of R dims f) -> tabulates dims U t f -> read R dims t =1 tensor_of R dims f.
Proof.
move=> on_f /andP [/perm_mem same]; apply/equal_onP => //; apply: on_sub (@on_entry R dims t).
by apply/set_of_sub/allP => v; rewrite same.
Qed.

Section Meaning.
Variables (R : realFieldType) (dims : seq nat) (tables : seq table).
Local Notation set_of := (set_of dims).
Local Notation tensor_of := (tensor_of R dims).
Local Notation scopes := (scope (network_of R dims tables)).
Implicit Types (e f g : edge tables) (d : edge tables * edge tables) (past : trace).

Definition messages_of past d := read R dims (latest past (numbers (@nat_of_ord _) d)).

Lemma keys_numbering : numbering (@nat_of_ord _ : edge tables -> nat) (keys tables).
Proof. exact: ordinal_numbering. Qed.

Lemma sharedE d : set_of (shared tables (numbers (@nat_of_ord _) d)) = overlap scopes d.1 d.2.
Proof. exact: set_of_common. Qed.

Lemma meetsE e f : meets dims tables e f = meet scopes e f.
Proof. by rewrite /meets occupiedE (sharedE (e, f)). Qed.

Lemma on_latest past c : placed tables past -> on (set_of (shared tables c)) (read R dims (latest past c)).
Proof.
elim: past => [// | [b t] past IH] /= /andP [/(set_of_sub dims) sub /IH]; case: eqP => // -> _.
by apply: on_sub sub _; apply: on_entry.
Qed.

Lemma absorbed_product own past k from U :
  tensor_of (absorbed dims tables own past k from U) =1 contract (set_of (axes_at tables k)) (set_of U)
    (fun x => tensor_of own x * \prod_(g <- from) read R dims (latest past (g, k)) x)%R.
Proof.
move=> x; rewrite sum_toE; apply: eq_sum_out => y.
by rewrite /mirror.tensor_of number_mul number_prod big_map.
Qed.

Lemma on_absorbed own past k from U : placed tables past -> on (set_of (axes_at tables k)) (tensor_of own) ->
  on (set_of U) (tensor_of (absorbed dims tables own past k from U)).
Proof.
move=> in_place on_own x y /(agree_sub (subsetIr (set_of (axes_at tables k)) _)); rewrite !absorbed_product.
apply: on_contract => {}x {}y xy; rewrite (on_own _ _ xy); congr (_ * _)%R; apply: eq_bigr => g _.
by apply: (on_latest in_place); apply: agree_sub xy; rewrite set_of_common subsetIr.
Qed.

Variables (cores : edge tables -> tensor (states dims) R).
Variable chi : edge tables * edge tables -> tensor (states dims) R.
Local Notation N := (Network scopes cores).

Lemma absorbedE own past e (from : pred nat) (P : pred (edge tables)) U :
  cores e =1 tensor_of own -> (forall g, from g = P g) ->
  (forall g, P g -> chi (g, e) =1 messages_of past (g, e)) ->
  tensor_of (absorbed dims tables own past e (filter from (keys tables)) U) =1 absorb N chi e P (set_of U).
Proof.
move=> same fromE heard x; rewrite absorbed_product; apply: eq_sum_out => y; rewrite /= same big_filter.
by rewrite (big_edges keys_numbering); congr (_ * _)%R; apply/esym/eq_big => [g | g /heard ->].
Qed.

Lemma next_messageE own past d : cores d.1 =1 tensor_of own ->
  (forall g, meet scopes g d.1 -> g != d.2 -> chi (g, d.1) =1 messages_of past (g, d.1)) ->
  tensor_of (next_message dims tables own past (numbers (@nat_of_ord _) d)) =1 message N (meet scopes) chi d.
Proof.
move=> same heard; rewrite /message -sharedE; apply: absorbedE => // [g | g /andP []]; last exact: heard.
by rewrite /= meetsE.
Qed.
End Meaning.

Arguments messages_of R dims tables past d _ : clear implicits.
