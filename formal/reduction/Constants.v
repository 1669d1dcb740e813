(** * The network's numbers, as reals

    The proofs fix one admissible list of weights, the [input], and write the paper's symbols
    without it. From here on [W], [w] and [C] are real, and [M] is [m] as a real. *)

From Coq Require Import List QArith Qreals Reals Lra Lia.
From Dcmcf Require Import Problem Sums reduction.Network reduction.Lists.
Local Open Scope R_scope.

Class Input : Set := { weights : list Q; weights_admissible : admissible weights }.

Notation n := (Network.n weights).
Notation m := (Network.m weights).
Notation N := (Network.N weights).
Notation objects := (Network.objects weights).
Notation triplets := (Network.triplets weights).
Notation hubs := (Network.hubs weights).
Notation net := (network weights).

Lemma Q2R_whole z : Q2R (z # 1) = IZR z.
Proof. unfold Q2R. simpl. field. Qed.

Lemma Q2R_rational k : Q2R (rational k) = INR k.
Proof. rewrite INR_IZR_INZ. apply Q2R_whole. Qed.

(** Both fields let 1/0 be 0, so no side condition is needed. *)
Lemma Q2R_quotient x y : Q2R (x / y) = Q2R x / Q2R y.
Proof.
  destruct (Qeq_dec y 0) as [Hzero|Hnonzero]; [|now apply Q2R_div].
  assert (Hquotient : x / y == 0) by (rewrite Hzero; apply Qmult_0_r).
  rewrite (Qeq_eqR _ _ Hquotient), (Qeq_eqR _ _ Hzero), Q2R_whole.
  unfold Rdiv. rewrite Rinv_0. ring.
Qed.

Lemma Q2R_total xs : Q2R (fold_right Qplus 0%Q xs) = sum Q2R xs.
Proof. induction xs as [|x xs IH]; simpl; [apply Q2R_whole|]. now rewrite Q2R_plus, IH. Qed.

#[local] Hint Rewrite Q2R_quotient Q2R_minus Q2R_plus Q2R_mult Q2R_rational Q2R_whole Q2R_total
  : to_reals.

Lemma map_nth_seq {A} (xs : list A) default :
  map (fun i => nth i xs default) (seq 0 (length xs)) = xs.
Proof. induction xs as [|x xs IH]; simpl; [reflexivity|]. now rewrite <- seq_shift, map_map, IH. Qed.

Section Constants.
  Context {input : Input}.

  Definition M : R := INR m.
  Definition W : R := Q2R (Network.W weights).
  Definition w (i : nat) : R := Q2R (Network.w weights i).
  Definition C : R := Q2R (Network.C weights).

  (** ** Counts *)

  Lemma n_and_m : (n = 3 * m /\ 2 <= m)%nat.
  Proof.
    destruct weights_admissible as [(k & Hk & Hlength) _]. unfold Network.m, Network.n.
    rewrite Hlength, (Nat.mul_comm 3 k), Nat.div_mul; lia.
  Qed.

  Lemma N_positive : (0 < N)%nat.
  Proof. pose proof n_and_m. unfold Network.N. nia. Qed.

  Lemma M_large : 2 <= M.
  Proof. apply (le_INR 2), n_and_m. Qed.

  Lemma n_value : INR n = 3 * M.
  Proof. rewrite (proj1 n_and_m), mult_INR. unfold M. simpl (INR 3). ring. Qed.

  Lemma N_value : INR N = 36 * M * M.
  Proof. unfold Network.N. rewrite !mult_INR, n_value. simpl (INR 4). ring. Qed.

  Lemma N_large : 144 <= INR N.
  Proof. rewrite N_value. pose proof M_large. nra. Qed.

  Lemma count_objects : INR (length objects) = 3 * M.
  Proof. unfold Network.objects. rewrite seq_length. apply n_value. Qed.

  Lemma count_triplets : INR (length triplets) = M.
  Proof. unfold Network.triplets. now rewrite seq_length. Qed.

  Lemma hubs_length : (length hubs = n + 2 * m)%nat.
  Proof.
    unfold Network.hubs, Network.objects, Network.triplets.
    rewrite !app_length, !map_length, !seq_length. lia.
  Qed.

  Lemma count_hubs : INR (length hubs) = 5 * M.
  Proof. rewrite hubs_length, plus_INR, mult_INR, n_value. unfold M. simpl (INR 2). ring. Qed.

  (** ** Weights *)

  Lemma W_value : W = 1 / INR N.
  Proof. unfold W, Network.W. now autorewrite with to_reals. Qed.

  Lemma W_positive : 0 < W.
  Proof. rewrite W_value. pose proof N_large. apply Rdiv_lt_0_compat; lra. Qed.

  Lemma W_scale : 36 * M * M * W = 1.
  Proof. rewrite W_value, N_value. pose proof M_large. field. lra. Qed.

  Lemma C_value : C = (3 * M - 2) * W - W / M.
  Proof.
    unfold C, Network.C. autorewrite with to_reals. fold W. rewrite n_value.
    pose proof M_large. field. lra.
  Qed.

  Lemma C_range : 0 <= C <= 1.
  Proof.
    pose proof M_large. pose proof W_positive. pose proof W_scale. rewrite C_value.
    assert (0 < W / M) by (apply Rdiv_lt_0_compat; lra).
    assert (M * (W / M) = W) by (field; lra).
    assert (0 < M * W) by nra.
    split; nra.
  Qed.

  (** The weight of object [i] as given. *)
  Definition weight (i : nat) : Q := nth i weights 0%Q.

  Lemma weights_of_objects : map weight objects = weights.
  Proof. apply map_nth_seq. Qed.

  Lemma weight_positive i : In i objects -> 0 < Q2R (weight i).
  Proof.
    intros Hi. rewrite <- (Q2R_whole 0). apply Qlt_Rlt, weights_admissible.
    rewrite <- weights_of_objects. now apply in_map.
  Qed.

  Lemma total_weight : sum Q2R weights = sum (fun i => Q2R (weight i)) objects.
  Proof. now rewrite <- (sum_map Q2R weight), weights_of_objects. Qed.

  Lemma total_positive : 0 < sum Q2R weights.
  Proof.
    assert (Hfirst : In 0%nat objects) by (apply in_seq; pose proof n_and_m; lia).
    rewrite total_weight. apply (Rlt_le_trans _ _ _ (weight_positive _ Hfirst)).
    apply (sum_member (fun i => Q2R (weight i))); auto using Rlt_le, weight_positive.
  Qed.

  Definition scale : R := W / sum Q2R weights.

  Lemma scale_positive : 0 < scale.
  Proof. apply Rdiv_lt_0_compat; [apply W_positive|apply total_positive]. Qed.

  Lemma w_value i : w i = scale * Q2R (weight i).
  Proof. unfold w, Network.w, scale, weight, W. autorewrite with to_reals. unfold Rdiv. ring. Qed.

  Lemma w_positive i : In i objects -> 0 < w i.
  Proof. rewrite w_value. auto using Rmult_lt_0_compat, scale_positive, weight_positive. Qed.

  Lemma sum_w : sum w objects = W.
  Proof.
    rewrite (sum_ext _ _ _ (fun i _ => w_value i)), sum_scal, <- total_weight.
    pose proof total_positive. unfold scale. field. lra.
  Qed.

  Lemma w_le_W i : In i objects -> w i <= W.
  Proof. rewrite <- sum_w. intros Hi. apply sum_member; auto using Rlt_le, w_positive. Qed.

  (** ** Capacities, sizes and limits *)

  (** By how much the capacity of the arc into a hub, or out of it, exceeds 2. *)
  Definition room_in (h : hub) : R := match h with Object i => M * w i + (M - 1) * W | _ => 0 end.
  Definition room_out (h : hub) : R :=
    match h with Object _ => 0 | Triplet _ => W / M | ChainEnd _ => C end.

  Definition bandwidth (a : arc) : R :=
    match a with
    | Enter h => 2 + room_in h
    | Leave h => 2 + room_out h
    | Crossing i _ => w i + 2 * W
    | Link _ _ => C + 1
    end.

  Definition demand (k : commodity) : R :=
    match k with Light => W | Heavy => (M - 1) * (3 * M + 1) * W | Calibration => 5 * M end.

  Definition limit (k : commodity) : R :=
    match k with Light => 2 + 1 / (2 * W) | Heavy => INR N + 2 + 1 / W | Calibration => 2 end.

  Lemma capacity_value a : Q2R (capacity net a) = bandwidth a.
  Proof.
    destruct a as [[]|[]| |]; cbn [capacity network bandwidth room_in room_out];
      autorewrite with to_reals; unfold M, W, w, C; ring.
  Qed.

  Lemma size_value k : Q2R (size net k) = demand k.
  Proof. destruct k; cbn [size network]; autorewrite with to_reals; now rewrite ?n_value. Qed.

  Lemma max_delay_value k : Q2R (max_delay net k) = limit k.
  Proof. destruct k; cbn [max_delay network]; now autorewrite with to_reals. Qed.

  Lemma demand_positive k : 0 < demand k.
  Proof.
    pose proof M_large. pose proof W_positive.
    destruct k; simpl; [lra|apply Rmult_lt_0_compat; nra|lra].
  Qed.

  Lemma limit_value k :
    limit k = match k with Light => 2 + INR N / 2 | Heavy => 2 + 2 * INR N | Calibration => 2 end.
  Proof. pose proof N_large. destruct k; unfold limit; rewrite ?W_value; field; lra. Qed.

  (** The room at the hubs is just enough for [Light] and [Heavy]. *)
  Lemma sum_room :
    sum (fun h => room_in h + room_out h) hubs = 2 * (demand Light + demand Heavy).
  Proof.
    unfold Network.hubs. rewrite !sum_app, !sum_map. cbn [room_in room_out demand].
    rewrite (sum_affine M w 0 w ((M - 1) * W)), sum_w by (intros; ring).
    rewrite (sum_constant _ (W / M)), (sum_constant _ C) by (intros; ring).
    rewrite count_objects, count_triplets, C_value. ring.
  Qed.

  Lemma hub_cases (P : hub -> Prop) :
    (forall i, In i objects -> P (Object i)) ->
    (forall j, In j triplets -> P (Triplet j)) ->
    (forall j, In j triplets -> P (ChainEnd j)) ->
    forall h, In h hubs -> P h.
  Proof. unfold Network.hubs. intros Hobject Htriplet Hend h Hh. split_membership; auto. Qed.

  Lemma room_nonnegative h : In h hubs -> 0 <= room_in h /\ 0 <= room_out h.
  Proof.
    pose proof M_large. pose proof W_positive. revert h. apply hub_cases; simpl.
    - intros i Hi%w_positive. nra.
    - intros _ _. split; [lra|]. apply Rlt_le, Rdiv_lt_0_compat; lra.
    - intros _ _. pose proof C_range. lra.
  Qed.
End Constants.
