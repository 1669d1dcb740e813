(** * Tables with numbers as keys, and sets: binary tries *)

From Coq Require Import Bool List NArith Lia.
Import ListNotations.
Local Open Scope N_scope.

Section Tables.
  Context {A : Type}.

  Inductive table := Blank | Fork (even : table) (here : option A) (odd : table).

  Fixpoint descend (t : table) (k : positive) : option A :=
    match t with
    | Blank => None
    | Fork even here odd => match k with xH => here | xO k => descend even k | xI k => descend odd k end
    end.

  Fixpoint rebuild (f : option A -> A) (t : table) (k : positive) : table :=
    let '(even, here, odd) :=
      match t with Blank => (Blank, None, Blank) | Fork even here odd => (even, here, odd) end in
    match k with
    | xH => Fork even (Some (f here)) odd
    | xO k => Fork (rebuild f even k) here odd
    | xI k => Fork even here (rebuild f odd k)
    end.

  Definition lookup (t : table) (k : N) : option A := descend t (N.succ_pos k).
  Definition alter (f : option A -> A) (t : table) (k : N) : table := rebuild f t (N.succ_pos k).
  Definition get (default : A) (t : table) (k : N) : A :=
    match lookup t k with Some x => x | None => default end.
  Definition set (t : table) (k : N) (x : A) : table := alter (fun _ => x) t k.
  Definition table_of (rows : list (N * A)) : table := fold_right (fun '(k, x) t => set t k x) Blank rows.

  (** The function [f], with its values at [keys] worked out in advance. *)
  Definition memo (f : N -> A) (keys : list N) : N -> A :=
    let known := table_of (map (fun k => (k, f k)) keys) in
    fun k => match lookup known k with Some x => x | None => f k end.

  Lemma descend_rebuild f k : forall t j,
    descend (rebuild f t k) j = if Pos.eqb k j then Some (f (descend t k)) else descend t j.
  Proof. induction k as [k IH|k IH|]; intros [|even here odd] [j|j|]; simpl; now rewrite ?IH. Qed.

  Lemma lookup_blank k : lookup Blank k = None.
  Proof. unfold lookup. now destruct (N.succ_pos k). Qed.

  Lemma lookup_alter f t k j :
    lookup (alter f t k) j = if k =? j then Some (f (lookup t k)) else lookup t j.
  Proof.
    unfold lookup, alter. rewrite descend_rebuild.
    pose proof (N.succ_pos_spec k). pose proof (N.succ_pos_spec j).
    destruct (Pos.eqb_spec (N.succ_pos k) (N.succ_pos j)), (N.eqb_spec k j); auto; lia.
  Qed.

  Lemma lookup_set t k x j : lookup (set t k x) j = if k =? j then Some x else lookup t j.
  Proof. apply lookup_alter. Qed.

  Lemma get_set default t k x j : get default (set t k x) j = if k =? j then x else get default t j.
  Proof. unfold get. rewrite lookup_set. now destruct (k =? j). Qed.

  Lemma table_of_row rows k x : lookup (table_of rows) k = Some x -> In (k, x) rows.
  Proof.
    induction rows as [|[j y] rows IH]; simpl; [now rewrite lookup_blank|].
    rewrite lookup_set. destruct (N.eqb_spec j k) as [->|]; [intros [= ->]|]; auto.
  Qed.

  Lemma table_of_key rows k x : In (k, x) rows -> exists y, lookup (table_of rows) k = Some y.
  Proof.
    induction rows as [|[j y] rows IH]; simpl; [easy|].
    rewrite lookup_set. destruct (N.eqb_spec j k); [eauto|]. intros [Heq|Hin]; [congruence | auto].
  Qed.

  Lemma table_of_distinct rows k x :
    NoDup (map fst rows) -> In (k, x) rows -> lookup (table_of rows) k = Some x.
  Proof.
    induction rows as [|[j y] rows IH]; simpl; [easy|]. rewrite lookup_set, NoDup_cons_iff.
    intros [Hnew Hrest] [[= -> ->]|Hin]; [now rewrite N.eqb_refl|].
    destruct (N.eqb_spec j k) as [->|]; [|auto]. now apply (in_map fst) in Hin.
  Qed.

  Lemma memo_eq f keys k : memo f keys k = f k.
  Proof.
    unfold memo. destruct lookup eqn:Hfound; [|easy].
    now apply table_of_row, in_map_iff in Hfound as (j & [= -> <-] & _).
  Qed.
End Tables.
Arguments table : clear implicits.

(** ** Rows grouped by key *)

Section Groups.
  Context {A : Type}.

  Definition members (t : table (list A)) (k : N) : list A := get [] t k.
  Definition push (t : table (list A)) (k : N) (x : A) : table (list A) :=
    alter (fun old => x :: match old with Some others => others | None => [] end) t k.
  Definition group (rows : list (N * A)) : table (list A) :=
    fold_left (fun t '(k, x) => push t k x) (rev' rows) Blank.

  Lemma members_blank k : members Blank k = [].
  Proof. unfold members, get. now rewrite lookup_blank. Qed.

  Lemma members_push t k x j : members (push t k x) j = if k =? j then x :: members t j else members t j.
  Proof. unfold members, push, get. rewrite lookup_alter. now destruct (N.eqb_spec k j) as [->|]. Qed.

  Lemma members_group rows k : members (group rows) k = map snd (filter (fun row => fst row =? k) rows).
  Proof.
    unfold group, rev'. rewrite <- rev_alt, <- fold_left_rev_right, rev_involutive.
    induction rows as [|[j x] rows IH]; simpl; [apply members_blank|].
    rewrite members_push, IH. now destruct (j =? k).
  Qed.

  Lemma in_group rows k x : In x (members (group rows) k) <-> In (k, x) rows.
  Proof.
    rewrite members_group, in_map_iff. split.
    - now intros ([j y] & <- & [Hin <-%N.eqb_eq]%filter_In).
    - intros Hin. exists (k, x). now rewrite filter_In, N.eqb_eq.
  Qed.

  Definition group_by (key : A -> N) (items : list A) := group (map (fun x => (key x, x)) items).

  Lemma members_group_by key items k : members (group_by key items) k = filter (fun x => key x =? k) items.
  Proof.
    unfold group_by. rewrite members_group.
    induction items as [|x items IH]; simpl; [|destruct (key x =? k); simpl]; congruence.
  Qed.

  Lemma in_group_by key items k x : In x (members (group_by key items) k) <-> In x items /\ key x = k.
  Proof. now rewrite members_group_by, filter_In, N.eqb_eq. Qed.
End Groups.

(** ** Sets, by hashing *)

Section Sets.
  Context {A : Type} (hash : A -> N) (same : A -> A -> bool).
  Hypothesis Hsame : forall x y, same x y = true <-> x = y.

  Definition holds (s : table (list A)) (x : A) : bool := existsb (same x) (members s (hash x)).
  Definition insert (s : table (list A)) (x : A) : table (list A) := push s (hash x) x.

  (** The items that are not in [seen], once each. *)
  Fixpoint unseen (seen : table (list A)) (items : list A) : list A :=
    match items with
    | [] => []
    | x :: rest => if holds seen x then unseen seen rest else x :: unseen (insert seen x) rest
    end.

  Definition no_repeats (items : list A) : bool := Nat.eqb (length (unseen Blank items)) (length items).

  Lemma holds_blank x : holds Blank x = false.
  Proof. unfold holds. now rewrite members_blank. Qed.

  Lemma holds_insert s x y : holds (insert s x) y = true <-> y = x \/ holds s y = true.
  Proof.
    unfold holds, insert. rewrite members_push. destruct (N.eqb_spec (hash x) (hash y)); simpl.
    - now rewrite orb_true_iff, Hsame.
    - intuition congruence.
  Qed.

  Lemma holds_group_by items x : holds (group_by hash items) x = true <-> In x items.
  Proof.
    unfold holds. rewrite existsb_exists. split.
    - now intros (y & [Hin _]%in_group_by & ->%Hsame).
    - intros Hin. exists x. now rewrite in_group_by, Hsame.
  Qed.

  Lemma in_unseen items : forall seen x, In x (unseen seen items) <-> In x items /\ holds seen x <> true.
  Proof.
    induction items as [|y items IH]; intros seen x; simpl; [tauto|].
    destruct (holds seen y) eqn:Hy; simpl; rewrite IH, ?holds_insert; [intuition congruence|].
    specialize (Hsame x y). destruct (same x y); intuition congruence.
  Qed.

  Lemma unseen_distinct items : forall seen, NoDup (unseen seen items).
  Proof.
    induction items as [|x items IH]; intros seen; simpl; [constructor|].
    destruct (holds seen x); [auto|]. constructor; [|auto]. rewrite in_unseen, holds_insert. tauto.
  Qed.

  Lemma no_repeats_sound items : no_repeats items = true -> NoDup items.
  Proof.
    intros Hlength%PeanoNat.Nat.eqb_eq. apply (NoDup_incl_NoDup (unseen_distinct items Blank)); [lia|].
    now intros x Hx%in_unseen.
  Qed.
End Sets.

(** ** Sets of numbers, and sets of lists of numbers *)

Definition numbers := table (list N).
Definition set_of : list N -> numbers := group_by id.
Definition has : numbers -> N -> bool := holds id N.eqb.
Definition add : numbers -> N -> numbers := insert id.
Definition once_each : list N -> list N := unseen id N.eqb Blank.
Definition distinct : list N -> bool := no_repeats id N.eqb.

Lemma has_blank x : has Blank x = false.
Proof. apply holds_blank. Qed.

Lemma has_set_of items x : has (set_of items) x = true <-> In x items.
Proof. apply holds_group_by, N.eqb_eq. Qed.

Lemma has_add s x y : has (add s x) y = true <-> y = x \/ has s y = true.
Proof. apply holds_insert, N.eqb_eq. Qed.

Lemma in_once_each items x : In x (once_each items) <-> In x items.
Proof. unfold once_each. now rewrite (in_unseen _ _ N.eqb_eq), holds_blank. Qed.

Lemma once_each_distinct items : NoDup (once_each items).
Proof. apply unseen_distinct, N.eqb_eq. Qed.

Lemma distinct_sound items : distinct items = true -> NoDup items.
Proof. apply no_repeats_sound, N.eqb_eq. Qed.

Fixpoint mem (x : N) (items : list N) : bool :=
  match items with [] => false | y :: rest => (y =? x) || mem x rest end.

Lemma mem_spec x items : reflect (In x items) (mem x items).
Proof.
  apply iff_reflect. induction items as [|y items IH]; simpl; [easy|].
  now rewrite orb_true_iff, N.eqb_eq, IH.
Qed.

Fixpoint same_list (xs ys : list N) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs, y :: ys => (x =? y) && same_list xs ys
  | _, _ => false
  end.

Lemma same_list_spec xs : forall ys, same_list xs ys = true <-> xs = ys.
Proof.
  induction xs as [|x xs IH]; intros [|y ys]; simpl; try easy.
  rewrite andb_true_iff, N.eqb_eq, IH. intuition congruence.
Qed.

(** A polynomial hash, modulo a prime that is above the number of paths that an instance may have. *)
Definition hash_list (items : list N) : N := fold_left (fun h x => (h * 8191 + x + 1) mod 524287) items 0.

(** ** Numbering *)

Fixpoint number_from {A} (first : N) (items : list A) : list (N * A) :=
  match items with [] => [] | x :: rest => (first, x) :: number_from (N.succ first) rest end.

Lemma number_from_items {A} (items : list A) : forall first, map snd (number_from first items) = items.
Proof. induction items; intros; simpl; congruence. Qed.

Lemma number_from_distinct {A} (items : list A) : forall first, NoDup (map fst (number_from first items)).
Proof.
  assert (Hlater : forall (l : list A) first n, In n (map fst (number_from first l)) -> first <= n).
  { induction l as [|x l IH]; simpl; [easy|]. intros first n [|Hn%IH]; lia. }
  induction items; intros first; constructor; [intros Hin%Hlater; simpl in Hin; lia | auto].
Qed.

Lemma number_from_app {A} (xs ys : list A) : forall first,
  number_from first (xs ++ ys) = number_from first xs ++ number_from (first + N.of_nat (length xs)) ys.
Proof.
  induction xs as [|x xs IH]; intros first; cbn [app number_from length]; [f_equal; lia|].
  rewrite IH. do 3 f_equal. lia.
Qed.
