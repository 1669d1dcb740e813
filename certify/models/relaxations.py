"""The value of a model's continuous relaxation."""

import math
import time
from dataclasses import dataclass

from certify.models.bounds import Bounds
from certify.models.choices import Model
from certify.models.conic import SolverFailure, maximise
from certify.models.formulations import formulate
from certify.models.frame import typical_throughput
from certify.models.network import Floats, Network

# The solver's tolerances are relative to the scale of γ. A value further from it than this factor is redone.
_WELL_SCALED = 30.0


@dataclass(frozen=True, eq=False)
class Relaxed:
    """The value and the path flows in the network's units, and the seconds spent."""

    value: float
    x: Floats
    build_seconds: float
    solve_seconds: float


def solve_relaxation(
    network: Network,
    model: Model,
    bounds: Bounds,
    deadline: float = math.inf,
    *,
    extra_constraints: bool = False,
) -> Relaxed:
    """Raises `SolverFailure` where there is no value to trust."""
    # A weak relaxation can be far above the optimum, near what the load bounds alone allow.
    loose = typical_throughput(network, bounds.load_high[network.hop_arc])
    started, building = time.perf_counter(), 0.0
    scale = None
    for _ in range(4):
        before = time.perf_counter()
        frame = formulate(network, model, bounds, extra_constraints=extra_constraints, gamma_scale=scale)
        building += time.perf_counter() - before
        try:
            optimum = maximise(frame.program, frame.objective, deadline)
        except SolverFailure as failure:
            if failure.out_of_time or scale is not None or loose < 2 * frame.gamma_scale:
                raise
            scale = loose
            continue
        if 1 / _WELL_SCALED < optimum.value < _WELL_SCALED:
            x, seconds = frame.path_flows(optimum.point), time.perf_counter() - started
            return Relaxed(optimum.value * frame.gamma_scale, x, building, seconds - building)
        scale = frame.gamma_scale * max(optimum.value, 1e-6)
    raise SolverFailure("BadlyScaled")
