"""Reading a hardness network back from its arcs and limits alone, with no knowledge of weights or names.

Nothing here is trusted. It works out the loads that the limits force; the checker confirms or rejects.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from certify.problem.instance import Arc, Commodity, Flow, Instance, Path, PathFlow

Route = tuple[Arc, ...]


@dataclass(frozen=True)
class Object:
    """A node of the first layer."""

    entry: Arc
    bypass: Arc
    crossings: Route
    """Its arc to each bin."""
    light: Fraction
    heavy: Fraction
    """The most that a crossing can carry while the light commodity uses it, or the heavy one."""


@dataclass(frozen=True)
class Bin:
    """A node of the second layer, with its chain."""

    bypass: Arc
    exit: Arc
    chain: Route
    chain_bypass: Arc
    chain_exit: Arc

    @property
    def room(self) -> Fraction:
        """What the exit carries beside the bypass's flow."""
        return self.exit.capacity - self.bypass.capacity

    @property
    def chain_load(self) -> Fraction:
        """What the chain's exit carries beside its bypass's flow."""
        return self.chain_exit.capacity - self.chain_bypass.capacity


@dataclass(frozen=True)
class Layout:
    """The parts of the network, and its commodities from the tightest limit to the loosest."""

    objects: tuple[Object, ...]
    bins: tuple[Bin, ...]
    calibration: Commodity
    light: Commodity
    heavy: Commodity

    @property
    def short_routes(self) -> list[Route]:
        """The paths of two arcs."""
        routes: list[Route] = [(item.entry, item.bypass) for item in self.objects]
        routes += [(place.bypass, place.exit) for place in self.bins]
        return routes + [(place.chain_bypass, place.chain_exit) for place in self.bins]

    @property
    def slots(self) -> Fraction:
        """How many crossings into a bin must be light for the flow that enters it to equal what leaves."""
        item, place = self.objects[0], self.bins[0]
        surplus = sum(other.heavy for other in self.objects) - place.room - place.chain_load
        return surplus / (item.heavy - item.light)

    def forced_load(self, arc: Arc) -> Fraction:
        """The load at which an arc of a two-arc path takes half of the tightest limit."""
        return arc.capacity - 2 / self.calibration.max_delay

    def light_route(self, i: int, j: int) -> Route:
        """From object `i` through bin `j` straight to the target."""
        return (self.objects[i].entry, self.objects[i].crossings[j], self.bins[j].exit)

    def heavy_route(self, i: int, j: int) -> Route:
        """From object `i` through bin `j` and its chain."""
        item, place = self.objects[i], self.bins[j]
        return (item.entry, item.crossings[j], *place.chain, place.chain_exit)

    def flow(self, groups: Iterable[Iterable[int]]) -> Flow:
        """The flow that sends the light commodity from each group of objects into a bin of its own."""
        sent = [(self.calibration, r, min(map(self.forced_load, r))) for r in self.short_routes]
        for j, group in enumerate(map(set, groups)):
            for i, item in enumerate(self.objects):
                if i in group:
                    sent.append((self.light, self.light_route(i, j), item.light))
                else:
                    sent.append((self.heavy, self.heavy_route(i, j), item.heavy))
        return tuple(PathFlow(k.id, ids(route), amount / k.size) for k, route, amount in sent)


def ids(route: Route) -> Path:
    """The path that `route` follows."""
    return tuple(arc.id for arc in route)


def read_layout(instance: Instance) -> Layout:
    """Find the parts of a network that has the shape of the paper's Section 2."""
    calibration, light, heavy = sorted(instance.commodities, key=lambda k: k.max_delay)
    entry = {arc.head: arc for arc in instance.arcs if arc.tail == light.source}
    exits = {arc.tail: arc for arc in instance.arcs if arc.head == light.target}
    onward: dict[str, list[Arc]] = defaultdict(list)
    for arc in instance.arcs:
        if arc.tail != light.source and arc.head != light.target:
            onward[arc.tail].append(arc)
    fed = {arc.head for arcs in onward.values() for arc in arcs}
    first_layer = [node for node in entry if node not in fed]

    bins = []
    for node in sorted(arc.head for arc in onward[first_layer[0]]):
        chain = [onward[node][0]]
        while (end := chain[-1].head) not in exits:
            chain.append(onward[end][0])
        bins.append(Bin(entry[node], exits[node], tuple(chain), entry[end], exits[end]))

    # The first and last arcs of any path take the tightest limit between them.
    chain_delay = len(bins[0].chain) / (bins[0].chain[0].capacity - bins[0].chain_load)
    light_slack = 1 / (light.max_delay - calibration.max_delay)
    heavy_slack = 1 / (heavy.max_delay - calibration.max_delay - chain_delay)
    objects = []
    for node in first_layer:
        crossings = tuple(sorted(onward[node], key=lambda arc: arc.head))
        capacity = crossings[0].capacity
        objects.append(
            Object(entry[node], exits[node], crossings, capacity - light_slack, capacity - heavy_slack)
        )
    return Layout(tuple(objects), tuple(bins), calibration, light, heavy)
