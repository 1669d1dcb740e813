"""From a solver's approximate flow to one that is exactly feasible. Less load never adds delay."""

from collections import defaultdict
from fractions import Fraction

import numpy as np

from certify.checker.certificate import Lower
from certify.checker.flows import violations
from certify.models.network import Floats, Network, network_over
from certify.problem.instance import Instance, Path, PathFlow

_GRID = 2**40


def shares_of(network: Network, x: Floats, least: float = 0.0) -> Floats:
    """Each commodity's flow as shares that sum to 1, without those below `least` of its largest."""
    x = np.where(np.isfinite(x), np.maximum(x, 0), 0)
    largest = np.maximum.reduceat(x, network.first)[network.owner]
    x = np.where(largest > 0, np.where(x >= least * largest, x, 0), 1.0)
    return np.asarray(x / np.add.reduceat(x, network.first)[network.owner])


def largest_throughput(network: Network, shares: Floats) -> float:
    """The largest normalised throughput at which every path with a share meets its limit."""
    unit_loads = network.loads(shares)
    used = network.only(np.flatnonzero(shares > 0))
    low, high = 0.0, float(1 / np.max(unit_loads / network.capacity))
    while low < (middle := (low + high) / 2) < high and high - low > 1e-14 * high:
        room = network.capacity - middle * unit_loads
        if room.min() > 0 and (used.along(1 / room) <= used.budget).all():
            low = middle
        else:
            high = middle
    return low


def best_shares(network: Network, x: Floats) -> tuple[float, Floats]:
    """The largest throughput in about the proportions of `x`, and those proportions."""
    # A solver leaves traces of flow on paths that are late; the best cut-off for them is found by trial.
    options = [shares_of(network, x, least) for least in (1e-10, 1e-7, 1e-5, 1e-3)]
    distinct = {np.count_nonzero(shares): shares for shares in options}.values()
    return max(((largest_throughput(network, s), s) for s in distinct), key=lambda pair: pair[0])


def short_throughput(network: Network, throughput: float) -> Fraction:
    """A γ of few digits, at most 10⁻¹⁰ below what the normalised `throughput` stands for."""
    gamma = Fraction(throughput) * network.gamma_unit
    tick = Fraction(10) ** (len(str(gamma.numerator)) - len(str(gamma.denominator)) - 11)
    return gamma // tick * tick


def floats_of(instance: Instance, lower: Lower) -> tuple[Network, Floats]:
    """The paths of a checked flow of positive throughput, and each one's share of its commodity."""
    used: dict[str, dict[Path, Fraction]] = {k.id: defaultdict(Fraction) for k in instance.commodities}
    for entry in lower.flow:
        if entry.x:
            used[entry.commodity][entry.path] += entry.x
    shares = [
        float(x / total) for own in used.values() for total in [sum(own.values())] for x in own.values()
    ]
    return network_over(instance, [list(own) for own in used.values()]), np.array(shares)


def exact_flow(network: Network, x: Floats) -> Lower:
    """A flow in the proportions of `x`, scaled as far as the limits allow, that passes the exact check."""
    throughput, shares = best_shares(network, x)
    ticks = np.floor(shares * _GRID).astype(np.int64)
    largest = np.lexsort((-ticks, network.owner))[network.first]
    ticks[largest] += _GRID - np.add.reduceat(ticks, network.first)
    commodities = network.instance.commodities
    used = np.flatnonzero(ticks)
    entries = list(
        zip(network.owner[used].tolist(), network.only(used).paths, ticks[used].tolist(), strict=True)
    )
    for margin in (1e-10, 1e-8, 1e-6, 1e-3, 0.5):
        gamma = short_throughput(network, throughput * (1 - margin))
        flow = tuple(
            PathFlow(commodities[k].id, path, gamma if count == _GRID else gamma * Fraction(count, _GRID))
            for k, path, count in entries
        )
        if next(violations(network.instance, flow, gamma), None) is None:
            return Lower(gamma, flow)
    return Lower(Fraction(0), ())
