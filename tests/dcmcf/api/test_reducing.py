from dataclasses import replace
from fractions import Fraction

import pytest

from certify.formats.files import read_json
from certify.problem.document import instance_from_document
from certify.problem.errors import InputError
from dcmcf.api.checking import check
from dcmcf.api.reducing import (
    assignment_from_flow,
    flow_from_assignment,
    flow_from_partition,
    partition_from_flow,
    reduce,
)


@pytest.mark.parametrize(("weights", "answer"), [((4, 5, 6, 4, 5, 6), True), ((1, 1, 1, 1, 1, 3), False)])
def test_both_sides_are_decided_and_the_certificate_passes_check(inline, weights, answer):
    result = inline("reduce", *weights, "-o", "net.json", "--certificate", "cert.json", "--json")
    assert result.returncode == 0
    assert [result.json[key] for key in ("partition_exists", "flow_exists", "agree")] == [
        answer,
        answer,
        True,
    ]
    checked = inline("check", "cert.json", "--instance", "net.json", "--json").json
    assert checked["valid"] and checked["lower" if answer else "upper"] == 1


def test_a_file_gives_the_same_network_and_is_never_overwritten(inline, tmp_path):
    (tmp_path / "w.txt").write_text("1 1 1\n1 1 9\n")
    result = inline("reduce", "w.txt", "-o", "net.json")
    assert result.returncode == 0 and "trivially NO: weight 9 is above W/m = 14/2" in result.stdout
    assert instance_from_document(read_json(tmp_path / "net.json")) == reduce([1, 1, 1, 1, 1, 9]).instance
    assert inline("reduce", "w.txt", "-o", "w.txt").returncode == 2
    assert (tmp_path / "w.txt").read_text() == "1 1 1\n1 1 9\n"


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("4 5 -6 4 5 6", "weight 3: -6 is not positive"),
        ("4 5 6 4 5 6 --certify", "no such option: '--certify'"),
        ("missing.txt", "missing.txt: cannot be read"),
        ("4 5 6 4 5 6 --certificate nowhere/c.json", "cannot be written"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(inline, tmp_path, arguments, reason):
    result = inline("reduce", *arguments.split(), "-o", "net.json")
    assert result.returncode == 2 and reason in result.stderr and result.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_nothing_is_decided_unless_asked():
    result = reduce([4, 5, 6, 4, 5, 6])
    assert (result.partition_exists, result.flow_exists, result.certificate) == (None, None, None)


@pytest.mark.parametrize(
    ("weights", "reason"),
    [
        ([1] * 39, "would need paths of 2,848,963 arcs"),
        ([1] * 26 + [2], "NO certificate for 27 weights would"),
    ],
)
def test_a_certificate_past_the_limit_is_refused_with_its_size(weights, reason):
    with pytest.raises(InputError, match=reason):
        reduce(weights, certify=True)


CLAUSES = [[1, 2], [-1, 2], [1, -2]]


@pytest.mark.parametrize(("last", "answer"), [("2 2 0", True), ("-1\n-2 0", False)])
def test_a_formula_is_decided_on_both_sides(inline, tmp_path, last, answer):
    (tmp_path / "f.cnf").write_text(f"p cnf 2 4\n1 2 0 -1 2 0 1 -2 0\n{last}\n%\n0\n")
    result = inline(
        "reduce", "--cnf", "f.cnf", "--bound", "0.1", "-o", "n.json", "--certificate", "c.json", "--json"
    )
    assert result.returncode == 0
    assert [result.json[key] for key in ("satisfiable", "flow_exists", "agree")] == [answer, answer, True]
    assert result.json["assignment"] == ([1, 2] if answer else None)
    verdict = check(tmp_path / "c.json", instance=instance_from_document(read_json(tmp_path / "n.json")))
    assert verdict.valid and verdict.upper == (1 + Fraction(1, 10**9) if answer else Fraction(1, 10))


def test_wide_weights_have_a_gap(inline):
    result = inline("reduce", 1, 1, 1, 1, 4, 4, 2, 3, 4, "--wide", "--certificate", "c.json")
    assert result.returncode == 0 and "partition: no" in result.stdout
    assert "no flow reaches 1/2\nthe two sides agree" in result.stdout


def test_witnesses_of_the_wide_networks_map_both_ways():
    half = [replace(entry, x=entry.x / 2) for entry in flow_from_assignment(CLAUSES, [2, 1])]
    assert assignment_from_flow(CLAUSES, half) == (1, 2)
    with pytest.raises(InputError, match="not a feasible flow of throughput 3/5"):
        assignment_from_flow(CLAUSES, half, bound=0.6)
    weights = [4, 5, 6, 4, 5, 6]
    flow = flow_from_partition(weights, [[5, 1, 0], [2, 3, 4]], wide=True)
    assert partition_from_flow(weights, flow, wide=True) == ((0, 1, 5), (2, 3, 4))


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: reduce(), "either weights or a formula"),
        (lambda: reduce([1] * 6, cnf=CLAUSES), "either weights or a formula"),
        (lambda: reduce([1] * 6, bound=0.5), "add --wide"),
        (lambda: reduce(cnf=CLAUSES, bound=0), "above 0 and at most 1"),
        (lambda: reduce(cnf=CLAUSES, bound="1.1"), "above 0 and at most 1"),
        (lambda: reduce(cnf=[[1, 0]]), "clause 1: 0 is not a literal"),
        (lambda: reduce(cnf=[1, 2]), "clause 1: expected a list of literals"),
        (lambda: flow_from_assignment(CLAUSES, [1, -2]), "clause 2 has no true literal"),
        (lambda: flow_from_assignment(CLAUSES, [1, 2, -2]), "one literal of each variable"),
        (lambda: flow_from_assignment(CLAUSES, [True, True]), "True is not a literal"),
        (lambda: flow_from_partition([1] * 6, [[0, 1, 2]], wide=True), "not a partition"),
    ],
)
def test_bad_arguments_for_a_wide_network_are_explained(call, reason):
    with pytest.raises(InputError, match=reason):
        call()


def test_a_row_that_is_commented_out_is_no_weight(inline, tmp_path):
    (tmp_path / "w.csv").write_text("name,weight\na,4\n#b,12\nc,5\nd,6\ne,4\nf,5\ng,6\n")
    result = inline("reduce", "w.csv", "--json")
    assert result.json["weights"] == [4, 5, 6, 4, 5, 6] and "commented out" in result.stderr
