(** Definition 3 sums over all nodes of a network, also those that lie in no tensor. [contraction], which the
    theorems use, sums over the variables of the tensors. The two differ by the number of states of the closed
    nodes in no tensor. [check_contraction] accepts only the former. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
From TnFormal Require Export mirror.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Nodes.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Variables (E : finType) (N : network R dom E).
Implicit Types (U W : {set V}) (x y : state dom).

(** The contraction to [U] of the network [N] with the nodes [W]. *)
Definition contraction_with W U := contract W U (product N setT).

Lemma card_agree W x : #|agree (~: W) x| = (\prod_(v in W) #|dom v|)%N.
Proof.
pose allowed v := [pred a : dom v | (v \in W) || (x v == a)].
have -> : (\prod_(v in W) #|dom v|)%N = #|(family allowed : simpl_pred (state dom))|.
  rewrite card_family foldrE big_image [LHS]big_mkcond /=; apply: eq_bigr => v _.
  rewrite /allowed; case: (v \in W); first exact: eq_card.
  by rewrite -(card1 (x v)); apply: eq_card => a; rewrite !inE eq_sym.
apply: eq_card => y; apply/forallP/familyP => same v; by move: (same v); rewrite !inE implyNb.
Qed.

Theorem contraction_withE W U x : well_formed N -> nodes (scope N) setT \subset W ->
  contraction_with W U x
    = (\prod_(v in W :\: nodes (scope N) setT :\: U) #|dom v|)%:R * contraction N setT U x.
Proof.
rewrite /contraction_with /contraction; set held := nodes _ _ => wf sub.
have apart : [disjoint W :\: held :\: U & held].
  by rewrite disjoints_subset; apply/subsetP => v; rewrite !inE => /and3P [].
rewrite contractE -{1}(setID W held) (setIidPr sub) setUC setDUl -sum_outU; last first.
  exact: disjointWr (subsetDl _ _) apart.
rewrite mulr_natl -(card_agree _ x) -sumr_const; apply: eq_bigr => y xy; apply/esym.
apply: (on_contract (U := U) (on_product wf)); apply: agree_sub xy.
by rewrite subIset // -disjoints_subset disjoint_sym apart.
Qed.

(** The two agree if each node is open or lies in a tensor. *)
Corollary contraction_with_held W U : well_formed N -> nodes (scope N) setT \subset W ->
  W \subset nodes (scope N) setT :|: U -> contraction_with W U =1 contraction N setT U.
Proof.
move=> wf sub + x; rewrite contraction_withE // setDDl -setD_eq0 => /eqP ->.
by rewrite big_set0 mul1r.
Qed.
End Nodes.

(** The nodes are all the variables of [dims]. *)
Definition contracted dims tables U := sum_to dims (every dims) U (multiply dims tables).

Lemma contractedE dims tables R U :
  tensor_of R dims (contracted dims tables U)
    =1 contraction_with (network_of R dims tables) setT (set_of dims U).
Proof. by move=> x; rewrite sum_toE set_of_every; apply/eq_sum_out/multiplyE. Qed.

Definition check_contraction dims tables U result :=
  (axes result == U) && equal_on dims U (entry dims result) (contracted dims tables U).

Theorem check_contraction_sound R dims tables U result :
  check_contraction dims tables U result ->
  tensor_of R dims (entry dims result) =1 contraction_with (network_of R dims tables) setT (set_of dims U).
Proof.
case/andP => /eqP <- same x; rewrite -contractedE; move: x; apply/equal_onP: same; first exact: on_entry.
by move=> x y xy; rewrite !contractedE; apply: on_marginal.
Qed.

(** With (3, 3) on one bit and a second bit in no tensor, Definition 3 gives (6, 6). *)
Example free_bit :
  let pair n := Table [:: 0%N] [:: qnat n; qnat n] in
  let accepts n := check_contraction [:: 2; 2]%N [:: pair 3%N] [:: 0%N] (pair n) in
  accepts 6%N && ~~ accepts 3%N.
Proof. by vm_compute. Qed.
