"""What all models share: γ, the path flows and the arc loads, each scaled to be of the order of 1.

A load is held as the unused part of its bound, y = u (1 − spare). Delay is counted beyond that of the empty
network, in units of the path's slack, so that neither a tight nor a loose limit makes a row cancel out.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from certify.models.bounds import Bounds, hop_limits, path_slack
from certify.models.network import Floats, Ints, Network
from certify.models.program import Affine, Cones, Program, term

NARROW = 0.05
"""Where load may add less than this part to an arc's delay, the delay of the empty arc would swamp it."""


@dataclass(frozen=True, eq=False)
class Hops:
    """The (path, arc) pairs of a model's paths, each with its data."""

    number: Ints
    """The position among the network's pairs."""
    path: Ints
    """The position among the model's paths."""
    arc: Ints
    """The position among the model's arcs."""
    capacity: Floats
    low: Floats
    high: Floats
    others_low: Floats
    slack: Floats
    rate: Floats
    """The load that one unit of the path's variable adds."""
    rate_high: Floats
    """b · u_p."""


@dataclass(frozen=True, eq=False)
class Frame:
    """A program with the columns of γ, of the `paths` that may carry flow, and of the `arcs` they cross."""

    network: Network
    bounds: Bounds
    program: Program
    paths: Ints
    arcs: Ints
    hops: Hops
    gamma_scale: float
    x_scale: Floats
    gamma: Ints
    x: Ints
    spare: Ints

    @property
    def objective(self) -> Affine:
        """γ, in units of `gamma_scale`."""
        return term(self.gamma)

    def path_flows(self, point: Floats) -> Floats:
        """The x of each of the network's paths at a solution."""
        x = np.zeros(len(self.network.paths))
        x[self.paths] = np.maximum(point[self.x], 0) * self.x_scale
        return x

    def fill(self, arcs: Ints) -> Affine:
        """y/u for some of the model's arcs."""
        return -term(self.spare[arcs]) + 1.0

    def by_path(self, functions: Affine) -> Affine:
        """The sum, along each path, of a function for each of its hops."""
        return functions.summed(self.hops.path, len(self.paths))

    @cached_property
    def _queue(self) -> Ints:
        """y/(c − y), as a part of its value at y = u."""
        busy = self.bounds.load_high[self.arcs] / self.network.capacity[self.arcs]
        queue = self.program.add("queue", self.arcs, 1.0, implied=True)
        fill, free = self.fill(np.arange(len(self.arcs))), 1 - busy
        room = term(self.spare) * (busy / free) + 1.0
        # c/(c − y) · (c − y) ≥ c has one variable a factor, so bounds propagate through it. On an arc that
        # stays nearly empty it would cancel out, and (y/(c − y) − y/c) · (c − y) ≥ y²/c takes its place.
        empty = (busy < NARROW).astype(np.float64)
        left = (term(queue) * busy + free) * (1 - empty) + (term(queue) - fill * free) * empty
        root = fill * (np.sqrt(busy) * empty) + (1 - empty)
        balance = np.sqrt(free)
        self.program.cones.append(Cones("arc_delay", left * (1 / balance), room * balance, root))
        return queue

    def added_delay(self, arcs: Ints) -> Affine:
        """At least 1/(c − y) − 1/c, for some of the model's arcs."""
        capacity, high = self.network.capacity[self.arcs[arcs]], self.bounds.load_high[self.arcs[arcs]]
        return term(self._queue[arcs]) * (high / (capacity * (capacity - high)))

    def slack_used(self) -> Affine:
        """The part of each path's slack that the loads use up."""
        return self.by_path(self.added_delay(self.hops.arc) * (1 / self.hops.slack))


def frame_of(
    network: Network, bounds: Bounds, *, true_loads: bool = False, gamma_scale: float | None = None
) -> Frame:
    """Constraints (1) and (2), x ≥ 0 and y ≤ u. With `true_loads`, (2) holds with equality."""
    paths = np.flatnonzero(bounds.x_high > 0)
    number = np.flatnonzero(bounds.x_high[network.hop_path] > 0)
    path, arc = network.hop_path[number], network.hop_arc[number]
    arcs = np.unique(arc)
    if gamma_scale is None:
        gamma_scale = typical_throughput(
            network, np.minimum(hop_limits(network), bounds.load_high[network.hop_arc])
        )
    x_scale = np.minimum(bounds.x_high, gamma_scale)
    size = network.size[network.owner[path]]
    hops = Hops(
        number,
        np.searchsorted(paths, path),
        np.searchsorted(arcs, arc),
        network.capacity[arc],
        bounds.load_low[arc],
        bounds.load_high[arc],
        bounds.others_low[number],
        path_slack(network)[path],
        size * x_scale[path],
        size * bounds.x_high[path],
    )
    program = Program()
    gamma = program.add("gamma", np.arange(1), implied=True)
    x = program.add("x", network.number[paths])
    spare = program.add("spare", arcs)
    frame = Frame(network, bounds, program, paths, arcs, hops, gamma_scale, x_scale[paths], gamma, x, spare)

    commodities = len(network.size)
    routed = (term(x) * (frame.x_scale / gamma_scale)).summed(network.owner[paths], commodities)
    program.zero["throughput"] = routed - term(np.repeat(gamma, commodities))
    loads = (term(x[hops.path]) * (hops.rate / hops.high)).summed(hops.arc, len(arcs))
    (program.zero if true_loads else program.nonnegative)["load"] = frame.fill(np.arange(len(arcs))) - loads
    return frame


def typical_throughput(network: Network, limits: Floats) -> float:
    """A value to scale γ by: spread each commodity by its paths' widths, up to its hops' `limits`."""
    width = np.minimum.reduceat(limits, network.incidence.indptr[:-1])
    shares = width / np.add.reduceat(width, network.first)[network.owner]
    fullest = np.maximum.reduceat(
        network.loads(shares)[network.hop_arc] / limits, network.incidence.indptr[:-1]
    )
    return float(1 / np.max(np.minimum.reduceat(fullest, network.first)))
