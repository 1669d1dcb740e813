(** * For each arc, the demands that may cross it

    The rule [prices] bounds a sum over the routes across an arc by one term for each demand.
    [crossings_bound] is that argument. *)

From Coq Require Import Bool List ZArith Reals Lia Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Tables Arithmetic Certificate Routes Cases.
Import ListNotations.

(** A live route with its slack, its μ and its δ on each arc. *)
Record offer := { offered : route; slack_of : Z; mu : Z; tolls : list (N * Z) }.

(** A demand at an arc: B_k, whether it must cross, and the offers across the arc with their tolls there. *)
Record crossing := { weight : Z; must : bool; contacts : list (offer * Z) }.

Fixpoint along (p : path) (values : list Z) : list (N * Z) :=
  match p with [] => [] | a :: rest => (a, hd 0%Z values) :: along rest (tl values) end.

Section Crossings.
  Context (row : route -> Z * list Z).

  Definition offer_of (r : route) (slack : Z) : offer :=
    let multipliers := row r in
    {| offered := r; slack_of := slack; mu := fst multipliers;
       tolls := along (route_arcs r) (snd multipliers) |}.

  Definition offers_of (live : list (route * Z)) : list offer :=
    map (fun rs => offer_of (fst rs) (snd rs)) live.
  Definition all_offers (v : view) : list (demand * list offer) :=
    map (fun dl => (fst dl, offers_of (snd dl))) (alive v).

  Definition crossing_of (bid : demand * list offer) : N -> crossing :=
    let by_arc :=
      group (flat_map (fun o => map (fun toll => (fst toll, (o, snd toll))) (tolls o)) (snd bid)) in
    fun a => {| weight := amount (fst bid);
                must := forallb (fun o => mem a (route_arcs (offered o))) (snd bid);
                contacts := members by_arc a |}.

  Definition crossings (bids : list (demand * list offer)) : table (list crossing) :=
    spread (fun bid => touched (fst bid)) crossing_of bids.

  (** δ_pa, for the proofs. *)
  Fixpoint toll_at (a : N) (values : list (N * Z)) : Z :=
    match values with [] => 0%Z | (b, toll) :: rest => if (b =? a)%N then toll else toll_at a rest end.

  Lemma toll_at_in a p : forall values, In a p -> In (a, toll_at a (along p values)) (along p values).
  Proof.
    induction p as [|b p IH]; simpl; [easy|]. intros values Ha.
    destruct (N.eqb_spec b a) as [->|]; [auto|]. right. apply IH. tauto.
  Qed.

  Lemma sum_along (f : N -> Z -> R) p : NoDup p -> forall values,
    sum (fun toll => f (fst toll) (snd toll)) (along p values) =
      sum (fun a => f a (toll_at a (along p values))) p.
  Proof.
    induction 1 as [|b p Hnew _ IH]; intros values; simpl; [easy|]. rewrite N.eqb_refl, IH. f_equal.
    apply sum_ext. intros a Ha. destruct (N.eqb_spec b a); congruence.
  Qed.

  Context (pb : problem) (s : shares) (Hs : solution pb s) (c : case) (Hc : inside pb s c).
  Local Open Scope R_scope.

  Let v := view_of pb c.
  Let bid d := (d, offers_of (live c (least_wait v) d)).

  Definition own_offer (r : route) : offer := offer_of r (slack (least_wait v) r).
  Definition own_contact (a : N) (r : route) : offer * Z := (own_offer r, toll_at a (tolls (own_offer r))).

  Lemma all_offers_eq : all_offers v = map bid (demands pb).
  Proof. apply map_map. Qed.

  Lemma used_offer d r : used s d r -> In (own_offer r) (snd (bid d)).
  Proof.
    intros Hlive%(used_live pb s Hs c Hc). apply (in_map (fun rs => offer_of (fst rs) (snd rs)) _ _ Hlive).
  Qed.

  Let used_contact d r a :
    used s d r -> In a (route_arcs r) -> In (own_contact a r) (contacts (crossing_of (bid d) a)).
  Proof.
    intros Hoffer%used_offer Ha. apply in_group, in_flat_map. exists (own_offer r). split; [easy|].
    apply in_map_iff. eexists (a, _). split; [reflexivity | now apply toll_at_in].
  Qed.

  Let used_must d r a : used s d r -> must (crossing_of (bid d) a) = true -> In a (route_arcs r).
  Proof.
    intros Hoffer%used_offer Hmust. apply (proj1 (forallb_forall _ _) Hmust) in Hoffer.
    simpl in Hoffer. now destruct (mem_spec a (route_arcs r)).
  Qed.

  Theorem crossings_bound a (value : route -> R) (bound : crossing -> Z) :
    (forall x, must x = false -> (0 <= bound x)%Z) ->
    (forall x d r, used s d r -> In a (route_arcs r) -> In (own_contact a r) (contacts x) ->
       value r <= IZR (bound x)) ->
    carried s (fun r => over a r * value r) <=
    IZR (zsum (fun x => weight x * bound x)%Z (members (crossings (all_offers v)) a)).
  Proof.
    intros Hfree Hacross. pose proof (is_coherent _ _ Hs) as Hpb. unfold crossings.
    rewrite IZR_zsum, all_offers_eq, sum_spread, sum_map
      by (intros b (d & <- & Hd)%in_map_iff; now apply Hpb).
    rewrite (sum_ext _ (fun d =>
      IZR (amount d) * (ind (mem a (touched d)) * IZR (bound (crossing_of (bid d) a)))))
      by (intros d _; rewrite mult_IZR; cbn [fst bid crossing_of weight]; ring).
    apply (carried_at_most Hs). intros d r Hused. unfold over.
    destruct (mem_spec a (route_arcs r)) as [Ha|Hmisses], (mem_spec a (touched d)) as [_|Huntouched];
      cbn [ind]; rewrite ?Rmult_0_l, ?Rmult_1_l.
    - eauto.
    - destruct (used_listed Hs d r Hused) as [Hd Hr].
      now destruct Huntouched; apply (touched_complete pb Hpb d r).
    - apply IZR_le, Hfree, not_true_is_false. eauto.
    - lra.
  Qed.
End Crossings.
