(** * The network's paths, and its numbers as reals *)

From Coq Require Import List QArith Qreals Reals Lra Lia.
From Dcmcf Require Import Problem Sums wide_gap.Network.
From Dcmcf Require reduction.Constants.
Import ListNotations.
Local Open Scope R_scope.

#[local] Hint Rewrite Constants.Q2R_quotient Q2R_minus Q2R_plus Q2R_mult Constants.Q2R_whole : to_reals.

Lemma less_room a b : 0 < a -> a <= b -> 1 / b <= 1 / a.
Proof. intros Ha Hab. pose proof (Rinv_le_contravar a b Ha Hab). lra. Qed.

Section Shape.
  Variables (phi : formula) (beta : Q).
  Notation net := (network phi beta).

  (** ** Paths *)

  Definition is_route (k : commodity) (p : list arc) : Prop :=
    (exists l, In l (gates phi k) /\ p = across k l) \/ (gates phi k = [] /\ p = [Bypass k]).

  Lemma in_arcs a : In a (arcs net) <-> exists k p, In k (demands phi) /\ is_route k p /\ In a p.
  Proof.
    cbn [arcs network]. rewrite nodup_In, in_flat_map. unfold arcs_for, is_route. split.
    - intros (k & Hk & Ha). exists k. destruct (gates phi k); [eauto 6|].
      apply in_flat_map in Ha as (m & Hm & Ha). eauto 7.
    - intros (k & p & Hk & [(l & Hl & ->)|[Hnone ->]] & Ha); exists k; (split; [assumption|]).
      + destruct (gates phi k); [contradiction|]. apply in_flat_map. eauto.
      + now rewrite Hnone.
  Qed.

  Lemma walk_from_target k k' p : walk net (Target k') p (Target k) -> p = [] /\ k' = k.
  Proof. destruct p as [|[] p]; [now intros [= ->]|..]; now intros (_ & Htail & _). Qed.

  Lemma walk_from_gate k l p : walk net (Before l) p (Target k) -> p = [Gate l; Leave k l].
  Proof.
    destruct p as [|a p]; [discriminate|]. intros (_ & Htail & Hrest).
    destruct a; try discriminate. injection Htail as ->.
    destruct p as [|a p]; [discriminate|]. destruct Hrest as (_ & Htail & Hrest).
    destruct a; try discriminate. injection Htail as ->.
    now apply walk_from_target in Hrest as [-> ->].
  Qed.

  Theorem simple_paths k p : In k (demands phi) -> simple_path net k p <-> is_route k p.
  Proof.
    intros Hk. split.
    - intros [Hwalk _]. destruct p as [|a p]; [discriminate|].
      destruct Hwalk as ((owner & route & _ & Hroute & Ha)%in_arcs & Htail & Hrest).
      destruct Hroute as [(l & Hl & ->)|[Hnone ->]].
      + destruct Ha as [<-|[<-|[<-|[]]]]; try discriminate. injection Htail as ->.
        apply walk_from_gate in Hrest as ->. left. now exists l.
      + destruct Ha as [<-|[]]. apply walk_from_target in Hrest as [-> ->]. now right.
    - intros Hroute. assert (Harcs : forall a, In a p -> In a (arcs net)) by (intros; apply in_arcs; eauto).
      destruct Hroute as [(l & _ & ->)|[_ ->]]; (split; [repeat split; apply Harcs; simpl; auto|]);
        repeat constructor; simpl; intuition discriminate.
  Qed.

  Lemma clause_demanded j : In (Clause j) (demands phi) <-> (j < length (clauses phi))%nat.
  Proof.
    unfold demands, clause_numbers. rewrite !in_app_iff, !in_map_iff. split.
    - intros [(v & [=] & _)|[(i & [= ->] & Hj%in_seq)|[[=]|[]]]]. lia.
    - intros Hj. right. left. exists j. split; [reflexivity|]. apply in_seq. lia.
  Qed.

  (** ** Numbers *)

  Notation B := (Q2R beta).
  Notation T := (Q2R (tau beta)).
  Notation E := (Q2R (epsilon phi beta)).

  Definition bandwidth (a : arc) : R :=
    match a with Gate _ | Bypass Cap => 2 | Enter _ _ | Leave _ _ => 100 | Bypass _ => 1 end.

  Definition demand (k : commodity) : R := match k with Clause _ => E | _ => 1 end.

  Definition limit (k : commodity) : R :=
    match k with Var _ => 1 + 2 / 99 | Clause _ => 1 / (2 - T) + 2 / (100 - E) | Cap => 1 end.

  Lemma capacity_value a : Q2R (capacity net a) = bandwidth a.
  Proof. destruct a as [| | |[]]; apply Constants.Q2R_whole. Qed.

  Lemma size_value k : Q2R (size net k) = demand k.
  Proof. destruct k; [apply Constants.Q2R_whole|reflexivity|apply Constants.Q2R_whole]. Qed.

  Lemma max_delay_value k : Q2R (max_delay net k) = limit k.
  Proof.
    destruct k; cbn [max_delay network limit]; generalize (tau beta) (epsilon phi beta); intros;
      now autorewrite with to_reals.
  Qed.

  Lemma arc_delay_value f a : arc_delay net f a = 1 / (bandwidth a - load net f a).
  Proof.
    unfold arc_delay. rewrite capacity_value. cbn [latency network]. rewrite Constants.Q2R_whole. lra.
  Qed.

  Lemma few_occurrences l : (occurrences phi l <= most_occurrences phi)%nat.
  Proof.
    destruct (filter (holds phi l) (clause_numbers phi)) as [|j rest] eqn:Hholding.
    - unfold occurrences. rewrite Hholding. apply Nat.le_0_l.
    - assert (Hj : In j (filter (holds phi l) (clause_numbers phi))) by (rewrite Hholding; now left).
      apply filter_In in Hj as [Hj%in_seq Hholds]. unfold holds in Hholds.
      destruct in_dec as [Hl|]; [|discriminate].
      apply (proj1 (Forall_forall _ _) (proj1 (list_max_le _ _) (le_n (most_occurrences phi)))).
      right. apply in_map, in_concat. exists (gates phi (Clause j)). split; [apply nth_In; lia|assumption].
  Qed.

  Lemma constants :
    admissible phi beta ->
    0 < B <= 1 /\ T = 9 / 20 * B /\ 0 < E <= T /\ forall l, E * INR (occurrences phi l) <= T.
  Proof.
    intros (_ & Hpositive%Qlt_Rlt & Hone%Qle_Rle). rewrite Constants.Q2R_whole in Hpositive, Hone.
    assert (Htau : T = 9 / 20 * B) by (unfold tau; now autorewrite with to_reals).
    assert (Hmost : 1 <= INR (most_occurrences phi)) by apply (le_INR 1), Nat.le_max_l.
    assert (Hepsilon : E * INR (most_occurrences phi) = T).
    { unfold epsilon. rewrite Constants.Q2R_quotient.
      rewrite (Constants.Q2R_rational _ : Q2R (inject_Z (Z.of_nat (most_occurrences phi))) = _). field. lra. }
    assert (Hsign : 0 < E) by nra.
    repeat split; trivial; [nra|]. intros l. pose proof (le_INR _ _ (few_occurrences l)). nra.
  Qed.

  Lemma demand_range k : admissible phi beta -> 0 < demand k <= 1.
  Proof. intros Hconstants%constants. destruct k; simpl; lra. Qed.
End Shape.
