"""Where the ascent on a box starts: at nothing, at a similar box's multipliers, or at those of a proof."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from certify.models.network import Floats
from certify.problem.fields import Document
from certify.search.bounds.ascent import PIECES
from certify.search.bounds.boxes import Box
from certify.search.bounds.hull import cuts_at
from certify.search.bounds.proof_steps import Numbering
from certify.search.bounds.tree import Leaf

# The weight of an even spread, against that of the loads found, in placing the pieces.
_EVENNESS = 0.01
_EVEN = np.linspace(0, 1, PIECES + 1)
# The most that a unit of demand pays at the start of a harder case. Any colder, the ascent is slow to adapt.
_COLDEST = 500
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
    weights: Floats
    """How much of the relaxation's solution was on each piece."""

    def recut(self) -> "Start":
        """With the pieces finer where the loads were."""
        # A piece's error is its weight times its squared width; these shares even that out. The next solution
        # will stray from this one, and the root allows for that.
        widths, likely = np.diff(self.cuts), np.sqrt(self.weights)
        likely /= likely.sum(axis=1, keepdims=True)
        shares = _running(np.cbrt((likely + _EVENNESS * widths) * widths**2))
        cuts = _interpolate(np.tile(_EVEN, (len(shares), 1)), shares, self.cuts)
        middles, old_middles = ((ends[:, 1:] + ends[:, :-1]) / 2 for ends in (cuts, self.cuts))
        middles = np.clip(middles, old_middles[:, :1], old_middles[:, -1:])
        weights = np.diff(_interpolate(cuts, self.cuts, _running(self.weights)))
        return replace(
            self, thetas=_interpolate(middles, old_middles, self.thetas), cuts=cuts, weights=weights
        )

    def warmed(self, box: Box) -> "Start":
        """Scaled down, if a unit of demand would pay too much."""
        paid = np.abs(self.prices - self.thetas.mean(axis=1)) @ box.high / box.size.sum()
        factor = _COLDEST / max(paid, _COLDEST)
        tolls, mu, prices, thetas = (factor * v for v in (self.tolls, self.mu, self.prices, self.thetas))
        nu = {p: factor * weight for p, weight in self.nu.items()}
        return Start(tolls, mu, nu, prices, thetas, self.cuts, self.weights)


def cold_start(box: Box) -> Start:
    """Zero multipliers and even pieces."""
    arcs = len(box.low)
    tolls, mu, prices = (np.zeros(size) for size in (len(box.hops.path), len(box.on), arcs))
    cuts = np.tile(_EVEN, (arcs, 1))
    return Start(tolls, mu, {}, prices, np.zeros((arcs, PIECES)), cuts, np.diff(cuts))


def start_of(leaf: Leaf, box: Box, numbering: Numbering) -> Start:
    """Where to start the leaf's box. One that has been closed at a lower throughput stays as it was."""
    if isinstance(leaf.start, Start):
        return leaf.start.recut().warmed(box) if leaf.part else leaf.start
    # The checker does not read the multipliers of an empty case, so a valid proof may have anything there.
    with suppress(TypeError, ValueError, LookupError, ArithmeticError):
        return _written_start(box, numbering, leaf.start or {}).warmed(box)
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
    for a, *row in step.get("pieces", ()):
        known = cuts_at(box, a, np.clip(np.array(row[2::3], dtype=float) / step.get("grid", 1), 0, 1))
        start.cuts[a] = cuts = _subdivided(known)
        pieces = np.searchsorted(known, (cuts[1:] + cuts[:-1]) / 2)
        start.thetas[a] = _QUANTUM * np.array(row[1::3], dtype=float)[pieces]
    return start


def _subdivided(known: Floats) -> Floats:
    """An arc's cuts: the `known` ones, as far as there is room, and then the middles of the widest pieces."""
    cuts = np.unique(np.append(known[(known > 0) & (known < 1)], (0, 1)))
    while len(cuts) <= PIECES:
        widest = int(np.argmax(np.diff(cuts)))
        cuts = np.insert(cuts, widest + 1, cuts[widest : widest + 2].mean())
    return np.asarray(cuts[np.rint(_EVEN * (len(cuts) - 1)).astype(int)])


def _running(rows: Floats) -> Floats:
    """Each row's running sum, from 0 to 1."""
    sums = np.cumsum(rows, axis=1)
    return np.column_stack([np.zeros(len(sums)), sums / sums[:, -1:]])


def _interpolate(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """`numpy.interp` on each row, for x between 0 and 1."""
    apart = 2.0 * np.arange(len(x))[:, None]
    return np.interp((x + apart).ravel(), (known_x + apart).ravel(), known_y.ravel()).reshape(x.shape)
