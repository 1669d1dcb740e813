from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from certify.checker.verdict import check
from certify.models.choices import BOUNDS, MODELS
from certify.models.guarantees import gamma_low
from certify.models.heuristics import all_paths
from certify.models.methods import exact_solution
from certify.models.network import network_of
from dcmcf import testing
from dcmcf.api.relaxing import relax
from dcmcf.api.solving import solve
from dcmcf.testing import instances
from tests.certify.models.cases import CROSSING, IDLE_TIGHT_PATH


@pytest.mark.parametrize("bounds", BOUNDS)
@given(instance=instances())
@example(instance=CROSSING)
def test_env_dominates_red(instance, bounds):
    env, red = testing.assert_env_dominates_red(instance, bounds=bounds)
    assert (instance, bounds) != (CROSSING, "closed-form") or env < 0.99 * red


def test_the_strategy_reaches_strict_dominance_and_a_relaxation_gap():
    seen = set()

    @settings(max_examples=40, derandomize=True, database=None)
    @given(instances())
    def survey(instance):
        env, red = (relax(instance, model=model).value for model in ("env", "red"))
        seen.update({"strict"} if env < 0.99 * red else ())
        seen.update({"gap"} if testing.enumerated_optimum(instance) < 0.99 * env else ())

    survey()
    assert seen == {"strict", "gap"}


@pytest.mark.parametrize("bounds", BOUNDS)
@given(instance=instances())
@example(instance=CROSSING)
def test_the_relaxations_are_ordered_above_the_optimum(instance, bounds):
    values = testing.assert_relaxations_ordered(instance, bounds=bounds)
    assert (instance, bounds) != (CROSSING, "closed-form") or values["convex"] < 0.99 * values["big-m"]


@pytest.mark.parametrize("bounds", BOUNDS)
@given(instance=instances(), alpha=st.sampled_from([2, 1.01, 10]))
@example(instance=IDLE_TIGHT_PATH, alpha=2)
def test_the_heuristics_are_feasible_and_keep_their_guarantees(instance, alpha, bounds):
    values = testing.assert_heuristics_hold(instance, bounds=bounds, alpha=alpha)
    assert instance != IDLE_TIGHT_PATH or values["greedy"] > 1.8 * values["all-paths"]


@given(instances(), st.sampled_from(MODELS), st.data())
def test_relaxations_ignore_units_and_names(instance, model, data):
    testing.assert_invariant(lambda other: relax(other, model=model).value, instance, data)


@given(instances(), st.data())
def test_lower_bounds_and_the_optimum_ignore_units_and_names(instance, data):
    def all_paths_value(other):
        network = network_of(other)
        return exact_solution(network, next(all_paths(network))).gamma

    testing.assert_invariant(lambda other: gamma_low(network_of(other)), instance, data, tolerance=0)
    testing.assert_invariant(all_paths_value, instance, data)
    testing.assert_invariant(testing.enumerated_optimum, instance, data)


@settings(max_examples=max(6, settings().max_examples // 10))
@given(instances())
@example(CROSSING)
def test_the_certified_interval_contains_the_enumerated_optimum(instance):
    result = solve(instance, time_limit=5, gap=0.01)
    verdict = check(result.certificate)
    assert (verdict.valid, verdict.lower, verdict.upper) == (True, result.lower, result.upper)
    assert isinstance(verdict.upper, Fraction)
    testing.assert_contains_optimum(instance, verdict.lower, verdict.upper)
