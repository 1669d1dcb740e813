"""An instance as floating-point arrays in normalised units, for solvers.

Rates are divided by a power of two, `rate_unit`, and delays multiplied by it, which leaves the problem as it
is. Sizes are further multiplied by `gamma_unit`, so a solver's throughput g stands for γ = g · gamma_unit.
Paths that cannot carry flow are left out.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from certify.problem.candidates import candidate_paths
from certify.problem.errors import InputError
from certify.problem.idle import IdleDelays
from certify.problem.instance import Instance, Path

if TYPE_CHECKING:
    from scipy import sparse

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]

_WIDEST_RANGE = 2**200
# Up to so many hops, NumPy sums over paths as fast as SciPy, which takes long to import.
_FEW_HOPS = 3000
_BY_PATH = ("number", "owner", "budget", "length")


class Stranded(Exception):
    """The optimum is 0: this commodity has no candidate path that can carry flow."""

    def __init__(self, commodity: str) -> None:
        super().__init__(commodity)
        self.commodity = commodity


@dataclass(frozen=True, eq=False)
class Network:
    """Arcs and commodities in the instance's order; usable paths grouped by commodity."""

    instance: Instance
    rate_unit: Fraction
    gamma_unit: Fraction
    capacity: Floats
    size: Floats
    number: Ints
    """Each path's position among all the instance's candidates, usable or not; −1 if they are not listed."""
    owner: Ints
    """Each path's commodity."""
    budget: Floats
    """Each path's delay limit less its latencies."""
    length: Ints
    hop_arc: Ints
    """The arc of each (path, arc) pair: path after path, from source to target."""

    @cached_property
    def first_hop(self) -> Ints:
        """Where each path starts in `hop_arc`, and where the last one ends."""
        return np.append(0, np.cumsum(self.length))

    @cached_property
    def incidence(self) -> "sparse.csr_array":
        """Paths × arcs; 1 where the path crosses the arc."""
        from scipy import sparse

        entries = np.ones(len(self.hop_arc)), self.hop_arc.copy(), self.first_hop
        return sparse.csr_array(entries, shape=(len(self.owner), len(self.capacity)))

    @cached_property
    def paths(self) -> tuple[Path, ...]:
        """Each path as the ids of its arcs."""
        ids = np.array([arc.id for arc in self.instance.arcs], dtype=object)
        hops = iter(ids[self.hop_arc].tolist())
        return tuple(tuple(islice(hops, length)) for length in self.length.tolist())

    @cached_property
    def first(self) -> Ints:
        """Each commodity's first path: the offsets for `numpy.ufunc.reduceat`."""
        return np.searchsorted(self.owner, np.arange(len(self.size)))

    @cached_property
    def crossing(self) -> "sparse.csr_array":
        """Arcs × paths: the transpose of `incidence`."""
        return self.incidence.T.tocsr()

    @cached_property
    def hop_path(self) -> Ints:
        """The path of each (path, arc) pair."""
        return np.repeat(np.arange(len(self.owner)), self.length)

    @cached_property
    def fingerprints(self) -> NDArray[np.uint64]:
        """A sum of random numbers that tells paths apart. A collision would only cost the search a path."""
        marks = np.random.default_rng(0).integers(2**63, size=len(self.capacity), dtype=np.uint64)
        sums = np.add.reduceat(marks[self.hop_arc], self.first_hop[:-1])
        return np.asarray(sums + self.owner.astype(np.uint64))

    def along(self, by_arc: Floats) -> Floats:
        """Each path's sum of its arcs' values."""
        if len(self.hop_arc) > _FEW_HOPS:
            return np.asarray(self.incidence @ by_arc)
        return np.asarray(np.bincount(self.hop_path, by_arc[self.hop_arc], len(self.owner)), dtype=float)

    def across(self, by_path: Floats) -> Floats:
        """Each arc's sum of the values of the paths that cross it."""
        if len(self.hop_arc) > _FEW_HOPS:
            return np.asarray(self.crossing @ by_path)
        return np.asarray(np.bincount(self.hop_arc, by_path[self.hop_path], len(self.capacity)), dtype=float)

    def loads(self, x: Floats) -> Floats:
        """Arc loads when each path carries the proportion `x` of its commodity."""
        return self.across(x * self.size[self.owner])

    def delays(self, loads: Floats) -> Floats:
        """Each path's queueing delay; infinite across a saturated arc."""
        with np.errstate(divide="ignore"):
            return self.along(1 / np.maximum(self.capacity - loads, 0))

    def totals(self, values: Floats) -> Floats:
        """Each commodity's sum of its paths' values."""
        return np.asarray(np.bincount(self.owner, values, len(self.size)), dtype=np.float64)

    def least(self, values: Floats) -> Ints:
        """For each commodity that has a path, the first one with the least of `values`."""
        opens = np.diff(self.owner, prepend=-1) > 0
        group = np.cumsum(opens) - 1
        best = np.flatnonzero(values == np.minimum.reduceat(values, np.flatnonzero(opens))[group])
        return best[np.diff(group[best], prepend=-1) > 0]

    def only(self, paths: Ints) -> "Network":
        """This network with just these paths, in this order."""
        length = self.length[paths]
        shift = self.first_hop[paths] - (np.cumsum(length) - length)
        hop_arc = self.hop_arc[np.repeat(shift, length) + np.arange(length.sum())]
        chosen = {name: getattr(self, name)[paths] for name in _BY_PATH}
        return replace(self, **chosen, hop_arc=hop_arc)

    def joined(self, other: "Network") -> "Network":
        """This network with the paths of `other` too, each path once."""
        fields: dict[str, Any] = {
            name: np.append(getattr(self, name), getattr(other, name)) for name in (*_BY_PATH, "hop_arc")
        }
        both = replace(self, **fields)
        _, distinct = np.unique(both.fingerprints, return_index=True)
        return both.only(distinct[np.lexsort((distinct, both.owner[distinct]))])

    def adopted(self, other: "Network", x: Floats) -> Floats:
        """The flow `x` of `other` on this network's paths, without what it sends on any others."""
        _, here, there = np.intersect1d(self.fingerprints, other.fingerprints, return_indices=True)
        return np.bincount(here, x[there], len(self.owner)).astype(float)

    def on_arcs(self, arcs: Ints, queueing: Floats) -> "Network":
        """This network with only `arcs`, renumbered. Each other arc takes its `queueing` from the budgets."""
        position = np.full(len(self.capacity), -1)
        position[arcs] = np.arange(len(arcs))
        kept = position[self.hop_arc] >= 0
        return replace(
            self,
            capacity=self.capacity[arcs],
            budget=self.budget - self.along(np.where(position < 0, queueing, 0)),
            length=np.bincount(self.hop_path[kept], minlength=len(self.owner)),
            hop_arc=position[self.hop_arc[kept]],
        )


def network_of(instance: Instance) -> Network:
    """The network of all candidate paths. Raises `Stranded` if the optimum is 0."""
    network = network_over(instance, candidate_paths(instance))
    served = np.bincount(network.owner, minlength=len(network.size)) > 0
    if not served.all():
        raise Stranded(instance.commodities[int(np.argmin(served))].id)
    return network


def network_over(instance: Instance, listed: Sequence[Sequence[Path]]) -> Network:
    """The network of those of each commodity's `listed` paths that can carry flow, which may be none."""
    capacities, sizes = [arc.capacity for arc in instance.arcs], [k.size for k in instance.commodities]
    rate_unit = _power_of_two(sorted(capacities)[len(capacities) // 2])
    # At g = 1 the demands together are about a quarter of what all arcs of median capacity could carry.
    gamma_unit = _power_of_two(rate_unit * len(capacities) / (4 * sum(sizes)))
    position = {arc.id: a for a, arc in enumerate(instance.arcs)}
    paths = list(chain.from_iterable(listed))
    owner = np.repeat(np.arange(len(listed)), [len(own) for own in listed])
    network = Network(
        instance,
        rate_unit,
        gamma_unit,
        _floats(capacities, 1 / rate_unit, "capacities"),
        _floats(sizes, gamma_unit / rate_unit, "sizes"),
        np.arange(len(paths)),
        owner,
        np.zeros(len(paths)),
        np.fromiter(map(len, paths), dtype=np.intp),
        np.fromiter(map(position.__getitem__, chain.from_iterable(paths)), dtype=np.intp),
    )
    latency, limit = times_of(network)
    network.budget[:] = limit[owner] - network.along(latency)
    slack = network.budget - network.along(1 / network.capacity)
    usable = slack > 0
    # Floats decide only where a subtraction has left them most of their digits.
    doubtful = (np.abs(slack) < 1e-9 * limit[owner]) | (usable & (network.budget < 1e-3 * limit[owner]))
    idle = IdleDelays(instance)
    for p in np.flatnonzero(doubtful):
        commodity = instance.commodities[owner[p]]
        usable[p] = any(idle.usable(commodity, [paths[p]]))
        budget = commodity.max_delay - sum(instance.arc[arc_id].latency for arc_id in paths[p])
        network.budget[p] = float(budget * rate_unit)
    return network.only(np.flatnonzero(usable))


def times_of(network: Network) -> tuple[Floats, Floats]:
    """Each arc's latency, and each commodity's delay limit."""
    instance, unit = network.instance, mpq(network.rate_unit)
    latency = [float(min(mpq(arc.latency) * unit, 2 * _WIDEST_RANGE)) for arc in instance.arcs]
    limits = [k.max_delay for k in instance.commodities]
    return np.array(latency), _floats(limits, network.rate_unit, "delay limits")


def _power_of_two(value: Fraction) -> Fraction:
    return Fraction(2) ** (value.numerator.bit_length() - value.denominator.bit_length())


def _floats(values: list[Fraction], factor: Fraction, what: str) -> Floats:
    scale = mpq(factor)
    scaled = [mpq(value) * scale for value in values]
    if max(scaled) > _WIDEST_RANGE or min(scaled) * _WIDEST_RANGE < 1:
        raise InputError(f"the {what} span too many orders of magnitude for a floating-point solver")
    return np.array([float(value) for value in scaled])
