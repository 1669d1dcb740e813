"""Exact numbers: reading them from text, and showing them as floats that err on a known side."""

import math
import re
import sys
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_DIGITS, MAX_EXPONENT

_NUMBER = re.compile(r"([+-]?)(?:(\d+)/(\d+)|(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?)", re.ASCII)


def exact(value: object, where: str) -> Fraction:
    """Read an integer, a fraction, or text such as "12", "0.1", "1e-3" or "7/3", without rounding."""
    if not isinstance(value, str):
        if type(value) is int or isinstance(value, Fraction):
            return rational(value, where)
        raise InputError(f"{where}: expected a number, found {quoted(value)}")
    if len(value) > MAX_DIGITS:
        raise InputError(f"{where}: a number has more than {MAX_DIGITS} characters")
    match = _NUMBER.fullmatch(value.strip())
    if not match:
        raise InputError(f"{where}: {quoted(value)} is not a finite number")
    sign, above, below, whole, decimals, exponent = match.groups("")
    if below:
        if not int(below):
            raise InputError(f"{where}: {quoted(value)} divides by zero")
        return Fraction(int(sign + above), int(below))
    power = int(exponent or 0)
    if abs(power) > MAX_EXPONENT:
        raise InputError(f"{where}: the exponent of {quoted(value)} is beyond ±{MAX_EXPONENT}")
    digits, places = int(sign + whole + decimals), len(decimals) - power
    return Fraction(digits, 10**places) if places > 0 else Fraction(digits * 10**-places)


def rational(value: object, where: str) -> Fraction:
    """A Python number or numeric text as a fraction. A float means the decimal it prints as: 0.1 is 1/10.

    Its parts are plain integers. A fraction may also hold NumPy's, which overflow without an error.
    """
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return value
    if isinstance(value, bool):
        raise InputError(f"{where}: expected a number, found {value}")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return exact(str(value) if isinstance(value, Real | Decimal) else value, where)


def float_below(value: Fraction) -> float:
    """A float at most the non-negative `value`, whose shortest decimal form is at most `value` too."""
    result = float(min(value, Fraction(sys.float_info.max)))
    while max(Fraction(result), Fraction(repr(result))) > value:
        result = math.nextafter(result, -math.inf)
    return result


def float_above(value: Fraction) -> float:
    """A float at least the non-negative `value`, whose shortest decimal form is at least `value` too."""
    result = float_below(value)
    while result < math.inf and min(Fraction(result), Fraction(repr(result))) < value:
        result = math.nextafter(result, math.inf)
    return result


def relative_gap(lower: Fraction | None, upper: Fraction | None) -> Fraction | None:
    """upper/lower − 1: 0 if the bounds meet, None if one is missing or only the lower one is not positive."""
    if lower is None or upper is None:
        return None
    return Fraction(0) if lower == upper else upper / lower - 1 if lower > 0 else None
