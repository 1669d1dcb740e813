"""A certified interval around the optimum."""

import contextlib
import math
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np

from certify.checker.certificate import Certificate, Lower, Upper
from certify.formats.assembly.candidates import DEFAULT_PATHS
from certify.formats.files import require_writable
from certify.models.domains import require_choice
from certify.models.methods import METHODS, require_options, run_method
from certify.models.network import Network, network_of
from certify.problem.errors import InputError, quoted
from certify.problem.idle import stranded_commodity
from certify.problem.instance import DefaultPaths, Instance
from certify.search.beyond import survey
from certify.search.messages import Allowance, News
from certify.search.opening import first_lower, first_upper
from certify.search.paths.routing import Router
from certify.search.race import race
from dcmcf.api.incumbent import Best, Solution
from dcmcf.api.loading import load

# A certificate stays under this size a minute of time limit, and within what the reader accepts.
_BYTES_A_MINUTE, _MOST_BYTES = 19e6, 40e6
# The parts of the time limit that checking one proof may take, and that another method leaves for a bound.
_CHECKING_SHARE, _BOUNDING_SHARE = 0.2, 0.1
# Left for checking, saving and summarising the last flow.
_SECONDS_A_DEMAND = 1e-4


def solve(
    instance: Instance,
    *,
    time_limit: float = 60.0,
    gap: float = 1e-3,
    method: str = "auto",
    seed: int = 0,
    alpha: float = 2.0,
    bounds: str = "closed-form",
    output: str | Path | None = None,
    on_progress: Callable[[Solution], None] | None = None,
) -> Solution:
    """Narrow the interval until `gap` or `time_limit` seconds, and return it with its checked certificate.

    `output` is kept up to date with the best certificate, also if Ctrl-C or an error ends the call.
    `on_progress` gets each better interval. `alpha` and `bounds` are for the paper's methods.
    """
    started = time.monotonic()
    require_choice("method", method, ("auto", *METHODS))
    if not 0 < time_limit < math.inf:
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit}")
    require_options(gap, alpha, bounds)
    if seed < 0:
        raise InputError(f"the seed must not be negative, as {seed} is")
    require_writable(output)
    if not isinstance(instance, Instance) or any(k.paths is None for k in instance.commodities):
        instance = load(instance)

    if stranded := stranded_commodity(instance):
        zero, proof = Fraction(0), {"kind": "stranded", "commodity": stranded.id}
        best = Best(Certificate(instance, Lower(zero, ()), Upper(zero, proof)), started, output, on_progress)
        best.take(f"commodity {quoted(stranded.id)} has no path within its delay limit, even with no load")
        with survey(_widened(instance), started + time_limit, seed) as beyond:
            return best.finish("zero", beyond(zero))

    network = None if method == "auto" else network_of(instance)
    router = Router(instance)
    allowance = _allowance(router, started, time_limit, gap)
    best = Best(Certificate(instance, first_lower(router), first_upper(router)), started, output, on_progress)
    try:
        with survey(_widened(instance), allowance.deadline, seed) as beyond:
            if network:
                _run_method(best, network, method, allowance, alpha, bounds)
            if not best.within(gap):
                news = News(best.solution.lower, best.solution.upper)
                with contextlib.closing(race(router, news, allowance, None if network else seed)) as events:
                    for event in events:
                        best.take(event)
            late = (
                time.monotonic() >= allowance.deadline or best.solution.details.get("status") == "time limit"
            )
            status = "gap" if best.within(gap) else "time limit" if late else "finished"
            return best.finish(status, beyond(best.solution.upper))
    finally:
        best.save()


def _widened(instance: Instance) -> Instance | None:
    """The instance with all paths in place of the default candidates, if those may have left any out."""
    commodities = tuple(
        replace(k, paths="all", max_hops=k.paths.max_hops)
        if isinstance(k.paths, DefaultPaths) and len(k.paths) >= DEFAULT_PATHS
        else k
        for k in instance.commodities
    )
    return None if commodities == instance.commodities else replace(instance, commodities=commodities)


def _allowance(router: Router, started: float, time_limit: float, gap: float) -> Allowance:
    network = router.listed
    names = np.array([len(arc.id) + 3 for arc in network.instance.arcs])
    # What a certificate takes before its proof: the instance, and a flow on a few paths a commodity.
    fixed = 1.5 * float(names[network.hop_arc].sum()) + 400 * len(network.size)
    proof_bytes = max(min(_BYTES_A_MINUTE * max(time_limit / 60, 1), _MOST_BYTES) - fixed, 1e6)
    deadline = started + time_limit - min(time_limit / 50, 1) - _SECONDS_A_DEMAND * len(network.size)
    return Allowance(deadline, gap, _CHECKING_SHARE * time_limit, proof_bytes)


def _run_method(
    best: Best, network: Network, method: str, allowance: Allowance, alpha: float, bounds: str
) -> None:
    """The method's flow replaces the first one even if it is worse, since its value is what was asked for."""
    deadline = allowance.deadline - _BOUNDING_SHARE * (allowance.deadline - best.started)
    result = run_method(
        network, method, deadline=deadline, gap=allowance.gap, alpha=alpha, bounds=bounds, on_flow=best.take
    )
    best.solution = replace(best.solution, details={"status": result.status, **result.details})
    if result.status.startswith("failed"):
        best.take(f"{method} {result.status}")
