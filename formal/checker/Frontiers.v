(** * The least totals of each commodity's usable paths

    A label is an idle delay with a *mark*: two sums for rents, a set of arcs for a projection. *)

From Coq Require Import Bool List ZArith Lia.
From Dcmcf Require Import Problem Scaling.
From Dcmcf.checker Require Import Results Tables Arithmetic Certificate Labels Rounding.
Import ListNotations.
Local Open Scope Z_scope.

Section Frontiers.
  Context (net : network) (rd : rounding) {M : Type}.
  Context (blank : M) (mark : M -> N -> M) (at_most : M -> M -> bool) (bulk : M -> Z).

  Definition label_beats (l m : Z * M) : bool := (fst l <=? fst m) && at_most (snd l) (snd m).

  (** [bulk] grows with the mark, so a label comes before those that it beats. *)
  Definition label_before (l m : Z * M) : bool :=
    if fst l =? fst m then bulk (snd l) <=? bulk (snd m) else fst l <=? fst m.

  Definition frontiers (fuel : nat) : result (N -> list (Z * M)) :=
    labels <- find_labels net (0, blank) (fun l a => (fst l + idle_of rd a, mark (snd l) a))
                label_beats label_before
                (fun sharing => let limit := greatest (map (limit_of rd) sharing) in fun l => fst l <? limit)
                fuel (commodities net) ;;
    Ok (fun k => let limit := limit_of rd k in filter (fun l => fst l <? limit) (labels k)).

  Lemma frontiers_usable fuel labels k l :
    frontiers fuel = Ok labels -> In l (labels k) -> fst l < limit_of rd k.
  Proof. now intros (found & _ & [= <-])%bind_ok [_ Husable%Z.ltb_lt]%filter_In. Qed.

  Context (marks : M -> path -> Prop).
  Hypothesis Hblank : marks blank [].
  Hypothesis Hmark : forall m p a, marks m p -> marks (mark m a) (p ++ [a]).
  Hypothesis Hat_most : forall l m p, at_most l m = true -> marks m p -> marks l p.

  Definition label_under (l : Z * M) (p : path) : Prop := fst l <= zsum (idle_of rd) p /\ marks (snd l) p.

  Lemma label_beats_under l m p : label_beats l m = true -> label_under m p -> label_under l p.
  Proof. intros [Hidle%Z.leb_le Hmarks]%andb_prop [Hle Hm]. split; [lia | eauto]. Qed.

  Theorem frontiers_sound fuel labels phi k p :
    frontiers fuel = Ok labels -> rounded_flow net rd phi -> In k (commodities net) ->
    carries net rd phi k p ->
    exists l, In l (labels k) /\ label_under l p.
  Proof.
    intros (found & Hfound & [= <-])%bind_ok Hphi Hk [Hp _ Husable _].
    apply find_labels_sound with (under := label_under) (k := k) (p := p) in Hfound as (l & Hl & Hunder);
      auto.
    - exists l. rewrite filter_In, Z.ltb_lt. split; [split|]; auto. destruct Hunder. lia.
    - now split.
    - intros l q a [Hidle Hm]. split; [rewrite zsum_app; simpl; lia | simpl; auto].
    - apply label_beats_under.
    - intros sharing q r l Hshares%(in_map (limit_of rd))%greatest_ge -> [Hidle _]. cbv zeta. apply Z.ltb_lt.
      assert (0 <= zsum (idle_of rd) r); [|rewrite zsum_app in Husable; lia].
      apply zsum_nonneg. intros a Ha. apply Hphi, (candidate_arcs net k _ Hp). auto with datatypes.
  Qed.
End Frontiers.
