"""Tables as spreadsheets save them: a title above the header, comments, totals, local numbers."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from certify.formats.text.grids import COMMENT_MARKS, SEPARATORS, SPACES, Grid, Line, text_grids
from certify.formats.text.headings import Field, Vocabulary
from certify.formats.text.numerals import Numerals, StoredNumber
from certify.formats.text.quantities import is_unit
from certify.problem.errors import InputError, quoted
from certify.problem.numbers import exact

BLANK = ("", "-", "–", "—")
TOTALS = ("total", "totals", "sum", "grand total")

_HEADER_WITHIN, _REQUIRED_WITHIN = 50, 1000
"""The rows among which a header is sought, and the columns among which those that make it one."""

_LINES_NAMED = 10
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_RULE = re.compile(r"[-=:+| ]*[-=]{3}[-=:+| ]*")
_FORMULA_STARTS = ("=", "+", "-", "@")


class NoHeader(InputError):
    """The text is not a table of the kind that was sought. A row that is nearly a header is `lacking`."""

    lacking: Sequence[str] = ()


class Row(NamedTuple):
    """One record: its text and any unit by field. Without `numerals`, its numbers are plain already."""

    where: str
    cells: Mapping[str, str]
    units: Mapping[str, str]
    numerals: Numerals | None = None

    def text(self, field: str) -> str:
        """The cell, or "" if it is empty or the table has no such column."""
        return self.cells.get(field, "")

    def numeral(self, field: str) -> str:
        """The cell, with its numbers rewritten with a decimal point and no grouping."""
        text = self.text(field)
        return self.numerals.plain(text, f"{self.where}, {field}") if self.numerals else text

    def number(self, field: str) -> Fraction:
        """The cell as an exact number."""
        return exact(self.numeral(field), f"{self.where}, {field}")


class Table(NamedTuple):
    """The rows, each field's heading and unit, the other columns' cells by heading, and what was guessed."""

    rows: tuple[Row, ...]
    headings: Mapping[str, str]
    units: Mapping[str, str]
    unused: Mapping[str, Sequence[str]]
    notes: tuple[str, ...]


class Headed(NamedTuple):
    """A grid's header, with the filled rows just above it and below it."""

    grid: Grid
    above: list[str]
    line: int
    header: list[str]
    body: list[Line]

    def column(self, position: int) -> Iterator[str]:
        """The cells under a heading."""
        return (cells[position] for _, cells in self.body if position < len(cells))

    def live_rows(self, is_name: Callable[[str], bool], notes: list[str]) -> list[Line]:
        """The rows that are not comments.

        A row only looks like one if its first cell `is_name`, or if all rows do, as with ids #1, #2, #3.
        """
        is_numbered = len(self.body) > 1 and all(_is_marked(cells) for _, cells in self.body)
        live, skipped = list[Line](), list[Line]()
        for line, cells in self.body:
            if not _is_marked(cells):
                live.append((line, cells))
            elif _filled(cells) > 1:
                (live if is_numbered or is_name(_first(cells)) else skipped).append((line, cells))
        if is_numbered and live and not is_name(_first(live[0][1])):
            notes.append(f"{self.grid.name}: every row begins like a comment, so none is taken for one")
        notes += self.left_out([line for line, _ in skipped], "commented out")
        return live

    def left_out(self, lines: Sequence[int], reason: str) -> list[str]:
        """The note on lines that are not used, if there are any."""
        more = f" and {len(lines) - _LINES_NAMED:,} more" if len(lines) > _LINES_NAMED else ""
        named = f"{self.grid.line_word}{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:_LINES_NAMED]))}"
        return [f"{self.grid.name}: {named}{more}: {reason}, and skipped"] if lines else []


def parse_table(
    text: str,
    name: str,
    columns: Mapping[str, Sequence[str]],
    *,
    required: Sequence[str],
    numeric: Sequence[str] = (),
    is_name: Callable[[str], bool] = lambda _: True,
    decimal: str | None = None,
) -> Table:
    """Read the CSV table whose header has the `required` of the `columns`, each under any of its headings."""
    vocabulary = Vocabulary({column: Field(others) for column, others in columns.items()}, numeric)
    grids = text_grids(text, name)
    headed = next(headers(grids, lambda cells: fields_named(cells, vocabulary) >= set(required)), None)
    if headed is None:
        raise no_header(grids, vocabulary, required)
    return read_table(headed, vocabulary, required, is_name, decimal)


def headers(grids: Iterable[Grid], is_header: Callable[[list[str]], bool]) -> Iterator[Headed]:
    """The early rows that may be the header.

    In each grid, those that are commented out come last. Spaces that leave uneven rows are the last resort,
    and none at all where the rows have another separator: the words above them are then a title.
    """
    uneven = []
    for grid in grids:
        found = [i for i, (_, cells) in enumerate(_early_lines(grid)) if is_header(cells)]
        lines = list(_filled_lines(grid)) if found else []
        marked = [i for i in found if _is_marked(lines[i][1])]
        for i in (*(i for i in found if i not in marked), *reversed(marked)):
            headed = Headed(grid, lines[i - 1][1] if i else [], *lines[i], lines[i + 1 :])
            widths = {len(cells) for _, cells in headed.body if not _is_marked(cells)}
            if grid.separator != SPACES or widths <= {len(headed.header)}:
                yield headed
            elif not all(set(SEPARATORS) & set("".join(cells)) for _, cells in headed.body[:2]):
                uneven.append(headed)
    yield from uneven


def fields_named(cells: Iterable[str], vocabulary: Vocabulary) -> set[str]:
    """The fields that a row would name as a header."""
    return {
        heading.field
        for cell in islice(cells, _REQUIRED_WITHIN)
        if (heading := vocabulary.identify(cell)) and not heading.fits
    }


def no_header(grids: Sequence[Grid], vocabulary: Vocabulary, required: Sequence[str]) -> NoHeader:
    """The error for a missing header. It names what the likeliest row lacks."""
    best, error = 0, NoHeader(f"{grids[0].name}: found no header row with the columns {', '.join(required)}")
    for grid in grids:
        for line, cells in _early_lines(grid):
            # A single letter is likelier to be a node than a heading, and prose has a "to" here and there.
            named = fields_named((cell for cell in cells if cell[1:] and not is_unit(cell)), vocabulary)
            lacking = [field for field in required if field not in named]
            if lacking and len(named) > max(best, grid.separator == SPACES) and _filled(cells) > 1:
                columns = " or ".join(f'"{field}"' for field in lacking)
                advice = f"; name it with --map {lacking[0]}=NAME" if vocabulary.takes_choices else ""
                best = len(named)
                error = NoHeader(f"{grid.where(line)}: the header has no column {columns}{advice}")
                error.lacking = lacking
    return error


def read_table(
    headed: Headed,
    vocabulary: Vocabulary,
    required: Sequence[str],
    is_name: Callable[[str], bool],
    decimal: str | None,
) -> Table:
    """Read the rows, in which the `required` cells must not be empty."""
    grid, header = headed.grid, headed.header
    notes: list[str] = []
    headed = headed._replace(body=headed.live_rows(is_name, notes))
    place, units = _columns(headed, vocabulary)
    _require_whole_rows(headed)
    numeric = place.keys() & vocabulary.kinds.keys()
    # A row like the header is one from a page break, unless its cells are names that other rows use.
    elsewhere = {cell for _, cells in headed.body if cells != header for cell in cells} if not numeric else ()
    skips_header = not any(header[place[field]] in elsewhere for field in required)
    records: list[tuple[str, dict[str, str], list[str]]] = []
    totals = []
    for line, cells in headed.body:
        is_side_note = not any(cell for cell, heading in zip(cells, header, strict=False) if heading)
        if (skips_header and cells == header) or (is_side_note and not grid.separator):
            continue
        cells = cells + [""] * (len(header) - len(cells))
        named = {field: cells[position] for field, position in place.items()}
        if not records and (stated := _row_of_units(named, place, header)) and stated.keys() <= numeric:
            units |= {field: units[field] or unit for field, unit in stated.items()}
        elif _first(cells).casefold() in TOTALS and any(named[field] in BLANK for field in required):
            totals.append(line)
        elif empty := [field for field in required if not named[field]]:
            raise InputError(f"{grid.where(line)}: the cell for {empty[0]} is empty")
        else:
            records.append((grid.where(line), named, cells))
    numbers = (named[field] for _, named, _ in records for field in sorted(numeric))
    numerals = Numerals(numbers, grid.name, grid.separator, decimal)
    others = [position for position, text in enumerate(header) if text and position not in place.values()]
    return Table(
        tuple(Row(where, named, units, numerals) for where, named, _ in records),
        {field: header[position] for field, position in place.items()},
        units,
        {header[position]: [cells[position] for _, _, cells in records] for position in others},
        (*notes, *headed.left_out(totals, "taken for a total"), *numerals.notes),
    )


def clean_name(name: str) -> str:
    """A name without the differences that nobody can see: outer space, marks, the composition of accents."""
    if name.isascii():
        return name.strip()
    return unicodedata.normalize("NFC", name.translate(_INVISIBLE).replace("\xa0", " ")).strip()


def name_matcher(names: Iterable[str]) -> Callable[[str], str]:
    """A function from a name as typed to the one of `names`, if any, that it is but for case."""

    def folded(name: str) -> str:
        return unicodedata.normalize("NFKC", clean_name(name)).casefold()

    exactly = set(names)
    alike: dict[str, str | None] = {}
    for name in exactly:
        alike[folded(name)] = None if folded(name) in alike else name
    return lambda name: name if name in exactly else alike.get(folded(name)) or name


def table_bytes(header: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    """A CSV file that spreadsheets open as UTF-8 and in which no cell is a formula or a control code."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([inert(cell) for cell in row] for row in (header, *rows))
    return buffer.getvalue().encode("utf-8-sig")


def inert(cell: str) -> str:
    """`cell` with control characters spelled out, and an apostrophe before anything that starts a formula."""
    cell = "".join(c if c.isprintable() or c == "\xa0" else ascii(c)[1:-1] for c in cell)
    # A spreadsheet set to semicolons starts a new cell at each one.
    cell = re.sub(r';(?=[ "]*[=+@-])', ";'", cell)
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell


def _filled_lines(grid: Grid) -> Iterator[Line]:
    """The rows, trimmed, without those that are empty or only draw a rule."""
    for line, row in grid.lines():
        cells = [cell if isinstance(cell, StoredNumber) else clean_name(cell) for cell in row]
        if not all(len(cell) < 500 and _RULE.fullmatch(cell) for cell in cells if cell):
            yield line, cells


def _early_lines(grid: Grid) -> list[Line]:
    """The rows among which the header is sought. A broken quote may only mean another separator."""
    lines: list[Line] = []
    with suppress(InputError):
        lines.extend(islice(_filled_lines(grid), _HEADER_WITHIN))
    return lines


def _columns(headed: Headed, vocabulary: Vocabulary) -> tuple[dict[str, int], dict[str, str]]:
    """Each field's position and unit. Two headings of the same rank for one field are an error."""
    place, units = {}, {}
    for field, positions in vocabulary.resolve(headed.header, headed.column).items():
        names = [headed.header[position] for position in positions[:2]]
        best, *rival = filter(None, map(vocabulary.identify, names))
        if rival and rival[0].rank == best.rank:
            advice = f"; rename one, or choose with --map {field}=NAME" if vocabulary.takes_choices else ""
            raise InputError(
                f"{headed.grid.where(headed.line)}: {quoted(names[0])} and {quoted(names[1])} both name the "
                f"column {field}{advice}"
            )
        place[field], units[field] = positions[0], best.unit
    return place, units


def _require_whole_rows(headed: Headed) -> None:
    grid, body = headed.grid, headed.body
    width = max(position for position, heading in enumerate(headed.header) if heading) + 1
    if grid.may_be_cut and body[1:] and len(body[-1][1]) < min(width, *(len(row) for _, row in body[:-1])):
        raise InputError(f"{grid.where(body[-1][0])}: the last row is cut short; is the file truncated?")
    for line, cells in body:
        if grid.separator == SPACES and len(cells) != width:
            raise InputError(
                f"{grid.where(line)}: the row has {len(cells)} cells and the header {width}; where spaces "
                "part the cells, quote those with a space and write - in empty ones"
            )
        if grid.separator and any(cells[width:]):
            raise InputError(
                f"{grid.where(line)}: the row has more cells than the header; is a separator inside a cell?"
            )


def _row_of_units(named: Mapping[str, str], place: Mapping[str, int], header: list[str]) -> dict[str, str]:
    """The units by field, if the row has nothing else but headings that reach down into it."""
    filled = {field: cell for field, cell in named.items() if cell not in (*BLANK, header[place[field]])}
    units = {field: cell.strip("()[]") for field, cell in filled.items()}
    return units if all(map(is_unit, units.values())) else {}


def _first(cells: list[str]) -> str:
    return next(filter(None, cells))


def _filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")


def _is_marked(cells: list[str]) -> bool:
    return _first(cells).startswith(COMMENT_MARKS)
