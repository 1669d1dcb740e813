(** * The steps of a forcing proof keep each quantity within its interval *)

From Coq Require Import Bool List QArith Qreals Reals Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Results Tables Sorting Arithmetic Certificate Linear Links.
Import ListNotations.

Definition interval : Type := Q * Q.
Definition intervals : Type := table interval.

(** What is known of the quantities before the first step. The tables go by [code]. *)
Record system := {
  canonical : quantity -> quantity; (* One name for each link. *)
  first_intervals : intervals;
  parts : table terms;
  delay_limits : table (Q * terms); (* Of a path: its limit, and its links. *)
  links : table link
}.

(** The intervals after a step, or [None] if that outcome is impossible. *)
Definition outcome : Type := option intervals.

Definition interval_of (state : intervals) (q : quantity) : result interval :=
  expect (lookup state (code q)) (Rejected "it names no known quantity").

(** The end of an interval at which [a] times the quantity is least. *)
Definition least_end (a : Q) (i : interval) : Q := if qlt 0 a then fst i else snd i.

Record touching := { touched_link : quantity; nu : Q; curve : link; point : Q; incline : Q }.

Section Steps.
  Context (sys : system).

  Definition resolve (state : intervals) (ts : terms) : result terms :=
    let named := map (fun t => (canonical sys (fst t), snd t)) ts in
    each named (fun t => _ <- interval_of state (fst t) ;; Ok tt) ;;
    require (distinct (map (fun t => code (fst t)) named)) (Rejected "it names a link twice") ;;
    Ok named.

  (** μ times a used path's limit, and μ for each of its links. *)
  Definition weigh_delay (used : list N) (state : intervals) (t : quantity * Q) : result (Q * terms) :=
    known <- expect (lookup (delay_limits sys) (code (fst t))) (Rejected "only a path has a delay") ;;
    i <- interval_of state (fst t) ;;
    require (qlt 0 (snd t)) (Rejected "the weight of a delay must be positive") ;;
    require (qlt 0 (fst i) || mem (code (fst t)) used) (Rejected "a path is not known to be used") ;;
    Ok (snd t * fst known, times (snd t) (snd known)).

  Definition touch_link (state : intervals) (points : table Q) (t : quantity * Q) : result touching :=
    l <- expect (lookup (links sys) (code (fst t))) (Rejected "it names no known link") ;;
    i <- interval_of state (fst t) ;;
    let point := get (fst i) points (code (fst t)) in
    require (is_below l point) (Rejected "a tangent is not taken below the capacity") ;;
    Ok {| touched_link := fst t; nu := snd t; curve := l; point := point; incline := slope l point |}.

  (** λ (quantity − Σ weight · part), which is 0. *)
  Definition identity_of (t : quantity * Q) : result terms :=
    ps <- expect (lookup (parts sys) (code (fst t))) (Rejected "a term has no parts") ;;
    Ok (merge precedes [t] (times (- snd t) ps)).

  Definition narrow_by (room : Q) (row : quantity * Q * interval) (state : intervals) : intervals :=
    let '(q, a, (lo, hi)) := row in
    if qlt 0 a then set state (code q) (lo, qmin hi (qadd lo (room / a)))
    else if qlt a 0 then set state (code q) (qmax lo (qadd hi (room / a)), hi)
    else state.

  Definition outcome_of (state : intervals) (room : Q) (rows : list (quantity * Q * interval))
    (tangents : list touching) : outcome :=
    if qlt room 0 then None
    else let narrowed := fold_right (narrow_by room) state rows in
      Some (if qlt 0 room then narrowed
            else fold_right (fun x t => set t (code (touched_link x)) (point x, point x)) narrowed tangents).

  (** ν (D′(t) t − D(t)). *)
  Definition intercept (x : touching) : Q := nu x * qsub (incline x * point x) (height (curve x) (point x)).

  Definition least_term (row : quantity * Q * interval) : Q :=
    snd (fst row) * least_end (snd (fst row)) (snd row).

  Definition sum_rule (used : list N) (state : intervals) (delays points weights : terms) : result outcome :=
    points <- resolve state points ;;
    weights <- resolve state weights ;;
    limits <- collect delays (weigh_delay used state) ;;
    tangents <- collect (combined (map snd limits)) (touch_link state (keyed points)) ;;
    identities <- collect weights identity_of ;;
    let coefficients := combined (map (fun x => (touched_link x, nu x * incline x)) tangents :: identities) in
    rows <- collect coefficients (fun t => i <- interval_of state (fst t) ;; Ok (t, i)) ;;
    let room := qsub (qadd (qsum fst limits) (qsum intercept tangents)) (qsum least_term rows) in
    Ok (outcome_of state room rows tangents).

  Definition holds_in (q : quantity) (test : interval -> bool) (o : outcome) : bool :=
    match o with
    | None => true
    | Some state => match lookup state (code q) with Some i => test i | None => false end
    end.

  Definition accept (outcomes : list outcome) (state : intervals) (c : claim) : result intervals :=
    let q := canonical sys (match c with AtMost q _ | AtLeast q _ => q end) in
    let test i :=
      match c with AtMost _ bound => qle (snd i) bound | AtLeast _ bound => qle bound (fst i) end in
    i <- interval_of state q ;;
    require (forallb (holds_in q test) outcomes) (Rejected "it does not follow") ;;
    Ok (set state (code q)
          match c with
          | AtMost _ bound => (fst i, qmin (snd i) bound)
          | AtLeast _ bound => (qmax (fst i) bound, snd i)
          end).

  Fixpoint accept_all (outcomes : list outcome) (n : N) (state : intervals) (claims : list claim)
    : result outcome :=
    match claims with
    | [] => Ok (Some state)
    | c :: rest =>
        state <- located (At "claim" n) (accept outcomes state c) ;;
        accept_all outcomes (N.succ n) state rest
    end.

  Definition conclude (outcomes : list outcome) (state : intervals) (shows : conclusion) : result outcome :=
    match shows with
    | Claims claims => accept_all outcomes 0 state claims
    | Contradiction =>
        require (forallb (fun o : outcome => if o then false else true) outcomes)
          (Rejected "no contradiction follows") ;;
        Ok None
    end.

  Definition in_turn (step : intervals -> deduction -> result outcome)
    : N -> outcome -> list deduction -> result outcome :=
    fix in_turn n o steps :=
      match steps, o with
      | [], _ => Ok o
      | _ :: _, None => Fail (At "step" n (Malformed "it follows a contradiction"))
      | d :: rest, Some state => next <- located (At "step" n) (step state d) ;; in_turn (N.succ n) next rest
      end.

  Fixpoint deduce (used : list N) (state : intervals) (d : deduction) : result outcome :=
    match d with
    | BySum delays points weights shows =>
        o <- sum_rule used state delays points weights ;;
        conclude [o] state shows
    | ByCases q if_used if_unused shows =>
        _ <- expect (lookup (delay_limits sys) (code q)) (Rejected "cases are taken on a path") ;;
        one <- located (Within "used") (in_turn (deduce (code q :: used)) 0%N (Some state) if_used) ;;
        other <- located (Within "unused")
          (in_turn (deduce used) 0%N (Some (set state (code q) (0, 0))) if_unused) ;;
        conclude [one; other] state shows
    end.

  Definition derive_contradiction (steps : list deduction) : result unit :=
    o <- in_turn (deduce []) 0%N (Some (first_intervals sys)) steps ;;
    if o then Fail (Rejected "the steps end without a contradiction") else Ok tt.

  (** ** Soundness: [v] gives the quantities of a flow *)

  Context (v : quantity -> R).
  Local Open Scope R_scope.

  Definition contains (i : interval) (x : R) : Prop := Q2R (fst i) <= x <= Q2R (snd i).
  Definition within (state : intervals) : Prop :=
    forall q i, lookup state (code q) = Some i -> contains i (v q).
  Definition delay_on (q : quantity) : R :=
    match lookup (links sys) (code q) with Some l => link_delay l (v q) | None => 0 end.

  Record model : Prop := {
    first_within : within (first_intervals sys);
    parts_add_up : forall q ps, lookup (parts sys) (code q) = Some ps -> v q = total v ps;
    paths_on_time : forall q known, lookup (delay_limits sys) (code q) = Some known ->
      0 <= v q /\ all_positive (snd known) /\ (0 < v q -> total delay_on (snd known) <= Q2R (fst known));
    links_bear : forall q l, lookup (links sys) (code q) = Some l -> bears l (v q)
  }.

  Hypothesis Hmodel : model.

  Let happens (o : outcome) := exists state, o = Some state /\ within state.
  Let all_used (used : list N) := forall q, In (code q) used -> 0 < v q.

  Lemma within_set state q i : within state -> contains i (v q) -> within (set state (code q) i).
  Proof.
    intros Hstate Hi r j. rewrite lookup_set.
    destruct (N.eqb_spec (code q) (code r)) as [<-%code_injective|]; [now intros [= <-] | apply Hstate].
  Qed.

  Lemma sum_collected {A B} (f : A -> result B) (g : A -> R) (h : B -> R) items ys :
    collect items f = Ok ys -> (forall x y, f x = Ok y -> h y = g x) -> sum h ys = sum g items.
  Proof. intros Hys%collect_ok Heach. induction Hys; simpl; [|f_equal]; auto. Qed.

  Let weigh_delay_sound used state t limit :
    all_used used -> within state -> weigh_delay used state t = Ok limit ->
    all_positive (snd limit) /\ total delay_on (snd limit) <= Q2R (fst limit).
  Proof.
    intros Hused Hstate (known & Hknown%expect_ok & (i & [Hlow _]%expect_ok%Hstate & Hok)%bind_ok)%bind_ok.
    apply guard_ok in Hok as [Hmu%qlt_positive [Hcarries [= <-]]%guard_ok].
    destruct (paths_on_time Hmodel _ _ Hknown) as (_ & Hsigns & Htime). split; [now apply times_positive|].
    cbn [fst snd]. rewrite total_times, Q2R_mult. apply Rmult_le_compat_l, Htime; [lra|].
    apply orb_prop in Hcarries as [Hsome%qlt_positive|Hcase]; [lra|].
    apply Hused. now destruct (mem_spec (code (fst t)) used).
  Qed.

  Let bend x := curvature (curve x) (point x) (v (touched_link x)).
  Let gap (row : quantity * Q * interval) :=
    Q2R (snd (fst row)) * (v (fst (fst row)) - Q2R (least_end (snd (fst row)) (snd row))).

  Let touch_link_sound state points t x : touch_link state points t = Ok x ->
    nu x = snd t /\ (0 <= bend x /\ (bend x <= 0 -> v (touched_link x) = Q2R (point x))) /\
    delay_on (fst t) =
      bend x + Q2R (height (curve x) (point x)) + Q2R (incline x) * (v (touched_link x) - Q2R (point x)).
  Proof.
    intros (l & Hl%expect_ok & (i & _ & [Hbelow [= <-]]%guard_ok)%bind_ok)%bind_ok. split; [easy | split].
    - apply curvature_sign; [now apply Hmodel | easy].
    - unfold delay_on, bend, curvature. rewrite Hl. cbn [curve point incline touched_link]. ring.
  Qed.

  Let identity_is_zero t ts : identity_of t = Ok ts -> total v ts = 0.
  Proof.
    intros (ps & Hps%expect_ok%(parts_add_up Hmodel) & Hts)%bind_ok.
    replace ts with (merge precedes [t] (times (- snd t) ps)) by congruence.
    rewrite (total_permuted v _ _ (merge_permutes _ _ _)).
    change (Q2R (snd t) * v (fst t) + total v (times (- snd t) ps) = 0). rewrite total_times, Q2R_opp, <- Hps.
    ring.
  Qed.

  Let gap_nonneg row : contains (snd row) (v (fst (fst row))) -> 0 <= gap row.
  Proof.
    unfold gap, least_end, contains.
    destruct (qlt_spec 0 (snd (fst row))) as [Hsign|Hsign]; rewrite Q2R_zero in Hsign; nra.
  Qed.

  Let narrow_by_sound room row state :
    within state -> contains (snd row) (v (fst (fst row))) -> gap row <= Q2R room ->
    within (narrow_by room row state).
  Proof.
    destruct row as [[q a] [lo hi]]. unfold gap, least_end, narrow_by. cbn [fst snd]. intros Hstate [Hlo Hhi].
    assert (Hshare : Q2R a <> 0 -> Q2R a * (Q2R room / Q2R a) = Q2R room) by (intros; now field).
    destruct (qlt_spec 0 a) as [Hsign|_]; [|destruct (qlt_spec a 0) as [Hsign|_]; [|easy]];
      rewrite Q2R_zero in Hsign; specialize (Hshare ltac:(lra)); intros Hgap; apply within_set; auto; split;
        auto;
      [apply qmin_glb | apply qmax_lub]; auto; autorewrite with to_real; nra.
  Qed.

  (** No gap and no curvature is negative, so none exceeds the room. *)
  Let outcome_happens state room rows tangents : within state ->
    (forall row, In row rows -> contains (snd row) (v (fst (fst row)))) ->
    (forall x, In x tangents ->
       0 < Q2R (nu x) /\ 0 <= bend x /\ (bend x <= 0 -> v (touched_link x) = Q2R (point x))) ->
    sum gap rows + sum (fun x => Q2R (nu x) * bend x) tangents <= Q2R room ->
    happens (outcome_of state room rows tangents).
  Proof.
    intros Hstate Hrows Htangents Hroom.
    assert (Hgaps : forall row, In row rows -> 0 <= gap row) by auto.
    assert (Hbends : forall x, In x tangents -> 0 <= Q2R (nu x) * bend x) by (intros x Hx%Htangents; nra).
    pose proof (sum_nonneg _ _ Hgaps) as Hgap_total. pose proof (sum_nonneg _ _ Hbends) as Hbend_total.
    unfold outcome_of. destruct (qlt_spec room 0) as [Hnone|_]; [rewrite Q2R_zero in Hnone; lra|].
    eexists. split; [reflexivity|].
    assert (Hnarrowed : within (fold_right (narrow_by room) state rows)).
    { apply fold_right_keeps; [easy|]. intros row t Hrow Ht. apply narrow_by_sound; auto.
      pose proof (sum_member _ _ _ Hrow Hgaps). lra. }
    destruct (qlt_spec 0 room) as [|Hzero]; [easy|]. rewrite Q2R_zero in Hzero.
    apply fold_right_keeps; [easy|]. intros x t Hx Ht. apply within_set; [easy|].
    pose proof (sum_member _ _ _ Hx Hbends) as Hown. cbv beta in Hown.
    destruct (Htangents x Hx) as (Hnu & _ & Htouches). rewrite Htouches by nra. split; apply Rle_refl.
  Qed.

  Theorem sum_rule_sound used state delays points weights o :
    all_used used -> within state -> sum_rule used state delays points weights = Ok o -> happens o.
  Proof.
    intros Hused Hstate (at_points & _ & (lambdas & _ & (limits & Hlimits & Hok)%bind_ok)%bind_ok)%bind_ok.
    apply bind_ok in Hok
      as (tangents & Htangents & (identities & Hidentities & (rows & Hrows & [= <-])%bind_ok)%bind_ok).
    assert (Hlimit : forall limit, In limit limits ->
      all_positive (snd limit) /\ total delay_on (snd limit) <= Q2R (fst limit))
      by (intros limit (t & _ & Ht)%(Forall2_right _ _ _ _ (collect_ok _ _ _ Hlimits)); eauto).
    apply outcome_happens; [easy|..].
    - intros row
        (t & _ & (i & Hi%expect_ok & [= <-])%bind_ok)%(Forall2_right _ _ _ _ (collect_ok _ _ _ Hrows)).
      now apply Hstate.
    - intros x (t & Ht & Hx)%(Forall2_right _ _ _ _ (collect_ok _ _ _ Htangents)).
      apply touch_link_sound in Hx as (-> & Hbend & _).
      split; [|easy]. revert t Ht. apply Forall_forall, combined_positive.
      now intros ts (limit & <- & Hin%Hlimit)%in_map_iff.
    - assert (Hdelays : total delay_on (combined (map snd limits)) <=
        sum (fun limit => Q2R (fst limit)) limits)
        by (rewrite total_combined, sum_map; apply sum_le, Hlimit).
      assert (Hlinear : sum (fun row => Q2R (snd (fst row)) * v (fst (fst row))) rows =
                        sum (fun x => Q2R (nu x * incline x) * v (touched_link x)) tangents).
      { rewrite (sum_collected _ (fun t => Q2R (snd t) * v (fst t)) _ _ _ Hrows)
          by now intros t row (i & _ & [= <-])%bind_ok.
        etransitivity; [apply (total_combined v)|]. cbn [sum].
        rewrite (sum_collected _ (fun _ => 0) _ _ _ Hidentities identity_is_zero), sum_zero, Rplus_0_r
          by easy.
        apply sum_map. }
      assert (Hcurved :
        sum (fun x => Q2R (nu x) * bend x + Q2R (nu x * incline x) * v (touched_link x) - Q2R (intercept x))
          tangents = total delay_on (combined (map snd limits))).
      { apply (sum_collected _ _ _ _ _ Htangents). intros t x (<- & _ & ->)%touch_link_sound.
        unfold intercept. autorewrite with to_real. ring. }
      rewrite sum_minus, sum_plus in Hcurved. rewrite Q2R_qsub, Q2R_qadd, !Q2R_qsum.
      rewrite (sum_ext gap (fun row => Q2R (snd (fst row)) * v (fst (fst row)) - Q2R (least_term row)))
        by (intros row _; unfold gap, least_term; rewrite Q2R_mult; ring).
      rewrite sum_minus.
      lra.
  Qed.

  Let accept_sound outcomes state c next :
    Exists happens outcomes -> within state -> accept outcomes state c = Ok next -> within next.
  Proof.
    intros (o & Ho & real & -> & Hreal)%Exists_exists Hstate.
    intros (i & [Hlo Hhi]%expect_ok%Hstate & [Hfollows [= <-]]%guard_ok)%bind_ok. apply within_set; [easy|].
    apply (proj1 (forallb_forall _ _) Hfollows) in Ho. cbn [holds_in] in Ho.
    destruct (lookup real _) as [j|] eqn:Hj; [|easy]. apply Hreal in Hj as [Hfrom Hto].
    destruct c; apply qle_true in Ho; split; auto; [apply qmin_glb | apply qmax_lub]; lra.
  Qed.

  Let conclude_sound outcomes state shows o :
    Exists happens outcomes -> within state -> conclude outcomes state shows = Ok o -> happens o.
  Proof.
    intros Hsome. destruct shows as [|claims]; cbn [conclude].
    - apply Exists_exists in Hsome as (possible & Hin & real & -> & _). intros _ [Hnone _]%guard_ok.
      now apply (proj1 (forallb_forall _ _) Hnone) in Hin.
    - generalize 0%N. revert state. induction claims as [|c claims IH]; intros state n Hstate.
      + intros [= <-]. now exists state.
      + intros (next & Hnext%located_ok & Hrest)%bind_ok. eauto.
  Qed.

  Let in_turn_sound step steps :
    Forall (fun d => forall state o, within state -> step state d = Ok o -> happens o) steps ->
    forall n first last, in_turn step n first steps = Ok last -> happens first -> happens last.
  Proof.
    induction 1 as [|d steps Hd _ IH]; intros n first last Hok (state & -> & Hstate).
    - injection Hok as <-. now exists state.
    - apply bind_ok in Hok as (next & Hnext%located_ok & Hrest). eauto.
  Qed.

  Lemma deduce_sound :
    forall d used, all_used used -> forall state o, within state -> deduce used state d = Ok o -> happens o.
  Proof.
    fix IH 1. intros [delays points weights shows|q if_used if_unused shows] used Hused state o Hstate.
    - intros (found & Hfound & Hshows)%bind_ok.
      apply (conclude_sound [found] state shows); eauto using sum_rule_sound.
    - intros (known & [Hsign _]%expect_ok%(paths_on_time Hmodel) & Hok)%bind_ok.
      apply bind_ok in Hok as (one & Hone%located_ok & (other & Hother%located_ok & Hshows)%bind_ok).
      apply (conclude_sound [one; other] state shows); [|easy..]. destruct Hsign as [Hcarries|Hidle].
      + left. apply in_turn_sound in Hone; [easy | | now exists state]. clear Hone.
        induction if_used as [|d rest IHrest]; constructor; [|easy].
        apply (IH d). intros r [<-%code_injective|Hr]; auto.
      + right. left. apply in_turn_sound in Hother; [easy | clear Hother|].
        * induction if_unused as [|d rest IHrest]; constructor; [now apply (IH d) | easy].
        * eexists. split; [reflexivity|]. apply within_set; [easy|]. unfold contains. cbn [fst snd].
          rewrite Q2R_zero. lra.
  Qed.

  Theorem derive_contradiction_sound steps : derive_contradiction steps <> Ok tt.
  Proof.
    intros (o & Hsteps & Hend)%bind_ok. apply in_turn_sound in Hsteps as (state & -> & _); [easy|..].
    - apply Forall_forall. intros d _. now apply deduce_sound.
    - eexists. split; [reflexivity | apply Hmodel].
  Qed.
End Steps.
