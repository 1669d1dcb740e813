"""The equivalence of Theorem 2.1, checked on many small lists of weights."""

import time
from dataclasses import dataclass
from itertools import combinations_with_replacement

from certify.workers import Channel
from reductions.partition.equivalence import compare
from reductions.partition.families import FAMILIES, sample
from reductions.partition.gadget import build
from reductions.partition.weights import Weights


@dataclass(frozen=True)
class Sweep:
    """How many instances both sides call YES, how many NO, and a line for each of the others."""

    scope: str
    yes: int
    no: int
    failures: tuple[str, ...]


def sweep(*, thorough: bool = False, seed: int = 0) -> Sweep:
    """Compare the two sides on every multiset of 6 small weights, and on a seeded sample of 9 weights."""
    heaviest, each = (6, 10) if thorough else (4, 3)
    small: list[Weights] = list(combinations_with_replacement(range(1, heaviest + 1), 6))
    # A small target gives repeated weights and partial solutions, so the case split has work to do.
    drawn = [
        sample(family, 9, target=20, classic=False, seed=seed, number=number).weights
        for family in FAMILIES
        for number in range(1, each + 1)
    ]
    answers, failures = [], []
    for weights in small + drawn:
        comparison = compare(weights, build(weights))
        if comparison.agree:
            answers.append(comparison.flow_exists)
        else:
            failures.append(f"weights {' '.join(map(str, weights))}: {comparison.reason}")
    scope = (
        f"all {len(small)} multisets of 6 weights in 1..{heaviest}, "
        f"and {len(drawn)} lists of 9 weights drawn with seed {seed}"
    )
    return Sweep(scope, answers.count(True), answers.count(False), tuple(failures))


def serve_sweep(channel: Channel, thorough: bool) -> None:
    """In a worker: send the sweep and the seconds that it took."""
    started = time.perf_counter()
    channel.send((sweep(thorough=thorough), time.perf_counter() - started))
