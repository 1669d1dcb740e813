(** * The rounded problem, and its solutions

    Its data are whole numbers, and its solutions are real. A route is a path of a refutation, or a route
    of a projection. *)

From Coq Require Import Bool List ZArith Reals Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Tables Arithmetic Certificate.
Import ListNotations.

(** A track is a list of arcs with a budget, and a route is a track with a number. *)
Definition track : Type := path * Z.
Definition route : Type := N * track.
Definition route_arcs (r : route) : path := fst (snd r).
Definition budget (r : route) : Z := snd (snd r).

(** [touched] has the arcs of the routes, once each. *)
Record demand := { amount : Z; routes : list route; touched : list N }.

Record problem := {
  scale : Z;
  arc_list : list N;
  cap : N -> Z;
  demands : list demand;
  by_number : table track
}.

Fixpoint demands_from (first : N) (wants : list (Z * list track)) : list demand :=
  match wants with
  | [] => []
  | (amount, tracks) :: rest =>
      {| amount := amount; routes := number_from first tracks; touched := once_each (flat_map fst tracks) |}
      :: demands_from (first + N.of_nat (length tracks)) rest
  end.

Definition pose_problem (scale : Z) (arcs : list N) (cap : N -> Z) (wants : list (Z * list track))
  : problem :=
  let demands := demands_from 0 wants in
  {| scale := scale; arc_list := arcs; cap := cap; demands := demands;
     by_number := table_of (flat_map routes demands) |}.

Record coherent (pb : problem) : Prop := {
  scale_positive : (0 < scale pb)%Z;
  arc_list_distinct : NoDup (arc_list pb);
  amount_nonneg : forall d, In d (demands pb) -> (0 <= amount d)%Z;
  touched_distinct : forall d, In d (demands pb) -> NoDup (touched d);
  touched_complete : forall d r, In d (demands pb) -> In r (routes d) -> incl (route_arcs r) (touched d);
  number_finds :
    forall d r, In d (demands pb) -> In r (routes d) -> lookup (by_number pb) (fst r) = Some (snd r)
}.

Lemma in_demands_from wants d : forall first, In d (demands_from first wants) ->
  In (amount d, map snd (routes d)) wants /\ touched d = once_each (flat_map fst (map snd (routes d))).
Proof.
  induction wants as [|[b tracks] wants IH]; simpl; [easy|].
  intros first [<-|Hd%IH]; [simpl; rewrite number_from_items; auto | tauto].
Qed.

Lemma routes_run_on wants : forall first,
  flat_map routes (demands_from first wants) = number_from first (flat_map snd wants).
Proof. induction wants as [|[b tracks] wants IH]; intros first; simpl; now rewrite ?number_from_app, ?IH. Qed.

Lemma posed_coherent s arcs c wants :
  (0 < s)%Z -> NoDup arcs -> (forall want, In want wants -> (0 <= fst want)%Z) ->
  coherent (pose_problem s arcs c wants).
Proof.
  intros Hscale Harcs Hamounts. split; simpl; auto.
  - now intros d [Hd%Hamounts _]%in_demands_from.
  - intros d [_ ->]%in_demands_from. apply once_each_distinct.
  - intros d r [_ ->]%in_demands_from Hr a Ha. apply in_once_each, in_flat_map. exists (snd r).
    auto using in_map.
  - intros d [n t] Hd Hr. apply table_of_distinct; [rewrite routes_run_on; apply number_from_distinct|].
    apply in_flat_map. eauto.
Qed.

(** ** Solutions *)

Local Open Scope R_scope.

Definition shares : Type := list (demand * list (route * R)).

Definition used (s : shares) (d : demand) (r : route) : Prop := exists w x, In (d, w) s /\ In (r, x) w.

(** The sum of B_k φ_p g(p) over all routes. *)
Definition carried (s : shares) (g : route -> R) : R :=
  sum (fun dw => IZR (amount (fst dw)) * sum (fun rx => snd rx * g (fst rx)) (snd dw)) s.

Definition over (a : N) (r : route) : R := ind (mem a (route_arcs r)).
Definition Y (s : shares) (a : N) : R := carried s (over a).
Definition queue (pb : problem) (s : shares) (a : N) : R := IZR (scale pb) / (IZR (cap pb a) - Y s a).

Record punctual (pb : problem) (s : shares) (r : route) : Prop := {
  route_distinct : NoDup (route_arcs r);
  route_known : incl (route_arcs r) (arc_list pb);
  within_budget : sum (queue pb s) (route_arcs r) <= IZR (budget r)
}.

Definition divides (d : demand) (w : list (route * R)) : Prop :=
  sum snd w = 1 /\ forall r x, In (r, x) w -> 0 <= x /\ In r (routes d).

Record solution (pb : problem) (s : shares) : Prop := {
  is_coherent : coherent pb;
  serves_all : map fst s = demands pb;
  shares_divide : forall d w, In (d, w) s -> divides d w;
  has_spare : forall a, In a (arc_list pb) -> Y s a < IZR (cap pb a);
  used_punctual : forall d r, used s d r -> punctual pb s r
}.

Lemma carried_plus s g h : carried s (fun r => g r + h r) = carried s g + carried s h.
Proof.
  unfold carried. rewrite <- sum_plus. apply sum_ext. intros dw _.
  rewrite <- Rmult_plus_distr_l, <- sum_plus. f_equal. apply sum_ext. intros. ring.
Qed.

Lemma carried_scal s c g : carried s (fun r => c * g r) = c * carried s g.
Proof.
  unfold carried. rewrite <- sum_scal. apply sum_ext. intros dw _.
  rewrite <- !sum_scal. apply sum_ext. intros. ring.
Qed.

Lemma carried_ext s g h : (forall r, g r = h r) -> carried s g = carried s h.
Proof. intros Heq. apply sum_ext. intros dw _. f_equal. apply sum_ext. intros. now rewrite Heq. Qed.

Lemma carried_zero s : carried s (fun _ => 0) = 0.
Proof. pose proof (carried_scal s 0 (fun _ => 0)) as Hzero. now rewrite !Rmult_0_l in Hzero. Qed.

Lemma carried_sum {A} s (g : A -> route -> R) l :
  sum (fun x => carried s (g x)) l = carried s (fun r => sum (fun x => g x r) l).
Proof. induction l as [|x l IH]; simpl; [now rewrite carried_zero | now rewrite carried_plus, IH]. Qed.

Section Solution.
  Context {pb : problem} {s : shares} (Hs : solution pb s).

  Let served d w : In (d, w) s -> In d (demands pb).
  Proof. rewrite <- (serves_all _ _ Hs). apply (in_map fst). Qed.

  Lemma used_listed d r : used s d r -> In d (demands pb) /\ In r (routes d).
  Proof. intros (w & x & Hd & Hr). split; [eauto | now apply (shares_divide _ _ Hs d w Hd) in Hr]. Qed.

  Lemma some_used d : In d (demands pb) -> exists r, used s d r.
  Proof.
    rewrite <- (serves_all _ _ Hs). intros ([d' w] & <- & Hd)%in_map_iff.
    destruct (shares_divide _ _ Hs _ _ Hd) as [Htotal _], w as [|[r x] w]; [simpl in Htotal; lra|].
    exists r, ((r, x) :: w), x. simpl. auto.
  Qed.

  Let weighted_le (g h : demand -> route -> R) : (forall d r, used s d r -> g d r <= h d r) ->
    sum (fun dw => IZR (amount (fst dw)) * sum (fun rx => snd rx * g (fst dw) (fst rx)) (snd dw)) s <=
    sum (fun dw => IZR (amount (fst dw)) * sum (fun rx => snd rx * h (fst dw) (fst rx)) (snd dw)) s.
  Proof.
    intros Hle. apply sum_le. intros [d w] Hd. simpl.
    apply Rmult_le_compat_l; [apply IZR_le, (amount_nonneg pb (is_coherent _ _ Hs)); eauto|].
    apply sum_le. intros [r x] Hr. apply Rmult_le_compat_l; [now apply (shares_divide _ _ Hs d w Hd) in Hr|].
    apply Hle. now exists w, x.
  Qed.

  Let by_demand (h : demand -> R) : sum (fun d => IZR (amount d) * h d) (demands pb) =
    sum (fun dw => IZR (amount (fst dw)) * sum (fun rx => snd rx * h (fst dw)) (snd dw)) s.
  Proof.
    rewrite <- (serves_all _ _ Hs), sum_map. apply sum_ext. intros [d w] [Htotal _]%(shares_divide _ _ Hs).
    simpl. rewrite (sum_scal_r (h d) snd), Htotal. ring.
  Qed.

  Lemma carried_le g h : (forall d r, used s d r -> g r <= h r) -> carried s g <= carried s h.
  Proof. apply (weighted_le (fun _ => g) (fun _ => h)). Qed.

  Lemma carried_at_most g h : (forall d r, used s d r -> g r <= h d) ->
    carried s g <= sum (fun d => IZR (amount d) * h d) (demands pb).
  Proof. rewrite by_demand. apply (weighted_le (fun _ => g) (fun d _ => h d)). Qed.

  Lemma carried_at_least g h : (forall d r, used s d r -> h d <= g r) ->
    sum (fun d => IZR (amount d) * h d) (demands pb) <= carried s g.
  Proof. rewrite by_demand. apply (weighted_le (fun d _ => h d) (fun _ => g)). Qed.

  Lemma carried_nonneg g : (forall r, 0 <= g r) -> 0 <= carried s g.
  Proof. intros Hsign. rewrite <- (carried_zero s). now apply carried_le. Qed.

  Lemma Y_nonneg a : 0 <= Y s a.
  Proof. apply carried_nonneg. intros r. apply ind_range. Qed.
End Solution.
