"""CSV tables as spreadsheets save them: any usual separator, a title above the header, local numbers."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from certify.formats.numerals import decimal_mark, plain_numeral
from certify.formats.text import require_small
from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_ITEMS
from certify.problem.numbers import exact

Line = tuple[int, list[str]]
"""A line number and the trimmed cells of the row that starts there."""

Columns = Mapping[str, Sequence[str]]
"""For each column, the other headings it may have."""

BLANK = ("", "-", "–", "—")
TOTALS = ("total", "totals", "sum", "grand total")

_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 50
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_BRACKETED = re.compile(r"([^(\[]*)[(\[]([^)\]]*)[)\]]")
_SUFFIXED = re.compile(r"(.*?)[ _]+(?:in[ _])?([^ _]+)")
_FORMULA_STARTS = ("=", "+", "-", "@")


@dataclass(frozen=True)
class Row:
    """One row. `where` names its file and line, and `cells` has an entry for each column of the table."""

    where: str
    cells: Mapping[str, str]
    decimal: str | None

    def text(self, column: str) -> str:
        """The cell, or "" if it is empty or the table has no such column."""
        return self.cells.get(column, "")

    def numeral(self, column: str) -> str:
        """The cell, with the number at its start rewritten with a decimal point and no grouping."""
        return plain_numeral(self.text(column), self.decimal, f"{self.where}, {column}")

    def number(self, column: str) -> Fraction:
        """The cell as an exact number."""
        return exact(self.numeral(column), f"{self.where}, {column}")


@dataclass(frozen=True)
class Table:
    """The rows, each column's unit, the headings not asked for, and the lines left out as totals."""

    rows: tuple[Row, ...]
    units: Mapping[str, str]
    unused: tuple[str, ...]
    totals: tuple[int, ...]


def parse_table(
    text: str,
    name: str,
    columns: Columns,
    *,
    required: Sequence[str],
    numeric: Sequence[str] = (),
    is_unit: Callable[[str], bool] = lambda _: False,
) -> Table:
    """Read the table whose header has the `required` columns, whose cells must not be empty.

    Headings match whatever their case, spacing and punctuation. The `numeric` columns decide together between
    decimal point and comma, and their headings may end in a unit: in brackets, or bare if it `is_unit`.
    """
    known = {_key(heading): column for column, others in columns.items() for heading in (column, *others)}

    def identify(heading: str) -> tuple[str | None, str]:
        if len(heading) > 100 or _key(heading := unicodedata.normalize("NFKC", heading)) in known:
            return known.get(_key(heading)), ""
        if (match := _BRACKETED.fullmatch(heading)) or (
            (match := _SUFFIXED.fullmatch(heading)) and is_unit(match[2])
        ):
            column = known.get(_key(match[1]))
            return (column, match[2].strip()) if column in numeric else (None, "")
        return None, ""

    found = find_header(text, name, lambda cells: {identify(cell)[0] for cell in cells} >= set(required))
    if found is None:
        raise NoHeader(f"{name}: found no header row with the columns {', '.join(required)}")
    separator, (header_line, header), body = found
    place: dict[str, int] = {}
    units, unused = {}, []
    for position, heading in enumerate(header):
        column, unit = identify(heading)
        if column is None:
            unused += [heading] if heading else []
        elif column in place:
            both = f"{quoted(header[place[column]])} and {quoted(heading)}"
            raise InputError(f"{name}: line {header_line}: {both} both name the column {column}")
        else:
            place[column], units[column] = position, unit
    records, totals = [], []
    for line, cells in body:
        named = _cells(cells, header, place, f"{name}: line {line}")
        filled = {column: cell.strip("()[]") for column, cell in named.items() if cell}
        if not records and filled and all(c in numeric and is_unit(cell) for c, cell in filled.items()):
            units |= {column: units[column] or unit for column, unit in filled.items()}
        elif next(filter(None, cells)).casefold() in TOTALS and not filled.keys() >= set(required):
            totals.append(line)
        elif cells != header:
            records.append((line, named))
    decimal = decimal_mark((cells.get(column, "") for _, cells in records for column in numeric), separator)
    rows = tuple(Row(f"{name}: line {line}", cells, decimal) for line, cells in records)
    for row in rows:
        for column in required:
            if not row.text(column):
                raise InputError(f"{row.where}: the cell for {column} is empty")
    return Table(rows, units, tuple(unused), tuple(totals))


class NoHeader(InputError):
    """The text is not a table of the kind that was sought."""


def find_header(
    text: str, name: str, is_header: Callable[[list[str]], bool]
) -> tuple[str, Line, list[Line]] | None:
    """The separator under which an early row `is_header`, that row, and the filled rows below it."""
    require_small(text, name)
    for separator in _SEPARATORS:
        if text.count(separator) + text.count("\n") > MAX_ITEMS:
            raise InputError(f"{name}: the table has more than {MAX_ITEMS:,} cells")
        lines = _lines(text, name, separator)
        try:
            header = next((line for line in islice(lines, _HEADER_WITHIN) if is_header(line[1])), None)
        except InputError:
            continue
        if header:
            return separator, header, [line for line in lines if not _is_comment(line[1])]
    return None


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


def _lines(text: str, name: str, separator: str) -> Iterator[Line]:
    # Space after a closing quote is harmless, but the strict reader, which notices an open quote, refuses it.
    text = re.sub(rf'(?<=[^"{re.escape(separator)}\s]") +(?=[{re.escape(separator)}\n]|\Z)', "", text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in reader:
            cells = [clean_name(cell) for cell in row]
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}: line {line}: a quoted cell is broken or too long ({error})") from None


def _cells(cells: list[str], header: list[str], place: Mapping[str, int], where: str) -> dict[str, str]:
    width = max(position for position, heading in enumerate(header) if heading) + 1
    if any(cells[width:]):
        raise InputError(f"{where}: the row has more cells than the header; is a separator inside a cell?")
    return {column: cells[position] if position < len(cells) else "" for column, position in place.items()}


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("#") and not any(cells[1:])


def _key(heading: str) -> str:
    return "".join(c for c in heading[:200].casefold() if c.isalnum())
