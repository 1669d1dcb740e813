"""Each assertion fails when it should."""

import runpy
from fractions import Fraction as F

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from certify.models import conic
from certify.problem.errors import InputError
from certify.problem.instance import PathFlow
from dcmcf import testing
from dcmcf.testing import properties
from tests.certify.models.cases import CROSSING, EXAMPLES, STRANDED, TWO_LINKS, TWO_LINKS_OPTIMUM, parallel


def flow(a, b):
    return [PathFlow("k", ["a"], a), PathFlow("k", ["b"], b)]


def test_enumeration_finds_known_optima():
    assert testing.enumerated_optimum(TWO_LINKS) == pytest.approx(26 / 9)
    assert 0 <= TWO_LINKS_OPTIMUM - testing.enumerated_flow(TWO_LINKS).gamma < 1e-6
    assert testing.enumerated_optimum(parallel([2, 10], (1, 10, "a"), (1, 1, "ab"))) == pytest.approx(1.9)
    assert testing.enumerated_optimum(STRANDED) == 0
    with pytest.raises(InputError, match="too many"):
        testing.enumerated_optimum(parallel([2] * 6, *[(1, 1, "abcdef")] * 3))


@pytest.mark.parametrize(
    ("assertion", "arguments", "options", "message"),
    [
        (testing.assert_feasible, [flow(1 + F(1, 10**30), 1)], {}, "delay exceeds the limit"),
        (testing.assert_feasible, [flow(1, 1)], {"gamma": 2.5}, "less than gamma"),
        (testing.assert_heuristic, [[]], {}, "carries nothing"),
        (testing.assert_heuristic, [flow(1, 1)], {"ratio": 0.7}, "promised part"),
        (testing.assert_upper_bound, [2.888], {}, "above the upper bound"),
        (testing.assert_upper_bound, [F(288888, 100000)], {}, "above the upper bound"),
        (testing.assert_upper_bound, [None], {}, "solver failed"),
        (testing.assert_upper_bound, [float("nan")], {}, "nan"),
        (testing.assert_contains_optimum, [2.9, 3], {}, "the lower bound"),
        (testing.assert_contains_optimum, [2, 2.8], {}, "the upper bound"),
    ],
)
def test_a_wrong_claim_fails(assertion, arguments, options, message):
    with pytest.raises(AssertionError, match=message):
        assertion(TWO_LINKS, *arguments, **options)


def test_right_claims_pass():
    assert testing.assert_heuristic(TWO_LINKS, flow(1, F(17, 9)), ratio=1) == TWO_LINKS_OPTIMUM
    testing.assert_contains_optimum(TWO_LINKS, TWO_LINKS_OPTIMUM, TWO_LINKS_OPTIMUM)


@pytest.mark.parametrize(
    ("value_of", "message"),
    [
        (lambda instance: max(arc.capacity for arc in instance.arcs), "other units"),
        (lambda instance: instance.arcs[0].capacity / instance.commodities[0].size, "other names"),
    ],
)
def test_a_value_that_depends_on_units_or_order_fails(value_of, message):
    @settings(phases=[Phase.generate], database=None, max_examples=100)
    @given(st.data())
    def run(data):
        testing.assert_invariant(value_of, CROSSING, data)

    with pytest.raises(AssertionError, match=message):
        run()


@pytest.mark.parametrize(
    "assertion",
    [testing.assert_env_dominates_red, testing.assert_relaxations_ordered, testing.assert_heuristics_hold],
)
def test_a_solver_failure_fails_the_property(assertion, monkeypatch):
    monkeypatch.setattr(conic, "_ATTEMPTS", ((1e-8, {"max_iter": 1}),))
    with pytest.raises(testing.SolverFailure, match="MaxIterations"):
        assertion(CROSSING)


def test_the_printed_construction_fails_the_dominance_property(monkeypatch):
    construct = properties.red_point
    monkeypatch.setattr(properties, "red_point", lambda *arguments: construct(*arguments, repaired=False))
    with pytest.raises(AssertionError, match="breaks the copy"):
        testing.assert_env_dominates_red(CROSSING, bounds="tightened")


@pytest.mark.parametrize(
    "feature",
    [
        lambda i: len({(a.tail, a.head) for a in i.arcs}) < len({a.capacity for a in i.arcs}),
        lambda i: len({k.max_delay for k in i.commodities}) == 3,
        lambda i: any(a.latency for a in i.arcs),
        lambda i: any(a.capacity >= 10**9 for a in i.arcs),
        lambda i: any(k.size <= F(1, 10**6) for k in i.commodities),
    ],
    ids=["unequal parallel arcs", "own limits", "latencies", "large", "small"],
)
def test_the_strategy_has_each_feature(feature):
    search = settings(phases=[Phase.generate], max_examples=300, derandomize=True, database=None)
    assert feature(find(testing.instances(), feature, settings=search))


def test_the_example_heuristic_passes():
    test = runpy.run_path(str(EXAMPLES / "test_my_heuristic.py"))["test_fastest_paths"]
    assert test() is None


def test_the_planted_bug_is_found_and_shrunk():
    example = runpy.run_path(str(EXAMPLES / "planted_bug.py"))
    instance = example["smallest_failure"]()
    (commodity,) = instance.commodities
    assert [len(path) for path in commodity.paths] == [2]
    assert [(arc.capacity, arc.latency) for arc in instance.arcs] == [(1, 0), (1, 0)]
    assert "delay exceeds the limit" in example["complaint"](instance)
