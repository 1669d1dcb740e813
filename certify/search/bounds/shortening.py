"""From multipliers that close a box to a short step: what they have to spare buys fewer digits and pieces."""

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.ascent import PIECES, Findings, Hull, evaluate
from certify.search.bounds.boxes import Box
from certify.search.bounds.hull import findings_for, lanes_of, parts_of
from certify.search.bounds.proof_steps import Deduction, Lifted, Prices
from certify.search.proof_units import power_of_two_below

_QUANTA = (8.0, 2.0, 0.5, 2.0**-4, 2.0**-10)
# Neighbours first, then pairs of neighbours, then the halves.
_MERGING_ORDER = sorted(range(1, PIECES), key=lambda cut: cut & -cut)


def closing_step(box: Box, hull: Hull, point: Floats, grid: int, marks: Floats) -> Deduction | None:
    """The step for `point`, or None if its sum is too near 0 to survive rounding."""
    found, hops = findings_for(hull, len(point)), box.hops
    value = evaluate(hull, point, found)[1]
    for quantum in _QUANTA:
        fine = power_of_two_below(quantum / np.sqrt(10 * hull.variance.max()))
        rounded = point.copy()
        tolls, mu, nu, prices, thetas = parts_of(hull, rounded)
        mu[:] = np.rint(mu / fine) * fine
        shift = mu[hull.hop_path] * hull.reference
        whole_tolls = np.rint((tolls + shift) / quantum)
        tolls[:] = whole_tolls * quantum - shift
        prices[:], thetas[:] = np.rint(prices / quantum) * quantum, np.rint(thetas / quantum) * quantum
        magnitude = (
            box.size.sum() * (np.abs(tolls + shift).max() + np.abs(prices).max()) + nu @ hull.held_budget
        )
        spare = evaluate(hull, rounded, found)[1] - 1e-9 * magnitude
        if spare > (0 if quantum == _QUANTA[-1] else value / 2):
            break
    else:
        return None

    left, right = _merge(box, hull, rounded, found, grid, marks, quantum, spare)
    pieces = np.stack([left, (left + right) / 2, thetas / quantum], axis=2)
    distinct = np.diff(right, axis=1, prepend=-1) > 0
    rows = {a: pieces[a, distinct[a]].ravel()[1:] for a in range(len(pieces))}
    by_hop = np.zeros(len(hops.path))
    by_hop[box.live[hops.path]] = whole_tolls
    along = hops.along_paths[box.live[box.network.hop_path]]
    on = {int(p): weight for p, weight in zip(np.flatnonzero(box.on), nu, strict=True) if weight}
    lifted = Lifted(np.flatnonzero(box.live), mu / fine, by_hop[along])
    return Deduction(prices=Prices(quantum, fine, prices / quantum, on, grid, rows, lifted))


def _merge(
    box: Box,
    hull: Hull,
    point: Floats,
    found: Findings,
    grid: int,
    marks: Floats,
    quantum: float,
    spare: float,
) -> tuple[Floats, Floats]:
    """Join pieces while the sum loses less than `spare`. Returns their ends, and updates θ in `point`."""
    left, right, terms = marks[:, :-1].copy(), marks[:, 1:].copy(), found.arc_term.copy()
    thetas, widths = parts_of(hull, point)[-1], np.diff(marks) + 1e-9
    for done, cut in enumerate(_MERGING_ORDER):
        start, end = left[:, cut - 1 : cut], right[:, cut : cut + 1]
        joined = (left >= start) & (right <= end)
        mean = (thetas * widths * joined).sum(axis=1, keepdims=True) / (widths * joined).sum(
            axis=1, keepdims=True
        )
        trial_left, trial_right = np.where(joined, start, left), np.where(joined, end, right)
        trial = point.copy()
        trial_thetas = parts_of(hull, trial)[-1]
        trial_thetas[:] = np.where(joined, np.rint(mean / quantum) * quantum, thetas)
        loads, delays, starts = lanes_of(box, trial_left / grid, trial_right / grid)
        evaluate(hull._replace(loads=loads, delays=delays, starts=starts), trial, found)
        loss = np.maximum(terms - found.arc_term, 0)
        order = np.argsort(loss)
        arcs = order[np.cumsum(loss[order]) < spare / min(3, len(_MERGING_ORDER) - done) * 0.9]
        spare -= loss[arcs].sum()
        left[arcs], right[arcs], thetas[arcs] = trial_left[arcs], trial_right[arcs], trial_thetas[arcs]
        terms[arcs] = found.arc_term[arcs]
    return left, right
