(** * The checker, and what it means when it accepts *)

From Coq Require Import Bool List QArith Reals Lra.
From Dcmcf Require Import Problem Scaling.
From Dcmcf.checker Require Import Results Arithmetic Certificate WellFormed Flows Stranded Rounding Refutation
  Rents Projection Forcing.

(** [grain] is the proof's [unit]. *)
Definition check_rounded (net : network) (gamma grain : Q) (scale : Z) (check : rounding -> result unit)
  : result unit :=
  require (qlt 0 grain && (0 <? scale)%Z) (Malformed "the unit and the scale must be positive") ;;
  check (round net gamma grain scale).

(** That no flow reaches [gamma], if it is positive. *)
Definition check_proof (fuel : nat) (net : network) (gamma : Q) (p : proof) : result unit :=
  match p with
  | Stranded k => check_stranded net fuel k
  | Refutation grain scale steps =>
      check_rounded net gamma grain scale (fun rd => check_refutation net rd steps)
  | Rents grain scale weights =>
      check_rounded net gamma grain scale (fun rd => check_rents net rd fuel weights)
  | Projection grain scale watched steps =>
      check_rounded net gamma grain scale (fun rd => check_projection net rd fuel watched steps)
  | Forcing sums steps => check_forcing net gamma sums steps
  end.

Definition check_upper (fuel : nat) (net : network) (gamma : Q) (p : proof) : result unit :=
  require (qle 0 gamma) (Rejected "gamma is negative, and the empty flow carries 0") ;;
  require (qlt 0 gamma || match p with Stranded _ => true | _ => false end)
    (Rejected "gamma is not positive") ;;
  check_proof fuel net gamma p.

Record verdict := { at_least : option Q; at_most : option Q; strict : bool }.

(** [fuel] bounds the labels that one search may take up. The theorem holds for any. *)
Definition check (fuel : nat) (c : certificate) : result verdict :=
  let net := embedded c in
  located (Within "instance") (check_network net) ;;
  require (if lower c then true else if upper c then true else false) (Malformed "it claims nothing") ;;
  located (Within "lower bound")
    match lower c with Some (gamma, flow) => check_flow net gamma flow | None => Ok tt end ;;
  located (Within "upper bound")
    match upper c with Some (gamma, p) => check_upper fuel net gamma p | None => Ok tt end ;;
  Ok {| at_least := option_map fst (lower c);
        at_most := option_map fst (upper c);
        strict := match upper c with Some (gamma, _) => qlt 0 gamma | None => false end |}.

Local Open Scope R_scope.

Section Upper.
  Context (fuel : nat) (net : network) (Hnet : well_formed net) (Honce : listed_once net).

  Lemma check_proof_sound gamma p :
    check_proof fuel net gamma p = Ok tt -> 0 < Q2R gamma -> ~ achievable net (Q2R gamma).
  Proof.
    intros Hok Hgamma [f Hf]%achievable_exactly; [|easy..].
    assert (Hrounded : forall grain scale test, check_rounded net gamma grain scale test = Ok tt ->
      exists rd phi, rounded_flow net rd phi /\ test rd = Ok tt).
    { intros grain scale test [[Hgrain%qlt_positive Hscale%Z.ltb_lt]%andb_prop Htest]%guard_ok.
      destruct (flow_rounds net Hnet gamma grain scale f); eauto. }
    destruct p; try apply Hrounded in Hok as (rd & phi & Hphi & Hok).
    - eapply check_stranded_sound; eauto.
    - eapply check_refutation_sound; eauto.
    - eapply check_rents_sound; eauto.
    - eapply check_projection_sound; eauto.
    - eapply check_forcing_sound; eauto.
  Qed.

  Lemma check_upper_sound bound p gamma : check_upper fuel net bound p = Ok tt -> achievable net gamma ->
    if qlt 0 bound then gamma < Q2R bound else gamma <= Q2R bound.
  Proof.
    intros [Hsign%qle_nonneg [Hkind Hproof]%guard_ok]%guard_ok Hgamma. destruct (qlt 0 bound) eqn:Hpositive.
    - apply Rnot_le_lt. intros Hreached.
      apply (check_proof_sound _ _ Hproof (qlt_positive _ Hpositive)),
        (achievable_below _ _ _ Hgamma Hreached).
    - destruct p; try easy. apply Rnot_lt_le. intros Hpassed.
      apply achievable_exactly in Hgamma as [f Hf]; [|easy | lra].
      apply (check_stranded_sound net Hnet _ _ f gamma Hproof); [lra | easy].
  Qed.
End Upper.

(** If the checker accepts, then the instance is well formed, a feasible flow reaches the lower bound, and
    no feasible flow passes the upper bound, or reaches it where the verdict is strict. *)
Theorem check_sound (fuel : nat) (c : certificate) (v : verdict) :
  check fuel c = Ok v ->
  well_formed (embedded c) /\
  (forall bound, at_least v = Some bound -> achievable (embedded c) (Q2R bound)) /\
  (forall bound gamma, at_most v = Some bound -> achievable (embedded c) gamma ->
     if strict v then gamma < Q2R bound else gamma <= Q2R bound).
Proof.
  intros [[Hnet Honce]%located_ok%check_network_sound [_ Hok]%guard_ok]%then_ok.
  apply then_ok in Hok as [Hlower%located_ok [Hupper%located_ok [= <-]]%then_ok].
  split; [easy | split]; simpl.
  - destruct (lower c) as [[claimed flow]|]; [|easy]. intros bound [= <-].
    now apply check_flow_sound with flow.
  - destruct (upper c) as [[claimed p]|]; [|easy]. intros bound gamma [= <-].
    now apply (check_upper_sound fuel) with p.
Qed.
