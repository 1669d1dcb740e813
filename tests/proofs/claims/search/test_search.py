import math
from dataclasses import replace
from fractions import Fraction

import highspy
import pytest
from hypothesis import given
from sympy import QQ, grevlex, ring

from proofs.claims.clearing import as_fraction
from proofs.claims.search import prover, refutation, signs
from proofs.claims.search.ideal import ideal_of
from proofs.claims.search.prover import search
from proofs.claims.solver import Questions
from proofs.claims.trusted.certified import establishes, formula_of
from proofs.claims.trusted.syntax import denominators, holds, value
from proofs.kernel import rules as kernel
from proofs.kernel.terms import ProofError
from tests.proofs.claims.corpus import NONNEGATIVE, SCHUR, TRUE, claim_of, formulas, points


def test_the_search_works_after_the_caller_has_used_highs():
    highspy.Highs.resetGlobalScheduler(True)
    solver = highspy.Highs()
    solver.setOptionValue("threads", 3)
    solver.addVar(0, 1)
    assert solver.run() == highspy.HighsStatus.kOk
    claim = claim_of(TRUE["numbers"])
    assert establishes(search(claim).theorems, claim)


@pytest.mark.parametrize("name", TRUE)
def test_a_true_claim_gets_a_certificate(name):
    claim = claim_of(TRUE[name])
    assert establishes(search(claim).theorems, claim)
    questions = Questions(claim)
    assert questions.ask(questions.witness(claim.hypotheses), 60).result == "sat"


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
        "x^4*y^2 + x^2*y^4 + 1 >= 3.000000000001*x^2*y^2",
        f"{SCHUR.replace('>=', '>')} | {NONNEGATIVE}",
    ],
)
def test_a_false_or_undefined_claim_gets_none(line, monkeypatch):
    monkeypatch.setattr(prover, "MAX_EFFORT", 2)
    assert search(claim_of(line)) is None


def test_the_steps_show_the_identity():
    assert search(claim_of(TRUE["delay grows"])).steps == [
        "x*y = y*x >= 0",
        "x/(1-y) >= x clears to x*y >= 0",
    ]


def test_the_kernel_refuses_a_search_that_is_slightly_wrong(monkeypatch):
    def sloppy(constraints, effort):
        if found := refutation.refute(constraints, effort):
            first, *rest = found.terms
            return replace(found, terms=[replace(first, weight=first.weight + QQ(1, 10**40)), *rest])

    monkeypatch.setattr(signs, "refute", sloppy)
    with pytest.raises(ProofError):
        search(claim_of(TRUE["am-gm 4"]))


def test_theorems_count_only_for_their_own_claim():
    claim = claim_of("1/x > 0 | x > 0")
    denominator, goal = theorems = search(claim).theorems
    assert establishes(theorems, claim)
    assert not establishes([goal], claim)
    assert not establishes([denominator], claim)
    assert not establishes(theorems, claim_of("1/x > 0"))
    assert not establishes(theorems, claim_of("1/x > 1 | x > 0"))
    assert not establishes([denominator, kernel.admit(goal.claim, "trust me")], claim)
    assert not establishes([denominator, kernel.assume(goal.claim)], claim)


def test_a_hypothesis_cannot_vouch_for_its_own_denominator():
    claim = claim_of("x*(1/x) > 0 | x*(1/x) > 0")
    hypothesis = kernel.assume(formula_of(claim.hypotheses[0]))
    nonzero = formula_of(*denominators(*claim.goals))
    zero, quotient = kernel.assume(~nonzero), hypothesis.claim.args[0].args[0].args[1]
    absurd = kernel.certificate(kernel.FALSE, [(1, [hypothesis]), (-quotient, [zero])])
    assert not establishes([kernel.by_contradiction(nonzero, absurd), hypothesis], claim)


@given(formulas, points)
def test_clearing_denominators_keeps_the_value(text, point):
    goal = claim_of(f"{text} = 0").goals[0]
    if holds(goal, point) is not None:
        top, bottom = as_fraction(
            goal.expression, lambda leaf: value(leaf, point), lambda p: (Fraction(1), [(p, 1)])
        )
        assert top / math.prod(bottom.elements()) == value(goal.expression, point)


def test_an_ideal_writes_its_members_from_the_equalities():
    _, x, y = ring("x, y", QQ, grevlex)
    equalities = [x**2 * y - 1, x * y**2 - x]
    ideal = ideal_of(equalities)
    assert ideal.reduce(y**2 - 1) == 0
    assert ideal.reduce(y - 1) != 0
    assert sum(c * e for c, e in zip(ideal.cofactors(y**2 - 1), equalities, strict=True)) == y**2 - 1
