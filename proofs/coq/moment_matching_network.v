(** The networks of [moment_matching.v] are the Hybrid Logic Networks of Definition 21, as [definitions.v]
    gives them and Theorem 10 uses them. *)

From Coq Require Import Reals.
From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums formulas probabilistic_entailment.
From TnFormal Require Import reals real_sums moment_matching.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma network_is_hybrid (V L : finType) (dom : V -> finType) (f : L -> state dom -> bool) hard value w :
  (exists x, obeys f hard value x) ->
  hybrid_logic_network (R := real_realFieldType) Rtrigo_def.exp (fun l x => (f l x)%:R) hard value w
  =1 network f (obeys f hard value) w.
Proof.
move=> [x0 Sx0] x; rewrite /hybrid_logic_network normalizationE.
pose S := obeys f hard value; pose g l y : real_realFieldType := (f l y)%:R.
have mass y : \sum_(u : {ffun L -> bool})
      [forall l, g l y == (u l)%:R]%:R * activation Rtrigo_def.exp hard value w u
    = if S y then Rtrigo_def.exp (score f w y) else 0.
  rewrite contract_activation => [|l]; last exact: formula_indicator.
  rewrite mulr_natl mulrb; congr (if _ then Rtrigo_def.exp _ else _).
    apply: eq_forallb_in => l _; rewrite /g /negation.
    by case: (value l); case: (f l y); rewrite /= ?subr0 ?subrr ?eqxx // eq_sym oner_eq0.
  by apply: eq_bigr => l _; rewrite /g /statistic; case: (f l y).
rewrite mass (eq_bigr _ (fun y _ => mass y)) -big_mkcond /network -/S.
have /reals.real_ltP /lt0r_neq0 /negbTE -> := partition_gt0 f w Sx0.
by case: (S x); rewrite ?mul0r.
Qed.
