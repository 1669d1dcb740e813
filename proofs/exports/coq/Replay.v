(** The rules of dcmcf's kernel, as lemmas. No statement depends on them for its meaning. *)

From Coq Require Classical List Lra Reals.

Module Replay.
Import Coq.Logic.Classical Coq.Lists.List Coq.micromega.Lra Coq.Reals.Reals.
Local Open Scope R_scope.
Local Unset Nra Cache.

(** ** Logic. The kernel's contradiction is [0 > 0]. *)

Lemma clash {A : Prop} : A -> ~ A -> 0 > 0.
Proof. tauto. Qed.

Lemma refuted (A : Prop) : (A -> 0 > 0) -> ~ A.
Proof. intros absurd a. exact (Rgt_irrefl 0 (absurd a)). Qed.

Lemma by_contradiction (A : Prop) : (~ A -> 0 > 0) -> A.
Proof. intros absurd. exact (NNPP A (refuted _ absurd)). Qed.

Lemma drop_negations {A : Prop} : ~ ~ A -> A.
Proof. apply NNPP. Qed.

Lemma add_negations {A : Prop} : A -> ~ ~ A.
Proof. tauto. Qed.

Lemma first {A B : Prop} : A /\ B -> A.
Proof. tauto. Qed.

Lemma second {A B : Prop} : A /\ B -> B.
Proof. tauto. Qed.

Lemma cases {A B : Prop} : A \/ B -> (A -> 0 > 0) -> (B -> 0 > 0) -> 0 > 0.
Proof. tauto. Qed.

Lemma obtain {T : Type} {P : T -> Prop} : ex P -> (forall x, P x -> 0 > 0) -> 0 > 0.
Proof. intros [x witness] absurd. exact (absurd x witness). Qed.

Lemma implies {A B : Prop} : (A -> B) -> ~ A \/ B.
Proof. apply imply_to_or. Qed.

Lemma not_implies {A B : Prop} : ~ (A -> B) -> A /\ ~ B.
Proof. apply imply_to_and. Qed.

Lemma not_and {A B : Prop} : ~ (A /\ B) -> ~ A \/ ~ B.
Proof. apply not_and_or. Qed.

Lemma not_or {A B : Prop} : ~ (A \/ B) -> ~ A /\ ~ B.
Proof. apply not_or_and. Qed.

Lemma not_forall {T : Type} {P : T -> Prop} : ~ (forall x, P x) -> exists x, ~ P x.
Proof. apply not_all_ex_not. Qed.

Lemma not_exists {T : Type} {P : T -> Prop} : ~ ex P -> forall x, ~ P x.
Proof. apply not_ex_all_not. Qed.

Lemma not_equal {a b : R} : a <> b -> a < b \/ a > b.
Proof. apply Rdichotomy. Qed.

Lemma congruence {T : Type} {f g : R -> T} {a b : R} : f = g -> a = b -> f a = g b.
Proof. now intros -> ->. Qed.

(** ** Terms that are defined by cases *)

Lemma if_means t a b : t > 0 /\ choice t a b = a \/ t <= 0 /\ choice t a b = b.
Proof. unfold choice. destruct (Rlt_dec 0 t); lra. Qed.

Lemma step_means t : t > 0 /\ step t = 1 \/ t <= 0 /\ step t = 0.
Proof. apply if_means. Qed.

Lemma max_means a b : a > b /\ Rmax a b = a \/ a <= b /\ Rmax a b = b.
Proof. unfold Rmax. destruct (Rle_dec a b); lra. Qed.

Lemma min_means a b : a > b /\ Rmin a b = b \/ a <= b /\ Rmin a b = a.
Proof. unfold Rmin. destruct (Rle_dec a b); lra. Qed.

Lemma abs_means a : a > 0 /\ Rabs a = a \/ a <= 0 /\ Rabs a = -1 * a.
Proof. unfold Rabs. destruct (Rcase_abs a); lra. Qed.

Lemma sqrt_means a : a >= 0 -> sqrt a >= 0 /\ sqrt a * sqrt a = a.
Proof. intros nonnegative. split; [apply Rle_ge, sqrt_pos|apply sqrt_sqrt, Rge_le, nonnegative]. Qed.

(** ** Certificates: sums of products whose signs can be computed *)

Inductive sign := Zero | Positive | Nonnegative | Unknown.

Definition has (s : sign) (x : R) : Prop :=
  match s with Zero => x = 0 | Positive => x > 0 | Nonnegative => x >= 0 | Unknown => True end.

Record signed := { sign_of : sign; value : R; evidence : has sign_of value }.

Definition product_sign (s t : sign) : sign :=
  match s, t with
  | Zero, _ | _, Zero => Zero
  | Unknown, _ | _, Unknown => Unknown
  | Positive, Positive => Positive
  | _, _ => Nonnegative
  end.

Definition sum_sign (s t : sign) : sign :=
  match s, t with
  | Unknown, _ | _, Unknown => Unknown
  | Positive, _ | _, Positive => Positive
  | Zero, Zero => Zero
  | _, _ => Nonnegative
  end.

Definition is_known (s : sign) : bool := match s with Unknown => false | _ => true end.

Lemma product_has x y : has (product_sign (sign_of x) (sign_of y)) (value x * value y).
Proof. destruct x as [[] x of_x], y as [[] y of_y]; simpl in *; subst; trivial; nra. Qed.

Lemma sum_has x y : has (sum_sign (sign_of x) (sign_of y)) (value x + value y).
Proof. destruct x as [[] x of_x], y as [[] y of_y]; simpl in *; trivial; lra. Qed.

Lemma whole_has p : has Positive (IZR (Z.pos p)).
Proof. now apply IZR_lt. Qed.

Lemma ratio_has p q : has Positive (IZR (Z.pos p) / IZR (Z.pos q)).
Proof. apply Rdiv_lt_0_compat; apply whole_has. Qed.

Definition times x y := Build_signed _ _ (product_has x y).
Definition plus x y := Build_signed _ _ (sum_has x y).
Definition nothing := Build_signed Zero 0 eq_refl.
Definition any x := Build_signed Unknown x I.
Definition whole p := Build_signed Positive (IZR (Z.pos p)) (whole_has p).
Definition ratio p q := Build_signed Positive (IZR (Z.pos p) / IZR (Z.pos q)) (ratio_has p q).
Definition square x := Build_signed Nonnegative (x * x) (Rle_ge _ _ (Rle_0_sqr x)).
Definition above {a b} (fact : a > b) := Build_signed Positive (a - b) (Rgt_minus a b fact).
Definition at_least {a b} (fact : a >= b) := Build_signed Nonnegative (a - b) (Rge_minus a b fact).
Definition equal {a b} (fact : a = b) := Build_signed Zero (a - b) (Rminus_diag_eq a b fact).

Lemma is_above x {a b} : sign_of x = Positive -> a - b = value x -> a > b.
Proof. destruct x as [s x of_x]; simpl; intros -> <-. simpl in of_x. lra. Qed.

Lemma is_at_least x {a b} : is_known (sign_of x) = true -> a - b = value x -> a >= b.
Proof. destruct x as [[] x of_x]; simpl in *; try discriminate; lra. Qed.

Lemma is_equal x {a b} : sign_of x = Zero -> a - b = value x -> a = b.
Proof. destruct x as [s x of_x]; simpl; intros -> <-. simpl in of_x. lra. Qed.

Ltac identity := cbv [value times plus nothing any whole ratio square above at_least equal].
Ltac compare_coefficients := clear; lra.
Ltac clear_denominators := field_simplify_eq; [|repeat split; assumption ..].

(** ** Finite sets *)

Section Sums.
Context (over : finite_set).

Ltac by_members := unfold sum; induction (members over) as [|m rest same]; simpl; rewrite ?same; ring.

Lemma sum_same (f g : over -> R) {u} : (forall m, f m = g m) -> sum over g = u -> sum over f = u.
Proof. intros each <-. unfold sum. induction (members over); simpl; congruence. Qed.

Lemma sum_constant c : sum over (fun _ => c) = c * sum over (fun _ => 1).
Proof. by_members. Qed.

Lemma sum_plus {f g u v} : sum over f = u -> sum over g = v -> sum over (fun m => f m + g m) = u + v.
Proof. intros <- <-. by_members. Qed.

Lemma sum_minus {f g u v} : sum over f = u -> sum over g = v -> sum over (fun m => f m - g m) = u - v.
Proof. intros <- <-. by_members. Qed.

Lemma sum_left_factor c {f u} : sum over f = u -> sum over (fun m => c * f m) = c * u.
Proof. intros <-. by_members. Qed.

Lemma sum_right_factor c {f u} : sum over f = u -> sum over (fun m => f m * c) = c * u.
Proof. intros <-. by_members. Qed.

Lemma sum_bound (f : over -> R) : (forall m, f m >= 0) -> forall m, sum over f >= f m.
Proof.
  intros nonnegative m. generalize (all_listed over m). unfold sum.
  assert (totals : forall some, fold_right (fun m rest => f m + rest) 0 some >= 0).
  { induction some as [|n]; simpl; [|specialize (nonnegative n)]; lra. }
  induction (members over) as [|n rest later]; simpl; [tauto|]. intros [->|listed%later].
  - specialize (totals rest). lra.
  - specialize (nonnegative n). lra.
Qed.

Lemma induction (rank : over -> R) (P : over -> Prop) :
  (forall m, (forall n, rank n < rank m -> P n) -> P m) -> forall m, P m.
Proof.
  intros passed_on.
  assert (least : forall some, (forall n, In n some -> P n) \/
                               exists m, ~ P m /\ forall n, In n some -> rank n < rank m -> P n).
  { induction some as [|k rest before]; [left; intros n []|].
    destruct (classic (P k)) as [holds|fails], before as [all|[m [worst lower]]].
    - left. intros n [<-|listed]; auto.
    - right. exists m. split; [exact worst|]. intros n [<-|listed]; auto.
    - right. exists k. split; [exact fails|]. intros n [<-|listed] less; [lra|auto].
    - right. destruct (Rlt_dec (rank k) (rank m)); [exists k|exists m]; (split; [assumption|]);
        (intros o [<-|listed] less; [lra|apply lower; [exact listed|lra]]). }
  destruct (least (members over)) as [all|[m [worst lower]]].
  - intros m. apply all, all_listed.
  - destruct worst. apply passed_on. intros n. apply lower, all_listed.
Qed.
End Sums.

Lemma sum_exchange (outer inner : finite_set) (f : outer -> inner -> R) :
  sum outer (fun m => sum inner (f m)) = sum inner (fun n => sum outer (fun m => f m n)).
Proof.
  unfold sum at 1 4. induction (members outer) as [|m rest same]; simpl.
  - rewrite sum_constant. ring.
  - rewrite same. symmetry. now apply sum_plus.
Qed.

Definition one_member : finite_set.
Proof.
  refine (Build_finite_set unit (tt :: nil) _ _ tt).
  - intros []. now left.
  - repeat constructor. intros [].
Defined.

End Replay.
