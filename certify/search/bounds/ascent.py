"""Compiled ascent on the checker's weighted sum, with a toll for every hop and sixteen pieces for every arc.

This is the dual of the convex hull, arc by arc, of the load, the shares that cross it and their products with
its delay. Each minimum is smoothed at a fixed temperature. If the hull has no solution, the multipliers grow
until the exact sum is positive. If it has, they settle, and the smoothing weights are its most even solution.

The lanes have single precision, which is enough to steer by. `shortening` sums again in double precision.
"""

from typing import NamedTuple

import numpy as np

from certify.models.network import Floats, Ints
from certify.search.compiled.jit import Indices, compiled, stage
from certify.search.compiled.lanes import (
    WIDTH,
    Singles,
    barred,
    exp,
    least,
    load,
    log,
    maximum,
    spread,
    store,
    total,
    totals,
)
from certify.search.compiled.lbfgs import Memory, forget, remember, shape_direction

PIECES = WIDTH // 2
"""Both ends of each piece take one lane."""

# Curvature assumed for a path and for a hop that have no flow yet, so that their steps stay moderate.
_IDLE, _IDLE_HOP = 0.05, 0.1
# Curvature assumed for θ and for prices, as multiples of the arc's top load and of its heat. A piece counts
# as this much more likely than it is.
_THETA_BY_LOAD, _PRICE_BY_LOAD, _BY_HEAT, _UNLIKELY = 0.3, 0.5, 0.1, 0.02
# An arc's delay varies by about this part of its range, or this part of itself. That gives ν its curvature.
_OF_REACH, _OF_DELAY = 0.22, 1e-5
# A step that gains nothing is cut to this part, down to this length. Then the memory restarts at this scale.
_BACKING, _SHORTEST, _CAUTIOUS = 0.3, 3e-4, 0.1
# A step that meets no curvature makes the next so many times longer.
_BOLDER = 2.0


class Hull(NamedTuple):
    """A box as flat arrays over its live paths and their hops. `first_` arrays end with the total count;
    those of groups and hops go by arc.

    A point is the tolls, the weights μ, the weights ν, the prices and the pieces' θ, in that order. A toll is
    stored less μ times its hop's reference delay, which makes it nearly independent of μ.
    """

    first_group: Indices
    first_hop: Indices
    group_size: Singles
    group_floor: Singles
    """What a group gains by avoiding its arc: 0, or hugely negative if it cannot."""
    hop_group: Indices
    hop_path: Indices
    hop_follows: Singles
    """1 if the hop is in the group of the one before, and else 0."""
    hop_floor: Singles
    """The group's floor at its first hop, and 0 at the others."""
    hop_last_lane: Singles
    """In the lanes after this one, the load makes the hop's path late."""
    reference: Floats
    """Like `delays`, this counts from the arc's `least_delay`."""
    first_path: Indices
    size: Floats
    overrun: Floats
    """Each path's references less its budget."""
    variance: Floats
    """A guess at how much each path's delay varies over the box."""
    first_held: Ints
    held_arc: Ints
    held_budget: Floats
    least_delay: Floats
    loads: Singles
    delays: Singles
    heat: Floats


class Findings(NamedTuple):
    """What the last evaluation found."""

    shares: Floats
    cost: Floats
    """Of a unit of flow on each path."""
    flow: Floats
    mixture: Singles
    """The weight of each lane of each arc."""
    arc_weight: Floats
    """Σ ν over the held paths that cross each arc."""
    arc_delay: Floats
    gradient: Floats
    diagonal: Floats
    # Scratch: lanes for the arc at hand, by hop and by group. Odds are relative to the group's best gain.
    gain: Singles
    odds: Singles
    best_gain: Singles
    crossing_odds: Singles
    """Of crossing by any hop."""
    load_per_odds: Singles
    row: Singles
    """One value, to reach its single lanes."""
    path_odds: Singles
    """For the paths in order, a row of lanes after another."""


@compiled
def evaluate(hull: Hull, point: Floats, found: Findings) -> tuple[float, float]:
    """The smoothed sum and the exact one. The loops are flat, since short ones cost more than their work."""
    budgets = _weigh_held_paths(hull, point, found)
    smooth_arcs, exact_arcs = _bound_arcs(hull, point, found)
    smooth_paths, exact_paths = _route_commodities(hull, found)
    _add_routed_flow(hull, found)
    _differentiate_held_paths(hull, found)
    return smooth_arcs + smooth_paths - budgets, exact_arcs + exact_paths - budgets


@stage
def _offsets(hull: Hull) -> tuple[int, int, int, int]:
    """Where μ, ν, the prices and θ start in a point."""
    mu = len(hull.hop_path)
    nu = mu + len(hull.overrun)
    price = nu + len(hull.held_budget)
    return mu, nu, price, price + len(hull.heat)


@stage
def _weigh_held_paths(hull: Hull, point: Floats, found: Findings) -> float:
    """Put each ν on its path's arcs. Returns Σ ν · budget."""
    nu, arc_weight, budgets = _offsets(hull)[1], found.arc_weight, 0.0
    for a in range(len(arc_weight)):
        arc_weight[a] = 0.0
    for i in range(len(hull.held_budget)):
        budgets += point[nu + i] * hull.held_budget[i]
        for j in range(hull.first_held[i], hull.first_held[i + 1]):
            arc_weight[hull.held_arc[j]] += point[nu + i]
    return budgets


@stage
def _bound_arcs(hull: Hull, point: Floats, found: Findings) -> tuple[float, float]:
    """The arcs' terms, smoothed and exact, with their part of the gradient and of the paths' costs."""
    gain, odds, best_gain, crossing_odds = found.gain, found.odds, found.best_gain, found.crossing_odds
    load_per_odds, row = found.load_per_odds, found.row
    gradient, diagonal, cost, mixture = found.gradient, found.diagonal, found.cost, found.mixture
    hop_group, hop_path, reference = hull.hop_group, hull.hop_path, hull.reference
    follows, hop_floor, last_lane = hull.hop_follows, hull.hop_floor, hull.hop_last_lane
    group_size, group_floor, heat = hull.group_size, hull.group_floor, hull.heat
    first_mu, _, price, theta = _offsets(hull)
    mu, mu_gradient = point[first_mu:], gradient[first_mu:]
    for p in range(len(cost)):
        cost[p], mu_gradient[p] = mu[p] * hull.overrun[p], 0.0
    for j in range(WIDTH):
        row[0, j] = j
    lane = load(row, 0)

    smooth = exact = 0.0
    for a in range(len(heat)):
        g0, g1 = hull.first_group[a], hull.first_group[a + 1]
        h0, h1 = hull.first_hop[a], hull.first_hop[a + 1]
        for j in range(WIDTH):
            row[0, j] = point[theta + a * PIECES + j // 2]
        thetas, arc_price = load(row, 0), point[price + a]
        loads, delays = load(hull.loads, a), load(hull.delays, a)

        # What each commodity gains by crossing in each lane, and the odds of its paths.
        best, crossing = spread(0.0), spread(0.0)
        for h in range(h0, h1):
            weight = mu[hop_path[h]]
            own = thetas + (point[h] + weight * reference[h]) - delays * weight - barred(lane, last_lane[h])
            best = maximum(best * follows[h] + hop_floor[h], own)
            store(gain, h - h0, own)
            store(best_gain, hop_group[h] - g0, best)
        for h in range(h0, h1):
            own = exp(load(gain, h - h0) - load(best_gain, hop_group[h] - g0))
            crossing = crossing * follows[h] + own
            store(odds, h - h0, own)
            store(crossing_odds, hop_group[h] - g0, crossing)

        # The term in each lane, exact and smoothed, and the load that crosses there.
        gained, blur, carried = spread(0.0), spread(0.0), spread(0.0)
        for g in range(g0, g1):
            best, crossing = load(best_gain, g - g0), load(crossing_odds, g - g0)
            all_odds = crossing + exp(group_floor[g] - best)
            per_odds = group_size[g] / all_odds
            gained = gained + best * group_size[g]
            blur = blur + log(all_odds) * group_size[g]
            carried = carried + crossing * per_odds
            store(load_per_odds, g - g0, per_odds)
        hard = (thetas - arc_price) * loads + delays * found.arc_weight[a] - gained

        # The least lane, and the mixture of lanes that smooths it.
        soft, in_all_lanes = hard - blur, found.arc_weight[a] * hull.least_delay[a]
        lane_odds = exp((least(soft) - soft) * (1 / heat[a]))
        exact += in_all_lanes + least(hard)
        smooth += in_all_lanes + least(soft) - heat[a] * np.log(total(lane_odds))
        weights = lane_odds * (1 / total(lane_odds))
        store(mixture, a, weights)
        found.arc_delay[a] = hull.least_delay[a] + total(weights * delays)

        # The derivatives under that mixture.
        store(row, 0, weights * (loads - carried))
        top = hull.loads[a, WIDTH - 1]
        for j in range(PIECES):
            part = mixture[a, 2 * j] + mixture[a, 2 * j + 1]
            gradient[theta + a * PIECES + j] = row[0, 2 * j] + row[0, 2 * j + 1]
            diagonal[theta + a * PIECES + j] = (part + _UNLIKELY) * (
                _THETA_BY_LOAD * top + _BY_HEAT * heat[a]
            )
        gradient[price + a] = -total(weights * loads)
        diagonal[price + a] = _PRICE_BY_LOAD * top + _BY_HEAT * heat[a]
        for h in range(h0, h1):
            crossing = load(odds, h - h0) * load(load_per_odds, hop_group[h] - g0) * weights
            held, delayed = totals(crossing, crossing * delays)
            gradient[h] = -held
            mu_gradient[hop_path[h]] += delayed - held * reference[h]
            cost[hop_path[h]] += point[h] + arc_price
    return smooth, exact


@stage
def _route_commodities(hull: Hull, found: Findings) -> tuple[float, float]:
    """What the commodities pay, smoothed and exact. Finds the paths' flows, and completes μ's derivatives."""
    cost, shares, flow, size, first_path = found.cost, found.shares, found.flow, hull.size, hull.first_path
    mu_gradient, mu_diagonal = found.gradient[_offsets(hull)[0] :], found.diagonal[_offsets(hull)[0] :]
    odds = found.path_odds.reshape(-1)
    exact = blur = 0.0
    for k in range(len(size)):
        cheapest = 1e300
        for p in range(first_path[k], first_path[k + 1]):
            cheapest = min(cheapest, cost[p])
        for p in range(first_path[k], first_path[k + 1]):
            odds[p] = cheapest - cost[p]
        exact += size[k] * cheapest
    odds[len(cost) :] = 0.0
    for i in range(len(found.path_odds)):
        store(found.path_odds, i, exp(load(found.path_odds, i)))
    for k in range(len(size)):
        all_odds = 0.0
        for p in range(first_path[k], first_path[k + 1]):
            all_odds += odds[p]
        blur += size[k] * np.log(all_odds)
        for p in range(first_path[k], first_path[k + 1]):
            shares[p] = odds[p] / all_odds
            flow[p] = shares[p] * size[k]
            mu_gradient[p] += flow[p] * hull.overrun[p]
            mu_diagonal[p] = (flow[p] + _IDLE * size[k]) * hull.variance[p]
    return exact - blur, exact


@stage
def _add_routed_flow(hull: Hull, found: Findings) -> None:
    """Complete the derivatives of tolls and prices: the flow that is routed, less what the arcs hold."""
    gradient, diagonal, flow, price = found.gradient, found.diagonal, found.flow, _offsets(hull)[2]
    first_hop, hop_path, hop_group, group_size = (
        hull.first_hop,
        hull.hop_path,
        hull.hop_group,
        hull.group_size,
    )
    for a in range(len(hull.heat)):
        routed = 0.0
        for h in range(first_hop[a], first_hop[a + 1]):
            routed += flow[hop_path[h]]
            diagonal[h] = flow[hop_path[h]] - gradient[h] + _IDLE_HOP * group_size[hop_group[h]]
            gradient[h] += flow[hop_path[h]]
        gradient[price + a] += routed


@stage
def _differentiate_held_paths(hull: Hull, found: Findings) -> None:
    """The derivative of each ν is its path's delay less its budget."""
    gradient, diagonal, arc_delay, nu = found.gradient, found.diagonal, found.arc_delay, _offsets(hull)[1]
    for i in range(len(hull.held_budget)):
        gradient[nu + i], diagonal[nu + i] = -hull.held_budget[i], 0.0
        for j in range(hull.first_held[i], hull.first_held[i + 1]):
            a = hull.held_arc[j]
            reach = hull.delays[a, WIDTH - 1] - hull.delays[a, 0]
            gradient[nu + i] += arc_delay[a]
            diagonal[nu + i] += ((_OF_REACH * reach) ** 2 + (_OF_DELAY * arc_delay[a]) ** 2) / hull.heat[a]


@compiled
def ascend(
    hull: Hull, point: Floats, found: Findings, memory: Memory, limit: int, goal: float, settled: float
) -> tuple[float, float, float]:
    """Raise the sum until the exact one passes `goal`, the residual is below `settled` or `limit` is reached.

    Returns the smoothed sum, the exact one and the residual. A later call goes on from the `memory`.
    """
    n, signed, new_gradient, diagonal = len(point), len(hull.hop_path), found.gradient, found.diagonal
    unsigned = signed + len(found.cost) + len(hull.held_budget)
    gradient, direction, step, change = np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(n)
    trial, free = np.zeros(n), np.zeros(n)
    for i in range(n):
        free[i] = 1.0
    best, exact, residual = -1e300, -1e300, 1e300
    length, evaluations = 1.0, 0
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
            if evaluations > 1 and not remember(memory, step, change, diagonal):
                memory.scale[0] *= _BOLDER
        elif length > _SHORTEST:
            length *= _BACKING
            continue
        elif memory.stored[0] == 0 and memory.scale[0] <= _CAUTIOUS:
            break
        else:
            forget(memory, _CAUTIOUS)
        for i in range(signed, unsigned):
            free[i] = 1.0 if point[i] > 0 or gradient[i] > 0 else 0.0
        residual = 0.0
        for i in range(n):
            direction[i] = gradient[i] * free[i]
            residual += direction[i] * direction[i] / diagonal[i]
        shape_direction(memory, direction, diagonal)
        for i in range(signed, unsigned):
            direction[i] *= free[i]
        length = 1.0
    return best, exact, residual
