(** The paper's remark after Theorem 5: Algorithm 2 is exact on any directed boolean network, tree or not.

    Each edge has some of its variables as inputs, and the others as outputs. Its tensor is boolean and sums
    to 1 over the outputs. Each variable is an output of exactly one edge, and feeding has no cycle. Then the
    network is the one-hot encoding of one state, and the messages are its contractions. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums runs evaluation outputs.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section DirectedNetworks.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (U : {set V}) (x y z : state dom).

Section Solution.
Variables (E : finType) (N : network R dom E) (ins : E -> {set V}).
Let outs e := scope N e :\: ins e.
Let link e f := outs e :&: ins f != set0.
Hypotheses (wf : well_formed N) (held : forall e, ins e \subset scope N e).
Hypothesis boolean : forall e, formula (core N e).
Hypothesis directed : forall e x, contract (scope N e) (ins e) (core N e) x = 1.
Hypothesis produced : forall v, exists! e, v \in outs e.
Hypothesis acyclic : forall e f, link e f -> ~~ connect link f e.

Definition upstream e := #|[set g | connect link g e]|.

Lemma upstream_lt e f : link e f -> (upstream e < upstream f)%N.
Proof.
move=> ef; apply/proper_card/properP; split; last by exists f; rewrite inE ?acyclic.
by apply/subsetP => g; rewrite !inE => /connect_trans; apply; apply: connect1.
Qed.

Lemma input_fed e v : v \in ins e -> exists2 g, link g e & v \in outs g.
Proof. by move=> Iv; have [g [Ov _]] := produced v; exists g => //; apply/set0Pn; exists v; apply/setIP. Qed.

Lemma agree_scope e x y : agree (scope N e) x y = agree (ins e) x y && agree (outs e) x y.
Proof. by rewrite -agreeU -{1}(setIidPr (held e)) setID. Qed.

(** An edge that feeds none of [F] can be satisfied last, by changing its outputs alone. *)
Lemma solution_exists x : exists z, forall e, core N e z = 1.
Proof.
suff /(_ setT) [z ones] (F : {set E}) : exists z, {in F, forall e, core N e z = 1}.
  by exists z => e; apply: ones; rewrite inE.
have [n] := ubnP #|F|; elim: n F => // n IH F small.
have [-> | [e0 Fe0]] := set_0Vmem F; first by exists x => e; rewrite inE.
have [e Fe latest] := @arg_maxnP _ e0 (fun e => e \in F) upstream Fe0.
have [|z ones] := IH (F :\ e); first by rewrite (cardsD1 e) Fe in small.
have [y /andP [zy /eqP one] | none] := pickP [pred y | agree (~: outs e) z y && (core N e y == 1)];
  last first.
  have /eqP := directed e z; rewrite [contract _ _ _ _]big1 1?eq_sym ?oner_eq0 // => y zy.
  by case: (boolean e y) (none y) => // one; rewrite /= zy one eqxx.
exists y => f Ff; have [-> // | fe] := eqVneq f e.
rewrite -(ones f) ?inE ?fe //; apply/esym/wf/(agree_sub _ zy)/subsetP => v fv; rewrite inE; apply/negP => Ov.
have [Iv | not_in] := boolP (v \in ins f).
  by move: (latest f Ff); rewrite /= leqNgt upstream_lt //; apply/set0Pn; exists v; apply/setIP.
by have [g [_ only]] := produced v; case/eqP: fe; rewrite -(only e Ov) (only f) // inE not_in.
Qed.

Variable z : state dom.
Hypothesis ones : forall e, core N e z = 1.

(** The entry at [z] takes up the whole sum of its slice. *)
Lemma core_fires e y : agree (ins e) z y -> core N e y = one_hot (scope N e) z y.
Proof.
move=> zy; rewrite /one_hot; case same: (agree (scope N e) z y); first by rewrite -(wf same) ones.
have moved : agree (scope N e) (mix (outs e) y z) y.
  rewrite agree_scope agree_mixl andbT; apply: agree_trans zy; apply: agree_sub (agree_mixr _ _ _).
  by rewrite setCD subsetUr.
have := directed e z; rewrite /contract (bigD1 z) ?agree_refl //= ones -[RHS]addr0 => /addrI /psumr_eq0P rest.
rewrite -(wf moved); apply: rest => [w _ |]; first by case: (boolean e w) => ->; rewrite ?ler01.
by rewrite agree_sym agree_mixr; apply: contraFneq same => <-.
Qed.

Lemma product_one_hot : product N setT =1 one_hot setT z.
Proof.
move=> y; rewrite /one_hot agreeT; have [<- | other] := eqVneq z y; first exact: big1.
apply: contraNeq other => /prodf_neq0 nonzero; apply/eqP/ffunP => v; have [e [/setDP [ev _] _]] := produced v.
apply: (agreeP _ _ _ _ v ev); have [n] := ubnP (upstream e); elim: n e {v ev} => // n IH e low.
have := nonzero e (in_setT e); rewrite core_fires ?pnatr_eq0 ?eqb0 ?negbK //.
apply/agreeP => v /input_fed [g /upstream_lt ge /setDP [gv _]].
exact: (agreeP _ _ _ (IH g (leq_trans ge low))).
Qed.

Lemma contraction_one_hot U : contraction N setT U =1 one_hot U z.
Proof.
rewrite /contraction; have -> : nodes (scope N) setT = setT.
  by apply/setP => v; rewrite inE; have [e [/setDP [ev _] _]] := produced v; apply/bigcupP; exists e.
exact: contract_one_hot (subsetT U) product_one_hot.
Qed.

Lemma absorb_feeders chi e (senders : pred E) U :
  U \subset scope N e -> (forall g, link g e -> senders g) ->
  (forall g, senders g -> chi (g, e) =1 one_hot (overlap (scope N) g e) z) ->
  absorb N chi e senders U =1 one_hot U z.
Proof.
move=> open feeders; apply: absorb_one_hot (held e) open (@core_fires e) _.
by move=> v /input_fed [g /feeders sender /setDP [gv _]]; exists g.
Qed.

Lemma sent_one_hot Q sent chi : belief_run N link Q sent chi ->
  forall d, d \in sent -> chi d =1 one_hot (overlap (scope N) d.1 d.2) z.
Proof.
apply: (run_messages (P := fun d t => t =1 one_hot (overlap (scope N) d.1 d.2) z)) => {}chi e f ef heard.
apply: absorb_feeders => [| g ge | g /andP []]; [exact: subsetIl | | exact: heard].
by rewrite /= ge; apply: contraNneq (acyclic ef) => <-; apply: connect1.
Qed.
End Solution.

(** The state [x] only says that every variable has a state. *)
Theorem directed_network_exact (E : finType) (N : network R dom E) (ins : E -> {set V}) x :
  let outs e := scope N e :\: ins e in
  let link e f := outs e :&: ins f != set0 in
  well_formed N -> (forall e, ins e \subset scope N e) ->
  (forall e, formula (core N e)) -> (forall e y, contract (scope N e) (ins e) (core N e) y = 1) ->
  (forall v, exists! e, v \in outs e) -> (forall e f, link e f -> ~~ connect link f e) ->
  (exists z, forall U, contraction N setT U =1 one_hot U z) /\
  forall Q sent chi, belief_run N link Q sent chi ->
    [/\ Q = set0 <-> (forall e f, link e f -> (e, f) \in sent),
        forall e f, (e, f) \in sent -> chi (e, f) =1 contraction N setT (overlap (scope N) e f)
      & Q = set0 -> forall e U, U \subset scope N e ->
          absorb N chi e [pred g | link g e] U =1 contraction N setT U].
Proof.
move=> outs link wf held boolean directed produced acyclic.
have [z ones] := solution_exists wf boolean directed produced acyclic x.
have whole := contraction_one_hot wf held boolean directed produced acyclic ones.
split=> [| Q sent chi run]; first by exists z.
have hot := sent_one_hot wf held boolean directed produced acyclic ones run.
have ended : Q = set0 <-> (forall e f, link e f -> (e, f) \in sent).
  by apply: (run_ended (rank := fun d => upstream N ins d.1)) run => g e f /(upstream_lt acyclic).
split=> // [e f /hot same y | /ended all_sent e U open y]; rewrite whole; first exact: same.
by apply: (absorb_feeders wf held boolean directed produced ones) => // g /all_sent /hot.
Qed.

End DirectedNetworks.
