(** * Labels that stand for all of a commodity's paths, without listing them

    A label holds totals of a path, and is *under* every path whose totals are no smaller. The search
    settles labels at nodes until each extension of a settled label is unwanted or beaten. By
    induction, a settled label is then under every wanted path. *)

From Coq Require Import Bool List ZArith Lia.
From Dcmcf Require Import Problem Scaling.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate WellFormed Listing Heaps.
Import ListNotations.

Section Search.
  Context (net : network) {L : Type}
    (extend : L -> N -> L) (wanted : L -> bool) (beats before : L -> L -> bool).

  Definition earlier (x y : N * L) : bool := before (snd x) (snd y).

  Definition offer_along (l : L) (a : N) (queue : heap (N * L)) : heap (N * L) :=
    let longer := extend l a in
    if wanted longer then meld earlier (Top (head net a, longer) []) queue else queue.

  Fixpoint settle (fuel : nat) (out : table (list N)) (queue : heap (N * L)) (settled : table (list L))
    : result (table (list L)) :=
    match queue, fuel with
    | Void, _ => Ok settled
    | _, O => Fail OutOfFuel
    | Top (u, l) others, S fuel =>
        let rest := meld_all earlier others in
        if existsb (fun old => beats old l) (members settled u) then settle fuel out rest settled
        else settle fuel out (fold_right (offer_along l) rest (members out u)) (push settled u l)
    end.

  Context (under : L -> path -> Prop).
  Hypothesis Hextend : forall l p a, under l p -> under (extend l a) (p ++ [a]).
  Hypothesis Hbeats : forall l m p, beats l m = true -> under m p -> under l p.

  Let admitted p := forall l, under l p -> wanted l = true.
  Let covered queue settled v p :=
    exists l, under l p /\ (In l (members settled v) \/ In (v, l) (contents queue)).
  Let closed queue settled := forall l p a,
    In a (arcs net) -> In l (members settled (tail net a)) -> under l p -> admitted (p ++ [a]) ->
    covered queue settled (head net a) (p ++ [a]).

  Let offers_keep l rest out x :
    In x (contents rest) -> In x (contents (fold_right (offer_along l) rest out)).
  Proof.
    induction out as [|a out IH]; cbn [fold_right]; [easy|]. unfold offer_along at 1.
    destruct wanted; rewrite ?in_meld; auto.
  Qed.

  Let offers_add l rest out a : In a out -> wanted (extend l a) = true ->
    In (head net a, extend l a) (contents (fold_right (offer_along l) rest out)).
  Proof.
    induction out as [|b out IH]; cbn [fold_right]; [easy|]. unfold offer_along at 1. intros [->|Hin] Hwanted.
    - rewrite Hwanted, in_meld. simpl. auto.
    - destruct (wanted (extend l b)); rewrite ?in_meld; auto.
  Qed.

  Let settle_closes fuel : forall queue settled final,
    settle fuel (leaving net) queue settled = Ok final -> closed queue settled ->
    closed Void final /\ forall v p, covered queue settled v p -> covered Void final v p.
  Proof.
    induction fuel as [|fuel IH]; intros [|[u l] others] settled final; cbn [settle]; try easy;
      try now intros [= <-].
    pose proof (fun x => in_meld_all earlier x others) as Hrest.
    destruct existsb eqn:Hbeaten; intros Hfinal Hclosed.
    - apply existsb_exists in Hbeaten as (old & Hold & Hwins).
      assert (Hkept : forall v p,
        covered (Top (u, l) others) settled v p -> covered (meld_all earlier others) settled v p).
      { intros v p (m & Hm & [Hin|[[= <- <-]|Hin]]); [exists m | exists old | exists m]; eauto. }
      destruct (IH _ _ _ Hfinal); [intros m p a; eauto | auto].
    - set (queue := fold_right _ _ _) in Hfinal.
      assert (Hkept : forall v p, covered (Top (u, l) others) settled v p ->
        covered queue (push settled u l) v p).
      { intros v p (m & Hm & Hin). exists m. split; [easy|]. rewrite members_push.
        destruct Hin as [Hin|[[= <- <-]|Hin]].
        - destruct (u =? v)%N; simpl; auto.
        - rewrite N.eqb_refl. simpl. auto.
        - right. now apply offers_keep, Hrest. }
      destruct (IH _ _ _ Hfinal); [|auto]. intros m p a Ha Hm Hunder Hadmitted. rewrite members_push in Hm.
      destruct (N.eqb_spec u (tail net a)) as [Hu|_]; [destruct Hm as [<-|Hm]|]; eauto.
      exists (extend l a). split; [auto|]. right. apply offers_add; [now apply in_leaving | auto].
  Qed.

  Theorem settle_sound fuel u zero final p v :
    settle fuel (leaving net) (Top (u, zero) []) Blank = Ok final -> under zero [] -> walk net u p v ->
    (forall q r l, p = q ++ r -> under l q -> wanted l = true) ->
    exists l, In l (members final v) /\ under l p.
  Proof.
    intros [Hclosed Hkept]%settle_closes Hzero Hwalk Hwanted; [|intros l q a _; now rewrite members_blank].
    assert (Hrest : forall r q w, p = q ++ r -> walk net w r v -> covered Void final w q ->
      covered Void final v p).
    { induction r as [|a r IH]; intros q w Hp Hr Hq; [now rewrite Hp, app_nil_r, <- Hr|].
      destruct Hr as (Ha & <- & Hr), Hq as (l & Hl & [Hin|[]]).
      assert (Hlonger : p = (q ++ [a]) ++ r) by now rewrite <- app_assoc.
      apply (IH _ _ Hlonger Hr), (Hclosed l); auto. intros m. now apply (Hwanted _ r). }
    destruct (Hrest p [] u) as (l & Hl & [Hin|[]]); eauto. apply Hkept. exists zero. simpl. auto.
  Qed.
End Search.

(** ** The labels of commodities

    One search serves all commodities that have the same source. It counts arcs, by a [stride] of 1, only
    if one of them has a hop limit. *)

Section Commodities.
  Context (net : network) {L : Type} (zero : L) (extend : L -> N -> L) (beats before : L -> L -> bool).
  Context (wanted : list N -> L -> bool).
  Local Open Scope Z_scope.

  Definition is_listed (k : N) : bool := match paths net k with Listed _ => true | _ => false end.
  Definition has_hop_limit (k : N) : bool := match paths net k with AllWithin _ => true | _ => false end.

  Definition search_from (fuel : nat) (out : table (list N)) (arc_count : nat) (u : N) (sharing : list N)
    : result (N -> list L) :=
    let stride := if existsb has_hop_limit sharing then 1 else 0 in
    let allowed k := stride * Z.of_nat (most_hops net arc_count k) in
    let most := greatest (map allowed sharing) in
    let is_wanted := wanted sharing in
    settled <- settle net (fun l a => (extend (fst l) a, snd l + stride))
                 (fun l => (snd l <=? most) && is_wanted (fst l))
                 (fun l m => beats (fst l) (fst m) && (snd l <=? snd m))
                 (fun l m => before (fst l) (fst m))
                 fuel out (Top (u, (zero, 0)) []) Blank ;;
    Ok (fun k => map fst (filter (fun l => snd l <=? allowed k) (members settled (target net k)))).

  Definition find_labels (fuel : nat) (ks : list N) : result (N -> list L) :=
    let out := leaving net in
    let arc_count := length (arcs net) in
    let unlisted := filter (fun k => negb (is_listed k)) ks in
    let sharing := group_by (source net) unlisted in
    let sources := once_each (map (source net) unlisted) in
    found <- collect sources (fun u =>
               labels <- search_from fuel out arc_count u (members sharing u) ;; Ok (u, labels)) ;;
    let by_source := table_of found in
    Ok (fun k => match paths net k with
                 | Listed listed => map (fun p => fold_left extend p zero) listed
                 | _ => get (fun _ => []) by_source (source net k) k
                 end).

  Context (under : L -> path -> Prop).
  Hypothesis Hzero : under zero [].
  Hypothesis Hextend : forall l p a, under l p -> under (extend l a) (p ++ [a]).
  Hypothesis Hbeats : forall l m p, beats l m = true -> under m p -> under l p.

  Context (k : N) (p : path) (Hp : candidate net k p).
  Hypothesis Hwanted :
    forall sharing q r l, In k sharing -> p = q ++ r -> under l q -> wanted sharing l = true.

  Lemma search_from_sound fuel sharing labels :
    search_from fuel (leaving net) (length (arcs net)) (source net k) sharing = Ok labels -> In k sharing ->
    exists l, In l (labels k) /\ under l p.
  Proof.
    unfold search_from. set (stride := if existsb _ _ then 1 else 0).
    assert (Hstride : 0 <= stride) by (unfold stride; now destruct existsb). clearbody stride.
    pose proof (candidate_hops net k p Hp) as Hhops.
    intros (settled & Hsettled & [= <-])%bind_ok Hk.
    apply settle_sound with (under := fun l q => under (fst l) q /\ snd l <= stride * Z.of_nat (length q))
      (p := p) (v := target net k) in Hsettled as (l & Hin & Hl & Hcount).
    - exists (fst l). split; [|easy]. apply in_map, filter_In. split; [easy|]. apply Z.leb_le. nia.
    - intros l q a [Hl Hcount]. rewrite app_length. cbn [fst snd length]. split; [auto | lia].
    - intros l m q [Hwins Hfewer%Z.leb_le]%andb_prop [Hm Hcount]. split; [eauto | lia].
    - simpl. split; [easy | lia].
    - apply Hp.
    - intros q r l Hsplit [Hl Hcount]. rewrite (Hwanted sharing q r), andb_true_r by easy.
      apply Z.leb_le. eapply Z.le_trans; [|apply greatest_ge, in_map, Hk].
      rewrite Hsplit, app_length in Hhops. nia.
  Qed.

  Theorem find_labels_sound fuel ks labels :
    find_labels fuel ks = Ok labels -> In k ks -> exists l, In l (labels k) /\ under l p.
  Proof.
    intros (found & Hfound%collect_ok & [= <-])%bind_ok Hk.
    assert (Hsearched : is_listed k = false ->
      exists l, In l (get (fun _ => []) (table_of found) (source net k) k) /\ under l p).
    { intros Hunlisted. set (unlisted := filter _ ks) in Hfound.
      assert (Hin : In k unlisted) by (apply filter_In; now rewrite Hunlisted).
      destruct (Forall2_left _ _ _ (source net k) Hfound) as (row & Hrow & (labels & _ & [= <-])%bind_ok);
        [now apply in_once_each, in_map|].
      apply table_of_key in Hrow as [chosen Hchosen]. unfold get. rewrite Hchosen.
      apply table_of_row, (Forall2_right _ _ _ _ Hfound) in Hchosen
        as (u & _ & (same & Hsearch & [= -> ->])%bind_ok).
      now apply (search_from_sound _ _ _ Hsearch), in_group_by. }
    unfold is_listed in Hsearched. destruct Hp as [_ Hlisted]. destruct (paths net k); auto.
    exists (fold_left extend p zero). split; [now apply in_map with (f := fun p => fold_left extend p zero)|].
    clear - Hzero Hextend. induction p as [|a q IH] using rev_ind; [easy|]. rewrite fold_left_app.
    now apply Hextend.
  Qed.
End Commodities.
