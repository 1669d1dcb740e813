(** * The proof kind [projection]: a refutation over the least traces of all paths on a few watched arcs *)

From Coq Require Import Bool List Permutation ZArith Lia.
From Dcmcf Require Import Problem.
From Dcmcf.checker Require Import Results Tables Sorting Arithmetic Certificate WellFormed Routes Rounding
  Frontiers Refutation.
Import ListNotations.

Section Unbeaten.
  Context {A : Type}.

  (** The items that no other beats, once each. *)
  Fixpoint unbeaten (beats : A -> A -> bool) (items : list A) : list A :=
    match items with
    | [] => []
    | x :: rest =>
        let kept := unbeaten beats rest in
        if existsb (fun y => beats y x) kept then kept else x :: filter (fun y => negb (beats x y)) kept
    end.

  Lemma unbeaten_incl beats items : incl (unbeaten beats items) items.
  Proof.
    induction items as [|x rest IH]; simpl; [easy|]. destruct existsb; [now apply incl_tl|].
    intros y [<-|[Hy _]%filter_In]; simpl; auto.
  Qed.

  Lemma unbeaten_keeps beats (good : A -> Prop) items :
    (forall x y, beats x y = true -> good y -> good x) ->
    (exists x, In x items /\ good x) -> exists x, In x (unbeaten beats items) /\ good x.
  Proof.
    intros Hbeats. induction items as [|x rest IH]; [easy|]. intros (y & Hy & Hgood). simpl.
    destruct existsb eqn:Hbeaten, Hy as [<-|Hy]; simpl; eauto.
    - apply existsb_exists in Hbeaten as (z & Hz & Hwins). eauto.
    - destruct IH as (z & Hz & Hgood_z); [eauto|]. destruct (beats x z) eqn:Hwins; [eauto|].
      exists z. rewrite filter_In, Hwins. auto.
  Qed.
End Unbeaten.

(** ** Sets of arcs, as increasing lists *)

Definition watch (watched : N -> bool) (seen : list N) (a : N) : list N :=
  if watched a && negb (mem a seen) then merge N.ltb [a] seen else seen.

Fixpoint subsequence (xs ys : list N) : bool :=
  match xs, ys with
  | [], _ => true
  | _, [] => false
  | x :: others, y :: rest =>
      if (x =? y)%N then subsequence others rest else (y <? x)%N && subsequence xs rest
  end.

Fixpoint lexicographic (xs ys : list N) : bool :=
  match xs, ys with
  | _, [] => false
  | [], _ => true
  | x :: xs, y :: ys => if (x =? y)%N then lexicographic xs ys else (x <? y)%N
  end.

Definition part_of (seen : list N) (p : path) : Prop := NoDup seen /\ incl seen p.

Lemma watch_part watched seen p a : part_of seen p -> part_of (watch watched seen a) (p ++ [a]).
Proof.
  intros [Hdistinct Hincl]. unfold watch, part_of.
  destruct (watched a), (mem_spec a seen); cbn [andb negb]; auto using incl_appl.
  pose proof (merge_permutes N.ltb [a] seen) as Hadded. split; [rewrite Hadded; now constructor|].
  intros b [<-|Hb]%(Permutation_in _ Hadded); auto with datatypes.
Qed.

Lemma subsequence_part ys : forall xs p, subsequence xs ys = true -> part_of ys p -> part_of xs p.
Proof.
  enough (forall xs, subsequence xs ys = true -> NoDup ys -> part_of xs ys) as Hown.
  { intros xs p Hsub [Hdistinct Hincl]. destruct (Hown xs Hsub Hdistinct). split; eauto using incl_tran. }
  induction ys as [|y ys IH]; intros [|x xs]; try easy; [split; [constructor | easy]|].
  cbn [subsequence]. intros Hsub [Hnew Hdistinct]%NoDup_cons_iff. destruct (N.eqb_spec x y) as [->|_].
  - destruct (IH xs Hsub Hdistinct). split; [constructor|]; auto with datatypes.
  - apply andb_prop in Hsub as [_ Hsub]. destruct (IH _ Hsub Hdistinct). split; auto with datatypes.
Qed.

Section Projection.
  Context (net : network) (rd : rounding).

  Definition least_traces (traces : list (Z * list N)) : list (Z * list N) :=
    let kept := unbeaten (label_beats subsequence) traces in
    match find (fun l => is_nil (snd l)) kept with
    | Some free => [free]
    | None => sort (fun l m => lexicographic (snd l) (snd m)) kept
    end.

  Definition trace_tracks (traces : N -> list (Z * list N)) (k : N) : list track :=
    let limit := limit_of rd k in
    map (fun l => (snd l, budget_of rd limit (fst l) (snd l))) (least_traces (traces k)).

  Definition check_projection (fuel : nat) (watched : list N) (steps : list step) : result unit :=
    require (forallb (among (arcs net)) watched) (Rejected "it watches an arc that is not there") ;;
    require (increasing watched) (Malformed "the watched arcs must increase") ;;
    traces <- frontiers net rd [] (watch (among watched)) subsequence
                (fun seen => Z.of_nat (length seen)) fuel ;;
    refute (problem_of net rd (trace_tracks traces)) steps.

  Theorem check_projection_sound fuel watched steps phi :
    rounded_flow net rd phi -> check_projection fuel watched steps <> Ok tt.
  Proof.
    intros Hphi [_ [_ (traces & Htraces & Hrefuted)%bind_ok]%guard_ok]%guard_ok.
    destruct (solution_exists net rd phi Hphi (trace_tracks traces)) as [s Hs];
      [|exact (refute_sound _ s Hs _ Hrefuted)].
    intros k p Hk Hp. unfold trace_tracks, least_traces. cbv zeta. destruct find as [[idle seen]|] eqn:Hfree.
    - apply find_some in Hfree as [Hin%unbeaten_incl%(frontiers_usable _ _ _ _ _ _ _ _ _ _ Htraces) Hempty].
      destruct seen; [|easy]. eexists. split; [now left|]. repeat split; [constructor | easy|].
      right. unfold budget_of. simpl in *. split; [easy | lia].
    - pose proof (fun xs ys => subsequence_part ys xs) as Hsubsequence.
      destruct (unbeaten_keeps (label_beats subsequence) (fun l => label_under rd part_of l p) (traces k))
        as (l & Hl & Hidle & Hdistinct & Hincl).
      + intros l m. now apply label_beats_under.
      + eapply frontiers_sound; eauto using watch_part. split; [constructor | easy].
      + eexists. split; [apply in_map; rewrite sort_permutes; exact Hl|]. repeat split; auto. left.
        unfold budget_of. simpl. lia.
  Qed.
End Projection.
