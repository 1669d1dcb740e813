(** * The theorem says yes of some networks and no of others *)

From Coq Require Import List Permutation QArith Reals Lra Lia.
From Dcmcf Require Import Problem.
From Dcmcf.reduction Require Import Network Theorems.
From Dcmcf.reduction Require Lists Constants Assignments.
Import ListNotations.
Local Open Scope Q_scope.

Ltac six_positive_weights :=
  split; [now exists 2%nat|apply Forall_forall; repeat constructor].

Example yes_instance : achievable (network [4; 4; 7; 5; 6; 4]) 1%R.
Proof.
  apply reduction_correct; [six_positive_weights|].
  exists [[4; 4; 7]; [5; 6; 4]], 15%R. split; [reflexivity|].
  intros group [<-|[<-|[]]]; simpl; rewrite !Constants.Q2R_whole; split; trivial; lra.
Qed.

(** Each triplet would have the sum 4, but three odd numbers have an odd sum. *)
Example no_instance : ~ achievable (network [1; 1; 1; 1; 1; 3]) 1%R.
Proof.
  rewrite reduction_correct by six_positive_weights. intros (groups & common_sum & Hgroups & Hequal).
  pose proof (Permutation_length Hgroups) as Hcount.
  rewrite Assignments.length_of_triplets in Hcount by apply Hequal.
  destruct groups as [|first [|second [|]]]; simpl in Hcount; try lia.
  destruct (Hequal first) as [Hthree Hfirst], (Hequal second) as [_ Hsecond]; auto with datatypes.
  assert (Hfour : sum Q2R first = 4%R).
  { apply (Lists.sum_permutation Q2R) in Hgroups. rewrite Lists.sum_concat in Hgroups.
    cbn [sum] in Hgroups. rewrite !Constants.Q2R_whole in Hgroups. lra. }
  assert (Hodd : forall x, In x first -> x = 1 \/ x = 3).
  { intros x Hx. apply (Permutation_in x) in Hgroups; [|apply in_or_app; now left].
    simpl in Hgroups. intuition. }
  destruct first as [|x [|y [|z [|]]]]; try discriminate. cbn [sum] in Hfour.
  destruct (Hodd x) as [->| ->], (Hodd y) as [->| ->], (Hodd z) as [->| ->]; auto with datatypes;
    rewrite !Constants.Q2R_whole in Hfour; lra.
Qed.
