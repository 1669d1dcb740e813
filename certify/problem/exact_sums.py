"""Exact sums at a bounded cost, and the whole numbers that usually make them needless.

Fractions with unrelated denominators grow with every addition.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from gmpy2 import mpq

from certify.problem.limits import MAX_SUM_BITS, MAX_SUM_WORK
from certify.problem.work import Meter, TooCostly

_SPARE_BITS = 96

# Fitted to gmpy2: the operations of any addition, and the bits that add one more.
_ADDITION_WORK, _SHORTER_BITS, _LONGER_BITS, _PRODUCT_OF_BITS = 25, 12, 200, 100_000


def fine_shift(least: Fraction | mpq) -> int:
    """A power of two that makes rounding to whole numbers negligible beside the positive `least`."""
    return max(0, _SPARE_BITS + int(least.denominator.bit_length() - least.numerator.bit_length()))


def floor_shifted(value: Fraction | mpq, shift: int) -> int:
    """⌊value · 2^shift⌋."""
    return int((value.numerator << shift) // value.denominator)


def length(value: Fraction | mpq) -> int:
    """The bits of a fraction's numerator and denominator, or `TooCostly` if they are too many."""
    bits: int = value.numerator.bit_length() + value.denominator.bit_length()
    if bits > MAX_SUM_BITS:
        raise TooCostly(
            f"the exact sums grow beyond {MAX_SUM_BITS:,} bits; "
            "write the numbers with a common denominator, such as a power of ten"
        )
    return bits


def addition_work(bits: int, other_bits: int) -> int:
    """The operations that it takes to add fractions of these lengths."""
    shorter, longer = (bits, other_bits) if bits < other_bits else (other_bits, bits)
    by_length = shorter // _SHORTER_BITS + longer // _LONGER_BITS + shorter * longer // _PRODUCT_OF_BITS
    return _ADDITION_WORK + by_length


class Adder:
    """Adds fractions, of `fractions` or gmpy2, within one allowance for all its sums."""

    def __init__(self, meter: Meter | None = None) -> None:
        self.meter = meter or Meter(MAX_SUM_WORK, "adding the fractions")

    def total(self, terms: Iterable[Any], where: str) -> Any:
        """The sum of `terms` (the integer 0 if there are none), or `TooCostly`."""
        result: Any = 0
        try:
            for term in terms:
                self.meter.charge(addition_work(length(result), length(term)))
                result += term
        except TooCostly as error:
            raise TooCostly(f"{where}: {error}") from None
        return result
