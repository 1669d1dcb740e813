"""Networks for testing the search, and the search run in this process."""

import contextlib
import random
import time
from dataclasses import replace
from fractions import Fraction
from unittest import mock

import highspy

import dcmcf
from certify.problem.candidates import zero_load_delay
from certify.search.bounds.upper import improve_bounds
from certify.search.messages import Allowance, Attempt, News
from certify.search.opening import first_upper
from certify.search.paths import routing
from certify.search.paths.routing import Router


def uneven(seed, *, nodes=7, links=12, commodities=14, paths=4, slack=(1.2, 2.5)):
    """A random network with unequal capacities, latencies and a limit for each commodity."""
    rng = random.Random(seed)
    instance = dcmcf.generate_random(
        nodes=nodes, links=links, commodities=commodities, seed=seed, paths=paths
    )
    arcs = [replace(arc, latency=Fraction(rng.randrange(3), 4) / arc.capacity) for arc in instance.arcs]
    instance = replace(instance, arcs=arcs)
    limited = [
        replace(
            k,
            max_delay=zero_load_delay(instance, rng.choice(k.paths)) * Fraction(f"{rng.uniform(*slack):.4f}"),
        )
        for k in instance.commodities
    ]
    return replace(instance, commodities=limited)


class Recorder(list):
    """Stands in for a worker's channel."""

    send = list.append

    def pending(self):
        return []


def upper_bounds(instance, lower, gap):
    """Every bound that the search finds on its way down to `lower`, unchecked."""
    highspy.Highs.resetGlobalScheduler(True)  # as in a fresh worker
    router, channel = Router(instance), Recorder()
    first = first_upper(router)
    improve_bounds(
        channel, router, News(lower, first.gamma), Allowance(time.monotonic() + 120, gap, 1e3, 1e8), True
    )
    return [first, *(message.upper() for message in channel if isinstance(message, Attempt))]


def over_all_paths(instance, max_hops=None):
    """The instance with "all" in place of its candidates."""
    return replace(
        instance, commodities=[replace(k, paths="all", max_hops=max_hops) for k in instance.commodities]
    )


@contextlib.contextmanager
def unlisted():
    """Let the search take no paths for few enough to list."""
    with mock.patch.object(routing, "_LISTING_WORK", 0):
        yield
