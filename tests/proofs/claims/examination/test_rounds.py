from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs.claims.examination import rounds, solver
from proofs.claims.examination.rounds import examine
from proofs.claims.examination.solver import Solver
from proofs.claims.trusted.algebraic import Algebraic
from tests.proofs.claims.corpus import claim_of, holds, points, with_functions


@pytest.fixture(params=["samples first", "z3 only"])
def finding(request, monkeypatch):
    if request.param == "z3 only":
        monkeypatch.setattr(rounds, "simple_points", lambda *_: [])
    return lambda line: list(examine(claim_of(line)))[-1]


@pytest.mark.parametrize(
    "line",
    [
        "1 > 2",
        "x^2 > 0",
        "x/(1-y) >= x",
        "1/x < 1/y | y < x | x*y != 0",
        "x >= 0 and x != 12345/677 | x > 1",
        "x^2 - 2*x + 1 >= 1e-30",
        "x < 2^100",
        "x + y <= 1.4142 | x^2 + y^2 <= 1",
        "x < 0.9 | x^2 + y^2 = 1 | y > 0.1",
        "r < 7.1 | r^2 = x | 50.5 < x < 50.6",
        "(x+y+z)^2 <= 2.999999 | x^2 + y^2 + z^2 = 1",
        "x <= 1.1547 | x^2 + y^2 + z^2 = 2 | x + y + z = 0",
        "max(x, 3*y) < 7 or abs(x) > 9 | 1/x < y | x > 0",
        "sqrt(x) <= 1.41 | 1.99 < x <= 2",
    ],
)
def test_a_counterexample_is_rational_and_exact(finding, line):
    found, claim = finding(line), claim_of(line)
    assert (found.status, found.method) == ("refuted", "evaluation")
    assert all(type(value) is Fraction for value in found.point.values())
    assert all(holds(hypothesis, found.point) for hypothesis in claim.hypotheses)
    assert False in [holds(goal, found.point) for goal in claim.goals]


@pytest.mark.parametrize(
    ("line", "denominator", "point"),
    [
        ("x/x = 1", "x", {"x": 0}),
        ("(x^2 - 1)/(x - 1) = x + 1", "x - 1", {"x": 1}),
        ("0/(7*x - 22) = 0", "7*x - 22", {"x": Fraction(22, 7)}),
        ("(1/x)^0 = 1", "x", {"x": 0}),
        ("x^-2 > 0", "x", {"x": 0}),
        ("1/(1/x) = x", "x", {"x": 0}),
        ("1/0 = 1", "0", {}),
        ("x > 0 | 1/x > 0", "x", {"x": 0}),
        ("1/(1 - y) > 0 | y <= 1", "1 - y", {"y": 1}),
        ("1/(x^2 - 2)^2 > 0", "(x^2 - 2)^2", None),
    ],
)
def test_a_denominator_that_can_vanish_is_reported(finding, line, denominator, point):
    found = finding(line)
    assert (found.status, found.method) == ("undefined", "evaluation")
    assert found.point == point if point is not None else float(found.point["x"]) ** 2 == pytest.approx(2)
    assert found.reason.startswith(f"the denominator {denominator} is zero")


def test_contradictory_hypotheses_are_singled_out(finding):
    found = finding("x > 1 | x > 0 | y > 3 | x^3 < 0")
    assert (found.status, found.reason) == ("contradictory", "no point meets x > 0 and x^3 < 0")


def test_a_root_of_what_can_be_negative_is_reported(finding):
    found = finding("sqrt(x - 1/7) >= 0 | x > 0")
    assert (found.status, found.reason) == ("undefined", "under a square root, x - 1/7 is negative")
    assert 0 < found.point["x"] < Fraction(1, 7)


def test_a_claim_that_fails_only_at_irrational_points_is_refuted(finding, monkeypatch):
    monkeypatch.setattr(rounds, "_TIDYING_SECONDS", 0.02)
    found = finding("(x+y+z)^2 < 3 | x^2 + y^2 + z^2 = 1")
    assert (found.status, found.method) == ("refuted", "evaluation")
    assert [(type(v), v.coefficients) for v in found.point.values()] == [(Algebraic, (-1, 0, 3))] * 3


@pytest.mark.parametrize("line", ["x < 2 | x^2 = 2", "x < 1 | 1/x > 1 | x != 0", "1/x^3 < 0 | x < 0"])
def test_z3_proves(finding, line):
    found = finding(line)
    assert (found.status, found.method) == ("proved", "z3")


def test_a_wrong_model_refutes_nothing(monkeypatch):
    monkeypatch.setattr(Solver, "ask", lambda *_, **__: {"x": Fraction(-1)})
    assert [found for found in examine(claim_of("x >= 0 | x >= 1")) if not isinstance(found, dict)] == []


@given(with_functions, st.sampled_from([">", ">=", "=", "!="]), points)
def test_z3_is_asked_what_was_written(text, sign, point):
    claim = claim_of(f"{text} {sign} 1 | " + " | ".join(f"{name} = {value}" for name, value in point.items()))
    expected = {True: "proved", False: "sat", None: "undefined"}[holds(claim.goals[0], point)]
    fails = Solver(claim.variables).ask(solver.false(claim, claim.goals[0]), 60)
    assert fails == (point if expected == "sat" else "unsat")
    if expected != "sat":
        assert list(examine(claim))[-1].status == expected
