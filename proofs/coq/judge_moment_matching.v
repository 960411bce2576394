(** Algorithm 4: [check_moment_matching] accepts only admissible means, the hard values that they call for,
    and the marginals and activations of [matching_step], in sweeps over the soft formulas from activations 1.
    The sweeps end at [limit], or with the first that changes nothing. Of this, the theorem states only that
    the sweeps number [limit] or that the last, if any, changes nothing. *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums matching_step judge_schedules.
From TnFormal Require Export judge_entailment.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory.

(** The marginal at [position], for false and true, and all activations after the step. *)
Record step := Step { position : nat; fails : fraction; succeeds : fraction; activations : seq fraction }.

Section Computing.
Variables (n : nat) (formulas : seq syntax) (means : seq fraction).
Implicit Types (a : seq fraction) (l : nat) (p : point).

Definition positions := iota 0 (size formulas).
Definition truth l p := holds p (nth (Constant true) formulas l).
Definition mean_at l := nth (qnat 0) means l.
Definition activation_at a l := nth (qnat 1) a l.
Definition is_soft l := ~~ qzero (mean_at l) && ~~ qeq (mean_at l) (qnat 1).
Definition hard_value l := if is_soft l then None else Some (qeq (mean_at l) (qnat 1)).

Definition allowed :=
  [seq p <- points (bits n) (every (bits n))
     | all (fun l => ~~ is_soft l ==> (truth l p == qeq (mean_at l) (qnat 1))) positions].

Definition is_admissible :=
  [&& all (fun l => qle (qnat 0) (mean_at l) && qle (mean_at l) (qnat 1)) positions, has predT allowed
    & all (fun l => is_soft l ==> has (truth l) allowed && has (predC (truth l)) allowed) positions].

Definition mass a l b :=
  qsum [seq qprod [seq activation_at a j | j <- positions & (j != l) && truth j p]
          | p <- allowed & truth l p == b].

Definition is_step a s :=
  let l := position s in
  let odds := qmul (mean_at l) (qinv (qadd (qnat 1) (qopp (mean_at l)))) in
  let next j := if j == l then qmul odds (qmul (fails s) (qinv (succeeds s))) else activation_at a j in
  [&& qeq (fails s) (mass a l false), qeq (succeeds s) (mass a l true)
    & all (fun j => qeq (activation_at (activations s) j) (next j)) positions].

Definition step_at steps i := nth (Step 0 (qnat 0) (qnat 0) [::]) steps i.
Definition after steps i := if i is i.+1 then activations (step_at steps i) else [::].

Definition check_moment_matching (limit sweeps : nat) hard steps :=
  let sweep := filter is_soft positions in
  let swept k := activation_at (after steps (k * size sweep)) in
  let rests k := all (fun l => qeq (swept k.-1 l) (swept k l)) positions in
  [&& is_admissible, hard == map hard_value positions, map position steps == flatten (nseq sweeps sweep),
      all (fun i => is_step (after steps i) (step_at steps i)) (iota 0 (size steps))
    & sweeps == minn limit (find rests (iota 1 sweeps)).+1].
End Computing.

Local Open Scope ring_scope.

Section Meaning.
Variables (R : realFieldType) (n : nat) (formulas : seq syntax) (means : seq fraction).
Local Notation L := [finType of 'I_(size formulas)].
Local Notation X := [finType of state (states (bits n))].
Local Notation allowed := (allowed n formulas means).
Implicit Types (l : L) (x : X).

Definition statistic_of l x := truth formulas l (point_of x).
Definition means_of l : R := number (mean_at means l).
Definition activations_of a l : R := number (activation_at a l).
Local Notation f := statistic_of.
Local Notation mu := means_of.

Lemma all_positions (P : pred nat) : all P (positions formulas) = [forall l : L, P l].
Proof.
rewrite /positions -val_enum_ord all_map.
by apply/allP/forallP => [each l | each l _]; apply: each; rewrite ?mem_enum.
Qed.

Lemma certainE l : qeq (mean_at means l) (qnat 1) = (mu l == 1).
Proof. by rewrite (@number_eq R) number_nat. Qed.

Lemma is_softE l : is_soft means l = soft mu l.
Proof. by rewrite /is_soft certainE (@number_zero R). Qed.

Lemma allowed_perm : perm_eq allowed [seq point_of x | x <- enum (feasible f mu)].
Proof.
rewrite /allowed /points origin (permPl (perm_filter _ (varied_perm _ _))) filter_map perm_map //.
apply: uniq_perm; rewrite ?enum_uniq 1?filter_uniq ?enum_uniq // => x.
rewrite mem_filter !mem_enum !unfold_in /= all_positions set_of_every setCT.
rewrite andb_idr => [|_]; last exact: agree0.
by congr (_ == _); apply: eq_card => l; rewrite !unfold_in /= is_softE certainE.
Qed.

Lemma has_allowed (P : pred point) : has P allowed -> exists x, feasible f mu x && P (point_of x).
Proof. by case/hasP => p; rewrite (perm_mem allowed_perm) => /imageP [x ? ->] ?; exists x; apply/andP. Qed.

Lemma is_admissibleP : is_admissible n formulas means -> (forall l, 0 <= mu l <= 1) /\ admissible f mu.
Proof.
rewrite /is_admissible !all_positions => /and3P [/forallP range /has_allowed [x /andP [? _]] /forallP varies].
split=> [l | ]; first by move: (range l); rewrite !(@number_le R) !number_nat.
split=> [|l b]; first by exists x.
rewrite -is_softE => /(implyP (varies l)) /andP [/has_allowed [y ?] /has_allowed [z ?]].
by case: b; [exists y; rewrite eqb_id | exists z; rewrite eqbF_neg].
Qed.

Lemma massE a exact l b :
  activations_of a =1 exact -> number (mass n formulas means a l b) = tau f mu exact l b.
Proof.
move=> same; rewrite number_sum big_filter (perm_big _ allowed_perm) big_image_cond; apply: eq_bigr => x _.
by rewrite number_prod big_filter (big_edges (ordinal_numbering _)); apply: eq_bigr => j _; apply: same.
Qed.

Definition takes_step exact l s :=
  [/\ position s = l, number (fails s) = tau f mu exact l false, number (succeeds s) = tau f mu exact l true
    & activations_of (activations s) =1 matching_step f mu exact l].

Lemma is_stepP a exact l s :
  activations_of a =1 exact -> position s = l -> is_step n formulas means a s -> takes_step exact l s.
Proof.
move=> same at_l; rewrite /is_step at_l all_positions !(@number_eq R) !(massE _ _ same).
case/and3P => /eqP tau0 /eqP tau1 /forallP next; split=> // j; move: (next j).
rewrite (@number_eq R) /activations_of /matching_step val_eqE => /eqP ->; case: ifP => _; last exact: same.
by rewrite !number_mul !number_inv number_add number_opp number_nat tau0 tau1.
Qed.
End Meaning.

(** [exact i] are the activations after [i] steps. *)
Theorem check_moment_matching_sound R n formulas means limit sweeps hard steps :
  let f := @statistic_of n formulas in let mu := @means_of R formulas means in
  let sweep := [seq l <- enum 'I_(size formulas) | soft mu l] in
  let order := flatten (nseq sweeps sweep) in
  let exact i := foldl (matching_step f mu) (fun _ => 1) (take i order) in
  check_moment_matching n formulas means limit sweeps hard steps ->
  [/\ (forall l, 0 <= mu l <= 1) /\ admissible f mu,
      hard = [seq if soft mu l then None else Some (mu l == 1) | l <- enum 'I_(size formulas)],
      size steps = size order,
      forall i l, (i < size order)%N -> takes_step n means (exact i) (nth l order i) (step_at steps i)
    & sweeps = limit \/ exact (sweeps.-1 * size sweep)%N =1 exact (sweeps * size sweep)%N].
Proof.
move=> f mu sweep order exact; rewrite /check_moment_matching.
have -> : filter (is_soft means) (positions formulas) = map val sweep.
  by rewrite /positions -val_enum_ord filter_map (eq_filter (is_softE R means)).
rewrite -map_nseq -map_flatten -/order size_map.
case/and5P => /(is_admissibleP R) ? /eqP -> /eqP in_order /allP stepped /eqP stop.
have long : size steps = size order by rewrite -(size_map position) in_order size_map.
have next i l : (i < size order)%N -> activations_of R (after steps i) =1 exact i ->
    takes_step n means (exact i) (nth l order i) (step_at steps i).
  move=> low same; apply: is_stepP same _ (stepped i _); last by rewrite mem_iota long.
  by rewrite -(nth_map _ 0%N position) ?long // in_order (nth_map l).
have reached i : (i <= size order)%N -> activations_of R (after steps i) =1 exact i.
  elim: i => [_ | i IH low] l.
    by rewrite /exact take0 /activations_of /activation_at nth_nil number_nat.
  by have [_ _ _ ->] := next i l low (IH (ltnW low)); rewrite /exact (take_nth l) // foldl_rcons.
split=> // [| i l low | ]; first 1 last.
- exact/next/reached/ltnW.
- move: stop; set rests := (rests in find rests); case: leqP => [_ | _ stop]; [by left | right].
  have /(nth_find 0%N) : has rests (iota 1 sweeps) by rewrite has_find size_iota -stop.
  rewrite nth_iota -?stop // add1n -stop /rests all_positions => /forallP rested l.
  have total : size order = (sweeps * size sweep)%N by rewrite size_flatten /shape map_nseq sumn_nseq mulnC.
  by rewrite -!reached ?total ?leq_mul ?leq_pred //; apply/eqP; rewrite -number_eq.
rewrite /positions -val_enum_ord -map_comp; apply: eq_map => l.
by rewrite /= /hard_value (is_softE R) (certainE R).
Qed.
