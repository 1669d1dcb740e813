"""The search's proofs, held against the checker and against optima found by enumeration."""

from fractions import Fraction

import pytest
from hypothesis import given

from dcmcf import Certificate, check
from dcmcf.testing import enumerated_flow, instances
from tests.certify.search.networks import uneven, upper_bounds


def assert_closes(instance, gap):
    best = enumerated_flow(instance)
    bounds = upper_bounds(instance, best.gamma, gap)
    for upper in bounds:
        assert check(Certificate(instance, best, upper)).reason is None
        assert upper.gamma > best.gamma
    assert bounds[-1].gamma <= best.gamma * (1 + Fraction(gap))


@given(instances())
def test_every_proof_is_accepted_and_the_last_is_within_the_gap(instance):
    assert_closes(instance, 1e-3)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "slack", [(1.001, 1.01), (1.2, 2.5), (500, 5000)], ids=["idle", "loaded", "nearly-full"]
)
def test_a_fine_gap_is_reached_at_any_load(seed, slack):
    assert_closes(uneven(seed, nodes=4, links=5, commodities=4, paths=2, slack=slack), 1e-5)


@given(instances())
def test_nothing_below_the_optimum_is_refuted(instance):
    best = enumerated_flow(instance)
    assert min(upper.gamma for upper in upper_bounds(instance, best.gamma / 2, 0.5)) > best.gamma
