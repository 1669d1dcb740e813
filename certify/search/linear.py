"""The flow problem as a warm-started linear program, with tangents standing in for the delays."""

import time
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from certify.models.network import Floats, Ints, Mask, Network

_PRIMAL_SIMPLEX, _DUAL_SIMPLEX = 4, 1
_MAX_CUT_ROUNDS = 60


@dataclass(frozen=True, eq=False)
class Solution:
    """An optimum, with the prices of load and of delay that prove it."""

    throughput: float
    x: Floats
    loads: Floats
    prices: Floats
    weights: Floats
    """By path; positive where its delay limit binds."""


class FlowProgram:
    """Flows on the allowed paths, in which the held paths meet their limits.

    The columns are the throughput and each path's flow in units of `reference`, each arc's utilisation ρ, and
    its delay as a multiple r ≥ 1/(1 − ρ) of the idle one. Limits and tangents are added once they are broken.
    """

    def __init__(self, network: Network, reference: float) -> None:
        self.network, self.reference = network, reference
        arcs, paths, commodities = len(network.capacity), len(network.owner), len(network.size)
        self._rho, self._r = 1 + np.arange(arcs, dtype=np.int32), 1 + arcs + np.arange(arcs, dtype=np.int32)
        self._x = 1 + 2 * arcs + np.arange(paths, dtype=np.int32)
        self._limit_row = np.full(paths, -1, dtype=np.int32)
        self._held = np.zeros(paths, dtype=bool)
        self._allowed = np.ones(paths, dtype=bool)
        # HiGHS fails if `threads` differs from that of a thread's first solve; searches have their own.
        self._highs = highspy.Highs()
        for option, value in (("output_flag", False), ("threads", 1)):
            self._highs.setOptionValue(option, value)
        lower = np.concatenate([np.zeros(1 + arcs), np.ones(arcs), np.zeros(paths)])
        upper = np.concatenate([[np.inf], np.ones(arcs), np.full(arcs + paths, np.inf)])
        self._highs.addVars(len(lower), lower, upper)
        # A row says that an arc's paths make up its load, or that a commodity's paths carry it.
        usage = reference * network.size[network.owner[network.hop_path]] / network.capacity[network.hop_arc]
        rows = network.hop_arc, np.arange(arcs), arcs + network.owner, arcs + np.arange(commodities)
        columns = self._x[network.hop_path], self._rho, self._x, np.zeros(commodities, dtype=np.int32)
        values = usage, -np.ones(arcs), np.ones(paths), -np.ones(commodities)
        zero = np.zeros(arcs + commodities)
        self._complete = self._add_rows(
            np.concatenate(rows), np.concatenate(columns), np.concatenate(values), zero, zero
        )
        """Whether HiGHS has taken the rows that are counted on. It refuses numbers that are too large."""

    def restrict(self, allowed: Mask, held: Mask) -> None:
        """Choose the paths that may carry flow, and those that must meet their limits."""
        paths = np.flatnonzero(allowed != self._allowed)
        upper = np.where(allowed[paths], np.inf, 0)
        self._highs.changeColsBounds(len(paths), self._x[paths], np.zeros(len(paths)), upper)
        for p in np.flatnonzero((held != self._held) & (self._limit_row >= 0)):
            self._highs.changeRowBounds(int(self._limit_row[p]), -np.inf, 1.0 if held[p] else np.inf)
        self._allowed, self._held = allowed.copy(), held.copy()

    def bound_loads(self, low: Floats, high: Floats) -> None:
        """Keep the loads in a box."""
        capacity = self.network.capacity
        self._highs.changeColsBounds(len(low), self._rho, low / capacity, high / capacity)

    def anticipate(self, loads: Floats) -> None:
        """Add the limits and tangents that matter near `loads`."""
        self._add_limits(self.network.delays(loads) > 0.98 * self.network.budget)
        arcs = np.flatnonzero(loads < self.network.capacity)
        self._add_tangents(arcs, 1 / (1 - loads[arcs] / self.network.capacity[arcs]))

    def maximise(self, deadline: float, tolerance: float = 1e-7, wanted: float = 0.0) -> Solution | None:
        """The largest throughput, or None if it is not found. Below `wanted`, a bound on it will do."""
        self._highs.changeColBounds(0, 0, np.inf)
        return self._optimise(0, -1.0, _DUAL_SIMPLEX, deadline, tolerance, wanted)

    def extreme_load(self, arc: int, sign: float, throughput: float, deadline: float) -> Solution | None:
        """The least of sign · load at `throughput`, or None if the solver does not find it."""
        self._highs.changeColBounds(0, throughput / self.reference, throughput / self.reference)
        return self._optimise(int(self._rho[arc]), sign, _PRIMAL_SIMPLEX, deadline, 1e-3)

    def _optimise(
        self, column: int, cost: float, method: int, deadline: float, tolerance: float, wanted: float = 0.0
    ) -> Solution | None:
        self._highs.changeColCost(column, cost)
        solution = None
        for _ in range(_MAX_CUT_ROUNDS):
            self._highs.setOptionValue("simplex_strategy", method)
            # The solver's clock runs on from one call to the next.
            self._highs.setOptionValue(
                "time_limit", self._highs.getRunTime() + max(deadline - time.monotonic(), 0)
            )
            self._highs.run()
            if not self._complete or self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                solution = None
                break
            found = self._highs.getSolution()
            values = np.array(found.col_value)
            solution = self._solution(values, np.array(found.row_dual))
            if solution.throughput < wanted or not self._cut_off(values, tolerance):
                break
            method = _DUAL_SIMPLEX
        self._highs.changeColCost(column, 0.0)
        return solution

    def _solution(self, values: Floats, duals: Floats) -> Solution:
        network = self.network
        weights = np.where(self._held & (self._limit_row >= 0), np.maximum(-duals[self._limit_row], 0), 0)
        return Solution(
            values[0] * self.reference,
            np.maximum(values[self._x], 0) * self.reference,
            values[self._rho] * network.capacity,
            -duals[: len(network.capacity)] / network.capacity,
            weights / network.budget,
        )

    def _cut_off(self, values: Floats, tolerance: float) -> bool:
        network, rho, r = self.network, values[self._rho], values[self._r]
        late = self._held & (network.delays(rho * network.capacity) > (1 + tolerance) * network.budget)
        added = self._add_limits(late)
        # Touch the curve no higher than a late path could bear, which also keeps the slope finite.
        crossed = network.across(late.astype(float)) > 0
        bearable = network.across(late * network.budget) * network.capacity
        true = 1 / np.maximum(1 - rho, 1e-15)
        arcs = np.flatnonzero(crossed & (true > r * (1 + tolerance / 2)))
        self._add_tangents(arcs, np.minimum(np.minimum(true, 4 * r), bearable)[arcs])
        return added or len(arcs) > 0

    def _add_limits(self, wanted: Mask) -> bool:
        network = self.network
        paths = np.flatnonzero(wanted & self._held & (self._limit_row < 0))
        if len(paths):
            held, ones = network.only(paths), np.ones(len(paths))
            scale = held.budget[held.hop_path] * network.capacity[held.hop_arc]
            self._limit_row[paths] = self._highs.getNumRow() + np.arange(len(paths))
            self._complete &= self._add_rows(
                held.hop_path, self._r[held.hop_arc], 1 / scale, -np.inf * ones, ones
            )
        return len(paths) > 0

    def _add_tangents(self, arcs: Ints, r: Floats) -> None:
        """The tangent where the delay is r₀ reads r/r₀ − r₀ρ ≥ 2 − r₀."""
        if len(arcs):
            rows, columns = np.arange(2 * len(arcs)) % len(arcs), np.append(self._rho[arcs], self._r[arcs])
            self._add_rows(rows, columns, np.append(-r, 1 / r), 2 - r, np.inf * r)

    def _add_rows(
        self, rows: Ints, columns: NDArray[Any], values: Floats, lower: Floats, upper: Floats
    ) -> bool:
        """Add the rows that have these entries, numbered from 0. Whether HiGHS took them."""
        order = np.argsort(rows, kind="stable")
        starts = np.searchsorted(rows[order], np.arange(len(lower)))
        status = self._highs.addRows(
            len(lower), lower, upper, len(order), starts, columns[order], values[order]
        )
        return bool(status != highspy.HighsStatus.kError)
