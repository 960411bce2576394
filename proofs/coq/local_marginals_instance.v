(** Lemma 1 and Theorem 3 on a tree of three edges.

    There are two bits. The middle edge [None] holds both, and is 3 if they are equal and 1 if not. The leaf
    [Some v] holds the bit [v], with the tensor (1, 2). So the middle edge sends a leaf (3 + 2, 1 + 6), and
    the leaf's marginal is (5, 14). *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums runs trees local_marginals.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Local Notation bits := (fun _ : bool_finType => bool_finType).

Definition chain : network rat_realFieldType bits [finType of option bool] :=
  Network (fun e => if e is Some v then [set v] else setT)
    (fun e (x : state bits) =>
       if e is Some v then (if x v then 2%:R else 1) else if x true == x false then 3%:R else 1).

Lemma chain_well_formed : well_formed chain.
Proof. by case=> [v x y /agreeP /= -> // | ]; [apply: set11 | apply: on_setT]. Qed.

Lemma chain_meet e f : meet (scope chain) e f = (isSome e != isSome f).
Proof.
rewrite /meet /overlap; case: e f => [u|] [v|] //=; rewrite ?setIT ?setTI -?card_gt0 ?cards1 //.
by rewrite card_gt0 setI_eq0 disjoints1 inE negbK andNb.
Qed.

Lemma chain_tree : tree (scope chain).
Proof.
split=> [e f | c].
  have middle g : connect (meet (scope chain)) None g by case: g => // v; rewrite connect1 ?chain_meet.
  by apply: connect_trans (middle f); rewrite (sym_connect_sym meet_sym).
rewrite (eq_cycle chain_meet) => /card_uniqP distinct.
have := max_card (mem c); rewrite distinct card_option card_bool.
by case: (c) => [|[?|] [|[?|] [|[?|] []]]].
Qed.

Lemma chain_nodes (F : {set option bool}) : None \in F -> nodes (scope chain) F = setT.
Proof. by move=> middle; apply/eqP; rewrite -subTset (bigcup_sup None). Qed.

Lemma chain_behind : behind (scope chain) None (Some true) = [set None; Some false].
Proof.
have leaf v : behind (scope chain) (Some v) None = [set Some v].
  rewrite (behind_split chain_tree) ?chain_meet // big_pred0 ?setU0 // => g.
  by rewrite chain_meet; case: g.
rewrite (behind_split chain_tree) ?chain_meet // (big_pred1 (Some false)) ?leaf // => g.
by rewrite chain_meet; case: g => [[]|].
Qed.

Lemma sum_second_bit (t : tensor bits rat_realFieldType) x :
  marginal t [set true] x = \sum_(b : bool) t [ffun v => if v then x true else b].
Proof.
pose with_second b : state bits := [ffun v => if v then x true else b].
rewrite marginalE (reindex_onto with_second (fun y => y false)).
  by apply: eq_bigl => b; rewrite ffunE eqxx andbT; apply/agreeP => v /set1P ->; rewrite ffunE.
by move=> y /agreeP xy; apply/ffunP => -[]; rewrite ffunE // xy ?set11.
Qed.

Example lemma_1_instance : exists sent chi,
  [/\ belief_run chain (meet (scope chain)) set0 sent chi, size sent = 4%N
    & forall x, chi (None, Some true) x = if x true then 7%:R else 5%:R].
Proof.
have [sent [chi run]] := run_exists chain (meet (scope chain)); exists sent, chi.
have [_ [_ steps] [/(_ erefl) all_sent _] messages] := lemma_1 chain_well_formed chain_tree run.
split=> // [|x].
  rewrite card_option card_bool in steps; apply/eqP; rewrite eqn_leq steps.
  pose four := [:: (None, Some true); (None, Some false); (Some true, None); (Some false, None)].
  by apply: (@uniq_leq_size _ four) => //; apply/allP; rewrite /= !all_sent ?chain_meet.
rewrite messages ?all_sent ?chain_meet // /contraction chain_nodes ?behind_self //.
rewrite /overlap setTI chain_behind [LHS]sum_second_bit big_bool.
rewrite /product !big_setU1 ?inE // !big_set1 /= !ffunE.
by case: (x true); apply/eqP.
Qed.

Example theorem_3_instance : exists sent chi,
  belief_run chain (meet (scope chain)) set0 sent chi /\
  forall x, absorb chain chi (Some true) [pred g | meet (scope chain) g (Some true)] [set true] x
              = if x true then 14%:R else 5%:R.
Proof.
have [sent [chi run]] := run_exists chain (meet (scope chain)); exists sent, chi; split=> // x.
have [_ <-] := theorem_3 (Some true) chain_well_formed chain_tree run; last by rewrite chain_nodes.
have edges : setT = None |: [set Some true; Some false] by apply/setP => -[[]|]; rewrite !inE.
rewrite sum_second_bit big_bool /product edges !big_setU1 ?inE // !big_set1 /= !ffunE.
by case: (x true); apply/eqP.
Qed.
