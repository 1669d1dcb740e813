"""Small random networks, and their paths found by the definition."""

import random
from fractions import Fraction

from dcmcf import Arc, Commodity, Instance

SEEDS = range(150)


def simple_paths(arcs, source, target, seen=()):
    """Depth first, in the order of the arcs."""
    if source == target:
        return [()]
    onward = [arc for arc in arcs if arc.tail == source and arc.head not in (source, *seen)]
    return [
        (arc.id, *rest) for arc in onward for rest in simple_paths(arcs, arc.head, target, (source, *seen))
    ]


def candidates(instance, k):
    if k.paths != "all":
        return list(k.paths)
    return [p for p in simple_paths(instance.arcs, k.source, k.target) if len(p) <= (k.max_hops or len(p))]


def idle_delay(instance, path):
    return sum(instance.arc[a].latency + 1 / instance.arc[a].capacity for a in path)


def tangled(seed):
    """Parallel arcs, loops and tied delays; listed and unlisted commodities, some under hop limits."""
    draw = random.Random(seed)
    ends = [(i, i + 1) for i in range(4)] + [draw.choices(range(5), k=2) for _ in range(draw.randint(4, 10))]
    draw.shuffle(ends)
    arcs = [
        Arc(f"a{a}", *pair, draw.choice([3, 6, 12]), Fraction(draw.choice([0, 0, 1, 2, 5]), 6))
        for a, pair in enumerate(ends)
    ]
    commodities = []
    for k in range(4):
        source, target = draw.choice("001"), draw.choice("234")
        every = simple_paths(arcs, source, target)
        paths, hops = draw.choice(
            [("all", None), ("all", draw.randint(1, 4)), (draw.sample(every, min(len(every), 3)), None)]
        )
        limit = Fraction(draw.randint(2, 16), 6)
        commodities.append(Commodity(f"k{k}", source, target, draw.randint(1, 3), limit, paths, hops))
    return Instance("tangled", arcs, commodities)


def unbeaten(vectors, beats):
    return {v for v in vectors if not any(beats(other, v) for other in vectors if other != v)}
