"""The memory of L-BFGS, the quasi-Newton method that both compiled searches use.

SciPy's own would call back into Python at each step, which costs more than the step.
"""

from typing import NamedTuple

import numpy as np

from certify.models.network import Floats, Ints
from certify.search.compiled.jit import compiled, stage
from certify.search.compiled.lanes import Singles

_DEPTH, _FIRST_SCALE = 8, 0.3


class Memory(NamedTuple):
    """The last steps and the changes of gradient that they brought, in a ring."""

    steps: Singles
    changes: Singles
    curvature: Floats
    stored: Ints
    """How many steps have been stored, as its only entry."""
    scale: Floats
    """The first guess at the inverse Hessian is this one entry over the diagonal."""
    scratch: Floats
    direction: Singles


def new_memory(size: int) -> Memory:
    """An empty memory for `size` variables."""
    steps, changes = np.empty((2, _DEPTH, size), dtype=np.float32)
    stored, scale = np.zeros(1, dtype=np.intp), np.full(1, _FIRST_SCALE)
    return Memory(steps, changes, np.empty(_DEPTH), stored, scale, np.empty(_DEPTH), np.empty_like(steps[0]))


@stage
def forget(memory: Memory, scale: float) -> None:
    """Start afresh at this scale."""
    memory.stored[0], memory.scale[0] = 0, scale


@compiled
def shape_direction(memory: Memory, direction: Floats, diagonal: Floats) -> None:
    """Multiply `direction` by the inverse Hessian that the steps suggest."""
    steps, changes, curvature, (count,), (scale,), scratch, shaped = memory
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
def remember(memory: Memory, step: Floats, change: Floats, diagonal: Floats) -> bool:
    """Store a step of a minimisation. Without positive curvature it is of no use, and nor are the others."""
    steps, changes, j = memory.steps, memory.changes, memory.stored[0] % _DEPTH
    along = norm = 0.0
    for i in range(len(step)):
        steps[j, i], changes[j, i] = step[i], change[i]
        along += step[i] * change[i]
        norm += change[i] * change[i] / diagonal[i]
    if not (along > 0 and norm > 0):
        forget(memory, memory.scale[0])
        return False
    memory.curvature[j], memory.scale[0] = along, along / norm
    memory.stored[0] += 1
    return True
