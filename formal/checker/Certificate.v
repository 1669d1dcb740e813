(** * A certificate, as the checker takes it

    The fields are those of certificates.md, all-paths.md and forcing.md in docs/reference. Nodes, arcs,
    commodities and sums go by numbers. The theorem holds whatever the proofs contain. *)

From Coq Require Import List QArith.
From Dcmcf Require Import Problem.
From Dcmcf.checker Require Import Results.

Definition network := instance N N N.
Notation path := (list N).

Record entry := { entry_commodity : N; entry_path : path; entry_x : Q }.

(** ** Refutations *)

Record piece := { start : Z; touch : Z; theta : Z }.

Record multipliers := {
  arc_prices : list Z;
  on_rows : list (N * Z);
  path_rows : list (N * (Z * list Z));
  piece_rows : list (N * list piece);
  grid : Z;
  factor : Z
}.

Inductive step :=
| Branch (number : N)
| Empty
| Limits (lows highs : list (N * Z))
| Prices (lows highs : list (N * Z)) (weights : result multipliers). (* An empty case does not read them. *)

(** ** Forcing proofs *)

Inductive quantity := OnPath (number : N) | OfCommodity (k : N) | OnArc (a : N) | Named (number : N).
Inductive claim := AtMost (q : quantity) (bound : Q) | AtLeast (q : quantity) (bound : Q).
Inductive conclusion := Contradiction | Claims (claims : list claim).
Definition terms := list (quantity * Q).

Inductive deduction :=
| BySum (delays tangents weights : terms) (shows : conclusion)
| ByCases (on : quantity) (used unused : list deduction) (shows : conclusion).

(** ** The whole *)

Inductive proof :=
| Stranded (k : N)
| Refutation (unit : Q) (scale : Z) (steps : list step)
| Rents (unit : Q) (scale : Z) (weights : list Z)
| Projection (unit : Q) (scale : Z) (watched : list N) (steps : list step)
| Forcing (sums : list (N * terms)) (steps : list deduction).

Record certificate := {
  embedded : network;
  lower : option (Q * list entry);
  upper : option (Q * proof)
}.
