(** * The checker as an OCaml program

    The numbers of Coq become Zarith's integers. Each line below replaces a Coq function by Zarith's, and is
    trusted, as are the standard library's own. Nothing else is replaced. *)

From Coq Require Import ZArith Extraction ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlNatBigInt ExtrOcamlZBigInt.
From Dcmcf.checker Require Import Checker.

(** The library's version takes a number apart by division. Every table does that at every level. *)
Extract Inductive positive => "Big_int_Z.big_int"
  [ "(fun p -> Big_int_Z.(succ_big_int (add_big_int p p)))" "(fun p -> Big_int_Z.add_big_int p p)" "Big_int_Z.unit_big_int" ]
  "(fun odd even one p ->
     if Big_int_Z.(eq_big_int p unit_big_int) then one ()
     else if Big_int_Z.(eq_big_int (and_big_int p unit_big_int) unit_big_int) then odd (Big_int_Z.shift_right_big_int p 1)
     else even (Big_int_Z.shift_right_big_int p 1))".

Extract Inlined Constant Z.leb => "Big_int_Z.le_big_int".
Extract Inlined Constant Z.ltb => "Big_int_Z.lt_big_int".
Extract Inlined Constant Z.gcd => "Big_int_Z.gcd_big_int".
Extract Inlined Constant Z.of_nat => "(fun n -> n)".
Extract Inlined Constant N.of_nat => "(fun n -> n)".
Extract Inlined Constant N.eqb => "Big_int_Z.eq_big_int".
Extract Inlined Constant N.ltb => "Big_int_Z.lt_big_int".
Extract Inlined Constant N.succ_pos => "Big_int_Z.succ_big_int".
Extract Inlined Constant Nat.leb => "Big_int_Z.le_big_int".

Extraction "program/extracted.ml" check.
