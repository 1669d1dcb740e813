(** * A feasible flow can be scaled down

    So to show that no flow reaches [gamma], it is enough to refute the flows in which every
    commodity sends exactly [gamma]. *)

From Coq Require Import List QArith Reals Lra.
From Dcmcf Require Import Problem Sums.
Import ListNotations.
Local Open Scope R_scope.

Lemma inverse_le x y : 0 < x -> x <= y -> 1 / y <= 1 / x.
Proof. intros. unfold Rdiv. rewrite !Rmult_1_l. now apply Rinv_le_contravar. Qed.

Lemma inverse_lt x y : 0 < x -> x < y -> 1 / y < 1 / x.
Proof. intros. unfold Rdiv. rewrite !Rmult_1_l. apply Rinv_lt_contravar; nra. Qed.

Section Scaling.
  Context {Node Arc Commodity : Type} (net : instance Node Arc Commodity).
  Hypothesis Hnet : well_formed net.

  Lemma walk_arcs u p v : walk net u p v -> incl p (arcs net).
  Proof.
    revert u. induction p as [|a p IH]; intros u Hwalk; [easy|].
    destruct Hwalk as (Ha & _ & Hrest). apply incl_cons; eauto.
  Qed.

  Lemma candidate_arcs k p : candidate net k p -> incl p (arcs net).
  Proof. intros [[Hwalk _] _]. eapply walk_arcs, Hwalk. Qed.

  Lemma candidate_distinct k p : candidate net k p -> NoDup p.
  Proof. intros [[_ Hnodes] _]. apply NoDup_cons_iff in Hnodes. eapply NoDup_map_inv, Hnodes. Qed.

  Lemma crosses_range p a : 0 <= crosses net p a <= 1.
  Proof. unfold crosses. destruct in_dec; lra. Qed.

  (** The delay of a path in the empty network. *)
  Definition idle_delay (p : list Arc) : R :=
    sum (fun a => Q2R (latency net a) + 1 / Q2R (capacity net a)) p.

  (** A feasible flow with no idle entry, in which every commodity sends exactly [gamma]. *)
  Record exact_flow (f : flow Arc Commodity) (gamma : R) : Prop := {
    exact_feasible : feasible net f;
    exact_positive : forall k p x, In k (commodities net) -> In (p, x) (f k) -> 0 < x;
    exact_total : forall k, In k (commodities net) -> sum snd (f k) = gamma
  }.

  Section Feasible.
    Context (f : flow Arc Commodity) (Hf : feasible net f).

    Let term_nonneg a k : In k (commodities net) -> forall e, In e (f k) ->
      0 <= (let '(p, x) := e in x * crosses net p a).
    Proof.
      intros Hk [p x] He. apply Rmult_le_pos; [eapply nonnegative; eauto | apply crosses_range].
    Qed.

    Let part_nonneg a k : In k (commodities net) ->
      0 <= Q2R (size net k) * sum (fun '(p, x) => x * crosses net p a) (f k).
    Proof.
      intros Hk. apply Rmult_le_pos; [now apply Rlt_le, size_positive | now apply sum_nonneg, term_nonneg].
    Qed.

    Lemma load_nonneg a : 0 <= load net f a.
    Proof. apply sum_nonneg, part_nonneg. Qed.

    Lemma load_positive k p x a :
      In k (commodities net) -> In (p, x) (f k) -> 0 < x -> In a p -> 0 < load net f a.
    Proof.
      intros Hk He Hx Ha.
      eapply Rlt_le_trans; [|apply (sum_member _ k _ Hk), part_nonneg].
      apply Rmult_lt_0_compat; [now apply size_positive|].
      eapply Rlt_le_trans; [|now apply (sum_member _ _ _ He), term_nonneg].
      unfold crosses. destruct in_dec; [lra | contradiction].
    Qed.

    (** A path that carries flow is strictly within its limit in the empty network. *)
    Lemma used_path_has_room k p x :
      In k (commodities net) -> In (p, x) (f k) -> 0 < x -> idle_delay p < Q2R (max_delay net k).
    Proof.
      intros Hk He Hx. pose proof (on_candidates _ _ Hf k p x Hk He) as Hp.
      eapply Rlt_le_trans; [|eapply on_time; eauto]. apply sum_lt.
      - intros ->. apply (ends_differ _ Hnet k Hk), Hp.
      - intros a Ha. apply Rplus_lt_compat_l.
        pose proof (load_positive k p x a Hk He Hx Ha).
        pose proof (below_capacity _ _ Hf a (candidate_arcs k p Hp a Ha)).
        apply inverse_lt; lra.
    Qed.

    Context (gamma : R) (Hgamma : 0 < gamma) (Hreach : reaches net f gamma).

    Let ratio k := gamma / sum snd (f k).
    Let carries (e : list Arc * R) := if Rlt_dec 0 (snd e) then true else false.
    Let scaled k := map (fun e => (fst e, ratio k * snd e)) (filter carries (f k)).

    Let ratio_range k : In k (commodities net) -> 0 < ratio k <= 1.
    Proof.
      intros Hk. specialize (Hreach k Hk).
      assert (ratio k * sum snd (f k) = gamma) by (unfold ratio; field; lra). nra.
    Qed.

    Let scaled_sum k g : In k (commodities net) ->
      sum (fun '(p, x) => x * g p) (scaled k) = ratio k * sum (fun '(p, x) => x * g p) (f k).
    Proof.
      intros Hk. unfold scaled. rewrite sum_map, sum_filter, <- sum_scal.
      apply sum_ext. intros [p x] He. pose proof (nonnegative _ _ Hf k p x Hk He).
      unfold carries. simpl. destruct Rlt_dec; simpl; [|replace x with 0]; lra.
    Qed.

    Let scaled_entry k p y : In k (commodities net) -> In (p, y) (scaled k) ->
      0 < y /\ exists x, In (p, x) (f k) /\ 0 < x.
    Proof.
      intros Hk ([q x] & [= -> <-] & [He Hx]%filter_In)%in_map_iff.
      unfold carries in Hx. simpl in Hx. destruct Rlt_dec; [|easy].
      split; [apply Rmult_lt_0_compat; [now apply ratio_range | easy] | eauto].
    Qed.

    Let scaled_load a : load net scaled a <= load net f a.
    Proof.
      apply sum_le. intros k Hk. rewrite (scaled_sum k (fun p => crosses net p a) Hk).
      pose proof (ratio_range k Hk). pose proof (part_nonneg a k Hk). nra.
    Qed.

    Lemma scale_down : exists g, exact_flow g gamma.
    Proof.
      exists scaled. split; [split|..].
      - intros k p y Hk (_ & x & He & _)%scaled_entry; eauto using on_candidates.
      - intros k p y Hk [Hy _]%scaled_entry; auto with real.
      - intros a Ha. eapply Rle_lt_trans; [apply scaled_load | now apply below_capacity].
      - intros k p y Hk (_ & x & He & Hx)%scaled_entry _; [|exact Hk].
        eapply Rle_trans; [|eapply on_time; eauto].
        apply sum_le. intros a Ha. apply Rplus_le_compat_l.
        apply (candidate_arcs k p (on_candidates _ _ Hf k p x Hk He)), (below_capacity _ _ Hf) in Ha.
        pose proof (scaled_load a). apply inverse_le; lra.
      - intros k p y Hk [Hy _]%scaled_entry; auto.
      - intros k Hk.
        assert (Htotal : forall l : list (list Arc * R), sum snd l = sum (fun '(_, x) => x * 1) l)
          by (intros l; apply sum_ext; intros [p x] _; simpl; lra).
        rewrite Htotal, (scaled_sum k (fun _ => 1) Hk), <- Htotal.
        specialize (Hreach k Hk). unfold ratio. field. lra.
    Qed.
  End Feasible.

  Theorem achievable_exactly gamma : 0 < gamma -> achievable net gamma -> exists f, exact_flow f gamma.
  Proof. intros Hgamma (f & Hf & Hreach). now apply (scale_down f). Qed.

  Lemma achievable_below gamma less : achievable net gamma -> less <= gamma -> achievable net less.
  Proof.
    intros (f & Hf & Hreach) Hless. exists f. split; [easy|].
    intros k Hk. specialize (Hreach k Hk). lra.
  Qed.
End Scaling.
