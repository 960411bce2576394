(** Theorem 2: [check_factorization] accepts an activation and a base measure that give back the distribution;
    then the statistic is sufficient. It accepts a refusal, [None], if the statistic is not; then there are no
    such factors. The statistic maps the sample [X] to [Y] by its [graph], and [Z] is the parameter. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums fisher_neyman.
From TnFormal Require Export mirror_probability judge_encoding.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition is_partition dims (X Y Z : seq nat) :=
  all (fun v => (v \in X) + (v \in Y) + (v \in Z) == 1)%N (every dims).

Definition is_weight dims (U : seq nat) t := all (mem U) (axes t) && is_nonnegative dims (entry dims t).

Definition check_factorization dims X Y Z graph joint (result : option (table * table)) :=
  let beta := encoded dims X Y graph in
  [&& is_partition dims X Y Z, is_weight dims (X ++ Z) joint &
  if result is Some (xi, nu) then
    [&& is_weight dims (Y ++ Z) xi, is_weight dims X nu &
        equal_on dims (every dims) (entry dims joint)
          (marginalized dims (both (both (entry dims xi) (entry dims nu)) beta) (X ++ Z))]
  else ~~ is_independent dims (both (entry dims joint) beta) X Z Y].

Lemma is_partitionP dims X Y Z : is_partition dims X Y Z ->
  pairwise_disjoint (set_of dims X) (set_of dims Y) (set_of dims Z) /\
  set_of dims X :|: set_of dims Y :|: set_of dims Z = setT.
Proof.
rewrite /is_partition /every -val_enum_ord all_map => /allP once; rewrite /pairwise_disjoint -!setI_eq0.
by split; first (split; apply/eqP); apply/setP => v; move: (once v (mem_enum _ v)); rewrite /= !inE;
  case: (_ \in X); case: (_ \in Y); case: (_ \in Z).
Qed.

Lemma is_weightP R dims U t : is_weight dims U t ->
  on (set_of dims U) (tensor_of R dims (entry dims t)) /\ nonnegative (tensor_of R dims (entry dims t)).
Proof.
case/andP => /(set_of_sub dims) sub /(is_nonnegativeP R) ?; split=> //.
by apply: on_sub sub _; apply: on_entry.
Qed.

Theorem check_factorization_sound R dims X Y Z graph joint result :
  let read t := tensor_of R dims (entry dims t) in
  let beta := encoding (set_of dims Y) (@function_from dims X Y graph) in
  let sufficient := independent (times (read joint) beta) (set_of dims X) (set_of dims Z) (set_of dims Y) in
  let factors xi nu := [/\ on (set_of dims Y :|: set_of dims Z) xi, on (set_of dims X) nu
    & read joint =1 contract setT (set_of dims X :|: set_of dims Z) (times (times xi nu) beta)] in
  check_factorization dims X Y Z graph joint result ->
  if result is Some (xi, nu)
  then [/\ factors (read xi) (read nu), nonnegative (read xi), nonnegative (read nu) & sufficient]
  else ~ sufficient /\ forall xi nu, ~ factors xi nu.
Proof.
move=> read beta sufficient factors /and3P [/is_partitionP [XYZ cover] /(is_weightP R) [onP P0]].
rewrite set_of_cat in onP; have [_ neyman _ _] := theorem_2 XYZ cover (@function_maps dims X Y graph) onP P0.
case: result => [[xi nu] | /(is_independentP R) dependent].
  case/and3P => /(is_weightP R) [on_xi ?] /(is_weightP R) [on_nu ?] /(equalP R) same.
  have found : factors (read xi) (read nu).
    split=> // [|x]; first by rewrite -set_of_cat.
    rewrite /read same marginalizedE set_of_cat; apply: eq_sum_out => y.
    by rewrite bothE /times bothE encodedE.
  by split=> //; apply/neyman; exists (read xi), (read nu).
have insufficient : ~ sufficient.
  have Q : tensor_of R dims (both (entry dims joint) (encoded dims X Y graph)) =1 times (read joint) beta.
    by move=> x; rewrite bothE /times encodedE.
  by move=> indep; apply: dependent => x; rewrite /times !(same_conditional _ _ Q); apply: indep.
by split=> // xi nu found; apply/insufficient/neyman; exists xi, nu.
Qed.
