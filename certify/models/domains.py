"""Choosing the bounds: in closed form, or tightened from the best flow that the quick heuristics find."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from certify.models import heuristics
from certify.models.bounds import Bounds, closed_form_bounds, gamma_unit
from certify.models.choices import BOUNDS, require_choice
from certify.models.conic import SolverFailure
from certify.models.heuristics import Solution
from certify.models.network import Network
from certify.models.rounding import exact_flow
from certify.models.tightening import tighten


@dataclass(frozen=True)
class ChosenBounds:
    """Bounds, and what a report says of their tightening, in the instance's units."""

    bounds: Bounds
    details: dict[str, float]


def choose_bounds(
    network: Network,
    kind: str,
    deadline: float = math.inf,
    *,
    feasible: float = 0.0,
    residuals: bool = False,
    on_solution: Callable[[Solution], None] = lambda _: None,
) -> ChosenBounds:
    """The bounds of this kind. γ₀ is the best of `feasible` and the all-paths and threshold heuristics."""
    require_choice("bounds", kind, BOUNDS)
    bounds = closed_form_bounds(network)
    if kind == "closed-form":
        return ChosenBounds(bounds, {})
    flows = [np.ones(len(network.paths))]
    for heuristic in (
        heuristics.all_paths(network, deadline),
        heuristics.threshold(network, bounds, deadline),
    ):
        # Any feasible throughput serves as γ₀, so a heuristic that fails only leaves the bounds looser.
        with contextlib.suppress(SolverFailure):
            solution = next(heuristic)
            on_solution(Solution(solution.throughput, solution.x))
            flows.append(solution.x)
    feasible = max(feasible, *(float(exact_flow(network, x).gamma / network.gamma_unit) for x in flows))
    result = tighten(network, feasible, deadline, residuals=residuals)
    details = {
        "gamma_0": feasible * gamma_unit(network),
        "bounds_total": result.problems,
        "bounds_settled": result.settled,
        "bounds_failed": result.failed,
    }
    return ChosenBounds(result.bounds, details)
