"""Demands that are given as Python objects, or as a graph's attribute."""

from collections.abc import Iterable, Mapping
from typing import Any

from certify.formats.source import Demand
from certify.formats.text.quantities import is_missing, positive, quantity
from certify.formats.text.tables import clean_name
from certify.problem.errors import InputError, quoted


def demands_from_python(value: object, where: str, names: Mapping[str, str]) -> tuple[Demand, ...]:
    """Read {(source, target): size}, {source: {target: size}} or rows (source, target, size[, limit])."""
    rows: list[Any] = []
    if isinstance(value, Mapping):
        for key, entry in value.items():
            if isinstance(entry, Mapping):
                rows += [(key, target, size) for target, size in entry.items()]
            else:
                rows.append((*key, entry) if isinstance(key, tuple) else (key, entry))
    else:
        rows = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    demands = []
    for i, row in enumerate(rows):
        place = f"{where}[{i}]"
        if not isinstance(row, tuple | list) or len(row) not in (3, 4):
            raise InputError(f"{place}: expected a source, a target and a size, found {quoted(row)}")
        source, target = (names.get(as_name(node), as_name(node)) for node in row[:2])
        limit = (
            positive(row[3], "time", f"{place}, delay limit")
            if len(row) == 4 and not is_missing(str(row[3]))
            else None
        )
        demands.append(Demand(None, source, target, place, quantity(row[2], "rate", place), limit))
    return tuple(demands)


def as_name(value: object) -> str:
    """Any value as trimmed text, and None as none."""
    return "" if value is None else clean_name(str(value))
