(** * Merge sort

    All that is proved, or needed, is that it permutes. Where the order matters, it is tested afterwards. *)

From Coq Require Import Bool List NArith Permutation Lia.
Import ListNotations.

Section Sorting.
  Context {A : Type} (before : A -> A -> bool).

  Fixpoint merge (xs : list A) : list A -> list A :=
    fix merge_with (ys : list A) : list A :=
      match xs, ys with
      | [], _ => ys
      | _, [] => xs
      | x :: later, y :: others => if before y x then y :: merge_with others else x :: merge later ys
      end.

  Fixpoint merge_pairs (parts : list (list A)) : list (list A) :=
    match parts with xs :: ys :: rest => merge xs ys :: merge_pairs rest | _ => parts end.

  Fixpoint merge_rounds (rounds : nat) (parts : list (list A)) : list A :=
    match parts, rounds with
    | [sorted], _ => sorted
    | _, S rounds => merge_rounds rounds (merge_pairs parts)
    | _, O => concat parts
    end.

  Definition merge_all (parts : list (list A)) : list A := merge_rounds (length parts) parts.

  (** The stretches that are in order already. *)
  Fixpoint runs (items : list A) : list (list A) :=
    match items with
    | [] => []
    | x :: rest =>
        match runs rest with
        | (y :: _) as run :: later => if before y x then [x] :: run :: later else (x :: run) :: later
        | later => [x] :: later
        end
    end.

  Definition sort (items : list A) : list A := merge_all (runs items).

  Lemma merge_permutes xs : forall ys, Permutation (merge xs ys) (xs ++ ys).
  Proof.
    induction xs as [|x xs IHx]; induction ys as [|y ys IHy]; try easy; [now rewrite app_nil_r|].
    cbn [merge] in *. destruct (before y x); [now apply Permutation_cons_app | apply perm_skip, IHx].
  Qed.

  Lemma merge_pairs_permutes : forall parts, Permutation (concat (merge_pairs parts)) (concat parts).
  Proof.
    fix IH 1. intros [|xs [|ys rest]]; [reflexivity..|]. cbn [merge_pairs concat]. rewrite app_assoc.
    apply Permutation_app; [apply merge_permutes | apply IH].
  Qed.

  Lemma merge_all_permutes parts : Permutation (merge_all parts) (concat parts).
  Proof.
    unfold merge_all. generalize (length parts). intros rounds. revert parts.
    induction rounds as [|rounds IH]; intros [|xs [|ys rest]]; cbn [merge_rounds];
      rewrite ?IH, ?merge_pairs_permutes; simpl; now rewrite ?app_nil_r.
  Qed.

  Lemma sort_permutes items : Permutation (sort items) items.
  Proof.
    unfold sort. rewrite merge_all_permutes. replace (concat (runs items)) with items; [easy|].
    induction items as [|x rest IH]; [easy|]. simpl.
    destruct (runs rest) as [|[|y run] later]; [| |destruct (before y x)]; now rewrite IH.
  Qed.
End Sorting.

Fixpoint increasing (items : list N) : bool :=
  match items with x :: (y :: _) as rest => (x <? y)%N && increasing rest | _ => true end.

Definition distinct (items : list N) : bool := increasing (sort N.ltb items).

Lemma distinct_sound items : distinct items = true -> NoDup items.
Proof.
  intros Hsorted. apply (Permutation_NoDup (sort_permutes N.ltb items)). unfold distinct in Hsorted.
  assert (Hlater : forall rest x y, increasing (x :: rest) = true -> In y rest -> (x < y)%N).
  { induction rest as [|z rest IH]; [easy|].
    intros x y [Hfirst%N.ltb_lt Hrest]%andb_prop [<-|Hy%(IH z)]; easy || lia. }
  induction (sort N.ltb items) as [|x rest IH]; constructor.
  - intros Hagain%(Hlater rest x); [lia | easy].
  - destruct rest; [constructor|]. apply andb_prop in Hsorted. now apply IH.
Qed.
