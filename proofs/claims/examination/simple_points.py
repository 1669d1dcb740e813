"""Points that a person would try first."""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction

_VALUES = [Fraction(text) for text in "0 1 -1 2 1/2 -2 3 -1/2 1/3 2/3 3/2 1/10 10 -10 1/100 100".split()]  # noqa: SIM905
_COUNT = 400


def simple_points(variables: Sequence[str]) -> Iterator[dict[str, Fraction]]:
    """Points with short coordinates, the shortest first, and the same on every run."""
    generator = random.Random(0)
    for number in range(_COUNT if variables else 1):
        choices = _VALUES[: 1 + number * 2 * len(_VALUES) // _COUNT]
        yield {name: generator.choice(choices) for name in variables}
