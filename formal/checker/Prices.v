(** * The rule [prices] *)

From Coq Require Import Bool List ZArith Reals Lia Lra.
From Dcmcf Require Import Problem Sums.
From Dcmcf.checker Require Import Results Tables Sorting Arithmetic Certificate WellFormed Routes Cases
  Crossings WeightedSum.
Import ListNotations.

Section Prices.
  Context (pb : problem) (c : case).
  Local Open Scope Z_scope.

  Definition check_keys {A} (rows : list (N * A)) : result unit :=
    require (distinct (map fst rows)) (Malformed "an arc or path has two rows").

  Definition check_arc_rows {A} (known : N -> bool) (rows : list (N * A)) : result unit :=
    require (forallb (fun row => known (fst row)) rows) (Rejected "it names an arc that is not there") ;;
    check_keys rows.

  Fixpoint on_grid (grid earliest : Z) (pieces : list piece) : bool :=
    match pieces with
    | [] => true
    | pc :: rest =>
        (earliest <=? start pc) && (start pc <=? grid) && (0 <=? touch pc) && (touch pc <=? grid)
        && on_grid grid (start pc) rest
    end.

  (** What the format asks of multipliers, beyond what soundness needs. *)
  Definition check_shape (known : N -> bool) (m : multipliers) : result unit :=
    require ((0 <? grid m) && (0 <? factor m)) (Malformed "the grid and the factor must be positive") ;;
    require (Nat.eqb (length (arc_prices m)) (length (arc_list pb)))
      (Rejected "it needs one price for each arc") ;;
    check_keys (on_rows m) ;;
    check_keys (path_rows m) ;;
    each (path_rows m) (fun '(n, (_, tolls)) =>
      t <- expect (lookup (by_number pb) n) (At "path" n (Rejected "it is not there")) ;;
      require (Nat.eqb (length tolls) (length (fst t)))
        (At "path" n (Rejected "it needs one toll for each arc"))) ;;
    check_arc_rows known (piece_rows m) ;;
    require (forallb (fun row => on_grid (grid m) 0 (snd row)) (piece_rows m))
      (Malformed "the pieces are not in order on the grid").

  Definition find_on (row : N * Z) : result (route * Z) :=
    r <- expect (find (fun r => fst r =? fst row)%N (on c)) (At "path" (fst row) (Rejected "it is not on")) ;;
    require (0 <=? snd row) (At "path" (fst row) (Rejected "its weight is negative")) ;;
    Ok (r, snd row).

  Definition row_of (factor : Z) (rows : table (Z * list Z)) (r : route) : Z * list Z :=
    match lookup rows (fst r) with Some (mu, tolls) => (mu, map (Z.mul factor) tolls) | None => (0, []) end.

  (** An arc's pieces, with grid positions turned into loads. *)
  Definition placed (m : multipliers) (a : N) (pieces : list piece) : list piece :=
    let lo := low c a in
    let width := Z.min (high pb c a) (cap pb a - 1) - lo in
    let position i := lo + width * i / grid m in
    let place from pc := {| start := from; touch := position (touch pc); theta := factor m * theta pc |} in
    place lo (hd {| start := 0; touch := 0; theta := 0 |} pieces)
    :: map (fun pc => place (position (start pc)) pc) (tl pieces).

  Definition closes (new_lows new_highs : list (N * Z)) : bool := is_nil new_lows && is_nil new_highs.

  Definition check_prices (v : view) (new_lows new_highs : list (N * Z)) (m : multipliers) : result unit :=
    nus <- collect (on_rows m) find_on ;;
    require (forallb (fun row => 0 <=? fst (snd row)) (path_rows m)) (Rejected "a weight is negative") ;;
    let price := get 0 (table_of (combine (arc_list pb) (map (Z.mul (factor m)) (arc_prices m)))) in
    let bids := all_offers (row_of (factor m) (table_of (path_rows m))) v in
    let across := crossings bids in
    let pieces := table_of (piece_rows m) in
    let H a := arc_term pb price nus v (members across a) a (placed m a (members pieces a)) in
    let whole := memo (fun a => H a (low c a) (high pb c a)) (arc_list pb) in
    let L := zsum whole (arc_list pb) + other_terms price nus bids in
    let impossible a lo hi := 0 <? L - whole a + H a lo hi in
    if closes new_lows new_highs then require (0 <? L) (Rejected "the prices give no contradiction")
    else check_bounds pb c new_lows new_highs
           (fun a load => impossible a (low c a) (Z.min load (high pb c a)))
           (fun a load => impossible a (Z.max load (low c a)) (high pb c a)).

  Context (s : shares) (Hs : solution pb s) (Hc : inside pb s c).
  Local Open Scope R_scope.

  Let find_on_sound rows nus : collect rows find_on = Ok nus ->
    forall rn, In rn nus -> punctual pb s (fst rn) /\ (0 <= snd rn)%Z.
  Proof.
    intros Hrows%collect_ok rn (row & _ & Hrow)%(Forall2_right _ _ _ _ Hrows).
    apply bind_ok in Hrow as (r & [Hon _]%expect_ok%find_some & [Hsign%Z.leb_le [= <-]]%guard_ok).
    split; [now apply Hc | easy].
  Qed.

  Let row_of_sign factor rows r :
    forallb (fun row => 0 <=? fst (snd row))%Z rows = true -> (0 <= fst (row_of factor (table_of rows) r))%Z.
  Proof.
    rewrite forallb_forall. intros Hsigns. unfold row_of. destruct lookup as [[mu tolls]|] eqn:Hrow; [|easy].
    now apply table_of_row, Hsigns, Z.leb_le in Hrow.
  Qed.

  Theorem check_prices_sound new_lows new_highs m :
    check_prices (view_of pb c) new_lows new_highs m = Ok tt ->
    closes new_lows new_highs = false /\ inside pb s (tighten pb c new_lows new_highs).
  Proof.
    intros (nus & Hfound & [Hsigns Hok]%guard_ok)%bind_ok. pose proof (find_on_sound _ _ Hfound) as Hnus.
    pose proof (fun r => row_of_sign (factor m) _ r Hsigns) as Hmu. cbv zeta in Hok.
    set (price := get _ _) in Hok. set (row := row_of _ _) in *. set (whole := memo _ _) in Hok.
    pose proof (weighted_sum_nonpositive pb price nus row s Hs c Hc Hmu Hnus) as Htotal.
    pose proof (fun a lo hi pc rest => arc_term_sound pb price nus row s Hs c Hc Hmu Hnus a lo hi pc rest)
      as Hterm.
    set (part := arc_part _ _ _ _ _ _) in *. set (L := (zsum whole _ + _)%Z) in Hok.
    assert (Hgap : forall a, In a (arc_list pb) -> 0 <= part a - IZR (whole a)).
    { intros a Ha. unfold whole. rewrite memo_eq.
      apply Rge_le, Rge_minus, Rle_ge, Hterm; auto; now apply Hc. }
    assert (HL : IZR L + sum (fun a => part a - IZR (whole a)) (arc_list pb) <= 0)
      by (unfold L; rewrite plus_IZR, IZR_zsum, sum_minus; lra).
    assert (Hcut : forall a term, In a (arc_list pb) -> (0 <? L - whole a + term)%Z = true ->
      ~ IZR term <= part a).
    { intros a term Ha Hpositive%Z.ltb_lt%IZR_lt. rewrite plus_IZR, minus_IZR in Hpositive.
      pose proof (sum_member _ a _ Ha Hgap) as Hown. cbv beta in Hown. lra. }
    destruct closes.
    - apply require_ok, Z.ltb_lt, IZR_lt in Hok. pose proof (sum_nonneg _ _ Hgap). lra.
    - split; [easy|]. apply (check_bounds_sound _ _ _ _ _ _ _ Hc Hok); intros a load Ha Hrule;
        apply Rnot_lt_le; intros Hbeyond; destruct (between _ _ _ Hc a Ha); apply (Hcut a _ Ha Hrule), Hterm;
          auto.
      + split; [|apply Z.min_case]; lra.
      + split; [apply Z.max_case|]; lra.
  Qed.
End Prices.
