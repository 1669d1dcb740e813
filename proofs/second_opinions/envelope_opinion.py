"""A formula for the convex envelope of x/(1 − y), against the definition, in 60-digit arithmetic.

The envelope at p is the least Σ λᵢ f(pᵢ) over convex combinations p = Σ λᵢ pᵢ of points of the domain.
Not too low: some chord through p attains the formula. Not too high: the formula's tangent plane at p is
below f, so no combination of any number of points does better. Neither uses the regions R, S and T.
"""

import itertools
import random
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any

import mpmath

from proofs.kernel.results import CrossCheck

Envelope = Callable[[Fraction, Fraction, Fraction, Fraction, Fraction, Fraction], Fraction]
"""Takes x, y, epsilon, theta, zeta, eta."""
_Point = tuple[Any, Any]
_Side = tuple[Fraction, Fraction, Fraction]
"""(a, b, c) is the half-plane a·x + b·y + c ≥ 0."""

_MP = mpmath.MPContext()
_MP.dps = 60
_TOLERANCE = _MP.mpf("1e-24")
_STEP = Fraction(1, 10**20)
# epsilon, theta, zeta, eta
_DOMAINS = (
    "1/10 0 3/10 1/10",  # the paper's figure
    "1/7 1/11 1/2 1/3",  # every region has an interior
    "1/10 0 3/10 0",  # R is an edge
    "1/5 1/4 3/5 1/4",  # R is an edge, off the origin
    "1/4 1/8 1/100 1/5",  # the bound on x is idle
    "1/10 1/20 4/5 1/2",  # the bound y ≥ x + theta is idle
    "1/1000 0 1/500 1/100",  # close to saturation
)


def envelope_check(formula: Envelope) -> CrossCheck:
    """Compare `formula` with the definition at the corners, on the edges and inside several domains."""
    start, count = time.monotonic(), 0
    for text in _DOMAINS:
        epsilon, theta, zeta, eta = parameters = [Fraction(part) for part in text.split()]
        one, zero = Fraction(1), Fraction(0)
        sides = [(one, zero, zero), (-one, zero, 1 - zeta), (-one, one, -theta)]
        sides += [(zero, one, -eta), (zero, -one, 1 - epsilon)]
        corners = _corners(sides)
        for point, inside in _samples(corners):
            count += 1
            if fault := _fault(partial(_at, formula, parameters), point, inside, sides, corners):
                place = f"x = {point[0]}, y = {point[1]}, ε = {epsilon}, θ = {theta}, ζ = {zeta}, η = {eta}"
                return CrossCheck("mpmath", "failed", f"{fault} at {place}", time.monotonic() - start)
    detail = f"the envelope is within {_MP.nstr(_TOLERANCE)} of its definition at {count} points"
    return CrossCheck("mpmath", "passed", detail, time.monotonic() - start)


def _at(formula: Envelope, parameters: list[Fraction], x: Fraction, y: Fraction) -> Any:
    return _real(formula(x, y, *parameters))


def _fault(
    formula: Callable[[Fraction, Fraction], Any],
    point: _Point,
    inside: bool,
    sides: list[_Side],
    corners: list[_Point],
) -> str | None:
    x, y = point
    try:
        claimed = formula(x, y)
    except ZeroDivisionError:
        return "the formula divides by zero"
    directions = [(u - x, v - y) for u, v in corners if (u, v) != point] + [(1, 0), (0, 1), (1, 1), (1, -1)]
    best = min(_chord(point, direction, sides) for direction in directions)
    if abs(best - claimed) > _TOLERANCE:
        side = "below" if claimed < best else "above"
        return f"the formula is {_MP.nstr(abs(best - claimed), 3)} {side} the best chord"
    if inside:
        slope_x = (formula(x + _STEP, y) - formula(x - _STEP, y)) / _real(2 * _STEP)
        slope_y = (formula(x, y + _STEP) - formula(x, y - _STEP)) / _real(2 * _STEP)
        offset = claimed - slope_x * _real(x) - slope_y * _real(y)
        # f is linear in x, so its height over a plane is least on the boundary.
        for edge in itertools.pairwise([*corners, corners[0]]):
            if _least(lambda u, v: u / (1 - v) - slope_x * u - slope_y * v - offset, *edge) < -_TOLERANCE:
                return "the formula's tangent plane rises above x/(1 − y)"
    return None


def _real(number: Fraction) -> Any:
    return _MP.mpf(number.numerator) / number.denominator


def _corners(sides: list[_Side]) -> list[_Point]:
    """The corners of a polygon, in order around it."""
    crossings = {
        ((b * f - c * e) / (a * e - b * d), (c * d - a * f) / (a * e - b * d))
        for (a, b, c), (d, e, f) in itertools.combinations(sides, 2)
        if a * e != b * d
    }
    corners = [(x, y) for x, y in crossings if all(a * x + b * y + c >= 0 for a, b, c in sides)]
    middle_x, middle_y = _mean(corners, [1] * len(corners))
    return sorted(corners, key=lambda p: _MP.atan2(_real(p[1] - middle_y), _real(p[0] - middle_x)))


def _mean(points: list[_Point], weights: list[int]) -> _Point:
    x, y = (sum(w * p[axis] for p, w in zip(points, weights, strict=True)) / sum(weights) for axis in (0, 1))
    return x, y


def _samples(corners: list[_Point]) -> Iterator[tuple[_Point, bool]]:
    """Points, and whether each is in the interior."""
    generator = random.Random(0)
    middle = _mean(corners, [1] * len(corners))
    for first, second in itertools.pairwise([*corners, corners[0]]):
        yield first, False
        yield _mean([first, second], [2, 3]), False
        for pull in (997, 37):
            weights = [generator.randint(100, 1000), generator.randint(100, 1000), pull]
            yield _mean([first, second, middle], weights), True


def _chord(point: _Point, direction: _Point, sides: list[_Side]) -> Any:
    """The combination of f at the two ends of the domain's chord through `point`."""
    (x, y), (dx, dy) = point, direction
    rates = [(a * x + b * y + c, a * dx + b * dy) for a, b, c in sides]
    ahead = min(room / -rate for room, rate in rates if rate < 0)
    behind = min(room / rate for room, rate in rates if rate > 0)
    front, back = (_real(x + step * dx) / _real(1 - y - step * dy) for step in (ahead, -behind))
    return front + (back - front) * _real(ahead / (ahead + behind)) if ahead else front


def _least(function: Callable[[Any, Any], Any], first: _Point, second: _Point) -> Any:
    """The minimum of a function that is convex along a segment, by golden section."""
    x, y, dx, dy = map(_real, (*first, second[0] - first[0], second[1] - first[1]))

    def along(share: Any) -> Any:
        return function(x + share * dx, y + share * dy)

    # The minimum lies between `outer` and `far`, and `outer` is the one further from `inner`.
    outer, far, inner = _MP.zero, _MP.one, 1 / _MP.phi
    least, ratio = along(inner), 1 - inner
    for _ in range(70):
        probe = inner + ratio * (outer - inner)
        if (found := along(probe)) < least:
            far, inner, least = inner, probe, found
        else:
            outer, far = far, probe
    return min(least, along(0), along(1))
