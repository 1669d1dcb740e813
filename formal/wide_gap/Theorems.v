(** * A formula's network has the optimum 1 if it is satisfiable, and no flow reaches [beta] if not

    Problem.v defines flows and Network.v the network. A referee needs only those two files and
    the statement here. Shape.v lists the simple paths, Witness.v makes a flow from an assignment,
    and Bounds.v an assignment from a flow. *)

From Coq Require Import QArith Reals.
From Dcmcf Require Import Problem wide_gap.Network.
From Dcmcf.wide_gap Require Witness Bounds.
Local Open Scope R_scope.

Theorem wide_gap_correct (phi : formula) (beta : Q) :
  admissible phi beta ->
  let net := network phi beta in
  (satisfiable phi -> achievable net 1) /\
  (forall gamma, achievable net gamma -> gamma <= 1) /\
  (achievable net (Q2R beta) -> satisfiable phi).
Proof.
  intros Hadmissible. split; [|split].
  - intros [value Hsatisfies]. exact (Witness.flow_of_assignment phi beta value Hadmissible Hsatisfies).
  - intros gamma (f & Hfeasible & Hreaches).
    exact (Bounds.capped phi beta f Hadmissible Hfeasible gamma Hreaches).
  - intros (f & Hfeasible & Hreaches).
    exact (Bounds.assignment_of_flow phi beta f Hadmissible Hfeasible Hreaches).
Qed.
