(** * Finite sums of real numbers *)

From Coq Require Import List Reals Lra.
From Dcmcf Require Import Problem.
Import ListNotations.
Local Open Scope R_scope.

(** [ind b] is 1 if [b] is true, and 0 if not. *)
Definition ind (b : bool) : R := if b then 1 else 0.

Lemma ind_range b : 0 <= ind b <= 1.
Proof. destruct b; simpl; lra. Qed.

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> R) (l : list A).

  Lemma sum_le f g l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
  Proof.
    induction l as [|x l IH]; simpl; intros Hle; [lra|].
    apply Rplus_le_compat; auto.
  Qed.

  Lemma sum_lt f g l : l <> [] -> (forall x, In x l -> f x < g x) -> sum f l < sum g l.
  Proof.
    destruct l as [|x l]; simpl; intros Hsome Hlt; [congruence|].
    apply Rplus_lt_le_compat; [|apply sum_le]; auto using Rlt_le.
  Qed.

  Lemma sum_ext f g l : (forall x, In x l -> f x = g x) -> sum f l = sum g l.
  Proof. intros Heq. apply Rle_antisym; apply sum_le; intros x Hx; rewrite (Heq x Hx); lra. Qed.

  Lemma sum_zero f l : (forall x, In x l -> f x = 0) -> sum f l = 0.
  Proof. induction l as [|x l IH]; simpl; intros Hzero; [|rewrite Hzero, IH]; auto; lra. Qed.

  Lemma sum_nonneg f l : (forall x, In x l -> 0 <= f x) -> 0 <= sum f l.
  Proof. intros Hsign. rewrite <- (sum_zero (fun _ => 0) l) by auto. now apply sum_le. Qed.

  Lemma sum_plus f g l : sum (fun x => f x + g x) l = sum f l + sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_minus f g l : sum (fun x => f x - g x) l = sum f l - sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scal c f l : sum (fun x => c * f x) l = c * sum f l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scal_r c f l : sum (fun x => f x * c) l = sum f l * c.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_app f l m : sum f (l ++ m) = sum f l + sum f m.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_filter f keep l : sum f (filter keep l) = sum (fun x => ind (keep x) * f x) l.
  Proof. induction l as [|x l IH]; simpl; [|destruct (keep x); simpl]; lra. Qed.

  (** Nonnegative terms: a part is at most the whole. *)
  Lemma sum_incl f part l :
    NoDup part -> incl part l -> (forall x, In x l -> 0 <= f x) -> sum f part <= sum f l.
  Proof.
    intros Hdistinct. revert l.
    induction Hdistinct as [|x part Hnew _ IH]; intros l Hincl Hsign; [now apply sum_nonneg|].
    destruct (in_split x l) as (before & after & ->); [apply Hincl; now left|].
    assert (Hrest : sum f part <= sum f (before ++ after)).
    { apply IH; intros y Hy.
      - destruct (in_elt_inv _ _ _ _ (Hincl y (or_intror Hy))); congruence.
      - apply Hsign. rewrite in_app_iff in *. simpl. tauto. }
    rewrite sum_app in *. simpl. lra.
  Qed.

  Lemma sum_member f x l : In x l -> (forall y, In y l -> 0 <= f y) -> f x <= sum f l.
  Proof.
    intros Hin Hsign. replace (f x) with (sum f [x]) by (simpl; lra).
    apply sum_incl; [repeat constructor; auto | now intros y [<-|[]] | exact Hsign].
  Qed.

  Lemma sum_positive_member f l : 0 < sum f l -> exists x, In x l /\ 0 < f x.
  Proof.
    induction l as [|x l IH]; simpl; intros Hsum; [lra|].
    destruct (Rlt_dec 0 (f x)); [eauto|]. destruct IH as (y & Hy & Hsign); [lra | eauto].
  Qed.

  Lemma sum_single f x l :
    NoDup l -> In x l -> (forall y, In y l -> y <> x -> f y = 0) -> sum f l = f x.
  Proof.
    induction 1 as [|y l Hnew _ IH]; simpl; [easy|]. intros [->|Hin] Hothers.
    - rewrite sum_zero; [lra|]. intros y Hy. apply Hothers; [auto | congruence].
    - rewrite IH, (Hothers y); auto; [lra | congruence].
  Qed.
End Sums.

Lemma sum_map {A B} (f : B -> R) (g : A -> B) l : sum f (map g l) = sum (fun x => f (g x)) l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_flat_map {A B} (f : B -> R) (g : A -> list B) l :
  sum f (flat_map g l) = sum (fun x => sum f (g x)) l.
Proof. induction l; simpl; rewrite ?sum_app; lra. Qed.

Lemma sum_swap {A B} (f : A -> B -> R) l m :
  sum (fun x => sum (f x) m) l = sum (fun y => sum (fun x => f x y) l) m.
Proof. induction l as [|x l IH]; simpl; [now rewrite sum_zero | now rewrite sum_plus, IH]. Qed.
