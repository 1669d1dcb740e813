"""Running a job's methods and filling in its rows. This is the child process's side."""

import math
import pickle
import platform
import time
from dataclasses import replace
from importlib.metadata import version
from typing import Any, cast

import dcmcf
from certify.checker.verdict import check
from certify.models.bounds import Bounds, gamma_unit
from certify.models.choices import Model
from certify.models.conic import SolverFailure
from certify.models.domains import choose_bounds
from certify.models.methods import exact_solution, heuristic_solutions, run_method
from certify.models.network import Network, network_of
from certify.models.relaxations import solve_relaxation
from certify.problem.errors import quoted
from certify.problem.idle import stranded_commodity
from certify.problem.instance import Instance
from certify.problem.numbers import float_above, float_below
from certify.workers import Channel
from dcmcf.experiments.plan import Job, one_line
from dcmcf.experiments.rows import EXACT, HEURISTIC, OUR_CORES, OURS, Row

Outcome = dict[str, Any]


def measure(channel: Channel, job: Job) -> None:
    """Send each of the job's rows, filled in, as soon as it is known."""
    libraries = [f"{name} {version(name)}" for name in ("pyscipopt", "clarabel", "highspy", "numpy")]
    versions = ", ".join([f"dcmcf {dcmcf.__version__}", f"python {platform.python_version()}", *libraries])
    rows = [replace(row, versions=versions) for row in job.rows]
    instance = pickle.loads(job.instance)
    if stranded := stranded_commodity(instance):
        cause = f"commodity {quoted(stranded.id)} has no path within its delay limit"
        for row in rows:
            channel.send(replace(row, status="optimum 0", lower=0.0, upper=0.0, note=cause))
        return
    if rows[0].kind == EXACT:
        outcome = (_ours if rows[0].method == OURS else _scip)(instance, rows[0])
        channel.send(replace(rows[0], **outcome))
        return
    network, started = network_of(instance), time.monotonic()
    chosen = choose_bounds(network, rows[0].bounds or "closed-form", started + rows[0].time_limit)
    note = _tightening(dict(chosen.details))
    note += f" in {time.monotonic() - started:.1f} s" if note else ""
    for row in rows:
        started = time.monotonic()
        method = _heuristic if row.kind == HEURISTIC else _relaxation
        outcome = method(network, row.method, chosen.bounds, started + row.time_limit)
        channel.send(replace(row, **outcome, seconds=_since(started), note=note))


def _heuristic(network: Network, method: str, bounds: Bounds, deadline: float) -> Outcome:
    best, status = None, "finished"
    try:
        for solution in heuristic_solutions(network, method, bounds, math.nan, deadline):
            best = solution if best is None or solution.throughput > best.throughput else best
    except SolverFailure as failure:
        status = _status(failure)
    return {"status": status, "lower": best and float_below(exact_solution(network, best).gamma)}


def _relaxation(network: Network, model: str, bounds: Bounds, deadline: float) -> Outcome:
    try:
        relaxed = solve_relaxation(network, cast(Model, model), bounds, deadline)
    except SolverFailure as failure:
        return {"status": _status(failure)}
    return {"status": "finished", "upper": float(relaxed.value * gamma_unit(network))}


def _scip(instance: Instance, row: Row) -> Outcome:
    network, started = network_of(instance), time.monotonic()
    result = run_method(
        network, row.method, deadline=started + row.time_limit, gap=row.target_gap or 0.0, bounds=row.bounds
    )
    lower, upper = float_below(result.lower.gamma), result.details["uncertified_bound"]
    notes = [_tightening(dict(result.details))]
    if result.details.get("fallback"):
        notes.append("SCIP found no flow; the lower bound uses each commodity's first path")
    status = "solved" if result.status in ("optimal", "gap limit") else result.status
    return {
        "status": one_line(status),
        "seconds": _since(started),
        "tree_nodes": result.details.get("nodes"),
        "note": "; ".join(filter(None, notes)),
        **_interval(lower, upper),
    }


def _ours(instance: Instance, row: Row) -> Outcome:
    from dcmcf.api.solving import solve

    started = time.monotonic()
    solution = solve(instance, time_limit=row.time_limit, gap=row.target_gap or 0.0, cores=OUR_CORES)
    seconds, verdict = _since(started), check(solution.certificate)
    if (verdict.lower, verdict.upper) != (solution.lower, solution.upper):
        return {"status": one_line(f"failed: the certificate does not prove the bounds: {verdict.reason}")}
    return {
        "status": "solved" if solution.status == "gap" else solution.status,
        "seconds": seconds,
        "certified": True,
        "note": one_line("; ".join(solution.notes)),
        **_interval(float_below(solution.lower), float_above(solution.upper)),
    }


def _interval(lower: float, upper: float | None) -> Outcome:
    upper = float(upper) if upper is not None and math.isfinite(upper) else None
    return {"lower": lower, "upper": upper, "gap": max(0.0, upper / lower - 1) if lower and upper else None}


def _tightening(details: dict[str, Any]) -> str:
    if "bounds_total" not in details:
        return ""
    return f"{details['bounds_settled']} of {details['bounds_total']} bounds settled"


def _status(failure: SolverFailure) -> str:
    return "time limit" if failure.out_of_time else one_line(f"failed: {failure}")


def _since(started: float) -> float:
    return round(time.monotonic() - started, 3)
