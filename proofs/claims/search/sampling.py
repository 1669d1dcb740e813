"""A quick look, in floating point, for a point that meets inequalities, which spares a search."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from proofs.claims.search.constraints import System, signs_of

_POINTS = 600
# How widely the logarithms of the coordinates are spread, for each share of the points.
_SPREADS = (0.2, 1.0, 1.0, 3.0)
# A value counts as positive only above this share of the sizes of its terms.
_MARGIN = 1e-9


@lru_cache(maxsize=4096)
def is_satisfied_somewhere(system: System) -> bool:
    """Whether a random point meets all of `system`. None meets an equation."""
    if any(c.relation == "=" for c in system):
        return False
    logarithms, negative = _points(system[-1].polynomial.ring.ngens)
    signs = signs_of(system)
    negative = negative * [k not in signs for k in range(negative.shape[1])]
    for c in system:
        if c.polynomial and not c.is_sign and len(logarithms):
            powers, largest = np.array(list(c.polynomial), dtype=float).T, c.polynomial.max_norm()
            coefficients = np.array([float(value / largest) for value in c.polynomial.values()])
            exponents = logarithms @ powers
            sizes = np.exp(exponents - exponents.max(axis=1, keepdims=True))
            values = (sizes * (1 - 2 * (negative @ powers % 2))) @ coefficients
            met = values > _MARGIN * (sizes @ np.abs(coefficients))
            logarithms, negative = logarithms[met], negative[met]
        elif not c.polynomial and c.relation == ">":
            return False
    return len(logarithms) > 0


@cache
def _points(count: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The logarithms of the coordinates' sizes, and 1 where one is negative."""
    generator = np.random.default_rng(0)
    logarithms = generator.normal(size=(_POINTS, count)) * np.resize(_SPREADS, (_POINTS, 1))
    share = generator.random((_POINTS, 1)) ** 2
    return logarithms, (generator.random((_POINTS, count)) < share).astype(float)
