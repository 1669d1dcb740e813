"""Rents that prove the least upper bound, by Newton's method on a pool of paths that grows as they change.

With rents ρ that sum to 1, a unit of flow on a path pays at least

    cost = Σ ρ / capacity + (Σ √ρ / capacity)² / slack,

and the throughput is at most 1 / Σ size · least cost. That sum is concave in ρ. Each least cost is smoothed
at a `heat` that falls in stages, and a barrier keeps the rents positive.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from certify.models.network import Floats, Network
from certify.search.paths.newton import busiest, gram, scatter, solver
from certify.search.paths.routing import Router

_FIRST_HEAT, _COOLING, _LEAST_HEAT = 0.1, 4.0, 1e-6
_STEPS_A_ROUND, _ROUNDS_A_STAGE = 3, 15
# A step must gain this part of what its slope promises. A slope below this part of the heat ends the climb.
_SUFFICIENT, _SETTLED, _SHORTEST_STEP = 0.1, 0.05, 1e-9
# A path whose share falls below this leaves the pool; the search brings it back if it is wanted.
_FORGOTTEN = 1e-8


@dataclass(frozen=True, eq=False)
class Market:
    """Rents, and a flow that would pay them, in which queues are too long."""

    pool: Network
    rents: Floats
    shares: Floats
    throughput: float
    """What the rents allow over the pool."""
    heat: float


def markets(router: Router, deadline: float = math.inf) -> Iterator[Market]:
    """The market at each stage. It is within about its heat of the best, unless the deadline cut it short."""
    idle = 1 / router.fastest.capacity
    point = _Smoothed(router.fastest, np.full(len(idle), 1 / len(idle)), _FIRST_HEAT)
    proved = 0.0
    while True:
        heat = point.heat
        for _ in range(_ROUNDS_A_STAGE):
            point, settled = _climb(point)
            rents, hoped = point.rents, point.paid
            pool = point.pool.joined(
                router.nearly_cheapest(rents * idle, idle, np.sqrt(rents) * idle, heat / 8)
            )
            # The best sum lies between the best over all paths so far and the best over the old pool.
            proved = max(proved, _Smoothed(pool, rents, heat).paid)
            point = _Smoothed(pool, rents, heat, math.sqrt(proved * max(hoped, proved)))
            if (settled and point.paid > hoped * (1 - heat / 8)) or time.monotonic() > deadline:
                break
        yield Market(point.pool, rents, point.shares, 1 / point.paid, heat)
        if heat < _LEAST_HEAT or time.monotonic() > deadline:
            return
        pool = point.pool.only(np.flatnonzero(point.shares > _FORGOTTEN))
        point = _Smoothed(pool, rents, heat / _COOLING, point.unit)


class _Smoothed:
    """The smoothed sum at some rents. The heat is a part of `unit`, which is about the best sum."""

    def __init__(self, pool: Network, rents: Floats, heat: float, unit: float | None = None) -> None:
        self.pool, self.rents, self.heat = pool, rents, heat
        idle = 1 / pool.capacity
        self.slack = np.maximum(pool.budget - pool.incidence @ idle, 1e-14 * pool.budget)
        self.weight = pool.incidence @ (np.sqrt(rents) * idle)
        cost = pool.incidence @ (rents * idle) + self.weight**2 / self.slack
        least = np.minimum.reduceat(cost, pool.first)
        self.paid = float(pool.size @ least)
        self.unit = unit or self.paid
        self.blur, self.barrier = heat * self.unit / pool.size.sum(), heat * self.unit / len(rents)
        odds = np.exp(np.maximum((least[pool.owner] - cost) / self.blur, -60))
        mass = pool.totals(odds)
        self.shares = odds / mass[pool.owner]
        self.value = self.paid - self.blur * pool.size @ np.log(mass) + self.barrier * np.log(rents).sum()

    def newton(self) -> tuple[Floats, float]:
        """Newton's step among rents that sum to 1, and the sum's slope along it."""
        pool, rents = self.pool, self.rents
        flow, urgency = self.shares * pool.size[pool.owner], self.weight / self.slack
        steep, hurry = 1 / (pool.capacity * np.sqrt(rents)), pool.crossing @ (flow * urgency)
        use = pool.crossing @ flow / pool.capacity + hurry * steep
        # The gradient is nearly constant, and the constant does not count.
        gradient = use + self.barrier / rents
        sides = np.column_stack([gradient - gradient @ rents, np.ones_like(rents)])
        # The last term vanishes at the best rents. Elsewhere it keeps a rent's step about its own size.
        own = (hurry * steep / 2 + self.barrier / rents + np.abs(sides[:, 0])) / rents

        # An arc without a row is far from full, and its rent is what the barrier makes it.
        solved = sides / np.maximum(own, self.unit / rents)[:, None]
        arcs = busiest(use / self.unit + 0.1 * rents / self.barrier * self.unit)
        rows, mean_urgency = pool.on_arcs(arcs, 0 * rents), pool.totals(self.shares * urgency)
        curvature = scatter(rows, flow / self.blur, 1 / rows.capacity, steep[arcs], mean_urgency)
        curvature -= steep[arcs, None] * gram(rows, flow / (2 * self.slack)) * steep[arcs]
        curvature[np.diag_indices(len(arcs))] += own[arcs]
        solved[arcs] = solver(curvature)(sides[arcs])
        free, shift = solved.T
        step = free - shift * (free.sum() / shift.sum())
        return step, float(sides[:, 0] @ step)


def _climb(point: _Smoothed) -> tuple[_Smoothed, bool]:
    """A better point, and whether it is as good as its heat warrants."""
    for _ in range(_STEPS_A_ROUND):
        try:
            step, slope = point.newton()
        except linalg.LinAlgError:
            return point, True
        better = _along(point, step, slope)
        if better is None or slope < _SETTLED * point.heat * point.unit:
            return better or point, True
        point = better
    return point, False


def _along(point: _Smoothed, step: Floats, slope: float) -> _Smoothed | None:
    """The first point that gains enough as the step is halved. A falling rent bends away from 0."""
    length = 1.0
    while length > _SHORTEST_STEP:
        growth = length * step / point.rents
        rents = point.rents * (1 + np.abs(growth)) ** np.sign(growth)
        trial = _Smoothed(point.pool, rents / rents.sum(), point.heat, point.unit)
        if trial.value >= point.value + _SUFFICIENT * length * min(slope, point.unit):
            return trial
        length /= 2
    return None
