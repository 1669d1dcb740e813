"""Networks for testing the search, and the search run in this process."""

import contextlib
import queue
import random
import time
from dataclasses import replace
from fractions import Fraction
from functools import partial
from unittest import mock

import highspy

import dcmcf
from certify.crew import Crew
from certify.problem.candidates import zero_load_delay
from certify.search.bounds.upper import improve_bounds
from certify.search.messages import Allowance, News
from certify.search.opening import first_upper
from certify.search.paths import routing
from certify.search.paths.routing import Router
from certify.search.standing import Standing
from certify.workers import Channel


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


def told(search, instance, news, gap, cores=1):
    """What a search tells the race, up to its end or to the gap."""
    highspy.Highs.resetGlobalScheduler(True)  # as in a fresh worker
    messages, allowance = [], Allowance(time.monotonic() + 120, gap, 1e3, 1e8, cores)
    with Crew(cores) as crew:
        standing = Standing(Channel(messages.append, queue.SimpleQueue()), instance, news, allowance, crew)
        for _ in search(standing):
            if standing.span() <= standing.enough:
                break
    assert not [message for message in messages if isinstance(message, str)]
    return messages


def upper_bounds(instance, lower, gap, cores=1):
    """Every bound that the search finds on its way down to `lower`."""
    router = Router(instance)
    first = first_upper(router)
    messages = told(partial(improve_bounds, router=router), instance, News(lower, first.gamma), gap, cores)
    return [first, *(message for message in messages if isinstance(message, dcmcf.Upper))]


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
