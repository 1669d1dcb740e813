(** * Linear combinations of quantities

    They are kept in order, with each quantity once, by sorting. Only their value matters to the proofs. *)

From Coq Require Import List Permutation QArith Qreals Reals Lia Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Tables Sorting Arithmetic Certificate.
Import ListNotations.

(** A quantity's key in tables. *)
Definition code (q : quantity) : N :=
  match q with
  | OnPath n => 4 * n
  | OfCommodity k => 4 * k + 1
  | OnArc a => 4 * a + 2
  | Named n => 4 * n + 3
  end%N.

Lemma code_injective q r : code q = code r -> q = r.
Proof. destruct q, r; unfold code; intros Heq; try lia; f_equal; lia. Qed.

Definition keyed {A} (rows : list (quantity * A)) : table A :=
  table_of (map (fun row => (code (fst row), snd row)) rows).

Lemma keyed_row {A} (rows : list (quantity * A)) q x :
  lookup (keyed rows) (code q) = Some x -> In (q, x) rows.
Proof. now intros ([r y] & [= <-%code_injective <-] & Hin)%table_of_row%in_map_iff. Qed.

Definition precedes (x y : quantity * Q) : bool := (code (fst x) <? code (fst y))%N.

(** Neighbours with one quantity are added up. *)
Fixpoint gather (ts : terms) : terms :=
  match ts with
  | [] => []
  | x :: rest =>
      match gather rest with
      | y :: later =>
          if (code (fst x) =? code (fst y))%N then (fst x, qadd (snd x) (snd y)) :: later else x :: y :: later
      | [] => [x]
      end
  end.

(** The sum of combinations that are each in order. *)
Definition combined (parts : list terms) : terms := gather (merge_all precedes parts).
Definition in_order (ts : terms) : terms := gather (sort precedes ts).
Definition times (factor : Q) (ts : terms) : terms := map (fun t => (fst t, factor * snd t)) ts.

Local Open Scope R_scope.

Definition total (v : quantity -> R) (ts : terms) : R := sum (fun t => Q2R (snd t) * v (fst t)) ts.
Definition all_positive (ts : terms) : Prop := Forall (fun t => 0 < Q2R (snd t)) ts.

Lemma total_permuted v ts us : Permutation ts us -> total v ts = total v us.
Proof. unfold total. induction 1; simpl; lra. Qed.

Lemma total_gather v ts us : Permutation ts us -> total v (gather ts) = total v us.
Proof.
  intros <-%(total_permuted v). unfold total.
  induction ts as [|x rest IH]; [easy|]. cbn [gather sum]. rewrite <- IH.
  destruct (gather rest) as [|y later]; [easy|].
  destruct (N.eqb_spec (code (fst x)) (code (fst y))) as [Hone%code_injective|]; [|easy].
  cbn [sum fst snd]. rewrite Q2R_qadd, Hone. ring.
Qed.

Lemma gather_positive ts us : Permutation ts us -> all_positive us -> all_positive (gather ts).
Proof.
  unfold all_positive. intros <-. induction 1 as [|x rest Hx _ IH]; [constructor|]. cbn [gather].
  destruct IH as [|y later Hy Hlater]; [|destruct N.eqb]; auto.
  constructor; [cbn [snd]; rewrite Q2R_qadd; lra | easy].
Qed.

Lemma total_combined v parts : total v (combined parts) = sum (total v) parts.
Proof.
  unfold combined. rewrite (total_gather v _ _ (merge_all_permutes _ _)). unfold total.
  induction parts; simpl; rewrite ?sum_app; lra.
Qed.

Lemma total_in_order v ts : total v (in_order ts) = total v ts.
Proof. apply total_gather, sort_permutes. Qed.

Lemma total_times v factor ts : total v (times factor ts) = Q2R factor * total v ts.
Proof.
  unfold total, times. rewrite sum_map, <- sum_scal. apply sum_ext. intros t _. simpl. rewrite Q2R_mult. ring.
Qed.

Lemma combined_positive parts : (forall ts, In ts parts -> all_positive ts) -> all_positive (combined parts).
Proof.
  intros Hall. now apply (gather_positive _ _ (merge_all_permutes _ _)), Forall_concat, Forall_forall.
Qed.

Lemma times_positive factor ts : 0 < Q2R factor -> all_positive ts -> all_positive (times factor ts).
Proof.
  intros Hfactor Hts. apply Forall_map. revert Hts. apply Forall_impl. intros t Ht. simpl. rewrite Q2R_mult.
  nra.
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
  apply (gather_positive _ _ (sort_permutes _ _)), Forall_map, Forall_forall. intros q _. simpl.
  rewrite Q2R_one. lra.
Qed.
