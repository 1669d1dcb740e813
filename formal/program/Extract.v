(** * The checker as an OCaml program

    The numbers of Coq become Zarith's integers. Each directive below replaces a Coq function on numbers,
    and is trusted, as are the standard library's own. Nothing else is replaced. *)

From Coq Require Import ZArith Extraction ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlNatBigInt
  ExtrOcamlZBigInt.
From Dcmcf.checker Require Import Tables Checker.

Extract Inlined Constant Z.leb => "Big_int_Z.le_big_int".
Extract Inlined Constant Z.ltb => "Big_int_Z.lt_big_int".
Extract Inlined Constant Z.gcd => "Big_int_Z.gcd_big_int".
Extract Inlined Constant Z.of_nat => "(fun n -> n)".
Extract Inlined Constant N.of_nat => "(fun n -> n)".
Extract Inlined Constant N.eqb => "Big_int_Z.eq_big_int".
Extract Inlined Constant N.ltb => "Big_int_Z.lt_big_int".
Extract Inlined Constant N.succ_pos => "Big_int_Z.succ_big_int".
Extract Inlined Constant Nat.leb => "Big_int_Z.le_big_int".

(** Binary digits, which every use of a table needs. The library would find each by a division. *)
Extract Constant digits => "Big_int_Z.(
  let rec short n rest = if n = 1 then rest else short (n lsr 1) ((n land 1 = 1) :: rest) in
  let rec long n rest =
    if is_int_big_int n then short (int_of_big_int n) rest
    else long (shift_right_big_int n 1) (eq_big_int (and_big_int n unit_big_int) unit_big_int :: rest) in
  long)".

Extraction "program/extracted.ml" check.
