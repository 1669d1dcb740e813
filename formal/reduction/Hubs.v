(** * [Calibration] fixes the load of every arc at the source or the target (Lemmas 2.2 to 2.5)

    Where [Calibration] passes a hub, the two delays add up to at most 2. Since [1/x >= 2 - x], the
    two spare capacities then add up to at least 2. The demands leave no more than that on
    average, so each spare capacity is exactly 1. *)

From Coq Require Import List Reals Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.reduction Require Import Network Lists Constants Routes Plans Bounds.
Local Open Scope R_scope.

Lemma tangent x : 0 < x -> 2 - x <= / x /\ (/ x <= 2 - x -> x = 1).
Proof.
  intros Hx. assert (Hgap : x * (/ x - (2 - x)) = (x - 1)²) by (unfold Rsqr; field; lra).
  pose proof (Rle_0_sqr (x - 1)). split; [nra|].
  intros Hbelow. apply Rminus_diag_uniq, Rsqr_0_uniq. nra.
Qed.

Section Hubs.
  Context {input : Input} {volume : commodity -> route -> R} (Hplan : plan volume).

  (** What [Calibration] sends through a hub, and the spare capacity of its two arcs. *)
  Let probe (h : hub) : R := volume Calibration (Short h).
  Let slack (h : hub) : R := spare volume (Enter h) + spare volume (Leave h).

  (** Every route enters one hub from the source and leaves one for the target. *)
  Lemma sum_hub_loads y :
    sum (fun h => sum y (users (Enter h)) + sum y (users (Leave h))) hubs = 2 * sum y routes.
  Proof.
    rewrite sum_routes. unfold Network.hubs. rewrite !sum_app, !sum_map. cbn [users sum].
    setoid_rewrite sum_app. setoid_rewrite sum_map. rewrite !sum_plus.
    rewrite (sum_swap (fun i j => y (Direct i j))), (sum_swap (fun i j => y (Long i j))).
    rewrite !(sum_zero (fun _ => 0)) by reflexivity. ring.
  Qed.

  Lemma probes_meet_demand : 5 * M <= sum probe hubs.
  Proof.
    apply (Rle_trans _ _ _ (demand_met _ Hplan Calibration)).
    unfold routes. rewrite sum_app, sum_map, (sum_zero (volume Calibration)); [unfold probe; lra|].
    intros r Hr. split_membership; now apply (too_slow_unused Hplan).
  Qed.

  Lemma probed_hub h :
    is_hub h -> 0 < probe h ->
    2 <= slack h /\ (slack h <= 2 -> spare volume (Enter h) = 1 /\ spare volume (Leave h) = 1).
  Proof.
    intros Hh Hlag%(lag_within_limit _ Hplan Calibration (Short h) Hh).
    rewrite lag_value in Hlag. cbn [limit] in Hlag. unfold slack.
    destruct (tangent _ (spare_positive _ Hplan (Enter h) Hh)) as [Hin Hin_tight].
    destruct (tangent _ (spare_positive _ Hplan (Leave h) Hh)) as [Hout Hout_tight].
    split; [lra|]. split; [apply Hin_tight|apply Hout_tight]; lra.
  Qed.

  Lemma short_takes_room h :
    is_hub h ->
    spare volume (Enter h) <= 2 + room_in h - traffic volume (Short h) /\
    spare volume (Leave h) <= 2 + room_out h - traffic volume (Short h).
  Proof. split; apply (traffic_takes_room Hplan); trivial; destruct h; now left. Qed.

  (** No hub takes much more than 1 of [Calibration], so all are needed. *)
  Lemma every_hub_probed h : In h hubs -> 0 < probe h.
  Proof.
    set (most h := 1 + / 2 * (room_in h + room_out h)).
    assert (Hmost : forall h, In h hubs -> probe h <= most h).
    { clear h. intros h Hh. pose proof (room_nonnegative h Hh). apply in_hubs in Hh. unfold most.
      destruct (Rlt_le_dec 0 (probe h)) as [[Hslack _]%(probed_hub h Hh)|Hunused]; [|lra].
      pose proof (short_takes_room h Hh). pose proof (volume_le_traffic Hplan Calibration (Short h) Hh).
      unfold slack, probe in *. lra. }
    assert (Htotal : sum most hubs < 5 * M + 1).
    { unfold most. rewrite sum_plus, <- length_as_sum, sum_scal, sum_room, count_hubs. cbn [demand].
      pose proof W_scale. assert (0 < M * W) by (pose proof M_large; pose proof W_positive; nra). lra. }
    intros Hh. pose proof (sum_shortfall probe most hubs h Hmost Hh) as Hshort.
    pose proof probes_meet_demand. pose proof (room_nonnegative h Hh). unfold most at 1 in Hshort. lra.
  Qed.

  Lemma little_slack : sum slack hubs <= sum (fun _ => 2) hubs.
  Proof.
    rewrite (sum_affine 1 (fun h => room_in h + room_out h)
               (-1) (fun h => sum (traffic volume) (users (Enter h)) + sum (traffic volume) (users (Leave h)))
               4 slack) by (intros; unfold slack, spare; cbn [bandwidth]; ring).
    rewrite sum_room, sum_hub_loads, (sum_constant (fun _ => 2) 2), count_hubs by reflexivity.
    unfold traffic. rewrite !sum_plus.
    pose proof (demand_met _ Hplan Light). pose proof (demand_met _ Hplan Heavy).
    pose proof (demand_met _ Hplan Calibration : 5 * M <= _). lra.
  Qed.

  Theorem hub_spares h : is_hub h -> spare volume (Enter h) = 1 /\ spare volume (Leave h) = 1.
  Proof.
    intros Hh%in_hubs. apply probed_hub; [now apply in_hubs|now apply every_hub_probed|].
    right. symmetry. revert h Hh. apply sum_tight; [|apply little_slack].
    intros h Hh. apply probed_hub; [now apply in_hubs|now apply every_hub_probed].
  Qed.

  (** Each hub has an arc of capacity 2, and so of load 1. [Calibration] needs all of that. *)
  Theorem short_traffic h : is_hub h -> traffic volume (Short h) = 1 /\ volume Light (Short h) = 0.
  Proof.
    assert (Hmost : forall h, is_hub h -> traffic volume (Short h) <= 1).
    { intros h' Hh. pose proof (hub_spares h' Hh). pose proof (short_takes_room h' Hh) as Hroom.
      destruct h'; cbn [room_in room_out] in Hroom; lra. }
    intros Hh. assert (Hprobe : probe h = 1).
    { apply in_hubs in Hh. revert h Hh. apply sum_tight.
      - intros h Hh%in_hubs. eapply Rle_trans; [now apply (volume_le_traffic Hplan)|now apply Hmost].
      - rewrite <- length_as_sum, count_hubs. apply probes_meet_demand. }
    specialize (Hmost h Hh). pose proof (volumes_nonnegative Hplan (Short h) Hh).
    unfold traffic, probe in *. lra.
  Qed.
End Hubs.
