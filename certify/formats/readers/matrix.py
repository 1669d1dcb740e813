"""Demands as a matrix: sources down the side and targets along the top, unless its corner says otherwise."""

import re
from collections.abc import Callable, Collection, Sequence

from certify.formats.readers.reading import Reading
from certify.formats.source import Demand, Source, counted, listing, require_distinct, unknown, unused
from certify.formats.text.grids import SPACES, Grid
from certify.formats.text.numerals import Numerals
from certify.formats.text.quantities import is_missing, is_unit, quantity
from certify.formats.text.tables import BLANK, TOTALS, Headed, headers, name_matcher
from certify.problem.errors import InputError, quoted

_NUMERIC = re.compile(r"[+-]?[\d.,]+")
_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")
_DOWN, _ACROSS = ("↓", "▼", "⬇", "row"), ("→", "▶", "►", "➡", "column", "col")
_AXIS_WORD = re.compile(r"[^\W\d_]{2,}|[↓▼⬇→▶►➡]")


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
    corner, top = (
        " ".join(headed.header[: side + 1])[:100],
        [match(cell) for cell in headed.header[side + 1 :]],
    )
    body = [(line, cells) for line, cells in headed.live_rows(nodes.__contains__, notes) if any(cells[side:])]
    margins = [cell for _, cells in headed.body for cell in cells[:side] if cell]
    if body and not any(body[0][1][side + 1 :]) and match(body[0][1][side]) not in nodes:
        margins.append(body.pop(0)[1][side])
    rows = [(grid.where(line), match(cells[side]), cells[side + 1 :]) for line, cells in body]
    totals = {name for name in (*top, *(row[1] for row in rows)) if name.casefold() in TOTALS} - set(nodes)
    rows = [row for row in rows if row[1] not in totals]
    columns = {i: label for i, label in enumerate(top) if label and label not in totals}
    _require_nodes([(label, where) for label in columns.values()], nodes)
    _require_nodes([(label, place) for place, label, _ in rows], nodes)

    rows_are = _rows_are(corner, margins, headed.above[side + 1 :], reading)
    unit = _unit([corner, *margins, *headed.above])
    numerals = Numerals(
        (cell for *_, cells in rows for cell in cells), grid.name, grid.separator, reading.decimal
    )
    demands, missing = [], 0
    for place, label, cells in rows:
        if grid.separator and any(cell and not "".join(top[i : i + 1]) for i, cell in enumerate(cells)):
            raise InputError(f"{place}: a cell has no heading; is a separator inside a cell?")
        for i, other in columns.items():
            if i >= len(cells) and (other != label or grid.separator == SPACES):
                raise InputError(f"{place}: the row ends before {quoted(other)}; is the file truncated?")
            cell = cells[i] if i < len(cells) else ""
            if cell in BLANK or (other == label and (cell == "0" or not cell[0].isdigit())):
                continue
            if is_missing(cell):
                missing += 1
                continue
            at = f"{place}, column {quoted(other)}"
            ends = (other, label) if rows_are == "to" else (label, other)
            demands.append(Demand(None, *ends, at, quantity(numerals.plain(cell, at), "rate", at, unit)))

    if rows_are == "to":
        notes.append(
            f'{where}: as the matrix says, its rows are targets; if not, write "From \\ To" in the corner'
        )
    elif rows_are is None:
        notes.append(
            f'{where}: the rows are taken as sources; if they are targets, write "To \\ From" in the corner'
        )
    if odd := set(columns.values()) ^ {label for _, label, _ in rows}:
        notes.append(f"{where}: the matrix is not square: no row, or no column, for {listing(sorted(odd))}")
    if missing:
        notes.append(f"{grid.name}: {counted(missing, 'cell')} with a missing value taken as no demand")
    notes += [*unused(grid.name, "rows and columns", totals), *numerals.notes]
    return Source("", grid.name, demands=tuple(demands), notes=tuple(notes))


def _side(headed: Headed, is_node: Callable[[str], bool]) -> int:
    """The position of the column that names the rows."""
    return next((i for i in range(len(headed.header)) if any(map(is_node, headed.column(i)))), 0)


def _require_nodes(labels: Sequence[tuple[str, str]], nodes: Collection[str]) -> None:
    for label, where in labels:
        if label not in nodes:
            raise unknown("node", label, f"{where}, a heading of the matrix", nodes)
    require_distinct("node", labels)


def _rows_are(corner: str, margins: Sequence[str], above: Sequence[str], reading: Reading) -> str | None:
    """Whether the rows are "from" or "to", if a word beside them, above the columns or in the corner says."""

    def words(texts: Sequence[str]) -> list[str]:
        """The ends that `texts` name, and the marks that point at an axis."""
        found = []
        for word in _AXIS_WORD.findall(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", " ".join(texts)[:200]).casefold()):
            heading = reading.demands.identify(word) or reading.demands.identify(word.removesuffix("s"))
            if heading and heading.field in opposite:
                found.append(heading.field)
            elif (mark := word.removesuffix("s")) in _DOWN + _ACROSS:
                found.append("down" if mark in _DOWN else "across")
        return found

    def ends(texts: Sequence[str]) -> list[str]:
        return [word for word in words(texts) if word in opposite]

    opposite = {"from": "to", "to": "from"}
    if len(set(beside := ends(margins))) == 1:
        return beside[0]
    if len(over := ends(above)) == 1 and len(ends([corner])) < 2:
        return opposite[over[0]]
    in_corner, named = words([corner]), ends([corner])
    marks = [word for word in in_corner if word not in opposite]
    # With a mark for each end, they go in order. A lone arrow between two ends is the way of the traffic.
    if named and len(marks) == len(named) and marks[0] == "across":
        return opposite[named[0]]
    # A "to" among other words, as in "site to site", names no axis.
    if "from" not in named and not reading.demands.identify(
        _BRACKETED.sub("", corner).strip().removesuffix("s")
    ):
        return None
    return named[0] if named else None


def _unit(texts: Sequence[str]) -> str | None:
    """The unit in the corner, which is the first of `texts`, or else near it."""
    for position, text in enumerate(texts):
        bracketed = [part for part in _BRACKETED.findall(text[:100]) if part]
        words = [*bracketed, *(word for word in re.split(r"[\s_,:]+", text[:100]) if word[1:])]
        if unit := next((word for word in words if is_unit(word, None if position == 0 else "rate")), None):
            return unit
        if position == 0 and bracketed and not _AXIS_WORD.fullmatch(bracketed[0]):
            return str(bracketed[0])
    return None
