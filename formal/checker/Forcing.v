(** * The proof kind [forcing]: named sums, then steps that end in a contradiction *)

From Coq Require Import Bool List QArith Qreals Reals Lra.
From Dcmcf Require Import Problem Sums Scaling.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate WellFormed Linear Links Deductions
  Quantities.
Import ListNotations.

Definition define_sum (sys : system) (n : N) (ts : terms) : result system :=
  let known := first_intervals sys in
  require (if lookup known (code (Named n)) then false else true) (Malformed "its name is taken") ;;
  ts <- resolve sys known ts ;;
  rows <- collect ts (fun t => i <- interval_of known (fst t) ;; Ok (snd t, i)) ;;
  let range :=
    (qsum (fun '(a, i) => a * least_end a i) rows, qsum (fun '(a, i) => a * least_end (- a) i) rows) in
  Ok {| canonical := canonical sys;
        first_intervals := set known (code (Named n)) range;
        parts := set (parts sys) (code (Named n)) (in_order ts);
        delay_limits := delay_limits sys;
        links := links sys |}.

Fixpoint define_sums (sys : system) (sums : list (N * terms)) : result system :=
  match sums with
  | [] => Ok sys
  | (n, ts) :: rest => larger <- located (At "sum" n) (define_sum sys n ts) ;; define_sums larger rest
  end.

Definition check_forcing (net : network) (gamma : Q) (sums : list (N * terms)) (steps : list deduction)
  : result unit :=
  sys <- define_sums (instance_system net gamma) sums ;; derive_contradiction sys steps.

Local Open Scope R_scope.

(** Some values are a model, whatever is given to the names that no sum has yet. *)
Definition settled (sys : system) (q : quantity) : Prop :=
  (forall n, q <> Named n) \/ lookup (first_intervals sys) (code q) <> None.
Definition satisfiable (sys : system) : Prop :=
  exists v, forall w, (forall q, settled sys q -> w q = v q) -> model sys w.

Lemma range_contains v known ts rows :
  within v known -> collect ts (fun t => i <- interval_of known (fst t) ;; Ok (snd t, i)) = Ok rows ->
  contains
    (qsum (fun '(a, i) => a * least_end a i)%Q rows, qsum (fun '(a, i) => a * least_end (- a) i)%Q rows)
    (total v ts).
Proof.
  intros Hknown Hrows%collect_ok. unfold contains, total. cbn [fst snd]. rewrite !Q2R_qsum.
  induction Hrows as [|[q a] row ts rows Hrow _ IH]; cbn [sum]; [lra|].
  apply bind_ok in Hrow as (i & [Hlo Hhi]%expect_ok%Hknown & [= <-]). cbn [fst snd] in *. rewrite !Q2R_mult.
  assert (Q2R a * Q2R (least_end a i) <= Q2R a * v q <= Q2R a * Q2R (least_end (- a) i)); [clear IH | lra].
  unfold least_end.
  destruct (qlt_spec 0 a) as [Ha|Ha], (qlt_spec 0 (- a)) as [Hb|Hb]; autorewrite with to_real in Ha, Hb; nra.
Qed.

Lemma define_sum_sound sys n ts larger :
  define_sum sys n ts = Ok larger -> satisfiable sys -> satisfiable larger.
Proof.
  intros [Hfresh (named & _ & (rows & Hrows & Hlarger)%bind_ok)%bind_ok]%guard_ok [v Hv].
  set (key := code (Named n)) in *. exists (fun q => if (key =? code q)%N then total v named else v q).
  intros w Hw.
  apply (f_equal (fun r => match r with Ok x => x | Fail _ => sys end)) in Hlarger.
  cbv beta iota zeta in Hlarger. subst larger.
  unfold settled in Hw. cbn [first_intervals] in Hw.
  assert (Hold : forall q, settled sys q -> w q = v q).
  { intros q Hq. specialize (Hw q). rewrite lookup_set in Hw.
    destruct (N.eqb_spec key (code q)) as [Hsame%code_injective|]; [subst q | auto].
    destruct Hq as [Hbase|Hknown]; [now destruct (Hbase n) | fold key in Hknown; now destruct lookup]. }
  assert (Hnew : w (Named n) = total w named).
  { rewrite Hw; fold key; [|now right; rewrite lookup_set, N.eqb_refl]. rewrite N.eqb_refl. apply sum_ext.
    intros t (row & _ & (i & Hi%expect_ok & _)%bind_ok)%(Forall2_left _ _ _ _ (collect_ok _ _ _ Hrows)).
    rewrite Hold; [easy | right; congruence]. }
  destruct (Hv w Hold) as [Hwithin Hparts Hpaths Hlinks]. split; [| |exact Hpaths | exact Hlinks].
  - apply within_set; [easy|]. rewrite Hnew. eapply range_contains; eauto.
  - intros q ps. cbn [parts]. rewrite lookup_set.
    destruct (N.eqb_spec key (code q)) as [<-%code_injective|]; [|auto].
    intros [= <-]. now rewrite total_in_order.
Qed.

Lemma define_sums_sound sums :
  forall sys larger, define_sums sys sums = Ok larger -> satisfiable sys -> satisfiable larger.
Proof.
  induction sums as [|[n ts] sums IH]; intros sys larger; [now intros [= <-]|].
  intros (next & Hnext%located_ok & Hrest)%bind_ok. eauto using define_sum_sound.
Qed.

Theorem check_forcing_sound net gamma sums steps f :
  well_formed net -> listed_once net -> check_forcing net gamma sums steps = Ok tt ->
  ~ exact_flow net f (Q2R gamma).
Proof.
  intros Hnet Honce (sys & Hsums & Hsteps)%bind_ok Hf. apply define_sums_sound in Hsums as [v Hv].
  - now apply (derive_contradiction_sound sys v) in Hsteps; [|apply Hv].
  - exists (flow_values net gamma f). intros w Hw. apply (flow_is_model net gamma Hnet Honce f Hf).
    intros q Hbase. apply Hw. now left.
Qed.
