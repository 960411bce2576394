(** Tensors and contractions that Coq can compute, and what they stand for in [definitions.v].

    The variables are numbered, and [dims] lists how many states each has. A [point] lists the states of all,
    and a [mirror] gives each point a fraction. [point_of], [set_of], [tensor_of] and [network_of] translate,
    and each operation has a lemma that says which definition it computes. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
From TnFormal Require Export mirror_numbers.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.

Notation point := (seq nat) (only parsing).
Notation mirror := (seq nat -> fraction) (only parsing).

(** The entries of a tensor, with the last axis running fastest. *)
Record table := Table { axes : seq nat; cells : seq fraction }.

(** * Computing *)

Fixpoint choices (options : seq (seq nat)) : seq point :=
  if options is first :: rest then let later := choices rest in [seq i :: p | i <- first, p <- later]
  else [:: [::]].

Section Computing.
Variable dims : seq nat.
Implicit Types (U W : seq nat) (p : point) (f g : mirror).

Definition dimension v := (nth 1 dims v).-1.+1.
Definition every := iota 0 (size dims).
Definition minus W U := [seq v <- W | v \notin U].

(** The points that differ from [p] on [W] at most. *)
Definition varied W p := choices [seq if v \in W then iota 0 (dimension v) else [:: nth 0 p v] | v <- every].

(** One point for each joint state of [U], in the order of the variables. *)
Definition points U := varied U (nseq (size dims) 0).

Definition entry (t : table) : mirror :=
  fun p => nth (qnat 0) (cells t) (foldl (fun i v => i * dimension v + nth 0 p v) 0 (axes t)).

Definition multiply (tables : seq table) : mirror := fun p => qprod [seq entry t p | t <- tables].
Definition sum_to W U f : mirror := fun p => qsum (map f (varied (minus W U) p)).
Definition held (tables : seq table) := flatten (map axes tables).
Definition equal_on U f g := all (fun p => qeq (f p) (g p)) (points U).
End Computing.

(** * Meaning *)

Definition variable (dims : seq nat) := [finType of 'I_(size dims)].
Definition states dims (v : variable dims) := [finType of 'I_(dimension dims v)].
Arguments states : clear implicits.
Definition edge (tables : seq table) := [finType of 'I_(size tables)].
Definition table_at (tables : seq table) e := nth (Table [::] [::]) tables e.

Lemma choicesP options p :
  reflect (size p = size options /\ forall v, v < size options -> nth 0 p v \in nth [::] options v)
    (p \in choices options).
Proof.
elim: options p => [|first rest IH] p /=; first by case: p => [|i p]; constructor => // -[].
apply: (iffP allpairsP) => [[[i q] [/= chosen /IH [<- later] ->]] | []]; first by split=> // -[].
case: p => // i q [same] chosen; exists (i, q); split=> //; first exact: (chosen 0).
by apply/IH; split=> // v; apply: (chosen v.+1).
Qed.

Lemma choices_uniq options : all uniq options -> uniq (choices options).
Proof.
elim: options => //= first rest IH /andP [? /IH ?].
by apply: allpairs_uniq => // -[i p] [j q] _ _ [-> ->].
Qed.

Section Points.
Variable dims : seq nat.
Local Notation state := (state (states dims)).
Implicit Types (U W : seq nat) (x y : state).

Definition set_of U : {set variable dims} := [set v : variable dims | val v \in U].
Definition point_of x : point := [seq val (x v) | v <- enum (variable dims)].
Definition state_of (p : point) : state := [ffun v : variable dims => inord (nth 0 p v) : states dims v].

Lemma set_of_nil : set_of [::] = set0.
Proof. by apply/setP => v; rewrite !inE. Qed.

Lemma set_of_cat U W : set_of (U ++ W) = set_of U :|: set_of W.
Proof. by apply/setP => v; rewrite !inE mem_cat. Qed.

Lemma set_of_minus W U : set_of (minus W U) = set_of W :\: set_of U.
Proof. by apply/setP => v; rewrite !inE mem_filter. Qed.

Lemma set_of_every : set_of (every dims) = setT.
Proof. by apply/setP => v; rewrite !inE mem_iota /= add0n ltn_ord. Qed.

Lemma set_of_sub U W : all (mem W) U -> set_of U \subset set_of W.
Proof. by move=> /allP UW; apply/subsetP => v; rewrite !inE => /UW. Qed.

Lemma size_point x : size (point_of x) = size dims.
Proof. by rewrite size_map size_enum_ord. Qed.

Lemma nth_point x (v : variable dims) : nth 0 (point_of x) v = x v.
Proof. by rewrite (nth_map v) ?size_enum_ord // nth_ord_enum. Qed.

Lemma point_ofK : cancel point_of state_of.
Proof. by move=> x; apply/ffunP => v; rewrite ffunE nth_point inord_val. Qed.

Lemma agree_point U x y v : agree (set_of U) x y -> v \in U -> nth 0 (point_of x) v = nth 0 (point_of y) v.
Proof.
move=> /agreeP xy Uv; have [low | high] := ltnP v (size dims); last by rewrite !nth_default ?size_point.
by rewrite !(nth_point _ (Ordinal low)) xy // inE.
Qed.

Lemma variedP W x p :
  reflect (exists2 y, agree (~: set_of W) x y & p = point_of y) (p \in varied dims W (point_of x)).
Proof.
have option (v : variable dims) F : nth [::] (map F (every dims)) v = F (val v) :> seq nat.
  by rewrite (nth_map 0) ?size_iota // nth_iota.
apply: (iffP (choicesP _ _)); rewrite size_map size_iota; last first.
  case=> y /agreeP xy ->; split=> [|v low]; first exact: size_point.
  rewrite (option (Ordinal low)) !(nth_point _ (Ordinal low)).
  by case: ifP => Wv; rewrite ?mem_iota ?add0n ?ltn_ord // xy ?mem_head // !inE Wv.
case=> long chosen.
have read (v : variable dims) : state_of p v = nth 0 p v :> nat.
  rewrite ffunE inordK //; move: (chosen v (ltn_ord v)); rewrite option nth_point.
  by case: ifP => _; rewrite ?mem_iota // inE => /eqP ->.
exists (state_of p).
  apply/agreeP => v; rewrite !inE => /negbTE Wv; apply: ord_inj; rewrite read.
  by move: (chosen v (ltn_ord v)); rewrite option Wv nth_point inE => /eqP.
apply: (@eq_from_nth _ 0); rewrite long ?size_point // => v low.
by rewrite (nth_point _ (Ordinal low)) read.
Qed.

Lemma varied_perm W x :
  perm_eq (varied dims W (point_of x)) [seq point_of y | y <- enum (agree (~: set_of W) x)].
Proof.
apply: uniq_perm => [||p].
- by apply/choices_uniq/allP => _ /mapP [v _ ->]; case: ifP; rewrite ?iota_uniq.
- by rewrite (map_inj_uniq (can_inj point_ofK)) enum_uniq.
by apply/variedP/imageP => -[y]; exists y.
Qed.

Lemma origin : nseq (size dims) 0 = point_of (state_of [::]).
Proof.
apply: (@eq_from_nth _ 0); rewrite size_nseq ?size_point // => v low.
by rewrite nth_nseq low (nth_point _ (Ordinal low)) ffunE nth_nil inordK.
Qed.

Lemma points_cover U x : exists2 y, agree (set_of U) x y & point_of y \in points dims U.
Proof.
exists (mix (set_of U) x (state_of [::])); first by rewrite agree_sym agree_mixl.
by rewrite /points origin; apply/variedP; eexists; last by []; rewrite agree_sym agree_mixr.
Qed.

Lemma points_state U p : p \in points dims U -> exists x, p = point_of x.
Proof. by rewrite /points origin => /variedP [x]; exists x. Qed.

Lemma all_points (P : pred point) : reflect (forall x, P (point_of x)) (all P (points dims (every dims))).
Proof.
apply: (iffP allP) => [holds x | holds _ /points_state [x ->] //].
by have [y] := points_cover (every dims) x; rewrite set_of_every agreeT => /eqP <- /holds.
Qed.
End Points.

Section Tensors.
Variables (R : realFieldType) (dims : seq nat).
Local Open Scope ring_scope.
Local Notation set_of := (set_of dims).
Implicit Types (U W : seq nat) (f g : mirror) (tables : seq table).

Definition tensor_of f : tensor (states dims) R := fun x => number (f (point_of x)).

Definition network_of tables : network R (states dims) (edge tables) :=
  Network (fun e : edge tables => set_of (axes (table_at tables e)))
    (fun e => tensor_of (entry dims (table_at tables e))).

Lemma on_entry t : on (set_of (axes t)) (tensor_of (entry dims t)).
Proof.
move=> x y /agree_point same; congr (number (nth _ _ _)).
elim/last_ind: (axes t) same => // rest v IH same; rewrite !foldl_rcons same ?mem_rcons ?mem_head //.
by rewrite IH // => w earlier; rewrite same // mem_rcons inE earlier orbT.
Qed.

Lemma network_well_formed tables : well_formed (network_of tables).
Proof. by move=> e; apply: on_entry. Qed.

Lemma multiplyE tables : tensor_of (multiply dims tables) =1 product (network_of tables) setT.
Proof.
move=> x; rewrite /tensor_of number_prod (big_nth (Table [::] [::])) big_mkord.
by apply: eq_bigl => e; rewrite inE.
Qed.

Lemma heldE tables : set_of (held tables) = nodes (scope (network_of tables)) setT.
Proof.
rewrite /held /flatten foldrE big_map (big_morph _ (@set_of_cat dims) (set_of_nil dims)).
by rewrite (big_nth (Table [::] [::])) big_mkord; apply: eq_bigl => e; rewrite inE.
Qed.

Lemma sum_toE W U f : tensor_of (sum_to dims W U f) =1 contract (set_of W) (set_of U) (tensor_of f).
Proof.
by move=> x; rewrite /tensor_of number_sum (perm_big _ (varied_perm _ x)) big_image set_of_minus.
Qed.

(** The mirror of the [contraction] that the theorems use. *)
Lemma contractionE tables U :
  tensor_of (sum_to dims (held tables) U (multiply dims tables))
    =1 contraction (network_of tables) setT (set_of U).
Proof. by move=> x; rewrite sum_toE heldE; apply/eq_sum_out/multiplyE. Qed.

(** Two tensors on [U] are compared at the states of [U] alone. *)
Lemma equal_onP U f g : on (set_of U) (tensor_of f) -> on (set_of U) (tensor_of g) ->
  reflect (tensor_of f =1 tensor_of g) (equal_on dims U f g).
Proof.
move=> on_f on_g; apply: (iffP allP) => [same x | same _ /points_state [x ->]]; last first.
  by rewrite (@number_eq R); apply/eqP/same.
by have [y xy /same] := points_cover U x; rewrite (on_f _ _ xy) (on_g _ _ xy) (@number_eq R) => /eqP.
Qed.

Lemma equalP f g : reflect (tensor_of f =1 tensor_of g) (equal_on dims (every dims) f g).
Proof. by apply: equal_onP; rewrite set_of_every; apply: on_setT. Qed.
End Tensors.

Arguments tensor_of R dims f _ : clear implicits.
Arguments network_of : clear implicits.
