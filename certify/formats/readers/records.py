"""Links and demands from their fields, whether those are the cells of a row or the attributes of an edge."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction

from certify.formats.readers.reading import Reading
from certify.formats.readers.vocabulary import YES_OR_NO, is_one_way
from certify.formats.source import Demand, Fault, Link, listing
from certify.formats.text.headings import unit_of
from certify.formats.text.quantities import KILOMETRES, Kind, Quantity, is_missing, positive, quantity, whole
from certify.formats.text.tables import BLANK, Row
from certify.problem.errors import InputError, quoted

_NUMERIC = re.compile(r"[+-]?[.,]?\d[\d.,]*(?:[eE][+-]?\d+)?\s*[^\d]{0,10}")
_NAMES_SHOWN = 12


def read_link(row: Row, ends: tuple[str, str], reading: Reading, *, directed: bool | None = None) -> Link:
    """The link of a row. A number that cannot be read becomes a fault, since it may not be needed."""
    faults = {}

    def amount(field: str, kind: Kind) -> Quantity | None:
        try:
            return _amount(row, field, kind)
        except InputError as error:
            faults[field] = Fault(str(error), is_missing(row.text(field)))
            return None

    capacity, latency, length = (
        amount("capacity", "rate"),
        amount("latency", "time"),
        amount("length", "length"),
    )
    if latency and not latency.unit:
        latency = latency._replace(unit=reading.latency_unit())
    if length:
        remark = None if length.unit else "lengths without a unit are taken as kilometres"
        length = Quantity(length.value * KILOMETRES[length.unit or "km"], length.where, "km", remark=remark)
    stated = _is_directed(row)
    directed = directed if stated is None else stated
    return Link(row.text("id") or None, *ends, row.where, capacity, latency, directed, length, faults=faults)


def read_demand(row: Row) -> Demand:
    """The demand of a row."""
    size = _amount(row, "size", "rate") or Quantity(Fraction(0), row.where)
    limit = _amount(row, "max_delay", "time") if _is_given(row, "max_delay") else None
    if limit and not limit.value:
        positive(limit.value, "time", limit.where)
    hops = whole(row.number("max_hops"), f"{row.where}, max_hops", 1) if _is_given(row, "max_hops") else None
    return Demand(row.text("id") or None, row.text("from"), row.text("to"), row.where, size, limit, hops)


def numeric_names(values: Mapping[str, Iterable[str]]) -> list[str]:
    """The names under which a number stands, with or without a unit."""
    return [name for name, texts in values.items() if any(_NUMERIC.fullmatch(text[:100]) for text in texts)]


def unused_fields(where: str, kind: str, values: Mapping[str, Iterable[str]]) -> tuple[str, ...]:
    """The note on columns or attributes that are not used. The numeric ones, which may matter, come first."""
    numeric = sorted(numeric_names(values))
    names = [*numeric, *sorted(values.keys() - numeric)]
    advice = " (--map FIELD=NAME reads one)" if numeric else ""
    return (f"{where}: {kind} not used: {listing(names, _NAMES_SHOWN)}{advice}",) if names else ()


def _is_given(row: Row, field: str) -> bool:
    text = row.text(field)
    return text not in BLANK and not is_missing(text)


def _amount(row: Row, field: str, kind: Kind) -> Quantity | None:
    if row.text(field) in BLANK:
        return None
    unit = row.text(unit_of(field)) if _is_given(row, unit_of(field)) else row.units.get(field)
    return quantity(row.numeral(field), kind, f"{row.where}, {field}", unit)


def _is_directed(row: Row) -> bool | None:
    for field, meaning in (("directed", True), ("bidirectional", False)):
        if _is_given(row, field):
            answer = row.text(field)
            if answer.casefold() in YES_OR_NO:
                return YES_OR_NO[answer.casefold()] == meaning
            if (one_way := is_one_way(answer)) is None:
                raise InputError(f"{row.where}, {field}: expected yes or no, found {quoted(answer)}")
            return one_way
    return None
