"""Rows of cells. A sheet has them; text has them under each separator that it may use."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from certify.formats.text.decoding import require_small
from certify.formats.text.quantities import is_unit
from certify.problem.errors import InputError
from certify.problem.limits import MAX_ITEMS

Line = tuple[int, list[str]]
"""A line number and the cells of the row that starts there."""

COMMENT_MARKS = ("#", "//", "%", ";")
SEPARATORS, SPACES = ",;\t|", " "

_COLUMN = re.compile(r'"([^"]*)"|(\S+(?: \S+)*)')
"""Where two spaces part the cells, one may stand inside a cell."""

_WORD = re.compile(r'"([^"]*)"|([(\[][^)\]]{0,40}[)\]]|\S+)')
_TRAILING_COMMENT = re.compile(r"(?<=\S)\s+#\s.*")


class Grid(NamedTuple):
    """One way to see `name` as rows. A sheet has no `separator`. `may_be_cut` if the last line has no end."""

    name: str
    separator: str
    lines: Callable[[], Iterator[Line]]
    may_be_cut: bool = False

    @property
    def line_word(self) -> str:
        """What its user calls a line."""
        return "line" if self.separator else "row"

    def where(self, line: int) -> str:
        """The place of a line."""
        return f"{self.name}: {self.line_word} {line}"


def text_grids(text: str, name: str, *, spaced: bool = False) -> list[Grid]:
    """The readings of `text`, the likeliest first. If `spaced`, runs of spaces may part the cells too."""
    require_small(text, name)
    if max(map(text.count, SEPARATORS)) + text.count("\n") > MAX_ITEMS:
        raise _too_large(name)
    may_be_cut = not text.endswith("\n")
    grids = [Grid(name, mark, partial(_separated, text, name, mark), may_be_cut) for mark in SEPARATORS]
    patterns = (_WORD, _COLUMN) if spaced else ()
    return grids + [Grid(name, SPACES, partial(_spaced, text, name, each), may_be_cut) for each in patterns]


def _separated(text: str, name: str, separator: str) -> Iterator[Line]:
    # Space after a closing quote is harmless, but the strict reader, which notices an open quote, refuses it.
    text = re.sub(rf'(?<=[^"{re.escape(separator)}\s]") +(?=[{re.escape(separator)}\n]|\Z)', "", text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}: line {line}: a quoted cell is broken or too long ({error})") from None


def _spaced(text: str, name: str, pattern: re.Pattern[str]) -> Iterator[Line]:
    size = 0
    for number, line in enumerate(text.split("\n"), 1):
        cells: list[str] = []
        for match in pattern.finditer(_TRAILING_COMMENT.sub("", line)):
            cell = match[2] or match[1]
            if cells and _continues(cells, cell):
                cells[-1] += f" {cell}"
            else:
                cells.append(cell)
            if (size := size + 1) > MAX_ITEMS:
                raise _too_large(name)
        yield number, cells


def _continues(cells: list[str], word: str) -> bool:
    """Whether `word` belongs to the cell before it: a comment's mark, a heading or a number."""
    if len(cells) == 1 and cells[0] in COMMENT_MARKS:
        return True
    if word.startswith(("(", "[")):
        return len(cells[-1]) < 100 and is_unit(word.strip("()[]"))
    # Nodes stand first, and may well be called Mb or us.
    return len(cells) > 2 and cells[-1][-1:].isdigit() and len(word) > 1 and is_unit(word)


def _too_large(name: str) -> InputError:
    return InputError(f"{name}: the table has more than {MAX_ITEMS:,} cells")
