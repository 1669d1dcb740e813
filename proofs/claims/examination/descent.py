"""Points by descent in floating point, which copes with many variables. The caller checks them."""

import math
import operator
import random
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from proofs.claims.examination.solver import Question, Solver
from proofs.claims.trusted.points import Point
from proofs.claims.trusted.statements import parts
from proofs.kernel.terms import Formula, Node, equal, real

_STARTS = 12
# The room left in each inequality, so that it survives rounding.
_ROOM = 1e-7
_DENOMINATORS = (1, 2, 3, 4, 6, 10, 30, 10**2, 10**3, 10**4, 10**6, 10**9)
_SECONDS_A_QUESTION = 0.2

# The value of a formula is its margin: positive where it holds with room, negative where it fails.
_VALUE: dict[str, Callable[..., float]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "abs": abs, "max": max, "min": min, "sqrt": lambda a: math.sqrt(max(a, 0)),
    "if": lambda test, a, b: a if test > 0 else b,
    ">": operator.sub, ">=": operator.sub, "<": lambda a, b: b - a, "<=": lambda a, b: b - a,
    "=": lambda a, b: -abs(a - b),
    "not": operator.neg, "and": min, "or": max, "implies": lambda a, b: max(-a, b),
}  # fmt: skip


def descended(
    solver: Solver, question: Question, variables: Sequence[str], seconds: float
) -> Iterator[Point]:
    """Guesses at answers to `question`, where its last formula holds best, for about `seconds`."""
    deadline, generator = time.process_time() + seconds, random.Random(0)
    equations = [formula for formula in question[:-1] if formula.op == "="]
    for number in range(_STARTS if variables and question[-1].op != "=" else 0):
        signs = (1, -1) if number % 2 else (1,)
        start = {name: generator.choice(signs) * generator.lognormvariate(0, 1) for name in variables}
        best = _best(question, start, deadline)
        for denominator in _DENOMINATORS if best else ():
            if time.process_time() > deadline:
                return
            point = {name: Fraction(value).limit_denominator(denominator) for name, value in best.items()}
            if not equations:
                yield point
                continue
            # Equations do not survive rounding, so z3 finds one variable of each again.
            for equation in equations:
                if options := sorted(v.data for v in equation.free if v.data in point):
                    del point[generator.choice(options)]
            pins = (equal(real(name), value) for name, value in point.items())
            if not isinstance(answer := solver.ask([*question, *pins], _SECONDS_A_QUESTION), str):
                yield answer


def _best(question: Question, start: dict[str, float], deadline: float) -> dict[str, float]:
    """A local maximum of the last formula's margin, under the others; nothing unless it is positive."""
    *given, last = question
    gaps = [f.args[0] - f.args[1] for f in given if f.op == "="]
    bounds = [f for f in given if f.op != "="]
    nodes = parts(*question, *gaps)

    @lru_cache(maxsize=len(start) + 1)
    def at(*coordinates: float) -> dict[Node, float]:
        if time.process_time() > deadline:
            raise TimeoutError
        return _values(nodes, dict(zip(start, map(float, coordinates), strict=True)))

    constraints = [
        {"type": "eq", "fun": lambda x: [at(*x)[gap] for gap in gaps]},
        {"type": "ineq", "fun": lambda x: [at(*x)[bound] - _ROOM for bound in bounds]},
    ]
    try:
        with np.errstate(all="ignore"):
            found = minimize(
                lambda x: -at(*x)[last] / _size(last, at(*x)),
                list(start.values()),
                method="SLSQP",
                constraints=constraints,
                options={"ftol": 1e-12},
            )
    except (ArithmeticError, TimeoutError):
        return {}
    return dict(zip(start, found.x, strict=True)) if found.fun < 0 and np.isfinite(found.x).all() else {}


def _values(nodes: Sequence[Node], point: dict[str, float]) -> dict[Node, float]:
    values: dict[Node, float] = {}
    for part in nodes:
        if part.op in _VALUE:
            values[part] = _VALUE[part.op](*(values[arg] for arg in part.args))
        elif part.op == "^":
            values[part] = values[part.args[0]] ** part.data
        else:
            values[part] = point[part.data] if part.op == "real" else float(part.data)
    return values


def _size(part: Node, values: dict[Node, float]) -> float:
    """The summands' total size. Against it, a form's margin does not vanish towards the origin."""
    if isinstance(part, Formula) or part.op in ("+", "-"):
        return sum(_size(arg, values) for arg in part.args)
    return abs(values[part])
