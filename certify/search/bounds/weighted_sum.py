"""The checker's weighted sum in floats, for steps that have no tolls."""

from dataclasses import dataclass

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.boxes import Box
from certify.search.bounds.proof_steps import Deduction, Prices
from certify.search.proof_units import power_of_two_below

_GRID = 2**40


@dataclass(frozen=True, eq=False)
class Sum:
    """The checker's weighted sum less a margin, and its slope in each load."""

    prices: Prices
    value: float
    slope: Floats

    @property
    def closing(self) -> Deduction:
        """The step that closes the box, which holds if the value is positive."""
        return Deduction(prices=self.prices)


def weighted_sum(box: Box, price: Floats, weight: Floats, touch: Floats) -> Sum:
    """The sum for arc prices and weights ν, with one piece an arc that touches its delay at `touch`."""
    network = box.network
    arc_weight = network.across(weight)
    touch = np.clip(touch, box.low, np.minimum(box.high, network.capacity * (1 - 1e-12)))
    delay = 1 / (network.capacity - touch)
    slope = arc_weight * delay**2 - price
    arcs = arc_weight * delay * (1 - delay * touch) + np.minimum(slope * box.low, slope * box.high)
    cheapest = np.minimum.reduceat(np.where(box.live, network.along(price), np.inf), network.first)
    paid = float(box.size @ cheapest)
    value = arcs.sum() + paid - weight @ network.budget
    magnitude = np.abs(price) @ box.high + weight @ network.budget + 1e-100
    quantum = power_of_two_below(1e-11 * magnitude / (box.high.sum() + box.size.sum()))
    at = np.floor((touch - box.low) / np.maximum(box.high - box.low, 1e-300) * _GRID)
    on = {int(p): weight[p] for p in np.flatnonzero(weight)}
    pieces = {int(a): np.array([at[a], 0]) for a in np.flatnonzero(arc_weight)}
    if not on and np.array_equal(price, np.rint(price)):
        quantum = 1.0  # Whole prices need no rounding, and are short to write.
    prices = Prices(quantum, quantum, np.rint(price / quantum), on, _GRID, pieces)
    return Sum(prices, float(value - 2e-9 * magnitude), slope)
