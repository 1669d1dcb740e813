"""The domain on which the envelopes are built, and its closed form (Section 3.6)."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from certify.models.envelope import Value
from certify.models.network import Floats, Network
from certify.problem.errors import InputError

# Doubles do not resolve a spare capacity, or a slack, that is a smaller part of the whole than this.
_RESOLUTION = 1e-14


@dataclass(frozen=True, eq=False)
class Bounds:
    """Bounds that an optimal flow meets, in the network's units."""

    load_low: Floats
    """l_a, for each arc."""
    load_high: Floats
    """u_a, for each arc; 0 if no path crosses it."""
    x_high: Floats
    """u_p, for each path; a model leaves out the paths where it is 0."""
    others_low: Floats
    """l_ap, the load from other paths, for each (path, arc) pair."""


def gamma_unit(network: Network) -> float:
    """The factor from a solver's throughput to γ. Raises `InputError` if floats cannot hold the result."""
    if not Fraction(1, 10**200) < network.gamma_unit < 10**200:
        raise InputError("the sizes and the capacities are too far apart for a floating-point throughput")
    return float(network.gamma_unit)


def load_limit(capacity: Value, slack: Value) -> Value:
    """The load at which one arc uses up a path's `slack`: its budget less Σ 1/c over all its arcs.

    This is c − 1/(budget − Σ 1/c′) over the path's *other* arcs, each with its own capacity c′.
    """
    return capacity * capacity * slack / (1 + capacity * slack)


def path_slack(network: Network) -> Floats:
    """The delay that load may add to each path."""
    idle = network.incidence @ (1 / network.capacity)
    return np.asarray(np.maximum(network.budget - idle, _RESOLUTION * network.budget))


def hop_limits(network: Network) -> Floats:
    """For each (path, arc) pair, the most that the arc can carry while the path is in use."""
    capacity = network.capacity[network.hop_arc]
    limit = load_limit(capacity, path_slack(network)[network.hop_path])
    return np.asarray(np.minimum(limit, capacity * (1 - _RESOLUTION)))


def closed_form_bounds(network: Network) -> Bounds:
    """u_a is the largest limit of a path across the arc, u_p = min u_a / b, and the lower bounds are 0."""
    load_high = np.zeros(len(network.capacity))
    np.maximum.at(load_high, network.hop_arc, hop_limits(network))
    return bounds_within(network, load_high)


def bounds_within(network: Network, load_high: Floats) -> Bounds:
    """The bounds that follow from u_a alone."""
    narrowest = np.minimum.reduceat(load_high[network.hop_arc], network.incidence.indptr[:-1])
    x_high = narrowest / network.size[network.owner]
    return Bounds(np.zeros_like(load_high), load_high, x_high, np.zeros(len(network.hop_arc)))


def capped(network: Network, bounds: Bounds, load_high: Floats | float) -> Bounds:
    """`bounds` with u_a lowered to `load_high`, and u_p with it."""
    implied = bounds_within(network, np.minimum(bounds.load_high, load_high))
    return replace(bounds, load_high=implied.load_high, x_high=np.minimum(bounds.x_high, implied.x_high))
