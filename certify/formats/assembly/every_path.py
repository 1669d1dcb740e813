"""What can be said of all simple paths without listing them: whether there is one, how many, the slowest."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from certify.formats.assembly.shortest import whole_delays
from certify.problem.instance import Arc, Commodity, Path
from certify.problem.limits import MAX_PATH_ARCS, MAX_PATHS


class Census(NamedTuple):
    """How many paths there are, and the slowest of them when empty."""

    paths: int
    slowest: Path


def unserved(arcs: Sequence[Arc], commodities: Iterable[Commodity]) -> list[str]:
    """The ids of the commodities that have no candidate."""
    onward = defaultdict(list)
    for arc in arcs:
        onward[arc.tail].append(arc.head)
    distances: dict[str, dict[str, int]] = {}

    def is_served(k: Commodity) -> bool:
        if k.paths != "all":
            return bool(k.paths)
        if k.source not in distances:
            distances[k.source] = hops_from([k.source], onward)
        hops = distances[k.source].get(k.target)
        return hops is not None and hops <= (k.max_hops or hops)

    return [k.id for k in commodities if not is_served(k)]


def census(arcs: Sequence[Arc], trips: Iterable[tuple[str, str, int | None]]) -> Census | None:
    """The census of all paths for each source, target and hop limit, or None if they are too many to list.

    One depth-first walk from a source passes the paths to all of its targets.
    """
    groups: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
    for source, target, limit in trips:
        groups[source, limit or len(arcs)][target] += 1
    leaving, backward = defaultdict(list), defaultdict(list)
    for arc, delay in zip(arcs, whole_delays(arcs), strict=True):
        leaving[arc.tail].append((arc.head, delay, arc.id))
        backward[arc.head].append(arc.tail)
    paths = steps = 0
    longest, slowest = -1, Path()
    for (source, max_hops), targets in groups.items():
        needed = hops_from(targets, backward)
        # The nodes on the trail, each with the arc into it, the delay so far and the targets passed.
        trail = {source: ("", 0, 0)}
        choices, delay, passed = [iter(leaving[source])], 0, 0
        while choices:
            for node, added, arc_id in choices[-1]:
                if node in trail or node not in needed or len(trail) + needed[node] > max_hops:
                    continue
                is_target = node in targets
                if is_target:
                    paths += targets[node]
                    if delay + added > longest:
                        longest, slowest = delay + added, (*(step[0] for step in trail.values()), arc_id)[1:]
                if passed + is_target < len(targets):
                    delay, passed = delay + added, passed + is_target
                    trail[node] = (arc_id, added, is_target)
                    choices.append(iter(leaving[node]))
                    steps += len(leaving[node]) + 1
                    break
            else:
                choices.pop()
                _, (_, added, was_target) = trail.popitem()
                delay, passed = delay - added, passed - was_target
            if paths > MAX_PATHS or steps > MAX_PATH_ARCS:
                return None
    return Census(paths, slowest)


def hops_from(starts: Iterable[str], onward: dict[str, list[str]]) -> dict[str, int]:
    """The fewest steps to each node that can be reached, given each node's neighbours."""
    hops = dict.fromkeys(starts, 0)
    queue = list(hops)
    for node in queue:
        for neighbour in onward.get(node, ()):
            if neighbour not in hops:
                hops[neighbour] = hops[node] + 1
                queue.append(neighbour)
    return hops
