"""An expression as one fraction, in any ring of polynomials."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from proofs.claims.trusted.syntax import Expression, Power, Product, Sum


def as_fraction(
    expression: Expression,
    leaf: Callable[[Fraction | str], Any],
    invert: Callable[[Any], tuple[Any, Iterable[tuple[Any, int]]]],
) -> tuple[Any, Counter[Any]]:
    """A numerator, and the factors of a denominator. None of those is zero where `expression` is defined.

    `leaf` gives numbers and variables in the ring. `invert(p)` gives c and pairs (f, n) with 1/p = c/Π fⁿ.
    """

    def times(top: Any, factors: Counter[Any]) -> Any:
        return math.prod((_power(factor, n) for factor, n in factors.items()), start=top)

    def walk(part: Expression) -> tuple[Any, Counter[Any]]:
        below: Counter[Any] = Counter()
        match part:
            case Sum(terms):
                fractions = [walk(term) for term in terms]
                for _, bottom in fractions:
                    below |= bottom
                first, *rest = (times(top, below - bottom) for top, bottom in fractions)
                return sum(rest, first), below
            case Product(factors):
                tops, bottoms = zip(*map(walk, factors), strict=True)
                return math.prod(tops[1:], start=tops[0]), sum(bottoms, below)
            case Power(_, 0):
                return leaf(Fraction(1)), below
            case Power(base, exponent):
                top, below = walk(base)
                if exponent < 0:
                    constant, pairs = invert(top)
                    top, below = times(constant, below), Counter(dict(pairs))
                size = abs(exponent)
                return _power(top, size), Counter({f: n * size for f, n in below.items()})
        return leaf(part), below

    return walk(expression)


def _power(base: Any, exponent: int) -> Any:
    # z3 leaves its own power operator uninterpreted for large exponents.
    if exponent == 1:
        return base
    half = _power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half
