"""Exact arithmetic on real algebraic numbers, by intervals and a bound on how small a nonzero number can be.

Each number is U/L for algebraic integers U and L whose conjugates are at most 2^above and 2^below in size. If
U is not zero, its at most D conjugates multiply to a nonzero integer, so |U/L| ≥ 2^−(below + (D − 1)·above).
D is the product of the degrees of the roots that went into it. An interval around 0 that is narrower than
this bound shows that the number is 0.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

Interval = tuple[Fraction, Fraction]
_FIRST_BITS = 64


@dataclass(frozen=True)
class Algebraic:
    """A root of Σ `coefficients[k]`·tᵏ, which changes sign between `low` and `high`."""

    coefficients: tuple[int, ...]
    low: Fraction
    high: Fraction

    def __post_init__(self) -> None:
        plain = all(type(c) is int for c in self.coefficients) and all(map(is_plain, (self.low, self.high)))
        if not (plain and self.coefficients[-1] and self.low < self.high):
            raise ValueError("an algebraic number needs integer coefficients and a rational interval")
        if self._at(self.low) * self._at(self.high) >= 0:
            raise ValueError("the polynomial does not change sign on the interval")

    def __float__(self) -> float:
        return float(self.interval(_FIRST_BITS)[0])

    def interval(self, bits: int) -> Interval:
        """Bounds that are at most 2^−bits apart. Bisection always closes in on the same root."""
        low, high, rising = self.low, self.high, self._at(self.low) < 0
        while (high - low) * 2**bits > 1:
            middle = (low + high) / 2
            low, high = (middle, high) if (self._at(middle) < 0) == rising else (low, middle)
        return low, high

    def _at(self, t: Fraction) -> Fraction:
        return sum((c * t**k for k, c in enumerate(self.coefficients) if c), Fraction(0))


@dataclass(frozen=True, eq=False)
class Enclosed:
    """A number in `interval(bits)`, which shrinks to it as `bits` grows."""

    interval: Callable[[int], Interval]
    above: int
    below: int
    roots: frozenset[tuple[object, int]]
    """Each root that the number was made from, with its degree."""


Number = Fraction | Enclosed


def is_plain(value: object) -> bool:
    """Whether `value` is a fraction of Python's own integers, which cannot overflow."""
    return type(value) is Fraction and type(value.numerator) is type(value.denominator) is int


def number(value: Fraction | Algebraic) -> Number:
    """A coordinate of a point, ready for arithmetic."""
    if isinstance(value, Algebraic):
        # The leading coefficient times a root is an algebraic integer; Cauchy's bound holds for each root.
        leading, degree = abs(value.coefficients[-1]), len(value.coefficients) - 1
        above = (leading + max(map(abs, value.coefficients))).bit_length()
        return Enclosed(cache(value.interval), above, leading.bit_length(), frozenset([(value, degree)]))
    if not is_plain(value):
        raise ValueError("a coordinate is not an exact number")
    return value


def sign(x: Number) -> int:
    """−1, 0 or 1."""
    if isinstance(x, Fraction):
        return (x > 0) - (x < 0)
    smallest = x.below + (math.prod(degree for _, degree in x.roots) - 1) * x.above
    bits = _FIRST_BITS
    while True:
        low, high = x.interval(bits)
        if low > 0 or high < 0:
            return sign(low)
        width = high - low
        if not width or width.denominator.bit_length() - width.numerator.bit_length() > smallest:
            return 0
        bits *= 2


def add(x: Number, y: Number) -> Number:
    """x + y."""
    if isinstance(x, Fraction) and isinstance(y, Fraction):
        return x + y
    a, b = _enclosed(x), _enclosed(y)

    def interval(bits: int) -> Interval:
        return a.interval(bits)[0] + b.interval(bits)[0], a.interval(bits)[1] + b.interval(bits)[1]

    above = max(a.above + b.below, b.above + a.below) + 1
    return Enclosed(cache(interval), above, a.below + b.below, a.roots | b.roots)


def multiply(x: Number, y: Number) -> Number:
    """x·y."""
    if isinstance(x, Fraction) and isinstance(y, Fraction):
        return x * y
    a, b = _enclosed(x), _enclosed(y)

    def interval(bits: int) -> Interval:
        corners = [p * q for p in a.interval(bits) for q in b.interval(bits)]
        return min(corners), max(corners)

    return Enclosed(cache(interval), a.above + b.above, a.below + b.below, a.roots | b.roots)


def subtract(x: Number, y: Number) -> Number:
    """x − y."""
    return add(x, multiply(Fraction(-1), y))


def power(x: Number, exponent: int) -> Number:
    """x to a positive power."""
    if isinstance(x, Fraction):
        return x**exponent
    if exponent == 1:
        return x
    even = power(multiply(x, x), exponent // 2)
    return multiply(even, x) if exponent % 2 else even


def inverse(x: Number) -> Number:
    """1/x, for x ≠ 0."""
    if isinstance(x, Fraction):
        return 1 / x

    def interval(bits: int) -> Interval:
        low, high = x.interval(bits)
        return (1 / high, 1 / low) if low > 0 or high < 0 else interval(2 * bits)

    return Enclosed(cache(interval), x.below, x.above, x.roots)


def square_root(x: Number) -> Number:
    """√x, for x ≥ 0. It is √(U·L)/|L|."""
    if isinstance(x, Fraction):
        guess = Fraction(math.isqrt(x.numerator), math.isqrt(x.denominator))
        if guess**2 == x:
            return guess
    a = _enclosed(x)

    def interval(bits: int) -> Interval:
        low, high = (math.isqrt(math.floor(max(end, 0) * 4**bits)) for end in a.interval(bits))
        return Fraction(low, 2**bits), Fraction(high + 1, 2**bits)

    return Enclosed(cache(interval), (a.above + a.below + 1) // 2, a.below, a.roots | {(("sqrt", x), 2)})


def _enclosed(x: Number) -> Enclosed:
    if isinstance(x, Enclosed):
        return x
    return Enclosed(lambda _: (x, x), x.numerator.bit_length(), x.denominator.bit_length(), frozenset())
