(** * The proof kind [stranded]: a commodity has no path that can carry anything *)

From Coq Require Import Bool List QArith Reals Lra.
From Dcmcf Require Import Problem Sums Scaling.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate WellFormed Labels.
Import ListNotations.

Section Stranded.
  Context (net : network).

  Definition check_stranded (fuel : nat) (k : N) : result unit :=
    require (mem k (commodities net)) (Rejected "there is no such commodity") ;;
    let idle := idle_delays net in
    let in_time delay := qlt delay (max_delay net k) in
    delays <- find_labels net 0 (fun delay a => qadd delay (idle a)) qle qle (fun _ => in_time) fuel [k] ;;
    require (negb (existsb in_time (delays k)))
      (At "commodity" k (Rejected "it has a path that can carry flow")).

  Hypothesis Hnet : well_formed net.
  Local Open Scope R_scope.

  Theorem check_stranded_sound fuel k f gamma :
    check_stranded fuel k = Ok tt -> 0 < gamma -> ~ exact_flow net f gamma.
  Proof.
    intros [Hk (delays & Hdelays & Hnone%require_ok%negb_true_iff)%bind_ok]%guard_ok Hgamma [Hf _ Htotal].
    destruct (mem_spec k (commodities net)) as [Hin|]; [|easy].
    destruct (sum_positive_member snd (f k)) as ([p x] & He & Hx); [now rewrite Htotal|].
    pose proof (on_candidates _ _ Hf k p x Hin He) as Hp.
    pose proof (used_path_has_room net Hnet f Hf k p x Hin He Hx) as Hroom.
    assert (Hin_time : forall q r l, p = q ++ r -> Q2R l <= idle_delay net q ->
      qlt l (max_delay net k) = true).
    { intros q r l -> Hl. apply qlt_complete.
      assert (0 <= idle_delay net r).
      { apply sum_nonneg. intros a Ha. apply (idle_nonneg net Hnet), (candidate_arcs net k _ Hp).
        auto with datatypes. }
      unfold idle_delay in *. rewrite sum_app in Hroom. lra. }
    apply find_labels_sound with (under := fun l q => Q2R l <= idle_delay net q) (k := k) (p := p)
      in Hdelays as (l & Hl & Hunder); simpl; eauto.
    - apply not_true_iff_false in Hnone. apply Hnone, existsb_exists. eauto using app_nil_end.
    - rewrite Q2R_zero. apply Rle_refl.
    - intros l q a. unfold idle_delay. rewrite sum_app, Q2R_qadd, idle_delays_spec. simpl. lra.
    - intros l m q Hle%qle_true. lra.
  Qed.
End Stranded.
