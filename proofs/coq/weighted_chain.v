(** A network for instances: a chain of three edges on the bits A and B. The [fact] is (0, w) on A, the [rule]
    is "A implies B", and the [goal] is (1, 3) on B. Its one solution makes both bits true. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition bit (v : bool) := [finType of bool].
Notation bit_a := true (only parsing).
Notation bit_b := false (only parsing).
Notation fact := (Some bit_a) (only parsing).
Notation goal := (Some bit_b) (only parsing).
Notation rule := (None : option bool) (only parsing).

Definition chain_scope (e : option bool) : {set bool} := if e is Some v then [set v] else setT.

Definition chain (w : rat) : network [realFieldType of rat] bit [finType of option bool] :=
  Network chain_scope (fun e (x : state bit) =>
    match e with
    | Some true => if x bit_a then w else 0
    | None => (x bit_a ==> x bit_b)%:R
    | Some false => if x bit_b then 3%:R else 1
    end).

Definition both : state bit := [ffun => true].

Lemma chain_well_formed w : well_formed (chain w).
Proof. by move=> [[] |] x y /agreeP xy /=; rewrite !xy ?inE. Qed.

Lemma chain_ge0 w : 0 <= w -> forall e, nonnegative (core (chain w) e).
Proof. by move=> w_ge0 [[] |] x /=; rewrite ?ler0n //; case: ifP. Qed.

Lemma chain_meet e f : meet chain_scope e f = (e == rule) (+) (f == rule).
Proof.
rewrite /meet /overlap setI_eq0.
by case: e f => [[] |] [[] |]; rewrite //= ?disjoints1 1?disjoint_sym ?disjoints1 ?inE.
Qed.

Lemma chain_product w x : product (chain w) setT x = if x == both then w * 3%:R else 0.
Proof.
have -> : (x == both) = x bit_a && x bit_b.
  by apply/eqP/andP => [-> | [a b]]; last apply/ffunP => -[]; rewrite !ffunE.
rewrite /product (eq_bigl (mem [:: fact; rule; goal])) => [ | [[] |]]; rewrite ?inE //.
rewrite -big_uniq // !big_cons big_nil /=.
by case: (x bit_a); case: (x bit_b); rewrite /= ?mul0r ?mulr0 ?mul1r ?mulr1.
Qed.

Lemma chain_contraction w U : contraction (chain w) setT U both = w * 3%:R.
Proof.
rewrite /contraction /contract (bigD1 both) ?agree_refl //= chain_product eqxx big1 ?addr0 //.
by move=> x /andP [_ other]; rewrite chain_product (negbTE other).
Qed.
