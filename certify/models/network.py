"""An instance as floating-point arrays in normalised units, for solvers.

Rates are divided by a power of two, `rate_unit`, and delays multiplied by it, which leaves the problem as it
is. Sizes are further multiplied by `gamma_unit`, so a solver's throughput g stands for γ = g · gamma_unit.
Paths that cannot carry flow are left out.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray
from scipy import sparse

from certify.problem.candidates import candidate_paths
from certify.problem.errors import InputError
from certify.problem.instance import Instance, Path

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]

_WIDEST_RANGE = 2**200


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
    paths: tuple[Path, ...]
    number: Ints
    """Each path's position among all the instance's candidates, usable or not."""
    owner: Ints
    """Each path's commodity."""
    budget: Floats
    """Each path's delay limit less its latencies."""
    incidence: sparse.csr_array
    """Paths × arcs; 1 where the path crosses the arc."""

    @cached_property
    def first(self) -> Ints:
        """Each commodity's first path: the offsets for `numpy.ufunc.reduceat`."""
        return np.searchsorted(self.owner, np.arange(len(self.size)))

    @cached_property
    def crossing(self) -> sparse.csr_array:
        """Arcs × paths: the transpose of `incidence`."""
        return self.incidence.T.tocsr()

    @cached_property
    def hop_path(self) -> Ints:
        """The path of each (path, arc) pair, in the order of `incidence`'s entries."""
        return np.repeat(np.arange(len(self.paths)), np.diff(self.incidence.indptr))

    @cached_property
    def hop_arc(self) -> Ints:
        """The arc of each (path, arc) pair."""
        return np.asarray(self.incidence.indices, dtype=np.intp)

    def loads(self, x: Floats) -> Floats:
        """Arc loads when each path carries the proportion `x` of its commodity."""
        return np.asarray(self.crossing @ (x * self.size[self.owner]))

    def delays(self, loads: Floats) -> Floats:
        """Each path's queueing delay; infinite across a saturated arc."""
        with np.errstate(divide="ignore"):
            return np.asarray(self.incidence @ (1 / np.maximum(self.capacity - loads, 0)))


def network_of(instance: Instance) -> Network:
    """Build the arrays. Raises `Stranded` if the optimum is 0."""
    position = {arc.id: a for a, arc in enumerate(instance.arcs)}
    latency = [mpq(arc.latency) for arc in instance.arcs]
    idle = [1 / mpq(arc.capacity) for arc in instance.arcs]
    paths, rows, numbers, owners, budgets = [], [], [], [], []
    number = 0
    for k, listed in enumerate(candidate_paths(instance)):
        limit = mpq(instance.commodities[k].max_delay)
        for path in listed:
            row = [position[arc_id] for arc_id in path]
            budget = limit - sum(latency[a] for a in row)
            if sum(idle[a] for a in row) < budget:
                paths.append(path)
                rows.append(row)
                numbers.append(number)
                owners.append(k)
                budgets.append(budget)
            number += 1
        if not owners or owners[-1] != k:
            raise Stranded(instance.commodities[k].id)

    capacities = [arc.capacity for arc in instance.arcs]
    rate_unit = _power_of_two(sorted(capacities)[len(capacities) // 2])
    sizes = [k.size for k in instance.commodities]
    # At g = 1 the demands together are about a quarter of what all arcs of median capacity could carry.
    gamma_unit = _power_of_two(rate_unit * len(capacities) / (4 * sum(sizes)))
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.fromiter(chain.from_iterable(rows), dtype=np.intp)
    return Network(
        instance,
        rate_unit,
        gamma_unit,
        _floats(capacities, 1 / rate_unit, "capacities"),
        _floats(sizes, gamma_unit / rate_unit, "sizes"),
        tuple(paths),
        np.array(numbers),
        np.array(owners),
        _floats(budgets, rate_unit, "delay limits"),
        sparse.csr_array((np.ones(len(columns)), columns, starts), shape=(len(rows), len(capacities))),
    )


def _power_of_two(value: Fraction) -> Fraction:
    return Fraction(2) ** (value.numerator.bit_length() - value.denominator.bit_length())


def _floats(values: list[Fraction], factor: Fraction, what: str) -> Floats:
    scale = mpq(factor)
    scaled = [mpq(value) * scale for value in values]
    if max(scaled) > _WIDEST_RANGE or min(scaled) * _WIDEST_RANGE < 1:
        raise InputError(f"the {what} span too many orders of magnitude for a floating-point solver")
    return np.array([float(value) for value in scaled])
