(** * Cases of the rounded problem: slack, live routes, and empty cases *)

From Coq Require Import Bool List ZArith Reals Lia Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate WellFormed Routes.
Import ListNotations.

Record case := { lows : table Z; highs : table Z; off : numbers; on : list route }.

Definition whole_problem : case := {| lows := Blank; highs := Blank; off := Blank; on := [] |}.

(** What a step needs of a case: q_a(low_a), and each demand's live routes with their slacks. *)
Record view := { least_wait : N -> Z; alive : list (demand * list (route * Z)) }.

Section Cases.
  Context (pb : problem).
  Local Open Scope Z_scope.

  Definition low (c : case) (a : N) : Z := get 0 (lows c) a.
  Definition high (c : case) (a : N) : Z := match lookup (highs c) a with Some v => v | None => cap pb a end.

  Definition wait (a : N) (load : Z) : Z := scale pb / (cap pb a - load).
  Definition slack (waits : N -> Z) (r : route) : Z := budget r - zsum waits (route_arcs r).
  Definition extra (v : view) (a : N) (load : Z) : Z := wait a load - least_wait v a.

  Definition live (c : case) (waits : N -> Z) (d : demand) : list (route * Z) :=
    filter (fun rs => 0 <=? snd rs)
      (map (fun r => (r, slack waits r)) (filter (fun r => negb (has (off c) (fst r))) (routes d))).

  Definition view_of (c : case) : view :=
    let waits := memo (fun a => wait a (low c a)) (arc_list pb) in
    {| least_wait := waits; alive := map (fun d => (d, live c waits d)) (demands pb) |}.

  (** [None] if the case is empty. *)
  Definition survey (c : case) : option view :=
    if existsb (fun a => (high c a <? low c a) || (cap pb a <=? low c a)) (arc_list pb) then None
    else let v := view_of c in
      if existsb (fun r => slack (least_wait v) r <? 0) (on c)
        || existsb (fun dl => is_nil (snd dl)) (alive v)
      then None else Some v.

  Definition turn_on (c : case) (r : route) : case :=
    {| lows := lows c; highs := highs c; off := off c; on := r :: on c |}.
  Definition turn_off (c : case) (n : N) : case :=
    {| lows := lows c; highs := highs c; off := add (off c) n; on := on c |}.

  Definition tighten (c : case) (new_lows new_highs : list (N * Z)) : case :=
    {| lows := fold_right (fun '(a, v) t => set t a (Z.max v (low c a))) (lows c) new_lows;
       highs := fold_right (fun '(a, v) t => set t a (Z.min v (high c a))) (highs c) new_highs;
       off := off c; on := on c |}.

  (** A bound that is no tighter than the case's needs no proof. *)
  Definition check_bounds (c : case) (new_lows new_highs : list (N * Z)) (at_least at_most : N -> Z -> bool)
    : result unit :=
    each new_lows (fun '(a, v) =>
      require ((v <=? low c a) || at_least a v)
        (At "arc" a (Rejected "the lower bound on its load does not follow"))) ;;
    each new_highs (fun '(a, v) =>
      require ((high c a <=? v) || at_most a v)
        (At "arc" a (Rejected "the upper bound on its load does not follow"))).

  Context (s : shares) (Hs : solution pb s).
  Local Open Scope R_scope.

  Record inside (c : case) : Prop := {
    between : forall a, In a (arc_list pb) -> IZR (low c a) <= Y s a <= IZR (high c a);
    not_off : forall d r, used s d r -> has (off c) (fst r) = false;
    on_punctual : forall r, In r (on c) -> punctual pb s r
  }.

  Lemma inside_whole : inside whole_problem.
  Proof.
    split; [|intros; apply has_blank | easy]. intros a Ha%(has_spare _ _ Hs).
    unfold low, high, get. simpl. split; [apply (Y_nonneg Hs) | lra].
  Qed.

  Lemma check_bounds_sound c new_lows new_highs at_least at_most :
    inside c -> check_bounds c new_lows new_highs at_least at_most = Ok tt ->
    (forall a v, In a (arc_list pb) -> at_least a v = true -> IZR v <= Y s a) ->
    (forall a v, In a (arc_list pb) -> at_most a v = true -> Y s a <= IZR v) ->
    inside (tighten c new_lows new_highs).
  Proof.
    intros [Hbetween Hoff Hon] [Hlows Hhighs]%then_ok Hleast Hmost. split; [|easy..].
    intros a Ha. destruct (Hbetween a Ha) as [Hlow Hhigh]. split.
    - unfold low at 1. simpl. induction new_lows as [|[b v] rest IH]; [easy|].
      apply guard_ok in Hlows as [Hrow Hrest]. simpl. rewrite get_set.
      destruct (N.eqb_spec b a) as [->|]; [|auto].
      apply Z.max_case; [|easy]. apply orb_prop in Hrow as [Hold%Z.leb_le%IZR_le|]; [lra | auto].
    - unfold high at 1. simpl. induction new_highs as [|[b v] rest IH]; [easy|].
      apply guard_ok in Hhighs as [Hrow Hrest]. simpl. rewrite lookup_set.
      destruct (N.eqb_spec b a) as [->|]; [|auto].
      apply Z.min_case; [|easy]. apply orb_prop in Hrow as [Hold%Z.leb_le%IZR_le|]; [lra | auto].
  Qed.

  Lemma wait_le a load : In a (arc_list pb) -> IZR load <= Y s a ->
    IZR (wait a load) <= queue pb s a /\ (IZR load < Y s a -> IZR (wait a load) < queue pb s a).
  Proof.
    intros Hspare%(has_spare _ _ Hs) Hload. pose proof (IZR_lt _ _ (scale_positive _ (is_coherent _ _ Hs))).
    assert (Hfloor : IZR (wait a load) <= IZR (scale pb) / IZR (cap pb a - load))
      by (apply IZR_div_le, le_IZR; rewrite minus_IZR; lra).
    rewrite minus_IZR in Hfloor. split.
    - apply (Rle_trans _ _ _ Hfloor), quotient_le; lra.
    - intros Hstrict. apply (Rle_lt_trans _ _ _ Hfloor), quotient_lt; lra.
  Qed.

  Context (c : case) (Hc : inside c).
  Let v := view_of c.

  Let above_least r a : punctual pb s r -> In a (route_arcs r) -> 0 <= queue pb s a - IZR (least_wait v a).
  Proof.
    intros Hr Ha%Hr. cbn [v view_of least_wait]. rewrite memo_eq.
    destruct (wait_le a (low c a) Ha (proj1 (between c Hc a Ha))). lra.
  Qed.

  Let slack_covers r : punctual pb s r ->
    sum (fun a => queue pb s a - IZR (least_wait v a)) (route_arcs r) <= IZR (slack (least_wait v) r).
  Proof. intros [_ _ Hbudget]. unfold slack. rewrite sum_minus, minus_IZR, IZR_zsum. lra. Qed.

  Lemma slack_nonneg r : punctual pb s r -> (0 <= slack (least_wait v) r)%Z.
  Proof.
    intros Hr. apply le_IZR. eapply Rle_trans, slack_covers, Hr. apply sum_nonneg. intros a.
    now apply above_least.
  Qed.

  (** A route that is on time has the slack for any load up to the arc's own. *)
  Lemma slack_bears r a load : punctual pb s r -> In a (route_arcs r) -> IZR load <= Y s a ->
    (extra v a load <= slack (least_wait v) r)%Z /\
    (IZR load < Y s a -> (extra v a load < slack (least_wait v) r)%Z).
  Proof.
    intros Hr Ha Hload. pose proof (slack_covers r Hr) as Hslack.
    pose proof (sum_member _ a _ Ha (fun b => above_least r b Hr)) as Hshare. cbv beta in Hshare.
    destruct (wait_le a load (route_known _ _ _ Hr a Ha) Hload) as [Hle Hlt]. unfold extra.
    split; [apply le_IZR | intros Hstrict%Hlt; apply lt_IZR]; rewrite minus_IZR; lra.
  Qed.

  Lemma used_live d r : used s d r -> In (r, slack (least_wait v) r) (live c (least_wait v) d).
  Proof.
    intros Hused. apply filter_In. split; [|eapply Z.leb_le, slack_nonneg, Hs, Hused].
    apply (in_map (fun r => (r, slack _ r))), filter_In. rewrite (not_off c Hc d r Hused).
    split; [now apply (used_listed Hs) | easy].
  Qed.

  Theorem survey_inside : survey c = Some (view_of c).
  Proof.
    unfold survey.
    destruct (existsb _ (arc_list pb)) eqn:Harcs; [|cbv zeta; destruct orb eqn:Hroutes; [|easy]]; exfalso.
    - apply existsb_exists in Harcs as (a & Ha & Hbad). pose proof (between c Hc a Ha).
      pose proof (has_spare _ _ Hs a Ha).
      apply orb_prop in Hbad as [Hcrossed%Z.ltb_lt%IZR_lt|Hfull%Z.leb_le%IZR_le]; lra.
    - apply orb_prop in Hroutes
        as [(r & Hr & Hlate%Z.ltb_lt)%existsb_exists|(dl & Hdl & Hnone)%existsb_exists].
      + pose proof (slack_nonneg r (on_punctual c Hc r Hr)) as Hslack. fold v in Hlate. lia.
      + apply in_map_iff in Hdl as (d & <- & [r Hr%used_live]%(some_used Hs)).
        change (is_nil (live c (least_wait v) d) = true) in Hnone. now destruct live.
  Qed.
End Cases.
