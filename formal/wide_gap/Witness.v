(** * A satisfying assignment gives a flow of throughput 1

    Each variable crosses the gate of its false literal, and each clause that of a true one. *)

From Coq Require Import List QArith Reals Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.wide_gap Require Import Network Shape.
From Dcmcf Require reduction.Lists.
Import ListNotations.
Local Open Scope R_scope.

Section Witness.
  Variables (phi : formula) (beta : Q) (value : nat -> bool).
  Hypothesis Hadmissible : admissible phi beta.
  Hypothesis Hsatisfies : forall clause, In clause (clauses phi) -> exists v, In (v, value v) clause.
  Notation net := (network phi beta).

  Definition is_true (l : literal) : bool := Bool.eqb (snd l) (value (fst l)).

  Definition way (k : commodity) : list arc :=
    match k with
    | Var v => across k (v, negb (value v))
    | Clause _ => match find is_true (gates phi k) with Some l => across k l | None => [] end
    | Cap => [Bypass k]
    end.

  Definition witness : flow arc commodity := fun k => [(way k, 1)].
  Notation Y := (load net witness).

  Lemma clause_way j :
    In (Clause j) (demands phi) ->
    exists l, In l (gates phi (Clause j)) /\ is_true l = true /\ way (Clause j) = across (Clause j) l.
  Proof.
    intros [v Hv]%clause_demanded%(nth_In _ [])%Hsatisfies. unfold way.
    destruct find as [l|] eqn:Hfound; [apply find_some in Hfound as [Hl Htrue]; eauto|].
    apply (find_none _ _ Hfound) in Hv. unfold is_true in Hv. now rewrite Bool.eqb_reflx in Hv.
  Qed.

  Lemma way_is_route k : In k (demands phi) -> is_route phi k (way k).
  Proof.
    destruct k as [v|j|]; intros Hk; [left|left|now right].
    - eexists. split; [|reflexivity]. simpl. destruct (value v); auto.
    - destruct (clause_way j Hk) as (l & Hl & _ & Hway). eauto.
  Qed.

  Lemma load_value a : Y a = sum (fun k => demand phi beta k * crosses net (way k) a) (demands phi).
  Proof. apply sum_ext. intros k _. rewrite size_value. cbn [witness sum]. ring. Qed.

  Lemma sole_user k a :
    (forall other, In other (demands phi) -> In a (way other) -> other = k) -> Y a <= demand phi beta k.
  Proof.
    intros Hsole. rewrite load_value. pose proof (demand_range phi beta k Hadmissible) as Hdemand.
    assert (Hdistinct : NoDup (demands phi)) by (unfold demands, clause_numbers; Lists.no_repeats).
    set (brought other := demand phi beta other * crosses net (way other) a).
    assert (Hothers : forall other, In other (demands phi) -> other <> k -> brought other = 0).
    { intros other Hin Hother. unfold brought, crosses. destruct in_dec; [now destruct Hother; auto|ring]. }
    assert (Hlisted : {In k (demands phi)} + {~ In k (demands phi)})
      by (apply in_dec; repeat decide equality).
    destruct Hlisted as [Hk|Hk].
    - rewrite (sum_single _ k _ Hdistinct Hk Hothers). unfold brought, crosses. destruct in_dec; lra.
    - rewrite sum_zero; [lra|]. intros other Hin. apply Hothers; congruence.
  Qed.

  Lemma who_crosses k a :
    In k (demands phi) -> In a (way k) ->
    match a with
    | Gate l => if is_true l then exists j, k = Clause j /\ In l (gates phi k) else k = Var (fst l)
    | Enter owner _ | Leave owner _ | Bypass owner => k = owner
    end.
  Proof.
    destruct k as [v|j|]; intros Hk.
    - intros [<-|[<-|[<-|[]]]]; trivial. unfold is_true. simpl. now destruct (value v).
    - destruct (clause_way j Hk) as (l & Hl & Htrue & ->). intros [<-|[<-|[<-|[]]]]; trivial.
      rewrite Htrue. eauto.
    - now intros [<-|[]].
  Qed.

  Lemma true_gate l : is_true l = true -> Y (Gate l) <= Q2R (tau beta).
  Proof.
    intros Htrue. destruct (constants phi beta Hadmissible) as (_ & _ & Hepsilon & Hfew).
    set (most k := match k with Clause j => Q2R (epsilon phi beta) * (ind (holds phi l j) * 1) | _ => 0 end).
    rewrite load_value. apply (Rle_trans _ (sum most (demands phi))).
    - apply sum_le. intros k Hk. unfold crosses. destruct in_dec as [Hon%(who_crosses k _ Hk)|_].
      + cbv beta iota in Hon. rewrite Htrue in Hon. destruct Hon as (j & -> & Hl). unfold most, holds.
        destruct in_dec; [simpl; lra|contradiction].
      + destruct k as [|j|]; cbn [most]; [lra|pose proof (ind_range (holds phi l j)); nra|lra].
    - unfold demands. rewrite !sum_app, !sum_map. cbn [most sum].
      rewrite sum_scal, <- sum_filter, <- Lists.length_as_sum, sum_zero by reflexivity.
      specialize (Hfew l). unfold occurrences in Hfew. lra.
  Qed.

  Definition most_load (a : arc) : R :=
    match a with
    | Gate l => if is_true l then Q2R (tau beta) else 1
    | Enter k _ | Leave k _ | Bypass k => demand phi beta k
    end.

  Lemma load_bounded a : Y a <= most_load a.
  Proof.
    destruct a as [l| | |]; cbn [most_load]; try (apply sole_user; intros other; apply who_crosses).
    destruct (is_true l) eqn:Htruth; [now apply true_gate|].
    apply (sole_user (Var (fst l))). intros k Hk Hon%(who_crosses k _ Hk).
    cbv beta iota in Hon. now rewrite Htruth in Hon.
  Qed.

  Lemma room_left a : In a (arcs net) -> most_load a < bandwidth a.
  Proof.
    pose proof (constants phi beta Hadmissible) as Hconstants.
    intros (k & p & _ & [(l & _ & ->)|[Hnone ->]] & Ha)%in_arcs.
    - pose proof (demand_range phi beta k Hadmissible).
      destruct Ha as [<-|[<-|[<-|[]]]]; cbn [most_load bandwidth]; try destruct (is_true l); lra.
    - destruct Ha as [<-|[]]. destruct k; [discriminate|..]; cbn [most_load bandwidth demand]; lra.
  Qed.

  Lemma way_on_time k : In k (demands phi) -> delay net witness (way k) <= limit phi beta k.
  Proof.
    intros Hk. apply (Rle_trans _ (sum (fun a => 1 / (bandwidth a - most_load a)) (way k))).
    - apply sum_le. intros a Ha. rewrite arc_delay_value. pose proof (load_bounded a).
      assert (most_load a < bandwidth a).
      { apply room_left, in_arcs. exists k, (way k). auto using way_is_route. }
      apply less_room; lra.
    - destruct k as [v|j|].
      + cbn [way across sum most_load]. unfold is_true. simpl. destruct (value v); simpl; lra.
      + destruct (clause_way j Hk) as (l & _ & Htrue & ->).
        cbn [across sum most_load bandwidth demand limit]. rewrite Htrue. lra.
      + simpl. lra.
  Qed.

  Theorem flow_of_assignment : achievable net 1.
  Proof.
    exists witness. split; [split|intros k _; simpl; lra].
    - intros k p x Hk [[= <- _]|[]]. split; [|exact I]. now apply simple_paths, way_is_route.
    - intros k p x _ [[= _ <-]|[]]. lra.
    - intros a Hroom%room_left. rewrite capacity_value. pose proof (load_bounded a). lra.
    - intros k p x Hk [[= <- _]|[]] _. rewrite max_delay_value. now apply way_on_time.
  Qed.
End Witness.
