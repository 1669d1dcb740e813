import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import highspy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import QQ

from proofs.claims.clearing import clearer
from proofs.claims.examination.solver import Solver, all_true
from proofs.claims.search import dense, inequalities, rounding
from proofs.claims.search.constraints import ring_of
from proofs.claims.search.ideal import ideal_of
from proofs.claims.search.linear_forms import generalised
from proofs.claims.search.prover import search
from proofs.claims.search.scheduling import race, run, within
from proofs.claims.trusted import verdicts
from proofs.claims.trusted.points import Evaluation
from proofs.kernel.terms import ProofError
from tests.proofs.claims.corpus import (
    NONNEGATIVE,
    SCHUR,
    TRUE,
    claim_of,
    formulas,
    holds,
    points,
    with_functions,
)


def is_proved(claim):
    witness = Solver(claim.variables).ask(all_true(claim.hypotheses), 60)
    return verdicts.proved(claim, search(claim).theorems, witness)


def test_the_search_works_after_the_caller_has_used_highs():
    highspy.Highs.resetGlobalScheduler(True)
    solver = highspy.Highs()
    solver.setOptionValue("threads", 3)
    solver.addVar(0, 1)
    assert solver.run() == highspy.HighsStatus.kOk
    assert is_proved(claim_of(TRUE["cauchy-schwarz"]))


@pytest.mark.parametrize("name", TRUE)
def test_a_true_claim_gets_a_certificate(name):
    assert is_proved(claim_of(TRUE[name]))


@pytest.mark.parametrize(
    "line",
    [
        "x^2 > 0",
        "x/x = 1",
        "(1/x)^0 = 1",
        "1/0 = 1/0",
        "x > 0 | 1/x > 0",
        "x/(1-y) >= x | x >= 0 | 0 <= y <= 1",
        "1/x < 1/y | y < x | x*y != 0",
        "x = y | x^2 = y^2",
        "(x - y)^2 + x >= 0",
        "x^2 - 2*x + 1 >= 1e-30",
        "sqrt(x)^2 = x",
        "sqrt(x^2) = x",
        "x/x = 1 or x = 1",
        "max(x, y) >= abs(x)",
        "x^4*y^2 + x^2*y^4 + 1 >= 3.000000000001*x^2*y^2",
        f"{SCHUR.replace('>=', '>')} | {NONNEGATIVE}",
    ],
)
def test_a_false_or_undefined_claim_gets_none(line):
    assert search(claim_of(line), price=25) is None


@given(with_functions, st.sampled_from([">", ">=", "=", "!="]), points)
def test_at_a_single_point_nothing_false_is_proved(text, sign, point):
    claim = claim_of(f"{text} {sign} 1 | " + " | ".join(f"{name} = {value}" for name, value in point.items()))
    found = search(claim, price=10)
    assert found is None or (holds(claim.goals[0], point) and verdicts.proved(claim, found.theorems, point))


def test_hops_become_variables():
    assert generalised(claim_of(TRUE["five hops"])).claim.goals[0].formula.free == set(
        generalised(claim_of(TRUE["five hops"])).values
    )
    assert generalised(claim_of(TRUE["nesbitt"])) is None


def test_symmetric_orders_are_solved_once(monkeypatch):
    monkeypatch.setattr(inequalities, "_MAX_MULTIPLIERS", 0)
    steps = search(
        claim_of(
            TRUE["schur"]
            .replace("a*(a-b)", "a^3*(a-b)")
            .replace("b*(b-a)", "b^3*(b-a)")
            .replace("c*(c-a)", "c^3*(c-a)")
        )
    ).steps
    assert sum("let t1" in line for line in steps) == 6


def test_the_cheapest_search_goes_first():
    done = []

    def costing(name, *prices):
        for price in prices:
            yield price
            done.append(name)
        return name if name == "c" else None

    assert run(race(costing("a", 1, 5, 9), within(3, costing("b", 2, 4)), costing("c", 6))) == "c"
    assert done == ["a", "b", "a", "c"]


def test_the_steps_show_the_identity():
    assert search(claim_of("x^2 + 1 >= 2*x")).steps == ["x^2 - 2*x + 1 = (x - 1)^2 >= 0"]


def test_the_kernel_refuses_a_search_that_is_slightly_wrong(monkeypatch):
    def sloppy(*program):
        if found := (yield from rounding.solve(*program)):
            return [replace(found[0], weight=found[0].weight + QQ(1, 10**40)), *found[1:]]

    monkeypatch.setattr(dense, "solve", sloppy)
    with pytest.raises(ProofError):
        search(claim_of(TRUE["circle"]))


@given(formulas, points)
def test_clearing_denominators_keeps_the_value(text, point):
    goal = claim_of(f"{text} = 0").goals[0]
    if holds(goal, point) is not None:
        value, side = Evaluation(point).value, goal.formula.args[0]
        top, bottom = clearer(lambda leaf: (value(leaf), Counter()), lambda p: (Fraction(1), [(p, 1)]))(side)
        assert top / math.prod(bottom.elements()) == value(side)


def test_an_ideal_writes_its_members_from_the_equalities():
    x, y = ring_of(("x", "y")).gens
    equalities = [x**2 * y - 1, x * y**2 - x]
    ideal = run(ideal_of(equalities))
    assert ideal.reduce(y**2 - 1) == 0
    assert ideal.reduce(y - 1) != 0
    assert sum(c * e for c, e in zip(ideal.cofactors(y**2 - 1), equalities, strict=True)) == y**2 - 1
