"""Compiled descent on a smooth stand-in for the problem, in which late flow pays a penalty.

A point holds a logit for each path, whose softmax is a commodity's shares φ, then log throughput. It costs

    − log throughput + Σ_k (size_k/Σ size) Σ_p φ_p (weight_k · penalty(lateness_p/width) + heat · log φ_p).

The penalty grows like a logarithm, so a path that is far too late is left rather than rescued.
"""

from typing import NamedTuple

import numpy as np

from certify.models.network import Floats, Ints, Network
from certify.search.compiled.jit import Indices, compiled
from certify.search.compiled.lbfgs import Memory, forget, remember, shape_direction

_NEGLIGIBLE = 16.0
# The most that the memory may scale a step by.
_BOLDEST = 2.0
SPAN = 9.0
"""How far a drifting logit may fall behind its commodity's best, so that its path can still return."""


class Landscape(NamedTuple):
    """The network, and what the last evaluation found."""

    capacity: Floats
    size: Floats
    budget: Floats
    first_path: Indices
    first_arc: Indices
    arc: Indices
    least_room: Floats
    """Below this spare capacity every path across the arc is late, and its delay is continued linearly."""
    shares: Floats
    cost: Floats
    """Of moving a unit of flow to each path."""
    lateness: Floats
    """Of each commodity's flow, in widths."""
    by_arc: Floats


def landscape_of(network: Network, paths: Ints, least_room: Floats) -> Landscape:
    """Allocate the arrays for some of the paths, at least one of each commodity."""
    rows = network.incidence[paths]
    first_path = np.searchsorted(network.owner[paths], np.arange(len(network.size) + 1)).astype(np.uint32)
    problem = network.capacity, network.size, network.budget[paths], first_path
    found = (
        np.zeros(len(paths)),
        np.zeros(len(paths)),
        np.zeros(len(network.size)),
        np.zeros((4, len(least_room))),
    )
    return Landscape(
        *problem, rows.indptr.astype(np.uint32), rows.indices.astype(np.uint32), least_room, *found
    )


@compiled
def evaluate(
    land: Landscape, point: Floats, weight: Floats, width: float, heat: float
) -> tuple[float, float]:
    """The cost at `point` and its derivative in log throughput. Fills in the landscape's findings."""
    capacity, size, budget, first_path, first_arc, arc, least_room, shares, cost, lateness, by_arc = land
    load, delay, slope, price = by_arc[0], by_arc[1], by_arc[2], by_arc[3]
    throughput, value, demand = np.exp(point[-1]), -point[-1], 0.0
    for a in range(len(load)):
        load[a] = price[a] = 0.0
    for k in range(len(size)):
        demand += size[k]
        top, total = -1e300, 0.0
        for p in range(first_path[k], first_path[k + 1]):
            top = max(top, point[p])
        for p in range(first_path[k], first_path[k + 1]):
            shares[p] = np.exp(point[p] - top) if point[p] > top - _NEGLIGIBLE else 0.0
            total += shares[p]
        top += np.log(total)
        for p in range(first_path[k], first_path[k + 1]):
            cost[p] = heat * (point[p] - top)
            if shares[p] > 0:
                shares[p] /= total
                for i in range(first_arc[p], first_arc[p + 1]):
                    load[arc[i]] += shares[p] * size[k] * throughput
    for a in range(len(load)):
        room = max(capacity[a] - load[a], least_room[a])
        slope[a] = 1 / (room * room)
        delay[a] = (2 * room + load[a] - capacity[a]) * slope[a]

    for k in range(len(size)):
        lateness[k] = 0.0
        for p in range(first_path[k], first_path[k + 1]):
            total = 0.0
            for i in range(first_arc[p], first_arc[p + 1]):
                total += delay[arc[i]]
            z = (total / budget[p] - 1) / width + 1
            if z > 0:
                cost[p] += weight[k] * np.log(1 + z * z / (z + 1))
                if shares[p] > 0:
                    rise = z * (z + 2) / ((z + 1) * (z + 1 + z * z) * width * budget[p])
                    for i in range(first_arc[p], first_arc[p + 1]):
                        price[arc[i]] += rise * shares[p] * weight[k] * size[k]
                    lateness[k] += shares[p] * min(max(z - 1, 0.0), 3.0)
            value += shares[p] * cost[p] * size[k] / demand

    growth = -1.0
    for a in range(len(load)):
        price[a] *= slope[a]
        growth += price[a] * load[a] / demand
    for p in range(len(budget)):
        for i in range(first_arc[p], first_arc[p + 1]):
            cost[p] += price[arc[i]] * throughput
    return value, growth


@compiled
def drift(
    land: Landscape, point: Floats, weight: Floats, widths: Floats, pace: float, tolerated: float
) -> None:
    """For each width, move shares to cheaper paths, and raise the throughput while little is late."""
    size, first_path, shares, cost = land.size, land.first_path, land.shares, land.cost
    for width in widths:
        evaluate(land, point, weight, width, 0.0)
        late = demand = 0.0
        for k in range(len(size)):
            mean, top = 0.0, -1e300
            for p in range(first_path[k], first_path[k + 1]):
                mean += shares[p] * cost[p]
            for p in range(first_path[k], first_path[k + 1]):
                point[p] -= max(-0.3, min(0.3, pace * (cost[p] - mean) / (mean + 1e-3 * weight[k])))
                top = max(top, point[p])
            for p in range(first_path[k], first_path[k + 1]):
                point[p] = max(point[p] - top, -SPAN)
            weight[k] = min(1 + (weight[k] * (1 + 0.02 * land.lateness[k]) - 1) * 0.998, 1e9)
            late += land.lateness[k] * size[k]
            demand += size[k]
        point[-1] += 0.02 * width * max(-1.0, 1 - late / (demand * tolerated))


@compiled
def descend(
    land: Landscape, point: Floats, weight: Floats, width: float, heat: float, limit: int, memory: Memory
) -> None:
    """Take `point` towards a local minimum, in about `limit` evaluations."""
    size, first_path, shares, cost, n = land.size, land.first_path, land.shares, land.cost, len(point)
    gradient, diagonal, change, direction = np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(n)
    step, trial = np.zeros(n), np.zeros(n)
    demand = 0.0
    for k in range(len(size)):
        demand += size[k]
    best, length = np.inf, 1.0
    for evaluation in range(limit):
        for i in range(n):
            step[i] = max(-2.0, min(2.0, length * direction[i]))
            trial[i] = point[i] + step[i]
        value, growth = evaluate(land, trial, weight, width, heat)
        if value < best:
            for k in range(len(size)):
                mean, part = 0.0, size[k] / demand
                for p in range(first_path[k], first_path[k + 1]):
                    mean += shares[p] * cost[p]
                for p in range(first_path[k], first_path[k + 1]):
                    mass, excess = part * max(shares[p], 1e-9), cost[p] - mean
                    change[p] = mass * excess - gradient[p]
                    diagonal[p] = mass * (heat + 0.5 * abs(excess) + 5 * shares[p] * part / width)
            change[-1], diagonal[-1] = growth - gradient[-1], 0.2 / width
            for i in range(n):
                point[i] = trial[i]
                gradient[i] += change[i]
            best = value
            if evaluation and remember(memory, step, change, diagonal):
                memory.scale[0] = min(memory.scale[0], _BOLDEST)
        elif length > 1e-3:
            length /= 4
            continue
        else:
            forget(memory, min(memory.scale[0] / 10, 0.1))
        for i in range(n):
            direction[i] = -gradient[i]
        shape_direction(memory, direction, diagonal)
        length = 1.0
    evaluate(land, point, weight, width, heat)
