(** Theorem 9 and the local supports on the chain. The first messages are 1 everywhere, and bound nothing. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums trees constraint_propagation soundness local_supports.
From TnFormal Require Import weighted_chain.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Chain.
Context {R : realFieldType}.
Local Notation chain := (@chain R).

(** [M] is the chain [N] of weight 2, or the supports of that of weight -2. An ended run keeps the one
    solution. It has ruled out that B is false, and so the whole chain gives that the weight 0. *)
Example theorem_9_instance N M :
  (N = chain 2%:R /\ M = N) \/ (N = chain (- 2%:R) /\ M = Network (scope N) (fun e => supp (core N e))) ->
  exists n chi, [/\ constraint_run M n set0 chi, 1 <= chi (rule, goal) both
    & forall x : state bit, x bit_b = false ->
        chi (rule, goal) x = 0 /\ contraction N setT [set bit_b] x = 0].
Proof.
move=> choice; have [w [w_neq0 Nw runs_on]] : exists w, [/\ w != 0, N = chain w
    & (M = N /\ forall e, nonnegative (core N e)) \/ M = Network (scope N) (fun e => supp (core N e))].
  case: choice => -[-> ->]; [exists 2%:R | exists (- 2%:R)]; rewrite ?oppr_eq0 pnatr_eq0.
    by split=> //; left; split=> //; apply: chain_ge0 (ler0n R 2).
  by split=> //; right.
rewrite {choice N}Nw in runs_on *; have wf := @chain_well_formed R w.
have [t [Mt wfM t_ge0 zeros]] : exists t, [/\ M = Network chain_scope t, well_formed M,
    forall e, nonnegative (core M e) & forall e x, core (chain w) e x = 0 -> t e x = 0].
  case: runs_on => [[-> N_ge0] | ->]; first by exists (core (chain w)).
  exists (fun e => supp (core (chain w) e)); split=> // [e x y /wf same | e | e x].
  - by congr ((_ != 0)%:R).
  - exact: supp_ge0.
  by rewrite /supp => ->; rewrite eqxx.
have [n [chi run]] := ended_run_exists t_ge0 wfM; exists n, chi.
have bound x : supp (contraction (chain w) setT [set bit_b]) x <= chi (rule, goal) x.
  by rewrite -[[set _]]setTI (theorem_9 wf runs_on run (d := (rule, goal))) // inE chain_meet.
split=> // [| x not_b].
  by have := bound both; rewrite /supp chain_contraction mulf_neq0 ?pnatr_eq0.
have zero : chi (rule, goal) x = 0.
  by apply: chain_deduces zeros _ _ not_b => d; rewrite -Mt => /(run_settled run); apply; rewrite inE.
by split=> //; move: (bound x); rewrite zero /supp lern0 eqb0 negbK => /eqP.
Qed.

(** The goal's own tensor allows both states of B. Its local support keeps the solution at every step. *)
Example local_support_sound_instance n Q chi : constraint_run (chain 2%:R) n Q chi ->
  1 <= supp (absorb (chain 2%:R) chi goal [pred g | meet chain_scope g goal] [set bit_b]) both.
Proof.
have runs_on := conj (erefl (chain 2%:R)) (chain_ge0 (ler0n R 2)).
move=> /(local_support_sound goal [set bit_b] both (@chain_well_formed R _) (or_introl runs_on)).
by apply: le_trans; rewrite /supp chain_contraction mulf_neq0 ?pnatr_eq0.
Qed.

Lemma chain_tree : tree chain_scope.
Proof.
split=> [e f | c].
  have middle g : connect (meet chain_scope) rule g by case: g => // v; rewrite connect1 ?chain_meet.
  by apply: connect_trans (middle f); rewrite (sym_connect_sym meet_sym).
rewrite (eq_cycle chain_meet) => /card_uniqP distinct.
have := max_card (mem c); rewrite distinct card_option card_bool.
by case: (c) => [|[?|] [|[?|] [|[?|] []]]].
Qed.

(** The rule's own tensor has three models. Once a run has ended, its local support has only the solution. *)
Example local_support_exact_instance : exists n chi, constraint_run (chain 2%:R) n set0 chi /\
  forall x, supp (absorb (chain 2%:R) chi rule [pred g | meet chain_scope g rule] setT) x = (x == both)%:R.
Proof.
have wf := @chain_well_formed R 2%:R; have core_ge0 := chain_ge0 (ler0n R 2).
have [n [chi run]] := ended_run_exists core_ge0 wf; exists n, chi; split=> // x.
rewrite (local_support_exact wf core_ge0 chain_tree run) // /supp /contraction contract_setT.
by rewrite chain_product; case: (x == both); rewrite ?eqxx // mulf_neq0 ?pnatr_eq0.
Qed.
End Chain.
