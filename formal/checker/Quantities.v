(** * The paths, commodities and links of an instance, as the quantities of a forcing proof *)

From Coq Require Import Bool List QArith Qreals Reals Lra.
From Dcmcf Require Import Problem Sums Scaling.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate WellFormed Listing Linear Links
  Deductions.
Import ListNotations.

(** A candidate: its number, its commodity and its arcs. *)
Notation listing := (N * (N * path))%type.
Definition owner (x : listing) : N := fst (snd x).
Definition listed_path (x : listing) : path := snd (snd x).
Definition amount_on (x : listing) : quantity := OnPath (fst x).

Section Quantities.
  Context (net : network) (gamma : Q).

  Definition listings : list listing :=
    let out := leaving net in
    let arc_count := length (arcs net) in
    number_from 0 (flat_map (fun k => map (pair k) (candidates net out arc_count k)) (commodities net)).

  (** The first arc that lies on the same paths as [a]. It stands for their link. *)
  Definition leaders (across : N -> list N) : N -> N :=
    let digest := memo (fun a => hash_list (across a)) (arcs net) in
    let alike := group_by digest (arcs net) in
    memo (fun a => let own := across a in
                   match find (fun b => same_list (across b) own) (members alike (digest a)) with
                   | Some b => b
                   | None => a
                   end) (arcs net).

  Definition least_capacity (a : N) (l : link) : Q :=
    fold_right (fun cn => qmin (fst cn)) (capacity net a) (queues l).

  Definition instance_system : system :=
    let listed := listings in
    let across := members (spread listed_path (fun x _ => fst x) listed) in
    let owned := members (group_by owner listed) in
    let leader := leaders across in
    let leading := filter (fun a => leader a =? a)%N in
    let followers := members (group_by leader (arcs net)) in
    let heads := leading (arcs net) in
    let curves := map (fun a => (a, link_of net (followers a))) heads in
    let arc_idle := idle_delays net in
    let idle := memo (fun a => qsum arc_idle (followers a)) heads in
    let crossed := map (fun x => (x, leading (listed_path x))) listed in
    {| canonical q := match q with OnArc a => OnArc (leader a) | _ => q end;
       first_intervals := keyed (
         map (fun '(x, ls) =>
                (amount_on x, (0, if has_room net idle (owner x) ls then gamma * size net (owner x) else 0)))
           crossed
         ++ map (fun k => (OfCommodity k, (gamma * size net k, gamma * size net k))) (commodities net)
         ++ map (fun '(a, l) => (OnArc a, (0, least_capacity a l))) curves);
       parts := keyed (
         map (fun k => (OfCommodity k, sum_of (map amount_on (owned k)))) (commodities net)
         ++ map (fun a => (OnArc a, sum_of (map OnPath (across a)))) heads);
       delay_limits := keyed (map (fun '(x, ls) =>
         (amount_on x, (max_delay net (owner x), sum_of (map OnArc ls)))) crossed);
       links := keyed (map (fun '(a, l) => (OnArc a, l)) curves) |}.

  Hypotheses (Hnet : well_formed net) (Honce : listed_once net).
  Context (f : flow N N) (Hf : exact_flow net f (Q2R gamma)).
  Local Open Scope R_scope.

  Definition sent (k : N) (p : path) : R :=
    Q2R (size net k) * sum (fun e => snd e * ind (same_list (fst e) p)) (f k).

  Definition flow_values (q : quantity) : R :=
    match q with
    | OnPath n => match lookup (table_of listings) n with Some (k, p) => sent k p | None => 0 end
    | OfCommodity k => Q2R gamma * Q2R (size net k)
    | OnArc a => load net f a
    | Named _ => 0
    end.

  Context (v : quantity -> R) (Hv : forall q, (forall n, q <> Named n) -> v q = flow_values q).

  Let Hfeasible := exact_feasible _ _ _ Hf.
  Let across := members (spread listed_path (fun x _ => fst x) listings).
  Let leader := leaders across.
  Let leading := filter (fun a => leader a =? a)%N.
  Let followers := members (group_by leader (arcs net)).

  Let listing_facts x : In x listings ->
    In (owner x) (commodities net) /\ candidate net (owner x) (listed_path x) /\
    v (amount_on x) = sent (owner x) (listed_path x).
  Proof.
    destruct x as (n & k & p). intros Hx. rewrite Hv by easy. unfold amount_on, owner, listed_path.
    cbn [flow_values fst snd].
    rewrite (table_of_distinct listings _ _ (number_from_distinct _ _) Hx).
    apply (in_map snd) in Hx. unfold listings in Hx. rewrite number_from_items in Hx.
    apply in_flat_map in Hx as (j & Hk & (q & [= -> ->] & Hp%in_candidates)%in_map_iff); auto.
  Qed.

  Let sent_range k p : In k (commodities net) -> 0 <= sent k p <= Q2R gamma * Q2R (size net k).
  Proof.
    intros Hk. pose proof (size_positive _ Hnet k Hk).
    assert (Hshare : forall e, In e (f k) -> 0 <= snd e * ind (same_list (fst e) p) <= snd e).
    { intros [q x] Hx%(exact_positive _ _ _ Hf); [|easy]. destruct same_list; simpl; lra. }
    pose proof (sum_nonneg _ _ (fun e He => proj1 (Hshare e He))).
    pose proof (sum_le _ snd _ (fun e He => proj2 (Hshare e He))) as Hmost.
    rewrite (exact_total _ _ _ Hf k Hk) in Hmost. unfold sent. nra.
  Qed.

  Let sent_positive k p : In k (commodities net) -> 0 < sent k p -> exists x, In (p, x) (f k) /\ 0 < x.
  Proof.
    intros Hsize%(size_positive _ Hnet) Hsent.
    destruct (sum_positive_member (fun e => snd e * ind (same_list (fst e) p)) (f k)) as ([q x] & He & Hx);
      [unfold sent in Hsent; nra|].
    simpl in Hx. destruct (same_list q p) eqn:Hsame; simpl in Hx; [|lra].
    apply same_list_spec in Hsame as ->. exists x. split; [easy | lra].
  Qed.

  (** Each entry of the flow is on exactly one listed path. *)
  Let over_listings (g : N -> path -> R) :
    sum (fun x => g (owner x) (listed_path x) * v (amount_on x)) listings =
    sum (fun k => Q2R (size net k) * sum (fun e => snd e * g k (fst e)) (f k)) (commodities net).
  Proof.
    rewrite (sum_ext _ (fun x => (fun kp => g (fst kp) (snd kp) * sent (fst kp) (snd kp)) (snd x)))
      by now intros x (_ & _ & ->)%listing_facts.
    rewrite <- (sum_map (fun kp => g (fst kp) (snd kp) * sent (fst kp) (snd kp)) snd). unfold listings.
    rewrite number_from_items, sum_flat_map. apply sum_ext. intros k Hk. rewrite sum_map. cbn [fst snd].
    rewrite (sum_ext _ (fun p =>
      Q2R (size net k) * sum (fun e => snd e * ind (same_list (fst e) p) * g k p) (f k)))
      by (intros p _; unfold sent; rewrite sum_scal_r; ring).
    rewrite sum_scal, sum_swap. f_equal. apply sum_ext. intros [p x] He. cbn [fst snd].
    rewrite (sum_single _ p).
    - rewrite (proj2 (same_list_spec p p) eq_refl). simpl. ring.
    - now apply candidates_distinct.
    - apply in_candidates; eauto using on_candidates.
    - intros q _ Hother.
      destruct (same_list p q) eqn:Hsame; [apply same_list_spec in Hsame; congruence | simpl; ring].
  Qed.

  Let load_parts a : load net f a = sum (fun n => v (OnPath n)) (across a).
  Proof.
    unfold across. rewrite sum_spread by (intros x (_ & Hp & _)%listing_facts; eapply candidate_distinct, Hp).
    etransitivity; [|symmetry; apply (over_listings (fun _ p => ind (mem a p)))]. apply sum_ext. intros k _.
    f_equal.
    apply sum_ext. intros [p x] _. now rewrite crosses_mem.
  Qed.

  Let commodity_parts k : In k (commodities net) ->
    Q2R gamma * Q2R (size net k) = sum (fun x => v (amount_on x)) (members (group_by owner listings) k).
  Proof.
    intros Hk.
    rewrite members_group_by, sum_filter, (over_listings (fun j _ => ind (j =? k)%N)), (sum_single _ k);
      [|apply Hnet | easy|].
    - rewrite N.eqb_refl, (sum_scal_r _ snd), (exact_total _ _ _ Hf k Hk). simpl. ring.
    - intros j _ ->%N.eqb_neq. rewrite (sum_scal_r _ snd). simpl. ring.
  Qed.

  Let leader_across a : across (leader a) = across a.
  Proof.
    unfold leader, leaders. rewrite memo_eq. cbv zeta. destruct find eqn:Hfound; [|easy].
    now apply find_some in Hfound as [_ Hsame%same_list_spec].
  Qed.

  Let follower_load a b : In b (followers a) -> load net f b = load net f a.
  Proof. intros [_ <-]%in_group_by. now rewrite !load_parts, leader_across. Qed.

  Let follower_on_path x a : In x listings -> In (leader a) (listed_path x) -> In a (listed_path x).
  Proof.
    intros Hx Hleader.
    assert (Hn : In (fst x) (across a)) by (rewrite <- leader_across; apply in_spread; eauto).
    apply in_spread in Hn as (y & Hy & Ha & Hsame). destruct x as [n x], y as [m y]. simpl in Hsame. subst m.
    apply (table_of_distinct _ _ _ (number_from_distinct _ _)) in Hx, Hy. now replace x with y by congruence.
  Qed.

  (** A path's links hold none but its own arcs, once each. *)
  Let over_links x (d : N -> R) : In x listings -> (forall a, In a (arcs net) -> 0 <= d a) ->
    sum (fun a => sum d (followers a)) (leading (listed_path x)) <= sum d (listed_path x).
  Proof.
    intros Hx Hsign. destruct (listing_facts x Hx) as (_ & Hp & _).
    pose proof (candidate_distinct _ _ _ Hp) as Hdistinct.
    rewrite <- (sum_within d _ (arcs net) Hdistinct (arcs_distinct _ Hnet) (candidate_arcs _ _ _ Hp)).
    rewrite (sum_ext _ (fun a => sum (fun b => ind (a =? leader b)%N * d b) (arcs net))), sum_swap.
    - apply sum_le. intros b Hb%Hsign. rewrite (sum_matching (fun _ => d b)) by now apply NoDup_filter.
      destruct (mem_spec (leader b) (leading (listed_path x))) as [[Hon%follower_on_path _]%filter_In|],
        (mem_spec b (listed_path x)); simpl; easy || lra.
    - intros a _. unfold followers. rewrite members_group_by, sum_filter. apply sum_ext. intros b _.
      now rewrite N.eqb_sym.
  Qed.

  Let link_bears a : In a (leading (arcs net)) -> bears (link_of net (followers a)) (load net f a).
  Proof.
    intros [Ha Hleads%N.eqb_eq]%filter_In. apply link_of_bears.
    - assert (Hown : In a (followers a)) by now apply in_group_by. now destruct (followers a).
    - intros b Hb. rewrite <- (follower_load a b Hb). apply Hfeasible. now apply in_group_by in Hb.
  Qed.

  Let link_row q l : lookup (links instance_system) (code q) = Some l ->
    exists a, In a (leading (arcs net)) /\ q = OnArc a /\ l = link_of net (followers a).
  Proof.
    intros (row & Hrow & (a & <- & Ha)%in_map_iff)%keyed_row%in_map_iff. injection Hrow as <- <-.
    now exists a.
  Qed.

  Let arc_delay_nonneg a : In a (arcs net) -> 0 <= arc_delay net f a.
  Proof.
    intros Ha. pose proof (below_capacity _ _ Hfeasible a Ha).
    apply Rplus_le_le_0_compat, quotient_nonneg; [now apply Hnet | lra | lra].
  Qed.

  Let path_on_time x : In x listings -> 0 < v (amount_on x) ->
    total (delay_on instance_system v) (sum_of (map OnArc (leading (listed_path x)))) <=
      Q2R (max_delay net (owner x)).
  Proof.
    intros Hx. destruct (listing_facts x Hx) as (Hk & _ & ->). intros (y & He & Hy)%sent_positive; [|easy].
    eapply Rle_trans, (on_time _ _ Hfeasible _ _ y Hk He Hy).
    eapply Rle_trans, (over_links x _ Hx arc_delay_nonneg).
    rewrite total_sum_of, sum_map. apply sum_le. intros a _. unfold delay_on. destruct lookup eqn:Hlink.
    - apply link_row in Hlink as (b & _ & [= <-] & ->). rewrite link_of_delay, Hv by easy.
      apply sum_le. intros b Hb. unfold arc_delay. rewrite (follower_load a b Hb). apply Rle_refl.
    - apply sum_nonneg. intros b [Hb _]%in_group_by. auto.
  Qed.

  Let path_has_room x heads : In x listings -> 0 < v (amount_on x) ->
    has_room net (memo (fun a => qsum (idle_delays net) (followers a)) heads) (owner x)
      (leading (listed_path x)) = true.
  Proof.
    intros Hx. destruct (listing_facts x Hx) as (Hk & _ & ->). intros (y & He & Hy)%sent_positive; [|easy].
    apply qlt_complete. eapply Rle_lt_trans, (used_path_has_room net Hnet f Hfeasible _ _ y Hk He Hy).
    eapply Rle_trans, (over_links x _ Hx (idle_nonneg net Hnet)). rewrite Q2R_qsum. apply sum_le. intros a _.
    rewrite memo_eq, Q2R_qsum. apply sum_le. intros b _. rewrite idle_delays_spec. apply Rle_refl.
  Qed.

  Let first_intervals_hold : within v (first_intervals instance_system).
  Proof.
    intros q i [Hpath|[Hcommodity|Hlink]%in_app_or]%keyed_row%in_app_or; unfold contains.
    - apply in_map_iff in Hpath as (row & Hrow & (x & <- & Hx)%in_map_iff). injection Hrow as <- <-.
      destruct (listing_facts x Hx) as (Hk & _ & Hsent). pose proof (sent_range _ (listed_path x) Hk).
      cbn [fst snd]. destruct has_room eqn:Hroom; autorewrite with to_real; [lra|]. split; [lra|].
      apply Rnot_lt_le. intros Hused. now rewrite (path_has_room x _ Hx Hused) in Hroom.
    - apply in_map_iff in Hcommodity as (k & [= <- <-] & _). rewrite Hv by easy. simpl. rewrite Q2R_mult. lra.
    - apply in_map_iff in Hlink as (row & Hrow & (a & <- & Ha)%in_map_iff). injection Hrow as <- <-.
      rewrite Hv by easy. cbn [fst snd flow_values]. rewrite Q2R_zero. split; [now apply load_nonneg|].
      apply (fold_right_keeps (fun c => load net f a <= Q2R c)).
      + apply Rlt_le, Hfeasible. now apply filter_In in Ha.
      + intros cn c Hcn Hc. apply qmin_glb; [now apply Rlt_le, (link_bears a Ha) | easy].
  Qed.

  Theorem flow_is_model : model instance_system v.
  Proof.
    split; [exact first_intervals_hold|..].
    - intros q ps [(k & [= <- <-] & Hk)%in_map_iff|(a & [= <- <-] & _)%in_map_iff]%keyed_row%in_app_or;
        rewrite total_sum_of, sum_map, Hv by easy; [now apply commodity_parts | apply load_parts].
    - intros q known (row & Hrow & (x & <- & Hx)%in_map_iff)%keyed_row%in_map_iff. injection Hrow as <- <-.
      split; [|split; [apply sum_of_positive | now apply path_on_time]].
      destruct (listing_facts x Hx) as (Hk & _ & ->). now apply sent_range.
    - intros q l (a & Ha & -> & ->)%link_row. rewrite Hv by easy. now apply link_bears.
  Qed.
End Quantities.
