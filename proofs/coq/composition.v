(** Lemma 2. Let the functions [f l] map the states of [U] to those of the sets [W l], and let [h] map the
    states of their union to those of [Z], where all these sets are disjoint. The basis encoding of the
    composition is the contraction of the basis encodings of [h] and the [f l] to [Z] and [U]. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums encodings.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Composition.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (U Z : {set V}) (h : state dom -> state dom).

Lemma lemma_2 (L : finType) U (W : L -> {set V}) Z (f : L -> state dom -> state dom) h :
  let Ws := \bigcup_l W l in
  pairwise_disjoint U Ws Z -> (forall k l, k != l -> [disjoint W k & W l]) ->
  (forall l, maps U (W l) (f l)) -> maps Ws Z h ->
  (* [fs x] holds the values of all the [f l] at [x]. *)
  exists2 fs, (forall x l, agree (W l) (f l x) (fs x)) &
    encoding Z (fun x => h (fs x)) =1
    contract (Z :|: Ws :|: U) (Z :|: U)
      (fun x => encoding Z h x * \prod_l encoding (W l) (f l) x : R).
Proof.
move=> Ws [UW _ WZ] apart f_maps h_maps; exists (joined W f) => x; first by move=> l; apply: joined_inside.
have U_out : U \subset ~: Ws by rewrite -disjoints_subset.
have Z_out : Z \subset ~: Ws by rewrite -disjoints_subset disjoint_sym.
rewrite /contract; have -> : (Z :|: Ws :|: U) :\: (Z :|: U) = Ws.
  by rewrite setUAC setDUl setDv set0U; apply/setDidPl; rewrite disjoints_subset subsetC subUset Z_out.
have same y l : agree (~: Ws) x y -> agree (W l) (f l y) y = agree (W l) (joined W f x) y.
  move=> /(agree_sub U_out) /(f_maps l) /agree_left <-.
  exact/agree_left/joined_inside.
under eq_bigr do rewrite prod_indicators -natrM mulnb.
have outside := joined_outside W f x; rewrite (sum_indicators (a := joined W f x)) => [|y xy].
  rewrite outside /=; case: forallP => [_ | [] l]; last by rewrite same ?agree_refl.
  by rewrite andbT /encoding agree_sym (agree_left (agree_sub Z_out outside)) agree_sym.
case/andP => _ /forallP inner; apply/esym/eqP; rewrite -agreeT -(setUCr Ws) agreeU.
by rewrite -(agree_left outside) xy agree_union // => l; rewrite -same //; apply: inner.
Qed.

End Composition.

(** The disjunction Z of a bit X and its negation: the contraction says that Z is true, whatever X is. *)
Section Instance.
Let V := [finType of option (option bool)].
Let bits (v : V) := [finType of bool].
Let X : V := None.
Let Z : V := Some None.
Let W (l : bool) : V := Some (Some l).
Let literal l (x : state bits) : state bits := [ffun _ => l (+) x X].
Let either (x : state bits) : state bits := [ffun _ => x (W true) || x (W false)].

Example lemma_2_instance (x : state bits) :
  contract ([set Z] :|: \bigcup_l [set W l] :|: [set X]) ([set Z] :|: [set X])
    (fun y => encoding [set Z] either y * \prod_l encoding [set W l] (literal l) y) x = (x Z)%:R :> rat.
Proof.
have [||||fs inner <-] := @lemma_2 [realFieldType of rat] _ _ _ [set X] (fun l => [set W l]) [set Z]
  literal either.
- by split; rewrite ?disjoints1 1?disjoint_sym ?disjoints1 ?big_bool !inE.
- by move=> k l; rewrite disjoints1 inE.
- by move=> l y z; rewrite !agree1 !ffunE => /eqP ->.
- by move=> y z; rewrite big_bool agreeU !agree1 !ffunE => /andP [/eqP -> /eqP ->].
move: (inner x true) (inner x false); rewrite /encoding !agree1 !ffunE => /eqP <- /eqP <-.
by case: (x X); case: (x Z).
Qed.

End Instance.
