(** * The lower bound: a flow that is feasible and reaches [gamma] *)

From Coq Require Import Bool List QArith Qreals Reals Lra.
From Dcmcf Require Import Problem Sums Scaling.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate WellFormed.
Import ListNotations.

Section Flows.
  Context (net : network).

  (** The test is built once for each commodity. *)
  Definition is_candidate (known : N -> bool) (k : N) : path -> bool :=
    match paths net k with
    | Listed listed => holds hash_list same_list (group_by hash_list listed)
    | All => is_simple net known k
    | AllWithin max_hops => fun p => is_simple net known k p && Nat.leb (length p) max_hops
    end.

  Definition check_entries (known : N -> bool) (gamma : Q) (k : N) (entries : list entry) : result unit :=
    let allowed := is_candidate known k in
    require (forallb (fun e => allowed (entry_path e)) entries)
      (Rejected "a path is not one of its candidates") ;;
    require (forallb (fun e => qle 0 (entry_x e)) entries) (Rejected "an x is negative") ;;
    require (qle gamma (qsum entry_x entries)) (Rejected "it carries less than gamma").

  Definition spare_capacities (sent : table (list entry)) : N -> Q :=
    let amounts := flat_map (fun k => map (fun e => (entry_path e, size net k * entry_x e)) (members sent k))
                     (commodities net) in
    let across := spread fst (fun amount _ => snd amount) amounts in
    memo (fun a => qsub (capacity net a) (qsum (fun x => x) (members across a))) (arcs net).

  Definition is_on_time (delays : N -> Q) (k : N) (e : entry) : bool :=
    qle (entry_x e) 0 || qle (qsum delays (entry_path e)) (max_delay net k).

  Definition check_flow (gamma : Q) (entries : list entry) : result unit :=
    let known := among (arcs net) in
    let named := among (commodities net) in
    let sent := group_by entry_commodity entries in
    require (forallb (fun e => named (entry_commodity e)) entries)
      (Rejected "it names an unknown commodity") ;;
    each (commodities net) (fun k =>
      located (At "commodity" k) (check_entries known gamma k (members sent k))) ;;
    let spare := spare_capacities sent in
    each (arcs net) (fun a => require (qlt 0 (spare a)) (At "arc" a (Rejected "it is full"))) ;;
    let delays := memo (fun a => qadd (latency net a) (/ spare a)) (arcs net) in
    each (commodities net) (fun k =>
      require (forallb (is_on_time delays k) (members sent k))
        (At "commodity" k (Rejected "a path is late"))).

  Hypothesis Hnet : well_formed net.
  Local Open Scope R_scope.

  Lemma is_candidate_sound k p :
    In k (commodities net) -> is_candidate (among (arcs net)) k p = true -> candidate net k p.
  Proof.
    intros Hk. unfold is_candidate, candidate. destruct (paths net k) eqn:Hpaths.
    - intros Hin%(holds_group_by _ _ same_list_spec). eauto using listed_simple.
    - now intros Hsimple%is_simple_sound.
    - now intros [Hsimple%is_simple_sound Hhops%Nat.leb_le]%andb_prop.
  Qed.

  Lemma check_entries_sound gamma k entries :
    In k (commodities net) -> check_entries (among (arcs net)) gamma k entries = Ok tt ->
    Q2R gamma <= sum (fun e => Q2R (entry_x e)) entries /\
    forall e, In e entries -> candidate net k (entry_path e) /\ 0 <= Q2R (entry_x e).
  Proof.
    intros Hk [Hpaths [Hsigns Htotal%require_ok%qle_true]%guard_ok]%guard_ok.
    rewrite forallb_forall in *. rewrite Q2R_qsum in Htotal. auto 6 using is_candidate_sound, qle_nonneg.
  Qed.

  Definition flow_of (sent : table (list entry)) : flow N N :=
    fun k => map (fun e => (entry_path e, Q2R (entry_x e))) (members sent k).

  Lemma spare_capacities_spec sent a :
    (forall k e, In k (commodities net) -> In e (members sent k) -> NoDup (entry_path e)) ->
    Q2R (spare_capacities sent a) = Q2R (capacity net a) - load net (flow_of sent) a.
  Proof.
    intros Hsimple. unfold spare_capacities.
    rewrite memo_eq, Q2R_qsub, Q2R_qsum, sum_spread, sum_flat_map; [f_equal|].
    - apply sum_ext. intros k _. unfold flow_of. rewrite !sum_map, <- sum_scal.
      apply sum_ext. intros e _. rewrite crosses_mem. simpl. rewrite Q2R_mult. ring.
    - intros amount (k & Hk & (e & <- & He)%in_map_iff)%in_flat_map. simpl. eauto.
  Qed.

  Theorem check_flow_sound gamma entries : check_flow gamma entries = Ok tt -> achievable net (Q2R gamma).
  Proof.
    intros [_ [Hsent [Hspare Htimes]%then_ok]%then_ok]%guard_ok.
    set (sent := group_by entry_commodity entries) in *.
    pose proof (fun k Hk => check_entries_sound _ k _ Hk (located_ok _ _ _ (each_ok _ _ Hsent k Hk)))
      as Hentries.
    assert (Hsimple : forall k e, In k (commodities net) -> In e (members sent k) -> NoDup (entry_path e))
      by (intros k e Hk He; now apply (candidate_distinct net k), Hentries).
    exists (flow_of sent). split; [split|].
    - intros k p x Hk (e & [= <- _] & He)%in_map_iff. now apply Hentries.
    - intros k p x Hk (e & [= _ <-] & He)%in_map_iff. now apply (Hentries k).
    - intros a Ha. pose proof (qlt_positive _ (require_ok _ _ (each_ok _ _ Hspare a Ha))) as Hroom.
      rewrite spare_capacities_spec in Hroom by easy. lra.
    - intros k p x Hk (e & [= <- <-] & He)%in_map_iff Hx.
      pose proof (require_ok _ _ (each_ok _ _ Htimes k Hk)) as Htime. rewrite forallb_forall in Htime.
      destruct (orb_prop _ _ (Htime e He)) as [Hidle%qle_true|Hdelay%qle_true];
        [rewrite Q2R_zero in Hidle; lra|].
      eapply Rle_trans; [|exact Hdelay]. rewrite Q2R_qsum. apply sum_le. intros a _.
      rewrite memo_eq, Q2R_qadd, Q2R_inverse, spare_capacities_spec by easy. unfold arc_delay. lra.
    - intros k Hk. unfold flow_of. rewrite sum_map. now apply Hentries.
  Qed.
End Flows.
