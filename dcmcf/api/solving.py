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
from certify.crew import usable_cores
from certify.formats.assembly.candidates import DEFAULT_PATHS
from certify.formats.files import require_writable
from certify.formats.text.packing import is_packed_name
from certify.models.choices import METHODS, require_choice, require_options
from certify.models.network import Network, network_of
from certify.problem.errors import InputError, quoted
from certify.problem.idle import stranded_commodity
from certify.problem.instance import DefaultPaths, Instance
from certify.problem.limits import MAX_JSON_BYTES, MAX_UNPACKED_BYTES
from certify.search.beyond import survey
from certify.search.messages import Allowance, News
from certify.search.opening import first_lower, first_upper
from certify.search.paths.routing import Router
from certify.search.race import race
from certify.search.runners import Job
from dcmcf.api.incumbent import Best, Solution
from dcmcf.api.loading import load
from dcmcf.api.starting import Start, StartSource, checked_start

# A certificate stays under this size a minute of time limit, and within what the reader accepts.
_BYTES_A_MINUTE, _MOST_BYTES = 19e6, 0.8 * MAX_JSON_BYTES
# Compression shrinks it by about this factor. Its processes together take so much memory for each byte.
_PACKING, _MOST_PACKED, _MEMORY_A_BYTE = 3, 0.8 * MAX_UNPACKED_BYTES, 80
# The parts of the time limit that checking one proof may take, and that another method leaves for a bound.
_CHECKING_SHARE, _BOUNDING_SHARE = 0.2, 0.1
# Left for checking, saving and summarising: a part of the time, up to a second, and more for each demand.
_CLOSING_SHARE, _SECONDS_A_DEMAND = 0.02, 1e-4
# A proof beyond a minute's size gets this much more for each byte, up to the same part of the time again.
_SECONDS_A_BYTE = 4e-8
# The flow and the instance in a certificate take so many copies of the paths, and bytes for each demand.
_COPIES_OF_PATHS, _BYTES_A_DEMAND = 1.5, 400
_LEAST_BYTES = 1e6


def solve(
    instance: Instance,
    *,
    time_limit: float = 60.0,
    gap: float = 1e-3,
    method: str = "auto",
    seed: int = 0,
    alpha: float = 2.0,
    bounds: str = "closed-form",
    cores: int | None = None,
    start: StartSource | None = None,
    output: str | Path | None = None,
    on_progress: Callable[[Solution], None] | None = None,
) -> Solution:
    """Narrow the interval until `gap` or `time_limit` seconds, and return it with its checked certificate.

    It uses `cores` cores, by default all that this process may use. `start` is a certificate or a flow to go
    on from, or a file of either; neither end of the interval will be worse than it shows.
    `output` is kept up to date with the best certificate, also if Ctrl-C or an error ends the call.
    `on_progress` gets each better interval. `alpha` and `bounds` are for the paper's methods.
    """
    started, cores = time.monotonic(), usable_cores(cores)
    require_choice("method", method, ("auto", *METHODS))
    require_options(gap, alpha, bounds)
    _require_run(time_limit, seed, method, start)
    require_writable(output)
    if not isinstance(instance, Instance) or any(k.paths is None for k in instance.commodities):
        instance = load(instance)
    widened = _widened(instance)
    given = Start(Certificate(instance)) if start is None else checked_start(start, instance, cores)
    instance = given.certificate.instance

    if stranded := stranded_commodity(instance):
        zero, proof = Fraction(0), {"kind": "stranded", "commodity": stranded.id}
        best = Best(Certificate(instance, Lower(zero, ()), Upper(zero, proof)), started, output, on_progress)
        best.take(f"commodity {quoted(stranded.id)} has no path within its delay limit, even with no load")
        with survey(widened, started + time_limit, seed, alone=cores == 1) as beyond:
            return best.finish("zero", beyond(zero))

    network = None if method == "auto" else network_of(instance)
    router = Router(instance)
    closing = min(_CLOSING_SHARE * time_limit, 1) + _SECONDS_A_DEMAND * len(instance.commodities)
    room = _room(router, given, output, time_limit)
    closing += min(_CLOSING_SHARE * time_limit, _SECONDS_A_BYTE * max(room - _BYTES_A_MINUTE, 0))
    allowance = Allowance(
        deadline=started + time_limit - closing,
        gap=gap,
        check_seconds=_CHECKING_SHARE * time_limit + given.seconds,
        proof_bytes=room,
        cores=cores,
        start_seconds=given.seconds,
        start_bytes=given.size,
    )
    first = Certificate(instance, first_lower(router), first_upper(router))
    best = Best(first, started, output, on_progress, given.certificate)
    try:
        with survey(widened, allowance.deadline, seed, alone=cores == 1) as beyond:
            if network:
                _run_method(best, network, method, allowance, alpha, bounds)
            now, earlier = best.solution, given.certificate
            news = News(now.lower, now.upper, earlier.lower, earlier.upper)
            job = Job(router, news, allowance, None if network else seed)
            with contextlib.closing(race(job)) as events:
                for event in events:
                    best.take(event)
            return best.finish(_status(best, allowance), beyond(best.solution.upper))
    finally:
        best.save()


def _require_run(time_limit: float, seed: int, method: str, start: StartSource | None) -> None:
    if not 0 < time_limit < math.inf:
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit}")
    if seed < 0:
        raise InputError(f"the seed must not be negative, as {seed} is")
    if start is not None and method != "auto":
        raise InputError(f"the method {method} cannot go on from a start; only auto can")


def _status(best: Best, allowance: Allowance) -> str:
    """Why the search has ended."""
    if best.within(allowance.gap):
        return "gap"
    late = time.monotonic() >= allowance.deadline or best.solution.details.get("status") == "time limit"
    return "time limit" if late else "finished"


def _widened(instance: Instance) -> Instance | None:
    """The instance with all paths in place of the default candidates, if those may have left any out."""
    commodities = tuple(
        replace(k, paths="all", max_hops=k.paths.max_hops)
        if isinstance(k.paths, DefaultPaths) and len(k.paths) >= DEFAULT_PATHS
        else k
        for k in instance.commodities
    )
    return None if commodities == instance.commodities else replace(instance, commodities=commodities)


def _room(router: Router, given: Start, output: str | Path | None, time_limit: float) -> float:
    """The bytes that a proof may take, before any compression."""
    network = router.listed
    names = np.array([len(arc.id) + 3 for arc in network.instance.arcs])
    fixed = _COPIES_OF_PATHS * float(names[network.hop_arc].sum()) + _BYTES_A_DEMAND * len(network.size)
    earned, most = _BYTES_A_MINUTE * max(time_limit / 60, 1), _MOST_BYTES
    if is_packed_name(output):
        import psutil

        earned, most = _PACKING * earned, min(_MOST_PACKED, psutil.virtual_memory().total / _MEMORY_A_BYTE)
    return max(min(given.size + earned, most) - fixed, _LEAST_BYTES)


def _run_method(
    best: Best, network: Network, method: str, allowance: Allowance, alpha: float, bounds: str
) -> None:
    """The method's flow replaces the first one even if it is worse, since its value is what was asked for."""
    from certify.models.methods import run_method

    deadline = allowance.deadline - _BOUNDING_SHARE * (allowance.deadline - best.started)
    result = run_method(
        network, method, deadline=deadline, gap=allowance.gap, alpha=alpha, bounds=bounds, on_flow=best.take
    )
    best.solution = replace(best.solution, details={"status": result.status, **result.details})
    if result.status.startswith("failed"):
        best.take(f"{method} {result.status}")
