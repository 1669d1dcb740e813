(** * Pairing heaps

    The order only makes a search fast. All that is proved, or needed, is that nothing gets lost. *)

From Coq Require Import List.
Import ListNotations.

Section Heaps.
  Context {A : Type} (before : A -> A -> bool).

  Inductive heap := Void | Top (first : A) (others : list heap).

  Definition meld (g h : heap) : heap :=
    match g, h with
    | Void, _ => h
    | _, Void => g
    | Top x gs, Top y hs => if before x y then Top x (h :: gs) else Top y (g :: hs)
    end.

  Fixpoint meld_all (heaps : list heap) : heap :=
    match heaps with
    | [] => Void
    | [h] => h
    | g :: h :: rest => meld (meld g h) (meld_all rest)
    end.

  Fixpoint contents (h : heap) : list A :=
    match h with Void => [] | Top x others => x :: flat_map contents others end.

  Lemma in_meld x g h : In x (contents (meld g h)) <-> In x (contents g) \/ In x (contents h).
  Proof.
    destruct g as [|y gs], h as [|z hs]; simpl; try tauto.
    destruct (before y z); simpl; rewrite in_app_iff; tauto.
  Qed.

  Lemma in_meld_all x : forall heaps, In x (flat_map contents heaps) -> In x (contents (meld_all heaps)).
  Proof.
    fix IH 1. intros [|g [|h rest]]; simpl; rewrite ?in_meld, ?in_app_iff; simpl; [tauto | tauto|].
    specialize (IH rest). tauto.
  Qed.
End Heaps.
Arguments heap : clear implicits.
