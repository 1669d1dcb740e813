(** * The rule [limits] *)

From Coq Require Import Bool List ZArith Reals Lia Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate Routes Cases Crossings.
Import ListNotations.

Section Limits.
  Context (pb : problem) (c : case).
  Local Open Scope Z_scope.

  Definition no_multipliers (_ : route) : Z * list Z := (0, []).

  Definition must_carry (across : list crossing) (load : Z) : bool :=
    zsum (fun x => weight x * (if must x then -1 else 0)) across <=? - load.

  (** [needed] is extra_a(load). A route with no more slack would be late at any higher load. *)
  Definition can_exceed (needed : Z) (x : crossing) : bool :=
    existsb (fun contact => needed <? slack_of (fst contact)) (contacts x).

  Definition cannot_exceed (v : view) (across : list crossing) (a : N) (load : Z) : bool :=
    let needed := extra pb v a load in
    existsb (fun r => mem a (route_arcs r) && (slack (least_wait v) r <=? needed)) (on c)
    || existsb (fun x => must x && negb (can_exceed needed x)) across
    || (zsum (fun x => weight x * (if can_exceed needed x then 1 else 0)) across <=? load).

  Definition check_limits (v : view) (new_lows new_highs : list (N * Z)) : result unit :=
    let across := crossings (all_offers no_multipliers v) in
    check_bounds pb c new_lows new_highs
      (fun a => must_carry (members across a)) (fun a => cannot_exceed v (members across a) a).

  Context (s : shares) (Hs : solution pb s) (Hc : inside pb s c).
  Local Open Scope R_scope.

  Let v := view_of pb c.
  Let across a := members (crossings (all_offers no_multipliers v)) a.

  Let multiple_of_load a factor : carried s (fun r => over a r * factor) = factor * Y s a.
  Proof. unfold Y. rewrite <- carried_scal. apply carried_ext. intros. ring. Qed.

  Lemma must_carry_sound a load : must_carry (across a) load = true -> IZR load <= Y s a.
  Proof.
    intros Htotal%Z.leb_le%IZR_le. rewrite opp_IZR in Htotal.
    assert (Hbound : carried s (fun r => over a r * -1) <= - IZR load); [|rewrite multiple_of_load in Hbound; lra].
    eapply Rle_trans, Htotal. apply crossings_bound; auto.
    - now intros x ->.
    - intros x _ _ _ _ _. destruct (must x); lra.
  Qed.

  Lemma cannot_exceed_sound a load : cannot_exceed v (across a) a load = true -> Y s a <= IZR load.
  Proof.
    intros Hrule. apply Rnot_lt_le. intros Habove.
    assert (Hslack : forall r, punctual pb s r -> In a (route_arcs r) -> (extra pb v a load < slack (least_wait v) r)%Z)
      by (intros r Hr Ha; apply (slack_bears pb s Hs c Hc); auto with real).
    assert (Hexceeds : forall x d r, used s d r -> In a (route_arcs r) ->
      In (own_contact no_multipliers pb c a r) (contacts x) -> can_exceed (extra pb v a load) x = true).
    { intros x d r Hr%Hs Ha Hcontact. apply existsb_exists. eexists. split; [exact Hcontact | now apply Z.ltb_lt, Hslack]. }
    apply orb_prop in Hrule as [[Hon|Hmust]%orb_prop|Htotal%Z.leb_le%IZR_le].
    - apply existsb_exists in Hon as (r & Hr%Hc & [Ha Hlate%Z.leb_le]%andb_prop).
      destruct (mem_spec a (route_arcs r)) as [Hin|]; [|easy]. specialize (Hslack r Hr Hin). lia.
    - apply existsb_exists in Hmust as (x & Hx & [Hmust Hnone]%andb_prop).
      destruct (must_is_used _ pb s Hs c Hc a x Hx Hmust) as (d & r & Hused & Ha & Hcontact).
      now rewrite (Hexceeds x d r) in Hnone.
    - assert (Hbound : carried s (fun r => over a r * 1) <= IZR load); [|rewrite multiple_of_load in Hbound; lra].
      eapply Rle_trans, Htotal. apply crossings_bound; auto.
      + intros x _. now destruct can_exceed.
      + intros x d r Hused Ha Hcontact. rewrite (Hexceeds x d r) by easy. lra.
  Qed.

  Theorem check_limits_sound new_lows new_highs :
    check_limits v new_lows new_highs = Ok tt -> inside pb s (tighten pb c new_lows new_highs).
  Proof.
    intros Hok. apply (check_bounds_sound _ _ _ _ _ _ _ Hc Hok); intros a load _;
      [apply must_carry_sound | apply cannot_exceed_sound].
  Qed.
End Limits.
