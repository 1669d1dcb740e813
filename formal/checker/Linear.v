(** * Linear combinations of quantities

    They are kept in order, with each quantity once, by merging. Only their value matters to the proofs. *)

From Coq Require Import List QArith Qreals Reals Lia Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Tables Arithmetic Certificate.
Import ListNotations.

(** A quantity's key in tables. *)
Definition code (q : quantity) : N :=
  match q with OnPath n => 4 * n | OfCommodity k => 4 * k + 1 | OnArc a => 4 * a + 2 | Named n => 4 * n + 3 end%N.

Lemma code_injective q r : code q = code r -> q = r.
Proof. destruct q, r; unfold code; intros Heq; try lia; f_equal; lia. Qed.

Definition keyed {A} (rows : list (quantity * A)) : table A := table_of (map (fun row => (code (fst row), snd row)) rows).

Lemma keyed_row {A} (rows : list (quantity * A)) q x : lookup (keyed rows) (code q) = Some x -> In (q, x) rows.
Proof. now intros ([r y] & [= <-%code_injective <-] & Hin)%table_of_row%in_map_iff. Qed.

Fixpoint merge (xs : terms) : terms -> terms :=
  fix merge_with (ys : terms) : terms :=
    match xs, ys with
    | [], _ => ys
    | _, [] => xs
    | x :: xs', y :: ys' =>
        match (code (fst x) ?= code (fst y))%N with
        | Eq => (fst x, qadd (snd x) (snd y)) :: merge xs' ys'
        | Lt => x :: merge xs' ys
        | Gt => y :: merge_with ys'
        end
    end.

Fixpoint merge_pairs (parts : list terms) : list terms :=
  match parts with xs :: ys :: rest => merge xs ys :: merge_pairs rest | _ => parts end.

Fixpoint merge_rounds (rounds : nat) (parts : list terms) : terms :=
  match parts, rounds with
  | _ :: _ :: _, S rounds => merge_rounds rounds (merge_pairs parts)
  | _, _ => fold_right merge [] parts
  end.

Definition combined (parts : list terms) : terms := merge_rounds (length parts) parts.
Definition in_order (ts : terms) : terms := combined (map (fun t => [t]) ts).
Definition times (factor : Q) (ts : terms) : terms := map (fun t => (fst t, factor * snd t)) ts.

Local Open Scope R_scope.

Definition total (v : quantity -> R) (ts : terms) : R := sum (fun t => Q2R (snd t) * v (fst t)) ts.
Definition all_positive (ts : terms) : Prop := Forall (fun t => 0 < Q2R (snd t)) ts.

Lemma merge_spec xs : forall ys,
  (forall v, total v (merge xs ys) = total v xs + total v ys) /\
  (all_positive xs -> all_positive ys -> all_positive (merge xs ys)).
Proof.
  unfold total, all_positive.
  induction xs as [|x xs IHx]; induction ys as [|y ys IHy]; try (split; [intros; simpl; lra | easy]).
  cbn [merge] in *. destruct (N.compare_spec (code (fst x)) (code (fst y))) as [Hsame%code_injective|_|_];
    [destruct (IHx ys) as [Hvalue Hsign] | destruct (IHx (y :: ys)) as [Hvalue Hsign] | destruct IHy as [Hvalue Hsign]];
    (split; [intros v; cbn [sum fst snd]; rewrite Hvalue; cbn [sum] | rewrite !Forall_cons_iff in *; cbn [snd]]);
    rewrite ?Q2R_qadd, ?Hsame; intuition lra.
Qed.

Lemma merge_pairs_spec : forall parts,
  (forall v, sum (total v) (merge_pairs parts) = sum (total v) parts) /\
  (Forall all_positive parts -> Forall all_positive (merge_pairs parts)).
Proof.
  fix IH 1. intros [|xs [|ys rest]]; [clear IH; easy..|]. destruct (IH rest) as [Hvalue Hsign], (merge_spec xs ys) as [Hsum Hboth].
  cbn [merge_pairs sum]. split; [intros v; rewrite Hvalue, Hsum; lra | rewrite !Forall_cons_iff; tauto].
Qed.

Lemma combined_spec parts :
  (forall v, total v (combined parts) = sum (total v) parts) /\ (Forall all_positive parts -> all_positive (combined parts)).
Proof.
  assert (Hfold : forall parts, (forall v, total v (fold_right merge [] parts) = sum (total v) parts) /\
                                (Forall all_positive parts -> all_positive (fold_right merge [] parts))).
  { intros l. induction l as [|xs l [Hvalue Hsign]]; [now split; [|constructor]|].
    destruct (merge_spec xs (fold_right merge [] l)) as [Hsum Hboth]. cbn [fold_right sum].
    split; [intros v; now rewrite Hsum, Hvalue | rewrite Forall_cons_iff; tauto]. }
  unfold combined. generalize (length parts). intros rounds. revert parts.
  induction rounds as [|rounds IH]; intros [|xs [|ys rest]]; try apply Hfold.
  destruct (IH (merge_pairs (xs :: ys :: rest))) as [Hvalue Hsign], (merge_pairs_spec (xs :: ys :: rest)) as [Hpairs Hkept].
  split; [intros v; rewrite <- Hpairs; apply Hvalue | intros Hall; now apply Hsign, Hkept].
Qed.

Lemma total_combined v parts : total v (combined parts) = sum (total v) parts.
Proof. apply combined_spec. Qed.

Lemma total_in_order v ts : total v (in_order ts) = total v ts.
Proof. unfold in_order. rewrite total_combined, sum_map. apply sum_ext. intros t _. apply Rplus_0_r. Qed.

Lemma total_times v factor ts : total v (times factor ts) = Q2R factor * total v ts.
Proof. unfold total, times. rewrite sum_map, <- sum_scal. apply sum_ext. intros t _. simpl. rewrite Q2R_mult. ring. Qed.

Lemma combined_positive parts : (forall ts, In ts parts -> all_positive ts) -> all_positive (combined parts).
Proof. intros Hall. now apply combined_spec, Forall_forall. Qed.

Lemma times_positive factor ts : 0 < Q2R factor -> all_positive ts -> all_positive (times factor ts).
Proof.
  intros Hfactor Hts. apply Forall_map. revert Hts. apply Forall_impl. intros t Ht. simpl. rewrite Q2R_mult. nra.
Qed.

(** The sum of some quantities. *)
Definition sum_of (quantities : list quantity) : terms := in_order (map (fun q => (q, 1%Q)) quantities).

Lemma total_sum_of v quantities : total v (sum_of quantities) = sum v quantities.
Proof.
  unfold sum_of. rewrite total_in_order. unfold total. rewrite sum_map. apply sum_ext. intros q _.
  simpl. rewrite Q2R_one. ring.
Qed.

Lemma sum_of_positive quantities : all_positive (sum_of quantities).
Proof.
  apply combined_positive. intros ts (t & <- & (q & <- & _)%in_map_iff)%in_map_iff.
  repeat constructor. simpl. rewrite Q2R_one. lra.
Qed.
