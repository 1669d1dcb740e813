"""The proof kind "projection" on a network small enough to work out on paper, at each exact threshold."""

from dataclasses import replace
from fractions import Fraction

import pytest

from certify.checker.projection import projected_routes
from certify.checker.rounding import round_instance
from dcmcf import Arc, Certificate, Commodity, InputError, Instance, Upper, check
from tests.certify.checker.test_rules import EMPTY, branch, limits, prices

# With unit 1 and scale 1200 the idle delays are 20, 12, 6 + 12, 30 and 6, and the limit is 72.
ARCS = [
    Arc("last", "m", "t", 60),
    Arc("fast", "s", "m", 100),
    Arc("slow", "s", "m", 100, "1/200"),
    Arc("direct", "s", "t", 40),
    Arc("back", "m", "s", 200),
]
K = Commodity("k", "s", "t", 1, "3/50", "all")


def routes(watched, **changes):
    instance = Instance("", ARCS, [replace(K, **changes)])
    return projected_routes(round_instance(instance, Fraction(1), Fraction(1), 1200), watched)[0]


def outcome(gamma, watched, *steps, commodities=(K,)):
    proof = {"kind": "projection", "unit": "1", "scale": 1200, "watched": watched, "steps": list(steps)}
    verdict = check(Certificate(Instance("", ARCS, commodities), upper=Upper(gamma, proof)))
    return "closed" if verdict.valid else "open" if "cases open" in verdict.reason else verdict.reason


@pytest.mark.parametrize(
    ("watched", "changes", "expected"),
    [
        ([0, 3], {}, [([0], 72 - 12), ([3], 72)]),
        ([0, 1, 3, 4], {}, [([0], 72 - 18), ([0, 1], 72), ([3], 72)]),
        ([0, 2, 3], {}, [([0], 72 - 12), ([3], 72)]),  # "fast" beats "slow" in both
        ([3], {}, [([], 72 - 32)]),  # "direct" is faster, but needless
        ([], {}, [([], 72 - 30)]),
        ([0, 3], {"max_hops": 1}, [([3], 72)]),
        ([0, 3], {"paths": [["slow", "last"]]}, [([0], 72 - 18)]),
        ([3], {"max_delay": "32/1200"}, [([3], 32)]),
        ([3], {"max_delay": "33/1200"}, [([], 1)]),
        ([3], {"max_delay": "30/1200"}, []),
    ],
)
def test_the_routes(watched, changes, expected):
    assert routes(watched, **changes) == expected


def test_a_cut_of_watched_arcs_bounds_the_throughput():
    # "last" is late above 60 − 1200/60, and "direct" from 24 on.
    cut = prices(1, 0, 0, 1, 0)
    assert outcome(65, [0, 3], limits(high=[[0, 40], [3, 24]]), cut) == "closed"
    assert "step 1 (prices)" in outcome("64.99", [0, 3], limits(high=[[0, 40], [3, 24]]), cut)
    assert "arc 0 is not shown to be at most 39" in outcome(65, [0, 3], limits(high=[[0, 39], [3, 24]]), cut)
    assert "arc 3 is not shown to be at most 23" in outcome(65, [0, 3], limits(high=[[0, 40], [3, 23]]), cut)


@pytest.mark.parametrize("watched", [[], [0], [3], [1, 3], [2, 3]])
def test_watching_less_than_a_cut_proves_nothing(watched):
    assert "no contradiction" in outcome(10**9, watched, prices(1, 1, 1, 1, 1))
    assert "not empty" in outcome(10**9, watched, EMPTY)


def test_an_arc_that_is_not_watched_is_idle_in_the_projection():
    assert outcome(65, [0, 3], limits(high=[[1, 0]])) == "open"
    assert "at least 1" in outcome(65, [0, 3], limits(low=[[1, 1]]), commodities=[replace(K, max_hops=2)])


def test_steps_number_the_routes_across_commodities():
    both = [replace(K, id="first", size="1/1000", max_hops=1), K]
    must_cross = {0: limits(low=[[0, 30]]), 3: limits(low=[[3, 30]])}
    assert outcome(30, [0, 3], branch(0), EMPTY, commodities=both) == "open"
    assert outcome(30, [0, 3], branch(1), must_cross[3], commodities=both) == "open"
    assert outcome(30, [0, 3], branch(2), must_cross[0], commodities=both) == "open"
    assert "step 1 (limits)" in outcome(30, [0, 3], branch(2), must_cross[3], commodities=both)
    assert "there is no path 3" in outcome(30, [0, 3], branch(3), commodities=both)


def test_tolls_follow_the_order_of_the_arcs_numbers():
    # Route 1 crosses "fast" and then "last". Tolls on the cut cost 101, and with θ = −1 it refunds 100.
    def tolled(*tolls):
        rows = [[0, 0, 1], [1, 0, *tolls], [2, 0, 1]]
        step = prices(0, 0, 0, 0, 0, paths=rows, pieces=[[0, 0, -1], [3, 0, -1]])
        return outcome(101, [0, 1, 3], step)

    assert "needs a weight and 2 tolls" in tolled(1)
    assert tolled(1, 0) == "closed"
    assert "no contradiction" in tolled(0, 1)


def test_a_commodity_with_no_route_empties_the_first_case():
    assert outcome("1e-9", [], EMPTY, commodities=[replace(K, max_delay="30/1200")]) == "closed"
    assert "not empty" in outcome("1e-9", [], EMPTY, commodities=[replace(K, max_delay="31/1200")])


@pytest.mark.parametrize("watched", [[3, 0], [0, 0], [0, 1, 3, 2], [0.0], ["last"], None])
def test_a_malformed_list_of_watched_arcs(watched):
    with pytest.raises(InputError, match=r"upper\.proof\.watched"):
        outcome(1, watched)


@pytest.mark.parametrize("arc", [-1, 5])
def test_a_watched_arc_must_exist(arc):
    assert outcome(1, [arc]) == f"upper bound: there is no arc {arc}"
