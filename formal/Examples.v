(** * The definitions are not vacuous

    The optimum of examples/two-links.json is exactly 26/9, straight from the definitions. *)

From Coq Require Import List QArith Reals Lra.
From Dcmcf Require Import Problem Sums.
Import ListNotations.
Local Open Scope R_scope.

Inductive node := s | t.
Inductive link := a | b.

Definition same_link (x y : link) : {x = y} + {x <> y}.
Proof. decide equality. Defined.

Definition two_links : instance node link unit := {|
  same_arc := same_link;
  arcs := [a; b];
  tail _ := s;
  head _ := t;
  capacity x := match x with a => 2%Q | b => 3%Q end;
  latency x := match x with a => 0%Q | b => (1 # 10)%Q end;
  commodities := [tt];
  source _ := s;
  target _ := t;
  size _ := 1%Q;
  max_delay _ := 1%Q;
  paths _ := Listed [[a]; [b]]
|}.

Lemma link_is_simple k x : simple_path two_links k [x].
Proof. split; [destruct x; simpl; auto | repeat constructor; simpl; intuition discriminate]. Qed.

Example two_links_well_formed : well_formed two_links.
Proof.
  split; try easy; try (intros [] _; unfold Q2R; simpl; lra).
  - repeat constructor; simpl; intuition discriminate.
  - repeat constructor; easy.
  - intros k listed p _ [= <-] [<-|[<-|[]]]; apply link_is_simple.
Qed.

(** Both links are filled until their delay is exactly the limit. *)
Example two_links_reaches : achievable two_links (26 / 9).
Proof.
  set (f := fun _ : unit => [([a], 1); ([b], 17 / 9)]).
  assert (Ha : load two_links f a = 1) by (unfold load, crosses, Q2R; simpl; lra).
  assert (Hb : load two_links f b = 17 / 9) by (unfold load, crosses, Q2R; simpl; lra).
  exists f. split; [split|].
  - intros k p x _ [[= <- _]|[[= <- _]|[]]]; (split; [apply link_is_simple | simpl; auto]).
  - intros k p x _ [[= _ <-]|[[= _ <-]|[]]]; lra.
  - intros [] _; rewrite ?Ha, ?Hb; unfold Q2R; simpl; lra.
  - intros k p x _ [[= <- _]|[[= <- _]|[]]] _; unfold delay, arc_delay; cbn [sum];
      rewrite ?Ha, ?Hb; unfold Q2R; simpl; apply Req_le; field.
  - intros k _. simpl. lra.
Qed.

Section Optimum.
  Context (f : flow link unit) (Hf : feasible two_links f).

  Let sent x := sum (fun '(p, y) => y * crosses two_links p x) (f tt).

  Let load_sent x : load two_links f x = sent x.
  Proof. unfold load, Q2R. simpl. fold (sent x). lra. Qed.

  Let one_link p y : In (p, y) (f tt) -> p = [a] \/ p = [b].
  Proof.
    intros He. destruct (on_candidates _ _ Hf tt p y (or_introl eq_refl) He) as [_ [<-|[<-|[]]]]; auto.
  Qed.

  (** A link that carries anything is on time, and that caps its load. *)
  Let capped x : 0 < sent x -> 1 <= (1 - Q2R (latency two_links x)) * (Q2R (capacity two_links x) - sent x).
  Proof.
    intros ([p y] & He & Hy)%sum_positive_member.
    assert (p = [x] /\ 0 < y) as [-> Hused].
    { unfold crosses in Hy. destruct (one_link p y He) as [-> | ->], x; simpl in Hy; split; auto; lra. }
    pose proof (on_time _ _ Hf tt _ y (or_introl eq_refl) He Hused) as Htime.
    assert (Hroom : load two_links f x < Q2R (capacity two_links x))
      by (apply Hf; destruct x; simpl; auto).
    unfold delay, arc_delay in Htime. cbn [sum] in Htime. rewrite load_sent in *.
    replace (Q2R (max_delay two_links tt)) with 1 in Htime by (unfold Q2R; simpl; lra).
    set (room := _ - sent x) in *. assert (0 < room) by (unfold room; lra).
    assert (1 / room * room = 1) by (field; lra). nra.
  Qed.

  Lemma two_links_total : sum snd (f tt) <= 26 / 9.
  Proof.
    replace (sum snd (f tt)) with (sent a + sent b).
    - generalize (capped a) (capped b). unfold Q2R. simpl. lra.
    - unfold sent. rewrite <- sum_plus. apply sum_ext. intros [p y] He.
      destruct (one_link p y He) as [-> | ->]; unfold crosses; simpl; lra.
  Qed.
End Optimum.

Example two_links_none_above gamma : achievable two_links gamma -> gamma <= 26 / 9.
Proof.
  intros (f & Hf & Hreach). eapply Rle_trans; [apply (Hreach tt); now left | now apply two_links_total].
Qed.
