(** * Lists without repeats, and sums over them *)

From Coq Require Import List Morphisms Permutation Reals Lra.
From Dcmcf Require Import Problem Sums reduction.Network.
Import ListNotations.
Local Open Scope R_scope.

Lemma in_grid {A B X} (f : A -> B -> X) xs ys z :
  In z (grid f xs ys) <-> exists x y, f x y = z /\ In x xs /\ In y ys.
Proof.
  unfold grid. rewrite in_flat_map. setoid_rewrite in_map_iff. split.
  - intros (x & Hx & y & Hz & Hy). eauto.
  - intros (x & y & Hz & Hx & Hy). eauto.
Qed.

Lemma grid_length {A B X} (f : A -> B -> X) xs ys :
  length (grid f xs ys) = (length xs * length ys)%nat.
Proof.
  induction xs as [|x xs IH]; simpl; [reflexivity|]. now rewrite app_length, map_length, IH.
Qed.

Lemma NoDup_append {A} (xs ys : list A) :
  NoDup xs -> NoDup ys -> (forall x, In x xs -> In x ys -> False) -> NoDup (xs ++ ys).
Proof.
  intros Hxs Hys Hapart. induction Hxs as [|x xs Hnew _ IH]; simpl in *; [assumption|].
  constructor; [rewrite in_app_iff; intros [Hin|Hin]|]; eauto.
Qed.

Lemma NoDup_grid {A B X} (f : A -> B -> X) xs ys :
  (forall x y x' y', f x y = f x' y' -> x = x' /\ y = y') ->
  NoDup xs -> NoDup ys -> NoDup (grid f xs ys).
Proof.
  intros Hinjective Hxs Hys. induction Hxs as [|x xs Hnew _ IH]; simpl; [constructor|].
  apply NoDup_append; [|assumption|].
  - apply FinFun.Injective_map_NoDup; [|assumption]. intros y y' Heq. now apply Hinjective in Heq.
  - intros z (y & <- & _)%in_map_iff (x' & y' & [-> _]%Hinjective & Hx' & _)%in_grid. auto.
Qed.

(** Takes apart every hypothesis [In _ _] about [::], [++], [map] and [grid], and what comes of it. *)
Ltac split_membership :=
  repeat match goal with
  | H : In _ [] |- _ => destruct H
  | H : In _ (_ :: _) |- _ => destruct H as [H|H]
  | H : In _ (_ ++ _) |- _ => apply in_app_or in H as [H|H]
  | H : In _ (map _ _) |- _ => apply in_map_iff in H as (? & H & ?)
  | H : In _ (grid _ _ _) |- _ => apply in_grid in H as (? & ? & H & ? & ?)
  | H : _ /\ _ |- _ => destruct H
  | H : _ = _ |- _ => discriminate H || (progress subst) || (injection H; clear H; intros)
  end.

(** Proves [In _ _] for a list built in the same way, from hypotheses about its parts. *)
Ltac find_member :=
  lazymatch goal with
  | |- In _ (_ :: _) => (left; reflexivity) || (right; find_member)
  | |- In _ (_ ++ _) => apply in_or_app; (left; find_member) || (right; find_member)
  | |- In _ (map _ _) => apply in_map_iff; eexists; split; [reflexivity|find_member]
  | |- In _ (grid _ _ _) =>
      apply in_grid; do 2 eexists; split; [reflexivity|split; find_member]
  | |- _ => assumption
  end.

(** Proves [NoDup _] for such a list, if its parts are ranges under different constructors. *)
Ltac no_repeats :=
  lazymatch goal with
  | |- NoDup [] => constructor
  | |- NoDup (_ :: _) => constructor; [intro; split_membership|no_repeats]
  | |- NoDup (_ ++ _) => apply NoDup_append; [no_repeats|no_repeats|intros; split_membership]
  | |- NoDup (map _ _) => apply FinFun.Injective_map_NoDup; [red; congruence|no_repeats]
  | |- NoDup (grid _ _ _) => apply NoDup_grid; [split; congruence|no_repeats|no_repeats]
  | |- _ => apply seq_NoDup || (progress unfold hubs; no_repeats)
  end.

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> R) (xs ys : list A).

  Lemma sum_constant f c xs : (forall x, In x xs -> f x = c) -> sum f xs = INR (length xs) * c.
  Proof.
    induction xs as [|x xs IH]; intros Hf; [simpl; ring|].
    cbn [sum length]. rewrite S_INR, IH, Hf by auto with datatypes. ring.
  Qed.

  (** Sums an identity [h = a f + b g + c] between terms. *)
  Lemma sum_affine a f b g c h xs :
    (forall x, In x xs -> h x = a * f x + b * g x + c) ->
    sum h xs = a * sum f xs + b * sum g xs + INR (length xs) * c.
  Proof.
    induction xs as [|x xs IH]; intros Hh; [simpl; ring|].
    cbn [sum length]. rewrite S_INR, IH, Hh by auto with datatypes. ring.
  Qed.

  Lemma sum_permutation f xs ys : Permutation xs ys -> sum f xs = sum f ys.
  Proof. induction 1; simpl; lra. Qed.

  (** If [f <= g] term by term, no term falls short by more than the sum does. *)
  Lemma sum_shortfall f g xs x :
    (forall y, In y xs -> f y <= g y) -> In x xs -> g x - f x <= sum g xs - sum f xs.
  Proof.
    intros Hle (before & after & ->)%in_split. rewrite !sum_app. simpl.
    assert (sum f before <= sum g before) by (apply sum_le; auto with datatypes).
    assert (sum f after <= sum g after) by (apply sum_le; auto with datatypes).
    lra.
  Qed.

  Lemma sum_tight f g xs :
    (forall x, In x xs -> f x <= g x) -> sum g xs <= sum f xs -> forall x, In x xs -> f x = g x.
  Proof.
    intros Hle Hsum x Hx. pose proof (sum_shortfall f g xs x Hle Hx). specialize (Hle x Hx). lra.
  Qed.
End Sums.

Lemma sum_concat {A} (f : A -> R) lists : sum f (concat lists) = sum (sum f) lists.
Proof. induction lists as [|xs lists IH]; simpl; [reflexivity|]. now rewrite sum_app, IH. Qed.

Lemma sum_grid {A B X} (g : X -> R) (f : A -> B -> X) xs ys :
  sum g (grid f xs ys) = sum (fun x => sum (fun y => g (f x y)) ys) xs.
Proof. unfold grid. rewrite sum_flat_map. apply sum_ext. intros x _. apply sum_map. Qed.

Lemma length_as_sum {A} (xs : list A) : INR (length xs) = sum (fun _ => 1) xs.
Proof. rewrite (sum_constant _ 1) by reflexivity. ring. Qed.

(** Lets [setoid_rewrite] work inside a sum. *)
#[export] Instance sum_respects {A} : Proper (pointwise_relation A eq ==> eq ==> eq) sum.
Proof. intros f g Hsame xs _ <-. apply sum_ext. intros x _. apply Hsame. Qed.
