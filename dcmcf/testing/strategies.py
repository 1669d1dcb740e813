"""Hypothesis strategies for instances small enough to solve by enumeration."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from hypothesis import strategies as st

from certify.problem.instance import Arc, Commodity, Instance, Path

# In each list a failing example shrinks towards the first value.
SCALES = st.sampled_from([Fraction(10) ** power for power in sorted(range(-6, 10), key=abs)])
_AMOUNTS = st.sampled_from([Fraction(n) for n in (1, 2, 3, 4, 5, 7, 10, 25, 100, "1/2", "7/3")])
_LATENCIES = st.sampled_from([Fraction(n) for n in (0, 0, 0, 1, "1/10", "1/2")])
_LOOSENESS = st.sampled_from([Fraction(n) for n in (2, 3, "3/2", "11/10", 10, "101/100", 100)])


@st.composite
def instances(
    draw: st.DrawFn, *, max_commodities: int = 3, max_paths: int = 3, scaled: bool = True
) -> Instance:
    """Instances with a positive optimum, on up to four nodes, with up to `max_paths` paths a commodity.

    They have parallel and opposite arcs, unequal capacities, latencies, a delay limit for each commodity, and
    paths too slow to use. If `scaled`, capacities and sizes are each multiplied by one of 10⁻⁶ to 10⁹.
    """
    nodes = [f"n{i}" for i in range(draw(st.integers(2, 4)))]
    arcs: dict[str, Arc] = {}

    def path_between(source: str, target: str) -> Path:
        others = [node for node in nodes if node not in (source, target)]
        via = draw(st.lists(st.sampled_from(others), unique=True, max_size=len(others))) if others else []
        path = []
        for tail, head in pairwise([source, *via, target]):
            name = f"{tail}-{head}{draw(st.sampled_from('abc' if len(nodes) == 2 else 'ab'))}"
            if name not in arcs:
                arcs[name] = Arc(name, tail, head, draw(_AMOUNTS), draw(_LATENCIES))
            path.append(name)
        return tuple(path)

    commodities = []
    for number in range(draw(st.integers(1, max_commodities))):
        # Commodities often share their ends, since only those that compete for arcs make a hard instance.
        source, target = draw(st.just([nodes[0], nodes[-1]]) | st.permutations(nodes))[:2]
        count = min(max_paths, draw(st.integers(1, 2 * max_paths)))
        paths = tuple(dict.fromkeys(path_between(source, target) for _ in range(count)))
        usable = [arcs[name] for name in draw(st.sampled_from(paths))]
        limit = sum(arc.latency for arc in usable) + draw(_LOOSENESS) * sum(
            1 / arc.capacity for arc in usable
        )
        commodities.append(Commodity(f"k{number}", source, target, draw(_AMOUNTS), limit, paths))
    instance = Instance("generated", tuple(arcs.values()), tuple(commodities))
    return rescaled(instance, rate=draw(SCALES), size=draw(SCALES)) if scaled else instance


def rescaled(instance: Instance, *, rate: Fraction, size: Fraction) -> Instance:
    """Capacities × `rate`, delays / `rate` and sizes × `size`, which multiplies the optimum by rate/size."""
    return replace(
        instance,
        arcs=tuple(replace(a, capacity=a.capacity * rate, latency=a.latency / rate) for a in instance.arcs),
        commodities=tuple(
            replace(k, size=k.size * size, max_delay=k.max_delay / rate) for k in instance.commodities
        ),
    )


@st.composite
def relabellings(draw: st.DrawFn, instance: Instance) -> Instance:
    """The same problem with nodes, arcs and commodities renamed, and every list in another order."""
    return relabelled(instance, lambda items: draw(st.permutations(items)))


def relabelled(instance: Instance, reorder: Callable[[Sequence[Any]], Iterable[Any]]) -> Instance:
    """The same problem with every list reordered, and the new names in a reordering of the old ones."""

    def renaming(kind: str, names: Iterable[str]) -> dict[str, str]:
        return {old: f"{kind}{i}" for i, old in enumerate(reorder(sorted(set(names))))}

    arc, demand = renaming("arc", instance.arc), renaming("demand", instance.commodity)
    node = renaming("node", (end for a in instance.arcs for end in (a.tail, a.head)))
    arcs = [replace(a, id=arc[a.id], tail=node[a.tail], head=node[a.head]) for a in reorder(instance.arcs)]
    commodities = []
    for k in reorder(instance.commodities):
        paths = k.paths
        if isinstance(paths, tuple):
            paths = tuple(tuple(arc[name] for name in path) for path in reorder(paths))
        commodities.append(
            replace(k, id=demand[k.id], source=node[k.source], target=node[k.target], paths=paths)
        )
    return Instance(instance.name, tuple(arcs), tuple(commodities))
