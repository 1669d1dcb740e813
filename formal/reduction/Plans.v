(** * A flow of throughput 1 is a volume for each commodity on each route

    Loads and delays have closed forms in those volumes, so the rest of the proof needs no paths. *)

From Coq Require Import List Permutation Reals Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.reduction Require Import Network Lists Constants Routes.
Import ListNotations.
Local Open Scope R_scope.

Section Plans.
  Context {input : Input}.

  (** The routes that cross an arc. *)
  Definition users (a : arc) : list route :=
    match a with
    | Enter (Object i) => Short (Object i) :: map (Direct i) triplets ++ map (Long i) triplets
    | Enter (Triplet j) => [Short (Triplet j); Detour j]
    | Leave (Triplet j) => Short (Triplet j) :: map (fun i => Direct i j) objects
    | Leave (ChainEnd j) => Short (ChainEnd j) :: Detour j :: map (fun i => Long i j) objects
    | Enter h | Leave h => [Short h]
    | Crossing i j => [Direct i j; Long i j]
    | Link j _ => Detour j :: map (fun i => Long i j) objects
    end.

  Lemma in_users a r : is_arc a -> In r (users a) <-> is_route r /\ In a (path r).
  Proof.
    intros Ha. split.
    - destruct a as [[]|[]| |]; cbn [users is_arc is_hub] in *; intros Hr; split_membership;
        cbn [is_route is_hub path]; unfold chain; (split; [auto|find_member]).
    - destruct r as [[]| | |]; cbn [is_route is_hub path]; unfold chain; intros [Hr Hon];
        split_membership; cbn [users]; find_member.
  Qed.

  Lemma sum_users y a :
    is_arc a -> sum (fun r => y r * crosses net (path r) a) routes = sum y (users a).
  Proof.
    intros Ha. set (on_a r := if in_dec arc_eq_dec a (path r) then true else false).
    rewrite (sum_permutation y (users a) (filter on_a routes)).
    - rewrite sum_filter. apply sum_ext. intros r _. unfold crosses, on_a. cbn [same_arc network].
      destruct in_dec; simpl; ring.
    - apply NoDup_Permutation.
      + destruct a as [[]|[]| |]; cbn [users]; no_repeats.
      + apply NoDup_filter, routes_distinct.
      + intros r. rewrite (in_users a r Ha), filter_In, in_routes. unfold on_a.
        destruct in_dec; intuition discriminate.
  Qed.

  Section Volumes.
    Variable volume : commodity -> route -> R.

    Definition traffic (r : route) : R := volume Light r + volume Heavy r + volume Calibration r.

    (** The capacity of an arc less its load. *)
    Definition spare (a : arc) : R := bandwidth a - sum traffic (users a).

    (** The delay along a route. *)
    Definition lag (r : route) : R := sum (fun a => / spare a) (path r).

    Record plan : Prop := {
      volume_nonnegative : forall k r, is_route r -> 0 <= volume k r;
      spare_positive : forall a, is_arc a -> 0 < spare a;
      lag_within_limit : forall k r, is_route r -> 0 < volume k r -> lag r <= limit k;
      demand_met : forall k, demand k <= sum (volume k) routes
    }.

    Lemma lag_value r :
      let along j := INR N * / spare (Link j 0) + / spare (Leave (ChainEnd j)) in
      lag r =
      match r with
      | Short h => / spare (Enter h) + / spare (Leave h)
      | Direct i j => / spare (Enter (Object i)) + / spare (Crossing i j) + / spare (Leave (Triplet j))
      | Long i j => / spare (Enter (Object i)) + / spare (Crossing i j) + along j
      | Detour j => / spare (Enter (Triplet j)) + along j
      end.
    Proof.
      intros along.
      assert (Hchain : forall j, sum (fun a => / spare a) (chain j 0 N) = along j).
      { intros j. unfold chain, along.
        rewrite sum_app, sum_map, (sum_constant _ (/ spare (Link j 0))), seq_length by reflexivity.
        cbn [sum]. ring. }
      destruct r; unfold lag; cbn [path sum]; rewrite ?Hchain; ring.
    Qed.

    (** ** A flow with these volumes has these loads and delays *)

    (** [f] and [volume] give the same total for every price [g] of a unit sent along a path. *)
    Definition has_volumes (f : flow arc commodity) : Prop :=
      forall k (g : list arc -> R),
      demand k * sum (fun '(p, x) => x * g p) (f k) = sum (fun r => volume k r * g (path r)) routes.

    Context (f : flow arc commodity) (Hvolumes : has_volumes f).

    Lemma flow_spare a : is_arc a -> Q2R (capacity net a) - load net f a = spare a.
    Proof.
      intros Ha. unfold spare, load, traffic. cbn [commodities network sum].
      rewrite capacity_value, !size_value, !(Hvolumes _ (fun p => crosses net p a)).
      rewrite !sum_users, !sum_plus by assumption. ring.
    Qed.

    Lemma flow_lag r : is_route r -> delay net f (path r) = lag r.
    Proof.
      intros Hr. apply sum_ext. intros a Ha%(path_on_arcs r a Hr). unfold arc_delay.
      rewrite (flow_spare a Ha). cbn [latency network]. rewrite Q2R_whole. unfold Rdiv. ring.
    Qed.

    Lemma flow_total k : demand k * sum snd (f k) = sum (volume k) routes.
    Proof.
      rewrite (sum_ext snd (fun '(p, x) => x * 1)) by (intros [p x] _; simpl; ring).
      rewrite (Hvolumes k (fun _ => 1)). apply sum_ext. intros r _. ring.
    Qed.
  End Volumes.

  Lemma every_commodity k : In k (commodities net).
  Proof. destruct k; simpl; auto. Qed.

  Theorem flow_of_plan volume : plan volume -> achievable net 1.
  Proof.
    intros Hplan. set (f k := map (fun r => (path r, volume k r / demand k)) routes).
    assert (Hvolumes : has_volumes volume f).
    { intros k g. unfold f. rewrite sum_map, <- sum_scal. apply sum_ext. intros r _.
      pose proof (demand_positive k). field. lra. }
    assert (Hentries : forall k p x, In (p, x) (f k) ->
      exists r, is_route r /\ p = path r /\ volume k r = demand k * x).
    { intros k p x (r & [= <- <-] & Hr%in_routes)%in_map_iff. exists r.
      pose proof (demand_positive k). repeat split; [assumption|field; lra]. }
    exists f. split; [split|].
    - intros k p x _ (r & Hr & -> & _)%Hentries. split; [|exact I].
      now apply simple_paths, in_map, in_routes.
    - intros k p x _ (r & Hr & _ & Hx)%Hentries.
      pose proof (volume_nonnegative _ Hplan k r Hr). pose proof (demand_positive k). nra.
    - intros a Ha%in_arcs. apply Rminus_gt. rewrite (flow_spare volume f Hvolumes a Ha).
      now apply spare_positive.
    - intros k p x _ (r & Hr & -> & Hx)%Hentries Hused.
      rewrite (flow_lag volume f Hvolumes r Hr), max_delay_value. apply lag_within_limit; trivial.
      rewrite Hx. auto using Rmult_lt_0_compat, demand_positive.
    - intros k _. apply (Rmult_le_reg_l _ _ _ (demand_positive k)).
      rewrite (flow_total volume f Hvolumes), Rmult_1_r. now apply demand_met.
  Qed.

  (** The proportion that [entries] send along the route [r], which they may name more than once. *)
  Definition share (entries : list (list arc * R)) (r : route) : R :=
    sum (fun '(p, x) => if list_eq_dec arc_eq_dec p (path r) then x else 0) entries.

  Lemma sum_by_route entries g :
    (forall p x, In (p, x) entries -> In p (map path routes)) ->
    sum (fun '(p, x) => x * g p) entries = sum (fun r => g (path r) * share entries r) routes.
  Proof.
    intros Hpaths. unfold share. symmetry.
    erewrite sum_ext by (intros r _; symmetry; apply sum_scal).
    rewrite sum_swap. apply sum_ext. intros [p x] (r & <- & Hr)%Hpaths%in_map_iff.
    rewrite (sum_single _ r routes routes_distinct Hr).
    - destruct list_eq_dec; [ring|contradiction].
    - intros r' _ Hother. destruct list_eq_dec as [Hsame%path_injective|_]; [congruence|ring].
  Qed.

  Theorem plan_of_flow : achievable net 1 -> exists volume, plan volume.
  Proof.
    intros (f & Hfeasible & Hreaches). set (volume k r := demand k * share (f k) r).
    assert (Hvolumes : has_volumes volume f).
    { intros k g. rewrite sum_by_route.
      - rewrite <- sum_scal. apply sum_ext. intros r _. unfold volume. ring.
      - intros p x Hentry. apply (simple_paths k).
        apply (on_candidates net f Hfeasible k p x (every_commodity k) Hentry). }
    exists volume. split.
    - intros k r _. apply Rmult_le_pos; [apply Rlt_le, demand_positive|].
      apply sum_nonneg. intros [p x] Hentry. destruct list_eq_dec; [|lra].
      apply (nonnegative net f Hfeasible k p x (every_commodity k) Hentry).
    - intros a Ha. rewrite <- (flow_spare volume f Hvolumes a Ha).
      now apply Rgt_minus, below_capacity, in_arcs.
    - intros k r Hr Hused. rewrite <- (flow_lag volume f Hvolumes r Hr), <- max_delay_value.
      assert (Hshare : 0 < share (f k) r) by (pose proof (demand_positive k); unfold volume in Hused; nra).
      apply sum_positive_member in Hshare as ([p x] & Hentry & Hx). destruct list_eq_dec as [<-|_]; [|lra].
      apply (on_time net f Hfeasible k p x (every_commodity k) Hentry Hx).
    - intros k. rewrite <- (flow_total volume f Hvolumes).
      pose proof (Hreaches k (every_commodity k)). pose proof (demand_positive k). nra.
  Qed.
End Plans.
