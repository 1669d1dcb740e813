(** * No flow exceeds 1, and one that reaches [beta] gives a satisfying assignment

    A clause is on time only across a gate whose load is below [beta / 2], and a variable loads one
    of its two gates with that much or more. *)

From Coq Require Import List QArith Reals Lra Lia.
From Dcmcf Require Import Problem Sums.
From Dcmcf.wide_gap Require Import Network Shape.
Import ListNotations.
Local Open Scope R_scope.

(** At the load [B / 2], a gate is slower than at [T] by more than the other two arcs can make up. *)
Lemma margin B T E :
  0 < B <= 1 -> T = 9 / 20 * B -> 0 < E <= T ->
  1 / (2 - T) + 2 / (100 - E) < 1 / (2 - B / 2) + 2 / 100.
Proof.
  intros HB -> HE.
  assert (Hslow : 1 / 2 <= 1 / (2 - B / 2)) by (apply less_room; lra).
  assert (Hfast : 1 / 2 <= 1 / (2 - 9 / 20 * B)) by (apply less_room; lra).
  assert (Haccess : 1 / (100 - E) <= 1 / 99) by (apply less_room; lra).
  assert (Hproduct : 1 / 4 <= 1 / (2 - B / 2) * (1 / (2 - 9 / 20 * B))) by nra.
  assert (Hlost : 1 / (2 - B / 2) - 1 / (2 - 9 / 20 * B) = 1 / (2 - B / 2) * (1 / (2 - 9 / 20 * B)) * B / 20)
    by (field; lra).
  assert (Hgained : 1 / (100 - E) - 1 / 100 = 1 / (100 - E) * E / 100) by (field; lra).
  apply (Rmult_le_compat_r B) in Hproduct; [|lra]. apply (Rmult_le_compat_r E) in Haccess; lra.
Qed.

Section Bounds.
  Variables (phi : formula) (beta : Q) (f : flow arc commodity).
  Notation net := (network phi beta).
  Notation Y := (load net f).
  Hypothesis Hadmissible : admissible phi beta.
  Hypothesis Hfeasible : feasible net f.

  Definition share (k : commodity) (a : arc) : R := sum (fun '(p, x) => x * crosses net p a) (f k).

  Lemma brought_nonnegative k a : In k (demands phi) -> 0 <= Q2R (size net k) * share k a.
  Proof.
    intros Hk. rewrite size_value. apply Rmult_le_pos; [now apply Rlt_le, demand_range|].
    apply sum_nonneg. intros [p x] Hx%(nonnegative _ _ Hfeasible k p x Hk).
    unfold crosses. destruct in_dec; lra.
  Qed.

  Lemma load_covers k a : In k (demands phi) -> demand phi beta k * share k a <= Y a.
  Proof.
    intros Hk. rewrite <- size_value.
    apply (sum_member (fun k => Q2R (size net k) * share k a)); auto using brought_nonnegative.
  Qed.

  Lemma entry_on_route k p x : In k (demands phi) -> In (p, x) (f k) -> is_route phi k p /\ 0 <= x.
  Proof.
    intros Hk Hentry. split; [|exact (nonnegative _ _ Hfeasible k p x Hk Hentry)].
    apply (simple_paths phi beta k p Hk), (on_candidates _ _ Hfeasible k p x Hk Hentry).
  Qed.

  Lemma used_route k :
    In k (demands phi) -> 0 < sum snd (f k) ->
    exists p, is_route phi k p /\ (forall a, In a p -> 0 <= Y a < bandwidth a) /\
              sum (fun a => 1 / (bandwidth a - Y a)) p <= limit phi beta k.
  Proof.
    intros Hk ([p x] & Hentry & Hused)%sum_positive_member.
    destruct (entry_on_route k p x Hk Hentry) as [Hroute _]. exists p. split; [assumption|]. split.
    - intros a Ha. split; [apply sum_nonneg; intros other; apply brought_nonnegative|].
      rewrite <- (capacity_value phi beta). apply (below_capacity _ _ Hfeasible), in_arcs. eauto.
    - rewrite <- max_delay_value, <- (sum_ext _ _ p (fun a _ => arc_delay_value phi beta f a)).
      exact (on_time _ _ Hfeasible k p x Hk Hentry Hused).
  Qed.

  Theorem capped gamma : reaches net f gamma -> gamma <= 1.
  Proof.
    intros Hreaches. apply Rnot_lt_le. intros Habove.
    assert (Hk : In Cap (demands phi)) by (unfold demands; auto with datatypes).
    specialize (Hreaches Cap Hk). pose proof (load_covers Cap (Bypass Cap) Hk) as Hload.
    assert (Hall : sum snd (f Cap) = share Cap (Bypass Cap)).
    { apply sum_ext. intros [p x] [[(l & [] & _)|[_ ->]] _]%(entry_on_route Cap p x Hk).
      apply eq_sym, Rmult_1_r. }
    destruct (used_route Cap Hk) as (p & [(l & [] & _)|[_ ->]] & Hroom & Hdelay); [lra|].
    specialize (Hroom _ (or_introl eq_refl)). cbn [sum bandwidth limit demand] in *.
    assert (Hinverse : 1 / (2 - Y (Bypass Cap)) * (2 - Y (Bypass Cap)) = 1) by (field; lra). nra.
  Qed.

  Hypothesis Hreaches : reaches net f (Q2R beta).

  Lemma one_gate_loaded v : (v < variables phi)%nat -> Q2R beta <= Y (Gate (v, true)) + Y (Gate (v, false)).
  Proof.
    intros Hv. assert (Hk : In (Var v) (demands phi)) by (apply in_or_app; left; apply in_map, in_seq; lia).
    pose proof (load_covers _ (Gate (v, true)) Hk). pose proof (load_covers _ (Gate (v, false)) Hk).
    pose proof (Hreaches _ Hk). cbn [demand] in *.
    enough (sum snd (f (Var v)) <= share (Var v) (Gate (v, true)) + share (Var v) (Gate (v, false))) by lra.
    unfold share. rewrite <- sum_plus. apply sum_le.
    intros [p x] [[(l & Hl & ->)|[[=] _]] Hx]%(entry_on_route _ p x Hk).
    assert (Hon : In (Gate l) (across (Var v) l)) by (right; now left).
    unfold crosses. cbn [snd]. destruct Hl as [<-|[<-|[]]]; do 2 destruct in_dec; contradiction || lra.
  Qed.

  Lemma light_gate j :
    In (Clause j) (demands phi) -> exists l, In l (gates phi (Clause j)) /\ Y (Gate l) < Q2R beta / 2.
  Proof.
    intros Hk. destruct (constants phi beta Hadmissible) as (Hbeta & Htau & Hepsilon & _).
    pose proof (margin _ _ _ Hbeta Htau Hepsilon) as Hmargin. pose proof (Hreaches _ Hk).
    destruct (used_route _ Hk) as (p & Hroute & Hroom & Hdelay); [lra|].
    assert (Hfloor : forall a y, In a p -> y <= Y a -> 1 / (bandwidth a - y) <= 1 / (bandwidth a - Y a))
      by (intros a y Ha%Hroom Hy; apply less_room; lra).
    assert (Hidle : forall a, In a p -> 1 / (bandwidth a - 0) <= 1 / (bandwidth a - Y a))
      by (intros a Ha; now apply Hfloor, Hroom).
    destruct Hroute as [(l & Hl & ->)|[_ ->]]; cbn [across sum limit] in Hdelay.
    - exists l. split; [assumption|]. apply Rnot_le_lt. intros Hheavy%Hfloor; [|right; now left].
      pose proof (Hidle _ (or_introl eq_refl)).
      pose proof (Hidle _ (or_intror (or_intror (or_introl eq_refl)))). cbn [bandwidth] in *. lra.
    - pose proof (Hidle _ (or_introl eq_refl)). cbn [bandwidth] in *.
      assert (1 / (2 - Q2R beta / 2) <= 1 / (3 / 2)) by (apply less_room; lra). lra.
  Qed.

  Theorem assignment_of_flow : satisfiable phi.
  Proof.
    exists (fun v => if Rlt_dec (Y (Gate (v, true))) (Q2R beta / 2) then true else false).
    intros clause Hclause. destruct (In_nth _ _ [] Hclause) as (j & Hj%clause_demanded & <-).
    destruct (light_gate j Hj) as ([v sign] & Hl & Hlight). exists v.
    pose proof (one_gate_loaded v (proj1 Hadmissible _ v sign Hclause Hl)).
    destruct sign, Rlt_dec; assumption || lra.
  Qed.
End Bounds.
