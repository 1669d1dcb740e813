"""Bounds tightened by optimisation over DCMCF_env with γ ≥ γ₀ (Section 3.6).

Loads are true loads here: were (2) an inequality, a load could rise to its old bound with no flow behind it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from certify.models.bounds import Bounds, capped, closed_form_bounds
from certify.models.conic import SolverFailure, maximise
from certify.models.formulations import formulate
from certify.models.frame import Frame
from certify.models.network import Floats, Network
from certify.models.program import Affine, term

# γ₀ is lowered by the first, so that the set searched has an interior even if γ₀ is optimal. Each new bound
# is moved outward by the second, well beyond the solver's error.
_GAMMA_MARGIN, _BOUND_MARGIN = 1e-3, 1e-5

_Kind = Literal["load_low", "load_high", "x_high", "others_low"]


@dataclass(frozen=True)
class Tightening:
    """Of `problems` bounds, `settled` are optimised or seen to be attained; the rest are as they were."""

    bounds: Bounds
    problems: int
    settled: int
    failed: int
    """Problems that the solver did not solve, though it had the time."""


def tighten(
    network: Network, feasible: float, deadline: float = math.inf, *, residuals: bool = False
) -> Tightening:
    """Optimise l_a, u_a, u_p and, with `residuals`, l_ap in turn, each under the bounds found so far.

    `feasible` is γ₀ in the network's units. The bounds hold for every flow of at least that throughput.
    """
    bounds = closed_form_bounds(network)
    crossed = bounds.load_high > 0
    waiting = {
        "load_low": crossed.copy(),
        "load_high": crossed.copy(),
        "x_high": np.ones(len(network.paths), dtype=bool),
        "others_low": np.full(len(network.hop_arc), residuals),
    }
    problems = sum(int(mask.sum()) for mask in waiting.values())
    failed = 0

    def optimise(frame: Frame, objective: Affine) -> tuple[float, Floats]:
        frame.program.nonnegative["feasible"] = (
            frame.objective - feasible * (1 - _GAMMA_MARGIN) / frame.gamma_scale
        )
        optimum = maximise(frame.program, objective, deadline)
        x = frame.path_flows(optimum.point)
        for kind, reached in _attained(network, bounds, x):
            waiting[kind] &= ~reached
        return optimum.value + _BOUND_MARGIN * max(1.0, abs(optimum.value)), x

    busiest = np.arange(len(network.capacity))
    try:
        frame = formulate(network, "env", bounds, true_loads=True)
        ceiling, x = optimise(frame, frame.objective)
        busiest = np.argsort(-network.loads(x) / network.capacity, kind="stable")
        bounds = replace(bounds, x_high=np.minimum(bounds.x_high, ceiling * frame.gamma_scale))
    except SolverFailure as failure:
        if failure.out_of_time:
            return Tightening(bounds, problems, 0, 0)

    for kind, item in _agenda(network, busiest):
        if not waiting[kind][item]:
            continue
        frame = formulate(network, "env", bounds, true_loads=True)
        objective, unit = _objective(frame, kind, item)
        try:
            bounds = _with_bound(network, bounds, kind, item, optimise(frame, objective)[0] * unit)
        except SolverFailure as failure:
            if failure.out_of_time:
                break
            failed += 1
        waiting[kind][item] = False
    settled = problems - failed - sum(int(mask.sum()) for mask in waiting.values())
    return Tightening(bounds, problems, settled, failed)


def _agenda(network: Network, arcs: np.ndarray) -> Iterator[tuple[_Kind, int]]:
    """The bounds in the order of their effect, so that a deadline cuts off those that matter least."""
    yield from (("load_low", int(arc)) for arc in arcs)
    yield from (("load_high", int(arc)) for arc in arcs)
    yield from (("x_high", path) for path in range(len(network.paths)))
    yield from (("others_low", hop) for hop in range(len(network.hop_arc)))


def _objective(frame: Frame, kind: _Kind, item: int) -> tuple[Affine, float]:
    """A function to maximise, and the factor that turns its maximum into the bound."""
    hops, one = frame.hops, np.array([item])
    if kind == "x_high":
        return term(frame.x[one]), float(frame.x_scale[item])
    if kind == "others_low":
        own = term(frame.x[hops.path[one]]) * (hops.rate / hops.high)[one]
        return own - frame.fill(hops.arc[one]), -float(hops.high[item])
    sign = 1.0 if kind == "load_high" else -1.0
    return frame.fill(np.searchsorted(frame.arcs, one)) * sign, sign * float(frame.bounds.load_high[item])


def _with_bound(network: Network, bounds: Bounds, kind: _Kind, item: int, value: float) -> Bounds:
    values = getattr(bounds, kind).copy()
    values[item] = (max if kind.endswith("low") else min)(values[item], value)
    return capped(network, bounds, values) if kind == "load_high" else replace(bounds, **{kind: values})


def _attained(network: Network, bounds: Bounds, x: Floats) -> Iterator[tuple[_Kind, np.ndarray]]:
    """The bounds that the point `x` of the relaxation reaches, which solving for them would not move."""
    loads, near = network.loads(x), _BOUND_MARGIN * bounds.load_high
    others = loads[network.hop_arc] - (x * network.size[network.owner])[network.hop_path]
    yield "load_low", loads <= bounds.load_low + near
    yield "load_high", loads >= bounds.load_high - near
    yield "x_high", x >= bounds.x_high * (1 - _BOUND_MARGIN)
    yield "others_low", others <= bounds.others_low + near[network.hop_arc]
