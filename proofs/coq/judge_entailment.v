(** Definition 20: [check_entailment] accepts only the right answers to whether a knowledge base entails a
    formula, and whether it contradicts it. Formulas are given as syntax, over [n] binary variables. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums formulas.
From TnFormal Require Export mirror.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Inductive syntax :=
| Atom of nat
| Constant of bool
| Not of syntax
| And of syntax & syntax
| Or of syntax & syntax
| Xor of syntax & syntax
| Implies of syntax & syntax
| Iff of syntax & syntax
| ExactlyOne of seq syntax.

Fixpoint holds (p : point) (s : syntax) : bool :=
  match s with
  | Atom v => nth 0%N p v == 1%N
  | Constant b => b
  | Not a => ~~ holds p a
  | And a b => holds p a && holds p b
  | Or a b => holds p a || holds p b
  | Xor a b => holds p a (+) holds p b
  | Implies a b => holds p a ==> holds p b
  | Iff a b => holds p a == holds p b
  | ExactlyOne parts => count id (map (holds p) parts) == 1%N
  end.

Definition bits n := nseq n 2%N.

Definition follows n base goal :=
  all (fun p => all (holds p) base ==> holds p goal) (points (bits n) (every (bits n))).

Definition check_entailment n base goal (entailed contradicted : bool) :=
  (entailed == follows n base goal) && (contradicted == follows n base (Not goal)).

Definition formula_of (R : realFieldType) n s : tensor (states (bits n)) R :=
  fun x => (holds (point_of x) s)%:R.
Arguments formula_of : clear implicits.

Definition knowledge_of R n base :=
  conjunction (fun l : 'I_(size base) => formula_of R n (nth (Constant true) base l)) setT.
Arguments knowledge_of : clear implicits.

Lemma knowledgeE R n base x : knowledge_of R n base x = (all (holds (point_of x)) base)%:R.
Proof.
congr ((nat_of_bool _)%:R); apply/forall_inP/(all_nthP (Constant true)) => [all_hold l low | all_hold l _].
  by move: (all_hold (Ordinal low) (in_setT _)); rewrite pnatr_eq1 eqb1.
by rewrite pnatr_eq1 eqb1 all_hold.
Qed.

Lemma followsP R n base goal h :
  h =1 formula_of R n goal -> follows n base goal <-> entails (knowledge_of R n base) h.
Proof.
move=> same; rewrite /entails /negation; under eq_bigr do rewrite knowledgeE same.
apply: iff_trans (iff_sym (entails_indicator _ _)).
split=> [/all_points follow x | follow]; first exact/implyP/follow.
by apply/all_points => x; apply/implyP/follow.
Qed.

Theorem check_entailment_sound R n base goal entailed contradicted :
  check_entailment n base goal entailed contradicted ->
  (entailed <-> entails (knowledge_of R n base) (formula_of R n goal)) /\
  (contradicted <-> entails (knowledge_of R n base) (negation (formula_of R n goal))).
Proof.
case/andP => /eqP -> /eqP ->; split; apply: followsP => // x.
by rewrite /negation /formula_of /=; case: (holds _ _); rewrite ?subrr ?subr0.
Qed.
