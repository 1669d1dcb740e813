"""The hull relaxation of one box: setting it up, starting it warm, and reading steps and advice from it."""

import time
from dataclasses import dataclass

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.ascent import PIECES, ascend, evaluate
from certify.search.bounds.boxes import Box
from certify.search.bounds.hull import findings_for, grid_marks, hull_of, parts_of
from certify.search.bounds.proof_steps import Deduction
from certify.search.bounds.shortening import closing_step
from certify.search.compiled.lbfgs import new_memory

# The exact sum, per unit of demand, that leaves enough to spare for rounding the multipliers.
_GOAL = 0.3
# The ascent goes on in rounds of this many evaluations, while one gains this part of what is missing.
_ROUND, _PACE, _MAX_ROUNDS = 80, 0.04, 30
_SETTLED = 1e-9
# The weight of an even spread, against that of the loads found, in placing the pieces.
_EVENNESS = 0.05
_EVEN = np.linspace(0, 1, PIECES + 1)


@dataclass(frozen=True, eq=False)
class Start:
    """Multipliers for every hop, path and arc, and where each arc's pieces meet, to start a similar box."""

    tolls: Floats
    mu: Floats
    nu: Floats
    prices: Floats
    thetas: Floats
    cuts: Floats
    """From 0 to 1 over each arc's range, on a scale that is logarithmic in its spare capacity."""


def cold_start(box: Box) -> Start:
    """Zero multipliers and even pieces."""
    arcs, paths = len(box.low), len(box.on)
    tolls, mu, nu, prices = (np.zeros(size) for size in (len(box.hops.path), paths, paths, arcs))
    return Start(tolls, mu, nu, prices, np.zeros((arcs, PIECES)), np.tile(_EVEN, (arcs, 1)))


class Relaxation:
    """The search for multipliers that close `box`, which must not be empty."""

    def __init__(self, box: Box, start: Start) -> None:
        self.box, self._cuts = box, start.cuts
        self._paths, self._held = np.flatnonzero(box.live), np.flatnonzero(box.on)
        self._hops = np.flatnonzero(box.live[box.hops.path])
        self._grid, self._marks = grid_marks(box, start.cuts)
        self._hull = hull = hull_of(box, self._marks / self._grid)
        mu = start.mu[self._paths]
        tolls = start.tolls[self._hops] - mu[hull.hop_path] * hull.reference
        self._point = np.concatenate([tolls, mu, start.nu[self._held], start.prices, start.thetas.ravel()])
        self._found = findings_for(hull, len(self._point))

    def close(self, deadline: float) -> Deduction | None:
        """The step that closes the box, unless the ascent slows down too far from one."""
        demand, before = float(self.box.size.sum()), -np.inf
        memory = new_memory(len(self._point))
        for _ in range(_MAX_ROUNDS):
            smooth, exact = ascend(
                self._hull, self._point, self._found, memory, _ROUND, _GOAL * demand, _SETTLED * demand
            )
            if exact > 0 and (
                step := closing_step(self.box, self._hull, self._point, self._grid, self._marks)
            ):
                return step
            if smooth - before <= _PACE * abs(exact) or time.monotonic() > deadline:
                break
            before = smooth
        evaluate(self._hull, self._point, self._found)
        return None

    def flow(self) -> Floats:
        """The relaxation's flow, in which some paths are late."""
        x = np.zeros(len(self.box.on))
        x[self._paths] = self._found.shares * self.box.throughput
        return x

    def lateness(self) -> Floats:
        """How much the relaxation gains from each path's being late: its weight × its flow × its excess."""
        network = self.box.network
        excess = network.delays((self._found.mixture * self._hull.loads).sum(axis=1)) - network.budget
        mu = np.zeros(len(excess))
        mu[self._paths] = parts_of(self._hull, self._point)[1]
        flow = self.flow() * network.size[network.owner]
        return np.where(self.box.on, 0, mu * flow * np.maximum(excess, 0))

    def start(self) -> Start:
        """Where to start a box like this one, with the pieces finer where the loads are."""
        tolls, mu, nu, prices, thetas = parts_of(self._hull, self._point)
        start = cold_start(self.box)
        start.tolls[self._hops] = tolls + mu[self._hull.hop_path] * self._hull.reference
        start.mu[self._paths], start.nu[self._held], start.prices[:] = mu, nu, prices
        # A piece's error is its weight times its squared width; these shares even that out.
        widths, weights = np.diff(self._cuts), self._found.mixture.reshape(-1, PIECES, 2).sum(axis=2)
        shares = np.cumsum(np.cbrt((weights + _EVENNESS * widths) * widths**2), axis=1)
        shares = np.column_stack([np.zeros(len(shares)), shares / shares[:, -1:]])
        start.cuts[:] = _interpolate(start.cuts, shares, self._cuts)
        middles, old_middles = ((cuts[:, 1:] + cuts[:, :-1]) / 2 for cuts in (start.cuts, self._cuts))
        middles = np.clip(middles, old_middles[:, :1], old_middles[:, -1:])
        start.thetas[:] = _interpolate(middles, old_middles, thetas)
        return start


def _interpolate(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """`numpy.interp` on each row, for x between 0 and 1."""
    apart = 2.0 * np.arange(len(x))[:, None]
    return np.interp((x + apart).ravel(), (known_x + apart).ravel(), known_y.ravel()).reshape(x.shape)
