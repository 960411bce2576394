(** Algorithm 2 on a directed boolean network that is no tree. The edge [v] has the one output [v]: [x1] is
    true, [x2] is its negation, [y1] is the parity of the two, and [z1] is "[x2] or [y1]". *)

From mathcomp Require Import all_ssreflect all_algebra.
From TnFormal Require Import definitions sums runs directed_networks four_bits.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** Each gate has all earlier bits as its inputs. *)
Definition place (v : variable) := ((~~ v.1).*2 + ~~ v.2)%N.
Definition earlier v := [set u | place u < place v]%N.

Definition gate (v : variable) (x : bits) :=
  match v with
  | (true, true) => true
  | (true, false) => ~~ x x1
  | (false, true) => x x1 (+) x x2
  | (false, false) => x x2 || x y1
  end.

Section Circuit.
Context {R : realFieldType}.

Definition circuit : network R bit variable :=
  Network (fun v => v |: earlier v) (fun v (x : bits) => (gate v x == x v)%:R).

Lemma gate_inputs v x y : agree (earlier v) x y -> gate v x = gate v y.
Proof. by case: v => [[] []] /agreeP xy //=; rewrite !xy ?inE. Qed.

Lemma circuit_well_formed : well_formed circuit.
Proof. by move=> v x y; rewrite agreeU agree1 /= => /andP [/eqP -> /gate_inputs ->]. Qed.

Lemma circuit_outputs v : scope circuit v :\: earlier v = [set v].
Proof. by rewrite setDUl setDv setU0; apply/setDidPl; rewrite disjoints1 inE ltnn. Qed.

Lemma circuit_directed v x : contract (scope circuit v) (earlier v) (core circuit v) x = 1.
Proof.
have same b : gate v (put v b x) = gate v x.
  by apply/gate_inputs/agreeP => u; rewrite inE putE; case: eqP => // ->; rewrite ltnn.
rewrite contractE circuit_outputs sum_out_bit /= !same !putE eqxx.
by case: (gate v x); rewrite ?addr0 ?add0r.
Qed.

Definition feeding u v := (scope circuit u :\: earlier u) :&: earlier v != set0.

Lemma feedingE u v : feeding u v = (place u < place v)%N.
Proof. by rewrite /feeding circuit_outputs setI_eq0 disjoints1 negbK inE. Qed.

(** Some run ends, and the last gate then reads off the whole network's contraction to [z1]. *)
Example directed_network_exact_instance : exists sent chi,
  belief_run circuit feeding set0 sent chi /\
  absorb circuit chi z1 [pred v | feeding v z1] [set z1] =1 contraction circuit setT [set z1].
Proof.
have [sent [chi run]] := run_exists circuit feeding; exists sent, chi; split=> //.
have [v | v x | v | u v | _ /(_ _ _ _ run) [_ _]] :=
  directed_network_exact (ins := earlier) [ffun=> true] circuit_well_formed _ _ circuit_directed.
- exact: subsetUr.
- by rewrite /=; case: (_ == _); [right | left].
- by exists v; split=> [|u]; rewrite circuit_outputs inE // => /eqP.
- rewrite -/(feeding u v) feedingE; apply: contraTN => /connectP [p + ->]; rewrite -leqNgt.
  elim: p v => // w p IH v /andP []; rewrite -/(feeding v w) feedingE => /ltnW vw /IH.
  exact: leq_trans.
by apply=> //; apply: subsetUl.
Qed.
End Circuit.
