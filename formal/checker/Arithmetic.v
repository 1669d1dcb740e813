(** * Whole numbers and fractions, and what they are as real numbers *)

From Coq Require Import Bool List ZArith QArith Qround Qreals Reals Lia Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Tables.
Import ListNotations.
Local Open Scope R_scope.

(** ** Whole numbers *)

Fixpoint zsum {A} (f : A -> Z) (items : list A) : Z :=
  match items with [] => 0%Z | x :: rest => (f x + zsum f rest)%Z end.

(** The least and the greatest of nothing are 0. *)
Definition least (items : list Z) : Z := match items with [] => 0%Z | x :: rest => fold_left Z.min rest x end.
Definition greatest (items : list Z) : Z :=
  match items with [] => 0%Z | x :: rest => fold_left Z.max rest x end.

Lemma IZR_zsum {A} (f : A -> Z) items : IZR (zsum f items) = sum (fun x => IZR (f x)) items.
Proof. induction items; simpl; rewrite ?plus_IZR; lra. Qed.

Lemma zsum_app {A} (f : A -> Z) xs ys : zsum f (xs ++ ys) = (zsum f xs + zsum f ys)%Z.
Proof. induction xs; simpl; lia. Qed.

Lemma zsum_nonneg {A} (f : A -> Z) items : (forall x, In x items -> 0 <= f x)%Z -> (0 <= zsum f items)%Z.
Proof. intros Hsign. apply le_IZR. rewrite IZR_zsum. apply sum_nonneg. auto using IZR_le. Qed.

Lemma least_le items x : In x items -> (least items <= x)%Z.
Proof.
  destruct items as [|y rest]; [easy|]. simpl. revert x y.
  induction rest as [|z rest IH]; simpl; intros x y Hin; [lia|].
  pose proof (IH _ (Z.min y z) (or_introl eq_refl)). destruct Hin as [|[|]]; auto; lia.
Qed.

Lemma greatest_ge items x : In x items -> (x <= greatest items)%Z.
Proof.
  destruct items as [|y rest]; [easy|]. simpl. revert x y.
  induction rest as [|z rest IH]; simpl; intros x y Hin; [lia|].
  pose proof (IH _ (Z.max y z) (or_introl eq_refl)). destruct Hin as [|[|]]; auto; lia.
Qed.

Lemma IZR_div_le n d : (0 <= d)%Z -> IZR (n / d) <= IZR n / IZR d.
Proof.
  intros Hd. destruct (Z.eq_dec d 0) as [->|]; [rewrite Zdiv_0_r; unfold Rdiv; rewrite Rinv_0; lra|].
  assert (Hpos : 0 < IZR d) by (apply IZR_lt; lia).
  apply (Rmult_le_reg_l _ _ _ Hpos). replace (IZR d * (IZR n / IZR d)) with (IZR n) by (field; lra).
  rewrite <- mult_IZR. apply IZR_le, Z.mul_div_le. lia.
Qed.

Lemma quotient_le c x y : 0 <= c -> 0 < x -> x <= y -> c / y <= c / x.
Proof. intros. now apply Rmult_le_compat_l, Rinv_le_contravar. Qed.

Lemma quotient_lt c x y : 0 < c -> 0 < x -> x < y -> c / y < c / x.
Proof. intros. apply Rmult_lt_compat_l, Rinv_lt_contravar; nra. Qed.

Lemma quotient_nonneg c x : 0 <= c -> 0 < x -> 0 <= c / x.
Proof. intros. apply Rmult_le_pos; auto with real. Qed.

(** ** Fractions *)

(** Addition over the least common denominator, so that long sums stay small. *)
Definition qadd (x y : Q) : Q :=
  (let d := Zpos (Qden x) in
   let e := Zpos (Qden y) in
   if d =? e then Qmake (Qnum x + Qnum y) (Qden x)
   else let g := Z.gcd d e in Qmake (Qnum x * (e / g) + Qnum y * (d / g)) (Z.to_pos (d * (e / g))))%Z.

Definition qsub (x y : Q) : Q := qadd x (- y).

Fixpoint qsum {A} (f : A -> Q) (items : list A) : Q :=
  match items with [] => 0%Q | x :: rest => qadd (f x) (qsum f rest) end.

Definition qle (x y : Q) : bool := Qle_bool x y.
Definition qlt (x y : Q) : bool := negb (qle y x).
Definition qmin (x y : Q) : Q := if qle x y then x else y.
Definition qmax (x y : Q) : Q := if qle x y then y else x.

Lemma qadd_plus x y : (qadd x y == x + y)%Q.
Proof.
  destruct x as [n d], y as [m e]. unfold qadd, Qeq, Qplus. cbn [Qnum Qden].
  destruct (Z.eqb_spec (Zpos d) (Zpos e)) as [[= ->]|_]; cbn [Qnum Qden]; [lia|].
  destruct (Z.gcd_divide_l (Zpos d) (Zpos e)) as [d' Hd], (Z.gcd_divide_r (Zpos d) (Zpos e)) as [e' He].
  pose proof (Z.gcd_nonneg (Zpos d) (Zpos e)). set (g := Z.gcd _ _) in *. clearbody g.
  assert (0 < g)%Z by (destruct g; lia). assert (0 < e')%Z by nia.
  replace (Zpos d / g)%Z with d' by (rewrite Hd, Z.div_mul; lia).
  replace (Zpos e / g)%Z with e' by (rewrite He, Z.div_mul; lia).
  rewrite Z2Pos.id, Pos2Z.inj_mul, Hd, He by lia. ring.
Qed.

Lemma Q2R_qadd x y : Q2R (qadd x y) = Q2R x + Q2R y.
Proof. rewrite <- Q2R_plus. apply Qeq_eqR, qadd_plus. Qed.

Lemma Q2R_qsub x y : Q2R (qsub x y) = Q2R x - Q2R y.
Proof. unfold qsub. now rewrite Q2R_qadd, Q2R_opp. Qed.

Lemma Q2R_whole n : Q2R (inject_Z n) = IZR n.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_zero : Q2R 0 = 0.
Proof. apply (Q2R_whole 0). Qed.

Lemma Q2R_one : Q2R 1 = 1.
Proof. apply (Q2R_whole 1). Qed.

Lemma Q2R_inverse x : Q2R (/ x) = / Q2R x.
Proof.
  destruct (Qeq_dec x 0) as [Hzero|]; [|now apply Q2R_inv].
  rewrite (Qeq_eqR x 0), (Qeq_eqR (/ x) 0), Q2R_zero, Rinv_0; now rewrite ?Hzero.
Qed.

Lemma Q2R_quotient x y : Q2R (x / y) = Q2R x / Q2R y.
Proof. unfold Qdiv. now rewrite Q2R_mult, Q2R_inverse. Qed.

#[export] Hint Rewrite Q2R_qsub Q2R_qadd Q2R_quotient Q2R_mult Q2R_opp Q2R_inverse Q2R_whole Q2R_zero Q2R_one
  plus_IZR minus_IZR mult_IZR opp_IZR : to_real.

Lemma Q2R_qsum {A} (f : A -> Q) items : Q2R (qsum f items) = sum (fun x => Q2R (f x)) items.
Proof. induction items; cbn [qsum sum]; autorewrite with to_real; lra. Qed.

Lemma qle_spec x y : BoolSpec (Q2R x <= Q2R y) (Q2R y < Q2R x) (qle x y).
Proof.
  pose proof (Qle_bool_iff x y) as Hiff. unfold qle. destruct Qle_bool; constructor.
  - now apply Qle_Rle, Hiff.
  - apply Qlt_Rlt, Qnot_le_lt. now rewrite <- Hiff.
Qed.

Lemma qlt_spec x y : BoolSpec (Q2R x < Q2R y) (Q2R y <= Q2R x) (qlt x y).
Proof. unfold qlt. now destruct (qle_spec y x); constructor. Qed.

Lemma qle_true x y : qle x y = true -> Q2R x <= Q2R y.
Proof. now destruct (qle_spec x y). Qed.

Lemma qlt_true x y : qlt x y = true -> Q2R x < Q2R y.
Proof. now destruct (qlt_spec x y). Qed.

Lemma qlt_complete x y : Q2R x < Q2R y -> qlt x y = true.
Proof. destruct (qlt_spec x y); [easy | lra]. Qed.

Lemma qlt_positive x : qlt 0 x = true -> 0 < Q2R x.
Proof. rewrite <- Q2R_zero. apply qlt_true. Qed.

Lemma qle_nonneg x : qle 0 x = true -> 0 <= Q2R x.
Proof. rewrite <- Q2R_zero. apply qle_true. Qed.

Lemma qmin_glb v x y : v <= Q2R x -> v <= Q2R y -> v <= Q2R (qmin x y).
Proof. unfold qmin. now destruct qle. Qed.

Lemma qmax_lub v x y : Q2R x <= v -> Q2R y <= v -> Q2R (qmax x y) <= v.
Proof. unfold qmax. now destruct qle. Qed.

Lemma floor_le x : IZR (Qfloor x) <= Q2R x.
Proof. rewrite <- Q2R_whole. apply Qle_Rle, Qfloor_le. Qed.

Lemma floor_nonneg x : 0 <= Q2R x -> (0 <= Qfloor x)%Z.
Proof. rewrite <- Q2R_zero. intros Hx%Rle_Qle. apply (Qfloor_resp_le 0 x Hx). Qed.

Lemma ceiling_ge x : Q2R x <= IZR (Qceiling x).
Proof. rewrite <- Q2R_whole. apply Qle_Rle, Qle_ceiling. Qed.

(** ** Sums over the arcs of a path, and over a group *)

Lemma sum_group {A} (f : A -> R) rows k :
  sum f (members (group rows) k) = sum (fun row => ind (fst row =? k)%N * f (snd row)) rows.
Proof. now rewrite members_group, sum_map, sum_filter. Qed.

Lemma sum_matching (f : N -> R) p a : NoDup p -> sum (fun b => ind (b =? a)%N * f b) p = ind (mem a p) * f a.
Proof.
  intros Hp. destruct (mem_spec a p) as [Hin|Hout].
  - rewrite (sum_single _ a), N.eqb_refl; auto. intros b _ ->%N.eqb_neq. simpl. lra.
  - rewrite sum_zero; [simpl; lra|]. intros b Hb. destruct (N.eqb_spec b a); [congruence | simpl; lra].
Qed.

Lemma sum_within (f : N -> R) p all :
  NoDup p -> NoDup all -> incl p all -> sum (fun a => ind (mem a p) * f a) all = sum f p.
Proof.
  intros Hp Hall Hincl.
  rewrite (sum_ext _ (fun a => sum (fun b => ind (b =? a)%N * f b) p)), sum_swap
    by (intros; now rewrite sum_matching).
  apply sum_ext. intros b Hb. rewrite (sum_single _ b), N.eqb_refl; auto; [simpl; lra|].
  intros a _ Hother. destruct (N.eqb_spec b a); [congruence | simpl; lra].
Qed.

(** Each item is filed under every key of its list. *)
Definition spread {A B} (keys : A -> list N) (value : A -> N -> B) (items : list A) : table (list B) :=
  group (flat_map (fun x => let under := value x in map (fun k => (k, under k)) (keys x)) items).

Lemma in_spread {A B} keys (value : A -> N -> B) items k y :
  In y (members (spread keys value items) k) <-> exists x, In x items /\ In k (keys x) /\ y = value x k.
Proof.
  unfold spread. rewrite in_group, in_flat_map. split.
  - intros (x & Hx & (j & [= -> <-] & Hk)%in_map_iff). eauto.
  - intros (x & Hx & Hk & ->). exists x. cbv zeta. rewrite in_map_iff. eauto.
Qed.

Lemma sum_spread {A B} (f : B -> R) keys (value : A -> N -> B) items k :
  (forall x, In x items -> NoDup (keys x)) ->
  sum f (members (spread keys value items) k) = sum (fun x => ind (mem k (keys x)) * f (value x k)) items.
Proof.
  intros Hkeys. unfold spread. rewrite sum_group, sum_flat_map. apply sum_ext. intros x Hx.
  cbv zeta. rewrite sum_map. apply (sum_matching (fun k => f (value x k))). auto.
Qed.
