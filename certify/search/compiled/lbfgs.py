"""The memory of L-BFGS, the quasi-Newton method that both compiled searches use.

SciPy's own would call back into Python at each step, which costs more than the step.
"""

from typing import NamedTuple

import numpy as np

from certify.models.network import Floats
from certify.search.compiled.jit import compiled, stage
from certify.search.compiled.lanes import Singles

_DEPTH = 8


class Memory(NamedTuple):
    """The last steps and the changes of gradient that they brought, in a ring."""

    steps: Singles
    changes: Singles
    curvature: Floats
    scratch: Floats
    direction: Singles


def new_memory(size: int) -> Memory:
    """An empty memory for `size` variables."""
    steps, changes = np.empty((2, _DEPTH, size), dtype=np.float32)
    return Memory(steps, changes, np.empty(_DEPTH), np.empty(_DEPTH), np.empty(size, dtype=np.float32))


@compiled
def shape_direction(memory: Memory, count: int, direction: Floats, scale: float, diagonal: Floats) -> None:
    """Multiply `direction` by the inverse Hessian that `count` steps suggest, from scale/diagonal."""
    steps, changes, curvature, scratch, shaped = memory
    oldest = max(count - _DEPTH, 0)
    for i in range(len(shaped)):
        shaped[i] = direction[i]
    for age in range(count - 1, oldest - 1, -1):
        j = age % _DEPTH
        scratch[j] = _dot(steps[j], shaped) / curvature[j]
        _add(shaped, np.float32(-scratch[j]), changes[j])
    for i in range(len(shaped)):
        shaped[i] *= np.float32(scale) / np.float32(diagonal[i])
    for age in range(oldest, count):
        j = age % _DEPTH
        _add(shaped, np.float32(scratch[j] - _dot(changes[j], shaped) / curvature[j]), steps[j])
    for i in range(len(shaped)):
        direction[i] = shaped[i]


@stage
def _dot(one: Singles, other: Singles) -> float:
    product = np.float32(0)
    for i in range(len(one)):
        product += one[i] * other[i]
    return float(product)


@stage
def _add(target: Singles, factor: np.float32, vector: Singles) -> None:
    for i in range(len(target)):
        target[i] += factor * vector[i]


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
