(** Theorem 5. Run Algorithm 2, under any schedule, on a decomposition hypergraph with one-hot tensors for
    its inputs. Each arrow is sent once, when it is ready; the run has ended exactly when all are sent; and
    each message is the one-hot encoding of the values that the function gives to its variables. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums encodings runs function_network.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Messages.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (U W : {set V}) (y z : state dom).

Lemma one_hot_product U z y : one_hot U z y = \prod_(v in U) one_hot [set v] z y :> R.
Proof. by under eq_bigr do rewrite /one_hot agree1; rewrite prod_indicators. Qed.

Lemma contract_one_hot W U z t : U \subset W -> t =1 one_hot W z -> contract W U t =1 @one_hot R _ _ U z.
Proof.
move=> UW hot x; rewrite /contract; under eq_bigr do rewrite hot.
rewrite setCD (sum_indicators (a := mix W z x)) => [|y]; rewrite agreeU ![agree _ x _]agree_sym.
  by rewrite agree_mixr (agree_sym W) agree_mixl andbT (agree_left (agree_sub UW (agree_mixl _ _ _))).
case/andP => yx _ zy; apply/esym/eqP; rewrite -agreeT -(setUCr W) agreeU.
by rewrite (agree_left (agree_mixl _ _ _)) zy (agree_left (agree_mixr _ _ _)) agree_sym.
Qed.

Variables (E : finType) (G : neurons dom E) (x z : state dom).
Hypotheses (D : decomposition G) (xz : agree (sources G) x z) (Cz : consistent G z).
Local Notation H := (with_inputs G x).
Local Notation N := (function_network (R := R) H).

Definition layer (e : E + {v | v \in sources G}) := if e is inl e then (depth G e).+1 else 0%N.

Lemma layer_lt e f : feeds H e f -> (layer e < layer f)%N.
Proof. by case: e f => e [] f //; [apply: (depth_lt D) | rewrite /feeds setI0 eqxx ..]. Qed.

Lemma no_feedback g e f : feeds H g e -> feeds H e f -> g != f.
Proof. by move=> /layer_lt ge /layer_lt /(ltn_trans ge); apply: contraTneq => ->; rewrite ltnn. Qed.

Lemma has_producer v : exists e, v \in outputs H e.
Proof.
have [Iv | ] := boolP (v \in sources G); first by exists (inr (exist _ v Iv)); rewrite inE.
by rewrite inE negbK => /bigcupP [e]; exists (inl e).
Qed.

(** A neuron that gets the inputs of [z] gives the outputs of [z]. *)
Lemma fires e y : agree (inputs H e) z y -> agree (outputs H e) (function H e y) =1 agree (outputs H e) z.
Proof.
move=> zy; apply: agree_left; case: e zy => /= [e /(neuron_maps D) /agree_left <- // | v _].
by apply: agree_sub xz; rewrite sub1set (valP v).
Qed.

Lemma message_one_hot chi e f : feeds H e f ->
  (forall g, feeds H g e -> g != f -> chi (g, e) =1 one_hot (overlap (scope N) g e) z) ->
  message N (feeds H) chi (e, f) =1 one_hot (overlap (scope N) e f) z.
Proof.
move=> ef heard; apply: contract_one_hot => [|y]; first exact: subsetIl.
under eq_bigr => g /andP [ge gf] do rewrite (heard g ge gf).
rewrite prod_indicators -natrM mulnb; congr (nat_of_bool _)%:R.
apply/andP/idP => [[fired /forall_inP told] | zy]; last first.
  split; last by apply/forall_inP => g _; apply: agree_sub zy; apply: subsetIr.
  by move: zy; rewrite agreeU => /andP [/fires ->].
suff zy : agree (inputs H e) z y by rewrite agreeU zy -(fires zy).
apply/agreeP => v Iv; have [g Ov] := has_producer v; have ge : feeds H g e by apply/feedsP; exists v.
apply: (agreeP _ _ _ (told g _)); first exact/andP/(conj ge (no_feedback ge ef)).
by rewrite !inE Iv Ov orbT.
Qed.

End Messages.

Section Evaluation.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types x y z : state dom.

Theorem theorem_5 (E : finType) (G : neurons dom E) x z Q sent chi :
  decomposition G -> agree (sources G) x z -> consistent G z ->
  let H := with_inputs G x in let N : network R dom _ := function_network H in
  belief_run N (feeds H) Q sent chi ->
  [/\ forall e f, (e, f) \in Q <->
        [/\ feeds H e f, (e, f) \notin sent & forall g, feeds H g e -> (g, e) \in sent],
      uniq sent /\ (size sent <= #|[set d | feeds H d.1 d.2]|)%N,
      Q = set0 <-> (forall e f, feeds H e f -> (e, f) \in sent)
    & forall e f y, (e, f) \in sent ->
        chi (e, f) y = one_hot (overlap (scope N) e f) z y /\
        chi (e, f) y = \prod_(v in overlap (scope N) e f) one_hot [set v] z y].
Proof.
move=> D xz Cz H N run; split=> [e f | | | e f y was_sent].
- rewrite (run_waiting run); split=> [/readyP [ef new heard] | [ef new heard]].
    by split=> // g ge; apply: heard ge (no_feedback D ge ef).
  by apply/readyP; split=> // g /heard.
- exact: conj (run_uniq run) (run_size run).
- by apply: (run_ended (rank := fun d => layer d.1)) run => g e f /(layer_lt D).
pose hot d (t : tensor dom R) := t =1 one_hot (overlap (scope N) d.1 d.2) z.
by rewrite -one_hot_product (run_messages (P := hot) (message_one_hot D xz Cz) run was_sent).
Qed.

End Evaluation.
