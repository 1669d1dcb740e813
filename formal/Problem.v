(** * The Delay-Constrained Maximum Concurrent Flow problem

    This file says what the problem is, and holds no algorithm. Every theorem in this folder is
    stated in its terms. The data are rational; flows, loads and delays are real. *)

From Coq Require Import List QArith Reals.
Import ListNotations.
Local Open Scope R_scope.

(** [sum f [x1; ...; xn]] is [f x1 + ... + f xn]. *)
Fixpoint sum {A : Type} (f : A -> R) (items : list A) : R :=
  match items with
  | [] => 0
  | x :: rest => f x + sum f rest
  end.

(** The paths that a commodity may use. A path is a list of arcs, from source to target. *)
Inductive path_choice (Arc : Type) : Type :=
| Listed (paths : list (list Arc))
| All
| AllWithin (max_hops : nat).
Arguments Listed {Arc}.
Arguments All {Arc}.
Arguments AllWithin {Arc}.

(** Nodes, arcs and commodities are names, of any three types. Two arcs may join the same nodes. *)
Record instance (Node Arc Commodity : Type) : Type := {
  same_arc : forall a b : Arc, {a = b} + {a <> b};

  arcs : list Arc;
  tail : Arc -> Node;
  head : Arc -> Node;
  capacity : Arc -> Q;
  latency : Arc -> Q;

  commodities : list Commodity;
  source : Commodity -> Node;
  target : Commodity -> Node;
  size : Commodity -> Q;
  max_delay : Commodity -> Q;
  paths : Commodity -> path_choice Arc
}.
Arguments same_arc {Node Arc Commodity}.
Arguments arcs {Node Arc Commodity}.
Arguments tail {Node Arc Commodity}.
Arguments head {Node Arc Commodity}.
Arguments capacity {Node Arc Commodity}.
Arguments latency {Node Arc Commodity}.
Arguments commodities {Node Arc Commodity}.
Arguments source {Node Arc Commodity}.
Arguments target {Node Arc Commodity}.
Arguments size {Node Arc Commodity}.
Arguments max_delay {Node Arc Commodity}.
Arguments paths {Node Arc Commodity}.

(** A flow gives each commodity a list of pairs [(p, x)]: the proportion [x] of the commodity's
    size is sent along the path [p]. *)
Definition flow (Arc Commodity : Type) : Type := Commodity -> list (list Arc * R).

Section Problem.
  Context {Node Arc Commodity : Type} (net : instance Node Arc Commodity).

  (** ** Paths *)

  (** [p] leads from [u] to [v] along arcs of the network. *)
  Fixpoint walk (u : Node) (p : list Arc) (v : Node) : Prop :=
    match p with
    | [] => u = v
    | a :: rest => In a (arcs net) /\ tail net a = u /\ walk (head net a) rest v
    end.

  (** [p] leads from the source of [k] to its target, and visits no node twice. *)
  Definition simple_path (k : Commodity) (p : list Arc) : Prop :=
    walk (source net k) p (target net k) /\ NoDup (source net k :: map (head net) p).

  Definition candidate (k : Commodity) (p : list Arc) : Prop :=
    simple_path k p /\
    match paths net k with
    | Listed listed => In p listed
    | All => True
    | AllWithin max_hops => (length p <= max_hops)%nat
    end.

  (** ** Instances that make sense *)

  Record well_formed : Prop := {
    arcs_distinct : NoDup (arcs net);
    capacity_positive : forall a, In a (arcs net) -> 0 < Q2R (capacity net a);
    latency_nonnegative : forall a, In a (arcs net) -> 0 <= Q2R (latency net a);
    commodities_distinct : NoDup (commodities net);
    some_commodity : commodities net <> [];
    ends_differ : forall k, In k (commodities net) -> source net k <> target net k;
    size_positive : forall k, In k (commodities net) -> 0 < Q2R (size net k);
    max_delay_positive : forall k, In k (commodities net) -> 0 < Q2R (max_delay net k);
    listed_simple : forall k listed p,
      In k (commodities net) -> paths net k = Listed listed -> In p listed -> simple_path k p
  }.

  (** ** Loads and delays *)

  (** 1 if the path [p] crosses the arc [a], and 0 if not. *)
  Definition crosses (p : list Arc) (a : Arc) : R := if in_dec (same_arc net) a p then 1 else 0.

  Definition load (f : flow Arc Commodity) (a : Arc) : R :=
    sum (fun k => Q2R (size net k) * sum (fun '(p, x) => x * crosses p a) (f k)) (commodities net).

  (** Each arc is an M/M/1 queue, followed by a fixed latency. *)
  Definition arc_delay (f : flow Arc Commodity) (a : Arc) : R :=
    Q2R (latency net a) + 1 / (Q2R (capacity net a) - load f a).

  Definition delay (f : flow Arc Commodity) (p : list Arc) : R := sum (arc_delay f) p.

  (** ** Feasibility and throughput *)

  (** Only a path that carries flow has to be on time. This is what makes the problem nonconvex. *)
  Record feasible (f : flow Arc Commodity) : Prop := {
    on_candidates : forall k p x, In k (commodities net) -> In (p, x) (f k) -> candidate k p;
    nonnegative : forall k p x, In k (commodities net) -> In (p, x) (f k) -> 0 <= x;
    below_capacity : forall a, In a (arcs net) -> load f a < Q2R (capacity net a);
    on_time : forall k p x,
      In k (commodities net) -> In (p, x) (f k) -> 0 < x -> delay f p <= Q2R (max_delay net k)
  }.

  (** The throughput of [f] is at least [gamma]: every commodity sends that proportion or more. *)
  Definition reaches (f : flow Arc Commodity) (gamma : R) : Prop :=
    forall k, In k (commodities net) -> gamma <= sum snd (f k).

  (** The problem asks how large an achievable [gamma] can be. *)
  Definition achievable (gamma : R) : Prop := exists f, feasible f /\ reaches f gamma.
End Problem.
