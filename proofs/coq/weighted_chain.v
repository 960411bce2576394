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

Section Chain.
Context {R : realFieldType}.
Implicit Type w : R.

Definition chain w : network R bit [finType of option bool] :=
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
Proof. by move=> w_ge0 [[] |] x /=; rewrite ?ler0n //; case: ifP; rewrite ?ler0n ?ler01. Qed.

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

(** At a fixed point the fact's message rules out that A is false, and then the rule's that B is false. Any
    tensors [t] with the zeros of the chain will do. *)
Lemma chain_deduces w (t : option bool -> tensor bit R) chi :
  let M := Network chain_scope t in
  (forall e x, core (chain w) e x = 0 -> t e x = 0) ->
  (forall d, d \in directions M -> update M chi d =1 chi d) ->
  forall x : state bit, x bit_b = false -> chi (rule, goal) x = 0.
Proof.
move=> M zeros fixed.
have needs_a (x : state bit) : x bit_a = false -> chi (fact, rule) x = 0.
  move=> not_a; rewrite -fixed ?inE ?chain_meet // /update /supp [message _ _ _ _ _]big1 ?eqxx //.
  by move=> y /agreeP xy /=; rewrite zeros ?mul0r //= -xy ?not_a // !inE.
move=> x not_b; rewrite -fixed ?inE ?chain_meet // /update /supp [message _ _ _ _ _]big1 ?eqxx //.
move=> y /agreeP xy /=; case a: (y bit_a).
  by rewrite zeros ?mul0r //= a -(xy bit_b) ?not_b // !inE.
by rewrite (bigD1 fact) /= ?chain_meet // needs_a // mul0r mulr0.
Qed.
End Chain.
