(** * The proof kind [refutation]: every case of the rounded problem is closed *)

From Coq Require Import Bool List ZArith QArith Classical_Prop Lia.
From Dcmcf Require Import Problem Scaling.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate WellFormed Listing Routes Rounding
  Cases Limits Prices.
Import ListNotations.

Section Steps.
  Context (pb : problem).

  Definition unless_empty (c : case) (check : view -> result unit) : result unit :=
    match survey pb c with Some v => check v | None => Ok tt end.

  (** What is left of a case after a step. *)
  Definition take_step (known : N -> bool) (c : case) (st : step) : result (list case) :=
    match st with
    | Branch n =>
        t <- expect (lookup (by_number pb) n) (At "path" n (Rejected "it is not there")) ;;
        Ok [turn_off c n; turn_on c (n, t)]
    | Empty => unless_empty c (fun _ => Fail (Rejected "the case is not empty")) ;; Ok []
    | Limits new_lows new_highs =>
        check_arc_rows known new_lows ;;
        check_arc_rows known new_highs ;;
        unless_empty c (fun v => check_limits pb c v new_lows new_highs) ;;
        Ok [tighten pb c new_lows new_highs]
    | Prices new_lows new_highs weights =>
        check_arc_rows known new_lows ;;
        check_arc_rows known new_highs ;;
        unless_empty c (fun v =>
          m <- weights ;; check_shape pb known m ;; check_prices pb c v new_lows new_highs m) ;;
        Ok (if closes new_lows new_highs then [] else [tighten pb c new_lows new_highs])
    end.

  Fixpoint take_steps (known : N -> bool) (n : N) (steps : list step) (open : list case) : result unit :=
    match steps, open with
    | [], [] => Ok tt
    | [], _ :: _ => Fail (Rejected "the proof ends with cases open")
    | _ :: _, [] => Fail (At "step" n (Rejected "every case is already closed"))
    | st :: rest, c :: others =>
        remains <- located (At "step" n) (take_step known c st) ;;
        take_steps known (N.succ n) rest (remains ++ others)
    end.

  Definition refute (steps : list step) : result unit :=
    take_steps (among (arc_list pb)) 0 steps [whole_problem].

  Context (s : shares) (Hs : solution pb s).

  Lemma branch_sound c n t : inside pb s c -> lookup (by_number pb) n = Some t ->
    inside pb s (turn_off c n) \/ inside pb s (turn_on c (n, t)).
  Proof.
    intros [Hbetween Hoff Hon] Ht.
    destruct (classic (exists d r, used s d r /\ fst r = n)) as [(d & [m u] & Hused & <-)|Hunused].
    - right. split; [easy..|]. intros r [<-|Hr]; [|auto]. destruct (used_listed Hs _ _ Hused) as [Hd Hr].
      rewrite (number_finds pb (is_coherent _ _ Hs) d _ Hd Hr) in Ht. injection Ht as <-.
      now apply Hs in Hused.
    - left. split; [easy| |easy]. intros d r Hused. apply not_true_is_false.
      intros [Hsame|Hold]%has_add; [eauto | now rewrite (Hoff d r) in Hold].
  Qed.

  Lemma take_step_sound known c st remains :
    take_step known c st = Ok remains -> inside pb s c -> Exists (inside pb s) remains.
  Proof.
    intros Hok Hc. destruct st as [n| |new_lows new_highs|new_lows new_highs weights];
      unfold take_step, unless_empty in Hok; rewrite ?(survey_inside pb s Hs c Hc) in Hok.
    - apply bind_ok in Hok as (t & Ht%expect_ok & [= <-]). destruct (branch_sound c n t Hc Ht); auto.
    - easy.
    - apply then_ok in Hok as [_ [_ [Hrule [= <-]]%then_ok]%then_ok]. left. now apply check_limits_sound.
    - apply then_ok in Hok as [_ [_ [(m & _ & [_ Hrule]%then_ok)%bind_ok [= <-]]%then_ok]%then_ok].
      destruct (check_prices_sound pb c s Hs Hc _ _ _ Hrule) as [-> Hinside]. now left.
  Qed.

  Lemma take_steps_sound known steps : forall n open,
    take_steps known n steps open = Ok tt -> ~ Exists (inside pb s) open.
  Proof.
    induction steps as [|st steps IH]; intros n [|c others]; try easy.
    intros (remains & Hstep%located_ok & Hrest%IH)%bind_ok Hinside%Exists_cons.
    apply Hrest, Exists_app. destruct Hinside; eauto using take_step_sound.
  Qed.

  Theorem refute_sound steps : refute steps <> Ok tt.
  Proof. intros Hok. apply (take_steps_sound _ _ _ _ Hok). left. now apply inside_whole. Qed.
End Steps.

Section Refutation.
  Context (net : network) (rd : rounding).

  (** Each candidate is a track. One that is late in the empty network has the budget −1. *)
  Definition path_tracks : N -> list track :=
    let out := leaving net in
    let arc_count := length (arcs net) in
    let idle := idle_delays net in
    fun k =>
      let limit := limit_of rd k in
      map (fun p => (p, if has_room net idle k p then budget_of rd limit (zsum (idle_of rd) p) p else (-1)%Z))
        (candidates net out arc_count k).

  Definition check_refutation (steps : list step) : result unit :=
    refute (problem_of net rd path_tracks) steps.

  Theorem check_refutation_sound steps phi :
    well_formed net -> rounded_flow net rd phi -> check_refutation steps <> Ok tt.
  Proof.
    intros Hnet Hphi.
    destruct (solution_exists net rd phi Hphi path_tracks) as [s Hs]; [|now apply refute_sound with s].
    intros k p Hk [Hp Hroom _ _]. eexists. split; [apply in_map, (in_candidates net Hnet k p Hk), Hp|].
    cbv beta. rewrite Hroom.
    split; [eapply candidate_distinct, Hp | split; [apply incl_refl | left; apply Z.le_refl]].
  Qed.
End Refutation.
