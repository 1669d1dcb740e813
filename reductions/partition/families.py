"""Seeded 3-Partition instances with a known answer. A NO is settled by exhaustive search."""

import random
from contextlib import suppress
from dataclasses import dataclass

from certify.problem.errors import InputError, quoted
from reductions.comparison import Undecided
from reductions.partition.gadget import check_size
from reductions.partition.triplets import Partition, find_partition
from reductions.partition.weights import Weights, checked_weight

FAMILIES = ("yes", "no", "near-miss")

_ATTEMPTS = 200


@dataclass(frozen=True)
class Sample:
    """Weights that add up to `target` a triplet on average, and whether they have a partition."""

    family: str
    weights: Weights
    answer: bool
    triplets: Partition | None
    """The planted partition. In a near miss, one triplet is 1 above the target and one is 1 below."""


def default_target(n: int) -> int:
    """A triplet weight large enough that triplets seldom reach it by accident."""
    return 4 * n * n


def sample(family: str, n: int, *, target: int, classic: bool, seed: int, number: int = 1) -> Sample:
    """Instance `number` of a family. With `classic`, target/4 < weight < target/2 throughout."""
    if family not in FAMILIES:
        raise InputError(f"family: {quoted(family)} is not one of {', '.join(FAMILIES)}")
    check_size(n)
    checked_weight(target, "target")
    low, high = (target // 4 + 1, (target - 1) // 2) if classic else (1, target - 2)
    margin = family == "near-miss"
    if not 3 * low + margin <= target <= 3 * high - margin:
        kind = "weights strictly between a quarter and a half of it" if classic else "positive weights"
        raise InputError(f"target: {target} is too small for the {family} family with {kind}; raise it")
    # A generator for each instance keeps it the same whatever else is asked for.
    generator = random.Random(f"{family} {n} {target} {classic} {seed} {number}")
    for _ in range(_ATTEMPTS):
        sums = [target + margin, target - margin, *[target] * (n // 3 - 2)]
        planted = [weight for total in sums for weight in _triplet(generator, total, low, high)]
        if family == "no":
            _stir(generator, planted, low, high)
        order = generator.sample(range(n), n)
        weights = tuple(planted[i] for i in order)
        triplets = tuple(tuple(sorted(order.index(i + k) for k in range(3))) for i in range(0, n, 3))
        if family == "yes":
            return Sample(family, weights, True, triplets)
        with suppress(Undecided):
            if find_partition(weights) is None:
                return Sample(family, weights, False, triplets if margin else None)
            continue
        break
    raise InputError(
        f"found no proven NO instance of {n} weights with target {target}: "
        "small targets nearly always allow a partition; raise the target"
    )


def _triplet(generator: random.Random, total: int, low: int, high: int) -> list[int]:
    """Three weights within bounds that add up to `total`, all such being equally likely."""
    least, most = max(low, total - 2 * high), min(high, total - 2 * low)
    while True:
        first, second = generator.randint(least, most), generator.randint(least, most)
        if least <= total - first - second <= most:
            return [first, second, total - first - second]


def _stir(generator: random.Random, weights: list[int], low: int, high: int) -> None:
    """Move weight between random pairs, which erases the triplets and keeps the total and the bounds."""
    for _ in range(10 * len(weights)):
        i, j = generator.sample(range(len(weights)), 2)
        both = weights[i] + weights[j]
        weights[i] = generator.randint(max(low, both - high), min(high, both - low))
        weights[j] = both - weights[i]
