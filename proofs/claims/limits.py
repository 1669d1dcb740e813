"""Bounds on claims, and an estimate of a formula's size that is made without expanding it."""

import math
from dataclasses import dataclass
from fractions import Fraction

MAX_FILE_CHARACTERS = 250_000
MAX_FILE_OPERANDS = 100_000
MAX_CLAIMS = 1000
MAX_HYPOTHESES = 200
MAX_JOINED_COMPARISONS = 200
MAX_VARIABLES = 100
MAX_CHARACTERS = 20_000
MAX_NESTING = 50
MAX_DEGREE = 200
MAX_TERMS = 1_000_000
MAX_BITS = 100_000
MAX_EXPONENT_BITS = 64
MAX_EXPONENT_OPERANDS = 20
MAX_OPERANDS = 20_000


@dataclass(frozen=True)
class _Bound:
    """Upper bounds on a polynomial with integer coefficients; `bits` is log₂ of their absolute sum."""

    degree: int = 0
    terms: int = 1
    bits: float = 0

    def __add__(self, other: "_Bound") -> "_Bound":
        low, high = sorted((self.bits, other.bits))
        bits = high + math.log2(1 + 2 ** (low - high))
        return _Bound(max(self.degree, other.degree), self.terms + other.terms, bits)

    def __mul__(self, other: "_Bound") -> "_Bound":
        return _Bound(self.degree + other.degree, self.terms * other.terms, self.bits + other.bits)

    def __pow__(self, exponent: int) -> "_Bound":
        terms = math.comb(self.terms + exponent - 1, exponent) if self.degree else 1
        return _Bound(self.degree * exponent, terms, self.bits * exponent)

    def within(self, variables: int) -> "_Bound":
        monomials = math.comb(variables + self.degree, variables)
        return _Bound(self.degree, min(self.terms, monomials), self.bits)


@dataclass(frozen=True)
class Size:
    """Upper bounds on an expression, as a tree and as one expanded fraction."""

    above: _Bound
    below: _Bound = _Bound()
    names: frozenset[str] = frozenset()
    operands: int = 1
    nesting: int = 0

    @staticmethod
    def of(leaf: Fraction | str) -> "Size":
        """The size of a number or a variable."""
        if isinstance(leaf, str):
            return Size(_Bound(degree=1), names=frozenset([leaf]))
        return Size(
            _Bound(bits=math.log2(abs(leaf.numerator) or 1)), _Bound(bits=math.log2(leaf.denominator))
        )

    def __add__(self, other: "Size") -> "Size":
        return self._joined(other, self.above * other.below + other.above * self.below)

    def __mul__(self, other: "Size") -> "Size":
        return self._joined(other, self.above * other.above)

    def __pow__(self, exponent: int) -> "Size":
        # A zeroth power is no smaller than its base, which is still checked for division by zero.
        above, below = ((side ** (abs(exponent) or 1)).within(len(self.names)) for side in self._sides)
        if exponent < 0:
            above, below = below, above
        return Size(above, below, self.names, self.operands, self.nesting)

    @property
    def excess(self) -> str | None:
        """The limit that is passed, if any."""
        for amount, limit, what in (
            (len(self.names), MAX_VARIABLES, "variables"),
            (self.operands, MAX_OPERANDS, "operands"),
            (self.nesting, MAX_NESTING, "levels of nesting"),
            (max(side.degree for side in self._sides), MAX_DEGREE, "for its degree"),
            (max(side.terms for side in self._sides), MAX_TERMS, "terms once expanded"),
            (max(side.bits for side in self._sides), MAX_BITS, "bits in a coefficient"),
        ):
            if amount > limit:
                return f"the formula is too large: more than {limit} {what}"
        return None

    @property
    def _sides(self) -> tuple[_Bound, _Bound]:
        return self.above, self.below

    def _joined(self, other: "Size", above: _Bound) -> "Size":
        names = self.names | other.names
        return Size(
            above.within(len(names)),
            (self.below * other.below).within(len(names)),
            names,
            self.operands + other.operands,
            max(self.nesting, other.nesting),
        )
