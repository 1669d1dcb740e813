"""Demands as a matrix: sources down the side and targets along the top, unless its corner says otherwise."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from certify.formats.readers.matrix_captions import Captions
from certify.formats.readers.reading import Reading
from certify.formats.source import Demand, Source, counted, listing, require_distinct, unknown, unused
from certify.formats.text.grids import SPACES, Grid
from certify.formats.text.numerals import Numerals
from certify.formats.text.quantities import is_missing, quantity
from certify.formats.text.tables import BLANK, TOTALS, Headed, headers, name_matcher
from certify.problem.errors import InputError, quoted

_NUMERIC = re.compile(r"[+-]?[\d.,]+")
_UNSAID = 'the rows are taken as sources; if they are targets, write "To \\ From" in the corner'
_TRANSPOSED = 'as the matrix says, its rows are targets; if not, write "From \\ To" in the corner'


class _Row(NamedTuple):
    where: str
    label: str
    cells: list[str]


def matrix_header(grids: Sequence[Grid], nodes: Collection[str]) -> Headed | None:
    """The row that has mostly `nodes` after its first cell, if there is one."""
    match = name_matcher(nodes)

    def is_header(cells: list[str]) -> bool:
        labels = [match(cell) for cell in cells[1:] if cell and cell.casefold() not in TOTALS]
        strangers = [label for label in labels if label not in nodes]
        return 2 * len(strangers) <= len(labels) > 0 and not any(map(_NUMERIC.fullmatch, strangers))

    for headed in headers(grids, is_header):
        if headed.grid.separator == SPACES and all(len(row) > len(headed.header) for _, row in headed.body):
            headed = headed._replace(header=["", *headed.header])
        side = _side(headed, lambda cell: match(cell) in nodes)
        corner, *top = (match(cell) for cell in headed.header[side:] or [""])
        sides = {match(cell) for cell in headed.column(side)}
        # A list without its header also begins with nodes, but then the first cell is one too.
        if sides & set(nodes) and any(top) and (corner not in nodes or sides - {""} == set(top) - {""}):
            return headed
    return None


def read_matrix(headed: Headed, reading: Reading, nodes: Collection[str]) -> Source:
    """Read a matrix whose rows and columns are some or all of `nodes`."""
    grid, match, notes = headed.grid, name_matcher(nodes), list[str]()
    where, side = grid.where(headed.line), _side(headed, lambda cell: match(cell) in nodes)
    top = [match(cell) for cell in headed.header[side + 1 :]]
    rows = [
        _Row(grid.where(line), match(cells[side]), cells[side + 1 :])
        for line, cells in headed.live_rows(nodes.__contains__, notes)
        if any(cells[side:])
    ]
    beside = [cell for _, cells in headed.body for cell in cells[:side] if cell]
    # pandas writes the name of the rows on a line of its own.
    if rows and rows[0].label not in nodes and not any(rows[0].cells):
        beside.append(rows.pop(0).label)
    captions = Captions.of(headed.header[: side + 1], beside, headed.above, side)
    totals = {name for name in (*top, *(row.label for row in rows)) if name.casefold() in TOTALS} - set(nodes)
    rows = [row for row in rows if row.label not in totals]
    columns = {label for label in top if label and label not in totals}
    _require_nodes([(label, where) for label in top if label in columns], nodes)
    _require_nodes([(row.label, row.where) for row in rows], nodes)

    rows_are, unit = captions.rows_are(reading.demands), captions.unit()
    entries = [
        (row, label, cell) for row in rows for label, cell in _entries(row, top, grid) if label in columns
    ]
    given = [entry for entry in entries if not is_missing(entry[2])]
    numerals = Numerals(
        (cell for row in rows for cell in row.cells), grid.name, grid.separator, reading.decimal
    )
    demands = []
    for row, label, cell in given:
        at = f"{row.where}, column {quoted(label)}"
        ends = (label, row.label) if rows_are == "to" else (row.label, label)
        demands.append(Demand(None, *ends, at, quantity(numerals.plain(cell, at), "rate", at, unit)))

    if rows_are != "from":
        notes.append(f"{where}: {_TRANSPOSED if rows_are else _UNSAID}")
    if odd := columns ^ {row.label for row in rows}:
        notes.append(f"{where}: the matrix is not square: no row, or no column, for {listing(sorted(odd))}")
    if missing := len(entries) - len(given):
        notes.append(f"{grid.name}: {counted(missing, 'cell')} with a missing value taken as no demand")
    notes += [*unused(grid.name, "rows and columns", totals), *numerals.notes]
    return Source("", grid.name, demands=tuple(demands), notes=tuple(notes))


def _entries(row: _Row, top: Sequence[str], grid: Grid) -> Iterator[tuple[str, str]]:
    """The filled cells with their headings. On the diagonal, a zero or a mark is as good as empty."""
    for label, cell in zip_longest(top, row.cells):
        if cell and not label and grid.separator:
            raise InputError(f"{row.where}: a cell has no heading; is a separator inside a cell?")
        may_be_absent = label == row.label or label in ("", None) or label.casefold() in TOTALS
        if cell is None and (grid.separator == SPACES or not may_be_absent):
            raise InputError(f"{row.where}: the row ends before {quoted(label)}; is the file truncated?")
        if cell and cell not in BLANK and (label != row.label or (cell != "0" and cell[0].isdigit())):
            yield label, cell


def _side(headed: Headed, is_node: Callable[[str], bool]) -> int:
    """The position of the column that names the rows."""
    return next((i for i in range(len(headed.header)) if any(map(is_node, headed.column(i)))), 0)


def _require_nodes(labels: Sequence[tuple[str, str]], nodes: Collection[str]) -> None:
    for label, where in labels:
        if label not in nodes:
            raise unknown("node", label, f"{where}, a heading of the matrix", nodes)
    require_distinct("node", labels)
