"""Exact numbers written as decimals."""

from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction


def significant(value: Fraction, digits: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    """`value` rounded to so many significant digits."""
    context = Context(prec=digits, rounding=rounding)
    return context.normalize(context.divide(Decimal(value.numerator), Decimal(value.denominator)))


def shown(value: Fraction, digits: int = 5, rounding: str = ROUND_HALF_EVEN) -> str:
    """`value` for a reader: so many significant digits, or more to keep a whole part of moderate size."""
    if 1 <= abs(value) < 10**15:
        digits = max(digits, len(str(abs(int(value)))))
    rounded = significant(value, digits, rounding)
    return format(rounded, "f" if -7 < rounded.adjusted() < 15 else "e")


def exact_text(value: Fraction) -> str:
    """`value` without loss: a decimal if it has a short one, else a fraction."""
    decimal = shown(value, 60)
    return decimal if Fraction(decimal) == value else str(value)
