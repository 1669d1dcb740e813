"""Demands as a square matrix: sources down the side, targets along the top, and any unit in the corner."""

import re
from collections.abc import Sequence

from certify.formats.source import Demand, Source, listing, require_distinct, unknown, unused
from certify.formats.text.numerals import decimal_mark, plain_numeral
from certify.formats.text.quantities import is_unit, quantity, unit_named
from certify.formats.text.tables import BLANK, TOTALS, find_header, name_matcher
from certify.problem.errors import InputError, quoted

_NUMERIC = re.compile(r"[+-]?[\d.,]+")
_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")
_DIAGONAL = ("0", "x", "X")


def parse_matrix(text: str, name: str, nodes: set[str]) -> Source:
    """Read a matrix over some or all of `nodes`."""
    match = name_matcher(nodes)

    def is_header(cells: list[str]) -> bool:
        labels = [match(cell) for cell in cells[1:] if cell]
        strangers = [label for label in labels if label not in nodes]
        return 2 * len(strangers) <= len(labels) > 1 and not any(map(_NUMERIC.fullmatch, strangers))

    def is_total(label: str) -> bool:
        return label.casefold() in TOTALS and label not in nodes

    found = find_header(text, name, is_header)
    if found is None:
        raise InputError(
            f"{name}: found neither a header with the columns from, to and demand, "
            "nor a matrix with the network's nodes along its first row"
        )
    separator, (top, header), body = found
    where = f"{name}: line {top}"
    margin = min((next(i for i, cell in enumerate(cells) if cell) for _, cells in body), default=0)
    corner, targets = "".join(header[margin : margin + 1]), [match(cell) for cell in header[margin + 1 :]]
    rows = [(f"{name}: line {line}", match(cells[margin]), cells[margin + 1 :]) for line, cells in body]
    totals = list(filter(is_total, (*targets, *(source for _, source, _ in rows))))
    rows = [row for row in rows if not is_total(row[1])]
    columns = {i: target for i, target in enumerate(targets) if target and not is_total(target)}
    _require_square([(t, where) for t in columns.values()], [(s, place) for place, s, _ in rows], nodes)

    unit = _corner_unit(corner[:100], where)
    decimal = decimal_mark((cell for _, _, cells in rows for cell in cells), separator)
    demands = []
    for place, source, cells in rows:
        if any(cell and not "".join(targets[i : i + 1]) for i, cell in enumerate(cells)):
            raise InputError(f"{place}: a cell has no heading; is a separator inside a cell?")
        for i, target in columns.items():
            if i >= len(cells) and target != source:
                raise InputError(f"{place}: the row ends before {quoted(target)}; is the file truncated?")
            if i < len(cells) and cells[i] not in BLANK and not (target == source and cells[i] in _DIAGONAL):
                cell = f"{place}, column {quoted(target)}"
                size = quantity(plain_numeral(cells[i], decimal, cell), "rate", cell, unit)
                demands.append(Demand(None, source, target, cell, size))
    return Source("", name, demands=tuple(demands), notes=unused(name, "rows and columns", totals))


def _require_square(
    targets: Sequence[tuple[str, str]], sources: Sequence[tuple[str, str]], nodes: set[str]
) -> None:
    for labels in (targets, sources):
        for label, where in labels:
            if label not in nodes:
                raise unknown("node", label, f"{where}, a heading of the matrix", nodes)
        require_distinct("node", labels)
    if odd := {label for label, _ in targets} ^ {label for label, _ in sources}:
        where = [*targets, *sources][0][1]
        raise InputError(
            f"{where}: the matrix is not square: {listing(sorted(odd))} needs a row and a column"
        )


def _corner_unit(corner: str, where: str) -> str | None:
    if bracketed := _BRACKETED.search(corner):
        return unit_named(bracketed[1], "rate", where)
    return next(
        (unit_named(word, "rate", where) for word in corner.split() if word[1:] and is_unit(word)), None
    )
