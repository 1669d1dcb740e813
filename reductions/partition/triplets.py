"""3-Partition itself: checking a partition, and deciding by exhaustive search whether there is one."""

import operator
from collections import Counter, defaultdict
from collections.abc import Sequence

from reductions.comparison import Undecided
from reductions.partition.weights import Weights

Partition = tuple[tuple[int, ...], ...]
"""Triplets of positions in the list of weights, counted from 0."""

MAX_STATES = 20_000
"""Sets of leftover weights that one search may visit."""


def partition_fault(weights: Weights, partition: Sequence[Sequence[int]]) -> str | None:
    """Why `partition` does not solve 3-Partition for `weights`, if it does not."""
    try:
        positions = sorted(operator.index(i) for triplet in partition for i in triplet)
    except TypeError:
        return "expected lists of positions"
    if positions != list(range(len(weights))):
        return f"it does not hold each position from 0 to {len(weights) - 1} exactly once"
    for number, triplet in enumerate(partition, 1):
        if len(triplet) != 3:
            return f"part {number} has {len(triplet)} objects"
        if (total := sum(weights[i] for i in triplet)) * len(partition) != sum(weights):
            return f"part {number} weighs {total}, not {sum(weights)}/{len(partition)}"
    return None


def find_partition(weights: Weights) -> Partition | None:
    """A partition into triplets of equal weight, or None if there is none. May raise `Undecided`."""
    target, rest = divmod(sum(weights), len(weights) // 3)
    triplets = None if rest else _split(Counter(weights), target, set())
    if triplets is None:
        return None
    positions = defaultdict(list)
    for position, weight in enumerate(weights):
        positions[weight].append(position)
    return tuple(sorted(tuple(sorted(positions[w].pop(0) for w in triplet)) for triplet in triplets))


def _split(left: Counter[int], target: int, failed: set[Weights]) -> list[Weights] | None:
    if not left:
        return []
    state = tuple(sorted(left.elements()))
    if state in failed:
        return None
    if len(failed) >= MAX_STATES:
        raise Undecided(f"the search for a partition gave up after {MAX_STATES:,} dead ends")
    holding: dict[int, list[Weights]] = {weight: [] for weight in left}
    for a in left:
        for b in left:
            triplet: Weights = (a, b, target - a - b)
            if a <= b <= triplet[2] and all(triplet.count(w) <= left[w] for w in triplet):
                for weight in set(triplet):
                    holding[weight].append(triplet)
    # Every weight lies in some triplet, so trying all that hold one weight misses nothing.
    for triplet in min(holding.values(), key=len):
        if (others := _split(left - Counter(triplet), target, failed)) is not None:
            return [triplet, *others]
    failed.add(state)
    return None
