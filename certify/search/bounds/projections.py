"""The network of a projection: the routes that stand for all paths when only some arcs are watched."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain

import numpy as np

from certify.checker.projection import projected_routes
from certify.checker.rounding import round_instance
from certify.models.network import Network
from certify.problem.work import Meter
from certify.search.proof_units import proof_units


def projected(network: Network, watched: Sequence[int], meter: Meter) -> Network:
    """The checker's own routes, numbered as it numbers them, without the commodities that avoid `watched`."""
    units = proof_units(network)
    routes = projected_routes(
        round_instance(network.instance, Fraction(1), units.unit, units.scale, meter), watched
    )
    counts = np.array([len(own) for own in routes])
    crossing = np.array([bool(own[0][0]) for own in routes])
    kept = [route for own in routes for route in own if route[0]]
    return replace(
        network,
        size=network.size[crossing],
        number=np.flatnonzero(np.repeat(crossing, counts)),
        owner=np.repeat(np.arange(crossing.sum()), counts[crossing]),
        budget=np.array([budget / units.per_delay for _, budget in kept]),
        length=np.array([len(arcs) for arcs, _ in kept], dtype=np.intp),
        hop_arc=np.fromiter(chain.from_iterable(arcs for arcs, _ in kept), dtype=np.intp),
    )
