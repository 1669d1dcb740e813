"""Coq's theorems on the reduction are about the network that `dcmcf reduce` builds, and assume nothing."""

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

PRINT_NETWORK = """
From Coq Require Import List QArith.
From Dcmcf Require Import Problem reduction.Network.
From Dcmcf.reduction Require Constants Routes.
Import ListNotations.
Open Scope Z_scope.
Set Printing Depth 1000000.

Definition weights := map inject_Z [{weights}].
Lemma weights_admissible : admissible weights.
Proof.
  split; [exists (m weights); split; repeat constructor|apply Forall_forall; repeat constructor].
Qed.

Definition net := network weights.
Definition exact (x : Q) := (Qnum (Qred x), Zpos (Qden (Qred x))).
Definition name x :=
  match x with
  | Source => [0] | Target => [1] | U i => [2; Z.of_nat i] | V j l => [3; Z.of_nat j; Z.of_nat l]
  end.
Definition takes_all k := match paths net k with All => 1 | _ => 0 end.

Eval vm_compute in
  map (fun a => (name (tail net a), name (head net a), exact (capacity net a), exact (latency net a)))
      (arcs net).
Eval vm_compute in
  map (fun k => (name (source net k), name (target net k), exact (size net k), exact (max_delay net k),
                 takes_all k))
      (commodities net).
Eval vm_compute in
  map Z.of_nat [length (nodes weights); length (arcs net);
                length (@Routes.routes (Constants.Build_Input weights weights_admissible))].
"""


def node_name(code):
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


@pytest.mark.parametrize("weights", WEIGHTS.values(), ids=WEIGHTS)
def test_coq_has_the_network_that_reduce_builds(coq, cli, tmp_path, weights):
    printed = coq(PRINT_NETWORK.format(weights="; ".join(map(str, weights))))
    arcs, commodities, counts = (
        ast.literal_eval(value.replace(";", ",")) for value in re.findall(r"= (\[[^:]*\])\s*:", printed)
    )
    summary = cli("reduce", *weights, "-o", "network.json", "--json").json
    built = dcmcf.load(tmp_path / "network.json")

    assert sorted(
        (node_name(tail), node_name(head), Fraction(*capacity), Fraction(*latency))
        for tail, head, capacity, latency in arcs
    ) == sorted((arc.tail, arc.head, arc.capacity, arc.latency) for arc in built.arcs)
    assert [
        Commodity(name, node_name(source), node_name(target), Fraction(*size), Fraction(*limit), "all")
        for name, (source, target, size, limit, _) in zip(["kL", "kH", "k2"], commodities, strict=True)
    ] == list(built.commodities)
    assert all(takes_all_paths for *_, takes_all_paths in commodities)
    assert counts == [summary["nodes"], summary["arcs"], summary["paths"]]


def test_the_theorems_rest_on_the_real_numbers_alone(coq):
    printed = coq(
        "From Dcmcf.reduction Require Import Theorems Examples.\n"
        "Definition everything :=\n"
        "  (reduction_correct, network_well_formed, network_size, yes_instance, no_instance).\n"
        "Print Assumptions everything.\n"
    )
    heading, *axioms = re.findall(r"^\S+", printed, flags=re.MULTILINE)
    assert heading == "Axioms:"
    assert set(axioms) <= STANDARD_AXIOMS
