"""Where the ascent on a box starts: at nothing, at a similar box's multipliers, or at those of a proof."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from certify.models.network import Floats
from certify.problem.fields import Document
from certify.search.bounds.ascent import PIECES
from certify.search.bounds.boxes import Box
from certify.search.bounds.hull import grid_marks
from certify.search.bounds.proof_steps import Numbering
from certify.search.bounds.tree import Leaf

# The weight of an even spread, against that of the loads found, in placing the pieces.
_EVENNESS = 0.05
_EVEN = np.linspace(0, 1, PIECES + 1)
# About what a whole number of a written step stands for. A proof does not say: any multiple would do.
_QUANTUM = 0.25


@dataclass(frozen=True, eq=False)
class Start:
    """Multipliers for every hop, path and arc, and where each arc's pieces meet."""

    tolls: Floats
    mu: Floats
    nu: dict[int, float]
    prices: Floats
    thetas: Floats
    cuts: Floats
    """From 0 to 1 over each arc's range, on a scale that is logarithmic in its spare capacity."""
    weights: Floats | None = None
    """How much of the relaxation's solution was on each piece."""

    def recut(self) -> "Start":
        """With the pieces finer where the loads were."""
        if self.weights is None:
            return self
        # A piece's error is its weight times its squared width; these shares even that out.
        widths = np.diff(self.cuts)
        shares = np.cumsum(np.cbrt((self.weights + _EVENNESS * widths) * widths**2), axis=1)
        shares = np.column_stack([np.zeros(len(shares)), shares / shares[:, -1:]])
        cuts = _interpolate(np.tile(_EVEN, (len(shares), 1)), shares, self.cuts)
        middles, old_middles = ((ends[:, 1:] + ends[:, :-1]) / 2 for ends in (cuts, self.cuts))
        middles = np.clip(middles, old_middles[:, :1], old_middles[:, -1:])
        return replace(self, thetas=_interpolate(middles, old_middles, self.thetas), cuts=cuts, weights=None)


def cold_start(box: Box) -> Start:
    """Zero multipliers and even pieces."""
    arcs = len(box.low)
    tolls, mu, prices = (np.zeros(size) for size in (len(box.hops.path), len(box.on), arcs))
    return Start(tolls, mu, {}, prices, np.zeros((arcs, PIECES)), np.tile(_EVEN, (arcs, 1)))


def start_of(leaf: Leaf, box: Box, numbering: Numbering) -> Start:
    """Where to start the leaf's box. One that has been closed at a lower throughput keeps its pieces."""
    if isinstance(leaf.start, Start):
        return leaf.start.recut() if leaf.part else leaf.start
    # The checker does not read the multipliers of an empty case, so a valid proof may have anything there.
    with suppress(TypeError, ValueError, LookupError, ArithmeticError):
        return _written_start(box, numbering, leaf.start or {})
    return cold_start(box)


def _written_start(box: Box, numbering: Numbering, step: Document) -> Start:
    """The multipliers of a step from a proof that was accepted. Only a hull's are of use."""
    start, network, units = cold_start(box), box.network, numbering.units
    if not step.get("paths"):
        return start
    weight = _QUANTUM * units.per_delay / step.get("factor", 1)
    start.prices[:] = _QUANTUM * np.array(step["prices"], dtype=float)
    for number, mu, *tolls in step["paths"]:
        if (p := numbering.place.get(number)) is not None:
            start.mu[p] = weight * mu
            start.tolls[box.hops.along_paths[network.first_hop[p] : network.first_hop[p + 1]]] = tolls
    start.tolls[:] *= _QUANTUM
    for number, nu in step.get("on", ()):
        start.nu[numbering.place[number]] = weight * nu / units.per_load
    grid, marks = grid_marks(box, start.cuts)
    middles = (marks[:, 1:] + marks[:, :-1]) / (2 * grid) * step.get("grid", 1)
    for a, *row in step.get("pieces", ()):
        start.thetas[a] = _QUANTUM * np.array(row[1::3], dtype=float)[np.searchsorted(row[2::3], middles[a])]
    return start


def _interpolate(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """`numpy.interp` on each row, for x between 0 and 1."""
    apart = 2.0 * np.arange(len(x))[:, None]
    return np.interp((x + apart).ravel(), (known_x + apart).ravel(), known_y.ravel()).reshape(x.shape)
