"""Exact sums at a bounded cost. Fractions with unrelated denominators grow with every addition."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from gmpy2 import mpq

from certify.problem.errors import InputError
from certify.problem.limits import MAX_SUM_BITS, MAX_SUM_WORK

_SPARE_BITS = 96


def fine_shift(least: Fraction | mpq) -> int:
    """A power of two that makes rounding to whole numbers negligible beside the positive `least`."""
    return max(0, _SPARE_BITS + int(least.denominator.bit_length() - least.numerator.bit_length()))


def floor_shifted(value: Fraction | mpq, shift: int) -> int:
    """⌊value · 2^shift⌋."""
    return int((value.numerator << shift) // value.denominator)


class Adder:
    """Adds fractions, of `fractions` or gmpy2, within one budget for all its sums."""

    def __init__(self) -> None:
        self.work = 0

    def total(self, terms: Iterable[Any], where: str) -> Any:
        """The sum of `terms` (the integer 0 if there are none), or `InputError` if it is too costly."""
        result: Any = 0
        words = 1
        for term in terms:
            self.work += words * (term.denominator.bit_length() // 64 + 1)
            result += term
            bits = result.denominator.bit_length()
            words = bits // 64 + 1
            if bits > MAX_SUM_BITS or self.work > MAX_SUM_WORK:
                raise InputError(
                    f"{where}: the exact sums grow beyond the limits; "
                    "write the numbers with a common denominator, such as a power of ten"
                )
        return result
