"""Each demand's shortest simple paths.

Paths are ordered by zero-load delay, then by number of arcs, then by preferring the path that avoids the
last-listed arc on which they differ. All three are packed into one integer weight per arc, so no two paths
tie and the result does not depend on the order of any search.

A path is the best route to the target, left by a series of detours (Eppstein's sidetracks). Each node's
detours are sorted once for all sources, so the next path costs a few steps of a queue. A route may run into
the path that led to it, and then only its detours before that node count. Where one node does this often, the
routes are found anew without it, so that no dead end is searched for long.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

from certify.problem.errors import InputError
from certify.problem.instance import Arc, Path
from certify.problem.limits import MAX_ARCS, MAX_PATH_ARCS, MAX_PATHS, MAX_SEARCH_STEPS

_PRECISION = 512
_MAX_HELD = 3_000_000
"""Labels and detours in memory at once, which take about 1 GB."""

_STEPS_PER_DETOUR = 4
"""Taking a detour from the queue costs as much as examining so many arcs."""

_NODES_PER_STEP = 8
"""A pass over many nodes is charged lightly, so that a large network may have many targets."""

_ARCS_PER_COLLISION = 16
"""A node is barred once routes have run into it for every so many arcs: a new tree then costs no more."""

_Place = tuple[int, int]
"""A node, and the hops left from it: always 0 where there is no hop limit."""

_Detour = tuple[int, int, int, int, Path, _Place]
"""The weight it adds; as bits, the nodes it needs and those up to its tail; arcs kept; its arc; its head."""


class TooManyPaths(InputError):
    """The paths cannot be listed within the limits."""


class _Label(NamedTuple):
    """A way to the target: its first arc, and the label at that arc's head."""

    weight: int
    hops: int
    node: int
    arc: int
    rest: "_Label | None"


class _Route(NamedTuple):
    """The best way on from a place, with its nodes as a list and as bits, and its detours in order."""

    weight: int
    path: Path
    nodes: list[int]
    bits: int
    detours: list[_Detour]


class _Network:
    """The arcs by number, and the budget of all searches among them."""

    def __init__(self, arcs: Sequence[Arc]) -> None:
        ends = dict.fromkeys(node for arc in arcs for node in (arc.tail, arc.head))
        self.number = {node: i for i, node in enumerate(ends)}
        self.ids = [arc.id for arc in arcs]
        size = len(arcs)
        self.leaving: list[list[tuple[int, int, int]]] = [[] for _ in ends]
        self.entering: list[list[tuple[int, int, int]]] = [[] for _ in ends]
        for i, (arc, delay) in enumerate(zip(arcs, whole_delays(arcs), strict=True)):
            tail, head = self.number[arc.tail], self.number[arc.head]
            weight = ((delay * (size + 1) + 1) << size) + (1 << i)
            self.leaving[tail].append((i, head, weight))
            self.entering[head].append((i, tail, weight))
        self.steps = self.held = 0
        self.bulk = 1 + size // 2000
        """A weight has a bit for each arc, so it takes the memory of this many small ones."""

    def spend(self, steps: int, held: int = 0) -> None:
        """Count work, and the weights that are kept for the present target."""
        self.steps += steps
        self.held += held * self.bulk
        if self.steps > MAX_SEARCH_STEPS or self.held > _MAX_HELD:
            raise _too_many()


class _Tree(dict[_Place, _Route | None]):
    """The best route from each place to `target` that avoids the `barred` nodes, worked out when asked for.

    An arc takes `hop` from the hops left: 1 under a hop limit, else 0.
    """

    def __init__(self, network: _Network, target: int, hop: int, barred: frozenset[int]) -> None:
        self.network, self.target, self.hop, self.barred = network, target, hop, barred
        self.collisions: Counter[int] = Counter()
        self.labels: list[list[_Label]] = [[] for _ in network.leaving]
        queue: list[tuple[int, int, int, int, _Label | None]] = [(0, 0, target, -1, None)]
        while queue:
            weight, hops, node, _, _ = entry = heappop(queue)
            kept = self.labels[node]
            if not kept or hops < kept[-1].hops:
                kept.append(label := _Label(*entry))
                for arc, tail, length in network.entering[node]:
                    known = self.labels[tail]
                    if (not known or hops + hop < known[-1].hops) and tail not in barred:
                        heappush(queue, (weight + length, hops + hop, tail, arc, label))
        size = sum(map(len, self.labels))
        network.spend(size // _NODES_PER_STEP, held=size)
        self.unavoidable = self._dominators()

    def _dominators(self) -> list[int]:
        """For each node, as bits, the nodes that every way from it to the target passes, itself included."""
        reached = sorted((labels[0].weight, node) for node, labels in enumerate(self.labels) if labels)[1:]
        passed, changed = [-1] * len(self.labels), True
        passed[self.target] = 1 << self.target
        while changed:
            changed = False
            self.network.spend(len(reached) // _NODES_PER_STEP)
            for _, node in reached:
                common = -1
                for _, head, _ in self.network.leaving[node]:
                    common &= passed[head]
                common |= 1 << node
                changed |= common != passed[node]
                passed[node] = common
            # What a way round shows spreads towards the target, which would take a pass for each node.
            reached.reverse()
        return passed

    def __missing__(self, place: _Place) -> _Route | None:
        label = self._best(*place)
        self[place] = route = label and self._route(label, place[1])
        return route

    def _best(self, node: int, left: int) -> _Label | None:
        for label in self.labels[node]:
            if label.hops <= left:
                return label
        return None

    def _route(self, label: _Label, left: int) -> _Route:
        weight, ids = label.weight, self.network.ids
        path: list[str] = []
        nodes, bits, detours = [label.node], 1 << label.node, []
        while label.rest:
            left -= self.hop
            for arc, head, length in self.network.leaving[label.node]:
                needed = self.unavoidable[head]
                if arc != label.arc and not bits & needed and (onward := self._best(head, left)):
                    added = length + onward.weight - label.weight
                    detours.append((added, bits | needed, bits, len(path), (ids[arc],), (head, left)))
            path.append(ids[label.arc])
            label = label.rest
            nodes.append(label.node)
            bits |= 1 << label.node
        self.network.spend(len(path) + len(detours), held=len(detours))
        return _Route(weight, tuple(path), nodes, bits, sorted(detours))


_Branch = tuple[int, Path, int, Path, list[_Detour], _Tree]
"""A root and a route from its end: their weight, the root, its nodes as bits, the route, its detours."""


class PathFinder:
    """Finds paths in one network, within one budget."""

    def __init__(self, arcs: Sequence[Arc]) -> None:
        if len(arcs) > MAX_ARCS:
            raise TooManyPaths(f"shortest paths are sought among at most {MAX_ARCS:,} arcs; list the paths")
        self._network = _Network(arcs)
        self._target: int | None = None
        self._trees: dict[tuple[int, frozenset[int]], _Tree] = {}
        self._patience = len(arcs) // _ARCS_PER_COLLISION
        self._longest_queue = MAX_PATHS // self._network.bulk
        self._found = self._found_arcs = 0

    def shortest(self, source: str, target: str, count: int, max_hops: int | None = None) -> tuple[Path, ...]:
        """The `count` shortest simple paths of at most `max_hops` arcs, or all if there are fewer.

        Calls are fastest when those with the same target come together.
        """
        network = self._network
        if network.number[target] != self._target:
            self._target, self._trees, network.held = network.number[target], {}, 0
        left = max_hops if max_hops and max_hops < len(network.number) - 1 else 0
        tree = self._tree(network.number[target], min(left, 1), frozenset())
        return tuple(islice(self._paths((network.number[source], left), tree), count))

    def _tree(self, target: int, hop: int, barred: frozenset[int]) -> _Tree:
        if (hop, barred) not in self._trees:
            self._trees[hop, barred] = _Tree(self._network, target, hop, barred)
        return self._trees[hop, barred]

    def _paths(self, start: _Place, tree: _Tree) -> Iterator[Path]:
        """An entry of the queue stands for the paths that take one of a branch's detours from an index on."""
        network, order = self._network, count(1)
        queue: list[tuple[int, int, int, _Branch]] = []

        def offer(branch: _Branch, first: int) -> None:
            weight, _, visited, _, detours, _ = branch
            for index in range(first, len(detours)):
                if not detours[index][1] & visited:
                    heappush(queue, (weight + detours[index][0], next(order), index, branch))
                    return

        def begin(weight: int, root: Path, visited: int, place: _Place, tree: _Tree) -> None:
            if route := tree[place]:
                straight_on = (route.weight, tree.unavoidable[place[0]], 0, 0, (), place)
                offer((weight, root, visited, (), [straight_on], tree), 0)

        begin(0, (), 0, start, tree)
        wasted = 0
        while queue:
            weight, _, index, branch = heappop(queue)
            offer(branch, index + 1)
            _, root, visited, along, detours, tree = branch
            _, _, passed, kept, arc, place = detours[index]
            root += along[:kept] + arc
            visited |= passed
            route = tree[place]
            assert route, "a detour is listed only if its head has a route"
            network.steps += _STEPS_PER_DETOUR + len(root) // 16
            if len(queue) > self._longest_queue or network.steps > MAX_SEARCH_STEPS:
                raise _too_many()
            if not route.bits & visited:
                self._found += 1
                self._found_arcs += len(root) + len(route.path)
                if self._found > MAX_PATHS or self._found_arcs > MAX_PATH_ARCS:
                    raise _too_many()
                wasted = 0
                yield root + route.path
            else:
                node = next(node for node in route.nodes if visited >> node & 1)
                tree.collisions[node] += 1
                # Going the long way round a ring runs into another node at each step.
                wasted += len(route.path) // _NODES_PER_STEP
                if max(tree.collisions[node], wasted) > self._patience:
                    wasted = 0
                    around = self._tree(tree.target, tree.hop, tree.barred | {node})
                    begin(weight - route.weight, root, visited, place, around)
                    continue
            offer((weight, root, visited, route.path, route.detours, tree), 0)


def _too_many() -> TooManyPaths:
    return TooManyPaths(
        f"too many candidate paths (the limits are {MAX_PATHS:,} paths, {MAX_PATH_ARCS:,} arcs on them and "
        f"{MAX_SEARCH_STEPS:,} steps to find them); ask for fewer with --paths, or give --paths all"
    )


def whole_delays(arcs: Sequence[Arc]) -> list[int]:
    """The zero-load delays as multiples of one unit. Those with no small common denominator are rounded."""
    delays = [arc.latency + 1 / arc.capacity for arc in arcs]
    scale = 1
    for denominator in {delay.denominator for delay in delays}:
        scale = math.lcm(scale, denominator)
        if scale.bit_length() > _PRECISION:
            scale = math.ceil(1 / min(delays)) << _PRECISION
            break
    return [int(delay * scale) for delay in delays]
