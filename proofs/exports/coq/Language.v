(** What the statements use besides the standard library's real numbers. *)

From Coq Require Import List Reals.
Local Open Scope R_scope.

(** [positive] if [test] is positive, else [otherwise]. *)
Definition choice (test positive otherwise : R) : R := if Rlt_dec 0 test then positive else otherwise.

Definition step (test : R) : R := choice test 1 0.

(** A finite set that is not empty. It can stand for the type of its members. *)
Record finite_set := {
  member :> Type;
  members : list member;
  all_listed : forall m, In m members;
  listed_once : NoDup members;
  some_member : member
}.

Definition sum (over : finite_set) (f : over -> R) : R :=
  fold_right (fun m rest => f m + rest) 0 (members over).
