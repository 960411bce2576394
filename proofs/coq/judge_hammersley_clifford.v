(** Theorem 1: [check_markov_factors] accepts positive factors on the given edges whose contraction is the
    distribution. It accepts a refusal, [None], if two variables that share no edge are dependent given all
    others; then no network on these edges has that distribution. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums interactions hammersley_clifford.
From TnFormal Require Export mirror_probability.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition has_obstacle dims (edges : seq (seq nat)) f :=
  has (fun a => has (fun b =>
    if (a < b)%N && ~~ has (fun U : seq nat => (a \in U) && (b \in U)) edges
    then ~~ is_independent dims f [:: a] [:: b] (minus (every dims) [:: a; b]) else false)
  (every dims)) (every dims).

Definition check_markov_factors dims edges joint (result : option (seq table)) :=
  is_distribution dims (entry dims joint) &&
  if result is Some factors then
    [&& map axes factors == edges, all (fun t => is_positive dims (entry dims t)) factors
      & equal_on dims (every dims) (entry dims joint) (multiply dims factors)]
  else has_obstacle dims edges (entry dims joint).

Definition hypergraph_of dims (edges : seq (seq nat)) (e : 'I_(size edges)) := set_of dims (nth [::] edges e).
Arguments hypergraph_of : clear implicits.

Lemma has_obstacleP R dims edges f : has_obstacle dims edges f ->
  exists a b, [/\ a != b, ~~ adjacent (hypergraph_of dims edges) a b
    & ~ independent (tensor_of R dims f) [set a] [set b] (~: [set a; b])].
Proof.
rewrite /has_obstacle {2 3}/every -val_enum_ord => /hasP [_ /mapP [a _ ->] /hasP [_ /mapP [b _ ->]]].
case: ifP => // /andP [ab /hasPn apart] /(is_independentP R) dependent; exists a, b; split.
- by rewrite neq_ltn ab.
- by apply/nandP; right; apply/existsPn => e; rewrite !inE; apply/apart/mem_nth.
have one v : set_of dims [:: val v] = [set v] by apply/setP => w; rewrite !inE.
by move: dependent; rewrite set_of_minus set_of_every setTD -[[:: _; _]]cat1s set_of_cat !one.
Qed.

Theorem check_markov_factors_sound R dims edges joint result :
  let P := tensor_of R dims (entry dims joint) in
  check_markov_factors dims edges joint result ->
  distribution P /\
  if result is Some factors then
    let N := network_of R dims factors in
    [/\ map axes factors = edges, forall e, positive (core N e), P =1 contraction N setT setT
      & forall A B C, pairwise_disjoint A B C -> separates (scope N) C A B -> independent P A B C]
  else forall cores, let N := Network (hypergraph_of dims edges) cores in
    well_formed N -> ~ P =1 normalization (contraction N setT setT).
Proof.
move=> P /andP [/(is_distributionP R) dP checked]; split=> //; case: result checked => [factors|].
  case/and3P => /eqP scopes /(all_nthP (Table [::] [::])) pos /(equalP R) same N.
  have PN : P =1 contraction N setT setT by move=> x; rewrite /P same multiplyE [RHS]contract_setT.
  split=> // [e | A B C]; first exact/is_positiveP/pos.
  by apply: (separated_independent dP _ (normalization_id dP PN)); apply: network_well_formed.
case/(has_obstacleP R) => a [b [ab apart dependent]] cores N wf PN; apply: dependent.
by apply: (separated_independent dP wf PN); [apply: pair_disjoint | apply: separates_pair].
Qed.
