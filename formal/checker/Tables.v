(** * Tables with numbers as keys, and sets: binary tries *)

From Coq Require Import Bool List NArith Lia.
Import ListNotations.
Local Open Scope N_scope.

(** The binary digits of [p] after its leading 1, the highest first, followed by [rest]. In that order, keys
    that are close lie close in a trie, and in memory. *)
Fixpoint digits (p : positive) (rest : list bool) : list bool :=
  match p with xH => rest | xO p => digits p (false :: rest) | xI p => digits p (true :: rest) end.

Definition address (k : N) : list bool := digits (N.succ_pos k) [].

Lemma address_injective k j : address k = address j -> k = j.
Proof.
  set (read := fold_left (fun p (digit : bool) => if digit then xI p else xO p)).
  assert (Hread : forall p rest, read (digits p rest) xH = read rest p)
    by (induction p; intros; simpl; now rewrite ?IHp).
  intros Hsame%(f_equal (fun ds => read ds xH)). unfold address in Hsame. rewrite !Hread in Hsame.
  simpl in Hsame.
  pose proof (N.succ_pos_spec k). pose proof (N.succ_pos_spec j). lia.
Qed.

Section Tables.
  Context {A : Type}.

  Inductive table := Blank | Fork (zero : table) (here : option A) (one : table).

  Fixpoint descend (t : table) (way : list bool) : option A :=
    match t, way with
    | Blank, _ => None
    | Fork _ here _, [] => here
    | Fork zero _ one, digit :: way => descend (if digit then one else zero) way
    end.

  Fixpoint rebuild (f : option A -> A) (t : table) (way : list bool) : table :=
    match way, t with
    | [], Blank => Fork Blank (Some (f None)) Blank
    | [], Fork zero here one => Fork zero (Some (f here)) one
    | digit :: way, Blank =>
        if digit then Fork Blank None (rebuild f Blank way) else Fork (rebuild f Blank way) None Blank
    | digit :: way, Fork zero here one =>
        if digit then Fork zero here (rebuild f one way) else Fork (rebuild f zero way) here one
    end.

  Definition lookup (t : table) (k : N) : option A := descend t (address k).
  Definition alter (f : option A -> A) (t : table) (k : N) : table := rebuild f t (address k).
  Definition get (default : A) (t : table) (k : N) : A :=
    match lookup t k with Some x => x | None => default end.
  Definition set (t : table) (k : N) (x : A) : table := alter (fun _ => x) t k.
  Definition table_of (rows : list (N * A)) : table := fold_right (fun '(k, x) t => set t k x) Blank rows.

  (** The function [f], with its values at [keys] worked out in advance. *)
  Definition memo (f : N -> A) (keys : list N) : N -> A :=
    let known := table_of (map (fun k => (k, f k)) keys) in
    fun k => match lookup known k with Some x => x | None => f k end.

  Lemma descend_rebuilt f way : forall t, descend (rebuild f t way) way = Some (f (descend t way)).
  Proof. induction way as [|[] way IH]; intros [|zero here one]; simpl; now rewrite ?IH. Qed.

  Lemma descend_elsewhere f way :
    forall t other, way <> other -> descend (rebuild f t way) other = descend t other.
  Proof.
    induction way as [|[] way IH]; intros [|zero here one] [|[] other] Hother; simpl; rewrite ?IH; simpl;
      congruence.
  Qed.

  Lemma lookup_alter f t k j :
    lookup (alter f t k) j = if k =? j then Some (f (lookup t k)) else lookup t j.
  Proof.
    destruct (N.eqb_spec k j) as [<-|Hother]; [apply descend_rebuilt | apply descend_elsewhere].
    now intros Hsame%address_injective.
  Qed.

  Lemma lookup_set t k x j : lookup (set t k x) j = if k =? j then Some x else lookup t j.
  Proof. apply lookup_alter. Qed.

  Lemma get_set default t k x j : get default (set t k x) j = if k =? j then x else get default t j.
  Proof. unfold get. rewrite lookup_set. now destruct (k =? j). Qed.

  Lemma table_of_row rows k x : lookup (table_of rows) k = Some x -> In (k, x) rows.
  Proof.
    induction rows as [|[j y] rows IH]; simpl; [easy|].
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
  Proof. reflexivity. Qed.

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
Definition has : numbers -> N -> bool := holds id N.eqb.
Definition add : numbers -> N -> numbers := insert id.
Definition once_each : list N -> list N := unseen id N.eqb Blank.

Lemma has_blank x : has Blank x = false.
Proof. apply holds_blank. Qed.

Lemma has_add s x y : has (add s x) y = true <-> y = x \/ has s y = true.
Proof. apply holds_insert, N.eqb_eq. Qed.

Lemma in_once_each items x : In x (once_each items) <-> In x items.
Proof. unfold once_each. now rewrite (in_unseen _ _ N.eqb_eq), holds_blank. Qed.

Lemma once_each_distinct items : NoDup (once_each items).
Proof. apply unseen_distinct, N.eqb_eq. Qed.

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

(** ** Membership, as a test that is built once. It is a comparison if the items are 0, 1, 2, ... *)

Fixpoint count_up (next : N) (items : list N) : option N :=
  match items with [] => Some next | x :: rest => if x =? next then count_up (N.succ next) rest else None end.

Definition among (items : list N) : N -> bool :=
  match count_up 0 items with Some count => fun x => x <? count | None => has (group_by id items) end.

Lemma among_sound items x : among items x = true -> In x items.
Proof.
  unfold among. destruct count_up as [count|] eqn:Hcount; [|apply holds_group_by, N.eqb_eq].
  intros Hbelow%N.ltb_lt. revert Hcount. generalize (N.le_0_l x). generalize 0.
  induction items as [|y items IH]; simpl; intros next Hnext Hcount; [injection Hcount; lia|].
  destruct (N.eqb_spec y next); [|easy].
  destruct (N.eq_dec y x); [auto | right; apply (IH (N.succ next)); [lia | easy]].
Qed.
