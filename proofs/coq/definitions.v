(** The paper's definitions. The paper's results, except Algorithm 4, are stated in these terms.

    To read them: [forall] and [exists] are the quantifiers, [->] is "implies", [/\] and [&&] are "and",
    [||] is "or", and [~~] is "not". On sets, [:|:] is union, [:&:] intersection, [:\:] difference and [~:]
    the complement; [setT] is everything and [set0] is empty. [b%:R] is 1 if [b] holds and 0 if not, [#|A|]
    is the size of [A], and [f =1 g] says that [f] and [g] are equal at every state. *)

From mathcomp Require Import all_ssreflect all_algebra.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

(** [V] is any finite set of variables, [dom v] the finite set of states of [v], and [R] any ordered field,
    such as the real numbers. A state gives each variable a state, and a tensor gives each state a number. *)
Notation state dom := {dffun forall v, Finite.sort (dom v)}.
Notation tensor dom R := (state dom -> R) (only parsing).

Section Definitions.
Context {R : realFieldType} {V : finType} {dom : V -> finType}.
Local Notation state := (state dom).
Local Notation tensor := (state -> R).
Implicit Types (A B C U W : {set V}) (x y : state) (t P : tensor).

(** * Tensors and contractions (Definitions 1 to 3, 5 and 6) *)

Definition agree U x y := [forall v in U, x v == y v].

(** The state that is [x] on [U] and [y] elsewhere. *)
Definition mix U x y : state := [ffun v => if v \in U then x v else y v].

(** [t] is a tensor on [U]: it does not depend on the other variables. *)
Definition on U t := forall x y, agree U x y -> t x = t y.

Definition nonnegative t := forall x, 0 <= t x.
Definition positive t := forall x, 0 < t x.
Definition supp t : tensor := fun x => (t x != 0)%:R.
Definition times t t' : tensor := fun x => t x * t' x.

(** The contraction to [U] of tensors that hold the variables [W] and have the product [t]. *)
Definition contract W U t : tensor := fun x => \sum_(y | agree (~: (W :\: U)) x y) t y.

(** Each edge in [E] has a set of variables and a tensor; [well_formed] puts the tensor on that set. *)
Record network (E : finType) := Network { scope : E -> {set V}; core : E -> tensor }.

Definition one_hot U (a : state) : tensor := fun x => (agree U a x)%:R.

(** [q] is a function from the states of [U] to those of [W], and [encoding W q] is its basis encoding. *)
Definition maps U W (q : state -> state) := forall x y, agree U x y -> agree W (q x) (q y).
Definition encoding W (q : state -> state) : tensor := fun x => (agree W (q x) x)%:R.

(** * Probability (Definitions 4 and 8 to 11, and mutual information) *)

Definition distribution P := nonnegative P /\ \sum_x P x = 1.
Definition marginal P A := contract setT A P.

(** A slice of sum 0 turns uniform. *)
Definition conditional P A C : tensor := fun x =>
  if marginal P C x == 0 then (\prod_(v in A) #|dom v|)%:R^-1 else marginal P (A :|: C) x / marginal P C x.

Definition normalization t := conditional t setT set0.

Definition independent P A B C := conditional P (A :|: B) C =1 times (conditional P A C) (conditional P B C).
Definition pairwise_disjoint A B C := [/\ [disjoint A & B], [disjoint A & C] & [disjoint B & C]].

(** The interaction term of [U] at the reference state [y]. *)
Definition interaction t y U : tensor := fun x =>
  \prod_(W : {set V} | W \subset U) t (mix W x y) ^ ((-1) ^+ (#|U| - #|W|)).

(** By [information_joint], this equals the sum over the joint states of [A] and [B]. *)
Definition information (ln : R -> R) P A B :=
  \sum_(x | 0 < P x) P x * ln (marginal P (A :|: B) x / (marginal P A x * marginal P B x)).

(** * Logic (Definitions 18, 20 and 21) *)

Definition formula t := forall x, t x = 0 \/ t x = 1.
Definition negation t : tensor := fun x => 1 - t x.
Definition conjunction (L : finType) (f : L -> tensor) (K : {set L}) : tensor :=
  fun x => [forall l in K, f l x == 1]%:R.

(** By [entails_contraction], it makes no difference to sum over just the variables that the two hold. *)
Definition entails t t' := \sum_x t x * negation t' x = 0.

Section HybridLogicNetworks.
Variables (exp : R -> R) (L : finType) (f : L -> tensor).
Variables (hard : {set L}) (value : L -> bool) (weight : L -> R).

Definition activation (u : {ffun L -> bool}) :=
  [forall l in hard, u l == value l]%:R * exp (\sum_l weight l * (u l)%:R).

(** The statistic's encoding and the activation, contracted over the formulas' values [u], and normalized. *)
Definition hybrid_logic_network :=
  normalization (fun x => \sum_(u : {ffun L -> bool}) [forall l, f l x == (u l)%:R]%:R * activation u).

Definition hard_formula := conjunction (fun l => if value l then f l else negation (f l)) hard.
End HybridLogicNetworks.

(** * Hypergraphs (Definitions 13 and 14, and trees) *)

Section Hypergraphs.
Variables (E : finType) (scope : E -> {set V}).

Definition nodes (F : {set E}) := \bigcup_(e in F) scope e.
Definition adjacent (a b : V) := (a != b) && [exists e, (a \in scope e) && (b \in scope e)].

(** Every path from [A] to [B], a first node [a] and the further nodes [p], has a node in [C]. *)
Definition separates C A B :=
  forall a p, a \in A -> path adjacent a p -> last a p \in B -> has (mem C) (a :: p).

Definition clique_capturing :=
  forall U, {in U &, forall a b, a != b -> adjacent a b} -> exists e, U \subset scope e.

Definition overlap (e f : E) := scope e :&: scope f.
Definition meet (e f : E) := (e != f) && (overlap e f != set0).

(** Any two edges are connected, and no three or more different edges form a cycle. *)
Definition tree := (forall e f, connect meet e f) /\ (forall c, uniq c -> cycle meet c -> (size c <= 2)%N).

(** The edges from which no path reaches [f] without passing through [e]. *)
Definition behind (e f : E) :=
  [set g | (g == e) || ~~ connect [rel a b | [&& meet a b, a != e & b != e]] g f].
End Hypergraphs.

(** * Networks and messages (Algorithms 1 to 3) *)

Section Networks.
Variables (E : finType) (N : network E).
Implicit Types (e f g : E) (d : E * E) (Q : {set E * E}) (chi : E * E -> tensor).

Definition well_formed := forall e, on (scope N e) (core N e).
Definition product (F : {set E}) : tensor := fun x => \prod_(e in F) core N e x.

(** Definition 3 with nodes that lie in no tensor is [contraction_with] in judge_contraction.v. *)
Definition contraction (F : {set E}) U := contract (nodes (scope N) F) U (product F).

(** The tensor of [e] with the messages from some [senders], contracted to [U]. *)
Definition absorb chi e (senders : pred E) U :=
  contract (scope N e) U (fun x => core N e x * \prod_(g | senders g) chi (g, e) x).

(** A direction [d] goes from [d.1] to [d.2], along a [link]. Its message leaves out what [d.2] sent. *)
Definition message (link : rel E) chi d :=
  absorb chi d.1 [pred g | link g d.1 && (g != d.2)] (overlap (scope N) d.1 d.2).

Definition overwrite chi d t := fun d' => if d' == d then t else chi d'.

Definition ready (link : rel E) (sent : seq (E * E)) d :=
  [&& link d.1 d.2, d \notin sent & [forall g, link g d.1 && (g != d.2) ==> ((g, d.1) \in sent)]].

(** Algorithms 1 and 2, which differ in their [link]. [belief_run link Q sent chi] says that some schedule
    leads to the waiting directions [Q], the list [sent] (latest first) and the messages [chi]. *)
Inductive belief_run (link : rel E) : {set E * E} -> seq (E * E) -> (E * E -> tensor) -> Prop :=
| belief_start : belief_run link [set d | ready link [::] d] [::] (fun _ _ => 1)
| belief_step Q sent chi d : belief_run link Q sent chi -> d \in Q ->
    belief_run link (Q :\ d :|: [set d' | (d'.1 == d.2) && ready link (d :: sent) d']) (d :: sent)
      (overwrite chi d (message link chi d)).

Definition directions := [set d | meet (scope N) d.1 d.2].
Definition update chi d := supp (message (meet (scope N)) chi d).

(** Algorithm 3. [constraint_run n Q chi] says that some schedule leads in [n] steps to [Q] and [chi]. *)
Inductive constraint_run : nat -> {set E * E} -> (E * E -> tensor) -> Prop :=
| constraint_start : constraint_run 0 directions (fun _ _ => 1)
| constraint_keep n Q chi d : constraint_run n Q chi -> d \in Q -> update chi d =1 chi d ->
    constraint_run n.+1 (Q :\ d) chi
| constraint_change n Q chi d : constraint_run n Q chi -> d \in Q -> ~ update chi d =1 chi d ->
    constraint_run n.+1 (Q :\ d :|: [set d' in directions | d'.1 == d.2]) (overwrite chi d (update chi d)).
End Networks.

(** * Decomposition hypergraphs (Definition 17) *)

Record neurons (E : finType) :=
  Neurons { inputs : E -> {set V}; outputs : E -> {set V}; function : E -> state -> state }.

Section Decompositions.
Variables (E : finType) (G : neurons E).

Definition feeds (e f : E) := outputs G e :&: inputs G f != set0.
Definition sources := ~: \bigcup_e outputs G e.
Definition sinks := ~: \bigcup_e inputs G e.

(** Each neuron has outputs, which depend on its inputs alone; no two share an output; feeding has no cycle;
    and every variable belongs to a neuron. *)
Definition decomposition :=
  [/\ forall e, outputs G e != set0 /\ maps (inputs G e) (outputs G e) (function G e),
      forall e f, e != f -> [disjoint outputs G e & outputs G f],
      forall e f, feeds e f -> ~~ connect feeds f e
    & forall v, exists e, v \in inputs G e :|: outputs G e].

Definition consistent x := forall e, agree (outputs G e) (function G e x) x.

Definition function_network :=
  Network (fun e => inputs G e :|: outputs G e) (fun e => encoding (outputs G e) (function G e)).

(** One more neuron for each source [v], which has no input and gives [v] the state that it has in [x]. *)
Definition with_inputs x : neurons [finType of E + {v | v \in sources}] :=
  Neurons (fun e => if e is inl e then inputs G e else set0)
    (fun e => match e with inl e => outputs G e | inr v => [set val v] end)
    (fun e => if e is inl e then function G e else fun _ => x).
End Decompositions.

End Definitions.

Arguments network R {V} dom E.
Arguments neurons {V} dom E.
