(** Beyond the paper: the derivatives of a contraction. [D F W] contracts all tensors but those of F to W.

    1. Adding h to one entry of a tensor adds h times that entry of its [D] to the network's sum.
    2. A tensor times its [D] is the marginal.
    3. Take siblings F and G of a contraction tree, with open variables A and B. Their parent's value is the
       contraction of their values, and F's [D] is the parent's [D] contracted with G's value. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums contraction.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Gradient.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (A B U W : {set V}) (s t : tensor dom R).

Lemma contractC A B U s t : contract (A :|: B) U (times s t) =1 contract (B :|: A) U (times t s).
Proof. by rewrite setUC; apply: eq_sum_out => x; apply: mulrC. Qed.

Lemma sum_out_one_hot U a t x : on U t -> sum_out U (times (one_hot U a) t) x = t a.
Proof.
move=> on_t; rewrite /sum_out (bigD1 (mix U a x)) /=; last by rewrite agree_sym agree_mixr.
rewrite big1 => [ | y /andP [/agreeP xy]].
  by rewrite /times /one_hot agree_sym agree_mixl mul1r addr0; apply/on_t/agree_mixl.
rewrite /times /one_hot; case: agreeP => [ay /eqP [] | _ _]; last by rewrite mul0r.
by apply/ffunP => v; rewrite mixE; case Uv: (v \in U); [rewrite ay | rewrite xy // inE Uv].
Qed.

Section Network.
Variables (E : finType) (N : network R dom E).
Hypothesis wf : well_formed N.
Implicit Types F G : {set E}.
Local Notation held := (nodes (scope N)).
Local Notation others e := (contraction N (~: [set e]) (scope N e)).

Lemma held1 e : held [set e] = scope N e.
Proof. exact: big_set1. Qed.

Lemma held_sub F G : F \subset G -> held F \subset held G.
Proof. by move=> /setUidPr <-; rewrite nodesU subsetUl. Qed.

Lemma on_contraction F W : on W (contraction N F W).
Proof. exact: on_sub (subsetIr _ _) (on_contract (on_product wf)). Qed.

Lemma marginal_factors e : contraction N setT (scope N e) =1 times (core N e) (others e).
Proof.
have [ | _ apart] := commutation (F := [set e]) (G := ~: [set e]) (scope N e) wf.
  by rewrite disjoints_subset setCK.
move=> x; rewrite -(setUCr [set e]) apart ?held1 ?subsetIl //; congr (_ * _).
by rewrite /contraction held1 contractE setDv sum_out0 /product big_set1.
Qed.

Lemma total_linear e : contraction N setT set0 =1 sum_out (scope N e) (times (core N e) (others e)).
Proof.
have [ | early _] := commutation (F := ~: [set e]) (G := [set e]) set0 wf; first by rewrite disjoints_subset.
move=> x; rewrite -(setUCr [set e]) setUC (early (scope N e)) held1 ?setU0 ?subsetIr ?subsetUr //.
by rewrite contractE setUid setD0; apply: eq_sum_out => y; rewrite /times /product big_set1 mulrC.
Qed.

(** [W] lies among the variables of [F], and includes all that [F] shares with the other tensors. *)
Definition fits F W := held F :&: held (~: F) \subset W /\ W \subset held F.

(** The one step behind both passes: two of three parts, contracted to variables of the third. *)
Lemma contract_pair F G A B U :
  [disjoint F & G] -> fits F A -> fits G B -> U \subset held (~: (F :|: G)) ->
  contraction N (F :|: G) U =1 contract (A :|: B) U (times (contraction N F A) (contraction N G B)).
Proof.
move=> FG [sharedA heldA] [sharedB heldB] third x.
have [early _] := commutation U wf FG; rewrite (early A); first last.
- by rewrite -setUA subsetU // heldA.
- apply/(subset_trans _ sharedA)/setIS; rewrite subUset held_sub -?disjoints_subset 1?disjoint_sym //=.
  by apply/(subset_trans third)/held_sub; rewrite setCS subsetUl.
rewrite contractC [RHS]contractC; apply: contract_first; first exact: on_contraction.
  apply/(subset_trans _ sharedB)/setIS; rewrite subUset; apply/andP; split.
    by apply/(subset_trans heldA)/held_sub; rewrite -disjoints_subset.
  by apply/(subset_trans third)/held_sub; rewrite setCS subsetUr.
by rewrite -setUA subsetU // heldB.
Qed.

Lemma reverse_step F G A B :
  [disjoint F & G] -> A \subset held F -> fits G B ->
  let W := held (F :|: G) :&: held (~: (F :|: G)) in
  contraction N (~: F) A
    =1 contract (W :|: B) A (times (contraction N (~: (F :|: G)) W) (contraction N G B)).
Proof.
move=> FG heldA fitsB W.
have rest : ~: (F :|: G) :|: G = ~: F.
  by apply/setP => e; rewrite !inE; case Fe: (e \in F); rewrite /= ?orNb ?(disjointFr FG Fe).
rewrite -rest; apply: contract_pair; rewrite ?rest ?setCK //.
  by rewrite disjoints_subset setCS subsetUr.
by split; rewrite ?subsetIr // setCK setIC.
Qed.
End Network.

Lemma total_affine (E : finType) (N : network R dom E) e a h x :
  well_formed N ->
  let t f y := if f == e then core N e y + h * one_hot (scope N e) a y else core N f y in
  contraction (Network (scope N) t) setT set0 x
    = contraction N setT set0 x + h * contraction N (~: [set e]) (scope N e) a.
Proof.
move=> wf t; set M := Network _ t.
have wfM : well_formed M.
  move=> f y z /=; rewrite /t; case: eqP => [-> yz | _ /wf //].
  by rewrite (wf _ _ _ yz) /one_hot ![agree _ a _]agree_sym (agree_left yz).
have same : contraction M (~: [set e]) (scope N e) =1 contraction N (~: [set e]) (scope N e).
  by apply: eq_sum_out => y; apply: eq_bigr => f; rewrite !inE /= /t => /negbTE ->.
rewrite (total_linear wfM e) (total_linear wf e) -(sum_out_one_hot a x (on_contraction wf _ (W := _))).
rewrite /sum_out mulr_sumr -big_split; apply: eq_bigr => y _.
by rewrite /times same /= /t eqxx mulrDl mulrA.
Qed.

Theorem gradient (E : finType) (N : network R dom E) :
  well_formed N ->
  let held := nodes (scope N) in
  let D F W := contraction N (~: F) W in
  let shared F := held F :&: held (~: F) in
  [/\ forall e a h x,
        let t f y := if f == e then core N e y + h * one_hot (scope N e) a y else core N f y in
        contraction (Network (scope N) t) setT set0 x
          = contraction N setT set0 x + h * D [set e] (scope N e) a,
      forall e, contraction N setT (scope N e) =1 times (core N e) (D [set e] (scope N e))
    & forall (F G : {set E}) A B,
        [disjoint F & G] ->
        shared F \subset A -> A \subset held F -> shared G \subset B -> B \subset held G ->
        let W := shared (F :|: G) in
        contraction N (F :|: G) W =1 contract (A :|: B) W (times (contraction N F A) (contraction N G B)) /\
        D F A =1 contract (W :|: B) A (times (D (F :|: G) W) (contraction N G B))].
Proof.
move=> wf held D shared; split=> [e a h x | e | F G A B FG sharedA heldA sharedB heldB].
- exact: total_affine.
- exact: marginal_factors.
by split; [apply: contract_pair => //; apply: subsetIr | apply: reverse_step].
Qed.

End Gradient.
