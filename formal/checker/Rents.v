(** * The proof kind [rents]

    Arc a charges (C_a w_a)², shared over its load. What a unit of flow pays along a path that is on time
    is at least the path's cost, so the demands cannot cost more than all rents together. *)

From Coq Require Import Bool List ZArith Reals Lia Lra.
From Dcmcf Require Import Problem Sums Scaling.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate WellFormed Rounding Frontiers.
Import ListNotations.

Section Rents.
  Context (net : network) (rd : rounding).
  Local Open Scope Z_scope.

  (** The mark of a path is (Σ C_a w_a², Σ w_a). *)
  Definition arc_mark (w : N -> N) (a : N) : Z * N := (cap_of rd a * Z.of_N (w a) * Z.of_N (w a), w a).
  Definition add_mark (of_arc : N -> Z * N) (m : Z * N) (a : N) : Z * N :=
    let more := of_arc a in (fst m + fst more, (snd m + snd more)%N).
  Definition mark_at_most (l m : Z * N) : bool := (fst l <=? fst m) && (Z.of_N (snd l) <=? Z.of_N (snd m)).

  Definition cost (limit : Z) (l : Z * (Z * N)) : Z :=
    let '(idle, (linear, weight)) := l in
    linear + scale_of rd * Z.of_N weight * Z.of_N weight / (limit - idle).

  Definition rent (w : N -> N) (a : N) : Z := cap_of rd a * fst (arc_mark w a).

  Definition check_rents (fuel : nat) (weights : list Z) : result unit :=
    require (Nat.eqb (length weights) (length (arcs net))) (Rejected "it needs one weight for each arc") ;;
    require (forallb (Z.leb 0) weights) (Rejected "a weight is negative") ;;
    let w := get 0%N (table_of (combine (arcs net) (map Z.to_N weights))) in
    labels <- frontiers net rd (0, 0%N) (add_mark (memo (arc_mark w) (arcs net))) mark_at_most
                (fun m => fst m + Z.of_N (snd m)) fuel ;;
    let cheapest k := least (map (cost (limit_of rd k)) (labels k)) in
    require ((zsum (rent w) (arcs net) <? zsum (fun k => amount_of rd k * cheapest k) (commodities net))
             || existsb (fun k => is_nil (labels k)) (commodities net))
      (Rejected "the demands can pay the rents").

  Context (phi : flow N N) (Hphi : rounded_flow net rd phi).
  Local Open Scope R_scope.

  Section Weights.
    Context (w : N -> N).

    Let S := IZR (scale_of rd).
    Let load := rounded_load net rd phi.
    Let unit_rent a := IZR (rent w a) / load a.

    Definition sums_under (m : Z * N) (p : path) : Prop :=
      (fst m <= zsum (fun a => fst (arc_mark w a)) p /\ Z.of_N (snd m) <= zsum (fun a => Z.of_N (w a)) p)%Z.

    (** With e the delay that the load adds, a unit pays C w² + S w²/e, and w²/e ≥ 2 λ w − λ² e. *)
    Let unit_rent_ge a lambda : In a (arcs net) -> 0 < load a ->
      IZR (fst (arc_mark w a)) + 2 * S * lambda * IZR (Z.of_N (w a))
      - S * lambda * lambda * excess net rd phi a <= unit_rent a.
    Proof.
      intros Hspare%(rounded_spare _ _ _ Hphi) Hload.
      pose proof (IZR_lt _ _ (rounded_scale _ _ _ Hphi)) as HS.
      assert (Hfloor : IZR (scale_of rd / cap_of rd a) <= S / IZR (cap_of rd a))
        by (apply IZR_div_le, le_IZR; lra).
      unfold unit_rent, rent, arc_mark, excess. cbn [fst]. rewrite !mult_IZR. fold S load in Hspare, HS |- *.
      set (C := IZR (cap_of rd a)) in *. set (W := IZR (Z.of_N (w a))). set (y := load a) in *.
      set (e := S * y / (C * (C - y))).
      assert (He : 0 < e) by (apply Rdiv_lt_0_compat; apply Rmult_lt_0_compat; lra).
      replace (S / (C - y)) with (e + S / C) by (unfold e; field; lra).
      replace (C * (C * W * W) / y)
        with (C * W * W + 2 * S * lambda * W - S * lambda * lambda * e + S * Rsqr (W - lambda * e) / e)
        by (unfold e, Rsqr; field; lra).
      assert (0 <= S * Rsqr (W - lambda * e) / e)
        by (apply quotient_nonneg, He; apply Rmult_le_pos, Rle_0_sqr; lra).
      assert (0 <= S * Rsqr lambda * (S / C - IZR (scale_of rd / cap_of rd a)))
        by (repeat apply Rmult_le_pos with (2 := Rle_0_sqr lambda) || apply Rmult_le_pos; lra).
      unfold Rsqr in *. lra.
    Qed.

    Let path_pays k p l : carries net rd phi k p -> (forall a, In a p -> 0 < load a) ->
      label_under rd sums_under l p -> IZR (cost (limit_of rd k) l) <= sum unit_rent p.
    Proof.
      destruct l as (idle & linear & weight).
      intros [Hp _ Husable Htime] Hloaded (Hidle & Hlinear%IZR_le & Hweight%IZR_le).
      cbn [cost fst snd] in *. rewrite IZR_zsum in Hlinear, Hweight.
      pose proof (IZR_lt _ _ (rounded_scale _ _ _ Hphi)) as HS. fold S in HS.
      eapply Rle_trans; [rewrite plus_IZR; apply Rplus_le_compat_l, IZR_div_le; lia|]. rewrite !mult_IZR.
      fold S.
      set (E := IZR (limit_of rd k - idle)). set (W := IZR (Z.of_N weight)) in *.
      assert (HE : 0 < E) by (apply IZR_lt; lia).
      assert (Hexcess : sum (excess net rd phi) p <= E)
        by (eapply Rle_trans; [exact Htime | apply IZR_le; lia]).
      assert (Hlambda : 0 <= W / E) by (apply quotient_nonneg; [apply IZR_le; lia | easy]).
      eapply Rle_trans;
        [|apply sum_le; intros a Ha; apply (unit_rent_ge a (W / E)); [eapply candidate_arcs|]; eauto].
      rewrite sum_minus, sum_plus, !sum_scal.
      replace (S * W * W / E) with (2 * S * (W / E) * W - S * (W / E) * (W / E) * E) by (field; lra).
      apply (Rmult_le_compat_l (2 * S * (W / E))) in Hweight; [|apply Rmult_le_pos; lra].
      apply (Rmult_le_compat_l (S * (W / E) * (W / E))) in Hexcess; [|do 2 (apply Rmult_le_pos; try lra)].
      lra.
    Qed.

    Let loaded k p x a :
      In k (commodities net) -> In (p, x) (phi k) -> (0 < amount_of rd k)%Z -> In a p -> 0 < load a.
    Proof.
      intros Hk He Hamount%IZR_lt Ha.
      assert (Hterm : forall k, In k (commodities net) -> forall e, In e (phi k) ->
        0 <= snd e * ind (mem a (fst e))).
      { intros j Hj [q y] [Hy _]%(rounded_entry _ _ _ Hphi); [|easy]. apply Rmult_le_pos, ind_range. simpl.
        lra. }
      eapply Rlt_le_trans; [|apply (sum_member _ k _ Hk)].
      - apply Rmult_lt_0_compat; [easy|]. eapply Rlt_le_trans; [|now apply (sum_member _ _ _ He), Hterm].
        destruct (rounded_entry _ _ _ Hphi k p x Hk He). simpl. destruct (mem_spec a p); [simpl; lra | easy].
      - intros j Hj. apply Rmult_le_pos; [now apply IZR_le, Hphi | now apply sum_nonneg, Hterm].
    Qed.

    Let rents_paid :
      sum (fun k => IZR (amount_of rd k) * sum (fun e => snd e * sum unit_rent (fst e)) (phi k))
        (commodities net) <= IZR (zsum (rent w) (arcs net)).
    Proof.
      apply Rle_trans with (sum (fun a => load a * unit_rent a) (arcs net)).
      - apply Req_le. unfold load at 1, rounded_load.
        rewrite (sum_ext _ _ (arcs net) (fun a _ => eq_sym (sum_scal_r (unit_rent a) _ _))), sum_swap.
        apply sum_ext. intros k Hk.
        rewrite (sum_ext _ (fun a => IZR (amount_of rd k) * sum (fun e =>
          snd e * (ind (mem a (fst e)) * unit_rent a)) (phi k)) (arcs net))
          by (intros a _; rewrite Rmult_assoc, <- sum_scal_r; f_equal; apply sum_ext; intros; ring).
        rewrite sum_scal, sum_swap. f_equal. apply sum_ext.
        intros [p x] [_ [Hp _ _ _]]%(rounded_entry _ _ _ Hphi); [|easy].
        rewrite sum_scal, sum_within; eauto using candidate_distinct, candidate_arcs, rounded_arcs.
      - rewrite IZR_zsum. apply sum_le. intros a _. destruct (Req_dec (load a) 0) as [->|Hload].
        + rewrite Rmult_0_l. apply IZR_le. pose proof (Z.square_nonneg (cap_of rd a * Z.of_N (w a))).
          unfold rent, arc_mark. cbn [fst]. lia.
        + apply Req_le. unfold unit_rent. now field.
    Qed.

    Lemma demands_can_pay (labels : N -> list (Z * (Z * N))) :
      (forall k p, In k (commodities net) -> carries net rd phi k p ->
         exists l, In l (labels k) /\ label_under rd sums_under l p) ->
      (zsum (fun k => amount_of rd k * least (map (cost (limit_of rd k)) (labels k))) (commodities net)
       <= zsum (rent w) (arcs net))%Z.
    Proof.
      intros Hlabels. apply le_IZR. eapply Rle_trans, rents_paid. rewrite IZR_zsum. apply sum_le. intros k Hk.
      rewrite mult_IZR. pose proof (rounded_amount _ _ _ Hphi k Hk) as Hamount.
      destruct (Z.eq_dec (amount_of rd k) 0) as [->|Hsome]; [lra|].
      apply Rmult_le_compat_l; [now apply IZR_le|].
      rewrite <- (Rmult_1_l (IZR _)), <- (rounded_total _ _ _ Hphi k Hk), <- sum_scal_r. apply sum_le.
      intros [p x] He.
      destruct (rounded_entry _ _ _ Hphi k p x Hk He) as [Hx Hp], (Hlabels k p Hk Hp) as (l & Hl & Hunder).
      apply Rmult_le_compat_l; [simpl; lra|]. eapply Rle_trans; [apply IZR_le, least_le, in_map, Hl|].
      apply path_pays; auto. intros a. apply (loaded k p x); auto. lia.
    Qed.
  End Weights.

  Theorem check_rents_sound fuel weights : check_rents fuel weights <> Ok tt.
  Proof.
    intros [_ [_ (labels & Hfound & Hverdict%require_ok)%bind_ok]%guard_ok]%guard_ok. set (w := get _ _) in *.
    assert (Hlabels : forall k p, In k (commodities net) -> carries net rd phi k p ->
      exists l, In l (labels k) /\ label_under rd (sums_under w) l p).
    { intros k p. eapply frontiers_sound; [..|exact Hfound | exact Hphi]; unfold sums_under.
      - simpl. lia.
      - intros m q a. unfold add_mark. rewrite memo_eq, !zsum_app. cbn [zsum fst snd arc_mark]. lia.
      - intros l m q [Hlinear%Z.leb_le Hweight%Z.leb_le]%andb_prop. lia. }
    apply orb_prop in Hverdict as [Hdear%Z.ltb_lt|(k & Hk & Hnone)%existsb_exists].
    - pose proof (demands_can_pay w labels Hlabels). lia.
    - destruct (sum_positive_member snd (phi k)) as ([p x] & He & _);
        [rewrite (rounded_total _ _ _ Hphi k Hk); lra|].
      destruct (Hlabels k p Hk (proj2 (rounded_entry _ _ _ Hphi k p x Hk He))) as (l & Hl & _).
      now destruct (labels k).
  Qed.
End Rents.
