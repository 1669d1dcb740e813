"""A program as a SCIP model, and branch and bound on it. SCIP can abort its process: search in a child."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt.scip import Expr, Term

from certify.models.frame import Frame
from certify.models.network import Floats
from certify.models.program import Affine

_STATUSES = {"optimal": "optimal", "gaplimit": "gap limit", "timelimit": "time limit"}


@dataclass(frozen=True, eq=False)
class Progress:
    """SCIP's dual bound in the network's units, if it has one, and the path flows of a new incumbent."""

    bound: float | None
    nodes: int
    x: Floats | None = None


def scip_model(
    frame: Frame, objective_factor: float = 1.0, *, reciprocals: bool = True
) -> tuple[Any, list[Any]]:
    """The model, and its variable for each of the program's columns.

    With `reciprocals`, u · v ≥ 1 is written 1/v ≤ u, which SCIP sees is convex but LP and MPS cannot hold.
    """
    program, model = frame.program, pyscipopt.Model("dcmcf")
    model.hideOutput()
    columns = [
        model.addVar(f"{block.name}{label}", "B" if block.binary else "C", lower, upper)
        for block in program.variables
        for label, lower, upper in zip(block.labels, _finite(block.lower), _finite(block.upper), strict=True)
    ]
    terms = [Term(variable) for variable in columns]

    def linear(functions: Affine) -> Iterator[tuple[dict[Any, float], float]]:
        matrix = functions.matrix(program.width)
        starts, indices, values = matrix.indptr.tolist(), matrix.indices.tolist(), matrix.data.tolist()
        for row, constant in enumerate(functions.constant.tolist()):
            yield {terms[indices[i]]: values[i] for i in range(starts[row], starts[row + 1])}, constant

    def monomials(functions: Affine, name: str, *, signed: bool) -> Iterator[tuple[tuple[Any, ...], float]]:
        """Each function as a multiple of at most one variable, which is how SCIP recognises a cone."""
        for row, (entries, constant) in enumerate(linear(functions)):
            if not entries:
                yield (), constant
            elif len(entries) == 1 and constant == 0 and min(entries.values()) > 0:
                ((key, factor),) = entries.items()
                yield (key[0],), factor
            else:
                variable = model.addVar(f"{name}{row}", lb=None if signed else 0)
                model.addCons(Expr(entries | {Term(variable): -1.0}) == -constant, f"is_{name}{row}")
                yield (variable,), 1.0

    for name, functions in program.zero.items():
        for row, (entries, constant) in enumerate(linear(functions)):
            model.addCons(Expr(entries) == -constant, f"{name}_{row}")
    for name, functions in program.nonnegative.items():
        for row, (entries, constant) in enumerate(linear(functions)):
            model.addCons(Expr(entries) >= -constant, f"{name}_{row}")
    for cone in program.cones:
        lefts = monomials(cone.left, f"{cone.name}_left", signed=False)
        rights = monomials(cone.right, f"{cone.name}_right", signed=False)
        roots = monomials(cone.root, f"{cone.name}_root", signed=True)
        for row, ((left, a), (right, b), (root, c)) in enumerate(zip(lefts, rights, roots, strict=True)):
            if reciprocals and not root:
                inequality = (c * c / b) * right[0] ** -1 - a * left[0] <= 0
            else:
                inequality = Expr({Term(*root, *root): c * c, Term(*left, *right): -a * b}) <= 0
            model.addCons(inequality, f"{cone.name}_{row}")
    model.setObjective(objective_factor * columns[frame.gamma[0]], "maximize")
    return model, columns


def branch_and_bound(frame: Frame, deadline: float, gap: float, report: Callable[[Progress], None]) -> str:
    """Search until `gap` or `deadline`, reporting each new incumbent and dual bound. Returns the status."""
    model, columns = scip_model(frame)
    switches = next(block.columns for block in frame.program.variables if block.binary)

    def progress(x: Floats | None = None) -> None:
        bound = model.getDualbound()
        scaled = None if model.isInfinity(abs(bound)) else bound * frame.gamma_scale
        report(Progress(scaled, model.getNTotalNodes(), x))

    def incumbent(*_: object) -> None:
        solution, point = model.getBestSol(), np.zeros(len(columns))
        for x, z in zip(frame.x, switches, strict=True):
            if model.getSolVal(solution, columns[z]) > 0.5:
                point[x] = model.getSolVal(solution, columns[x])
        progress(frame.path_flows(point))

    model.attachEventHandlerCallback(incumbent, [pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND])
    model.attachEventHandlerCallback(lambda *_: progress(), [pyscipopt.SCIP_EVENTTYPE.DUALBOUNDIMPROVED])
    _configure(model)
    model.setParam("limits/gap", gap)
    model.setParam("limits/time", min(max(deadline - time.monotonic(), 0), 1e20))
    # Without the interpreter's lock, the child can notice that its parent is gone.
    model.optimizeNogil()
    status = model.getStatus()
    if status not in _STATUSES:
        return f"failed: SCIP ended with status {status}"
    if model.getNSols():
        incumbent()
    else:
        progress()
    return _STATUSES[status]


def _configure(model: Any) -> None:
    model.setParam("misc/catchctrlc", False)
    # SCIP takes a cone's product for non-convex and spends its root node on bound tightening, which a convex
    # relaxation does not need, and on rounds of aggregation cuts that barely move the bound.
    model.setParam("propagating/obbt/freq", -1)
    model.setParam("separating/aggregation/maxroundsroot", 5)
    if "nlpi/ipopt/optfile" in model.getParams():
        model.setParam("nlpi/ipopt/optfile", str(Path(__file__).with_name("ipopt.opt")))


def _finite(bounds: Floats) -> list[float | None]:
    return [bound if math.isfinite(bound) else None for bound in bounds.tolist()]
