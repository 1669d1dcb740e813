"""The convex envelope of f(x, y) = x/(1 − y), Theorem 3.1.

Each function is exact on `Fraction`s and works elementwise on NumPy arrays, of floats or of `Fraction`s. The
pieces are written over cleared denominators, so they also hold where a region of the domain is degenerate.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from certify.problem.errors import InputError

Value = Any
"""A number, or an array of numbers."""

_ONE = Fraction(1)


@dataclass(frozen=True)
class Domain:
    """The points with 0 ≤ x ≤ 1 − zeta, x + theta ≤ y and eta ≤ y ≤ 1 − epsilon."""

    epsilon: Value
    theta: Value = 0
    zeta: Value = 0
    eta: Value = 0

    def contains(self, x: Value, y: Value, tolerance: Value = 0) -> Value:
        """Whether (x, y) is in the domain, or within `tolerance` of each of its inequalities."""
        inside = True
        for room in (x, 1 - self.zeta - x, y - x - self.theta, y - self.eta, 1 - self.epsilon - y):
            inside = inside & (room >= -tolerance)
        return inside


def r(x: Value, y: Value, domain: Domain) -> Value:
    """The piece that meets f on the edge y = eta (Proposition 3.1)."""
    return _quotient(x, 1 - domain.eta + 0 * y)


def s(x: Value, y: Value, domain: Domain) -> Value:
    """The piece that meets f on the edge y = x + theta (Proposition 3.2)."""
    spare = 1 - domain.epsilon - y
    return _quotient(x * (spare + x), (1 - domain.theta) * spare + domain.epsilon * x)


def t(x: Value, y: Value, domain: Domain) -> Value:
    """The piece that meets f on the edge x = 1 − zeta (Proposition 3.4)."""
    spare = 1 - domain.epsilon - y
    return _quotient(x * x, (1 - domain.zeta) * spare + domain.epsilon * x)


def envelope(x: Value, y: Value, domain: Domain) -> Value:
    """The largest convex function below x/(1 − y) on `domain`: exact, unless an argument is a float.

    Raises `InputError` outside the domain.
    """
    values = [np.asarray(value) for value in (x, y, domain.epsilon, domain.theta, domain.zeta, domain.eta)]
    rounded = any(value.dtype.kind == "f" for value in values)
    x, y, *parameters = (value.astype(float) if rounded else value.astype(object) * _ONE for value in values)
    domain = Domain(*parameters)
    valid = (domain.epsilon > 0) & (domain.theta >= 0) & (domain.theta < 1 - domain.epsilon)
    if not np.all(valid & (domain.zeta >= 0) & (domain.zeta < 1) & (domain.eta >= 0)):
        raise InputError("the envelope needs epsilon > 0, 0 ≤ theta < 1 − epsilon, 0 ≤ zeta < 1 and eta ≥ 0")
    if not np.all(domain.contains(x, y, 1e-15 if rounded else 0)):
        raise InputError("the point is outside the envelope's domain")
    if rounded:
        # A float that is outside by a rounding error would turn the sign of a denominator near the apex.
        x, y = np.maximum(x, 0), np.minimum(y, 1 - domain.epsilon)
    return np.maximum(np.maximum(r(x, y, domain), s(x, y, domain)), t(x, y, domain))


def _quotient(numerator: Value, denominator: Value) -> Value:
    # On the domain a denominator vanishes only at the apex (0, 1 − epsilon), where the numerator does too.
    return numerator / (denominator + (denominator == 0))
