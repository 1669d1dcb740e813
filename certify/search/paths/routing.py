"""Each commodity's cheapest path under prices on the arcs, whether its paths are listed or not."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from certify.models.network import Floats, Ints, Network, network_over, times_of
from certify.problem.candidates import candidate_paths
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Instance
from certify.problem.work import Meter, TooCostly

# A generated path needs this part of its limit as slack, or floats could not tell that it is on time.
_MARGIN = 1e-12
# A near search grows coarser, up to this part of the mean price, until it keeps so few labels at a node.
_COARSEST, _LABELS_A_NODE = 100.0, 12
_CHANCE = 0.6
_LISTING_WORK, _FEW_PATHS = 2_000_000, 150
_FIRST_ROOM, _MOST_ROOM = 2**14, 2**18


class TooManyLabels(Exception):
    """Too many paths are each the best in some respect."""


class Router:
    """`listed` holds the paths that are listed, or are few enough to list. Other commodities are `free`."""

    def __init__(self, instance: Instance) -> None:
        commodities = instance.commodities
        free = [k for k in commodities if k.paths == "all"]
        try:
            found = candidate_paths(instance, free, meter=Meter(_LISTING_WORK))
        except TooCostly:
            found = []
        few = {k.id: paths for k, paths in zip(free, found, strict=False)}
        paths = [k.paths if isinstance(k.paths, tuple) else few.get(k.id, ()) for k in commodities]
        self.free = np.flatnonzero([k.paths == "all" and k.id not in few for k in commodities])
        self.listed = network_over(instance, paths)
        self.latency, self.limit = times_of(self.listed)
        nodes: dict[str, int] = {}
        ends = np.array([[nodes.setdefault(v, len(nodes)) for v in (a.tail, a.head)] for a in instance.arcs])
        self.tail, self.head, self.nodes = ends[:, 0], ends[:, 1], len(nodes)
        self.source, self.target = np.array([[nodes[k.source], nodes[k.target]] for k in commodities]).T
        self.most_hops = np.array(
            [min(k.max_hops or len(nodes), len(nodes)) for k in commodities], dtype=float
        )
        self.fewest_labels = max(self.nodes * len(set(self.source.tolist())), _FIRST_ROOM)
        """About what a search keeps at the least: a label for each source and node."""

    @property
    def small(self) -> bool:
        """Whether all paths are listed, and so few that the gap is likely to close within a second or two."""
        return not len(self.free) and len(self.listed.owner) <= _FEW_PATHS

    @cached_property
    def fastest(self) -> Network:
        """Each commodity's fastest path when idle. The instance's optimum must not be 0."""
        idle = 1 / self.listed.capacity
        found = self.listed
        if len(found.owner):
            found = found.only(found.least(found.along(idle) - found.budget))
        if len(self.free):
            found = found.joined(self.sound(self._searched(0 * idle, idle, 0 * idle, (0.0, 0.0), np.inf)))
        if len(missing := self.free[found.totals(np.ones(len(found.owner)))[self.free] == 0]):
            name = quoted(found.instance.commodities[missing[0]].id)
            raise InputError(
                f"commodity {name}: its limit is too near its least delay for a search over all paths; "
                "ask for a number of them with --paths"
            )
        return found

    def sound(self, pool: Network) -> Network:
        """The pool without the generated paths that floats cannot tell from being late when idle."""
        slack = pool.budget - pool.incidence @ (1 / pool.capacity)
        return pool.only(np.flatnonzero((pool.number >= 0) | (slack > _MARGIN * self.limit[pool.owner])))

    def assortment(self, price: Floats, count: int, random: np.random.Generator) -> Network:
        """Up to `count` paths a commodity, each the best under its own mix of `price`, delay and chance."""
        idle, pool = 1 / self.listed.capacity, self.fastest
        delay = self.latency + idle
        for part in np.linspace(0, 1, count):
            mixed = part * price / price.mean() + (1 - part) * delay / delay.mean()
            pool = pool.joined(
                self.nearly_cheapest(mixed * random.lognormal(0, _CHANCE, len(idle)), idle, 0 * idle, 0.01)
            )
        return self.sound(pool)

    def nearly_cheapest(self, price: Floats, queueing: Floats, weight: Floats, part: float) -> Network:
        """As `cheapest`, but faster: costs that differ by this `part` of the mean price count as equal."""
        paths, idle = self.fastest, 1 / self.listed.capacity
        mean_price = np.average(paths.incidence @ price, weights=paths.size)
        slack = np.maximum(paths.budget - paths.incidence @ idle, _MARGIN * paths.budget)
        cost_of_weight = 2 * np.average(paths.incidence @ weight / slack, weights=paths.size)
        while part < _COARSEST:
            leeway = float(part * mean_price), float(part * mean_price / (cost_of_weight or 1))
            try:
                return self.cheapest(price, queueing, weight, leeway, _LABELS_A_NODE * self.fewest_labels)
            except TooManyLabels:
                part = max(4 * part, _COARSEST * 1e-5)
        return paths.only(np.flatnonzero(paths.incidence @ queueing < paths.budget))

    def cheapest(
        self,
        price: Floats,
        queueing: Floats,
        weight: Floats,
        leeway: tuple[float, float] = (0.0, 0.0),
        most_labels: float = np.inf,
    ) -> Network:
        """Each commodity's path of least Σ price + (Σ weight)² / slack, if any is on time with `queueing`."""
        listed = self.listed
        if len(listed.owner):
            cost = path_costs(listed, price, queueing, weight)
            best = listed.least(cost)
            listed = listed.only(best[np.isfinite(cost[best])])
        return (
            listed.joined(self._searched(price, queueing, weight, leeway, most_labels))
            if len(self.free)
            else listed
        )

    @cached_property
    def _by_source(self) -> list[Ints]:
        order = self.free[np.argsort(self.source[self.free], kind="stable")]
        return np.split(order, np.flatnonzero(np.diff(self.source[order])) + 1)

    def _searched(
        self, price: Floats, queueing: Floats, weight: Floats, leeway: tuple[float, float], most_labels: float
    ) -> Network:
        from certify.search.paths import labels

        leaving = np.argsort(self.tail, kind="stable")
        first = np.searchsorted(self.tail[leaving], np.arange(self.nodes + 1))
        graph = labels.Adjacency(first, leaving, self.head[leaving])
        counting = np.full_like(price, self.most_hops.min() < self.nodes)
        steps = np.column_stack([price, weight, self.latency + queueing, counting])
        room, lengths, hops = labels.room_for(_FIRST_ROOM, self.nodes), [], []
        for own in self._by_source:
            limit = self.limit[own]
            while not (kept := labels.spread(graph, steps, self.source[own[0]], limit.max(), leeway, room)):
                if len(room.heap) >= _MOST_ROOM:
                    raise TooManyLabels
                room = labels.room_for(4 * len(room.heap), self.nodes)
            most_labels -= kept
            if most_labels < 0:
                raise TooManyLabels
            length, arcs = np.empty(len(own), dtype=np.intp), np.empty(len(own) * self.nodes, dtype=np.intp)
            end = labels.cheapest(room, self.target[own], limit, self.most_hops[own], length, arcs)
            lengths.append(length)
            hops.append(arcs[:end].copy())
        length, hop_arc = np.concatenate(lengths), np.concatenate(hops)
        owner, length = np.concatenate(self._by_source)[length > 0], length[length > 0]
        latency = np.bincount(np.repeat(np.arange(len(owner)), length), self.latency[hop_arc], len(owner))
        number, budget = np.full(len(owner), -1), self.limit[owner] - latency
        return replace(self.listed, number=number, owner=owner, budget=budget, length=length, hop_arc=hop_arc)


def path_costs(network: Network, price: Floats, queueing: Floats, weight: Floats) -> Floats:
    """Σ price + (Σ weight)² / slack for each path; infinite if it has no slack."""
    slack = network.budget - network.incidence @ queueing
    with np.errstate(all="ignore"):
        return np.where(
            slack > 0, network.incidence @ price + (network.incidence @ weight) ** 2 / slack, np.inf
        )
