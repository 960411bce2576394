(** Theorems 4 and 5 on three neurons with a skip connection: H = not X, Y = X xor H and W = Y. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums encodings runs function_network evaluation outputs.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

(** Each neuron [e] has the one output [Some e]. *)
Definition neuron := [finType of option bool].
Definition negate : neuron := None.
Definition compare : neuron := Some false.
Definition copy : neuron := Some true.

Definition bits (v : option neuron) := [finType of bool].
Local Notation X := (None : option neuron).
Local Notation H := (Some negate).
Local Notation Y := (Some compare).
Local Notation W := (Some copy).

Definition skip : neurons bits neuron :=
  Neurons (fun e => match e with None => [set X] | Some false => [set X; H] | Some true => [set Y] end)
    (fun e => [set Some e])
    (fun e (x : state bits) =>
       [ffun _ => match e with None => ~~ x X | Some false => x X (+) x H | Some true => x Y end]).

Lemma skip_feeds e f : feeds skip e f = ((e, f) \in [:: (negate, compare); (compare, copy)]).
Proof. by rewrite /feeds setI_eq0 disjoints1 negbK; case: e f => [[]|] [[]|]; rewrite !inE. Qed.

Lemma skip_decomposition : decomposition skip.
Proof.
split=> [e | e f | e f | v].
- split=> [|x y]; first by rewrite -card_gt0 cards1.
  rewrite agree1 !ffunE; case: e => [[]|] /=; rewrite ?agreeU !agree1 //; last by move/eqP ->.
  by case/andP => /eqP -> /eqP ->.
- by rewrite disjoints1 inE.
- pose rank (e : neuron) := if e is Some b then b.+1 else 0%N.
  have up g h : feeds skip g h -> (rank g < rank h)%N by rewrite skip_feeds; case: g h => [[]|] [[]|].
  move/up; apply: contraTN => /connectP [p + ->]; rewrite -leqNgt.
  by elim: p f => //= g p IH f /andP [/up /ltnW fg /IH]; apply: leq_trans.
by case: v => [e|]; [exists e | exists negate]; rewrite !inE eqxx ?orbT.
Qed.

Lemma union_of_three (A : neuron -> {set option neuron}) : \bigcup_e A e = A negate :|: A compare :|: A copy.
Proof.
apply/setP => v; rewrite !inE; apply/bigcupP/idP => [[[[]|] _ ->] | ]; rewrite ?orbT //.
by case/orP => [/orP [] | ]; [exists negate | exists compare | exists copy].
Qed.

Lemma skip_sources : sources skip = [set X].
Proof. by rewrite /sources union_of_three; apply/setP => -[[[]|]|]; rewrite !inE. Qed.

Lemma skip_sinks : sinks skip = [set W].
Proof. by rewrite /sinks union_of_three; apply/setP => -[[[]|]|]; rewrite !inE. Qed.

Definition values (x : state bits) : state bits :=
  [ffun v => match v with None => x X | Some None => ~~ x X | _ => true end].

Lemma values_sources x : agree (sources skip) x (values x).
Proof. by rewrite skip_sources agree1 ffunE. Qed.

Lemma values_consistent x : consistent skip (values x).
Proof. by case=> [[]|]; rewrite agree1 !ffunE //=; case: (x X). Qed.

Section Skip.
Context {R : realFieldType}.

(** The contracted network says that W is true, whatever X is. *)
Example theorem_4_instance (x : state bits) :
  contraction (function_network skip) setT [set W; X] x = (x W)%:R :> R.
Proof.
have [q [extends _]] := theorem_4 (R := R) skip_decomposition.
rewrite skip_sinks {1}skip_sources => <-; rewrite /encoding agree1.
have /extends <- := conj (values_sources x) (values_consistent x).
by rewrite ffunE; case: (x W).
Qed.

(** Some run ends, and the neuron of Y, which shares its input X with that of H, has sent (0, 1). *)
Example theorem_5_instance (x : state bits) :
  let G := with_inputs skip x in
  exists sent chi,
    [/\ belief_run (function_network G) (feeds G) set0 sent chi, (inl negate, inl compare) \in sent
      & forall y : state bits, chi (inl compare, inl copy) y = (y Y)%:R :> R].
Proof.
move=> G; have [sent [chi run]] := run_exists (function_network (R := R) G) (feeds G).
have [_ _ [/(_ erefl) all_sent _] hot] :=
  theorem_5 skip_decomposition (values_sources x) (values_consistent x) run.
have arrows e f : feeds skip e f -> (inl e, inl f) \in sent by apply: (all_sent (inl e) (inl f)).
exists sent, chi; split=> // [|y]; first by rewrite arrows ?skip_feeds.
have [|-> _] := hot (inl compare) (inl copy) y; first by rewrite arrows ?skip_feeds.
rewrite /one_hot (_ : overlap _ _ _ = [set Y]); first by rewrite agree1 ffunE; case: (y Y).
by apply/setP => -[[[]|]|]; rewrite !inE.
Qed.

(** No message holds the output W, yet its neuron reads off that it is true. *)
Example outputs_read_off_instance (x : state bits) :
  let G := with_inputs skip x in
  exists sent chi, belief_run (function_network G) (feeds G) set0 sent chi /\
    forall y : state bits,
      absorb (function_network G) chi (inl copy) [pred g | feeds G g (inl copy)] [set W] y = (y W)%:R :> R.
Proof.
move=> G; have [sent [chi run]] := run_exists (function_network (R := R) G) (feeds G).
exists sent, chi; split=> // y.
rewrite (outputs_read_off skip_decomposition (values_sources x) (values_consistent x) run) ?subsetUr //.
by rewrite /one_hot agree1 ffunE; case: (y W).
Qed.
End Skip.
