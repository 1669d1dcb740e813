"""The proof kind "rents" on networks small enough to work out on paper, at each exact threshold."""

import random
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor

import pytest

from dcmcf import Arc, Certificate, Commodity, InputError, Instance, Upper, check
from tests.certify.checker.networks import SEEDS, candidates, tangled

# With unit 1 and scale 1200 the idle delays are 12, 12 + 20 and 30, and the limit is 120.
ARCS = [Arc("a", "s", "m", 100), Arc("b", "m", "t", 60, "1/100"), Arc("c", "s", "t", 40)]
K = Commodity("k", "s", "t", 1, "1/10", "all")
NOT_PROVED = "upper bound: the cheapest paths cost no more than the arcs charge"


def reason(gamma, weights, *commodities, arcs=ARCS, **header):
    proof = {"kind": "rents", "unit": "1", "scale": 1200, "weights": weights} | header
    return check(Certificate(Instance("", arcs, commodities or [K]), upper=Upper(gamma, proof))).reason


@pytest.mark.parametrize(
    ("weights", "changes", "least"),
    [
        ([1, 2, 3], {}, 81),  # c costs 360 + 120, and the arcs charge 38,800
        ([1, 2, 4], {}, 104),  # a, b costs 340 + ⌊10800/76⌋, and the arcs charge 50,000
        ([1, 2, 4], {"max_hops": 2}, 104),
        ([1, 2, 4], {"max_hops": 1}, 59),  # c costs 640 + 213
        ([1, 2, 4], {"paths": [["c"]]}, 59),
        ([1, 2, 3], {"paths": [["a", "b"]]}, 81),
        ([0, 0, 1], {"max_delay": "44/1200"}, 13),  # a, b is just too slow, and c costs 40 + ⌊1200/14⌋
    ],
)
def test_the_least_throughput_that_is_refuted(weights, changes, least):
    k = replace(K, **changes)
    assert reason(least, weights, k) is None
    assert reason(least - Fraction(1, 10**30), weights, k) == NOT_PROVED


def test_a_path_with_any_slack_counts():
    assert reason(10**9, [0, 0, 1], replace(K, max_delay="44001/1200000")) == NOT_PROVED


def test_paying_exactly_the_rents_is_no_contradiction():
    # At the load 20 the delay of c is exactly the limit: 20 · (40 + 1200/30) = 40².
    k = replace(K, max_delay="1/20", paths=[["c"]])
    assert (reason(20, [0, 0, 1], k), reason(21, [0, 0, 1], k)) == (NOT_PROVED, None)


def test_paying_one_more_than_the_rents_is_a_contradiction():
    # 5 · (12 + ⌊1200/70⌋) = 12² + 1.
    assert reason(5, [1], replace(K, max_delay="170/1200"), arcs=[Arc("a", "s", "t", 12)]) is None


@pytest.mark.parametrize("i", range(3))
def test_every_commodity_pays(i):
    commodities = [replace(K, id=f"k{j}", size=27) for j in range(3)]
    assert reason(1, [1, 2, 3], *commodities) is None
    commodities[i] = replace(commodities[i], size="26.99")
    assert reason(1, [1, 2, 3], *commodities) == NOT_PROVED


@pytest.mark.parametrize("i", range(3))
def test_every_arc_charges_and_no_weight_is_negative(i):
    arcs, weights = [*ARCS[:i], Arc("back", "t", "s", 9), *ARCS[i:]], [1, 2, 3]
    # 81 · 480 is 80 more than the other arcs charge.
    assert reason(81, [*weights[:i], 0, *weights[i:]], arcs=arcs) is None
    assert reason(81, [*weights[:i], 1, *weights[i:]], arcs=arcs) == NOT_PROVED
    assert "weight is negative" in reason(10**9, [*weights[:i], -1, *weights[i:]], arcs=arcs)


def test_a_commodity_with_no_usable_path_needs_no_weights():
    assert reason("1e-9", [0, 0, 0], K, replace(K, id="m", max_delay="30/1200")) is None
    assert reason(10**9, [0, 0, 0], K, replace(K, id="m", max_delay="31/1200")) == NOT_PROVED
    assert reason("1e-9", [1, 1, 0], replace(K, id="m", max_delay="30/1200"), K) is None
    assert "gamma is not positive" in reason(0, [0, 0, 0], replace(K, max_delay="30/1200"))


@pytest.mark.parametrize("weights", [[], [1, 2], [1, 2, 3, 0]])
def test_there_is_one_weight_for_each_arc(weights):
    assert reason(10**9, weights) == f"upper bound: there are {len(weights)} weights for 3 arcs"


@pytest.mark.parametrize("weights", [None, [1, 2, "3"], [1, 2, 3.0], [1, 2, True], [1, 2, 2**1024]])
def test_malformed_weights(weights):
    with pytest.raises(InputError, match=r"upper\.proof\.weights"):
        reason(81, weights)


def test_the_verdict_is_the_specified_one_on_random_networks():
    thresholds = 0
    for seed in SEEDS:
        instance, draw = tangled(seed), random.Random(seed)
        weight = {arc.id: draw.randint(1, 9) for arc in instance.arcs}
        paid = 0
        for k in instance.commodities:
            costs = []
            for path in candidates(instance, k):
                arcs = [instance.arc[a] for a in path]
                slack = ceil(k.max_delay * 100) - sum(
                    floor(a.latency * 100) + 100 // a.capacity for a in arcs
                )
                if slack > 0:
                    price = sum(a.capacity * weight[a.id] ** 2 for a in arcs)
                    costs.append(price + 100 * sum(map(weight.get, path)) ** 2 // slack)
            paid += k.size * min(costs, default=10**9)
        least = sum((a.capacity * weight[a.id]) ** 2 for a in instance.arcs) // paid + 1
        given = (list(weight.values()), *instance.commodities)
        assert reason(least, *given, arcs=instance.arcs, scale=100) is None
        if least > 1:
            assert reason(least - 1, *given, arcs=instance.arcs, scale=100) == NOT_PROVED
            thresholds += 1
    assert thresholds > 30
