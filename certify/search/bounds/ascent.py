"""Compiled ascent on the checker's weighted sum, with a toll for every hop and eight pieces for every arc.

This is the dual of the convex hull, arc by arc, of the load, the shares that cross it and their products with
its delay. Each minimum is smoothed at a fixed temperature. If the hull has no solution, the multipliers grow
until the exact sum is positive. If it has, they settle, and the smoothing weights are its most even solution.
"""

from typing import NamedTuple

import numpy as np

from certify.models.network import Floats, Ints
from certify.search.compiled.jit import Indices, compiled
from certify.search.compiled.lanes import WIDTH, barred, exp, least, load, log, maximum, spread, store, total
from certify.search.compiled.lbfgs import Memory, remember, shape_direction

PIECES = WIDTH // 2
"""Both ends of each piece take one lane."""

# Curvature assumed for what has no flow yet, so that its steps stay moderate.
_IDLE = 0.03


class Hull(NamedTuple):
    """A box as flat arrays over its live paths and their hops. `first_` arrays end with the total count;
    those of groups and hops go by arc.

    A point is the tolls, the weights μ, the weights ν, the prices and the pieces' θ, in that order. A toll is
    stored less μ · reference, which makes it nearly independent of μ.
    """

    first_group: Indices
    first_hop: Indices
    group_size: Floats
    group_floor: Floats
    """What a group gains by avoiding its arc: 0, or hugely negative if it cannot."""
    hop_group: Indices
    hop_path: Indices
    hop_cap: Floats
    reference: Floats
    first_path: Indices
    size: Floats
    overrun: Floats
    """Each path's references less its budget."""
    variance: Floats
    """A guess at how much each path's delay varies over the box."""
    first_held: Ints
    held_arc: Ints
    held_budget: Floats
    loads: Floats
    delays: Floats
    starts: Floats
    heat: Floats


class Findings(NamedTuple):
    """What the last evaluation found, and its scratch space."""

    shares: Floats
    mixture: Floats
    """The weight of each lane of each arc."""
    arc_term: Floats
    """Each arc's part of the exact sum."""
    gradient: Floats
    diagonal: Floats
    odds: Floats
    best: Floats
    mass: Floats
    cost: Floats
    arc_delay: Floats


@compiled
def evaluate(hull: Hull, point: Floats, found: Findings) -> tuple[float, float]:
    """The smoothed sum and the exact one. The loops are flat, since short ones cost more than their work."""
    shares, mixture, arc_term, gradient, diagonal, odds, best, mass, cost, arc_delay = found
    first_group, first_hop, hop_group, hop_path = (
        hull.first_group,
        hull.first_hop,
        hull.hop_group,
        hull.hop_path,
    )
    group_size, group_floor, reference, heat = hull.group_size, hull.group_floor, hull.reference, hull.heat
    hop_cap, first_path, size = hull.hop_cap, hull.first_path, hull.size
    nu = len(hop_path) + len(cost)
    price = nu + len(hull.held_budget)
    theta = price + len(heat)
    mu, mu_gradient, mu_diagonal = (
        point[len(hop_path) :],
        gradient[len(hop_path) :],
        diagonal[len(hop_path) :],
    )

    exact = 0.0
    for a in range(len(heat)):
        arc_delay[a] = 0.0  # holds Σ ν until the arc has been evaluated
    for i in range(len(hull.held_budget)):
        exact -= point[nu + i] * hull.held_budget[i]
        for j in range(hull.first_held[i], hull.first_held[i + 1]):
            arc_delay[hull.held_arc[j]] += point[nu + i]
    smooth = exact
    for p in range(len(cost)):
        cost[p], mu_gradient[p] = mu[p] * hull.overrun[p], 0.0

    for a in range(len(heat)):
        for j in range(WIDTH):
            mixture[a, j] = point[theta + a * PIECES + j // 2]
        thetas, loads, delays, starts = (
            load(mixture, a),
            load(hull.loads, a),
            load(hull.delays, a),
            load(hull.starts, a),
        )
        g0, g1, h0, h1, arc_price = (
            first_group[a],
            first_group[a + 1],
            first_hop[a],
            first_hop[a + 1],
            point[price + a],
        )
        for g in range(g0, g1):
            store(best, g - g0, spread(group_floor[g]))
            store(mass, g - g0, spread(0.0))
        for h in range(h0, h1):
            gain = thetas + point[h] - (delays - reference[h]) * mu[hop_path[h]] - barred(starts, hop_cap[h])
            store(odds, h - h0, gain)
            store(best, hop_group[h] - g0, maximum(load(best, hop_group[h] - g0), gain))
        for h in range(h0, h1):
            crossing = exp(load(odds, h - h0) - load(best, hop_group[h] - g0))
            store(odds, h - h0, crossing)
            store(mass, hop_group[h] - g0, load(mass, hop_group[h] - g0) + crossing)
        hard, blur, carried = (thetas - arc_price) * loads + delays * arc_delay[a], spread(0.0), spread(0.0)
        for g in range(g0, g1):
            hard = hard - load(best, g - g0) * group_size[g]
            store(best, g - g0, load(mass, g - g0) + exp(group_floor[g] - load(best, g - g0)))
        for g in range(g0, g1):
            per_odds = group_size[g] / load(best, g - g0)
            blur = blur + log(load(best, g - g0)) * group_size[g]
            carried = carried + load(mass, g - g0) * per_odds
            store(mass, g - g0, per_odds)

        soft = hard - blur
        weights = exp((least(soft) - soft) * (1 / heat[a]))
        arc_term[a] = least(hard)
        exact += arc_term[a]
        smooth += least(soft) - heat[a] * np.log(total(weights))
        weights = weights * (1 / total(weights))
        store(mixture, a, weights)
        store(best, 0, weights * (loads - carried))
        top = hull.loads[a, WIDTH - 1]
        for j in range(PIECES):
            weight = mixture[a, 2 * j] + mixture[a, 2 * j + 1]
            gradient[theta + a * PIECES + j] = best[0, 2 * j] + best[0, 2 * j + 1]
            diagonal[theta + a * PIECES + j] = (weight + 0.02) * (0.3 * top + 0.1 * heat[a])
        gradient[price + a], diagonal[price + a] = -total(weights * loads), 0.5 * top + 0.1 * heat[a]
        arc_delay[a] = total(weights * delays)
        for h in range(h0, h1):
            flow = load(odds, h - h0) * load(mass, hop_group[h] - g0) * weights
            gradient[h] = -total(flow)
            mu_gradient[hop_path[h]] += total(flow * (delays - reference[h]))
            cost[hop_path[h]] += point[h] + arc_price

    for k in range(len(size)):
        cheapest, odds_sum = 1e300, 0.0
        for p in range(first_path[k], first_path[k + 1]):
            cheapest = min(cheapest, cost[p])
        for p in range(first_path[k], first_path[k + 1]):
            shares[p] = np.exp(max(cheapest - cost[p], -40.0))
            odds_sum += shares[p]
        exact += size[k] * cheapest
        smooth += size[k] * (cheapest - np.log(odds_sum))
        for p in range(first_path[k], first_path[k + 1]):
            shares[p] /= odds_sum
            cost[p] = shares[p] * size[k]  # from here on, the path's flow
            mu_gradient[p] += cost[p] * hull.overrun[p]
            mu_diagonal[p] = (cost[p] + _IDLE * size[k]) * hull.variance[p]
    for a in range(len(heat)):
        routed = 0.0
        for h in range(first_hop[a], first_hop[a + 1]):
            routed += cost[hop_path[h]]
            diagonal[h] = 0.5 * (cost[hop_path[h]] - gradient[h]) + _IDLE * group_size[hop_group[h]]
            gradient[h] += cost[hop_path[h]]
        gradient[price + a] += routed
    for i in range(len(hull.held_budget)):
        gradient[nu + i], diagonal[nu + i] = -hull.held_budget[i], 0.0
        for j in range(hull.first_held[i], hull.first_held[i + 1]):
            a = hull.held_arc[j]
            reach = hull.delays[a, WIDTH - 1] - hull.delays[a, 0]
            gradient[nu + i] += arc_delay[a]
            diagonal[nu + i] += (0.05 * reach**2 + 1e-10 * arc_delay[a] ** 2) / heat[a]
    return smooth, exact


@compiled
def ascend(
    hull: Hull, point: Floats, found: Findings, memory: Memory, limit: int, goal: float, settled: float
) -> tuple[float, float]:
    """Raise the sum until the exact one passes `goal`, the residual is below `settled` or `limit` is reached.

    Returns the smoothed sum and the exact one.
    """
    n, signed, new_gradient, diagonal = len(point), len(hull.hop_path), found.gradient, found.diagonal
    unsigned = signed + len(found.cost) + len(hull.held_budget)
    gradient, direction, step, change = np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(n)
    trial, free = np.zeros(n), np.zeros(n)
    for i in range(n):
        free[i] = 1.0
    best, exact, residual = -1e300, -1e300, 1e300
    count, scale, length, evaluations = 0, 0.3, 1.0, 0
    while evaluations < limit and exact <= goal and residual > settled:
        for i in range(n):
            trial[i] = point[i] + length * direction[i]
        for i in range(signed, unsigned):
            trial[i] = max(trial[i], 0.0)
        value, reached = evaluate(hull, trial, found)
        evaluations += 1
        if value > best or reached > goal:
            for i in range(n):
                step[i], change[i] = trial[i] - point[i], (gradient[i] - new_gradient[i]) * free[i]
                point[i], gradient[i] = trial[i], new_gradient[i]
            best, exact = value, reached
            if evaluations > 1:
                suggested = remember(memory, count, step, change, diagonal)
                count, scale = (count + 1, suggested) if suggested else (0, 2 * scale)
        elif length > 3e-4:
            length *= 0.3
            continue
        elif count == 0 and scale <= 0.1:
            break
        else:
            count, scale = 0, 0.1
        for i in range(signed, unsigned):
            free[i] = 1.0 if point[i] > 0 or gradient[i] > 0 else 0.0
        residual = 0.0
        for i in range(n):
            direction[i] = gradient[i] * free[i]
            residual += direction[i] * direction[i] / diagonal[i]
        shape_direction(memory, count, direction, scale, diagonal)
        for i in range(signed, unsigned):
            direction[i] *= free[i]
        length = 1.0
    return best, exact
