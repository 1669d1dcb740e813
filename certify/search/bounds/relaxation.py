"""The hull relaxation of one box: setting it up, and reading steps and advice from it."""

import time

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.ascent import PIECES, ascend, evaluate
from certify.search.bounds.boxes import Box
from certify.search.bounds.hull import findings_for, grid_marks, hull_of, parts_of, top_of
from certify.search.bounds.proof_steps import Deduction
from certify.search.bounds.shortening import Layout, closing_step
from certify.search.bounds.starts import Start, cold_start
from certify.search.compiled.lbfgs import new_memory

# The exact sum, per unit of demand, that leaves enough to spare for a short step.
_GOAL = 1.5
# The ascent goes on in rounds of at most this many evaluations, while one gains this part of what is missing.
_ROUND, _PACE, _MAX_ROUNDS = 100, 0.035, 30
# Per unit of demand, the residual that ends a round, and the one below which it cools by this factor.
_SETTLED, _NEARLY_SETTLED, _COOLING = 2e-3, 8e-3, 1.5
# The least price that an arc counts for, and the power of the arcs' earnings in the choice of a split.
_FREE, _RELIANCE = 1e-9, 0.7


class Relaxation:
    """The search for multipliers that close `box`, which must not be empty."""

    def __init__(self, box: Box, start: Start) -> None:
        self.box, self._cuts = box, start.cuts
        self._paths, self._held = np.flatnonzero(box.live), np.flatnonzero(box.on).tolist()
        grid, marks = grid_marks(box, start.cuts)
        self._hull, cap = hull_of(box, marks / grid, start.weights)
        self._layout = Layout(box, self._hull, cap, grid, marks)
        mu, nu = start.mu[self._paths], [start.nu.get(p, 0.0) for p in self._held]
        tolls = start.tolls[box.live_hops] - mu[self._hull.hop_path] * self._layout.reference
        self._point = np.concatenate([tolls, mu, nu, start.prices, start.thetas.ravel()])
        self._found = findings_for(self._hull, len(self._point))

    def close(self, deadline: float) -> Deduction | None:
        """The step that closes the box, unless the ascent slows down too far from one.

        The ascent is slow to move along a ray, so whenever it has settled, the multipliers are scaled up.
        That is the same as cooling, and pays for as long as the hull has no solution.
        """
        demand, before, point = float(self.box.size.sum()), -np.inf, self._point
        memory, goal, closing = new_memory(len(point)), _GOAL * demand, None
        for _ in range(_MAX_ROUNDS):
            smooth, exact, residual = ascend(
                self._hull, point, self._found, memory, _ROUND, goal, _SETTLED * demand
            )
            closing = point.copy() if exact > 0 else closing
            if exact > goal or not smooth - before > _PACE * abs(exact) or time.monotonic() > deadline:
                break
            before = smooth
            if residual < _NEARLY_SETTLED * demand:
                point *= _COOLING
        point[:] = point if closing is None else closing
        evaluate(self._hull, point, self._found)
        return None if closing is None else closing_step(self._layout, point)

    def lateness(self) -> Floats:
        """How much the relaxation gains from each path's being late: its weight × its flow × its excess."""
        network, found = self.box.network, self._found
        loads = np.average(self._hull.loads, axis=1, weights=found.mixture.astype(float))
        excess = network.delays(np.minimum(loads, top_of(self.box))) - network.budget
        weighted = np.zeros(len(excess))
        weighted[self._paths] = parts_of(self._hull, self._point)[1] * found.flow
        return np.where(self.box.on, 0, weighted * np.maximum(excess, 0))

    def reliance(self) -> Floats:
        """How much it would miss each path: more if its arcs earn much, and if it has a large share."""
        *_, prices, thetas = parts_of(self._hull, self._point)
        price = ((prices[:, None] - thetas) * self._weights()).sum(axis=1)
        earned = self.box.network.along(np.maximum(price, _FREE) * self.box.high)
        return np.asarray(earned**_RELIANCE * np.sqrt(self.shares()))

    def shares(self) -> Floats:
        """Each path's share in the relaxation's solution."""
        shares = np.zeros(len(self.box.on))
        shares[self._paths] = self._found.shares
        return shares

    def _weights(self) -> Floats:
        return np.asarray(self._found.mixture.reshape(-1, PIECES, 2).sum(axis=2, dtype=float))

    def start(self) -> Start:
        """Where to start a box like this one."""
        tolls, mu, nu, prices, thetas = parts_of(self._hull, self._point)
        cold = cold_start(self.box)
        if not np.isfinite(self._point).all():
            return cold
        cold.tolls[self.box.live_hops] = tolls + mu[self._hull.hop_path] * self._layout.reference
        cold.mu[self._paths] = mu
        held = dict(zip(self._held, nu.tolist(), strict=True))
        return Start(cold.tolls, cold.mu, held, prices.copy(), thetas.copy(), self._cuts, self._weights())
