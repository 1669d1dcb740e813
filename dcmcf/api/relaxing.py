"""The paper's envelope, and its relaxations solved in floating point."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, cast

from certify.models import envelope as numeric
from certify.models.bounds import gamma_unit
from certify.models.choices import BOUNDS, MODELS, Model, require_choice
from certify.models.conic import SolverFailure
from certify.models.domains import choose_bounds
from certify.models.envelope import Domain
from certify.models.network import Stranded, network_of
from certify.models.relaxations import solve_relaxation
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Flow, Instance
from certify.problem.numbers import rational
from certify.problem.work import TooCostly
from dcmcf.api.auditing import repair
from dcmcf.api.loading import load

__all__ = ["Domain", "Relaxation", "envelope", "relax"]


@dataclass(frozen=True)
class Relaxation:
    """`value` is an upper bound that nothing certifies. It is None unless `status` is "Solved"."""

    model: str
    bounds: str
    status: str
    value: float | None
    details: Mapping[str, float | str] = field(default_factory=dict)


def envelope(x: Any, y: Any, domain: Domain) -> Any:
    """The largest convex function below x/(1 − y) on `domain`: exact, unless an argument is a float.

    The arguments are numbers or arrays; if one has a SymPy symbol, the result is a SymPy expression. Raises
    `InputError` outside the domain.
    """
    arguments = {"x": x, "y": y, **vars(domain)}
    if not any(getattr(value, "free_symbols", None) for value in arguments.values()):
        return numeric.envelope(x, y, domain)

    import sympy

    from dcmcf import symbolic

    values = {
        sympy.Symbol(name): value if isinstance(value, sympy.Expr) else sympy.Rational(rational(value, name))
        for name, value in arguments.items()
    }
    if (symbolic.parameters & symbolic.X).xreplace(values) is sympy.false:
        raise InputError("the envelope's parameters are out of range, or the point is outside its domain")
    return symbolic.envelope.xreplace(values)


def relax(
    instance: Instance,
    *,
    model: str = "env",
    bounds: str = "closed-form",
    extra_constraints: bool = False,
    start: Flow | None = None,
    residual_bounds: bool = False,
    tightening_time: float = 60.0,
    time_limit: float = 600.0,
) -> Relaxation:
    """Solve DCMCF_env, DCMCF_red, or the continuous relaxation of BIG-M, S, T or CONVEX.

    `extra_constraints` adds those of Section 4.3. With `bounds="tightened"`, γ₀ is the best of two heuristics
    and the repaired flow `start`; `residual_bounds` also tightens l_ap; and tightening stops after
    `tightening_time` seconds, or half of `time_limit`, leaving the remaining bounds as they were.
    """
    require_choice("model", model, MODELS)
    require_choice("bounds", bounds, BOUNDS)
    for name, seconds in (("time limit", time_limit), ("tightening time", tightening_time)):
        if not seconds > 0:
            raise InputError(f"the {name} must be a positive number of seconds, not {seconds}")
    if bounds != "tightened" and (start is not None or residual_bounds):
        raise InputError("a starting flow and residual bounds apply only to tightened bounds")
    started = time.monotonic()
    if any(k.paths is None for k in instance.commodities):
        instance = load(instance)
    try:
        network = network_of(instance)
    except TooCostly:
        if all(k.paths != "all" for k in instance.commodities):
            raise
        raise InputError(
            "a relaxation has variables for each path, and all paths are too many to list; "
            "keep each demand's shortest with --paths N, or bound all paths with solve"
        ) from None
    except Stranded as stranded:
        cause = f"commodity {quoted(stranded.commodity)} has no path within its delay limit"
        return Relaxation(model, bounds, "Solved", 0.0, {"cause": cause})
    known = None if start is None else repair(instance, start).lower
    chosen = choose_bounds(
        network,
        bounds,
        started + min(tightening_time, time_limit / 2),
        feasible=float(known.gamma / network.gamma_unit) if known else 0.0,
        residuals=residual_bounds,
    )
    try:
        relaxed = solve_relaxation(
            network,
            cast(Model, model),
            chosen.bounds,
            started + time_limit,
            extra_constraints=extra_constraints,
        )
    except SolverFailure as failure:
        return Relaxation(model, bounds, failure.status, None, chosen.details)
    seconds_taken = {"build_seconds": relaxed.build_seconds, "solve_seconds": relaxed.solve_seconds}
    return Relaxation(
        model, bounds, "Solved", relaxed.value * gamma_unit(network), chosen.details | seconds_taken
    )
