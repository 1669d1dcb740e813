"""Laying a box out for the compiled ascent."""

from typing import NamedTuple

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.ascent import PIECES, Findings, Hull
from certify.search.bounds.boxes import Box
from certify.search.compiled.lanes import WIDTH, table

# An arc's choice of lane is smoothed by these multiples of its range and of a typical commodity that crosses
# it. Colder steers better, but converges slower. A range counts as at least this part of its top.
_HEAT_BY_RANGE, _HEAT_BY_COMMODITY, _NARROWEST = 0.3, 2.0, 0.02
# An arc's delay is expected to stray by this part of its range, besides what the weights say.
_STRAYING = 0.1
# No path's delay is believed to vary by less than this part of the idle one, nor any heat to be less than
# this part of the demand.
_LEAST_VARIATION, _LEAST_HEAT = 3e-5, 1e-9
# The grid has at least so many even marks, and so many on the spare capacity at the top, up to this number.
_FEWEST_MARKS, _MARKS_AT_THE_TOP, _MOST_MARKS = 499, 100, 2**44


def top_of(box: Box) -> Floats:
    """Each arc's highest load that has a delay."""
    return np.minimum(box.high, box.network.capacity * (1 - 1e-13))


def _spare_ratio(box: Box) -> Floats:
    capacity = box.network.capacity
    return np.maximum((capacity - box.low) / (capacity - top_of(box)), 1 + 1e-6)


def grid_marks(box: Box, cuts: Floats) -> tuple[int, Floats]:
    """A grid, and the pieces' ends on it as even numbers, so that their middles are on it too."""
    ratio = _spare_ratio(box)[:, None]
    half = int(min(max(_MARKS_AT_THE_TOP * ratio.max(), _FEWEST_MARKS), _MOST_MARKS))
    return 2 * half, 2 * np.rint(half * (1 - ratio**-cuts) / (1 - 1 / ratio))


def cuts_at(box: Box, arc: int, parts: Floats) -> Floats:
    """The cuts whose marks are at these parts of the arc's range."""
    ratio = _spare_ratio(box)[arc]
    return np.asarray(-np.log1p(-parts * (1 - 1 / ratio)) / np.log(ratio))


class Lanes(NamedTuple):
    """For both ends of each piece of each arc: the load, and the tangent there less the arc's least delay."""

    loads: Floats
    delays: Floats
    starts: Floats
    """The least load of each piece."""


def lanes_of(box: Box, left: Floats, right: Floats) -> Lanes:
    """For pieces from `left` to `right`, as parts of each arc's range."""
    low, width = box.low[:, None], (top_of(box) - box.low)[:, None]
    room, ends = box.network.capacity[:, None] - low, np.stack([left, right], axis=2).reshape(len(low), -1)
    middles = np.repeat(width * (left + right) / 2, 2, axis=1)
    touched = 1 / (room - middles)
    delays = touched * (middles / room + touched * (width * ends - middles))
    return Lanes(low + width * ends, delays, low + width * left)


def hull_of(box: Box, marks: Floats, weights: Floats) -> tuple[Hull, Floats]:
    """The arrays of a box that is not empty, with pieces that meet at `marks` and are about as likely as
    their `weights`, and the most load that each live hop can bear."""
    hops, network = box.hops, box.network
    path, arc, in_all_groups = (values[box.live_hops] for values in (hops.path, hops.arc, hops.group))
    opens = np.diff(in_all_groups, prepend=-1) > 0
    group, groups = np.cumsum(opens) - 1, box.live_groups
    floor = np.where(box.must[groups], np.float32(-1e20), np.float32(0))
    cap = box.bearable(arc, box.slack[path])
    # A commodity that must cross keeps its best path at every load, or the sum would be unbounded there.
    best = cap == np.maximum.reduceat(cap, np.flatnonzero(opens))[group]
    cap[best & box.must[in_all_groups]] = np.inf
    lanes = lanes_of(box, marks[:, :-1], marks[:, 1:])

    idle, hop_path = 1 / (network.capacity - box.low), (np.cumsum(box.live) - 1)[path]
    reference, variance = _expected_delays(box, lanes, weights)
    overrun = np.bincount(hop_path, reference + idle[arc]) - network.budget[box.live]

    held, every_arc = network.only(np.flatnonzero(box.on)), np.arange(len(idle) + 1)
    hull = Hull(
        first_group=np.searchsorted(hops.group_arc[groups], every_arc).astype(np.uint32),
        first_hop=np.searchsorted(arc, every_arc).astype(np.uint32),
        group_size=box.size[hops.group_owner[groups]].astype(np.float32),
        group_floor=floor,
        hop_group=group.astype(np.uint32),
        hop_path=hop_path.astype(np.uint32),
        hop_follows=(~opens).astype(np.float32),
        hop_floor=floor[group] * opens,
        hop_last_lane=2 * (lanes.starts.T[:, arc] <= cap).sum(axis=0, dtype=np.float32) - 1,
        reference=reference,
        first_path=np.append(0, np.cumsum(box.choices)).astype(np.uint32),
        size=box.size,
        overrun=overrun,
        variance=np.bincount(hop_path, variance) + overrun**2,
        first_held=held.first_hop,
        held_arc=held.hop_arc,
        held_budget=held.budget,
        least_delay=idle,
        loads=lanes.loads.astype(np.float32),
        delays=lanes.delays.astype(np.float32),
        heat=_heat(box),
    )
    return hull, cap


def _expected_delays(box: Box, lanes: Lanes, weights: Floats) -> tuple[Floats, Floats]:
    """For each live hop, a guess at the mean of its delay above the least, and at the variance."""
    network, path, arc = box.network, box.hops.path[box.live_hops], box.hops.arc[box.live_hops]
    idle, by_lane = 1 / (network.capacity - box.low), np.repeat(weights, 2, axis=1) / 2
    reach = 1 / (network.capacity - top_of(box)) - idle
    mean = np.maximum((by_lane * lanes.delays).sum(axis=1), 0)
    variance = (by_lane * (lanes.delays - mean[:, None]) ** 2).sum(axis=1) + (_STRAYING * reach) ** 2
    # A path that would be late crosses at lower loads, but even one with no slack has the whole first piece.
    afforded = np.minimum(box.slack / np.maximum(network.along(mean), 1e-100), 1)
    least = lanes.delays[:, 1] ** 2 + (_LEAST_VARIATION * idle) ** 2
    return afforded[path] * mean[arc], np.minimum(variance[arc], box.slack[path] ** 2) + least[arc]


def _heat(box: Box) -> Floats:
    """Each arc's temperature, which is a load."""
    top, arc = top_of(box), box.hops.group_arc[box.live_groups]
    size = box.size[box.hops.group_owner[box.live_groups]]
    typical = np.bincount(arc, size**2, len(top)) / np.maximum(np.bincount(arc, size, len(top)), 1e-300)
    heat = _HEAT_BY_RANGE * np.maximum(top - box.low, _NARROWEST * top)
    return np.asarray(heat + _HEAT_BY_COMMODITY * np.minimum(typical, top) + _LEAST_HEAT * box.size.sum())


def findings_for(hull: Hull, variables: int) -> Findings:
    """Room for one evaluation's results."""
    arcs, paths = len(hull.heat), len(hull.overrun)
    hops, groups = (int(np.diff(first).max()) for first in (hull.first_hop, hull.first_group))
    # Each row of scratch is read for the last time as its successor is written. Sharing keeps them in cache.
    by_hop, by_group = table(hops), table(groups)
    return Findings(
        shares=np.zeros(paths),
        cost=np.zeros(paths),
        flow=np.zeros(paths),
        mixture=table(arcs),
        arc_weight=np.zeros(arcs),
        arc_delay=np.zeros(arcs),
        gradient=np.zeros(variables),
        diagonal=np.zeros(variables),
        gain=by_hop,
        odds=by_hop,
        best_gain=table(groups),
        crossing_odds=by_group,
        load_per_odds=by_group,
        row=table(1),
        path_odds=table(paths // WIDTH + 1),
    )


def parts_of(hull: Hull, point: Floats) -> list[Floats]:
    """Views of a point's tolls, μ, ν, prices, and θ by arc."""
    ends = np.cumsum([len(hull.hop_path), len(hull.overrun), len(hull.held_budget), len(hull.heat)])
    *parts, thetas = np.split(point, ends)
    return [*parts, thetas.reshape(-1, PIECES)]
