(** * The lower bound L of the rule [prices]

    Every solution has Σ_p (ν_p + μ_p B_k φ_p) (delay_p − D_p) ≤ 0. That sum splits into a term for each arc
    and one for each demand. With the shares fixed, an arc's term is at least a function that is affine in
    the load on each piece, and so at least its value at one of the piece's ends. *)

From Coq Require Import Bool List ZArith Reals Lia Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Tables Arithmetic Certificate Routes Cases Crossings.
Import ListNotations.

Section WeightedSum.
  Context (pb : problem) (price : N -> Z) (nus : list (route * Z)).
  Local Open Scope Z_scope.

  Definition tangent (capacity touch load : Z) : Z :=
    let r := capacity - touch in scale pb * (r + load - touch) / (r * r).

  (** The greatest δ − μ T of the offers that have the slack [needed]. *)
  Fixpoint best (needed t : Z) (contacts : list (offer * Z)) : option Z :=
    match contacts with
    | [] => None
    | (o, toll) :: rest =>
        if needed <=? slack_of o then
          let own := toll - mu o * t in
          Some match best needed t rest with Some other => Z.max own other | None => own end
        else best needed t rest
    end.

  (** g_k, where [needed] is extra_a(start) and [t] is the tangent. *)
  Definition gain (needed theta t : Z) (x : crossing) : Z :=
    match best needed t (contacts x) with
    | Some most => if must x then theta + most else Z.max 0 (theta + most)
    | None => 0
    end.

  Lemma best_ge needed t o toll contacts : In (o, toll) contacts -> needed <= slack_of o ->
    exists most, best needed t contacts = Some most /\ toll - mu o * t <= most.
  Proof.
    intros Hin Hslack%Z.leb_le. induction contacts as [|[other its] rest IH]; [easy|]. cbn [best].
    destruct Hin as [[= -> ->]|(most & -> & Hmost)%IH].
    - rewrite Hslack. eexists. split; [reflexivity|]. destruct best; lia.
    - destruct (needed <=? slack_of other); eexists; (split; [reflexivity | lia]).
  Qed.

  Definition nu_across (a : N) : Z := zsum (fun rn => if mem a (route_arcs (fst rn)) then snd rn else 0) nus.

  Definition F (v : view) (across : list crossing) (a : N) (nu : Z) (pc : piece) (load : Z) : Z :=
    let t := tangent (cap pb a) (touch pc) load in
    let needed := extra pb v a (start pc) in
    t * nu + (theta pc - price a) * load - zsum (fun x => weight x * gain needed (theta pc) t x) across.

  (** The values at the two ends of each piece's part of the interval from [lo] to [hi]. *)
  Fixpoint at_ends (f : piece -> Z -> Z) (lo hi : Z) (pieces : list piece) : list Z :=
    match pieces with
    | [] => []
    | pc :: rest =>
        let first := Z.max (start pc) lo in
        let last := match rest with [] => hi | next :: _ => Z.min (start next) hi end in
        if first <=? last then f pc first :: f pc last :: at_ends f lo hi rest else at_ends f lo hi rest
    end.

  (** H_a. *)
  Definition arc_term (v : view) (across : list crossing) (a : N) (pieces : list piece) (lo hi : Z) : Z :=
    least (at_ends (F v across a (nu_across a)) lo hi pieces).

  Definition offer_cost (o : offer) : Z :=
    zsum (fun toll => price (fst toll) + snd toll) (tolls o) - mu o * budget (offered o).

  Definition other_terms (bids : list (demand * list offer)) : Z :=
    zsum (fun bid => amount (fst bid) * least (map offer_cost (snd bid))) bids
    - zsum (fun rn => snd rn * budget (fst rn)) nus.

  Context (row : route -> Z * list Z) (s : shares) (Hs : solution pb s) (c : case) (Hc : inside pb s c).
  Hypothesis Hmu : forall r, 0 <= fst (row r).
  Hypothesis Hnus : forall rn, In rn nus -> punctual pb s (fst rn) /\ 0 <= snd rn.
  Local Open Scope R_scope.

  Let v := view_of pb c.
  Let across a := members (crossings (all_offers row v)) a.
  Let mu_of r := IZR (fst (row r)).
  Let toll a r := IZR (snd (own_contact row pb c a r)).

  (** Arc a's part of the weighted sum, at the solution. *)
  Definition arc_part (a : N) : R :=
    queue pb s a * IZR (nu_across a)
    + carried s (fun r => over a r * (mu_of r * queue pb s a - toll a r - IZR (price a))).

  Let exact_tangent a touch (y : R) :=
    let r := IZR (cap pb a) - IZR touch in IZR (scale pb) * (r + y - IZR touch) / (r * r).

  Let tangent_rounds_down a touch load :
    IZR (tangent (cap pb a) touch load) <= exact_tangent a touch (IZR load).
  Proof.
    eapply Rle_trans; [apply IZR_div_le, Z.square_nonneg|]. autorewrite with to_real. apply Rle_refl.
  Qed.

  Let tangent_below a touch : In a (arc_list pb) -> exact_tangent a touch (Y s a) <= queue pb s a.
  Proof.
    intros Hspare%(has_spare _ _ Hs). pose proof (IZR_lt _ _ (scale_positive _ (is_coherent _ _ Hs))).
    assert (Hqueue : 0 <= queue pb s a) by (apply quotient_nonneg; lra).
    unfold exact_tangent. destruct (Req_dec (IZR (cap pb a) - IZR touch) 0) as [->|Hr].
    - unfold Rdiv. now rewrite Rmult_0_l, Rinv_0, Rmult_0_r.
    - pose proof (Rmult_le_pos _ _ Hqueue (Rle_0_sqr ((Y s a - IZR touch) / (IZR (cap pb a) - IZR touch))))
        as Hgap.
      apply Rminus_le, Ropp_le_cancel. rewrite Ropp_0. apply (Rle_trans _ _ _ Hgap), Req_le.
      unfold queue, Rsqr. field. lra.
  Qed.

  Let weighted a := carried s (fun r => over a r * mu_of r).
  Let tolled a := carried s (fun r => over a r * toll a r).

  Let split_across a x y z (g : route -> R) : (forall r, g r = x + y * toll a r + z * mu_of r) ->
    carried s (fun r => over a r * g r) = x * Y s a + y * tolled a + z * weighted a.
  Proof.
    intros Hg. unfold Y, tolled, weighted. rewrite <- !carried_scal, <- !carried_plus.
    apply carried_ext. intros r. rewrite Hg. ring.
  Qed.

  Let weight_nonneg a : 0 <= IZR (nu_across a) + weighted a.
  Proof.
    apply Rplus_le_le_0_compat.
    - apply IZR_le, zsum_nonneg. intros rn Hrn%Hnus. now destruct mem.
    - apply (carried_nonneg Hs). intros r. apply Rmult_le_pos; [apply ind_range | apply IZR_le, Hmu].
  Qed.

  Let gains_bound a pc t : IZR (start pc) <= Y s a ->
    IZR (theta pc) * Y s a + 1 * tolled a + - IZR t * weighted a <=
    IZR (zsum (fun x => weight x * gain (extra pb v a (start pc)) (theta pc) t x)%Z (across a)).
  Proof.
    intros Hstart.
    rewrite <- (split_across a _ _ _ (fun r => IZR (theta pc) + toll a r - mu_of r * IZR t))
      by (intros; ring).
    apply crossings_bound; auto.
    - intros x Hfree. unfold gain. rewrite Hfree. destruct best; lia.
    - intros x d r Hr%Hs Ha Hcontact. unfold toll, mu_of, gain.
      rewrite <- mult_IZR, <- plus_IZR, <- minus_IZR.
      destruct (slack_bears pb s Hs c Hc r a (start pc) Hr Ha Hstart) as [Hslack _]. fold v in Hslack.
      destruct (best_ge _ t _ _ _ Hcontact Hslack) as (most & -> & Hmost).
      apply IZR_le. cbn [own_contact own_offer offer_of mu snd] in *. destruct (must x); lia.
  Qed.

  Let piece_bound a pc first last :
    In a (arc_list pb) -> IZR (start pc) <= Y s a -> IZR first <= Y s a <= IZR last ->
    let f := F v (across a) a (nu_across a) pc in IZR (f first) <= arc_part a \/ IZR (f last) <= arc_part a.
  Proof.
    intros Ha Hstart Hbetween f. pose proof (weight_nonneg a) as Hweight.
    set (G y := exact_tangent a (touch pc) y * (IZR (nu_across a) + weighted a)
                + (IZR (theta pc) - IZR (price a)) * y - IZR (theta pc) * Y s a - tolled a).
    assert (Hbelow : forall load, IZR (f load) <= G (IZR load)).
    { intros load. pose proof (gains_bound a pc (tangent (cap pb a) (touch pc) load) Hstart).
      pose proof (Rmult_le_compat_r _ _ _ Hweight (tangent_rounds_down a (touch pc) load)).
      unfold f, F, G. cbv zeta. rewrite minus_IZR, plus_IZR, !mult_IZR, minus_IZR. lra. }
    assert (Hpart : G (Y s a) <= arc_part a).
    { pose proof (Rmult_le_compat_r _ _ _ Hweight (tangent_below a (touch pc) Ha)).
      unfold G, arc_part. rewrite (split_across a (- IZR (price a)) (-1) (queue pb s a)) by (intros; ring).
      lra. }
    assert (Haffine : forall y, G y = G 0 + (G 1 - G 0) * y)
      by (intros y; unfold G, exact_tangent, Rdiv; ring).
    pose proof (Hbelow first) as Hfirst. pose proof (Hbelow last) as Hlast.
    rewrite Haffine in Hfirst, Hlast, Hpart. revert Hfirst Hlast Hpart Hbetween.
    generalize (G 1 - G 0). clear. intros slope. destruct (Rle_dec 0 slope); [left | right]; nra.
  Qed.

  Theorem arc_term_sound a lo hi pc rest :
    In a (arc_list pb) -> IZR (start pc) <= Y s a -> IZR lo <= Y s a <= IZR hi ->
    IZR (arc_term v (across a) a (pc :: rest) lo hi) <= arc_part a.
  Proof.
    intros Ha Hstart [Hlo Hhi]. unfold arc_term. set (f := F _ _ _ _).
    enough (exists e, In e (at_ends f lo hi (pc :: rest)) /\ IZR e <= arc_part a)
      as (e & He%least_le%IZR_le & Hle) by lra.
    assert (Hhere : forall pc last others, IZR (start pc) <= Y s a <= IZR last ->
      let first := Z.max (start pc) lo in
      exists e, In e (if (first <=? last)%Z then f pc first :: f pc last :: others else others) /\
      IZR e <= arc_part a).
    { intros here last others [Hfrom Hto] first. assert (Hfirst : IZR first <= Y s a) by now apply Z.max_case.
      replace (first <=? last)%Z with true by (symmetry; apply Z.leb_le, le_IZR; lra).
      destruct (piece_bound a here first last); auto; [exists (f here first) | exists (f here last)]; simpl;
        auto. }
    revert pc Hstart. induction rest as [|next rest IH]; intros pc Hstart; [now apply Hhere|].
    destruct (Rle_dec (IZR (start next)) (Y s a)) as [Hlater|Hnow].
    - destruct (IH next Hlater) as (e & He & Hle). exists e. split; [|easy].
      cbn [at_ends] in He |- *. cbv zeta. destruct (Z.max (start pc) lo <=? _)%Z; [do 2 right|]; exact He.
    - apply Hhere. split; [easy | apply Z.min_case; lra].
  Qed.

  Let over_all r (g : N -> R) :
    punctual pb s r -> sum (fun a => over a r * g a) (arc_list pb) = sum g (route_arcs r).
  Proof. intros Hr. apply sum_within; try apply Hr. apply Hs. Qed.

  Let nu_terms :
    sum (fun a => queue pb s a * IZR (nu_across a)) (arc_list pb) <=
      IZR (zsum (fun rn => snd rn * budget (fst rn))%Z nus).
  Proof.
    rewrite (sum_ext _ (fun a => sum (fun rn => IZR (snd rn) * (over a (fst rn) * queue pb s a)) nus)).
    - rewrite sum_swap, IZR_zsum. apply sum_le. intros rn [Hr Hnu%IZR_le]%Hnus.
      rewrite sum_scal, over_all, mult_IZR by easy. now apply Rmult_le_compat_l, Hr.
    - intros a _. unfold nu_across, over. rewrite IZR_zsum, <- sum_scal. apply sum_ext. intros rn _.
      destruct mem; simpl; ring.
  Qed.

  Let demand_terms :
    IZR (zsum (fun bid => amount (fst bid) * least (map offer_cost (snd bid)))%Z (all_offers row v)) <=
    carried s (fun r =>
      -1 * sum (fun a => over a r * (mu_of r * queue pb s a - toll a r - IZR (price a))) (arc_list pb)).
  Proof.
    unfold v. rewrite IZR_zsum, all_offers_eq, sum_map, (sum_ext _ _ _ (fun d _ => mult_IZR _ _)).
    apply (carried_at_least Hs). intros d r Hused. pose proof (used_punctual _ _ Hs d r Hused) as Hr.
    eapply Rle_trans; [apply IZR_le, least_le, in_map, (used_offer row pb s Hs c Hc d r Hused)|].
    unfold offer_cost. cbn [own_offer offer_of tolls mu offered]. rewrite minus_IZR, mult_IZR, IZR_zsum.
    rewrite (sum_along (fun a t => IZR (price a + t))), (sum_ext _ _ _ (fun a _ => plus_IZR _ _)) by apply Hr.
    rewrite over_all, sum_plus, !sum_minus, sum_scal by easy.
    pose proof (Rmult_le_compat_l _ _ _ (IZR_le _ _ (Hmu r)) (within_budget _ _ _ Hr)).
    unfold toll, mu_of. cbn [own_contact own_offer offer_of tolls snd]. lra.
  Qed.

  Theorem weighted_sum_nonpositive : sum arc_part (arc_list pb) + IZR (other_terms (all_offers row v)) <= 0.
  Proof.
    pose proof nu_terms. pose proof demand_terms as Hdemands.
    rewrite carried_scal, <- carried_sum in Hdemands.
    unfold arc_part, other_terms. rewrite sum_plus, minus_IZR. lra.
  Qed.
End WeightedSum.
