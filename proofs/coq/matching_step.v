(** One step of Algorithm 4, in any ordered field. It is written for the activations [a l], which are the
    exponentials of the weights, so it needs no logarithm and keeps rational numbers rational.

    [X] is the set of states, [f l x] the value of formula [l] at [x], and [mu l] its target mean. *)

From mathcomp Require Import all_ssreflect all_algebra.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Step.
Context {R : realFieldType} {X L : finType}.
Variables (f : L -> X -> bool) (mu : L -> R).
Implicit Types (a : L -> R) (l : L) (x : X).

Definition soft l := (mu l != 0) && (mu l != 1).

(** Each formula of mean 0 or 1 has that value at [x]. *)
Definition feasible x := [forall l, ~~ soft l ==> (f l x == (mu l == 1))].

(** Some state is feasible, and each soft formula takes both values on the feasible states. *)
Definition admissible :=
  (exists x, feasible x) /\ forall l b, soft l -> exists x, feasible x && (f l x == b).

(** The mass of the feasible states at which formula [l] has the value [b], without its own activation. *)
Definition tau a l (b : bool) := \sum_(x | feasible x && (f l x == b)) \prod_(j | (j != l) && f j x) a j.

Definition matching_activation a l := mu l / (1 - mu l) * (tau a l false / tau a l true).

Definition matching_step a l : L -> R := fun j => if j == l then matching_activation a l else a j.

End Step.
