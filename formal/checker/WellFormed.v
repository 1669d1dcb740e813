(** * The instance is well formed *)

From Coq Require Import Bool List QArith Reals.
From Dcmcf Require Import Problem Sums Scaling.
From Dcmcf.checker Require Import Results Tables Sorting Arithmetic Certificate.
Import ListNotations.

Definition is_nil {A} (items : list A) : bool := match items with [] => true | _ => false end.

Section WellFormed.
  Context (net : network).

  Lemma crosses_mem p a : crosses net p a = ind (mem a p).
  Proof. unfold crosses. now destruct in_dec, (mem_spec a p). Qed.

  Definition leaving : table (list N) := group_by (tail net) (arcs net).

  Fixpoint is_walk (known : N -> bool) (u : N) (p : path) (v : N) : bool :=
    match p with
    | [] => (u =? v)%N
    | a :: rest => known a && (tail net a =? u)%N && is_walk known (head net a) rest v
    end.

  Definition is_simple (known : N -> bool) (k : N) (p : path) : bool :=
    is_walk known (source net k) p (target net k) && distinct (source net k :: map (head net) p).

  Lemma is_simple_sound k p : is_simple (among (arcs net)) k p = true -> simple_path net k p.
  Proof.
    intros [Hwalk Hnodes%distinct_sound]%andb_prop. split; [clear Hnodes | easy].
    revert Hwalk. generalize (source net k). induction p as [|a p IH]; intros u; [apply N.eqb_eq|].
    intros [[Ha%among_sound Hu%N.eqb_eq]%andb_prop Hrest]%andb_prop. simpl. auto.
  Qed.

  Definition check_arc (a : N) : result unit :=
    require (qlt 0 (capacity net a)) (Malformed "the capacity must be positive") ;;
    require (qle 0 (latency net a)) (Malformed "the latency must not be negative").

  Definition check_commodity (known nodes : N -> bool) (k : N) : result unit :=
    require (nodes (source net k) && nodes (target net k)) (Malformed "no arc touches one of its ends") ;;
    require (negb (source net k =? target net k)%N) (Malformed "its source is its target") ;;
    require (qlt 0 (size net k)) (Malformed "the size must be positive") ;;
    require (qlt 0 (max_delay net k)) (Malformed "the delay limit must be positive") ;;
    match paths net k with
    | Listed listed =>
        require (no_repeats hash_list same_list listed) (Malformed "a path is listed twice") ;;
        require (forallb (is_simple known k) listed)
          (Malformed "a path is not a simple path between its ends")
    | _ => Ok tt
    end.

  Definition check_network : result unit :=
    let known := among (arcs net) in
    let nodes := among (map (tail net) (arcs net) ++ map (head net) (arcs net)) in
    require (distinct (arcs net)) (Malformed "an arc's id is repeated") ;;
    require (distinct (commodities net)) (Malformed "a commodity's id is repeated") ;;
    require (negb (is_nil (commodities net))) (Malformed "it has no commodity") ;;
    each (arcs net) (fun a => located (At "arc" a) (check_arc a)) ;;
    each (commodities net) (fun k => located (At "commodity" k) (check_commodity known nodes k)).

  Definition listed_once : Prop :=
    forall k listed, In k (commodities net) -> paths net k = Listed listed -> NoDup listed.

  Lemma check_arc_sound a :
    check_arc a = Ok tt -> (0 < Q2R (capacity net a) /\ 0 <= Q2R (latency net a))%R.
  Proof. now intros [Hcapacity%qlt_positive Hlatency%require_ok%qle_nonneg]%guard_ok. Qed.

  Lemma check_commodity_sound nodes k :
    check_commodity (among (arcs net)) nodes k = Ok tt ->
    source net k <> target net k /\ (0 < Q2R (size net k))%R /\ (0 < Q2R (max_delay net k))%R /\
    forall listed, paths net k = Listed listed ->
      NoDup listed /\ forall p, In p listed -> simple_path net k p.
  Proof.
    intros [_ [Hends%negb_true_iff%N.eqb_neq Hok]%guard_ok]%guard_ok.
    apply guard_ok in Hok as [Hsize%qlt_positive [Hlimit%qlt_positive Hok]%guard_ok].
    do 3 (split; [easy|]). intros listed Hlisted. rewrite Hlisted in Hok.
    apply guard_ok in Hok as [Honce%(no_repeats_sound _ _ same_list_spec) Hsimple%require_ok].
    rewrite forallb_forall in Hsimple. auto using is_simple_sound.
  Qed.

  Theorem check_network_sound : check_network = Ok tt -> well_formed net /\ listed_once.
  Proof.
    intros [Harcs%distinct_sound [Hcommodities%distinct_sound [Hsome Hok]%guard_ok]%guard_ok]%guard_ok.
    apply then_ok in Hok as [Heach_arc Heach_commodity].
    pose proof (fun a Ha => check_arc_sound a (located_ok _ _ _ (each_ok _ _ Heach_arc a Ha))) as Harc.
    pose proof (fun k Hk => check_commodity_sound _ k (located_ok _ _ _ (each_ok _ _ Heach_commodity k Hk)))
      as Hcommodity.
    split; [split; try easy; try apply Harc; try apply Hcommodity|].
    - now destruct (commodities net).
    - intros k listed p Hk Hlisted. now apply (Hcommodity k Hk).
    - intros k listed Hk Hlisted. now apply (Hcommodity k Hk).
  Qed.

  (** ** Delays in the empty network *)

  Definition idle_delays : N -> Q := memo (fun a => qadd (latency net a) (/ capacity net a)) (arcs net).

  Definition has_room (idle : N -> Q) (k : N) (p : path) : bool := qlt (qsum idle p) (max_delay net k).

  Lemma idle_delays_spec a : Q2R (idle_delays a) = (Q2R (latency net a) + 1 / Q2R (capacity net a))%R.
  Proof. unfold idle_delays, Rdiv. now rewrite memo_eq, Q2R_qadd, Q2R_inverse, Rmult_1_l. Qed.

  Lemma has_room_complete k p :
    (idle_delay net p < Q2R (max_delay net k))%R -> has_room idle_delays k p = true.
  Proof.
    intros Hroom. apply qlt_complete. now rewrite Q2R_qsum, (sum_ext _ _ _ (fun a _ => idle_delays_spec a)).
  Qed.

  Lemma idle_nonneg : well_formed net ->
    forall a, In a (arcs net) -> (0 <= Q2R (latency net a) + 1 / Q2R (capacity net a))%R.
  Proof.
    intros Hnet a Ha.
    apply Rplus_le_le_0_compat, quotient_nonneg; [now apply Hnet | apply Rle_0_1 | now apply Hnet].
  Qed.
End WellFormed.
