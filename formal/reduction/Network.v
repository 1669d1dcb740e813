(** * 3-Partition, and the network that encodes it

    The network is that of Section 2 of Ben-Ameur, Beraud-Sudreau, Kerivin and Martin, _On the
    Delay-Constrained Maximum Concurrent Flow Problem_, with the paper's symbols. This file holds
    definitions only. Theorems.v says what is proved of them. *)

From Coq Require Import List Permutation QArith Reals.
From Dcmcf Require Import Problem.
Import ListNotations.
Local Open Scope Q_scope.

(** The weights can be rearranged into triplets that all have the same sum. *)
Definition has_3_partition (weights : list Q) : Prop :=
  exists (groups : list (list Q)) (common_sum : R),
    Permutation (concat groups) weights /\
    forall group, In group groups -> length group = 3%nat /\ sum Q2R group = common_sum.

(** The weights for which the network is defined: [3 m] positive numbers, with [m] at least 2. *)
Definition admissible (weights : list Q) : Prop :=
  (exists m, 2 <= m /\ length weights = 3 * m)%nat /\ forall x, In x weights -> 0 < x.

(** Object [i] has the node [U i]. Triplet [j] has a chain of nodes, from [V j 0] to [V j N].
    Objects and triplets are counted from 0. *)
Inductive node : Set := Source | Target | U (i : nat) | V (j l : nat).

(** A hub is a node with an arc from the source and an arc to the target. *)
Inductive hub : Set := Object (i : nat) | Triplet (j : nat) | ChainEnd (j : nat).

Inductive arc : Set := Enter (h : hub) | Leave (h : hub) | Crossing (i j : nat) | Link (j l : nat).

(** The paper's k_L, k_H and k_2. *)
Inductive commodity : Set := Light | Heavy | Calibration.

Definition arc_eq_dec (a b : arc) : {a = b} + {a <> b}.
Proof. repeat decide equality. Defined.

(** [f x y] for every [x] in [xs] and [y] in [ys]. *)
Definition grid {A B X : Type} (f : A -> B -> X) (xs : list A) (ys : list B) : list X :=
  flat_map (fun x => map (f x) ys) xs.

Definition rational (k : nat) : Q := inject_Z (Z.of_nat k).

Section Network.
  Variable weights : list Q.

  Definition n : nat := length weights.
  Definition m : nat := n / 3.
  Definition N : nat := 4 * n * n.

  (** The weights are scaled to the total [W]. *)
  Definition W : Q := 1 / rational N.
  Definition w (i : nat) : Q := W * nth i weights 0 / fold_right Qplus 0 weights.

  (** The load that each chain is made for. *)
  Definition C : Q := W * (rational n + 1) * (rational n - 3) / rational n.

  Definition objects : list nat := seq 0 n.
  Definition triplets : list nat := seq 0 m.
  Definition hubs : list hub := map Object objects ++ map Triplet triplets ++ map ChainEnd triplets.

  Definition nodes : list node :=
    Source :: Target :: map U objects ++ grid V triplets (seq 0 (N + 1)).

  Definition hub_node (h : hub) : node :=
    match h with
    | Object i => U i
    | Triplet j => V j 0
    | ChainEnd j => V j N
    end.

  Definition network : instance node arc commodity := {|
    same_arc := arc_eq_dec;

    arcs := map Enter hubs ++ map Leave hubs ++
            grid Crossing objects triplets ++ grid Link triplets (seq 0 N);
    tail a := match a with
              | Enter _ => Source
              | Leave h => hub_node h
              | Crossing i _ => U i
              | Link j l => V j l
              end;
    head a := match a with
              | Enter h => hub_node h
              | Leave _ => Target
              | Crossing _ j => V j 0
              | Link j l => V j (S l)
              end;
    capacity a := match a with
                  | Enter (Object i) => rational m * w i + (rational m - 1) * W + 2
                  | Leave (Triplet _) => W / rational m + 2
                  | Leave (ChainEnd _) => C + 2
                  | Enter _ | Leave _ => 2
                  | Crossing i _ => w i + 2 * W
                  | Link _ _ => C + 1
                  end;
    latency _ := 0;

    commodities := [Light; Heavy; Calibration];
    source _ := Source;
    target _ := Target;
    size k := match k with
              | Light => W
              | Heavy => (rational m - 1) * (rational n + 1) * W
              | Calibration => 5 * rational m
              end;
    max_delay k := match k with
                   | Light => 2 + 1 / (2 * W)
                   | Heavy => rational N + 2 + 1 / W
                   | Calibration => 2
                   end;
    paths _ := All
  |}.
End Network.
