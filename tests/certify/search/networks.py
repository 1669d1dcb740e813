"""Networks for testing the search, and the search run in this process."""

import pickle
import random
import time
from dataclasses import replace
from fractions import Fraction

import highspy

import dcmcf
from certify.models.network import network_of
from certify.problem.candidates import zero_load_delay
from certify.search.bounds.proof_steps import upper_of
from certify.search.bounds.upper import Allowance, improve_bounds
from certify.search.messages import Attempt
from certify.search.opening import first_upper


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
    network, channel = network_of(instance), Recorder()
    allowance = Allowance(time.monotonic() + 120, gap, 1e3, 1e8)
    first = first_upper(network)
    improve_bounds(channel, network, lower, first.gamma, allowance, True)
    attempts = [message for message in channel if isinstance(message, Attempt)]
    return [first, *(upper_of(network, attempt.gamma, pickle.loads(attempt.steps)) for attempt in attempts)]
