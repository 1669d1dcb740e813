"""Steps from arc prices, which programs and cuts supply: contradictions, and bounds on single loads."""

import time

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.boxes import Box, propagate
from certify.search.bounds.proof_steps import Deduction, Step
from certify.search.bounds.weighted_sum import Sum, weighted_sum
from certify.search.linear import FlowProgram, Solution

# A bound from a linear program is worth a step if it removes this part of the range.
_WORTHWHILE = 5e-3
# An overflow is worth a step if it removes this part of the range. So many are drawn for a box.
_WORTH_OVERFLOWING, _MOST_OVERFLOWS = 0.1, 200


def _best_touch(box: Box, solution: Solution) -> Floats:
    """Where each arc's term is least: the program's own tangents touch only near there."""
    network = box.network
    return np.asarray(
        network.capacity - np.sqrt(network.across(solution.weights) / np.maximum(solution.prices, 1e-100))
    )


def late_flow(box: Box, solution: Solution) -> Floats:
    """Each path's flow times its excess delay; 0 if the box has decided the path already."""
    network = box.network
    excess = np.minimum(network.delays(solution.loads) / network.budget, 10) - 1
    late = ~box.on & ~box.off & (excess > 1e-7)
    return np.where(late, excess * solution.x * network.size[network.owner], 0)


def settle(box: Box, steps: list[Step]) -> Box:
    """Narrow the box by the limits and by overflows while that pays, adding to `steps`."""
    for _ in range(_MOST_OVERFLOWS):
        box = propagate(box, steps)
        if box.empty or (deduction := _overflow(box)) is None:
            break
        steps.append(deduction)
        box = box.narrowed(deduction)
    return box


def _overflow(box: Box) -> Deduction | None:
    """What a commodity's other paths cannot hold must cross an arc. Pricing their narrowest arcs shows it."""
    network, hops = box.network, box.hops
    room = np.minimum.reduceat(box.high[network.hop_arc], network.first_hop[:-1]) * box.live
    elsewhere = network.totals(room)[hops.group_owner] - np.add.reduceat(room[hops.path], hops.first)
    low, high = box.low[hops.group_arc], box.high[hops.group_arc]
    forced = np.minimum(box.size[hops.group_owner] - elsewhere, high)
    gain = (forced - low) / np.maximum(high - low, 1e-3 * network.capacity[hops.group_arc])
    if gain[group := np.argmax(gain)] < _WORTH_OVERFLOWING:
        return None
    arc, price = int(hops.group_arc[group]), np.zeros_like(box.low)
    price[arc] = 1
    for p in np.flatnonzero(box.live & (network.owner == hops.group_owner[group])):
        if arc not in (arcs := network.hop_arc[network.first_hop[p] : network.first_hop[p + 1]]):
            price[arcs[np.argmin(box.high[arcs])]] = 1
    return _bound(box, weighted_sum(box, price, np.zeros_like(room), box.low), arc, 0)


def close_by_program(
    program: FlowProgram, box: Box, deadline: float, tolerance: float = 1e-7
) -> tuple[Deduction | None, Solution | None]:
    """The step that closes the box if the program cannot reach its throughput, and the program's optimum."""
    program.restrict(box.live, box.on)
    program.bound_loads(np.zeros_like(box.low), box.high)
    solution = program.maximise(deadline, tolerance, box.throughput * (1 - 1e-6))
    if solution is None:
        return None, None
    found = weighted_sum(box, solution.prices, solution.weights, _best_touch(box, solution))
    return found.closing if found.value > 0 else None, solution


def tighten(
    program: FlowProgram, box: Box, promise: Floats, deadline: float, steps: list[Step]
) -> Box | None:
    """Push bounds as far as the program allows, adding to `steps`. None if that closes the box.

    `promise` ranks the lows (row 0) and highs (row 1) to try, and is set to 0 where a try gains nothing.
    """
    waiting = promise.copy()
    gained = np.zeros(promise.shape, dtype=bool)
    stale = True
    while waiting.any() and time.monotonic() < deadline and not box.empty:
        if stale:
            program.restrict(box.live, box.on)
            program.bound_loads(box.low, box.high)
        side, arc = map(int, np.unravel_index(np.argmax(waiting), waiting.shape))
        waiting[side, arc] = 0
        solution = program.extreme_load(arc, 1 - 2 * side, box.throughput, deadline)
        if solution is None:
            closing, _ = close_by_program(program, box, deadline)
            if closing is None:
                break
            steps.append(closing)
            return None
        least = box.worthwhile(_WORTHWHILE) + 1e-7 * box.network.capacity
        attained = np.array([solution.loads < box.low + least, solution.loads > box.high - least])
        waiting[attained] = 0
        promise[attained & ~gained] = 0
        deduction = None if attained[side, arc] else _bound(box, _sum_at(box, solution, arc), arc, side)
        if stale := deduction is not None:
            steps.append(deduction)
            before = box
            box = propagate(box.narrowed(deduction), steps)
            gained[side, arc] = True
            # Losing paths can move every bound again, after those not yet tried.
            if (box.live != before.live).any():
                again = gained & (waiting == 0)
                again[side, arc] = False
                waiting[again] = 1e-9 * promise[again]
    return box


def _sum_at(box: Box, solution: Solution, arc: int) -> Sum:
    touch = _best_touch(box, solution)
    touch[arc] = solution.loads[arc]
    return weighted_sum(box, solution.prices, solution.weights, touch)


def _bound(box: Box, found: Sum, arc: int, side: int) -> Deduction | None:
    """The low (side 0) or high (side 1) of the arc that the sum proves, if that is worth a step."""
    slope = found.slope[arc] * (2 * side - 1)
    if slope <= 0:
        return None
    # The sum is least at one end of the range, and turns positive this far from it.
    reach = max(-found.value, 0) / slope + 1e-12 * box.network.capacity[arc]
    if reach > box.high[arc] - box.low[arc] - box.worthwhile()[arc]:
        return None
    if side:
        return Deduction(high={arc: box.low[arc] + reach}, prices=found.prices)
    return Deduction(low={arc: box.high[arc] - reach}, prices=found.prices)
