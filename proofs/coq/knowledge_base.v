(** Lemma 3: a true head passes through conjunction and negation. Fixing the head of a conjunction to 1
    fixes each argument to 1, and fixing the head of a negation to 1 fixes its argument to 0.

    Theorem 6: a knowledge base is a network. The conjunction of its formulas is their contraction with all
    variables open. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums formulas.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section KnowledgeBase.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (U W : {set V}) (x : state dom).

(** Fixing the heads of an encoding to [a] leaves the indicator that the function has the value [a]. *)
Lemma contract_head U W (a : state dom) q x : [disjoint W & U] -> maps U W q ->
  contract (W :|: U) U (times (one_hot W a) (encoding W q)) x = (agree W a (q x))%:R :> R.
Proof.
move=> WU Hq; rewrite /contract setDUl setDv setU0 (setDidPl WU).
have ax : agree (~: W) x (mix W a x) by rewrite agree_sym agree_mixr.
rewrite (bigD1 _ ax) /= big1 ?addr0 => [|y /andP [xy ne]]; rewrite /times /one_hot /encoding.
  have qx : agree W (q x) (q (mix W a x)).
    by apply/Hq/(agree_sub _ ax); rewrite -disjoints_subset disjoint_sym.
  by rewrite -(agree_left qx) !(agree_sym W _ (mix W a x)) !(agree_left (agree_mixl W a x)) agree_refl mul1r.
case ay: (agree W a y); last by rewrite mul0r.
rewrite eq_sym -agreeT -(setUCr W) agreeU in ne.
by rewrite (agree_left (agree_mixl W a x)) (agree_left (agree_mixr W a x)) ay xy in ne.
Qed.

Theorem theorem_6 (L : finType) (N : network R dom L) :
  (forall l, formula (core N l)) ->
  conjunction (core N) setT =1 contraction N setT setT.
Proof.
move=> HN x; rewrite /contraction contract_setT /conjunction -prod_indicators; apply: eq_bigr => l _.
by case: (HN l x) => ->; rewrite ?eqxx // eq_sym oner_eq0.
Qed.

End KnowledgeBase.

Section Connectives.
Context {R : realFieldType} {V : finType}.

Lemma lemma_3 (U : {set V}) (X Y : V) :
  let bits (v : V) := [finType of bool] in
  let constant (b : bool) : state bits := [ffun _ => b] in
  let epsilon b v : tensor bits R := one_hot [set v] (constant b) in
  let beta (q : state bits -> bool) := encoding [set Y] (fun x => constant (q x)) in
  (Y \notin U ->
     contract (Y |: U) U (times (epsilon true Y) (beta (fun x => [forall v in U, x v])))
     =1 (fun x => \prod_(v in U) epsilon true v x)) /\
  (Y != X ->
     contract [set Y; X] [set X] (times (epsilon true Y) (beta (fun x => ~~ x X)))
     =1 epsilon false X).
Proof.
move=> bits constant epsilon beta; split=> fresh x.
  rewrite contract_head ?disjoints1 // => [|y z /agreeP yz]; rewrite agree1 !ffunE.
    rewrite prod_indicators eq_sym eqb_id; congr (nat_of_bool _)%:R.
    by apply: eq_forallb => v; rewrite agree1 ffunE eq_sym eqb_id.
  by apply/eqP/eq_forallb_in => v /yz.
rewrite contract_head ?disjoints1 ?inE // => [|y z]; last by rewrite !agree1 !ffunE => /eqP ->.
by rewrite /epsilon /one_hot !agree1 !ffunE; case: (x X).
Qed.

End Connectives.

Section Instances.
Import ModusPonens.

(** The contraction of "[a]" and "[a] implies [b]" is the formula "[a] and [b]". *)
Example theorem_6_instance :
  let N := Network (fun l => if l is fact then [set true] else setT) rules in
  well_formed N /\ contraction N setT setT =1 truth (fun x => a x && b x).
Proof.
move=> N; split=> [[] | x]; [|exact: on_setT|].
  by move=> x y; rewrite agree1 /= /rules /truth /a => /eqP ->.
rewrite -(@theorem_6 _ _ _ _ N formula_rules) /conjunction -big_andE big_mkcond big_bool.
by rewrite !inE !truth_eq1 /truth; case: (a x).
Qed.

(** The head is [None], and the arguments are [Some true] and [Some false]. *)
Example lemma_3_instance (x : state (fun _ : option bool => [finType of bool])) :
  let constant b : state (fun _ : option bool => [finType of bool]) := [ffun _ => b] in
  let true_head q := times (one_hot [set None] (constant true)) (encoding [set None] (constant \o q)) in
  let U := [set Some true; Some false] in
  contract (None |: U) U (true_head (fun x => [forall v in U, x v])) x
    = (x (Some true) && x (Some false))%:R :> rat /\
  contract [set None; Some true] [set Some true] (true_head (fun x => ~~ x (Some true))) x
    = (~~ x (Some true))%:R.
Proof.
move=> constant true_head U; have [conj neg] := lemma_3 (R := [realFieldType of rat]) U (Some true) None.
split; [rewrite [LHS]conj ?inE // big_setU1 ?inE // big_set1 | rewrite [LHS]neg //].
  by rewrite /one_hot !agree1 !ffunE; do 2!case: (x _).
by rewrite /one_hot agree1 ffunE; case: (x _).
Qed.

End Instances.
