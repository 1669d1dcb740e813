(** * A flow gives a partition (Lemmas 2.7 to 2.10, Proposition 2.2)

    A crossing out of object [i] carries at most [w i + W], and at most [w i] if [Light] uses it.
    The loads at the hubs leave room for one such crossing at each object and three at each
    triplet. Those crossings are the partition. *)

From Coq Require Import List Reals Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.reduction Require Import Network Lists Constants Routes Plans Assignments Bounds Hubs.
Local Open Scope R_scope.

Section Crossings.
  Context {input : Input} {volume : commodity -> route -> R} (Hplan : plan volume).

  Let direct (i j : nat) : R := traffic volume (Direct i j).
  Let long (i j : nat) : R := traffic volume (Long i j).

  (** ** What the hubs leave to the crossings *)

  Lemma object_load i :
    In i objects -> sum (fun j => direct i j + long i j) triplets = M * w i + (M - 1) * W.
  Proof.
    intros Hi. destruct (hub_spares Hplan (Object i) Hi) as [Hin _].
    destruct (short_traffic Hplan (Object i) Hi) as [Hshort _].
    unfold spare in Hin. cbn [users bandwidth room_in sum] in Hin. rewrite sum_app, !sum_map in Hin.
    rewrite sum_plus. unfold direct, long. lra.
  Qed.

  Lemma triplet_loads j :
    In j triplets ->
    traffic volume (Detour j) = 0 /\
    sum (fun i => direct i j) objects = W / M /\ sum (fun i => long i j) objects = C.
  Proof.
    intros Hj. pose proof (hub_spares Hplan (Triplet j) Hj) as Hstart.
    pose proof (hub_spares Hplan (ChainEnd j) Hj) as Hend.
    pose proof (short_traffic Hplan (Triplet j) Hj). pose proof (short_traffic Hplan (ChainEnd j) Hj).
    unfold spare in Hstart, Hend. cbn [users bandwidth room_in room_out sum] in Hstart, Hend.
    rewrite sum_map in Hstart, Hend. unfold direct, long. lra.
  Qed.

  Lemma link_spare j : In j triplets -> spare volume (Link j 0) = 1.
  Proof.
    intros Hloads%triplet_loads. unfold spare. cbn [users bandwidth sum]. rewrite sum_map.
    unfold long in Hloads. lra.
  Qed.

  Lemma direct_total : sum (fun i => sum (direct i) triplets) objects = W.
  Proof.
    rewrite sum_swap, (sum_constant _ (W / M)), count_triplets by apply triplet_loads.
    pose proof M_large. field. lra.
  Qed.

  (** [Light] has only the direct routes left, and fills them. *)
  Lemma direct_is_light i j : In i objects -> In j triplets -> volume Light (Direct i j) = direct i j.
  Proof.
    intros Hi Hj. apply (sum_tight (volume Light) (traffic volume) (grid Direct objects triplets)).
    - intros r Hr. split_membership; now apply (volume_le_traffic Hplan).
    - rewrite !sum_grid. apply (Rle_trans _ W); [right; apply direct_total|].
      apply (Rle_trans _ _ _ (demand_met _ Hplan Light)). rewrite sum_routes.
      rewrite (sum_zero _ hubs) by (intros h Hh%in_hubs; now apply (short_traffic Hplan)).
      rewrite (sum_zero (fun i => sum (fun j => volume Light (Long i j)) triplets)).
      + rewrite (sum_zero (fun j => volume Light (Detour j))); [lra|].
        intros j' Hj'. pose proof (triplet_loads j' Hj').
        pose proof (volume_le_traffic Hplan Light (Detour j') Hj'). lra.
      + intros i' Hi'. apply sum_zero. intros j' Hj'. now apply (too_slow_unused Hplan).
    - find_member.
  Qed.

  (** ** What the limits allow on a crossing *)

  Lemma crossing_load i j room :
    In i objects -> In j triplets -> 0 < room -> / spare volume (Crossing i j) <= / room ->
    direct i j + long i j <= w i + 2 * W - room.
  Proof.
    intros Hi Hj Hroom Hdelay. apply Rinv_le_contravar in Hdelay.
    - rewrite !Rinv_inv in Hdelay. unfold spare in Hdelay. cbn [users bandwidth sum] in Hdelay.
      unfold direct, long. lra.
    - now apply Rinv_0_lt_compat, spare_positive.
  Qed.

  Lemma direct_used i j :
    In i objects -> In j triplets -> 0 < direct i j -> direct i j + long i j <= w i.
  Proof.
    intros Hi Hj. rewrite <- (direct_is_light i j Hi Hj) at 1.
    intros Hlag%(lag_within_limit _ Hplan Light (Direct i j) (conj Hi Hj)).
    rewrite lag_value, (proj1 (hub_spares Hplan (Object i) Hi)),
      (proj2 (hub_spares Hplan (Triplet j) Hj)) in Hlag.
    cbn [limit] in Hlag. pose proof W_positive.
    enough (direct i j + long i j <= w i + 2 * W - 2 * W) by lra.
    apply crossing_load; trivial; lra.
  Qed.

  Lemma long_used i j :
    In i objects -> In j triplets -> 0 < long i j -> direct i j + long i j <= w i + W.
  Proof.
    intros Hi Hj Hused. pose proof (conj Hi Hj : is_route (Long i j)) as Hroute.
    unfold long, traffic in Hused.
    rewrite (too_slow_unused Hplan Light _ Hroute I), (too_slow_unused Hplan Calibration _ Hroute I) in Hused.
    assert (Hlag : lag volume (Long i j) <= limit Heavy) by (apply lag_within_limit; trivial; lra).
    rewrite lag_value, (proj1 (hub_spares Hplan (Object i) Hi)),
      (proj2 (hub_spares Hplan (ChainEnd j) Hj)), (link_spare j Hj), Rinv_1 in Hlag.
    cbn [limit] in Hlag. pose proof W_positive.
    enough (direct i j + long i j <= w i + 2 * W - W) by lra.
    apply crossing_load; trivial; lra.
  Qed.

  (** Whether [Light] uses the crossing. *)
  Definition lit (i j : nat) : bool := if Rlt_dec 0 (direct i j) then true else false.

  Lemma crossing_bounds i j :
    In i objects -> In j triplets ->
    direct i j <= ind (lit i j) * w i /\
    direct i j + long i j + W * ind (lit i j) <= w i + W.
  Proof.
    intros Hi Hj. pose proof (traffic_nonnegative Hplan (Long i j) (conj Hi Hj) : 0 <= long i j).
    unfold lit. destruct Rlt_dec as [Hlight%(direct_used i j Hi Hj)|Hunused]; cbn [ind]; [lra|].
    destruct (Rlt_dec 0 (long i j)) as [Hheavy%(long_used i j Hi Hj)|Hempty]; [lra|].
    pose proof (w_positive i Hi). pose proof W_positive. lra.
  Qed.

  (** ** Counting *)

  Lemma at_most_one_triplet i : In i objects -> row_count lit i <= 1.
  Proof.
    intros Hi. pose proof (sum_le _ _ triplets (fun j Hj => proj2 (crossing_bounds i j Hi Hj))) as Hsum.
    rewrite sum_plus, (object_load i Hi), sum_scal, (sum_constant (fun _ => w i + W) (w i + W)),
      count_triplets in Hsum by reflexivity.
    apply (Rmult_le_reg_l _ _ _ W_positive). unfold row_count. lra.
  Qed.

  Lemma at_most_three_objects j : In j triplets -> column_count lit j <= 3.
  Proof.
    intros Hj. pose proof (sum_le _ _ objects (fun i Hi => proj2 (crossing_bounds i j Hi Hj))) as Hsum.
    rewrite !sum_plus, sum_scal, sum_w, (sum_constant (fun _ => W) W), count_objects in Hsum
      by reflexivity.
    pose proof (triplet_loads j Hj). pose proof C_value.
    apply (Rmult_le_reg_l _ _ _ W_positive). unfold column_count. lra.
  Qed.

  Lemma light_from_object i : In i objects -> sum (direct i) triplets <= w i * row_count lit i.
  Proof.
    intros Hi. unfold row_count. rewrite Rmult_comm, <- sum_scal_r.
    apply sum_le. intros j Hj. now apply crossing_bounds.
  Qed.

  (** [Light] needs the whole weight of every object. Here the weights must be positive. *)
  Lemma exactly_one_triplet i : In i objects -> row_count lit i = 1.
  Proof.
    intros Hi. apply (Rmult_eq_reg_l (w i)); [|now apply Rgt_not_eq, w_positive].
    rewrite Rmult_1_r. revert i Hi. apply sum_tight.
    - intros i Hi. pose proof (w_positive i Hi). pose proof (at_most_one_triplet i Hi). nra.
    - rewrite sum_w, <- direct_total. apply sum_le, light_from_object.
  Qed.

  Theorem lit_is_assignment : assignment lit.
  Proof.
    split.
    - apply exactly_one_triplet.
    - apply counts_exact; [|apply at_most_three_objects]. intros i ->%exactly_one_triplet. lra.
    - intros j Hj. symmetry. revert j Hj. apply sum_tight.
      + intros j Hj. destruct (triplet_loads j Hj) as (_ & <- & _).
        apply sum_le. intros i Hi. now apply crossing_bounds.
      + unfold column_weight. rewrite sum_swap, (sum_ext _ w objects).
        * rewrite sum_w, (sum_constant _ (W / M)), count_triplets by reflexivity.
          pose proof M_large. right. field. lra.
        * intros i Hi. rewrite sum_scal_r. fold (row_count lit i). rewrite (exactly_one_triplet i Hi). ring.
  Qed.
End Crossings.
