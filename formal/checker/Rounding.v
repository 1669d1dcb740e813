(** * Rounding only relaxes: a flow of throughput [gamma] gives a solution of the rounded problem *)

From Coq Require Import Bool List ZArith QArith Qround Qreals Reals Lia Lra.
From Dcmcf Require Import Problem Sums Scaling.
From Dcmcf.checker Require Import Tables Arithmetic Certificate WellFormed Routes.
Import ListNotations.

(** The scale S, and C_a, I_a, B_k and L_k of docs/reference/all-paths.md. *)
Record rounding := { scale_of : Z; cap_of : N -> Z; idle_of : N -> Z; amount_of : N -> Z; limit_of : N -> Z }.

Definition round (net : network) (gamma unit : Q) (scale : Z) : rounding :=
  let t := unit * inject_Z scale in
  let cap := memo (fun a => Qceiling (capacity net a / unit)) (arcs net) in
  {| scale_of := scale;
     cap_of := cap;
     idle_of := memo (fun a => Qfloor (latency net a * t) + scale / cap a)%Z (arcs net);
     amount_of k := Qfloor (gamma * size net k / unit);
     limit_of k := Qceiling (max_delay net k * t) |}.

(** The budget of a track with these arcs, which stands for a path of this idle delay. *)
Definition budget_of (rd : rounding) (limit idle : Z) (arcs : list N) : Z :=
  (limit - idle + zsum (fun a => scale_of rd / cap_of rd a) arcs)%Z.

Definition problem_of (net : network) (rd : rounding) (tracks : N -> list track) : problem :=
  pose_problem (scale_of rd) (arcs net) (cap_of rd)
    (map (fun k => (amount_of rd k, tracks k)) (commodities net)).

(** The share of the path [p] can move to the track [t]: no load rises, and [t] meets its budget. *)
Definition stands_for (rd : rounding) (k : N) (p : path) (t : track) : Prop :=
  NoDup (fst t) /\ incl (fst t) p /\
  (budget_of rd (limit_of rd k) (zsum (idle_of rd) p) (fst t) <= snd t \/ fst t = [] /\ 0 <= snd t)%Z.

Local Open Scope R_scope.

(** What the proofs use of a flow, once it is rounded: [phi] gives each commodity's paths their shares. *)
Definition rounded_load (net : network) (rd : rounding) (phi : flow N N) (a : N) : R :=
  sum (fun k => IZR (amount_of rd k) * sum (fun e => snd e * ind (mem a (fst e))) (phi k)) (commodities net).

(** What the load adds to an arc's idle delay. *)
Definition excess (net : network) (rd : rounding) (phi : flow N N) (a : N) : R :=
  IZR (scale_of rd) / (IZR (cap_of rd a) - rounded_load net rd phi a) - IZR (scale_of rd / cap_of rd a).

Record carries (net : network) (rd : rounding) (phi : flow N N) (k : N) (p : path) : Prop := {
  carrier_candidate : candidate net k p;
  carrier_has_room : has_room net (idle_delays net) k p = true;
  carrier_usable : (zsum (idle_of rd) p < limit_of rd k)%Z;
  carrier_on_time : sum (excess net rd phi) p <= IZR (limit_of rd k - zsum (idle_of rd) p)
}.

Record rounded_flow (net : network) (rd : rounding) (phi : flow N N) : Prop := {
  rounded_scale : (0 < scale_of rd)%Z;
  rounded_arcs : NoDup (arcs net);
  rounded_idle : forall a, In a (arcs net) -> (0 <= idle_of rd a)%Z;
  rounded_amount : forall k, In k (commodities net) -> (0 <= amount_of rd k)%Z;
  rounded_total : forall k, In k (commodities net) -> sum snd (phi k) = 1;
  rounded_entry :
    forall k p x, In k (commodities net) -> In (p, x) (phi k) -> 0 < x /\ carries net rd phi k p;
  rounded_spare : forall a, In a (arcs net) -> 0 <= rounded_load net rd phi a < IZR (cap_of rd a)
}.

Section Rounding.
  Context (net : network) (Hnet : well_formed net) (gamma unit : Q) (S : Z) (f : flow N N).
  Hypotheses (Hgamma : 0 < Q2R gamma) (Hunit : 0 < Q2R unit) (HS : (0 < S)%Z).
  Hypothesis Hf : exact_flow net f (Q2R gamma).

  Let rd := round net gamma unit S.
  Let phi k := map (fun e => (fst e, snd e / Q2R gamma)) (f k).
  Let t := Q2R unit * IZR S.
  Let Hscale : 0 < IZR S := IZR_lt _ _ HS.
  Let Hfeasible := exact_feasible _ _ _ Hf.

  Let t_positive : 0 < t.
  Proof. now apply Rmult_lt_0_compat. Qed.

  Let amount_range k : In k (commodities net) ->
    0 <= IZR (amount_of rd k) <= Q2R gamma * Q2R (size net k) / Q2R unit.
  Proof.
    intros Hk%(size_positive _ Hnet). rewrite <- Q2R_mult, <- Q2R_quotient. split; [|apply floor_le].
    apply IZR_le, floor_nonneg. autorewrite with to_real. apply quotient_nonneg; nra.
  Qed.

  Let cap_ge a : Q2R (capacity net a) / Q2R unit <= IZR (cap_of rd a).
  Proof. cbn [rd round cap_of]. rewrite memo_eq, <- Q2R_quotient. apply ceiling_ge. Qed.

  Let limit_ge k : Q2R (max_delay net k) * t <= IZR (limit_of rd k).
  Proof. eapply Rle_trans; [|apply ceiling_ge]. autorewrite with to_real. apply Rle_refl. Qed.

  Let idle_range a :
    In a (arcs net) -> 0 <= IZR (idle_of rd a) - IZR (S / cap_of rd a) <= Q2R (latency net a) * t.
  Proof.
    intros Ha%(latency_nonnegative _ Hnet). cbn [rd round idle_of cap_of]. rewrite memo_eq, plus_IZR.
    set (x := (latency net a * _)%Q).
    assert (Hx : Q2R x = Q2R (latency net a) * t) by (unfold x; now autorewrite with to_real).
    pose proof (floor_le x). assert (0 <= IZR (Qfloor x)) by (apply IZR_le, floor_nonneg; nra). lra.
  Qed.

  Let load_range a : 0 <= rounded_load net rd phi a <= load net f a / Q2R unit.
  Proof.
    assert (Hshare : forall k, In k (commodities net) ->
      let x := sum (fun e => snd e * ind (mem a (fst e))) (phi k) in
      0 <= x /\ sum (fun '(p, y) => y * crosses net p a) (f k) = x * Q2R gamma).
    { intros k Hk. unfold phi. cbv zeta. rewrite sum_map. split.
      - apply sum_nonneg. intros [p x] He%(exact_positive _ _ _ Hf); [|easy].
        apply Rmult_le_pos; [apply quotient_nonneg; simpl; lra | apply ind_range].
      - rewrite <- sum_scal_r. apply sum_ext. intros [p x] _. rewrite crosses_mem. simpl. field. lra. }
    split.
    - apply sum_nonneg. intros k Hk. apply Rmult_le_pos; [now apply amount_range | now apply Hshare].
    - unfold load, Rdiv. rewrite <- sum_scal_r. apply sum_le. intros k Hk.
      destruct (Hshare k Hk) as [Hsign ->], (amount_range k Hk). unfold Rdiv in *. nra.
  Qed.

  (** The rounded queue is no slower than the real one, at the flow's load and at none. *)
  Let queue_le a y load : y <= load / Q2R unit -> load < Q2R (capacity net a) ->
    y < IZR (cap_of rd a) /\ IZR S / (IZR (cap_of rd a) - y) <= 1 / (Q2R (capacity net a) - load) * t.
  Proof.
    intros Hy Hload. pose proof (cap_ge a).
    assert (0 < (Q2R (capacity net a) - load) / Q2R unit) by (apply Rdiv_lt_0_compat; lra). split; [lra|].
    replace (_ * t) with (IZR S / ((Q2R (capacity net a) - load) / Q2R unit)) by (unfold t; field; lra).
    apply quotient_le; lra.
  Qed.

  Let idle_queue a : In a (arcs net) -> 0 <= IZR (S / cap_of rd a) <= 1 / Q2R (capacity net a) * t.
  Proof.
    intros Ha%(capacity_positive _ Hnet). destruct (queue_le a 0 0) as [Hcap%lt_IZR Hqueue]; [lra | easy|].
    rewrite !Rminus_0_r in Hqueue. pose proof (IZR_div_le S (cap_of rd a) ltac:(lia)).
    split; [apply IZR_le, Z.div_pos; lia | lra].
  Qed.

  Let entry_carries k p x : In k (commodities net) -> In (p, x) (f k) -> carries net rd phi k p.
  Proof.
    intros Hk He. pose proof (exact_positive _ _ _ Hf k p x Hk He) as Hx.
    pose proof (on_candidates _ _ Hfeasible k p x Hk He) as Hp.
    pose proof (used_path_has_room net Hnet f Hfeasible k p x Hk He Hx) as Hroom.
    pose proof (on_time _ _ Hfeasible k p x Hk He Hx) as Htime. pose proof (limit_ge k).
    split; [easy | now apply has_room_complete | apply lt_IZR | rewrite minus_IZR]; rewrite IZR_zsum.
    - assert (sum (fun a => IZR (idle_of rd a)) p <= idle_delay net p * t); [|nra].
      unfold idle_delay. rewrite <- sum_scal_r. apply sum_le. intros a Ha%(candidate_arcs net k p Hp).
      pose proof (idle_range a Ha). pose proof (idle_queue a Ha). lra.
    - assert (sum (excess net rd phi) p + sum (fun a => IZR (idle_of rd a)) p <= delay net f p * t); [|nra].
      unfold delay. rewrite <- sum_scal_r, <- sum_plus. apply sum_le. intros a Ha%(candidate_arcs net k p Hp).
      pose proof (idle_range a Ha).
      pose proof (queue_le a _ _ (proj2 (load_range a)) (below_capacity _ _ Hfeasible a Ha)).
      unfold excess, arc_delay. change (scale_of rd) with S. lra.
  Qed.

  Theorem flow_rounds : exists phi, rounded_flow net (round net gamma unit S) phi.
  Proof.
    exists phi. fold rd. split.
    - exact HS.
    - apply Hnet.
    - intros a Ha. apply le_IZR. pose proof (idle_range a Ha). pose proof (idle_queue a Ha). lra.
    - intros k Hk. now apply le_IZR, amount_range.
    - intros k Hk. unfold phi, Rdiv. rewrite sum_map. simpl.
      rewrite (sum_scal_r _ snd), (exact_total _ _ _ Hf k Hk). field. lra.
    - intros k p y Hk ([q x] & [= <- <-] & He)%in_map_iff.
      split; [apply Rdiv_lt_0_compat; eauto using exact_positive | eauto].
    - intros a Ha. split; [apply load_range|].
      apply (queue_le a _ _ (proj2 (load_range a)) (below_capacity _ _ Hfeasible a Ha)).
  Qed.
End Rounding.

(** ** Moving each path's share to a track that stands for it *)

Section Moving.
  Context (net : network) (rd : rounding) (phi : flow N N) (Hphi : rounded_flow net rd phi).

  Lemma excess_nonneg a : In a (arcs net) -> 0 <= excess net rd phi a.
  Proof.
    intros Hload%(rounded_spare _ _ _ Hphi). pose proof (IZR_lt _ _ (rounded_scale _ _ _ Hphi)).
    assert (IZR (scale_of rd / cap_of rd a) <= IZR (scale_of rd) / IZR (cap_of rd a))
      by (apply IZR_div_le, le_IZR; lra).
    pose proof
      (quotient_le (IZR (scale_of rd)) (IZR (cap_of rd a) - rounded_load net rd phi a) (IZR (cap_of rd a))).
    unfold excess. lra.
  Qed.

  Context (tracks : N -> list track).
  Hypothesis Htracks : forall k p,
    In k (commodities net) -> carries net rd phi k p -> exists t, In t (tracks k) /\ stands_for rd k p t.

  Let justified (r : route) := exists k p, carries net rd phi k p /\ stands_for rd k p (snd r).

  Let move_entries k first : In k (commodities net) -> forall entries, incl entries (phi k) ->
    exists w, sum snd w = sum snd entries /\
      (forall r x, In (r, x) w -> 0 <= x /\ In r (number_from first (tracks k)) /\ justified r) /\
      forall a, sum (fun rx => snd rx * over a (fst rx)) w <=
        sum (fun e => snd e * ind (mem a (fst e))) entries.
  Proof.
    intros Hk. induction entries as [|[p x] entries IH]; [exists []; simpl; intuition lra|].
    intros [[Hx Hp]%(rounded_entry _ _ _ Hphi) (w & Htotal & Hroutes & Hloads)%IH]%incl_cons_inv; [|easy].
    destruct (Htracks k p Hk Hp) as (t & Ht & Hstands).
    rewrite <- (number_from_items (tracks k) first) in Ht. apply in_map_iff in Ht as (r & <- & Hr).
    exists ((r, x) :: w). simpl. split; [lra | split].
    - intros r' x' [[= <- <-]|Hin]; [|auto]. repeat split; [lra | easy | now exists k, p].
    - intros a. specialize (Hloads a). unfold over at 1.
      destruct (mem_spec a (route_arcs r)) as [Ha%Hstands|], (mem_spec a p); simpl; easy || lra.
  Qed.

  Let move_commodities ks : incl ks (commodities net) -> forall first, exists s,
    map fst s = demands_from first (map (fun k => (amount_of rd k, tracks k)) ks) /\
    (forall d w, In (d, w) s -> divides d w /\ forall r x, In (r, x) w -> justified r) /\
    forall a, Y s a <=
      sum (fun k => IZR (amount_of rd k) * sum (fun e => snd e * ind (mem a (fst e))) (phi k)) ks.
  Proof.
    induction ks as [|k ks IH]; [exists []; unfold Y, carried; simpl; intuition lra|].
    intros [Hk Hks]%incl_cons_inv first.
    destruct (move_entries k first Hk _ (incl_refl _)) as (w & Htotal & Hroutes & Hload).
    destruct (IH Hks (first + N.of_nat (length (tracks k)))%N) as (s & Hserves & Hdivides & Hloads).
    eexists ((_, w) :: s). simpl. rewrite Hserves. split; [reflexivity | split].
    - intros d w' [[= <- <-]|Hin]; [|auto]. rewrite (rounded_total _ _ _ Hphi k Hk) in Htotal.
      split; [split; [easy|]|]; now intros r x Hr%Hroutes.
    - intros a. apply Rplus_le_compat; [|apply Hloads].
      apply Rmult_le_compat_l; [now apply IZR_le, Hphi | apply Hload].
  Qed.

  Theorem solution_exists : exists s, solution (problem_of net rd tracks) s.
  Proof.
    destruct (move_commodities _ (incl_refl _) 0%N) as (s & Hserves & Hdivides & Hloads).
    change (forall a, Y s a <= rounded_load net rd phi a) in Hloads. exists s. split.
    - apply posed_coherent; try apply Hphi. intros want (k & <- & Hk)%in_map_iff. now apply Hphi.
    - exact Hserves.
    - apply Hdivides.
    - intros a Ha%(rounded_spare _ _ _ Hphi). specialize (Hloads a). simpl. lra.
    - intros d r (w & x & Hd & Hr).
      destruct (proj2 (Hdivides d w Hd) r x Hr) as (k & p & Hp & Hdistinct & Hpart & Hbudget).
      pose proof (candidate_arcs net k p (carrier_candidate _ _ _ _ _ Hp)) as Harcs.
      split; [easy | now apply incl_tran with p|]. unfold route_arcs, budget.
      destruct Hbudget as [Hbudget%IZR_le|[-> Hbudget%IZR_le]]; [|easy].
      unfold budget_of in Hbudget. rewrite plus_IZR, IZR_zsum in Hbudget.
      pose proof (carrier_on_time _ _ _ _ _ Hp).
      pose proof (sum_incl (excess net rd phi) _ p Hdistinct Hpart (fun a Ha =>
        excess_nonneg a (Harcs a Ha))).
      apply Rle_trans
        with (sum (fun a => excess net rd phi a + IZR (scale_of rd / cap_of rd a)) (fst (snd r)));
        [|rewrite sum_plus; lra].
      apply sum_le. intros a Ha%Hpart%Harcs%(rounded_spare _ _ _ Hphi). specialize (Hloads a).
      pose proof (IZR_lt _ _ (rounded_scale _ _ _ Hphi)). unfold excess, queue. simpl.
      ring_simplify. apply quotient_le; lra.
  Qed.
End Moving.
