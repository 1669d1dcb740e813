"""Flows and proofs over paths that are never listed, against optima found by enumeration."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from certify.models.rounding import exact_flow
from certify.problem.candidates import candidate_paths
from certify.problem.idle import stranded_commodity
from certify.search.paths.rerouting import Rerouter
from certify.search.paths.routing import Router
from dcmcf import Certificate, check
from dcmcf.testing import enumerated_flow, instances
from tests.certify.search.networks import over_all_paths, uneven, unlisted, upper_bounds


@st.composite
def open_instances(draw):
    instance = over_all_paths(draw(instances(max_commodities=2)), draw(st.sampled_from([None, None, 1, 2])))
    assume(stranded_commodity(instance) is None and sum(map(len, candidate_paths(instance))) <= 7)
    return instance


@given(open_instances())
def test_every_proof_is_accepted_and_the_last_is_within_the_gap(instance):
    best = enumerated_flow(instance)
    with unlisted():
        bounds = upper_bounds(instance, best.gamma, 1e-3)
    assert {upper.proof["kind"] for upper in bounds} <= {"rents", "projection"}
    for upper in bounds:
        assert check(Certificate(instance, best, upper)).reason is None
    assert best.gamma < bounds[-1].gamma <= best.gamma * Fraction(1001, 1000)


@given(open_instances())
def test_no_proof_holds_at_the_optimum(instance):
    best = enumerated_flow(instance)
    with unlisted():
        bounds = upper_bounds(instance, best.gamma / 2, 0.5)
    for upper in bounds:
        assert upper.gamma > best.gamma
        assert not check(Certificate(instance, upper=type(upper)(best.gamma, upper.proof))).valid


@pytest.mark.parametrize("seed", range(3))
def test_on_nearly_full_links_rerouting_and_rents_meet(seed):
    instance = over_all_paths(uneven(seed, nodes=12, links=24, commodities=60, slack=(3000, 30000)))
    with unlisted():
        *_, found = Rerouter(Router(instance), np.random.default_rng(0), 1e-5, math.inf).start()
        lower = exact_flow(found.pool, found.shares)
        upper = upper_bounds(instance, lower.gamma, 1e-3)[-1]
    assert upper.proof["kind"] == "rents"
    assert check(Certificate(instance, lower, upper)).valid
    assert upper.gamma <= lower.gamma * Fraction(1001, 1000)
