(** Definition 6: [check_encoding] accepts only the basis encoding of a function from [X] to [Y].

    A function is given by its graph, which pairs states of [X] with states of [Y]. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
From TnFormal Require Export mirror.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Section Graphs.
Variables (dims X Y : seq nat) (graph : seq (seq nat * seq nat)).

(** The state of [v] in the row of the graph that belongs to [p]. *)
Definition looked_up (p : point) v :=
  nth 0 (nth [::] (unzip2 graph) (index (map (nth 0 p) X) (unzip1 graph))) (index v Y).

Definition encoded : mirror :=
  fun p => qnat (all (fun v => (v \in Y) ==> (looked_up p v %% dimension dims v == nth 0 p v)) (every dims)).

Definition function_from (x : state (states dims)) : state (states dims) :=
  [ffun v : variable dims => inZp (looked_up (point_of x) v) : states dims v].

Lemma function_maps : maps (set_of dims X) (set_of dims Y) function_from.
Proof.
move=> x y xy; apply/agreeP => v _; rewrite !ffunE /looked_up.
suff -> : map (nth 0 (point_of x)) X = map (nth 0 (point_of y)) X by [].
by apply/eq_in_map => w; apply: agree_point.
Qed.

Lemma encodedE R : tensor_of R dims encoded =1 encoding (set_of dims Y) function_from.
Proof.
move=> x; rewrite /tensor_of number_nat /every -val_enum_ord all_map; congr ((nat_of_bool _)%:R)%R.
apply/allP/forallP => [same v | same v _]; [move: (same v (mem_enum _ v)) | move: (same v)].
  by rewrite /= inE ffunE nth_point.
by rewrite /= inE ffunE nth_point.
Qed.
End Graphs.

Definition check_encoding dims X Y graph result :=
  (axes result == Y ++ X) && equal_on dims (every dims) (entry dims result) (encoded dims X Y graph).

Theorem check_encoding_sound R dims X Y graph result :
  let q := @function_from dims X Y graph in
  check_encoding dims X Y graph result ->
  maps (set_of dims X) (set_of dims Y) q /\
  tensor_of R dims (entry dims result) =1 encoding (set_of dims Y) q.
Proof.
move=> q /andP [_ /(equalP R) same]; split=> [|x]; first exact: function_maps.
by rewrite same encodedE.
Qed.
