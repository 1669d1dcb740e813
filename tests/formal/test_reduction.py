"""Coq's theorems on the reductions are about the networks that `dcmcf reduce` builds, and assume nothing."""

import ast
import re
from fractions import Fraction

import pytest

import dcmcf
from certify.problem.instance import Commodity

STANDARD_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}
"""What the standard library's real numbers rest on."""

WEIGHTS = {
    "yes": [4, 5, 6, 4, 5, 6],
    "no": [1, 1, 1, 1, 1, 3],
    "one-weight-above-a-share": [1, 1, 100, 1, 1, 1],
    "thirty-digits": [10**29 + 7, 3, 10**29, 2, 5, 10**15],
    "nine": [111, 95, 102, 102, 127, 95, 118, 82, 140],
    "twelve": [9, 2, 7, 12, 5, 1, 11, 4, 8, 3, 10, 6],
}

CLAUSES = {
    "one-unit": [[1]],
    "no-clause": [],
    "an-empty-clause-and-an-unused-variable": [[1, -2], [], [2, -2]],
    "a-frequent-literal": [[1, 2, -3], [-3, 1, 1], [-3], [-1, 2]],
}

# Prints the arcs and the commodities of `net`, with each node as the list of numbers that `name` gives it.
PRINT_NETWORK = """
From Coq Require Import List QArith.
From Dcmcf Require Import Problem.
Import ListNotations.
Open Scope Z_scope.
Set Printing Depth 1000000.
{definitions}
Definition exact (x : Q) := (Qnum (Qred x), Zpos (Qden (Qred x))).
Definition takes_all k := match paths net k with All => 1 | _ => 0 end.

Eval vm_compute in
  map (fun a => (name (tail net a), name (head net a), exact (capacity net a), exact (latency net a)))
      (arcs net).
Eval vm_compute in
  map (fun k => (name (source net k), name (target net k), exact (size net k), exact (max_delay net k),
                 takes_all k))
      (commodities net).
"""

PARTITION = """
From Dcmcf Require Import reduction.Network.
From Dcmcf.reduction Require Constants Routes.
Definition weights := map inject_Z [{weights}].
Lemma weights_admissible : admissible weights.
Proof.
  split; [exists (m weights); split; repeat constructor|apply Forall_forall; repeat constructor].
Qed.

Definition net := network weights.
Definition name x :=
  match x with
  | Source => [0] | Target => [1] | U i => [2; Z.of_nat i] | V j l => [3; Z.of_nat j; Z.of_nat l]
  end.

Eval vm_compute in
  map Z.of_nat [length (nodes weights); length (arcs net);
                length (@Routes.routes (Constants.Build_Input weights weights_admissible))].
"""

FORMULA = """
From Dcmcf Require Import wide_gap.Network.
Definition net := network (Build_formula 3 {clauses}%nat) ({bound}).
Definition owner k := match k with Var v => [0; Z.of_nat v] | Clause j => [1; Z.of_nat j] | Cap => [2; 0] end.
Definition gate (l : literal) := [if snd l then 3 else 4; Z.of_nat (fst l)].
Definition name x :=
  match x with
  | Source k => 0 :: owner k | Target k => 1 :: owner k | Before l => 0 :: gate l | After l => 1 :: gate l
  end.
"""


def partition_node(code):
    """The name in files of the node that the script prints as `code`. Coq counts from 0, and files from 1."""
    match code:
        case [0]:
            return "s"
        case [1]:
            return "t"
        case [2, i]:
            return f"u{i + 1}"
        case [3, j, step]:
            return f"v{j + 1}.{step}" if step else f"v{j + 1}"
    raise AssertionError(code)


def formula_node(code):
    """The same for a formula's network, where files count only the variables from 1."""
    is_end, kind, n = code
    starts = (f"s{n + 1}", f"c{n}", "a", f"p{n + 1}", f"n{n + 1}")
    ends = (f"t{n + 1}", f"d{n}", "b", f"p{n + 1}'", f"n{n + 1}'")
    return (ends if is_end else starts)[kind]


def compare(coq, definitions, node_name, built):
    """Hold Coq's network to `built`. Returns the lists that `definitions` print."""
    printed = coq(PRINT_NETWORK.format(definitions=definitions))
    *others, arcs, commodities = (
        ast.literal_eval(value.replace(";", ",")) for value in re.findall(r"= (\[[^:]*\])\s*:", printed)
    )
    assert sorted(
        (node_name(tail), node_name(head), Fraction(*capacity), Fraction(*latency))
        for tail, head, capacity, latency in arcs
    ) == sorted((arc.tail, arc.head, arc.capacity, arc.latency) for arc in built.arcs)
    assert [
        Commodity(own.id, node_name(source), node_name(target), Fraction(*size), Fraction(*limit), "all")
        for own, (source, target, size, limit, _) in zip(built.commodities, commodities, strict=True)
    ] == list(built.commodities)
    assert all(takes_all_paths for *_, takes_all_paths in commodities)
    return others


@pytest.mark.parametrize("weights", WEIGHTS.values(), ids=WEIGHTS)
def test_coq_has_the_network_that_reduce_builds(coq, cli, tmp_path, weights):
    summary = cli("reduce", *weights, "-o", "network.json", "--json").json
    built = dcmcf.load(tmp_path / "network.json")
    (counts,) = compare(coq, PARTITION.format(weights="; ".join(map(str, weights))), partition_node, built)
    assert [commodity.id for commodity in built.commodities] == ["kL", "kH", "k2"]
    assert counts == [summary["nodes"], summary["arcs"], summary["paths"]]


@pytest.mark.parametrize(
    ("clauses", "bound"), list(zip(CLAUSES.values(), ("1/2", "1/2", "1", "3/70"), strict=True)), ids=CLAUSES
)
def test_coq_has_the_network_of_a_formula(coq, cli, tmp_path, clauses, bound):
    lines = [f"p cnf 3 {len(clauses)}", *(" ".join(map(str, [*clause, 0])) for clause in clauses)]
    (tmp_path / "formula.cnf").write_text("\n".join(lines))
    cli("reduce", "--cnf", "formula.cnf", "--bound", bound, "-o", "network.json")
    listed = (
        "; ".join(f"({abs(v) - 1}, {'true' if v > 0 else 'false'})" for v in clause) for clause in clauses
    )
    definitions = FORMULA.format(clauses=f"[{'; '.join(f'[{clause}]' for clause in listed)}]", bound=bound)
    assert compare(coq, definitions, formula_node, dcmcf.load(tmp_path / "network.json")) == []


def test_the_theorems_rest_on_the_real_numbers_alone(coq):
    printed = coq(
        "From Dcmcf.reduction Require Import Theorems Examples.\n"
        "From Dcmcf Require Import wide_gap.Theorems.\n"
        "Definition everything := (reduction_correct, network_well_formed, network_size,\n"
        "                          yes_instance, no_instance, wide_gap_correct).\n"
        "Print Assumptions everything.\n"
    )
    heading, *axioms = re.findall(r"^\S+", printed, flags=re.MULTILINE)
    assert heading == "Axioms:"
    assert set(axioms) <= STANDARD_AXIOMS
