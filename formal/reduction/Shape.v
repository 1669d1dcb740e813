(** * The network is well formed, and how many nodes, arcs and paths it has *)

From Coq Require Import List Reals Lra Lia.
From Dcmcf Require Import Problem.
From Dcmcf.reduction Require Import Network Lists Constants Routes Plans.

Section Shape.
  Context {input : Input}.

  Lemma bandwidth_positive a : is_arc a -> (0 < bandwidth a)%R.
  Proof.
    destruct a as [h|h|i j|j l]; cbn [is_arc bandwidth].
    - intros Hroom%in_hubs%room_nonnegative. lra.
    - intros Hroom%in_hubs%room_nonnegative. lra.
    - intros [Hw%w_positive _]. pose proof W_positive. lra.
    - intros _. pose proof C_range. lra.
  Qed.

  Theorem net_well_formed : well_formed net.
  Proof.
    split; try discriminate.
    - cbn [arcs network]. no_repeats.
    - intros a Ha%in_arcs. rewrite capacity_value. now apply bandwidth_positive.
    - intros a _. right. symmetry. apply Q2R_whole.
    - cbn [commodities network]. no_repeats.
    - intros k _. rewrite size_value. apply demand_positive.
    - intros k _. rewrite max_delay_value, limit_value. pose proof N_large. destruct k; lra.
  Qed.

  Theorem nodes_distinct : NoDup (nodes weights).
  Proof. unfold nodes. no_repeats. Qed.

  Theorem nodes_are_ends x :
    In x (nodes weights) <-> exists a, In a (arcs net) /\ (x = tail net a \/ x = head net a).
  Proof.
    unfold nodes. setoid_rewrite in_arcs. split.
    - assert (Hfirst : In 0 objects) by (apply in_seq; pose proof n_and_m; lia).
      intros [<-|[<-|[(i & <- & Hi)%in_map_iff|(j & l & <- & Hj & Hl%in_seq)%in_grid]%in_app_or]].
      + exists (Enter (Object 0)). auto.
      + exists (Leave (Object 0)). auto.
      + exists (Enter (Object i)). auto.
      + destruct l as [|l]; [exists (Enter (Triplet j)); auto|].
        exists (Link j l). split; [|auto]. split; [assumption|]. apply in_seq. lia.
    - assert (Hchain : forall j l, In j triplets -> l <= N -> In (V j l) (nodes weights)).
      { intros j l Hj Hl. assert (In l (seq 0 (N + 1))) by (apply in_seq; lia). unfold nodes. find_member. }
      intros (a & Ha & Hx).
      destruct a as [[]|[]| |]; cbn [is_arc is_hub tail head network hub_node] in Ha, Hx;
        rewrite ?in_seq in Ha; destruct Hx as [->| ->];
        (apply Hchain; [tauto|lia]) || (split_membership; find_member).
  Qed.

  Theorem node_count : length (nodes weights) = 2 + n + m * (N + 1).
  Proof.
    unfold nodes, Network.objects, Network.triplets. cbn [length].
    now rewrite app_length, map_length, grid_length, !seq_length.
  Qed.

  Theorem arc_count : length (arcs net) = n * m + 2 * n + m * (N + 4).
  Proof.
    cbn [arcs network]. unfold Network.objects, Network.triplets.
    rewrite !app_length, !map_length, !grid_length, !seq_length, hubs_length. lia.
  Qed.

  Theorem route_count : length routes = 2 * n * m + 2 * n.
  Proof.
    unfold routes, Network.objects, Network.triplets.
    rewrite !app_length, !map_length, !grid_length, !seq_length, hubs_length. pose proof n_and_m. lia.
  Qed.
End Shape.
