(** * A check gives a value, or says where it failed and why *)

From Coq Require Import String List NArith.
Export String.StringSyntax.
Delimit Scope string_scope with string.

Inductive fault :=
| Rejected (why : string) (* A claim does not follow. *)
| Malformed (why : string) (* The certificate is not as the format says. *)
| OutOfFuel
| Within (part : string) (inner : fault)
| At (item : string) (number : N) (inner : fault).
Arguments Rejected why%string.
Arguments Malformed why%string.
Arguments Within part%string inner.
Arguments At item%string number inner.

Inductive result (A : Type) := Ok (value : A) | Fail (reason : fault).
Arguments Ok {A}.
Arguments Fail {A}.

Definition bind {A B} (first : result A) (next : A -> result B) : result B :=
  match first with Ok x => next x | Fail reason => Fail reason end.

Notation "x <- first ;; next" := (bind first (fun x => next))
  (at level 61, first at next level, right associativity).
Notation "first ;; next" := (bind first (fun _ : unit => next)) (at level 61, right associativity).

Definition require (holds : bool) (reason : fault) : result unit := if holds then Ok tt else Fail reason.

Definition expect {A} (found : option A) (reason : fault) : result A :=
  match found with Some x => Ok x | None => Fail reason end.

Definition located {A} (place : fault -> fault) (r : result A) : result A :=
  match r with Ok x => Ok x | Fail reason => Fail (place reason) end.

Fixpoint each {A} (items : list A) (check : A -> result unit) : result unit :=
  match items with nil => Ok tt | x :: rest => check x ;; each rest check end.

Fixpoint collect {A B} (items : list A) (f : A -> result B) : result (list B) :=
  match items with nil => Ok nil | x :: rest => y <- f x ;; ys <- collect rest f ;; Ok (y :: ys) end.

Lemma bind_ok {A B} (first : result A) (next : A -> result B) y :
  bind first next = Ok y -> exists x, first = Ok x /\ next x = Ok y.
Proof. destruct first; simpl; [eauto | easy]. Qed.

Lemma then_ok {B} (first : result unit) (next : result B) y :
  first ;; next = Ok y -> first = Ok tt /\ next = Ok y.
Proof. now destruct first as [[]|]. Qed.

Lemma require_ok holds reason : require holds reason = Ok tt -> holds = true.
Proof. now destruct holds. Qed.

Lemma guard_ok {B} holds reason (next : result B) y :
  require holds reason ;; next = Ok y -> holds = true /\ next = Ok y.
Proof. now destruct holds. Qed.

Lemma expect_ok {A} (found : option A) reason x : expect found reason = Ok x -> found = Some x.
Proof. destruct found; simpl; congruence. Qed.

Lemma located_ok {A} place (r : result A) x : located place r = Ok x -> r = Ok x.
Proof. now destruct r. Qed.

Lemma each_ok {A} (items : list A) check :
  each items check = Ok tt -> forall x, In x items -> check x = Ok tt.
Proof.
  induction items as [|y rest IH]; [easy|]. intros [Hy Hrest]%then_ok x [<-|Hx]; auto.
Qed.

Lemma collect_ok {A B} items (f : A -> result B) ys :
  collect items f = Ok ys -> Forall2 (fun x y => f x = Ok y) items ys.
Proof.
  revert ys. induction items as [|x rest IH]; intros ys; [intros [= <-]; constructor|].
  intros (y & Hy & (others & Hothers & [= <-])%bind_ok)%bind_ok. auto.
Qed.

Lemma Forall2_left {A B} (P : A -> B -> Prop) xs ys x :
  Forall2 P xs ys -> In x xs -> exists y, In y ys /\ P x y.
Proof. induction 1; simpl; [easy|]. intros [<-|Hx]; [eauto | firstorder]. Qed.

Lemma Forall2_right {A B} (P : A -> B -> Prop) xs ys y :
  Forall2 P xs ys -> In y ys -> exists x, In x xs /\ P x y.
Proof. induction 1; simpl; [easy|]. intros [<-|Hy]; [eauto | firstorder]. Qed.

Lemma fold_right_keeps {A B} (P : B -> Prop) (f : A -> B -> B) first items :
  P first -> (forall x y, In x items -> P y -> P (f x y)) -> P (fold_right f first items).
Proof. intros Hfirst. induction items; simpl; auto. Qed.
