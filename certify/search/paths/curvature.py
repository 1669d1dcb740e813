"""The compiled sums of outer products that make up Newton's systems."""

import numpy as np

from certify.models.network import Floats, Ints
from certify.search.compiled.jit import compiled


@compiled
def add_gram(matrix: Floats, first_hop: Ints, arc: Ints, weight: Floats) -> None:
    """Add Σ_p weight_p · rowᵀ row, where a path's row is 1 on its arcs."""
    for p in range(len(weight)):
        for i in range(first_hop[p], first_hop[p + 1]):
            row = matrix[np.uintp(arc[i])]
            for j in range(first_hop[p], first_hop[p + 1]):
                row[np.uintp(arc[j])] += weight[p]


@compiled
def _add_outer(matrix: Floats, arcs: Ints, values: Floats, count: int, weight: float) -> None:
    for i in range(count):
        row, factor = matrix[np.uintp(arcs[i])], weight * values[i]
        for j in range(count):
            row[np.uintp(arcs[j])] += factor * values[j]


@compiled
def add_scatter(
    matrix: Floats,
    first_path: Ints,
    first_hop: Ints,
    arc: Ints,
    stiffness: Floats,
    base: Floats,
    slope: Floats,
    tilt: Floats,
    marks: Ints,
    numbers: Floats,
) -> None:
    """Add Σ_p stiffness_p · (row − mean)ᵀ (row − mean), about each commodity's mean row by stiffness.

    A row of commodity k is base + tilt_k · slope on the path's arcs. Rows are taken less the stiffest, which
    drops the arcs that they share, and keeps the rounding of its large stiffness out of the sum.
    `marks` is five rows of −1 and `numbers` two rows, with a column for each arc, to work in.
    """
    on_stiffest, on_path, place, arcs, all_arcs = marks[0], marks[1], marks[2], marks[3], marks[4]
    values, sums = numbers[0], numbers[1]
    for k in range(len(tilt)):
        stiffest, total, differing = first_path[k], 0.0, 0
        for p in range(first_path[k], first_path[k + 1]):
            total += stiffness[p]
            if stiffness[p] > stiffness[stiffest]:
                stiffest = p
        for i in range(first_hop[stiffest], first_hop[stiffest + 1]):
            on_stiffest[arc[i]] = k
        for p in range(first_path[k], first_path[k + 1]):
            if p == stiffest:
                continue
            count = 0
            for i in range(first_hop[p], first_hop[p + 1]):
                on_path[arc[i]] = p
                if on_stiffest[arc[i]] != k:
                    arcs[count], values[count], count = arc[i], 1.0, count + 1
            for i in range(first_hop[stiffest], first_hop[stiffest + 1]):
                if on_path[arc[i]] != p:
                    arcs[count], values[count], count = arc[i], -1.0, count + 1
            for i in range(count):
                a = arcs[i]
                values[i] *= base[a] + tilt[k] * slope[a]
                if place[a] < 0:
                    place[a], all_arcs[differing], sums[differing] = differing, a, 0.0
                    differing += 1
                sums[place[a]] += stiffness[p] * values[i]
            _add_outer(matrix, arcs, values, count, stiffness[p])
        _add_outer(matrix, all_arcs, sums, differing, -1 / total)
        for i in range(differing):
            place[all_arcs[i]] = -1
