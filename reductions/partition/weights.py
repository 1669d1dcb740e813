"""The input of 3-Partition: positive whole weights, three for each triplet."""

import operator
from collections.abc import Iterable

from certify.problem.errors import InputError, quoted

Weights = tuple[int, ...]

MAX_WEIGHT_DIGITS = 30


def checked_weights(values: Iterable[int]) -> Weights:
    """`values` as weights that the reduction accepts. Raises `InputError` with the reason otherwise."""
    weights = tuple(checked_weight(value, f"weight {number}") for number, value in enumerate(values, 1))
    check_count(len(weights))
    return weights


def checked_weight(value: int, where: str) -> int:
    """`value` as one weight."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{where}: {quoted(value)} is not a whole number")
    weight = operator.index(value)
    if abs(weight) >= 10**MAX_WEIGHT_DIGITS:
        raise InputError(f"{where}: it has more than {MAX_WEIGHT_DIGITS} digits")
    if weight <= 0:
        raise InputError(
            f"{where}: {weight} is not positive; the equivalence needs every object to carry some flow"
        )
    return weight


def check_count(count: int) -> None:
    """Raise `InputError` unless the reduction is defined for `count` weights."""
    if count < 6:
        raise InputError(f"the reduction needs at least 6 weights (two triplets), and there are {count}")
    if count % 3:
        raise InputError(f"{count} weights cannot form triplets: the count must be a multiple of 3")


def trivial_obstacle(weights: Weights) -> str | None:
    """Why the answer is NO at a glance, if a weight exceeds W/m. The paper sets such inputs aside."""
    heaviest, total, m = max(weights), sum(weights), len(weights) // 3
    if heaviest * m <= total:
        return None
    return f"weight {heaviest} is above W/m = {total}/{m}, so no triplet can hold it"
