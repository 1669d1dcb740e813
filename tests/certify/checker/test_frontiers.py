"""The searches that list no paths, against the lists."""

import random
from dataclasses import replace
from fractions import Fraction

from certify.checker.frontiers import Frontiers, Packing
from certify.checker.projection import projected_routes
from certify.checker.rounding import round_instance
from certify.problem.candidates import candidate_paths
from certify.problem.idle import IdleDelays, stranded_commodity
from certify.problem.work import Meter
from dcmcf import Arc, Commodity, Instance
from tests.certify.checker.networks import SEEDS, candidates, idle_delay, tangled, unbeaten

TINY = Fraction(1, 10**60)


def usable_paths(rounded, k):
    """As lists of arc numbers, each with its rounded idle delay."""
    instance = rounded.instance
    paths = [[rounded.number[a] for a in path] for path in candidates(instance, instance.commodities[k])]
    return [(path, idle) for path in paths if (idle := sum(rounded.idle[a] for a in path)) < rounded.limit[k]]


def rounded_network(seed):
    # At the scale 1 most arcs have no idle delay, so that cycles cost nothing.
    return round_instance(tangled(seed), Fraction(1), Fraction(1), [12, 7, 1][seed % 3])


def test_all_paths_are_listed_in_the_stated_order():
    for instance in map(tangled, SEEDS):
        assert candidate_paths(instance) == [tuple(candidates(instance, k)) for k in instance.commodities]


def test_a_frontier_is_the_unbeaten_totals():
    sizes = set()
    for seed in SEEDS:
        rounded, draw = rounded_network(seed), random.Random(seed)
        vectors = [{i: draw.choice([0, 0, 1, 3, 4]) for i in range(2)} for _ in rounded.capacity]
        frontiers = Frontiers(rounded, vectors, 3)
        packing, found = frontiers.packing, list(frontiers)
        assert sorted(k for k, _ in found) == [0, 1, 2, 3]
        for k, frontier in found:
            totals = {
                (idle, *(sum(vectors[a][i] for a in path) for i in range(2)), 0)
                for path, idle in usable_paths(rounded, k)
            }
            expected = unbeaten(totals, lambda one, other: all(map(int.__le__, one, other)))
            unpacked = [(packing.delay(t), *(packing.entry(t, i) for i in range(3))) for t in frontier]
            assert sorted(unpacked) == sorted(expected), (seed, k)
            sizes.add(len(frontier))
    assert sizes >= {0, 1, 2, 3, 4}


def test_routes_are_the_unbeaten_traces():
    for seed in SEEDS:
        rounded, draw = rounded_network(seed), random.Random(seed)
        watched = [a for a in range(len(rounded.capacity)) if draw.random() < 0.6]
        for k, routes in enumerate(projected_routes(rounded, watched)):
            traces = {(frozenset(path) & set(watched), idle) for path, idle in usable_paths(rounded, k)}
            best = unbeaten(traces, lambda one, other: one[0] <= other[0] and one[1] <= other[1])
            expected = [
                (
                    sorted(arcs),
                    rounded.limit[k] - idle + sum(rounded.scale // rounded.capacity[a] for a in arcs),
                )
                for arcs, idle in [trace for trace in best if not trace[0]] or best
            ]
            assert routes == sorted(expected), (seed, k)


def test_full_entries_do_not_spill_into_their_neighbours():
    packing = Packing([7, 0, 8], 1, Meter())
    vectors = [(first, 0, last) for first in (0, 1, 7) for last in (0, 7, 8)]
    for one in vectors:
        packed = packing.pack(1, enumerate(one))
        assert packing.nonzero(packed) == [i for i, value in enumerate(one) if value]
        for other in vectors:
            beaten = packing.beaten(packed, [packing.pack(0, enumerate(other))])
            assert beaten == all(map(int.__le__, other, one))


def test_a_hop_limit_cuts_the_search_short():
    def work(hops):
        arcs = [Arc(i, i, i + 1, 10) for i in range(50)]
        instance = Instance("", arcs, [Commodity("k", 0, 1, 1, 100, "all", hops)])
        rounded = round_instance(instance, Fraction(1), Fraction(1), 10)
        projected_routes(rounded, [])
        return rounded.meter.spent

    assert work(1) < work(2) < work(50) == work(51)


def test_a_commodity_is_stranded_exactly_at_its_least_idle_delay():
    outcomes = set()
    for seed in SEEDS:
        instance, commodities, expected = tangled(seed), [], []
        for i, k in enumerate(instance.commodities):
            least = min((idle_delay(instance, path) for path in candidates(instance, k)), default=None)
            margin = [0, TINY, -TINY, 1, Fraction(-1, 20)][(seed + i) % 5]
            commodities.append(replace(k, max_delay=(least or 9) + margin))
            expected += [commodities[-1]] if least is None or margin <= 0 else []
            outcomes.add((least is None, k.paths == "all"))
        instance = replace(instance, commodities=commodities)
        idle = IdleDelays(instance)
        assert idle.stranded(commodities) == expected, seed
        assert stranded_commodity(instance) == expected[0]
        for k in commodities:
            paths = candidates(instance, k)
            assert list(idle.usable(k, paths)) == [idle_delay(instance, p) < k.max_delay for p in paths]
            assert idle.least(k) == min((idle_delay(instance, p) for p in paths), default=None)
    assert len(outcomes) == 3


def test_stranding_is_decided_among_too_many_paths_to_list():
    arcs = [Arc(f"{i}.{j}", i, i + 1, 3, j) for i in range(60) for j in range(2)] + [Arc("far", 0, 60, 1, 30)]

    def stranded(limit, hops=None):
        return stranded_commodity(Instance("", arcs, [Commodity("k", 0, 60, 1, limit, "all", hops)]))

    assert stranded(20) and stranded(31, 59)
    assert not (stranded(20 + TINY) or stranded(20 + TINY, 60) or stranded(31 + TINY, 1))
