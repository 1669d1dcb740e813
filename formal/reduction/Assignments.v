(** * A 3-partition is a table that says which object goes to which triplet *)

From Coq Require Import List Permutation Reals Lra Lia.
From Dcmcf Require Import Problem Sums.
From Dcmcf.reduction Require Import Network Lists Constants.
Import ListNotations.
Local Open Scope R_scope.

Lemma concat_eq_map {A B} (f : A -> B) groups : forall xs,
  concat groups = map f xs -> exists parts, groups = map (map f) parts /\ concat parts = xs.
Proof.
  induction groups as [|group groups IH]; intros xs Hconcat; symmetry in Hconcat.
  - apply map_eq_nil in Hconcat as ->. now exists [].
  - apply map_eq_app in Hconcat as (part & rest & -> & <- & Hrest).
    destruct (IH rest (eq_sym Hrest)) as (parts & -> & <-). now exists (part :: parts).
Qed.

Lemma length_of_triplets {A} (parts : list (list A)) :
  (forall part, In part parts -> length part = 3%nat) -> length (concat parts) = (3 * length parts)%nat.
Proof.
  induction parts as [|part parts IH]; intros Hthree; [reflexivity|].
  cbn [concat length]. rewrite app_length, IH, Hthree by auto with datatypes. lia.
Qed.

Section Assignments.
  Context {input : Input}.

  Section Table.
    Variable chosen : nat -> nat -> bool.

    Definition row_count (i : nat) : R := sum (fun j => ind (chosen i j)) triplets.
    Definition column_count (j : nat) : R := sum (fun i => ind (chosen i j)) objects.
    Definition column_weight (j : nat) : R := sum (fun i => ind (chosen i j) * w i) objects.

    Record assignment : Prop := {
      one_triplet : forall i, In i objects -> row_count i = 1;
      three_objects : forall j, In j triplets -> column_count j = 3;
      equal_weights : forall j, In j triplets -> column_weight j = W / M
    }.

    Definition members (j : nat) : list nat := filter (fun i => chosen i j) objects.

    Lemma count_members j : INR (length (members j)) = column_count j.
    Proof. unfold members. rewrite length_as_sum, sum_filter. apply sum_ext. intros i _. ring. Qed.

    (** There are three times as many objects as triplets, so neither bound has any slack. *)
    Lemma counts_exact :
      (forall i, In i objects -> 1 <= row_count i) ->
      (forall j, In j triplets -> column_count j <= 3) ->
      (forall i, In i objects -> 1 = row_count i) /\ (forall j, In j triplets -> column_count j = 3).
    Proof.
      intros Hrows Hcolumns.
      assert (Hswap : sum row_count objects = sum column_count triplets) by apply sum_swap.
      assert (Hall : sum (fun _ => 1) objects = sum (fun _ => 3) triplets).
      { rewrite <- length_as_sum, (sum_constant _ 3), count_objects, count_triplets by reflexivity. ring. }
      split; apply sum_tight; trivial.
      - rewrite Hswap, Hall. now apply sum_le.
      - rewrite <- Hswap, <- Hall. now apply sum_le.
    Qed.
  End Table.

  Lemma sum_w_scaled part : sum w part = scale * sum Q2R (map weight part).
  Proof. rewrite sum_map, <- sum_scal. apply sum_ext. intros i _. apply w_value. Qed.

  Theorem partition_of_assignment chosen : assignment chosen -> has_3_partition weights.
  Proof.
    intros [Hrows Hcolumns Hweights]. set (parts := map (members chosen) triplets).
    assert (Hthree : forall part, In part parts -> length part = 3%nat).
    { intros part (j & <- & Hj)%in_map_iff. apply INR_eq. rewrite count_members, (Hcolumns j Hj).
      simpl. ring. }
    exists (map (map weight) parts), (W / M / scale). split.
    - rewrite <- concat_map, <- weights_of_objects.
      apply Permutation_map, Permutation_sym, NoDup_Permutation_bis; [apply seq_NoDup| |].
      + rewrite (length_of_triplets parts Hthree). unfold parts, Network.objects, Network.triplets.
        rewrite map_length, !seq_length. pose proof n_and_m. lia.
      + intros i Hi. assert (Hplaced : 0 < row_count chosen i) by (rewrite (Hrows i Hi); lra).
        apply sum_positive_member in Hplaced as (j & Hj & Hchosen).
        apply in_concat. exists (members chosen j). split; [now apply in_map|].
        apply filter_In. split; [assumption|]. destruct (chosen i j); [reflexivity|simpl in Hchosen; lra].
    - intros group (part & <- & Hpart)%in_map_iff. split; [rewrite map_length; auto|].
      apply in_map_iff in Hpart as (j & <- & Hj). rewrite <- (Hweights j Hj).
      unfold column_weight. rewrite <- sum_filter. fold (members chosen j). rewrite sum_w_scaled.
      pose proof scale_positive. field. lra.
  Qed.

  (** The groups of a 3-partition, with each weight replaced by its position. *)
  Lemma parts_of_partition :
    has_3_partition weights ->
    exists parts, Permutation objects (concat parts) /\ length parts = m /\
      forall part, In part parts -> length part = 3%nat /\ sum w part = W / M.
  Proof.
    intros (groups & common_sum & Hgroups & Hequal). rewrite <- weights_of_objects in Hgroups.
    apply Permutation_map_inv in Hgroups as (order & (parts & -> & <-)%concat_eq_map & Hparts).
    assert (Heach : forall part, In part parts -> length part = 3%nat /\ sum w part = scale * common_sum).
    { intros part [Hlength Hsum]%(in_map (map weight))%Hequal. rewrite map_length in Hlength.
      now rewrite sum_w_scaled, Hsum. }
    assert (Hcount : length parts = m).
    { apply Permutation_length in Hparts. rewrite length_of_triplets in Hparts by apply Heach.
      unfold Network.objects in Hparts. rewrite seq_length in Hparts. pose proof n_and_m. lia. }
    exists parts. replace (W / M) with (scale * common_sum); [auto|].
    rewrite <- sum_w, (sum_permutation w _ _ Hparts), sum_concat.
    rewrite (sum_constant _ (scale * common_sum)), Hcount by apply Heach.
    fold M. pose proof M_large. field. lra.
  Qed.

  Theorem assignment_of_partition : has_3_partition weights -> exists chosen, assignment chosen.
  Proof.
    intros (parts & Hparts & Hcount & Heach)%parts_of_partition.
    set (part j := nth j parts []).
    set (chosen i j := if in_dec Nat.eq_dec i (part j) then true else false).
    assert (Hpart : forall j, In j triplets -> length (part j) = 3%nat /\ sum w (part j) = W / M).
    { intros j Hj%in_seq. apply Heach, nth_In. lia. }
    assert (Hdistinct : forall j, NoDup (members chosen j)) by (intro; apply NoDup_filter, seq_NoDup).
    assert (Hwithin : forall j, incl (members chosen j) (part j)).
    { intros j i [_ Hchosen]%filter_In. unfold chosen in Hchosen. now destruct in_dec. }
    destruct (counts_exact chosen) as [Hrows Hcolumns].
    - intros i (p & (j & Hj & <-)%(In_nth _ _ []) & Hi)%(Permutation_in i Hparts)%in_concat.
      replace 1 with (ind (chosen i j)) by (unfold chosen; now destruct in_dec).
      apply (sum_member (fun j => ind (chosen i j))); [|intros; apply ind_range].
      apply in_seq. lia.
    - intros j [Hthree _]%Hpart. rewrite <- count_members. replace 3 with (INR 3) by (simpl; ring).
      rewrite <- Hthree. now apply le_INR, NoDup_incl_length.
    - exists chosen. split; [symmetry; auto|assumption|].
      intros j Hj. destruct (Hpart j Hj) as [Hthree <-]. unfold column_weight. rewrite <- sum_filter.
      apply sum_permutation, (NoDup_Permutation_bis (Hdistinct j)); [|apply Hwithin].
      apply INR_le. rewrite count_members, (Hcolumns j Hj), Hthree. simpl. lra.
  Qed.
End Assignments.
