"""The names of the paper's models, bounds and methods. Checking one loads no solver."""

import math
from typing import Literal, get_args

from certify.problem.errors import InputError, quoted

Model = Literal["env", "red", "big-m", "s", "t", "convex"]
MODELS: tuple[Model, ...] = get_args(Model)
MIXED_INTEGER: tuple[Model, ...] = ("big-m", "s", "t", "convex")

BoundsKind = Literal["closed-form", "tightened"]
BOUNDS: tuple[BoundsKind, ...] = get_args(BoundsKind)

HEURISTICS = ("all-paths", "greedy", "threshold", "approximation")
METHODS = (*HEURISTICS, *MIXED_INTEGER)


def require_choice(what: str, value: str, choices: tuple[str, ...]) -> None:
    """Raise `InputError` unless `value` is one of `choices`."""
    if value not in choices:
        raise InputError(f"the {what} must be one of {', '.join(choices)}, not {quoted(value)}")


def require_options(gap: float, alpha: float, bounds: str) -> None:
    """Refuse options that no method can work with."""
    require_choice("bounds", bounds, BOUNDS)
    if not 1 < alpha < math.inf:
        raise InputError(f"alpha must be a number above 1, not {alpha}")
    if not 0 <= gap < math.inf:
        raise InputError(f"the gap must be a number of at least 0, not {gap}")
