"""Numbers with units, as people type them: 10G, 2.5 Gbit/s, 20ms, 1500 bytes."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_DIGITS
from certify.problem.numbers import rational
from certify.problem.units import BIT_RATES, PACKET_RATE, PREFIXES

Kind = Literal["rate", "time", "size", "length"]

_PER_SECOND = ("/s", "ps", "/sec", "/second", "persec", "persecond", "s")
_SPELLINGS: dict[Kind, dict[str, str]] = {
    "rate": {
        **{prefix.lower(): f"{prefix}bit/s" for prefix in PREFIXES if prefix},
        **{
            f"{prefix.lower()}{word}{per}": f"{prefix}{name}/s"
            for prefix in PREFIXES
            for name, words in (("bit", ("b", "bit", "bits")), ("byte", ("byte", "bytes")))
            for word in words
            for per in (*_PER_SECOND, "")
        },
        **{word + per: PACKET_RATE for word in ("packet", "packets", "pkt") for per in _PER_SECOND},
        "pps": PACKET_RATE,
    },
    "time": {
        spelling: f"{prefix}s"
        for prefix, starts in (
            ("", [""]),
            ("m", ["m", "milli"]),
            ("u", ["u", "μ", "micro"]),
            ("n", ["n", "nano"]),
        )
        for start in starts
        for spelling in (f"{start}s", f"{start}sec", f"{start}secs", f"{start}second", f"{start}seconds")
    },
    "size": {"b": "byte", "byte": "byte", "bytes": "byte", "bit": "bit", "bits": "bit"},
    "length": {"km": "km"},
}
_EXAMPLES: dict[Kind, str] = {
    "rate": "bit/s, Mbit/s, Gbit/s, Mbyte/s or packets/s",
    "time": "s, ms, us or ns",
    "size": "bytes or bits",
    "length": "km",
}
_WITH_UNIT = re.compile(r"([+-]?[\d.]+(?:/\d+|[eE][+-]?\d+)?)\s*([^\W\d_][^\d]*)")
_BITS_OR_BYTES = re.compile(r"[kKMGTP]?B(?:/s|ps|/sec)?")


class Quantity(NamedTuple):
    """A number from the place `where`. `implied` is its unit if it has none and units turn out to matter."""

    value: Fraction
    where: str
    unit: str | None = None
    implied: str | None = None


def unit_named(spelling: str, kind: Kind, where: str) -> str:
    """The standard name of a unit."""
    spelling = spelling.strip()
    if kind == "rate" and _BITS_OR_BYTES.fullmatch(spelling):
        prefix = spelling.split("B")[0]
        raise InputError(
            f"{where}: {quoted(spelling)} may be bits or bytes; write {prefix}bit/s or {prefix}byte/s"
        )
    unit = _SPELLINGS[kind].get(spelling.casefold().replace(" ", ""))
    if unit is None:
        raise InputError(f"{where}: {quoted(spelling)} is not a unit of {kind}, such as {_EXAMPLES[kind]}")
    return unit


def is_unit(spelling: str) -> bool:
    """Whether `spelling` names a unit of any kind."""
    return any(spelling.casefold() in spellings for spellings in _SPELLINGS.values())


def quantity(value: object, kind: Kind, where: str, unit: str | None = None) -> Quantity:
    """Read a number that is not negative. A unit written after it takes the place of `unit`."""
    number = value
    if isinstance(value, str) and len(value) <= MAX_DIGITS and (match := _WITH_UNIT.fullmatch(value.strip())):
        number, unit = match[1], unit_named(match[2], kind, where)
    amount = rational(number, where)
    if amount < 0:
        raise InputError(f"{where}: {quoted(str(value))} is negative")
    return Quantity(amount, where, unit)


def positive(value: object, kind: Kind, where: str, unit: str | None = None) -> Quantity:
    """Read a number above zero."""
    result = quantity(value, kind, where, unit)
    if not result.value:
        raise InputError(f"{where}: it must be above zero")
    return result


def whole(value: object, where: str, least: int) -> int:
    """Read a whole number of at least `least`."""
    number = rational(value, where)
    if number.denominator != 1 or number < least:
        raise InputError(f"{where}: expected a whole number of at least {least}, found {quoted(str(value))}")
    return int(number)


def in_unit(bits_per_second: Fraction, unit: str, where: str) -> Quantity:
    """A bit rate, restated in `unit`."""
    return Quantity(bits_per_second / BIT_RATES[unit], where, unit)
