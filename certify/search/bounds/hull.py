"""Laying a box out for the compiled ascent."""

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.ascent import PIECES, Findings, Hull
from certify.search.bounds.boxes import Box
from certify.search.compiled.lanes import table


def _top(box: Box) -> Floats:
    return np.minimum(box.high, box.network.capacity * (1 - 1e-13))


def grid_marks(box: Box, cuts: Floats) -> tuple[int, Floats]:
    """A grid, and the pieces' ends on it as even numbers, so that their middles are on it too."""
    ratio = np.maximum((box.network.capacity - box.low) / (box.network.capacity - _top(box)), 1 + 1e-6)[
        :, None
    ]
    half = int(min(max(100 * ratio.max(), 499), 2**44))
    return 2 * half, 2 * np.rint(half * (1 - ratio**-cuts) / (1 - 1 / ratio))


def lanes_of(box: Box, left: Floats, right: Floats) -> tuple[Floats, Floats, Floats]:
    """The hull's loads, delays and starts for pieces from `left` to `right`, as parts of each arc's range."""
    low, width = box.low[:, None], (_top(box) - box.low)[:, None]
    loads = low + width * np.stack([left, right], axis=2).reshape(len(low), -1)
    starts, middles = (np.repeat(low + width * part, 2, axis=1) for part in (left, (left + right) / 2))
    touched = 1 / (box.network.capacity[:, None] - middles)
    return loads, touched + touched**2 * (loads - middles), starts


def hull_of(box: Box, marks: Floats) -> Hull:
    """The arrays of a box that is not empty, with pieces that meet at `marks`."""
    hops, network, top = box.hops, box.network, _top(box)
    live_hops = np.flatnonzero(box.live[hops.path])
    path, arc = hops.path[live_hops], hops.arc[live_hops]
    opens = np.diff(hops.group[live_hops], prepend=-1) > 0
    group, groups = np.cumsum(opens) - 1, hops.group[live_hops[opens]]
    cap = box.bearable(arc, box.slack[path])
    # A commodity that must cross keeps its best path at every load, or the sum would be unbounded there.
    best = cap == np.maximum.reduceat(cap, np.flatnonzero(opens))[group]
    cap[best & box.must[hops.group[live_hops]]] = 1e300

    idle = 1 / (network.capacity - box.low)
    reach = 1 / (network.capacity - top) - idle
    used = np.minimum(box.slack / np.maximum(network.incidence @ reach, 1e-100), 1)
    reference = idle[arc] + used[path] * reach[arc]
    hop_path = (np.cumsum(box.live) - 1)[path]
    overrun = np.bincount(hop_path, reference) - network.budget[box.live]
    variance = 0.1 * np.bincount(
        hop_path, np.minimum(reach[arc], box.slack[path]) ** 2 + 1e-8 * idle[arc] ** 2
    )

    held = np.flatnonzero(box.on[network.hop_path])
    loads, delays, starts = lanes_of(box, marks[:, :-1], marks[:, 1:])
    every_arc = np.arange(len(top) + 1)
    return Hull(
        first_group=np.searchsorted(hops.group_arc[groups], every_arc).astype(np.uint32),
        first_hop=np.searchsorted(arc, every_arc).astype(np.uint32),
        group_size=box.size[hops.group_owner[groups]],
        group_floor=np.where(box.must[groups], -1e20, 0.0),
        hop_group=group.astype(np.uint32),
        hop_path=hop_path.astype(np.uint32),
        hop_cap=cap,
        reference=reference,
        first_path=np.append(0, np.cumsum(box.choices)).astype(np.uint32),
        size=box.size,
        overrun=overrun,
        variance=variance + overrun**2,
        first_held=np.append(np.flatnonzero(np.diff(network.hop_path[held], prepend=-1)), len(held)),
        held_arc=network.hop_arc[held],
        held_budget=network.budget[box.on],
        heat=np.maximum(top - box.low, 0.02 * top) + 1e-9 * box.size.sum(),
        loads=loads,
        delays=delays,
        starts=starts,
    )


def findings_for(hull: Hull, variables: int) -> Findings:
    """Room for one evaluation's results."""
    arcs, paths = len(hull.heat), len(hull.overrun)
    hops, groups = (int(np.diff(first).max()) for first in (hull.first_hop, hull.first_group))
    # Each row of scratch is read for the last time as its successor is written. Sharing keeps them in cache.
    by_hop, by_group, also_by_group = table(hops), table(groups), table(groups)
    return Findings(
        shares=np.zeros(paths),
        cost=np.zeros(paths),
        flow=np.zeros(paths),
        mixture=table(arcs),
        arc_weight=np.zeros(arcs),
        arc_delay=np.zeros(arcs),
        arc_term=np.zeros(arcs),
        gradient=np.zeros(variables),
        diagonal=np.zeros(variables),
        gain=by_hop,
        odds=by_hop,
        best_gain=by_group,
        total_odds=by_group,
        crossing_odds=also_by_group,
        load_per_odds=also_by_group,
        row=table(1),
    )


def parts_of(hull: Hull, point: Floats) -> list[Floats]:
    """Views of a point's tolls, μ, ν, prices, and θ by arc."""
    ends = np.cumsum([len(hull.hop_path), len(hull.overrun), len(hull.held_budget), len(hull.heat)])
    *parts, thetas = np.split(point, ends)
    return [*parts, thetas.reshape(-1, PIECES)]
