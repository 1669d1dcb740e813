"""The search for cheapest paths, against the list of all paths."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from certify.search.paths import routing
from certify.search.paths.routing import Router, TooManyLabels, path_costs
from dcmcf import Arc, Commodity, InputError, Instance
from tests.certify.search.networks import over_all_paths, uneven, unlisted


def least_costs(network, *prices):
    return dict(zip(network.owner.tolist(), path_costs(network, *prices), strict=True))


@pytest.mark.parametrize("max_hops", [None, 2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_the_search_finds_what_a_list_does(seed, max_hops):
    listed = uneven(seed, slack=(1.5, 4))
    free = over_all_paths(listed, max_hops)
    mixed = replace(free, commodities=[*listed.commodities[:4], *free.commodities[4:]])
    with unlisted():
        searching = Router(mixed)
    listing, random = Router(mixed), np.random.default_rng(seed)
    assert (len(searching.free), len(listing.free)) == (10, 0)
    idle = 1 / listing.listed.capacity
    prices = random.random(len(idle)), idle * (1 + random.random(len(idle))), random.random(len(idle))
    found, expected = (router.cheapest(*prices) for router in (searching, listing))
    assert least_costs(found, *prices) == pytest.approx(least_costs(expected, *prices))
    assert set(found.paths) <= set(listing.listed.paths)


def doubling_chain(stages):
    """Each stage is cheap and slow, or dear and fast, so that no path beats another."""
    arcs = [
        Arc(f"{kind}{i}", i, i + 1, 1, 2**i * (kind == "slow"))
        for i in range(stages)
        for kind in ("slow", "fast")
    ]
    price = np.array([0.0 if arc.latency else 2.0 ** int(arc.tail) for arc in arcs])
    return Instance("chain", arcs, [Commodity("k", 0, stages, 1, 2 ** (stages + 1), "all")]), price


def test_too_many_labels_end_an_exact_search_but_not_a_near_one(monkeypatch):
    monkeypatch.setattr(routing, "_FIRST_ROOM", 2**6)
    monkeypatch.setattr(routing, "_MOST_ROOM", 2**12)
    instance, price = doubling_chain(24)
    router = Router(instance)
    prices = price, 1 / router.listed.capacity, 0 * price
    with pytest.raises(TooManyLabels):
        router.cheapest(*prices)
    # The cheapest path costs nothing. A near search errs by a small part of what the fastest one costs.
    assert router.nearly_cheapest(*prices, 0.0).along(price) < 0.01 * router.fastest.along(price)


def test_a_limit_that_floats_cannot_tell_from_the_least_delay_is_refused():
    instance = Instance(
        "near", [Arc("a", "s", "t", 1)], [Commodity("k", "s", "t", 1, 1 + Fraction(1, 10**20), "all")]
    )
    with unlisted(), pytest.raises(InputError, match="'k': its limit is too near"):
        _ = Router(instance).fastest
