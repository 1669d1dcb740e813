"""The memory of L-BFGS, the quasi-Newton method that both compiled searches use.

SciPy's own would call back into Python at each step, which costs more than the step.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from certify.models.network import Floats
from certify.search.compiled.jit import compiled

_DEPTH = 8


class Memory(NamedTuple):
    """The last steps and the changes of gradient that they brought, in a ring."""

    steps: NDArray[np.float32]
    changes: NDArray[np.float32]
    curvature: Floats
    scratch: Floats


def new_memory(size: int) -> Memory:
    """An empty memory for `size` variables."""
    steps, changes = np.empty((2, _DEPTH, size), dtype=np.float32)
    return Memory(steps, changes, np.empty(_DEPTH), np.empty(_DEPTH))


@compiled
def shape_direction(memory: Memory, count: int, direction: Floats, scale: float, diagonal: Floats) -> None:
    """Multiply `direction` by the inverse Hessian that `count` steps suggest, from scale/diagonal."""
    steps, changes, curvature, scratch = memory
    oldest = max(count - _DEPTH, 0)
    for age in range(count - 1, oldest - 1, -1):
        j = age % _DEPTH
        product = 0.0
        for i in range(len(direction)):
            product += steps[j, i] * direction[i]
        scratch[j] = weight = product / curvature[j]
        for i in range(len(direction)):
            direction[i] -= weight * changes[j, i]
    for i in range(len(direction)):
        direction[i] *= scale / diagonal[i]
    for age in range(oldest, count):
        j = age % _DEPTH
        product = 0.0
        for i in range(len(direction)):
            product += changes[j, i] * direction[i]
        weight = scratch[j] - product / curvature[j]
        for i in range(len(direction)):
            direction[i] += weight * steps[j, i]


@compiled
def remember(memory: Memory, count: int, step: Floats, change: Floats, diagonal: Floats) -> float:
    """Store a step of a minimisation. Returns the scale it suggests, or 0 without positive curvature."""
    steps, changes, j = memory.steps, memory.changes, count % _DEPTH
    along = norm = 0.0
    for i in range(len(step)):
        steps[j, i], changes[j, i] = step[i], change[i]
        along += step[i] * change[i]
        norm += change[i] * change[i] / diagonal[i]
    memory.curvature[j] = along
    return along / norm if along > 0 and norm > 0 else 0.0
