"""Each constraint on a flow, broken singly at the first, middle and last place, by the least amount."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

from certify.checker import flows
from certify.checker.certificate import Certificate, Lower, Upper
from certify.checker.flows import arc_loads, violations
from certify.checker.verdict import Verdict, check
from dcmcf import Arc, Commodity, InputError, Instance, PathFlow
from tests.certify.checker.networks import SEEDS, candidates, tangled

TINY = Fraction(1, 10**40)
PLACES = pytest.mark.parametrize("i", [0, 1, 2])

# Three separate commodities. Each loads its two arcs with 2, which puts its delay exactly at its limit.
ARCS = [
    arc
    for i in range(3)
    for arc in (
        Arc(f"a{i}", f"s{i}", f"m{i}", 3, "1/4"),
        Arc(f"b{i}", f"m{i}", f"t{i}", 3, "1/4"),
        Arc(f"c{i}", f"s{i}", f"t{i}", "1/100"),
        Arc(f"d{i}", f"s{i}", f"t{i}", 50),
        Arc(f"e{i}", f"m{i}", f"s{i}", 50),
    )
]
COMMODITIES = [
    Commodity(f"k{i}", f"s{i}", f"t{i}", 4, "5/2", [[f"a{i}", f"b{i}"], [f"c{i}"]]) for i in range(3)
]
INSTANCE = Instance("three", ARCS, COMMODITIES)
HALF = Fraction(1, 2)
FLOW = tuple(PathFlow(f"k{i}", (f"a{i}", f"b{i}"), HALF) for i in range(3))


def changed(items, i, **fields):
    return (*items[:i], replace(items[i], **fields), *items[i + 1 :])


def broken(flow, instance=INSTANCE, gamma=HALF):
    found = list(violations(instance, flow, gamma))
    verdict = check(Certificate(instance, Lower(gamma, flow)))
    assert verdict == Verdict(False, reason=f"lower bound: {found[0].where}: {found[0].reason}")
    return [(violation.constraint, violation.where, violation.excess) for violation in found]


def test_a_flow_exactly_at_its_limits_is_accepted():
    assert check(Certificate(INSTANCE, Lower(HALF, FLOW))) == Verdict(True, HALF, None)


def test_an_unused_path_may_be_late_and_entries_add_up():
    quarters = [replace(entry, x=HALF / 2) for entry in FLOW] * 2
    assert check(Certificate(INSTANCE, Lower(HALF, [PathFlow("k1", ("c1",), 0), *quarters]))).valid


@PLACES
def test_too_little_flow(i):
    assert broken(changed(FLOW, i, x=HALF - TINY)) == [("throughput", f"commodity 'k{i}'", TINY)]
    assert broken(FLOW[:i] + FLOW[i + 1 :]) == [("throughput", f"commodity 'k{i}'", HALF)]


@PLACES
def test_too_much_flow_is_late(i):
    excess = 2 / (1 - 4 * TINY) - 2
    assert broken(changed(FLOW, i, x=HALF + TINY)) == [("delay", f"flow[{i}] of commodity 'k{i}'", excess)]


@PLACES
def test_a_tighter_limit(i):
    instance = replace(INSTANCE, commodities=changed(COMMODITIES, i, max_delay=Fraction(5, 2) - TINY))
    assert broken(FLOW, instance) == [("delay", f"flow[{i}] of commodity 'k{i}'", TINY)]


@pytest.mark.parametrize("arc", [0, 1, 5, 6, 10, 11])
def test_every_arc_counts_with_its_latency_and_capacity(arc):
    where = f"flow[{arc // 5}] of commodity 'k{arc // 5}'"
    slower = replace(INSTANCE, arcs=changed(ARCS, arc, latency=Fraction(1, 4) + TINY))
    assert broken(FLOW, slower) == [("delay", where, TINY)]
    for capacity in (2, 1):
        full = replace(INSTANCE, arcs=changed(ARCS, arc, capacity=capacity))
        assert broken(FLOW, full) == [("capacity", f"arc '{ARCS[arc].id}'", 2 - capacity)]


@PLACES
def test_a_trace_of_flow_makes_a_late_path_count(i):
    found = broken((*FLOW, PathFlow(f"k{i}", (f"c{i}",), TINY)))
    assert [violation[:2] for violation in found] == [("delay", f"flow[3] of commodity 'k{i}'")]


@PLACES
def test_negative_flow(i):
    flow = (*FLOW[:i], PathFlow(f"k{i}", (f"c{i}",), -TINY), *FLOW[i:])
    assert broken(flow) == [("sign", f"flow[{i}] of commodity 'k{i}'", TINY)]


@PLACES
@pytest.mark.parametrize(
    ("path", "every_path", "reason"),
    [
        ("d", False, "the path is not a candidate"),
        ("a", True, "not at the target"),
        ("", True, "not at the target"),
        ("b", True, "does not start at"),
        ("az", True, "unknown arc"),
        ("aed", True, "visited twice"),
    ],
)
def test_a_wrong_path(i, path, every_path, reason):
    instance = replace(INSTANCE, commodities=changed(COMMODITIES, i, paths="all")) if every_path else INSTANCE
    flow = changed(FLOW, i, path=tuple(f"{letter}{i}" for letter in path))
    assert broken(flow, instance)[0][:2] == ("path", f"flow[{i}] of commodity 'k{i}'")
    assert reason in check(Certificate(instance, Lower(HALF, flow))).reason


@PLACES
def test_any_simple_path_serves_where_all_are_candidates(i):
    instance = replace(INSTANCE, commodities=changed(COMMODITIES, i, paths="all"))
    assert check(Certificate(instance, Lower(HALF, changed(FLOW, i, path=(f"d{i}",))))).valid


@PLACES
def test_an_unknown_commodity(i):
    assert broken(changed(FLOW, i, commodity="z"))[0][:2] == ("path", f"flow[{i}] of commodity 'z'")


def test_loads_add_up_over_commodities():
    twin = replace(COMMODITIES[0], id="twin")
    instance = replace(INSTANCE, commodities=(*COMMODITIES, twin))
    found = broken((*FLOW, replace(FLOW[0], commodity="twin")), instance)
    assert found == [("capacity", "arc 'a0'", 1), ("capacity", "arc 'b0'", 1)]


def test_unrelated_huge_denominators_are_refused():
    flow = [replace(FLOW[0], x=Fraction(1, 10**900 + n)) for n in range(300)]
    with pytest.raises(InputError, match="exact sums grow"):
        check(Certificate(INSTANCE, Lower(0, flow)))


def test_a_certificate_must_claim_something_about_stated_paths():
    with pytest.raises(InputError, match="claims nothing"):
        check(Certificate(INSTANCE))
    with pytest.raises(InputError, match="'k2' does not state its paths"):
        check(Certificate(replace(INSTANCE, commodities=changed(COMMODITIES, 2, paths=None)), Lower(0, ())))


def stranded(i, limit, name=None, gamma=0, paths=None):
    fields = {"max_delay": limit} | ({} if paths is None else {"paths": paths})
    instance = replace(INSTANCE, commodities=changed(COMMODITIES, i, **fields))
    return check(
        Certificate(instance, upper=Upper(gamma, {"kind": "stranded", "commodity": name or f"k{i}"}))
    )


@PLACES
def test_a_stranded_commodity_makes_the_optimum_zero(i):
    idle = Fraction(2, 3) + HALF
    assert stranded(i, idle) == Verdict(True, None, 0)
    assert stranded(i, idle, gamma=TINY) == Verdict(True, None, TINY, strict=True)
    assert stranded(i, 100, paths=()).valid
    assert "has a path that can carry flow" in stranded(i, idle + TINY).reason
    assert "has a path that can carry flow" in stranded(i, idle, paths="all").reason
    assert "has a path that can carry flow" in stranded(i, idle, name=f"k{(i + 1) % 3}").reason
    assert all("no commodity" in stranded(i, idle, name=name).reason for name in "az")
    assert "gamma is negative" in stranded(i, idle, gamma=-TINY).reason


def test_rounding_up_never_changes_what_is_broken():
    kinds = Counter()
    for seed in SEEDS:
        instance, draw = tangled(seed), random.Random(seed)
        flow = [
            PathFlow(k.id, path, Fraction(draw.randint(1, 3), 3) + draw.choice([0, 0, TINY, -TINY]))
            for k in instance.commodities
            for path in candidates(instance, k)[:2]
        ]
        loads = arc_loads(instance, flow)
        assert loads == {
            a: sum(e.x * instance.commodity[e.commodity].size for e in flow if a in e.path) for a in loads
        }
        free = {a: instance.arc[a].capacity - load for a, load in loads.items()}
        delays = [
            (entry.commodity, sum(instance.arc[a].latency + 1 / free[a] for a in entry.path))
            for entry in flow
            if all(free[a] > 0 for a in entry.path)
        ]
        limit = {name: delay + draw.choice([0, TINY, -TINY, 1]) for name, delay in delays}
        tight = [replace(k, max_delay=limit.get(k.id, 1)) for k in instance.commodities]
        expected = [("capacity", -room) for room in free.values() if room <= 0]
        expected += [("delay", delay - limit[name]) for name, delay in delays if delay > limit[name]]
        found = violations(replace(instance, commodities=tight), flow, Fraction(0))
        assert [(violation.constraint, violation.excess) for violation in found] == expected, seed
        kinds.update(constraint for constraint, _ in expected)
        kinds["nearly full"] += any(0 < room < 100 * TINY for room in free.values())
    assert min(kinds.values()) > 5


@pytest.mark.parametrize("shift", [0, 1, 3])
def test_however_coarse_the_rounding_a_late_path_is_found(shift, monkeypatch):
    monkeypatch.setattr(flows, "fine_shift", lambda _: shift)
    for size, x, spare, latency in product(
        map(Fraction, ["1/16", "15/16", "63/32", 4]),
        map(Fraction, ["1/2", "1", "31/16", 8]),
        map(Fraction, ["1/20", "3/5", "17/16", 3]),
        map(Fraction, [0, "31/32"]),
    ):
        arcs, delay = [Arc("a", "s", "t", size * x + spare, latency)], latency + 1 / spare
        for late in (0, TINY):
            instance = Instance("", arcs, [Commodity("k", "s", "t", size, delay - late, "all")])
            found = violations(instance, [PathFlow("k", ["a"], x)], x)
            assert sum(violation.excess for violation in found) == late


def test_a_flow_with_room_to_spare_needs_no_exact_loads():
    commodities = [Commodity(n, "s0", "t0", Fraction(1, 10**900 + n), 1, "all") for n in range(300)]
    flow = [PathFlow(n, ["d0"], 1) for n in range(300)]
    assert check(Certificate(Instance("", ARCS, commodities), Lower(1, flow))).valid
