from fractions import Fraction

import numpy as np
import pytest

from proofs.claims.search.prover import search
from proofs.claims.trusted import verdicts
from proofs.kernel import rules as kernel
from proofs.kernel.terms import FALSE
from tests.proofs.claims.corpus import claim_of

ONE = {"x": Fraction(1)}


def test_theorems_count_only_for_their_own_claim():
    claim = claim_of("1/x > 0 | x > 0")
    denominator, goal = theorems = search(claim).theorems
    assert verdicts.proved(claim, theorems, ONE)
    assert not verdicts.proved(claim, theorems, {"x": Fraction(-1)})
    assert not verdicts.proved(claim_of("1/x > 0"), theorems, ONE)
    assert not verdicts.proved(claim_of("1/x > 1 | x > 0"), theorems, ONE)
    assert not verdicts.contradictory(claim, theorems)
    for wrong in (
        [goal],
        [denominator],
        [denominator, kernel.admit(goal.claim, "trust me")],
        [denominator, kernel.assume(goal.claim)],
    ):
        assert not verdicts.proved(claim, wrong, ONE)


def test_a_hypothesis_cannot_vouch_for_its_own_denominator():
    claim = claim_of("x*(1/x) > 0 | x*(1/x) > 0")
    hypothesis, nonzero = kernel.assume(claim.hypotheses[0].formula), claim.needs[0].formula
    quotient = hypothesis.claim.args[0].args[1]
    absurd = kernel.certificate(FALSE, [(1, [hypothesis]), (-quotient, [kernel.assume(~nonzero)])])
    assert not verdicts.proved(claim, [kernel.by_contradiction(nonzero, absurd), hypothesis], ONE)


@pytest.mark.parametrize("line", ["x > 0", "x > 2 | x > 1", "1/(x - 1) > 0", "x > 2 | 1/(x - 1) >= 0"])
def test_a_point_refutes_only_where_all_is_defined_and_the_hypotheses_hold(line):
    assert verdicts.refuted(claim_of(line), ONE) is None


@pytest.mark.parametrize("value", [Fraction(np.int64(2**62)), 0.5, 1])
def test_only_plain_fractions_are_evaluated(value):
    with pytest.raises(ValueError, match="not an exact number"):
        verdicts.refuted(claim_of("4*x > 0"), {"x": value})
