"""Numbers with units, as people type them: 10G, 2.5 Gbit/s, 2x100GE, 20ms, 1500 bytes."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from certify.formats.text.ports import port_rate
from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_DIGITS
from certify.problem.numbers import rational
from certify.problem.units import BIT_RATES, PACKET_RATE

Kind = Literal["rate", "time", "size", "length"]

KILOMETRES = {
    "km": Fraction(1),
    "m": Fraction(1, 1000),
    "mi": Fraction("1.609344"),
    "nmi": Fraction("1.852"),
    "ft": Fraction("0.0003048"),
}
"""Kilometres in each unit of length."""

_PREFIXES = {"": "", "k": "kilo", "M": "mega", "G": "giga", "T": "tera", "P": "peta"}
_PER_SECOND = ("/s", "ps", "/sec", "/second", "persec", "persecond", "s")
_VOLUMES = {
    f"{start}{word}": f"{prefix}{name}/s"
    for prefix, spelt in _PREFIXES.items()
    for start in (prefix.lower(), spelt)
    for name, words in (("bit", ("b", "bit", "bits")), ("byte", ("byte", "bytes", "octet", "octets")))
    for word in words
} | dict.fromkeys(("packets", "pkts"), PACKET_RATE)
_SPELLINGS: dict[Kind, dict[str, str]] = {
    "rate": {
        **{prefix.lower(): f"{prefix}bit/s" for prefix in _PREFIXES if prefix},
        "gig": "Gbit/s",
        **{volume + per: unit for volume, unit in _VOLUMES.items() for per in (*_PER_SECOND, "")},
        **{word + per: PACKET_RATE for word in ("packet", "pkt") for per in _PER_SECOND},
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
    "length": {
        spelling: unit
        for unit, others in (
            ("km", "kms kilometre kilometres kilometer kilometers"),
            ("m", "metre metres meter meters"),
            ("mi", "mile miles"),
            ("nmi", "nauticalmile nauticalmiles"),
            ("ft", "foot feet"),
        )
        for spelling in (unit, *others.split())
    },
}
_EXAMPLES: dict[Kind, str] = {
    "rate": "bit/s, Mbit/s, Gbit/s, Mbyte/s or packets/s",
    "time": "s, ms, us or ns",
    "size": "bytes or bits",
    "length": "km, m or miles",
}
_MISSING = frozenset(
    ("nan", "-nan", "na", "n/a", "n.a.", "#n/a", "<na>", "null", "none", "?", "tbd", "unknown")
)

_PLAIN = re.compile(r"[+-]?[\d.]+(?:/\d+|[eE][+-]?\d+)?")
_WITH_UNIT = re.compile(rf"({_PLAIN.pattern})\s*([^\W\d_][^\d]*)")
_BITS_OR_BYTES = re.compile(r"([kKMGTP]?)B(p?s|[/_ ][a-z_ ]+)?")
_PLUS = re.compile(r"(?<=[^+\s])(?<![\d.][eE])\s*\+")
_COUNT_FIRST = re.compile(r"(?P<count>[1-9]\d{0,3})\s*[xX×*]\s*(?P<member>.+)")
_COUNT_LAST = re.compile(
    r"(?!0x|.*base.?[a-su-z]x\d+$)(?P<member>.*?\S)\s*[x×*]\s*(?P<count>[1-9]\d{0,3})", re.IGNORECASE
)
"""The X of a medium, as in 10GBASE-LX4, multiplies nothing."""

_LAG = re.compile(r"^LAG\s+|\s+\(?LAG\)?$", re.IGNORECASE)
_BUNDLE = (
    "a bundle is taken as one link with the sum of its members' rates, which queues less than they would; "
    "to keep them apart, list each as a link"
)


class Quantity(NamedTuple):
    """A number from the place `where`.

    `implied` is its unit if it has none and units turn out to matter. `remark` is a note on how it was read.
    """

    value: Fraction
    where: str
    unit: str | None = None
    implied: str | None = None
    remark: str | None = None


def unit_named(spelling: str, kind: Kind, where: str) -> str:
    """The standard name of a unit."""
    spelling = spelling.strip()
    if kind == "rate" and (doubtful := _BITS_OR_BYTES.fullmatch(spelling)):
        prefix, per_second = doubtful.groups()
        volume = "" if per_second else ", and is a volume, not a rate"
        raise InputError(
            f"{where}: {quoted(spelling)} may be bits or bytes{volume}; write {prefix}bit/s or {prefix}byte/s"
        )
    unit = _SPELLINGS[kind].get(_folded(spelling))
    if unit is None:
        raise InputError(f"{where}: {quoted(spelling)} is not a unit of {kind}, such as {_EXAMPLES[kind]}")
    return unit


def is_unit(spelling: str, kind: Kind | None = None) -> bool:
    """Whether `spelling` names a unit of the kind, or of any."""
    return any(_folded(spelling) in _SPELLINGS[each] for each in ([kind] if kind else _SPELLINGS))


def is_missing(text: str) -> bool:
    """Whether `text` is what programs and people write for a value that they do not have."""
    return text.casefold() in _MISSING


def quantity(value: object, kind: Kind, where: str, unit: str | None = None) -> Quantity:
    """Read a number that is not negative. A unit written after it takes the place of `unit`."""
    number = value
    if isinstance(value, str) and len(value) <= MAX_DIGITS and not _PLAIN.fullmatch(text := value.strip()):
        if kind == "rate" and (composed := _bundle(text, where, unit) or _port(text, where)):
            return composed
        if match := _WITH_UNIT.fullmatch(text):
            number, unit = match.groups()
    standard = unit_named(unit, kind, where) if unit else None
    amount = rational(number, where)
    if amount.numerator < 0:
        raise InputError(f"{where}: {quoted(str(value))} is negative")
    if unit and kind == "rate" and _folded(unit) in _VOLUMES:
        remark = (
            f"{quoted(unit)} is a volume, not a rate: it is taken as {standard}; "
            "if it was counted over longer than a second, divide by that time"
        )
        return Quantity(amount, where, standard, remark=remark)
    return Quantity(amount, where, standard)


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


@lru_cache(maxsize=256)
def _folded(spelling: str) -> str:
    """A unit without its case and spaces. In a name such as `gbit_s`, the underscore stands for a slash."""
    return re.sub(r"[ _]per[ _]|_", "/", spelling[:100].casefold()).replace(" ", "")


def _port(text: str, where: str) -> Quantity | None:
    found = port_rate(text)
    return found and Quantity(rational(found.number, where), where, found.unit, remark=found.remark)


def _bundle(text: str, where: str, unit: str | None) -> Quantity | None:
    """The sum of rates such as 2x10G, 10GE x 2 or 100G + 10G, if `text` is one."""
    terms = [term.strip() for term in _PLUS.split(_LAG.sub("", text))]
    products = [_COUNT_FIRST.fullmatch(term) or _COUNT_LAST.fullmatch(term) for term in terms]
    if terms == [text] and not products[0]:
        return None
    if len(text) > 100:
        raise InputError(f"{where}: {quoted(text)} is not a rate")
    counts = [int(product["count"]) if product else 1 for product in products]
    members = [
        quantity(product["member"] if product else term, "rate", where, unit)
        for term, product in zip(terms, products, strict=True)
    ]
    common, total = members[0].unit, Fraction(0)
    for count, member in zip(counts, members, strict=True):
        if member.unit == common:
            total += count * member.value
        elif member.unit in BIT_RATES and common in BIT_RATES:
            total += count * member.value * BIT_RATES[member.unit] / BIT_RATES[common]
        else:
            raise InputError(f"{where}: write each rate of {quoted(text)} with its unit")
    return Quantity(total, where, common, remark=_BUNDLE)
