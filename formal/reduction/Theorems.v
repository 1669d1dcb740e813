(** * The reduction from 3-Partition is correct, and its network is small

    Problem.v defines flows and Network.v the network. A referee needs only those two files and
    the statements here. The other files prove them:

    - Routes.v lists the simple paths, and Plans.v turns flows into volumes on those paths.
    - Assignments.v turns partitions into tables, and Witness.v makes a flow from a table.
    - Bounds.v, Hubs.v and Crossings.v make a table from a flow.
    - Shape.v counts. Lists.v and Constants.v serve them all. *)

From Coq Require Import List QArith Reals.
From Dcmcf Require Import Problem reduction.Network.
From Dcmcf.reduction Require Constants Routes Plans Assignments Witness Crossings Shape.
Local Open Scope nat_scope.

(** The network has a feasible flow of throughput at least 1, over all its simple paths, exactly
    when the weights have a 3-partition. These are the paper's Propositions 2.1 and 2.2. The paper
    assumes that no weight exceeds a triplet's share of the total, which is not needed. *)
Theorem reduction_correct (weights : list Q) :
  admissible weights -> achievable (network weights) 1%R <-> has_3_partition weights.
Proof.
  intros Hadmissible. pose (input := Constants.Build_Input weights Hadmissible). split.
  - intros [volume Hplan]%(@Plans.plan_of_flow input).
    exact (Assignments.partition_of_assignment _ (Crossings.lit_is_assignment Hplan)).
  - intros [chosen Hassignment]%(@Assignments.assignment_of_partition input).
    exact (Plans.flow_of_plan _ (Witness.witness_is_plan _ Hassignment)).
Qed.

(** The network is an instance of the problem: no arc is listed twice, and its capacities, sizes
    and limits are positive. *)
Theorem network_well_formed (weights : list Q) : admissible weights -> well_formed (network weights).
Proof. intros Hadmissible. exact (@Shape.net_well_formed (Constants.Build_Input _ Hadmissible)). Qed.

(** Exactly [count] things have the property [P]. *)
Definition counted {A : Type} (P : A -> Prop) (count : nat) : Prop :=
  exists items, NoDup items /\ (forall x, P x <-> In x items) /\ length items = count.

(** The numbers of nodes, of arcs, and of each commodity's simple paths are polynomials in [n]. *)
Theorem network_size (weights : list Q) :
  admissible weights ->
  let net := network weights in
  let n := length weights in
  let m := n / 3 in
  let N := 4 * n * n in
  counted (fun x => exists a, In a (arcs net) /\ (x = tail net a \/ x = head net a))
          (2 + n + m * (N + 1)) /\
  counted (fun a => In a (arcs net)) (n * m + 2 * n + m * (N + 4)) /\
  forall k, counted (simple_path net k) (2 * n * m + 2 * n).
Proof.
  intros Hadmissible. pose (input := Constants.Build_Input weights Hadmissible). split; [|split].
  - exists (nodes weights). split; [apply (@Shape.nodes_distinct input)|].
    split; [symmetry; apply (@Shape.nodes_are_ends input)|apply (@Shape.node_count input)].
  - exists (arcs (network weights)). split; [now apply arcs_distinct, network_well_formed|].
    split; [reflexivity|apply (@Shape.arc_count input)].
  - intros k. exists (map (@Routes.path input) (@Routes.routes input)). split; [|split].
    + apply FinFun.Injective_map_NoDup; [apply Routes.path_injective|apply Routes.routes_distinct].
    + apply (@Routes.simple_paths input).
    + rewrite map_length. apply (@Shape.route_count input).
Qed.
