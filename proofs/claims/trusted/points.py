"""What a rational point shows about a claim, by exact evaluation of the text as it was written."""

import random
from collections.abc import Iterator
from fractions import Fraction

from proofs.claims.trusted.syntax import Claim, Comparison, Point, denominators, holds

_VALUES = [Fraction(text) for text in "0 1 -1 2 1/2 -2 3 -1/2 1/3 2/3 3/2 1/10 10 -10 1/100 100".split()]  # noqa: SIM905


def is_witness(claim: Claim, point: Point) -> bool:
    """Whether every hypothesis is defined and true."""
    return all(holds(hypothesis, point) for hypothesis in claim.hypotheses)


def failed_goal(claim: Claim, point: Point) -> Comparison | None:
    """A goal that is defined and false, if `point` is a witness."""
    failed = (goal for goal in claim.goals if holds(goal, point) is False)
    return next(failed, None) if is_witness(claim, point) else None


def zero_denominator(claim: Claim, point: Point) -> Comparison | None:
    """A denominator that is zero, if no hypothesis is false."""
    if any(holds(hypothesis, point) is False for hypothesis in claim.hypotheses):
        return None
    return next((d for d in denominators(*claim.hypotheses, *claim.goals) if holds(d, point) is False), None)


def samples(variables: list[str], count: int) -> Iterator[dict[str, Fraction]]:
    """Points with short coordinates, the shortest first, and the same on every run."""
    generator = random.Random(0)
    for number in range(count if variables else 1):
        choices = _VALUES[: 1 + number * 2 * len(_VALUES) // count]
        yield {name: generator.choice(choices) for name in variables}
