"""Rational points near an irrational answer of z3's. They are guesses, which the caller checks."""

import itertools
import math
import time
from collections.abc import Iterator, Sequence
from fractions import Fraction

from proofs.claims.examination.simple_points import simple_points
from proofs.claims.examination.solver import Question, Solver
from proofs.claims.trusted.algebraic import Algebraic
from proofs.claims.trusted.points import Evaluation, Point
from proofs.kernel.terms import Formula, equal, real

_DENOMINATORS = (*range(1, 31), *(10**digits for digits in (2, 3, 4, 5, 6, 9, 14, 20, 28)))
_SECONDS_A_QUESTION = 0.2

_Rational = dict[str, Fraction]


def rational_points(solver: Solver, question: Question, point: Point, seconds: float) -> Iterator[Point]:
    """Guesses at rational answers to `question`, for about `seconds` of processor time."""
    if not _irrational(point):
        return
    deadline = time.process_time() + seconds
    yield from _rounded(point)
    equations = [formula for formula in question if formula.op == "="]
    if equations and (base := _solution(solver, equations, list(point), deadline - seconds / 2)):
        yield from (_on_secants(equations, base, target) for target in _rounded(point))
    yield from _pinned(solver, question, point, deadline)


def _irrational(point: Point) -> list[str]:
    return [name for name, value in point.items() if isinstance(value, Algebraic)]


def _near(value: Fraction | Algebraic) -> Fraction:
    return value.low if isinstance(value, Algebraic) else value


def _rounded(point: Point) -> Iterator[_Rational]:
    for denominator in _DENOMINATORS:
        yield {
            name: value.low.limit_denominator(denominator) if isinstance(value, Algebraic) else value
            for name, value in point.items()
        }


def _pinned(solver: Solver, question: Question, point: Point, deadline: float) -> Iterator[_Rational]:
    """Equations do not survive rounding: fix one variable, and let z3 find the others again."""
    if not (irrational := _irrational(point)):
        yield {name: _near(value) for name, value in point.items()}
    pins = (
        equal(real(name), Fraction(rounded(_near(point[name]) * denominator), denominator))
        for denominator, name, rounded in itertools.product(
            _DENOMINATORS, irrational, (math.floor, math.ceil)
        )
    )
    for pin in dict.fromkeys(pins):
        if time.process_time() > deadline:
            return
        again = solver.ask([*question, pin], _SECONDS_A_QUESTION)
        if not isinstance(again, str) and len(_irrational(again)) < len(irrational):
            yield from _pinned(solver, [*question, pin], again, deadline)


def _solution(solver: Solver, equations: Question, variables: list[str], deadline: float) -> _Rational | None:
    """Any rational solution of `equations`."""
    for point in simple_points(variables):
        if all(map(Evaluation(point).value, equations)):
            return point
    answer = solver.ask(equations, _SECONDS_A_QUESTION)
    return None if isinstance(answer, str) else next(_pinned(solver, equations, answer, deadline), None)


def _on_secants(equations: Sequence[Formula], base: _Rational, target: _Rational) -> _Rational:
    """A solution near `target`, from the solution `base`, if the equations are planes and separate quadrics.

    A line through one rational point of a quadric meets it in a second one.
    """
    direction = {name: target[name] - base[name] for name in base}

    def error(equation: Formula, step: _Rational, length: int = 1) -> Fraction:
        moved = {name: value + length * step.get(name, 0) for name, value in base.items()}
        value = Evaluation(moved).value(equation.args[0] - equation.args[1])
        return value if isinstance(value, Fraction) else Fraction(0)

    planes = [e for e in equations if error(e, direction) == -error(e, direction, -1)]
    normals: list[_Rational] = []
    for plane in planes:
        normals.append(_orthogonal({name: error(plane, {name: Fraction(1)}) for name in base}, normals))
    direction = _orthogonal(direction, normals)
    lengths = dict.fromkeys(base, Fraction(1))
    for equation in equations:
        # Along the line the error is a·t² + b·t, which is zero again at t = −b/a.
        ahead, behind = error(equation, direction), error(equation, direction, -1)
        if ahead + behind:
            lengths |= dict.fromkeys((v.data for v in equation.free), (behind - ahead) / (ahead + behind))
    return {name: value + lengths[name] * direction[name] for name, value in base.items()}


def _orthogonal(vector: _Rational, others: Sequence[_Rational]) -> _Rational:
    """`vector` without its parts along `others`, which are orthogonal to each other."""
    for other in others:
        if norm := sum(value**2 for value in other.values()):
            along = sum(vector[name] * value for name, value in other.items()) / norm
            vector = {name: value - along * other[name] for name, value in vector.items()}
    return vector
