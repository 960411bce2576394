(** Lemmas 4 and 5 and Theorem 1 on a chain of three bits, in which each end tends to equal the middle.
    The ends are dependent, and become independent once the middle is given. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums conditional_independence interactions hammersley_clifford.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Local Notation first := (Some false).
Local Notation middle := (@None bool).
Local Notation third := (Some true).

Definition bits (v : option bool) := [finType of bool].
Definition triple a b c : state bits := [ffun v => if v is Some e then if e then c else a else b].

(** The edge [e] joins the end [Some e] to the middle. *)
Definition links (e : bool) := [set Some e; middle].
Definition coupling (e : bool) : tensor bits rat := fun x => if x (Some e) == x middle then 2%:R else 1.
Definition chain : tensor bits rat := fun x => coupling true x * coupling false x / 18%:R.

Lemma tripleE a b c v : triple a b c v = if v is Some e then if e then c else a else b.
Proof. exact: ffunE. Qed.

Lemma sum_triples (t : tensor bits rat) : \sum_x t x = \sum_a \sum_b \sum_c t (triple a b c).
Proof.
rewrite !pair_bigA (reindex (fun p => triple p.1.1 p.1.2 p.2)) //=.
exists (fun x : state bits => (x first, x middle, x third)) => [[[a b] c] | x] _; first by rewrite !ffunE.
by apply/ffunP => -[[] |]; rewrite ffunE.
Qed.

Lemma coupling_triple e a b c : coupling e (triple a b c) = if (if e then c else a) == b then 2%:R else 1.
Proof. by rewrite /coupling !ffunE. Qed.

Lemma chain_positive : positive chain.
Proof. by move=> x; rewrite /chain /coupling; do 2!case: ifP. Qed.

Lemma chain_distribution : distribution chain.
Proof.
split=> [x |]; first exact/ltW/chain_positive.
by rewrite sum_triples !big_bool /chain !coupling_triple; apply/eqP; vm_compute.
Qed.

Lemma chain_network :
  well_formed (Network links coupling) /\
  chain =1 normalization (contraction (Network links coupling) setT setT).
Proof.
split=> [e x y /= | x]; first by rewrite agreeU !agree1 /coupling => /andP [/eqP -> /eqP ->].
rewrite normalizationE (_ : \sum_y _ = 18%:R); first by rewrite pnatr_eq0 contraction_setT big_bool.
rewrite (eq_bigr _ (fun y _ => contraction_setT _ y)) sum_triples !big_bool.
by rewrite /core !coupling_triple; apply/eqP; vm_compute.
Qed.

Lemma ends_apart : ~~ adjacent links first third.
Proof. by apply/existsPn => -[]; rewrite !inE. Qed.

Lemma links_capture : clique_capturing links.
Proof.
move=> U clique; exists (third \in U); apply/subsetP => -[[] |] Uv; rewrite !inE ?Uv //.
by case U3: (third \in U) => //; case/negP: ends_apart; apply: clique.
Qed.

Lemma others_middle : ~: [set first; third] = [set middle].
Proof. by apply/setP => -[[] |]; rewrite !inE. Qed.

(** The ends are both 0 with probability 5/18, not 1/4. *)
Lemma ends_dependent : ~ independent chain [set first] [set third] set0.
Proof.
have apart : pairwise_disjoint [set first] [set third] set0 by split; rewrite disjoints1 inE.
move=> /(independent_cleared chain_distribution.1 apart) /(_ (triple false false false)) /eqP.
rewrite !setU0 !marginalE (eq_bigl xpredT _ (agree0 _)) chain_distribution.2.
rewrite ![\sum_(y | agree _ _ y) _]big_mkcond !sum_triples !big_bool /chain !coupling_triple.
by rewrite !agreeU !agree1 !tripleE; vm_compute.
Qed.

Example theorem_1_instance :
  [/\ ~ independent chain [set first] [set third] set0,
      independent chain [set first] [set third] [set middle]
    & exists cores, [/\ well_formed (Network links cores), forall e, positive (cores e)
        & chain =1 contraction (Network links cores) setT setT]].
Proof.
have [_ /(_ chain_positive links_capture) [c12 c23 c34]] := theorem_1 links chain_distribution.
have pairwise := c23.1 (c12.1 (ex_intro _ coupling chain_network)).
split; [exact: ends_dependent | | exact/c34].
by rewrite -others_middle; apply: pairwise ends_apart.
Qed.

(** The term of the two ends is 1, while that of two neighbors is not. *)
Example lemma_5_instance :
  (forall x y, interaction chain y [set first; third] x = 1) /\
  interaction chain (triple false false false) [set first; middle] (triple true true true) = 4%:R.
Proof.
split=> [x y |].
  apply: (@lemma_5 _ _ _ chain first third chain_positive); rewrite ?set21 ?set22 // others_middle.
  have [_ indep _] := theorem_1_instance.
  exact: eq_independent (normalization_id chain_distribution (frefl _)) indep.
rewrite -[[set middle]]setU0 !interactionU1 ?inE // !interaction0.
by rewrite /chain /coupling !mixE !tripleE !inE; apply/eqP; vm_compute.
Qed.

Example lemma_4_instance :
  \prod_(U : {set option bool}) interaction chain (triple false false false) U (triple true false true)
  = 18%:R^-1.
Proof. by rewrite -(lemma_4 _ chain_positive).2 /chain !coupling_triple; apply/eqP; vm_compute. Qed.
