(** * The rule [limits] *)

From Coq Require Import Bool List ZArith Reals Lia Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate Routes Cases.
Import ListNotations.

Section Limits.
  Context (pb : problem) (c : case).
  Local Open Scope Z_scope.

  (** Σ B_k over the demands whose live routes pass a test. *)
  Definition total_size (v : view) (test : list (route * Z) -> bool) : Z :=
    zsum (fun dl => if test (snd dl) then amount (fst dl) else 0) (alive v).

  Definition is_across (a : N) (rs : route * Z) : bool := mem a (route_arcs (fst rs)).

  Definition must_carry (v : view) (a : N) (load : Z) : bool := load <=? total_size v (forallb (is_across a)).

  (** An excluded route would be late at any load above [load]. *)
  Definition cannot_exceed (v : view) (a : N) (load : Z) : bool :=
    let needed := extra pb v a load in
    let excluded rs := (snd rs <=? needed) && is_across a rs in
    existsb (fun r => excluded (r, slack (least_wait v) r)) (on c)
    || existsb (fun dl => forallb excluded (snd dl)) (alive v)
    || (total_size v (existsb (fun rs => (needed <? snd rs) && is_across a rs)) <=? load).

  Definition check_limits (v : view) (new_lows new_highs : list (N * Z)) : result unit :=
    check_bounds pb c new_lows new_highs (must_carry v) (cannot_exceed v).

  Context (s : shares) (Hs : solution pb s) (Hc : inside pb s c).
  Local Open Scope R_scope.

  Let v := view_of pb c.

  Let total_size_eq test :
    IZR (total_size v test) =
      sum (fun d => IZR (amount d) * ind (test (live c (least_wait v) d))) (demands pb).
  Proof.
    unfold total_size. rewrite IZR_zsum. cbn [v view_of alive least_wait]. rewrite sum_map.
    apply sum_ext. intros d _. cbn [fst snd]. destruct test; simpl; ring.
  Qed.

  Lemma must_carry_sound a load : must_carry v a load = true -> IZR load <= Y s a.
  Proof.
    intros Htotal%Z.leb_le%IZR_le. apply (Rle_trans _ _ _ Htotal). rewrite total_size_eq.
    apply (carried_at_least Hs). intros d r Hlive%(used_live pb s Hs c Hc).
    destruct forallb eqn:Hmust; [|apply ind_range].
    apply (proj1 (forallb_forall _ _) Hmust) in Hlive. apply Req_le, (f_equal ind), eq_sym, Hlive.
  Qed.

  Lemma cannot_exceed_sound a load : cannot_exceed v a load = true -> Y s a <= IZR load.
  Proof.
    intros Hrule. apply Rnot_lt_le. intros Habove.
    assert (Hslack : forall r, punctual pb s r -> mem a (route_arcs r) = true ->
      (extra pb v a load < slack (least_wait v) r)%Z).
    { intros r Hr Ha%(reflect_iff _ _ (mem_spec _ _)). apply (slack_bears pb s Hs c Hc); auto with real. }
    apply orb_prop in Hrule as [[Hon|Hall]%orb_prop|Htotal%Z.leb_le%IZR_le].
    - apply existsb_exists in Hon as (r & Hr%Hc & [Hlate%Z.leb_le Ha%(Hslack r Hr)]%andb_prop).
      now apply Zle_not_lt in Hlate.
    - apply existsb_exists in Hall as (dl & (d & <- & [r Hused]%(some_used Hs))%in_map_iff & Hall).
      pose proof (proj1 (forallb_forall _ _) Hall _ (used_live pb s Hs c Hc d r Hused)) as Hexcluded.
      apply andb_prop in Hexcluded as [Hlate%Z.leb_le%Zle_not_lt Ha].
      apply Hlate, Hslack, Ha. now apply Hs in Hused.
    - apply (Rlt_not_le _ _ Habove). eapply Rle_trans, Htotal. rewrite total_size_eq.
      apply (carried_at_most Hs). intros d r Hused. unfold over.
      destruct (mem a (route_arcs r)) eqn:Ha; [|apply ind_range].
      apply Req_le, (f_equal ind), eq_sym, existsb_exists. eexists.
      split; [apply (used_live pb s Hs c Hc d r Hused)|].
      apply andb_true_intro. split; [|exact Ha]. apply Z.ltb_lt, Hslack, Ha. now apply Hs in Hused.
  Qed.

  Theorem check_limits_sound new_lows new_highs :
    check_limits v new_lows new_highs = Ok tt -> inside pb s (tighten pb c new_lows new_highs).
  Proof.
    intros Hok. apply (check_bounds_sound _ _ _ _ _ _ _ Hc Hok); intros a load _;
      [apply must_carry_sound | apply cannot_exceed_sound].
  Qed.
End Limits.
