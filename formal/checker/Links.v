(** * Links: arcs that have one load, and the tangent of their delay *)

From Coq Require Import Bool List ZArith QArith Qreals Reals Lia Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Tables Arithmetic Certificate.
Import ListNotations.

(** The sum of the latencies, and each capacity with the number of arcs that have it. *)
Record link := { fixed : Q; queues : list (Q * positive) }.

Fixpoint tally (c : Q) (counts : list (Q * positive)) : list (Q * positive) :=
  match counts with
  | [] => [(c, 1%positive)]
  | (d, n) :: rest => if Qeq_bool c d then (d, Pos.succ n) :: rest else (d, n) :: tally c rest
  end.

Definition link_of (net : network) (arcs : list N) : link :=
  {| fixed := qsum (latency net) arcs; queues := fold_right (fun a => tally (capacity net a)) [] arcs |}.

Definition count (cn : Q * positive) : Q := inject_Z (Zpos (snd cn)).

(** D(t) and D′(t). *)
Definition height (l : link) (t : Q) : Q :=
  qadd (fixed l) (qsum (fun cn => count cn / qsub (fst cn) t) (queues l)).
Definition slope (l : link) (t : Q) : Q :=
  qsum (fun cn => let spare := qsub (fst cn) t in count cn / (spare * spare)) (queues l).

Definition is_below (l : link) (t : Q) : bool := forallb (fun cn => qlt t (fst cn)) (queues l).

Local Open Scope R_scope.

Definition link_delay (l : link) (y : R) : R :=
  Q2R (fixed l) + sum (fun cn => Q2R (count cn) * (1 / (Q2R (fst cn) - y))) (queues l).

Definition bears (l : link) (y : R) : Prop :=
  queues l <> [] /\ forall cn, In cn (queues l) -> y < Q2R (fst cn).

Definition curvature (l : link) (t : Q) (y : R) : R :=
  link_delay l y - Q2R (height l t) - Q2R (slope l t) * (y - Q2R t).

Lemma tally_sum (g : R -> R) c counts :
  sum (fun cn => Q2R (count cn) * g (Q2R (fst cn))) (tally c counts) =
  g (Q2R c) + sum (fun cn => Q2R (count cn) * g (Q2R (fst cn))) counts.
Proof.
  induction counts as [|[d n] rest IH]; cbn [tally]; [|destruct (Qeq_bool c d) eqn:Hsame]; cbn [sum];
    [| |lra];
    unfold count; cbn [fst snd]; rewrite !Q2R_whole; [lra|].
  rewrite Pos2Z.inj_succ, succ_IZR, (Qeq_eqR c d (Qeq_bool_eq _ _ Hsame)). lra.
Qed.

Lemma link_of_delay net arcs y :
  link_delay (link_of net arcs) y = sum (fun a => Q2R (latency net a) + 1 / (Q2R (capacity net a) - y)) arcs.
Proof.
  unfold link_delay. cbn [link_of fixed queues]. rewrite Q2R_qsum, sum_plus. f_equal.
  induction arcs as [|a arcs IH]; [easy|]. cbn [fold_right sum].
  now rewrite (tally_sum (fun c => 1 / (c - y))), IH.
Qed.

Lemma link_of_bears net arcs y :
  arcs <> [] -> (forall a, In a arcs -> y < Q2R (capacity net a)) -> bears (link_of net arcs) y.
Proof.
  intros Hsome Hbelow. split; cbn [link_of queues].
  - destruct arcs as [|a arcs]; [easy|]. simpl.
    destruct fold_right as [|[d n] rest]; simpl; [|destruct Qeq_bool]; easy.
  - clear Hsome. apply Forall_forall. induction arcs as [|a arcs IH]; [constructor|]. simpl.
    pose proof (Hbelow a (or_introl eq_refl)) as Ha. specialize (IH (fun b Hb => Hbelow b (or_intror Hb))).
    induction IH as [|[d n] rest Hd Hrest IHrest]; simpl; [|destruct Qeq_bool]; auto.
Qed.

(** The delay is above its tangent, and touches it only at [t]. *)
Theorem curvature_sign l t y : bears l y -> is_below l t = true ->
  0 <= curvature l t y /\ (curvature l t y <= 0 -> y = Q2R t).
Proof.
  intros [Hsome Hy] Ht.
  pose proof (fun cn Hcn => qlt_true _ _ (proj1 (forallb_forall _ _) Ht cn Hcn)) as Hbelow.
  set (bend cn := Q2R (count cn) / ((Q2R (fst cn) - Q2R t) * (Q2R (fst cn) - Q2R t) * (Q2R (fst cn) - y))).
  assert (Hbend : 0 < sum bend (queues l)).
  { rewrite <- (sum_zero (fun _ => 0) (queues l)) by easy. apply sum_lt; [easy|]. intros cn Hcn.
    specialize (Hy cn Hcn). specialize (Hbelow cn Hcn).
    apply Rdiv_lt_0_compat;
      [unfold count; rewrite Q2R_whole; now apply IZR_lt | repeat apply Rmult_lt_0_compat; lra]. }
  replace (curvature l t y) with (sum bend (queues l) * Rsqr (y - Q2R t)).
  - pose proof (Rle_0_sqr (y - Q2R t)). split; [nra|]. intros Hflat. apply Rminus_diag_uniq, Rsqr_0_uniq. nra.
  - unfold curvature, link_delay, height, slope. rewrite Q2R_qadd, !Q2R_qsum, <- !sum_scal_r.
    assert (Hcancel : forall f a b c, f + a - (f + b) - c = a - b - c) by (intros; ring).
    rewrite Hcancel, <- !sum_minus. apply sum_ext. intros cn Hcn. specialize (Hy cn Hcn).
    specialize (Hbelow cn Hcn).
    unfold bend, Rsqr. cbv zeta. autorewrite with to_real. field. lra.
Qed.
