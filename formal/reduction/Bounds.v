(** * Which routes are too slow even when empty (Lemmas 2.1 and 2.6) *)

From Coq Require Import List Reals Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.reduction Require Import Network Lists Constants Routes Plans.
Local Open Scope R_scope.

Section Bounds.
  Context {input : Input} {volume : commodity -> route -> R} (Hplan : plan volume).

  Lemma volumes_nonnegative r :
    is_route r -> 0 <= volume Light r /\ 0 <= volume Heavy r /\ 0 <= volume Calibration r.
  Proof. auto using (volume_nonnegative _ Hplan). Qed.

  Lemma volume_le_traffic k r : is_route r -> 0 <= volume k r <= traffic volume r.
  Proof. intros Hr%volumes_nonnegative. unfold traffic. destruct k; lra. Qed.

  Lemma traffic_nonnegative r : is_route r -> 0 <= traffic volume r.
  Proof. intros Hr%(volume_le_traffic Light). lra. Qed.

  Lemma traffic_takes_room a r :
    is_arc a -> In r (users a) -> spare volume a <= bandwidth a - traffic volume r.
  Proof.
    intros Ha Hr. apply Rplus_le_compat_l, Ropp_le_contravar, sum_member; [assumption|].
    intros r' [Hroute _]%(in_users a r' Ha). now apply traffic_nonnegative.
  Qed.

  Lemma delay_floor a c : is_arc a -> bandwidth a <= c -> / c <= / spare volume a.
  Proof.
    intros Ha Hc. apply Rinv_le_contravar; [now apply spare_positive|]. unfold spare.
    enough (0 <= sum (traffic volume) (users a)) by lra.
    apply sum_nonneg. intros r [Hr _]%(in_users a r Ha). now apply traffic_nonnegative.
  Qed.

  Lemma hub_delays_positive h :
    is_hub h -> 0 < / spare volume (Enter h) /\ 0 < / spare volume (Leave h).
  Proof. split; now apply Rinv_0_lt_compat, spare_positive. Qed.

  Lemma crossing_slow i j :
    In i objects -> In j triplets -> INR N / 3 <= / spare volume (Crossing i j).
  Proof.
    intros Hi Hj. replace (INR N / 3) with (/ (3 * W)) by (rewrite W_value; pose proof N_large; field; lra).
    apply delay_floor; [now split|]. pose proof (w_le_W i Hi). simpl. lra.
  Qed.

  Lemma chain_slow j : In j triplets -> INR N / 2 <= INR N * / spare volume (Link j 0).
  Proof.
    intros Hj. apply Rmult_le_compat_l; [apply pos_INR|].
    apply delay_floor; [now split; [|apply first_link]|]. pose proof C_range. simpl. lra.
  Qed.

  Lemma lag_floor r :
    is_route r ->
    match r with
    | Short _ => 0
    | Direct _ _ => INR N / 3
    | Long _ _ => INR N / 3 + INR N / 2
    | Detour _ => INR N / 2
    end <= lag volume r.
  Proof.
    rewrite lag_value. destruct r as [h|i j|i j|j].
    - intros Hh%hub_delays_positive. lra.
    - intros [Hi Hj]. pose proof (crossing_slow i j Hi Hj).
      pose proof (hub_delays_positive (Object i) Hi). pose proof (hub_delays_positive (Triplet j) Hj).
      lra.
    - intros [Hi Hj]. pose proof (crossing_slow i j Hi Hj). pose proof (chain_slow j Hj).
      pose proof (hub_delays_positive (Object i) Hi). pose proof (hub_delays_positive (ChainEnd j) Hj).
      lra.
    - intros Hj. pose proof (chain_slow j Hj).
      pose proof (hub_delays_positive (Triplet j) Hj). pose proof (hub_delays_positive (ChainEnd j) Hj).
      lra.
  Qed.

  Definition too_slow (k : commodity) (r : route) : Prop :=
    match k, r with
    | Calibration, (Direct _ _ | Long _ _ | Detour _) | Light, Long _ _ => True
    | _, _ => False
    end.

  Theorem too_slow_unused k r : is_route r -> too_slow k r -> volume k r = 0.
  Proof.
    intros Hr Hslow. destruct (volume_nonnegative _ Hplan k r Hr) as [Hused|Hzero]; [|now symmetry].
    apply (lag_within_limit _ Hplan k r Hr) in Hused. rewrite limit_value in Hused.
    apply lag_floor in Hr. pose proof N_large. destruct k, r; try contradiction; lra.
  Qed.
End Bounds.
