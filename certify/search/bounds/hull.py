"""Laying a box out for the compiled ascent."""

from typing import NamedTuple

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.ascent import PIECES, Findings, Hull
from certify.search.bounds.boxes import Box
from certify.search.compiled.lanes import WIDTH, table

# An arc's choice of lane is smoothed by this part of its range. Colder steers better, but converges slower.
_HEAT = 0.45


def _top(box: Box) -> Floats:
    return np.minimum(box.high, box.network.capacity * (1 - 1e-13))


def grid_marks(box: Box, cuts: Floats) -> tuple[int, Floats]:
    """A grid, and the pieces' ends on it as even numbers, so that their middles are on it too."""
    ratio = np.maximum((box.network.capacity - box.low) / (box.network.capacity - _top(box)), 1 + 1e-6)[
        :, None
    ]
    half = int(min(max(100 * ratio.max(), 499), 2**44))
    return 2 * half, 2 * np.rint(half * (1 - ratio**-cuts) / (1 - 1 / ratio))


class Lanes(NamedTuple):
    """For both ends of each piece of each arc: the load, and the tangent there less the arc's least delay."""

    loads: Floats
    delays: Floats
    starts: Floats
    """The least load of each piece."""


def lanes_of(box: Box, left: Floats, right: Floats) -> Lanes:
    """For pieces from `left` to `right`, as parts of each arc's range."""
    low, width = box.low[:, None], (_top(box) - box.low)[:, None]
    room, ends = box.network.capacity[:, None] - low, np.stack([left, right], axis=2).reshape(len(low), -1)
    middles = np.repeat(width * (left + right) / 2, 2, axis=1)
    touched = 1 / (room - middles)
    delays = touched * (middles / room + touched * (width * ends - middles))
    return Lanes(low + width * ends, delays, low + width * left)


def hull_of(box: Box, marks: Floats) -> tuple[Hull, Floats]:
    """The arrays of a box that is not empty, with pieces that meet at `marks`, and the most load that each
    live hop can bear."""
    hops, network, top = box.hops, box.network, _top(box)
    path, arc, in_all_groups = (values[box.live_hops] for values in (hops.path, hops.arc, hops.group))
    opens = np.diff(in_all_groups, prepend=-1) > 0
    group, groups = np.cumsum(opens) - 1, box.live_groups
    floor = np.where(box.must[groups], np.float32(-1e20), np.float32(0))
    cap = box.bearable(arc, box.slack[path])
    # A commodity that must cross keeps its best path at every load, or the sum would be unbounded there.
    best = cap == np.maximum.reduceat(cap, np.flatnonzero(opens))[group]
    cap[best & box.must[in_all_groups]] = np.inf
    lanes = lanes_of(box, marks[:, :-1], marks[:, 1:])

    idle = 1 / (network.capacity - box.low)
    reach = 1 / (network.capacity - top) - idle
    used = np.minimum(box.slack / np.maximum(network.along(reach), 1e-100), 1)
    reference, hop_path = used[path] * reach[arc], (np.cumsum(box.live) - 1)[path]
    overrun = np.bincount(hop_path, reference + idle[arc]) - network.budget[box.live]
    variance = np.bincount(hop_path, np.minimum(reach[arc], box.slack[path]) ** 2 + 1e-8 * idle[arc] ** 2)

    held, every_arc = network.only(np.flatnonzero(box.on)), np.arange(len(top) + 1)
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
        variance=0.1 * variance + overrun**2,
        first_held=held.first_hop,
        held_arc=held.hop_arc,
        held_budget=held.budget,
        least_delay=idle,
        loads=lanes.loads.astype(np.float32),
        delays=lanes.delays.astype(np.float32),
        heat=_HEAT * np.maximum(top - box.low, 0.02 * top) + 1e-9 * box.size.sum(),
    )
    return hull, cap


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
