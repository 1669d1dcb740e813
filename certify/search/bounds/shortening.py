"""From multipliers that close a box to a short step: what they have to spare buys fewer digits and pieces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.ascent import PIECES, Hull
from certify.search.bounds.boxes import Box
from certify.search.bounds.hull import Lanes, lanes_of, parts_of
from certify.search.bounds.proof_steps import Deduction, Lifted, Prices
from certify.search.compiled.jit import compiled
from certify.search.proof_units import power_of_two_below

# Multipliers are rounded to about these parts of the sum for a unit of demand, the coarsest that will do.
_QUANTA = (2.0, 1.0, 0.5, 0.25, 2.0**-4, 2.0**-9)
# Neighbours first, then pairs of neighbours, and so on up to the halves.
_MERGING_ORDER = sorted(range(1, PIECES), key=lambda cut: cut & -cut)


@dataclass(frozen=True, eq=False)
class Layout:
    """A box with its hull, whose pieces meet at `marks` on the `grid`. `cap` is what each hop can bear."""

    box: Box
    hull: Hull
    cap: Floats
    grid: int
    marks: Floats

    @cached_property
    def reference(self) -> Floats:
        """Each hop's whole reference delay."""
        return self.hull.reference + self.hull.least_delay[self.box.hops.arc[self.box.live_hops]]

    def terms(self, point: Floats, left: Floats, right: Floats) -> Floats:
        """Each arc's part of the exact sum, with pieces from `left` to `right` on the grid."""
        hull, (tolls, mu, nu, prices, thetas) = self.hull, parts_of(self.hull, point)
        lanes = lanes_of(self.box, left / self.grid, right / self.grid)
        weight = np.bincount(hull.held_arc, np.repeat(nu, np.diff(hull.first_held)), len(prices))
        values = (np.repeat(thetas, 2, axis=1) - prices[:, None]) * lanes.loads
        values += weight[:, None] * (lanes.delays + hull.least_delay[:, None])
        sizes = self.box.size[self.box.hops.group_owner[self.box.live_groups]]
        _take_gains(values, hull, self.cap, sizes, lanes, tolls, mu, thetas)
        return np.asarray(values.min(axis=1))

    def total(self, point: Floats) -> float:
        """The exact sum."""
        hull, (tolls, mu, nu, prices, _) = self.hull, parts_of(self.hull, point)
        cost = np.bincount(hull.hop_path, tolls + prices[self.box.hops.arc[self.box.live_hops]])
        paid = hull.size @ np.minimum.reduceat(cost + mu * hull.overrun, hull.first_path[:-1])
        terms = self.terms(point, self.marks[:, :-1], self.marks[:, 1:])
        return float(terms.sum() + paid - nu @ hull.held_budget)


@compiled
def _take_gains(
    values: Floats,
    hull: Hull,
    cap: Floats,
    sizes: Floats,
    lanes: Lanes,
    tolls: Floats,
    mu: Floats,
    thetas: Floats,
) -> None:
    """Subtract from each lane of each arc what the commodities gain there."""
    hop_group, hop_path, reference, floor = hull.hop_group, hull.hop_path, hull.reference, hull.group_floor
    delays, starts, best = lanes.delays, lanes.starts, np.empty(2 * PIECES)
    for a in range(len(values)):
        last = np.int64(hull.first_hop[a + 1]) - 1
        for h in range(np.int64(hull.first_hop[a]), last + 1):
            g, weight = hop_group[h], mu[hop_path[h]]
            opens, own = not hull.hop_follows[h], tolls[h] + weight * reference[h]
            for j in range(2 * PIECES):
                gain = (
                    thetas[a, j // 2] + own - weight * delays[a, j] if starts[a, j // 2] <= cap[h] else -1e30
                )
                best[j] = max(floor[g] if opens else best[j], gain)
            if h == last or hop_group[h + 1] != g:
                for j in range(2 * PIECES):
                    values[a, j] -= sizes[g] * best[j]


def closing_step(layout: Layout, point: Floats) -> Deduction | None:
    """The step for `point`, or None if its sum is too near 0 to survive rounding."""
    box, hull, value = layout.box, layout.hull, layout.total(point)
    if not value > 0:
        return None
    for part in _QUANTA:
        quantum = power_of_two_below(part * value / box.size.sum())
        fine = power_of_two_below(quantum / np.sqrt(10 * hull.variance.max()))
        rounded = point.copy()
        tolls, mu, nu, prices, thetas = parts_of(hull, rounded)
        mu[:] = np.rint(mu / fine) * fine
        shift = mu[hull.hop_path] * layout.reference
        whole_tolls = np.rint((tolls + shift) / quantum)
        tolls[:] = whole_tolls * quantum - shift
        prices[:], thetas[:] = np.rint(prices / quantum) * quantum, np.rint(thetas / quantum) * quantum
        magnitude = box.size.sum() * (np.abs(tolls + shift).max() + np.abs(prices).max())
        spare = layout.total(rounded) - 1e-9 * (magnitude + nu @ hull.held_budget)
        if spare > (0 if part == _QUANTA[-1] else value / 2):
            break
    else:
        return None

    left, right = _merge(layout, rounded, quantum, spare)
    pieces = np.stack([left, (left + right) / 2, thetas / quantum], axis=2)
    distinct = np.diff(right, axis=1, prepend=-1) > 0
    rows = {a: pieces[a, distinct[a]].ravel()[1:] for a in range(len(pieces))}
    by_hop = np.zeros(len(box.hops.path))
    by_hop[box.live_hops] = whole_tolls
    along = box.hops.along_paths[box.live[box.network.hop_path]]
    on = {int(p): weight for p, weight in zip(np.flatnonzero(box.on), nu, strict=True) if weight}
    lifted = Lifted(np.flatnonzero(box.live), mu / fine, by_hop[along])
    return Deduction(prices=Prices(quantum, fine, prices / quantum, on, layout.grid, rows, lifted))


def _merge(layout: Layout, point: Floats, quantum: float, spare: float) -> tuple[Floats, Floats]:
    """Join pieces while the sum loses less than `spare`. Returns their ends, and updates θ in `point`."""
    left, right = layout.marks[:, :-1].copy(), layout.marks[:, 1:].copy()
    terms = layout.terms(point, left, right)
    thetas, widths = parts_of(layout.hull, point)[-1], right - left + 1e-9
    for done, cut in enumerate(_MERGING_ORDER):
        start, end = left[:, cut - 1 : cut], right[:, cut : cut + 1]
        joined = (left >= start) & (right <= end)
        mean = (thetas * widths * joined).sum(axis=1) / (widths * joined).sum(axis=1)
        trial_left, trial_right = np.where(joined, start, left), np.where(joined, end, right)
        trial = point.copy()
        trial_thetas = parts_of(layout.hull, trial)[-1]
        trial_thetas[:] = np.where(joined, np.rint(mean[:, None] / quantum) * quantum, thetas)
        trial_terms = layout.terms(trial, trial_left, trial_right)
        loss = np.maximum(terms - trial_terms, 0)
        order = np.argsort(loss)
        arcs = order[np.cumsum(loss[order]) < spare / min(3, len(_MERGING_ORDER) - done) * 0.9]
        spare -= loss[arcs].sum()
        left[arcs], right[arcs], thetas[arcs] = trial_left[arcs], trial_right[arcs], trial_thetas[arcs]
        terms[arcs] = trial_terms[arcs]
    return left, right
