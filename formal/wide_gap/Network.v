(** * A formula in conjunctive normal form, and the network that encodes it

    This reduction is not from the paper. The file holds definitions only. Theorems.v says what is
    proved of them. *)

From Coq Require Import List QArith.
From Dcmcf Require Import Problem.
Import ListNotations.
Local Open Scope Q_scope.

(** A variable, and the value of it that makes the literal true. Everything is counted from 0. *)
Definition literal : Set := nat * bool.

Record formula : Set := { variables : nat; clauses : list (list literal) }.

Definition satisfiable (phi : formula) : Prop :=
  exists value : nat -> bool,
    forall clause, In clause (clauses phi) -> exists v, In (v, value v) clause.

(** The clauses name only the formula's variables, and [beta] is above 0 and at most 1. *)
Definition admissible (phi : formula) (beta : Q) : Prop :=
  (forall clause v sign, In clause (clauses phi) -> In (v, sign) clause -> v < variables phi)%nat /\
  0 < beta <= 1.

(** [Cap] is there to keep the optimum at 1 or below. *)
Inductive commodity : Set := Var (v : nat) | Clause (j : nat) | Cap.

Inductive node : Set :=
  Source (k : commodity) | Target (k : commodity) | Before (l : literal) | After (l : literal).

(** Each literal has a gate. Every other arc belongs to one commodity. *)
Inductive arc : Set :=
  Gate (l : literal) | Enter (k : commodity) (l : literal) | Leave (k : commodity) (l : literal)
| Bypass (k : commodity).

Definition literal_eq_dec (l m : literal) : {l = m} + {l <> m}.
Proof. repeat decide equality. Defined.

Definition arc_eq_dec (a b : arc) : {a = b} + {a <> b}.
Proof. repeat decide equality. Defined.

Definition across (k : commodity) (l : literal) : list arc := [Enter k l; Gate l; Leave k l].

Section Network.
  Variables (phi : formula) (beta : Q).

  Definition clause_numbers : list nat := seq 0 (length (clauses phi)).
  Definition demands : list commodity :=
    map Var (seq 0 (variables phi)) ++ map Clause clause_numbers ++ [Cap].

  (** The literals to whose gates a commodity is joined. One that has none gets a bypass. *)
  Definition gates (k : commodity) : list literal :=
    match k with Var v => [(v, true); (v, false)] | Clause j => nth j (clauses phi) [] | Cap => [] end.

  Definition arcs_for (k : commodity) : list arc :=
    match gates k with [] => [Bypass k] | _ => flat_map (across k) (gates k) end.

  Definition holds (l : literal) (j : nat) : bool :=
    if in_dec literal_eq_dec l (gates (Clause j)) then true else false.

  Definition occurrences (l : literal) : nat := length (filter (holds l) clause_numbers).
  Definition most_occurrences : nat := list_max (1%nat :: map occurrences (concat (clauses phi))).

  (** The load that a clause tolerates on a gate, and the size of a clause. *)
  Definition tau : Q := 9 / 20 * beta.
  Definition epsilon : Q := tau / inject_Z (Z.of_nat most_occurrences).

  Definition network : instance node arc commodity := {|
    same_arc := arc_eq_dec;

    arcs := nodup arc_eq_dec (flat_map arcs_for demands);
    tail a := match a with
              | Gate l => Before l
              | Enter k _ | Bypass k => Source k
              | Leave _ l => After l
              end;
    head a := match a with
              | Gate l => After l
              | Enter _ l => Before l
              | Leave k _ | Bypass k => Target k
              end;
    capacity a := match a with
                  | Gate _ | Bypass Cap => 2
                  | Enter _ _ | Leave _ _ => 100
                  | Bypass _ => 1
                  end;
    latency _ := 0;

    commodities := demands;
    source := Source;
    target := Target;
    size k := match k with Clause _ => epsilon | _ => 1 end;
    max_delay k := match k with
                   | Var _ => 1 + 2 / 99
                   | Clause _ => 1 / (2 - tau) + 2 / (100 - epsilon)
                   | Cap => 1
                   end;
    paths _ := All
  |}.
End Network.
