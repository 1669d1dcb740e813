(** * Every path from the source to the target is one of four kinds *)

From Coq Require Import List Reals Lia.
From Dcmcf Require Import Problem Sums.
From Dcmcf.reduction Require Import Network Lists Constants.
Import ListNotations.

Inductive route : Set :=
| Short (h : hub)     (* through one hub and nothing else *)
| Direct (i j : nat)  (* from object [i] to triplet [j], then to the target *)
| Long (i j : nat)    (* from object [i] to triplet [j], then along its chain *)
| Detour (j : nat).   (* from the source to triplet [j], then along its chain *)

Section Routes.
  Context {input : Input}.

  Definition routes : list route :=
    map Short hubs ++ grid Direct objects triplets ++ grid Long objects triplets ++
    map Detour triplets.

  (** From [V j l] along [count] arcs of the chain, and then out of its end. *)
  Definition chain (j l count : nat) : list arc :=
    map (Link j) (seq l count) ++ [Leave (ChainEnd j)].

  Definition path (r : route) : list arc :=
    match r with
    | Short h => [Enter h; Leave h]
    | Direct i j => [Enter (Object i); Crossing i j; Leave (Triplet j)]
    | Long i j => Enter (Object i) :: Crossing i j :: chain j 0 N
    | Detour j => Enter (Triplet j) :: chain j 0 N
    end.

  Lemma routes_distinct : NoDup routes.
  Proof. unfold routes. no_repeats. Qed.

  Lemma path_injective : FinFun.Injective path.
  Proof.
    pose proof N_positive as Hchain. intros r r'. unfold path, chain.
    destruct N as [|count]; [lia|]. destruct r, r'; simpl; congruence.
  Qed.

  Lemma sum_routes y :
    (sum y routes =
     sum (fun h => y (Short h)) hubs +
     sum (fun i => sum (fun j => y (Direct i j)) triplets) objects +
     sum (fun i => sum (fun j => y (Long i j)) triplets) objects +
     sum (fun j => y (Detour j)) triplets)%R.
  Proof. unfold routes. rewrite !sum_app, !sum_map, !sum_grid. ring. Qed.

  (** ** Membership *)

  Definition is_hub (h : hub) : Prop :=
    match h with Object i => In i objects | Triplet j | ChainEnd j => In j triplets end.

  Definition is_arc (a : arc) : Prop :=
    match a with
    | Enter h | Leave h => is_hub h
    | Crossing i j => In i objects /\ In j triplets
    | Link j l => In j triplets /\ In l (seq 0 N)
    end.

  Definition is_route (r : route) : Prop :=
    match r with
    | Short h => is_hub h
    | Direct i j | Long i j => In i objects /\ In j triplets
    | Detour j => In j triplets
    end.

  Lemma in_hubs h : In h hubs <-> is_hub h.
  Proof.
    split; [now apply hub_cases|]. unfold Network.hubs. destruct h; intros Hh; find_member.
  Qed.

  Lemma in_arcs a : In a (arcs net) <-> is_arc a.
  Proof.
    cbn [arcs network]. split; intros Ha.
    - split_membership; cbn [is_arc]; rewrite <- ?in_hubs; auto.
    - destruct a; cbn [is_arc] in Ha; rewrite <- ?in_hubs in Ha; split_membership; find_member.
  Qed.

  Lemma in_routes r : In r routes <-> is_route r.
  Proof.
    unfold routes. split; intros Hr.
    - split_membership; cbn [is_route]; rewrite <- ?in_hubs; auto.
    - destruct r; cbn [is_route] in Hr; rewrite <- ?in_hubs in Hr; split_membership; find_member.
  Qed.

  Lemma first_link : In 0 (seq 0 N).
  Proof. apply in_seq. pose proof N_positive. lia. Qed.

  (** ** The network has no cycle *)

  Definition rank (x : node) : nat :=
    match x with Source => 0 | U _ => 1 | V _ l => 2 + l | Target => 3 + N end.

  Lemma arc_climbs a : rank (tail net a) < rank (head net a).
  Proof. destruct a as [[]|[]| |]; cbn [tail head network hub_node rank]; lia. Qed.

  Lemma walk_climbs p : forall x y,
    walk net x p y ->
    NoDup (x :: map (head net) p) /\ forall z, In z (x :: map (head net) p) -> rank x <= rank z.
  Proof.
    induction p as [|a p IH]; intros x y Hwalk.
    - split; [repeat constructor; auto|now intros z [<-|[]]].
    - destruct Hwalk as (_ & <- & [Hdistinct Habove]%IH). pose proof (arc_climbs a). split.
      + constructor; [intros Hback%Habove; lia|assumption].
      + intros z [<-|Hz%Habove]; lia.
  Qed.

  (** ** Each route is a walk *)

  Lemma walk_chain j count : forall l,
    In j triplets -> l + count = N -> walk net (V j l) (chain j l count) Target.
  Proof.
    induction count as [|count IH]; intros l Hj Hl.
    - replace l with N by lia. repeat split. now apply in_arcs.
    - split; [|split; [reflexivity|apply IH; [assumption|lia]]].
      apply in_arcs. split; [assumption|]. apply in_seq. lia.
  Qed.

  Lemma walk_route r : is_route r -> walk net Source (path r) Target.
  Proof.
    destruct r; cbn [path walk is_route]; rewrite !in_arcs; cbn [is_arc is_hub];
      repeat split; try apply walk_chain; tauto.
  Qed.

  (** ** Each walk is a route *)

  Lemma walk_from_target p : walk net Target p Target -> p = [].
  Proof. destruct p as [|[[]|[]| |] p]; [reflexivity|..]; now intros (_ & Htail & _). Qed.

  Lemma walk_from_chain j p : forall l,
    walk net (V j l) p Target -> (l = 0 /\ p = [Leave (Triplet j)]) \/ p = chain j l (N - l).
  Proof.
    induction p as [|a p IH]; intros l Hwalk; [discriminate|].
    destruct Hwalk as (Ha%in_arcs & Htail & Hrest).
    destruct a as [h|[i|j'|j']|i j'|j' l']; try discriminate; injection Htail as -> <-.
    - left. now rewrite (walk_from_target p Hrest).
    - right. now rewrite (walk_from_target p Hrest), Nat.sub_diag.
    - right. destruct Ha as [_ Hl%in_seq]. destruct (IH _ Hrest) as [[Hzero _]| ->]; [discriminate|].
      now replace (N - l') with (S (N - S l')) by lia.
  Qed.

  Lemma walk_from_triplet j p :
    walk net (V j 0) p Target -> p = [Leave (Triplet j)] \/ p = chain j 0 N.
  Proof. intros [[_ ->]| ->]%walk_from_chain; rewrite ?Nat.sub_0_r; auto. Qed.

  Lemma walk_from_source p : walk net Source p Target -> exists r, path r = p /\ is_route r.
  Proof.
    destruct p as [|a p]; [discriminate|]. intros (Hhub%in_arcs & Htail & Hrest).
    destruct a as [[i|j|j]|[]| |]; try discriminate.
    - destruct p as [|b p]; [discriminate|]. destruct Hrest as (Hb%in_arcs & Hfrom & Hrest).
      destruct b as [|[i'| |]|i' j|]; try discriminate; injection Hfrom as ->.
      + rewrite (walk_from_target p Hrest). now exists (Short (Object i)).
      + destruct (walk_from_triplet j p Hrest) as [->| ->];
          [now exists (Direct i j)|now exists (Long i j)].
    - destruct (walk_from_triplet j p Hrest) as [->| ->];
        [now exists (Short (Triplet j))|now exists (Detour j)].
    - destruct (walk_from_chain j p N Hrest) as [[Hzero _]| ->]; [pose proof N_positive; lia|].
      rewrite Nat.sub_diag. now exists (Short (ChainEnd j)).
  Qed.

  Theorem simple_paths k p : simple_path net k p <-> In p (map path routes).
  Proof.
    rewrite in_map_iff. split.
    - intros [(r & Hp & Hr%in_routes)%walk_from_source _]. eauto.
    - intros (r & <- & Hwalk%in_routes%walk_route). split; [assumption|].
      apply (walk_climbs _ _ _ Hwalk).
  Qed.

  Lemma path_on_arcs r a : is_route r -> In a (path r) -> is_arc a.
  Proof.
    destruct r; cbn [path is_route]; unfold chain; intros Hr Ha; split_membership;
      cbn [is_arc is_hub]; auto.
  Qed.
End Routes.
