(** * A partition gives a flow (Proposition 2.1)

    [Light] takes the chosen crossings and [Heavy] the others. [Calibration] sends 1 through each
    hub. Every arc but the crossings is then left with a spare capacity of 1. *)

From Coq Require Import List Reals Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.reduction Require Import Network Lists Constants Routes Plans Assignments.
Local Open Scope R_scope.

Section Witness.
  Context {input : Input} (chosen : nat -> nat -> bool) (Hassignment : assignment chosen).

  Definition witness (k : commodity) (r : route) : R :=
    match k, r with
    | Light, Direct i j => ind (chosen i j) * w i
    | Heavy, Long i j => (w i + W) * (1 - ind (chosen i j))
    | Calibration, Short _ => 1
    | _, _ => 0
    end.

  Lemma witness_row i :
    In i objects ->
    sum (fun j => traffic witness (Direct i j)) triplets +
    sum (fun j => traffic witness (Long i j)) triplets = M * w i + (M - 1) * W.
  Proof.
    intros Hi. rewrite <- sum_plus.
    rewrite (sum_affine (- W) (fun j => ind (chosen i j)) 0 w (w i + W))
      by (intros; unfold traffic; simpl; ring).
    fold (row_count chosen i). rewrite (one_triplet _ Hassignment i Hi), count_triplets. ring.
  Qed.

  Lemma witness_light j : In j triplets -> sum (fun i => witness Light (Direct i j)) objects = W / M.
  Proof. apply (equal_weights _ Hassignment). Qed.

  Lemma witness_heavy j : In j triplets -> sum (fun i => witness Heavy (Long i j)) objects = C.
  Proof.
    intros Hj.
    rewrite (sum_affine (- W) (fun i => ind (chosen i j))
                        1 (fun i => w i + -1 * witness Light (Direct i j)) W) by (intros; simpl; ring).
    fold (column_count chosen j). rewrite sum_plus, sum_scal, sum_w, (witness_light j Hj).
    rewrite (three_objects _ Hassignment j Hj), count_objects, C_value. ring.
  Qed.

  Lemma witness_spare a :
    is_arc a ->
    spare witness a = match a with Crossing i j => W + W * ind (chosen i j) | _ => 1 end.
  Proof.
    assert (Hshort : forall h, traffic witness (Short h) = 1) by (intros; unfold traffic; simpl; ring).
    assert (Hdetour : forall j, traffic witness (Detour j) = 0) by (intros; unfold traffic; simpl; ring).
    assert (Hdirect : forall j, In j triplets -> sum (fun i => traffic witness (Direct i j)) objects = W / M).
    { intros j <-%witness_light. apply sum_ext. intros. unfold traffic. simpl. ring. }
    assert (Hlong : forall j, In j triplets -> sum (fun i => traffic witness (Long i j)) objects = C).
    { intros j <-%witness_heavy. apply sum_ext. intros. unfold traffic. simpl. ring. }
    unfold spare. destruct a as [[]|[]| |]; cbn [is_arc is_hub users bandwidth room_in room_out sum];
      intros Ha; rewrite ?sum_app, ?sum_map, ?Hshort, ?Hdetour, ?witness_row, ?Hdirect, ?Hlong by tauto;
      unfold traffic; simpl; ring.
  Qed.

  Theorem witness_is_plan : plan witness.
  Proof.
    pose proof W_positive as HW. split.
    - intros [] [h|i j|i j|j]; simpl; try lra; intros [Hi%w_positive _];
        pose proof (ind_range (chosen i j)); nra.
    - intros a Ha. rewrite (witness_spare a Ha). destruct a as [| |i j|]; try lra.
      pose proof (ind_range (chosen i j)). nra.
    - intros k r Hr Hused. rewrite lag_value. pose proof first_link as Hlink.
      destruct r as [h|i j|i j|j]; cbn [is_route] in Hr;
        rewrite !witness_spare by (cbn [is_arc is_hub]; tauto);
        destruct k; cbn [witness limit] in *; try lra;
        destruct (chosen i j); cbn [ind] in *; try lra; right; field; lra.
    - intros k. rewrite sum_routes. pose proof M_large. destruct k; cbn [demand].
      + rewrite sum_swap, (sum_constant _ _ _ witness_light), count_triplets. cbn [witness].
        rewrite !sum_zero by auto using sum_zero. right. field. lra.
      + rewrite (sum_swap (fun i j => witness Heavy (Long i j))).
        rewrite (sum_constant _ _ _ witness_heavy), count_triplets, C_value. cbn [witness].
        rewrite !sum_zero by auto using sum_zero. right. field. lra.
      + cbn [witness]. rewrite <- length_as_sum, count_hubs.
        rewrite !sum_zero by auto using sum_zero. lra.
  Qed.
End Witness.
