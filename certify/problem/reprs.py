"""A `repr` that cannot fail. Python's own refuses an integer of more than 4,300 digits."""

from dataclasses import fields
from fractions import Fraction
from typing import Any

from gmpy2 import mpz


def represented(value: Any) -> str:
    """What `repr` would give for a dataclass, and for the exact numbers and containers in it."""
    match value:
        case int():
            return str(mpz(value))
        case Fraction():
            return f"Fraction({mpz(value.numerator)}, {mpz(value.denominator)})"
        case dict():
            return "{" + ", ".join(f"{_part(key)}: {_part(each)}" for key, each in value.items()) + "}"
        case list():
            return f"[{', '.join(map(_part, value))}]"
        case tuple():
            return f"({', '.join(map(_part, value))}{',' * (len(value) == 1)})"
    shown = (f"{each.name}={_part(getattr(value, each.name))}" for each in fields(value) if each.repr)
    return f"{type(value).__qualname__}({', '.join(shown)})"


def _part(value: object) -> str:
    try:
        return repr(value)
    except ValueError:
        return represented(value)
