(** Algorithm 3 (constraint propagation) ends. On non-negative tensors, and under any schedule:

    1. No step raises an entry of a message.
    2. The steps number at most the directions plus, for each direction, the entries of its message times the
       neighbors of its receiver.
    3. Once no direction waits, the messages are the greatest fixed point, so all ended runs agree. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * Supports, and counting a tensor's entries *)

Section Entries.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Implicit Types (U : {set V}) (x y : state dom) (s t : tensor dom R).

Lemma supp_ge0 t : nonnegative (supp t).
Proof. by move=> x; apply: ler0n. Qed.

Lemma supp_le1 t x : supp t x <= 1.
Proof. by rewrite lern1 leq_b1. Qed.

Lemma supp_boolean t : formula (supp t).
Proof. by move=> x; rewrite /supp; case: eqP; [left | right]. Qed.

Lemma le_supp s t x : 0 <= s x -> s x <= t x -> supp s x <= supp t x.
Proof.
rewrite le0r /supp => /orP [-> _ | s_gt0 st]; first exact: ler0n.
by rewrite !gt_eqF // (lt_le_trans s_gt0).
Qed.

(** One state for each joint state of [U]. *)
Definition entries U : {set state dom} :=
  if [pick x : state dom] is Some x then [set y | agree (~: U) x y] else set0.

Lemma entries_cover U x : exists2 y, y \in entries U & agree U y x.
Proof.
rewrite /entries; case: pickP => [z _ | /(_ x) //].
by exists (mix U x z); rewrite ?agree_mixl // inE agree_sym agree_mixr.
Qed.

Lemma card_entries U : (#|entries U| <= \prod_(v in U) #|dom v|)%N.
Proof.
rewrite /entries; case: pickP => [x _ | _]; last by rewrite cards0.
pose allowed v := [pred a : dom v | (v \in U) || (a == x v)].
have -> : (\prod_(v in U) #|dom v|)%N = #|(family allowed : simpl_pred (state dom))|.
  rewrite card_family foldrE big_image [LHS]big_mkcond /=; apply: eq_bigr => v _.
  by rewrite /allowed; case: (v \in U); last rewrite -(card1 (x v)); apply: eq_card.
apply/subset_leq_card/subsetP => y; rewrite inE => /agreeP xy; apply/familyP => v.
by rewrite inE -implyNb -in_setC; apply/implyP => /xy ->.
Qed.

Definition ones U t := #|[set x in entries U | t x == 1]|.

Lemma ones_le U t : (ones U t <= \prod_(v in U) #|dom v|)%N.
Proof. by apply: leq_trans (card_entries U); rewrite /ones setIdE subset_leq_card ?subsetIl. Qed.

Lemma ones_lt U s t :
  on U s -> on U t -> formula s -> formula t -> (forall x, s x <= t x) -> ~ s =1 t -> (ones U s < ones U t)%N.
Proof.
move=> on_s on_t s01 t01 st differ.
have up x : s x = 1 -> t x = 1 by move=> s1; case: (t01 x) (st x) => // ->; rewrite s1 ler10.
apply/proper_card/andP; split; first by apply/subsetP => x; rewrite !inE => /andP [-> /eqP /up ->] /=.
apply/negP => /subsetP down; apply: differ => x; have [y entry yx] := entries_cover U x.
rewrite -(on_s _ _ yx) -(on_t _ _ yx); case: (t01 y) => ty.
  by case: (s01 y) => [-> | /[dup] /up -> //].
by move: (down y); rewrite !inE entry ty eqxx => /(_ isT) /eqP.
Qed.

End Entries.

(** * Invariants of a run *)

Section Runs.
Context {R : realFieldType} {V : finType} {dom : V -> finType} {E : finType} (N : network R dom E).
Implicit Types (d : E * E) (Q : {set E * E}) (chi psi : E * E -> tensor dom R).
Local Notation shared d := (overlap (scope N) d.1 d.2).
Local Notation neighbors e := [set g | meet (scope N) e g].

Lemma run_waiting n Q chi : constraint_run N n Q chi -> {subset Q <= directions N}.
Proof.
elim=> {n Q chi} [// | n Q chi d _ IH _ _ c /setD1P [_ /IH] // | n Q chi d _ IH _ _ c].
by case/setUP => [/setD1P [_ /IH] | /setIdP []].
Qed.

Lemma run_boolean n Q chi : constraint_run N n Q chi -> forall d, formula (chi d).
Proof.
elim=> {n Q chi} [d x | // | n Q chi d _ IH _ _ c]; first by right.
by rewrite /overwrite; case: eqP => // _; apply: supp_boolean.
Qed.

Lemma run_ge0 n Q chi : constraint_run N n Q chi -> forall d, nonnegative (chi d).
Proof. by move=> run d x; case: (run_boolean run d x) => ->; rewrite ?ler01. Qed.

Lemma on_update chi d : well_formed N -> (forall c, on (shared c) (chi c)) -> on (shared d) (update N chi d).
Proof.
move=> wf on_chi x y /(agree_sub (subsetIr (scope N d.1) _)) xy; congr ((_ != 0)%:R).
apply: on_contract xy => {}x {}y xy; rewrite (wf _ _ _ xy); congr (_ * _); apply: eq_bigr => g _.
exact/on_chi/(agree_sub _ xy)/subsetIr.
Qed.

Lemma run_on n Q chi : well_formed N -> constraint_run N n Q chi -> forall d, on (shared d) (chi d).
Proof.
move=> wf; elim=> {n Q chi} // n Q chi d _ IH _ _ c.
by rewrite /overwrite; case: eqP => // ->; apply: on_update.
Qed.

(** A message is read only by the updates that its receiver sends. *)
Lemma update_overwrite chi d t c : c.1 != d.2 -> update N (overwrite chi d t) c =1 update N chi c.
Proof.
move=> other x; congr ((_ != 0)%:R); apply: eq_bigr => y _; congr (_ * _); apply: eq_bigr => g _.
by rewrite /overwrite; case: eqP => // same; rewrite -same eqxx in other.
Qed.

Lemma run_settled n Q chi :
  constraint_run N n Q chi -> forall d, d \in directions N -> d \notin Q -> update N chi d =1 chi d.
Proof.
elim=> {n Q chi} [d -> // | n Q chi d _ IH _ same c Dc | n Q chi d _ IH _ _ c Dc].
  by rewrite !inE; case: eqP => [-> | _ /(IH _ Dc)].
rewrite in_setU in_setD1 [c \in finset _]inE Dc => /norP [idle other] x.
by rewrite update_overwrite // /overwrite; case: eqP idle => [-> | _ /(IH _ Dc)].
Qed.

Lemma run_started n Q chi : constraint_run N n Q chi -> directions N != Q -> (0 < n)%N.
Proof. by case=> //; rewrite eqxx. Qed.

(** A run that has not ended can go on. *)
Lemma run_continues n Q chi :
  constraint_run N n Q chi -> Q != set0 -> exists Q' chi', constraint_run N n.+1 Q' chi'.
Proof.
move=> run /set0Pn [d Qd]; have [same | differ] := @eqfunP _ _ (update N chi d) (chi d); do 2!eexists.
  exact: constraint_keep run Qd same.
exact: constraint_change run Qd differ.
Qed.

Hypothesis core_ge0 : forall e, nonnegative (core N e).

Lemma update_monotone psi chi :
  (forall d x, d \in directions N -> 0 <= psi d x <= chi d x) ->
  forall d x, update N psi d x <= update N chi d x.
Proof.
move=> le_psi d x.
have read y g : meet (scope N) g d.1 && (g != d.2) -> 0 <= psi (g, d.1) y <= chi (g, d.1) y.
  by case/andP => link _; apply: le_psi; rewrite inE.
apply: le_supp; last by apply: ler_sum => y _; apply/ler_wpmul2l/ler_prod/read/core_ge0.
by apply: sumr_ge0 => y _; rewrite mulr_ge0 ?core_ge0 ?prodr_ge0 // => g /(read y) /andP [].
Qed.

Lemma run_shrinks n Q chi : constraint_run N n Q chi -> forall d x, update N chi d x <= chi d x.
Proof.
elim=> {n Q chi} [d x | // | n Q chi d run IH _ _ c x]; first exact: supp_le1.
apply: le_trans (update_monotone (chi := chi) _ c x) _; last by rewrite /overwrite; case: eqP => [-> |].
by move=> b y _; rewrite /overwrite; case: eqP => [-> | _]; rewrite ?supp_ge0 ?IH ?(run_ge0 run) /=.
Qed.

Lemma run_above n Q chi psi :
  constraint_run N n Q chi -> (forall d, d \in directions N -> update N psi d =1 psi d) ->
  forall d x, d \in directions N -> psi d x <= chi d x.
Proof.
move=> run fixed; elim: run => {n Q chi} [d x /fixed <- | // | n Q chi d _ IH _ _ c x Dc].
  exact: supp_le1.
rewrite /overwrite; case: eqP => [<- | _]; last exact: IH.
by rewrite -fixed //; apply: update_monotone => b y Db; rewrite IH // -fixed // supp_ge0.
Qed.

Lemma card_requeued e : (#|[set d in directions N | d.1 == e]| <= #|neighbors e|)%N.
Proof.
apply: leq_trans (leq_imset_card (pair e) _); apply/subset_leq_card/subsetP => -[f g].
by rewrite !inE /= => /andP [link /eqP <-]; rewrite imset_f ?inE.
Qed.

Hypothesis wf : well_formed N.

Let bound :=
  (#|directions N| + \sum_(d in directions N) (\prod_(v in shared d) #|dom v|) * #|neighbors d.2|)%N.

(** Each entry 1 of a message can still pay for queueing the directions that its receiver sends. *)
Let credit chi := (\sum_(d in directions N) ones (shared d) (chi d) * #|neighbors d.2|)%N.

Lemma credit_spent n Q chi d :
  constraint_run N n Q chi -> d \in directions N -> ~ update N chi d =1 chi d ->
  (#|neighbors d.2| + credit (overwrite chi d (update N chi d)) <= credit chi)%N.
Proof.
move=> run Dd differ; rewrite /credit !(bigD1 d Dd) /= addnA /overwrite eqxx -mulSn leq_add ?leq_mul //.
  have on_chi := run_on wf run.
  exact: ones_lt (on_update wf on_chi) (on_chi d) (supp_boolean _) (run_boolean run d) (run_shrinks run d) _.
by apply: leq_sum => c /andP [_ /negbTE ->].
Qed.

Lemma run_credit n Q chi : constraint_run N n Q chi -> (n + #|Q| + credit chi <= bound)%N.
Proof.
elim=> {n Q chi} [ | n Q chi d _ IH Qd _ | n Q chi d run IH Qd differ].
- by rewrite leq_add2l; apply: leq_sum => d _; rewrite leq_mul ?ones_le.
- by rewrite (cardsD1 d) Qd addnA addn1 in IH.
apply: leq_trans IH; rewrite (cardsD1 d Q) Qd addnA addn1 -!addnA leq_add2l.
apply: leq_trans (leq_add (leqnn _) (credit_spent run (run_waiting run Qd) differ)).
by rewrite addnA leq_add2r cardsU (leq_trans (leq_subr _ _)) // leq_add2l card_requeued.
Qed.

Lemma run_bounded n Q chi : constraint_run N n Q chi -> (n <= bound)%N.
Proof. by move=> /run_credit; apply: leq_trans; rewrite -addnA leq_addr. Qed.

Lemma ended_run_exists : exists n chi, constraint_run N n set0 chi.
Proof.
suff /(_ bound.+1) [// | [Q [chi /run_bounded]]] k :
    (exists n chi, constraint_run N n set0 chi) \/ exists Q chi, constraint_run N k Q chi by rewrite ltnn.
elim: k => [ | k [ended | [Q [chi run]]]]; [by right; do 2!eexists; apply: constraint_start | by left | ].
by have [<- | /(run_continues run)] := eqVneq Q set0; [left; exists k, chi | right].
Qed.

End Runs.

Section Termination.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.

(** A step at [d] leaves [update N chi d] as its message. A fixed point is boolean, as an update is. *)
Theorem algorithm_3_ends (E : finType) (N : network R dom E) n Q chi :
  well_formed N -> (forall e, nonnegative (core N e)) -> constraint_run N n Q chi ->
  let D := directions N in
  let states d := (\prod_(v in overlap (scope N) d.1 d.2) #|dom v|)%N in
  let neighbors f := [set g | meet (scope N) f g] in
  let fixed_point psi := forall d, d \in D -> update N psi d =1 psi d in
  [/\ forall d x, d \in Q -> update N chi d x <= chi d x,
      (n <= #|D| + \sum_(d in D) states d * #|neighbors d.2|)%N
    & Q = set0 ->
      [/\ fixed_point chi,
          forall psi, fixed_point psi -> forall d x, d \in D -> psi d x <= chi d x
        & forall m psi d, constraint_run N m set0 psi -> d \in D -> psi d =1 chi d]].
Proof.
move=> wf core_ge0 run D states neighbors fixed_point.
split=> [d x _ | | ended]; [exact: run_shrinks run d x | exact: run_bounded run | rewrite {Q}ended in run].
have fixed m psi : constraint_run N m set0 psi -> fixed_point psi.
  by move=> /run_settled settled d Dd; apply: settled; rewrite // inE.
split=> [ | psi | m psi d run' Dd x]; [exact: fixed run | exact: run_above run | apply/le_anti].
by rewrite (run_above core_ge0 run (fixed _ _ run')) ?(run_above core_ge0 run' (fixed _ _ run)).
Qed.

End Termination.
