(** * A commodity's candidates as a list, depth first *)

From Coq Require Import Bool List FinFun NArith Lia.
From Dcmcf Require Import Problem Scaling.
From Dcmcf.checker Require Import Tables Certificate WellFormed.
Import ListNotations.

Lemma NoDup_app {A} (xs ys : list A) :
  NoDup xs -> NoDup ys -> (forall x, In x xs -> ~ In x ys) -> NoDup (xs ++ ys).
Proof.
  induction 1 as [|x xs Hnew _ IH]; simpl; intros Hys Hapart; [easy|].
  constructor; [rewrite in_app_iff; firstorder | auto].
Qed.

Section Listing.
  Context (net : network).

  (** The paths from [u] to [goal] that have at most [hops] arcs and enter no node of [visited]. *)
  Fixpoint paths_from (out : table (list N)) (goal : N) (hops : nat) (visited : numbers) (u : N)
    : list path :=
    if (u =? goal)%N then [[]]
    else match hops with
         | O => []
         | S hops =>
             flat_map (fun a =>
               let v := head net a in
               if has visited v then [] else map (cons a) (paths_from out goal hops (add visited v) v))
               (members out u)
         end.

  (** No simple path has more arcs than the network, which has [arc_count]. *)
  Definition most_hops (arc_count : nat) (k : N) : nat :=
    match paths net k with AllWithin max_hops => max_hops | _ => arc_count end.

  Definition candidates (out : table (list N)) (arc_count : nat) (k : N) : list path :=
    match paths net k with
    | Listed listed => listed
    | _ => paths_from out (target net k) (most_hops arc_count k) (add Blank (source net k)) (source net k)
    end.

  Lemma in_leaving u a : In a (members (leaving net) u) <-> In a (arcs net) /\ tail net a = u.
  Proof. apply in_group_by. Qed.

  Lemma walk_ends u p v : walk net u p v -> p <> [] -> In v (map (head net) p).
  Proof.
    revert u. induction p as [|a [|b p] IH]; intros u Hwalk Hsome; [easy | left; apply Hwalk|].
    right. apply (IH (head net a)); [apply Hwalk | easy].
  Qed.

  Lemma in_paths_from goal hops : forall visited u p, has visited u = true ->
    In p (paths_from (leaving net) goal hops visited u) <->
    walk net u p goal /\ length p <= hops /\ NoDup (map (head net) p) /\
    forall v, In v (map (head net) p) -> has visited v <> true.
  Proof.
    induction hops as [|hops IH]; intros visited u p Hu; simpl; destruct (N.eqb_spec u goal) as [->|Hfar].
    1, 3: split; [intros [<-|[]]; simpl; auto using NoDup_nil with arith|];
      intros (Hwalk & _ & _ & Hnew); destruct p; [now left|];
      now destruct (Hnew goal (walk_ends _ _ _ Hwalk ltac:(easy))).
    - split; [easy|]. destruct p; simpl; [tauto | lia].
    - assert (Hadded : forall v, has (add visited v) v = true) by (intros; apply has_add; auto).
      rewrite in_flat_map. split.
      + intros (a & [Ha Htail]%in_leaving & Hp). destruct (has visited (head net a)) eqn:Hhead; [easy|].
        apply in_map_iff in Hp as (q & <- & (Hwalk & Hhops & Hnodes & Hnew)%IH); [|easy].
        setoid_rewrite has_add in Hnew. simpl. repeat split; auto with arith.
        * constructor; [|easy]. intros Hin. apply (Hnew _ Hin). auto.
        * intros v [<-|Hv]; [congruence|]. specialize (Hnew v Hv). tauto.
      + destruct p as [|a q]; simpl; [tauto|].
        intros ((Ha & Htail & Hwalk) & Hhops & [Hfirst Hnodes]%NoDup_cons_iff & Hnew).
        exists a. split; [now apply in_leaving|].
        destruct (has visited (head net a)) eqn:Hhead; [now apply (Hnew (head net a)); auto|].
        apply in_map, IH; [easy|]. repeat split; auto with arith.
        intros v Hv [->|Hold]%has_add; [easy | apply (Hnew v); auto].
  Qed.

  Hypothesis Hnet : well_formed net.

  Lemma paths_from_distinct goal hops :
    forall visited u, NoDup (paths_from (leaving net) goal hops visited u).
  Proof.
    induction hops as [|hops IH]; intros visited u; simpl; destruct (u =? goal)%N;
      try (repeat constructor; easy).
    assert (Hout : NoDup (members (leaving net) u))
      by (unfold leaving; rewrite members_group_by; apply NoDup_filter, Hnet).
    induction Hout as [|a out Hnew _ IHout]; simpl; [constructor|].
    destruct (has visited (head net a)); [easy|]. apply NoDup_app; [|easy|].
    - apply Injective_map_NoDup; [now intros p q [=] | apply IH].
    - intros p (q & <- & _)%in_map_iff (b & Hb & Hp)%in_flat_map.
      destruct (has visited (head net b)); [easy|]. now apply in_map_iff in Hp as (r & [= -> _] & _).
  Qed.

  Lemma candidate_hops k p : candidate net k p -> length p <= most_hops (length (arcs net)) k.
  Proof.
    intros Hp. pose proof (NoDup_incl_length (candidate_distinct net k p Hp) (candidate_arcs net k p Hp)).
    destruct Hp as [_ Hchoice]. unfold most_hops. now destruct (paths net k).
  Qed.

  Theorem in_candidates k p :
    In k (commodities net) -> In p (candidates (leaving net) (length (arcs net)) k) <-> candidate net k p.
  Proof.
    intros Hk. pose proof (candidate_hops k p) as Hhops.
    assert (Hsearch : forall hops,
      In p (paths_from (leaving net) (target net k) hops (add Blank (source net k)) (source net k)) <->
      simple_path net k p /\ length p <= hops).
    { intros hops. rewrite in_paths_from by (apply has_add; auto).
      unfold simple_path. rewrite NoDup_cons_iff. setoid_rewrite has_add. setoid_rewrite has_blank.
      intuition (subst; eauto; discriminate). }
    unfold candidates, candidate, most_hops in *. destruct (paths net k) eqn:Hpaths; rewrite ?Hsearch.
    - split; [eauto using listed_simple | tauto].
    - tauto.
    - tauto.
  Qed.

  Theorem candidates_distinct arc_count k :
    listed_once net -> In k (commodities net) -> NoDup (candidates (leaving net) arc_count k).
  Proof.
    intros Honce Hk. unfold candidates. destruct (paths net k) eqn:Hpaths; eauto using paths_from_distinct.
  Qed.
End Listing.
