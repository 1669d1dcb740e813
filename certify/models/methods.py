"""The paper's methods behind one call, with a hard deadline and exactly feasible flows.

A method runs in a child process and reports floats. The parent makes each flow exact and checks it, so that
the child can be killed, or crash, at any moment.
"""

import math
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, cast

import numpy as np

from certify.checker.certificate import Lower
from certify.models import heuristics
from certify.models.bounds import Bounds, gamma_unit
from certify.models.choices import (
    METHODS,
    MIXED_INTEGER,
    Model,
    require_choice,
    require_options,
)
from certify.models.conic import SolverFailure
from certify.models.domains import choose_bounds
from certify.models.formulations import formulate
from certify.models.guarantees import gamma_low
from certify.models.heuristics import Solution
from certify.models.network import Floats, Network
from certify.models.rounding import exact_flow
from certify.problem.instance import PathFlow
from certify.problem.numbers import float_below
from certify.workers import Channel, Ended, Worker

# The part of the time that tightening may take, and the seconds that SCIP is left to report its status.
_TIGHTENING_SHARE, _GRACE = 0.5, 0.2


@dataclass(frozen=True)
class MethodResult:
    """The best flow, checked exactly, and how the method ended. `details` are floats that nothing checks.

    `status` is "finished" for a heuristic, SCIP's "optimal" or "gap limit", "time limit", or "failed: CAUSE".
    """

    lower: Lower
    status: str
    details: Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class _Report:
    """A message from the child. A heuristic's flow is not scaled past its `throughput`."""

    details: Mapping[str, Any] = field(default_factory=dict)
    x: Floats | None = None
    throughput: float = math.inf
    status: str | None = None


def run_method(
    network: Network,
    method: str,
    *,
    deadline: float,
    gap: float = 1e-3,
    alpha: float = 2.0,
    bounds: str = "closed-form",
    on_flow: Callable[[Lower], None] = lambda _: None,
) -> MethodResult:
    """Run `method` until `time.monotonic()` passes `deadline`, giving each better flow to `on_flow`.

    Ctrl-C kills the child and propagates.
    """
    require_choice("method", method, METHODS)
    require_options(gap, alpha, bounds)
    gamma_unit(network)  # refuses a throughput that floats cannot hold
    best, status = Lower(Fraction(0), ()), "time limit"
    details: dict[str, Any] = {"uncertified_bound": None} if method in MIXED_INTEGER else {}

    def offer(report: _Report) -> None:
        nonlocal best
        if report.x is not None:
            lower = exact_solution(network, Solution(report.throughput, report.x))
            if lower.gamma > best.gamma:
                best = lower
                on_flow(best)

    with Worker(_work, network, method, deadline, gap, alpha, bounds) as worker:
        details["gamma_low"] = float_below(gamma_low(network))
        for batch in _batches(worker, deadline):
            reports = [message for message in batch if isinstance(message, _Report)]
            for report in reports:
                details.update(report.details)
                status = report.status or status
            # Flows can arrive faster than they are made exact; of a backlog only the best is worth it.
            if flows := [report for report in reports if report.x is not None]:
                offer(max(flows, key=lambda report: float(np.sum(cast(Floats, report.x)))))
            if isinstance(batch[-1], Ended) and batch[-1].error:
                status = f"failed: {batch[-1].error}"
    if best.gamma == 0:
        # Each commodity's first path is a flow that needs no solver.
        x = np.zeros(len(network.paths))
        x[network.first] = 1
        offer(_Report(x=x))
        details["fallback"] = True
    return MethodResult(best, status, details)


def heuristic_solutions(
    network: Network, method: str, bounds: Bounds, alpha: float, deadline: float = math.inf
) -> Iterator[Solution]:
    """The solutions of one of `HEURISTICS`, computed in this process."""
    if method == "threshold":
        return heuristics.threshold(network, bounds, deadline)
    if method == "approximation":
        return heuristics.approximation(network, bounds, alpha, deadline)
    return {"all-paths": heuristics.all_paths, "greedy": heuristics.greedy}[method](network, deadline)


def exact_solution(network: Network, solution: Solution) -> Lower:
    """The solution as an exactly feasible flow, with no more than its throughput.

    Scaling further is often possible, once unused paths are released from their limits, but would report a
    value that is not the heuristic's.
    """
    lower = exact_flow(network, solution.x)
    if solution.throughput >= lower.gamma / network.gamma_unit:
        return lower
    gamma = min(lower.gamma, Fraction(f"{solution.throughput * gamma_unit(network):.8e}"))
    return Lower(gamma, tuple(PathFlow(e.commodity, e.path, e.x * gamma / lower.gamma) for e in lower.flow))


def _batches(worker: Worker, deadline: float) -> Iterator[list[Any]]:
    """The child's messages, grouped as they have piled up. Those sent just before the deadline come last."""

    def backlog() -> list[Any]:
        return [worker.inbox.get()[1] for _ in range(worker.inbox.qsize())]

    for message in worker.messages(deadline):
        batch = [message, *backlog()]
        yield batch
        if isinstance(batch[-1], Ended):
            return
    if batch := backlog():
        yield batch


def _work(
    channel: Channel, network: Network, method: str, deadline: float, gap: float, alpha: float, kind: str
) -> None:
    def send(solution: Solution) -> None:
        channel.send(_Report(solution.details, solution.x, solution.throughput))

    now = time.monotonic()
    kind = "closed-form" if method in ("all-paths", "greedy") else kind
    chosen = choose_bounds(network, kind, now + _TIGHTENING_SHARE * (deadline - now), on_solution=send)
    channel.send(_Report(chosen.details))
    if method in MIXED_INTEGER:
        _search(channel, network, method, chosen.bounds, deadline - _GRACE, gap)
        return
    try:
        for solution in heuristic_solutions(network, method, chosen.bounds, alpha, deadline):
            send(solution)
        channel.send(_Report(status="finished"))
    except SolverFailure as failure:
        channel.send(_Report(status="time limit" if failure.out_of_time else f"failed: {failure}"))


def _search(
    channel: Channel, network: Network, model: Model, bounds: Bounds, deadline: float, gap: float
) -> None:
    from certify.models.scip import Progress, branch_and_bound

    def send(progress: Progress) -> None:
        bound = None if progress.bound is None else progress.bound * gamma_unit(network)
        channel.send(_Report({"uncertified_bound": bound, "nodes": progress.nodes}, progress.x))

    status = branch_and_bound(formulate(network, model, bounds), deadline, gap, send)
    channel.send(_Report(status=status))
