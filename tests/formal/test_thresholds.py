"""On small tangled networks, each rule stops holding at the same whole number in both checkers."""

import json
import random
from bisect import bisect_left
from dataclasses import replace
from fractions import Fraction

import pytest

from certify.checker.cases import listed_routes
from certify.checker.projection import projected_routes
from certify.checker.rounding import round_instance
from certify.problem.document import instance_to_document
from certify.problem.work import Meter
from tests.certify.checker.networks import candidates, idle_delay, tangled
from tests.formal.agreement import agreed, by_python

pytestmark = pytest.mark.usefixtures("built")

SEEDS = range(120)
UNIT, SCALE = Fraction(1, 50), 100_000


def claim(instance, gamma, kind, **proof):
    proof = {"kind": kind, "unit": str(UNIT), "scale": SCALE} | proof
    upper = {"gamma": str(gamma), "proof": proof}
    return {
        "format": "dcmcf-certificate",
        "version": 1,
        "instance": instance_to_document(instance),
        "upper": upper,
    }


def threshold(certificate_at, values):
    """The value at which Python's answer turns, if it does. Both checkers are asked on either side of it."""
    last = by_python(json.dumps(certificate_at(values[-1])))[:2]
    turn = bisect_left(
        values, True, key=lambda value: by_python(json.dumps(certificate_at(value)))[:2] == last
    )
    for value in values[max(turn - 1, 0) : turn + 1]:
        agreed(certificate_at(value))
    return values[turn] if turn else None


def roomy(seed):
    """A tangled network without the commodities that no path can serve."""
    instance = tangled(seed)
    served = [
        k
        for k in instance.commodities
        if any(idle_delay(instance, p) < k.max_delay for p in candidates(instance, k))
    ]
    return replace(instance, commodities=served or instance.commodities)


def multipliers(arc_count, routes, on, draw):
    grid = draw.randint(1, 9)

    def pieces():
        starts = sorted(draw.choices(range(grid + 1), k=draw.randint(0, 3)))
        return [n for start in [0, *starts] for n in (start, draw.randint(0, grid), draw.randint(-20, 20))][
            1:
        ]

    def some(count):
        return draw.sample(range(count), draw.randint(0, count))

    return {
        "grid": grid,
        "factor": draw.choice([1, 100, 1000]),
        "on": [[p, draw.randint(0, 30)] for p in on],
        "paths": [
            [p, draw.randint(0, 2), *(draw.randint(-9, 9) for _ in routes[p])] for p in some(len(routes))
        ],
        "pieces": [[a, *pieces()] for a in some(arc_count)],
    }


def tightest_bounds(seed, kind):
    """Tighten bound after bound as far as the rules allow, in a case with paths on and off."""
    draw, instance = random.Random(seed), roomy(seed)
    gamma, arc_count = Fraction(draw.randint(2, 30), 20), len(instance.arcs)
    rounded, header = round_instance(instance, gamma, UNIT, SCALE, Meter()), {}
    if kind == "projection":
        header["watched"] = sorted(draw.sample(range(arc_count), draw.randint(arc_count // 2, arc_count)))
    by_commodity = projected_routes(rounded, **header) if header else map(list, listed_routes(rounded))
    owners, routes = [], []
    for k, own in enumerate(by_commodity):
        owners += [k] * len(own)
        routes += [arcs for arcs, _ in own]
    # Once all routes of a commodity are off the case is empty, and in the next one the last of them is on.
    chosen = draw.choice([None, *owners])
    turned = [p for p in range(len(routes)) if owners[p] == chosen]
    draw.shuffle(turned)
    steps = [{"rule": "branch", "path": p} for p in turned] + [{"rule": "empty"}] * bool(turned)
    found = []
    for rule in ("limits", "prices", "limits", "prices"):
        arc, side = draw.choice([a for route in routes for a in route] or [0]), draw.choice(["low", "high"])
        step = {"rule": rule}
        if rule == "prices":
            step |= multipliers(arc_count, routes, turned[-1:], draw)
            step["prices"] = [draw.randint(-3, 9) for _ in range(arc_count)]
            step["prices"][arc] = draw.randint(100, 900) * draw.choice([1, -1])

        def bounded(load, step=step, arc=arc, side=side):
            return claim(instance, gamma, kind, steps=[*steps, step | {side: [[arc, load]]}], **header)

        turn = threshold(bounded, range(-1, 700))
        if turn is not None:
            steps.append(step | {side: [[arc, turn - 1 if side == "low" else turn]]})
            found.append((rule, side, turn))
    return found


@pytest.mark.parametrize("kind", ["refutation", "projection"])
def test_the_tightest_bounds_on_a_load(kind):
    found = [bound for seed in SEEDS for bound in tightest_bounds(seed, kind)]
    for wanted in ((rule, side) for rule in ("limits", "prices") for side in ("low", "high")):
        assert len({turn for *which, turn in found if tuple(which) == wanted}) >= 10, wanted


def test_the_least_throughput_that_rents_refute():
    turns = set()
    for seed in SEEDS:
        draw, instance = random.Random(seed), roomy(seed)
        weights = [draw.randint(0, 9) for _ in instance.arcs]
        turns.add(
            threshold(
                lambda n, i=instance, w=weights: claim(i, Fraction(n, 150), "rents", weights=w),
                range(1, 30_000),
            )
        )
    assert len(turns) > len(SEEDS) // 2


def test_a_commodity_is_stranded_up_to_its_least_idle_delay():
    for seed in SEEDS:
        instance = tangled(seed)
        k = instance.commodities[0]
        least = min((idle_delay(instance, p) for p in candidates(instance, k)), default=None)
        for limit in (least, least + Fraction(1, 10**30)) if least else (k.max_delay,):
            limited = replace(instance, commodities=[replace(k, max_delay=limit), *instance.commodities[1:]])
            answer = agreed(claim(limited, 0, "stranded", commodity=k.id))
            assert (answer[0] == "valid") is (least in (None, limit))
