"""A term as one fraction, in any ring of polynomials."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from proofs.kernel.terms import Term, term

ARITHMETIC = ("+", "-", "*", "/", "^")

Quotient = tuple[Any, Counter[Any]]
"""A numerator, and the factors of a denominator. None of those is zero where the term is defined."""


def clearer(
    leaf: Callable[[Term], Quotient], invert: Callable[[Any], tuple[Any, Iterable[tuple[Any, int]]]]
) -> Callable[[Term], Quotient]:
    """The function from terms to quotients.

    `leaf` gives whatever is not arithmetic. `invert(p)` gives c and pairs (f, n) with 1/p = c/Π fⁿ.
    """

    @cache
    def cleared(part: Term) -> Quotient:
        if part.op not in ARITHMETIC:
            return leaf(part)
        top, bottom = cleared(part.args[0])
        if part.op == "^":
            return _power(top, part.data), Counter({f: n * part.data for f, n in bottom.items()})
        if part.op == "/" and part.args[1].op == "number" and part.args[1].data:
            return top * leaf(term(1 / part.args[1].data))[0], bottom
        other, below = cleared(part.args[1])
        if part.op == "/":
            constant, pairs = invert(other)
            other, below = times(constant, below), Counter(dict(pairs))
        if part.op in "*/":
            return top * other, bottom + below
        top, other = times(top, below - bottom), times(other, bottom - below)
        return top + other if part.op == "+" else top - other, bottom | below

    return cleared


def times(top: Any, factors: Counter[Any]) -> Any:
    """The product of `top` and `factors`."""
    return math.prod((_power(factor, n) for factor, n in factors.items()), start=top)


def _power(base: Any, exponent: int) -> Any:
    # z3 leaves its own power operator uninterpreted for large exponents.
    if exponent == 1:
        return base
    half = _power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half
