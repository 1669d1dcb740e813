"""Each demand's shortest paths, by Yen's algorithm over NetworkX's searches.

Paths are ordered by zero-load delay, then by number of arcs, then by preferring the path that avoids the
last-listed arc on which they differ. All three are packed into one integer weight per arc, so no two paths
tie and the result does not depend on the order of any search.

Yen's spur searches are put off until they matter: a branch waits in the queue under a lower bound from the
target's shortest-path tree, and most branches are either never reached or completed by that tree.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

import networkx as nx

from certify.problem.errors import InputError
from certify.problem.instance import Arc, Path
from certify.problem.limits import MAX_ARCS, MAX_PATH_ARCS, MAX_PATHS, MAX_SEARCH_STEPS

_Route = tuple[int, ...]
"""Positions in the list of arcs."""

_PRECISION = 512


class PathFinder:
    """Finds paths in one network, within one budget."""

    def __init__(self, arcs: Sequence[Arc]) -> None:
        if len(arcs) > MAX_ARCS:
            raise InputError(f"shortest paths are sought among at most {MAX_ARCS:,} arcs; list the paths")
        self._arcs = arcs
        self._weight = _weights(arcs)
        self._leaving: dict[str, list[int]] = defaultdict(list)
        self._entering: dict[str, list[int]] = defaultdict(list)
        # Of parallel arcs the graph holds the lightest; the others enter as branches.
        self._graph = nx.DiGraph()
        for i in sorted(range(len(arcs)), key=self._weight.__getitem__):
            tail, head = arcs[i].tail, arcs[i].head
            if tail != head:
                self._leaving[tail].append(i)
                self._entering[head].append(i)
                if not self._graph.has_edge(tail, head):
                    self._graph.add_edge(tail, head, arc=i, weight=self._weight[i])
        self._target: str | None = None
        self._distance: dict[str, int] = {}
        self._toward: dict[str, int] = {}
        self._known: dict[tuple[str, str, int, int], list[_Route]] = {}
        self._steps = self._paths = self._path_arcs = 0

    def shortest(self, source: str, target: str, count: int, max_hops: int | None = None) -> tuple[Path, ...]:
        """The `count` shortest simple paths of at most `max_hops` arcs, or all if there are fewer.

        Calls are fastest when those with the same target come together.
        """
        hops = len(self._graph) if max_hops is None else max_hops
        # Demands between pendant nodes share the paths between the nodes they hang from.
        first: _Route = ()
        last: _Route = ()
        if len(self._leaving[source]) == 1:
            first = (self._leaving[source][0],)
            source = self._arcs[first[0]].head
        if source != target and len(self._entering[target]) == 1:
            last = (self._entering[target][0],)
            target = self._arcs[last[0]].tail
        key = (source, target, count, hops - len(first) - len(last))
        if key not in self._known:
            self._known[key] = list(islice(self._routes(source, target, key[3]), count))
        routes = [first + route + last for route in self._known[key]]
        self._paths += len(routes)
        self._path_arcs += sum(map(len, routes))
        self._spend(0)
        return tuple(tuple(self._arcs[i].id for i in route) for route in routes)

    def _routes(self, source: str, target: str, hops: int) -> Iterator[_Route]:
        if hops < 0 or source not in self._graph or target not in self._graph:
            return
        self._aim(target)
        if source not in self._distance:
            return
        # An entry stands for every path that begins with route[:fixed]. If `complete`, route is the best one.
        queue: list[tuple[int, bool, int, _Route]] = [(self._distance[source], False, 0, ())]
        while queue:
            _, complete, fixed, route = heapq.heappop(queue)
            if complete:
                self._spend(len(route))
                yield route
                for bound, root in self._branches(source, route, fixed, hops):
                    heapq.heappush(queue, (bound, False, len(root), root))
                # Every queued branch may hold a path, and takes a bit of memory for each arc.
                self._spend(0, waiting=len(queue) * (1 + len(self._arcs) // 2000))
            elif (spur := self._spur(source, route, target, hops - fixed)) is not None:
                route += spur
                heapq.heappush(queue, (sum(self._weight[i] for i in route), True, fixed, route))

    def _aim(self, target: str) -> None:
        if target != self._target:
            self._spend(len(self._arcs) // 4)
            backwards = self._graph.reverse(copy=False)
            after, self._distance = nx.dijkstra_predecessor_and_distance(backwards, target)
            self._toward = {node: self._graph[node][to[0]]["arc"] for node, to in after.items() if to}
            self._target = target

    def _branches(self, source: str, route: _Route, fixed: int, hops: int) -> Iterator[tuple[int, _Route]]:
        """Every way to leave `route` after its fixed part, with a lower bound on the paths that do."""
        node, visited, length = source, {source}, 0
        for position, taken in enumerate(route[:hops]):
            if position >= fixed:
                self._spend(len(self._leaving[node]) * (1 + position // 16 + len(self._arcs) // 1000))
                for i in self._leaving[node]:
                    head = self._arcs[i].head
                    if i != taken and head not in visited and head in self._distance:
                        yield length + self._weight[i] + self._distance[head], (*route[:position], i)
            node = self._arcs[taken].head
            visited.add(node)
            length += self._weight[taken]

    def _spur(self, source: str, root: _Route, target: str, hops: int) -> _Route | None:
        """The best way on from the end of `root` that avoids its nodes."""
        start = self._arcs[root[-1]].head if root else source
        barred = {self._arcs[i].tail for i in root}
        node, spur = start, []
        while node != target and node not in barred:
            spur.append(self._toward[node])
            node = self._arcs[spur[-1]].head
        self._spend(len(root) + len(spur))
        if node != target:

            def weight(_tail: str, head: str, edge: dict[str, int]) -> int | None:
                self._steps += 1
                return edge["weight"] if head in self._distance and head not in barred else None

            try:
                nodes = nx.astar_path(self._graph, start, target, lambda v, _: self._distance[v], weight)
            except nx.NetworkXNoPath:
                return None
            spur = [self._graph[tail][head]["arc"] for tail, head in pairwise(nodes)]
        return tuple(spur) if len(spur) <= hops else self._short_spur(start, target, barred, hops)

    def _short_spur(self, start: str, target: str, barred: set[str], hops: int) -> _Route | None:
        """The best spur of at most `hops` arcs, by that many rounds of Bellman and Ford."""
        best: dict[str, tuple[int, _Route]] = {start: (0, ())}
        improved = dict(best)
        for _ in range(hops):
            frontier, improved = improved, {}
            for node, (length, route) in frontier.items():
                self._spend(len(self._leaving[node]))
                for i in self._leaving[node]:
                    head, longer = self._arcs[i].head, length + self._weight[i]
                    if head not in barred and (head not in best or longer < best[head][0]):
                        best[head] = improved[head] = (longer, (*route, i))
        return best[target][1] if target in best else None

    def _spend(self, steps: int, waiting: int = 0) -> None:
        self._steps += steps
        paths = max(self._paths, waiting)
        if self._steps > MAX_SEARCH_STEPS or paths > MAX_PATHS or self._path_arcs > MAX_PATH_ARCS:
            raise InputError(
                f"too many candidate paths (the limits are {MAX_PATHS:,} paths, {MAX_PATH_ARCS:,} arcs on "
                f"them and {MAX_SEARCH_STEPS:,} steps to find them); ask for fewer with --paths"
            )


def _weights(arcs: Sequence[Arc]) -> list[int]:
    """Integer weights under which no two paths tie. Delays with no small common denominator are rounded."""
    delays = [arc.latency + 1 / arc.capacity for arc in arcs]
    scale = 1
    for denominator in {delay.denominator for delay in delays}:
        scale = math.lcm(scale, denominator)
        if scale.bit_length() > _PRECISION:
            scale = math.ceil(1 / min(delays)) << _PRECISION
            break
    size = len(arcs)
    return [((int(delay * scale) * (size + 1) + 1) << size) + (1 << i) for i, delay in enumerate(delays)]
