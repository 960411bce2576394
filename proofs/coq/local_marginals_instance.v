(** Lemma 1 and Theorem 3 on a tree that branches: a hub with four leaves.

    The hub [None] holds four bits, and is 3 if an even number of them are 1, and 1 if not. The leaf [Some v]
    holds the bit [v], with the tensor (1, 2). Three leaves give the weight 13 to an even number and 14 to an
    odd one. So the hub sends the fourth (3 * 13 + 14, 13 + 3 * 14), and that leaf's marginal is (53, 110). *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums runs trees local_marginals four_bits.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Definition hub_weight (a b c d : bool) := if a (+) b (+) c (+) d then 1%N else 3%N.

Section Star.
Context {R : realFieldType}.

Definition star : network R bit [finType of option variable] :=
  Network (fun e => if e is Some v then [set v] else setT)
    (fun e (x : bits) => (if e is Some v then (x v).+1 else hub_weight (x x1) (x x2) (x y1) (x z1))%:R).

Lemma star_well_formed : well_formed star.
Proof. by case=> [v x y /agreeP /= -> // | ]; [apply: set11 | apply: on_setT]. Qed.

Lemma star_meet e f : meet (scope star) e f = (isSome e != isSome f).
Proof.
rewrite /meet /overlap; case: e f => [u|] [v|] //=; rewrite ?setIT ?setTI -?card_gt0 ?cards1 //.
by rewrite card_gt0 setI_eq0 disjoints1 inE negbK andNb.
Qed.

Lemma star_tree : tree (scope star).
Proof.
split=> [e f | c].
  have hub g : connect (meet (scope star)) None g by case: g => // v; rewrite connect1 ?star_meet.
  by apply: connect_trans (hub f); rewrite (sym_connect_sym meet_sym).
rewrite (eq_cycle star_meet).
by case: c => [|[?|] [|[?|] [|[?|] [|[?|] ?]]]] //=; rewrite !inE /= ?andbF.
Qed.

Lemma star_nodes (F : {set option variable}) : None \in F -> nodes (scope star) F = setT.
Proof. by move=> hub; apply/eqP; rewrite -subTset (bigcup_sup None). Qed.

Lemma star_behind v : behind (scope star) None (Some v) = [set~ Some v].
Proof.
apply/setP => e; rewrite (behind_reverse star_tree) ?(behind_split star_tree) ?star_meet //.
by rewrite big_pred0 ?setU0 ?inE // => g; rewrite star_meet; case: g.
Qed.

Lemma three_branches (x : bits) : product star [set~ Some z1] x
  = (hub_weight (x x1) (x x2) (x y1) (x z1) * ((x x1).+1 * ((x x2).+1 * (x y1).+1)))%:R.
Proof.
rewrite /product (eq_bigl (mem [:: None; Some x1; Some x2; Some y1])) => [| [[[] []] |]]; rewrite ?inE //.
by rewrite -big_uniq // -natr_prod !big_cons big_nil muln1.
Qed.

Lemma sum_three_branches (x : bits) :
  marginal (product star [set~ Some z1]) [set z1] x = (if x z1 then 55 else 53)%N%:R.
Proof.
have term a b c : product star [set~ Some z1] (put y1 c (put x2 b (put x1 a x)))
    = (hub_weight a b c (x z1) * (a.+1 * (b.+1 * c.+1)))%:R by rewrite three_branches !putE.
rewrite marginal_sum_out.
have -> : [set~ z1] = sample :|: [set y1] by apply/setP => -[[] []]; rewrite !inE.
rewrite -sum_outU; last by case: bits_disjoint.
rewrite sum_out_sample 7!sum_out_bit !term -!natrD; congr _%:R.
by case: (x z1).
Qed.

Example lemma_1_instance : exists sent chi,
  [/\ belief_run star (meet (scope star)) set0 sent chi, size sent = 8%N
    & forall x : bits, chi (None, Some z1) x = (if x z1 then 55 else 53)%N%:R].
Proof.
have [sent [chi run]] := run_exists star (meet (scope star)); exists sent, chi.
have [_ [_ steps] [/(_ erefl) all_sent _] messages] := lemma_1 star_well_formed star_tree run.
split=> // [|x].
  rewrite card_option card_prod card_bool in steps; apply/eqP; rewrite eqn_leq steps.
  pose eight := flatten [seq [:: (None, Some v); (Some v, None)] | v <- [:: x1; x2; y1; z1]].
  by apply: (@uniq_leq_size _ eight) => //; apply/allP; rewrite /= !all_sent ?star_meet.
rewrite messages ?all_sent ?star_meet // /contraction star_nodes ?behind_self //.
by rewrite /overlap setTI star_behind -sum_three_branches.
Qed.

Example theorem_3_instance : exists sent chi,
  belief_run star (meet (scope star)) set0 sent chi /\
  forall x : bits, absorb star chi (Some z1) [pred g | meet (scope star) g (Some z1)] [set z1] x
                     = (if x z1 then 110 else 53)%N%:R.
Proof.
have [sent [chi run]] := run_exists star (meet (scope star)); exists sent, chi; split=> // x.
have [_ <-] := theorem_3 (Some z1) star_well_formed star_tree run; last by rewrite star_nodes.
have parts : product star setT =1 times (core star (Some z1)) (product star [set~ Some z1]).
  by move=> y; rewrite /product (big_setD1 (Some z1)) ?inE // setTD.
rewrite marginal_sum_out (eq_sum_out _ parts) (sum_out_times _ _ (@star_well_formed _)).
  by rewrite -marginal_sum_out sum_three_branches -natrM; congr _%:R; case: (x z1).
by rewrite disjoints_subset setCK.
Qed.
End Star.
