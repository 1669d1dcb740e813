"""CSV tables as spreadsheets save them: any usual separator, a title above the header, local numbers."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from certify.formats.text.decoding import require_small
from certify.formats.text.numerals import decimal_mark, plain_numeral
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


@dataclass(frozen=True)
class _Heading:
    column: str
    unit: str
    is_own_name: bool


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

    def identify(cell: str) -> _Heading | None:
        heading = unicodedata.normalize("NFKC", cell[:100])
        split = _BRACKETED.fullmatch(heading)
        if not split and _key(heading) not in known:
            split = _SUFFIXED.fullmatch(heading)
            split = split if split and is_unit(split[2]) else None
        if split and (column := known.get(_key(split[1]), "")) in numeric:
            return _Heading(column, split[2].strip(), _key(split[1]) == _key(column))
        column = known.get(_key(heading), "")
        return _Heading(column, "", _key(heading) == _key(column)) if column else None

    def is_header(cells: list[str]) -> bool:
        return {found.column for cell in set(cells) if (found := identify(cell))} >= set(required)

    found = find_header(text, name, is_header)
    if found is None:
        raise NoHeader(f"{name}: found no header row with the columns {', '.join(required)}")
    separator, (header_line, header), body = found
    place, units = _places(header, list(map(identify, header)), f"{name}: line {header_line}")
    width = max(position for position, heading in enumerate(header) if heading) + 1
    if (
        len(body) > 1
        and len(body[-1][1]) < min(width, *(len(cells) for _, cells in body[:-1]))
        and text[-1] != "\n"
    ):
        raise InputError(f"{name}: line {body[-1][0]}: the last row is cut short; is the file truncated?")
    records: list[tuple[str, dict[str, str]]] = []
    totals = []
    for line, cells in body:
        where = f"{name}: line {line}"
        if any(cells[width:]):
            raise InputError(
                f"{where}: the row has more cells than the header; is a separator inside a cell?"
            )
        named = {
            column: cells[position] if position < len(cells) else "" for column, position in place.items()
        }
        filled = {column: cell.strip("()[]") for column, cell in named.items() if cell not in BLANK}
        if not records and filled and all(c in numeric and is_unit(cell) for c, cell in filled.items()):
            units |= {column: units[column] or unit for column, unit in filled.items()}
        elif next(filter(None, cells)).casefold() in TOTALS and not filled.keys() >= set(required):
            totals.append(line)
        elif empty := [column for column in required if not named[column]]:
            raise InputError(f"{where}: the cell for {empty[0]} is empty")
        elif cells != header:
            records.append((where, named))
    decimal = decimal_mark((cells.get(column, "") for _, cells in records for column in numeric), separator)
    unused = tuple(
        heading for position, heading in enumerate(header) if heading and position not in place.values()
    )
    return Table(tuple(Row(where, cells, decimal) for where, cells in records), units, unused, tuple(totals))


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


def _places(
    header: list[str], headings: list[_Heading | None], where: str
) -> tuple[dict[str, int], dict[str, str]]:
    """Each column's position and unit. A column's own name wins over its other headings."""
    named = {heading.column for heading in headings if heading and heading.is_own_name}
    place: dict[str, int] = {}
    units = {}
    for position, heading in enumerate(headings):
        if heading and (heading.is_own_name or heading.column not in named):
            if heading.column in place:
                both = f"{quoted(header[place[heading.column]])} and {quoted(header[position])}"
                raise InputError(f"{where}: {both} both name the column {heading.column}")
            place[heading.column], units[heading.column] = position, heading.unit
    return place, units


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("#") and not any(cells[1:])


def _key(heading: str) -> str:
    return "".join(c for c in heading[:200].casefold() if c.isalnum())
