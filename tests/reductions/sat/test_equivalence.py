from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from certify.checker.verdict import check
from certify.formats.files import read_json
from certify.problem.candidates import candidate_paths
from certify.problem.document import instance_from_document
from dcmcf.testing import enumerated_optimum, relabellings
from reductions.sat import network, solver, tableau
from reductions.sat.dimacs import read_dimacs
from reductions.sat.equivalence import compare
from reductions.sat.families import sample
from reductions.sat.formula import Formula
from reductions.sat.network import build
from reductions.sat.routing import certify_network
from tests.reductions.sat.formulas import brute_force, formulas, pigeons

HALF = F(1, 2)
YES, NO = Formula(2, [[1, 2], [-1, 2], [1, -2]]), Formula(2, [[1, 2], [-1, 2], [1, -2], [-1, -2]])


@given(formulas(), st.sampled_from([HALF, F(1), F(1, 10**20)]))
@example(Formula(0, []), HALF)
@example(Formula(0, [[]]), HALF)
@example(Formula(2, [[1, -1], [], [2]]), F(1))
@example(Formula(1, [[1], [-1]]), F(1))
@example(NO, F(1, 10**20))
def test_the_optimum_is_1_or_below_the_bound(formula, bound):
    result = compare(formula, build(formula, bound), bound)
    assert result.agree, result.reason
    assert result.flow_exists == result.witness_exists == brute_force(formula)
    verdict = check(result.certificate)
    assert (verdict.lower, verdict.upper) == ((1, 1 + F(1, 10**9)) if result.flow_exists else (None, bound))


@pytest.mark.parametrize(
    "formula",
    [
        pigeons(4),
        sample("no", 25, 106, seed=1).formula,
        Formula(1200, [[1], *([-v, v + 1] for v in range(1, 1200)), [-1200]]),
    ],
    ids=["pigeons", "random", "a long chain"],
)
def test_a_deep_refutation_passes_the_checker(formula):
    assert check(certify_network(build(formula), HALF)).upper == HALF


def test_a_small_contradiction_in_a_large_formula_has_a_small_proof():
    others = sample("yes", 100, 300, seed=0).formula.clauses
    moved = [[v + 100 if v > 0 else v - 100 for v in clause] for clause in NO.clauses]
    proof = certify_network(build(Formula(102, [*others, *moved])), HALF).upper.proof
    assert [item["name"] for item in proof["sums"]] == ["101", "102"]


def test_enumeration_confirms_the_gap():
    assert enumerated_optimum(build(Formula(1, [[1]]))) == pytest.approx(1)
    assert 0.3 < enumerated_optimum(build(Formula(1, [[1], [-1]]))) < 0.46


@given(st.sampled_from([YES, NO]), st.data())
def test_the_network_is_decided_under_any_names_and_order(formula, data):
    verdict = check(certify_network(data.draw(relabellings(build(formula))), HALF))
    assert verdict.valid and (verdict.lower == 1) == (formula == YES)


@pytest.mark.parametrize(("formula", "other"), [(YES, NO), (NO, YES)])
def test_each_side_answers_for_itself(formula, other):
    result = compare(formula, build(other), HALF)
    assert (result.witness_exists, result.flow_exists, result.agree) == (formula == YES, other == YES, False)


def test_equal_answers_do_not_agree_unless_the_witnesses_correspond():
    result = compare(Formula(1, [[1]]), build(Formula(1, [[-1]])), HALF)
    assert result.agree is False and "clause 1 has no true literal" in result.reason


def test_the_proof_fails_on_a_network_that_has_a_flow():
    certificate = certify_network(instance := build(NO), HALF)
    patient = [replace(k, max_delay=2) if k.id == "C3" else k for k in instance.commodities]
    assert not check(replace(certificate, instance=replace(instance, commodities=patient))).valid


@pytest.mark.parametrize(
    ("module", "limit", "answers"),
    [
        (solver, "MAX_CONFLICTS", (None, None)),
        (tableau, "MAX_PATHS", (False, None)),
        (tableau, "MAX_WORK", (False, None)),
        (tableau, "MAX_DEPTH", (False, None)),
        (tableau, "_MAX_SUPPOSITIONS", (False, None)),
    ],
)
def test_a_search_that_gives_up_is_undecided(monkeypatch, module, limit, answers):
    monkeypatch.setattr(module, limit, 0)
    result = compare(NO, build(NO), HALF)
    assert (result.witness_exists, result.flow_exists, result.agree) == (*answers, None)
    assert result.reason.count("gave up") == 1


def test_paths_that_are_written_out_are_all_the_paths(monkeypatch):
    formula = Formula(3, [[1, -2], [], [2, -2, 1]])
    plain = build(formula)
    monkeypatch.setattr(network, "_MAX_LISTING_STEPS", 0)
    assert [k.paths for k in build(formula).commodities] == candidate_paths(plain)


@pytest.mark.parametrize("name", ["sat10-yes", "sat10-no"])
def test_the_network_is_the_one_specified(shared, name):
    expected = instance_from_document(read_json(shared / "formulas" / f"{name}.json"))
    assert build(read_dimacs(shared / "formulas" / f"{name}.cnf"), name=name) == expected
