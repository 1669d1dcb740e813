"""The flow problem as a warm-started linear program, with tangents standing in for the delays."""

import time
from dataclasses import dataclass

import highspy
import numpy as np
from scipy import sparse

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
        # HiGHS fails if `threads` differs from that of a process's first solve; workers start afresh.
        self._highs = highspy.Highs()
        for option, value in (("output_flag", False), ("threads", 1)):
            self._highs.setOptionValue(option, value)
        lower = np.concatenate([np.zeros(1 + arcs), np.ones(arcs), np.zeros(paths)])
        upper = np.concatenate([[np.inf], np.ones(arcs), np.full(arcs + paths, np.inf)])
        self._highs.addVars(len(lower), lower, upper)
        usage = sparse.diags_array(1 / network.capacity) @ network.crossing
        usage = usage @ sparse.diags_array(reference * network.size[network.owner])
        membership = sparse.csr_array((np.ones(paths), (network.owner, np.arange(paths))))
        blocks = [
            [None, -sparse.eye_array(arcs), sparse.csr_array((arcs, arcs)), usage],
            [sparse.csr_array(-np.ones((commodities, 1))), None, None, membership],
        ]
        self._add_rows(sparse.block_array(blocks, format="csr"), 0.0, 0.0)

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

    def maximise(self, deadline: float, tolerance: float = 1e-7) -> Solution | None:
        """The largest throughput, or None if the solver does not find it."""
        self._highs.changeColBounds(0, 0, np.inf)
        return self._optimise(0, -1.0, _DUAL_SIMPLEX, deadline, tolerance)

    def extreme_load(self, arc: int, sign: float, throughput: float, deadline: float) -> Solution | None:
        """The least of sign · load at `throughput`, or None if the solver does not find it."""
        self._highs.changeColBounds(0, throughput / self.reference, throughput / self.reference)
        return self._optimise(int(self._rho[arc]), sign, _PRIMAL_SIMPLEX, deadline, 1e-3)

    def _optimise(
        self, column: int, cost: float, method: int, deadline: float, tolerance: float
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
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                solution = None
                break
            found = self._highs.getSolution()
            values = np.array(found.col_value)
            solution = self._solution(values, np.array(found.row_dual))
            if not self._cut_off(values, tolerance):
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
        crossed = network.crossing @ late.astype(float) > 0
        bearable = (network.crossing @ (late * network.budget)) * network.capacity
        true = 1 / np.maximum(1 - rho, 1e-15)
        arcs = np.flatnonzero(crossed & (true > r * (1 + tolerance / 2)))
        self._add_tangents(arcs, np.minimum(np.minimum(true, 4 * r), bearable)[arcs])
        return added or len(arcs) > 0

    def _add_limits(self, wanted: Mask) -> bool:
        network = self.network
        paths = np.flatnonzero(wanted & self._held & (self._limit_row < 0))
        if len(paths):
            rows = network.incidence[paths]
            scale = np.repeat(network.budget[paths], np.diff(rows.indptr)) * network.capacity[rows.indices]
            self._limit_row[paths] = self._highs.getNumRow() + np.arange(len(paths))
            self._add_rows(sparse.csr_array((1 / scale, self._r[rows.indices], rows.indptr)), -np.inf, 1.0)
        return len(paths) > 0

    def _add_tangents(self, arcs: Ints, r: Floats) -> None:
        """The tangent where the delay is r₀ reads r/r₀ − r₀ρ ≥ 2 − r₀."""
        if len(arcs):
            columns = np.column_stack([self._rho[arcs], self._r[arcs]]).ravel()
            rows = sparse.csr_array(
                (np.column_stack([-r, 1 / r]).ravel(), columns, 2 * np.arange(len(arcs) + 1))
            )
            self._add_rows(rows, 2 - r, np.inf)

    def _add_rows(self, rows: sparse.csr_array, lower: Floats | float, upper: float) -> None:
        count = rows.shape[0]
        bounds = (np.broadcast_to(bound, count).astype(float) for bound in (lower, upper))
        self._highs.addRows(count, *bounds, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
