"""Reading weights from text: a plain list, a JSON array, or a table with a column of weights."""

import re
from fractions import Fraction
from pathlib import Path

from certify.formats.text.decoding import looks_like_json, read_text
from certify.formats.text.strict_json import parse_json
from certify.formats.text.tables import NoHeader, clean_name, parse_table
from certify.problem.errors import InputError, quoted
from certify.problem.fields import array, record
from certify.problem.numbers import exact
from reductions.partition.weights import Weights, checked_weight, checked_weights

MAX_CHARACTERS = 1_000_000

# Three decimals are left out: "4.000" is four thousand in much of the world.
_WHOLE = re.compile(r"[+-]?\d+(?:\.0{1,2}|(?:\.\d+)?[eE][+-]?\d+)?", re.ASCII)
# A spreadsheet's error value, such as #DIV/0!, is a missing weight and not a comment.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]{1,20}[!?]).*")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[, ]\d{3})+|\d+,\d+")


def read_weights(path: str | Path, notes: list[str] | None = None) -> Weights:
    """The weights in a file. `notes` is told of rows that are left out, and of any guess."""
    return parse_weights(read_text(path), str(path), notes)


def parse_weights(text: str, name: str, notes: list[str] | None = None) -> Weights:
    """The weights in the text of the file `name`."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"{name}: a file of weights is limited to {MAX_CHARACTERS:,} characters")
    weights = (
        _from_json(text, name)
        if looks_like_json(text)
        else _from_table(text, name, [] if notes is None else notes)
    )
    try:
        return checked_weights(weights)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def parse_arguments(words: list[str]) -> Weights:
    """The weights on a command line: one an argument, or a single argument that lists them all."""
    if len(words) == 1:
        return tuple(_from_line(words[0], "weights"))
    return tuple(_from_word(word.rstrip(",;"), f"weight {number}") for number, word in enumerate(words, 1))


def _from_line(line: str, where: str) -> list[int]:
    """The weights on one line. A bare comma separates them only if nothing else does."""
    line = clean_name(re.sub('["“”]', "", line)).replace("−", "-").strip(",; \t")
    words = re.split(r"[ \t]*,[, \t]*" if not re.search(r"[ \t;]", line) else r"[ \t;]+,*|,+[ \t]+", line)
    return [_from_word(word, where) for word in words if word]


def _from_word(word: str, where: str) -> int:
    if not _WHOLE.fullmatch(word):
        raise InputError(f"{where}: {quoted(word)} is not a whole number in plain digits")
    return _from_number(exact(word, where), where)


def _from_number(value: Fraction, where: str) -> int:
    if value.denominator != 1:
        raise InputError(f"{where}: {quoted(str(value))} is not a whole number")
    return checked_weight(value.numerator, where)


def _from_json(text: str, name: str) -> list[int]:
    document = parse_json(text, name)
    items = array(
        document if isinstance(document, list) else record(document, name, "weights")["weights"], name
    )
    places = [f"{name}: weight {number}" for number in range(1, len(items) + 1)]
    return [_from_number(exact(item, where), where) for item, where in zip(items, places, strict=True)]


def _from_table(text: str, name: str, notes: list[str]) -> list[int]:
    lines = [clean_name(_COMMENT.sub("", line)) for line in text.split("\n")]
    # A lone heading may stand above a plain list, whose rows a table would take for grouped digits.
    if not any(re.fullmatch(r"[\W_]*(weights?|sizes?|w)[\W_]*", line, re.IGNORECASE) for line in lines):
        columns = {"weight": ["weights", "size", "sizes", "w"]}
        try:
            table = parse_table(
                text, name, columns, required=["weight"], numeric=["weight"], is_name=lambda _: False
            )
            notes += table.notes
            return [_from_number(row.number("weight"), row.where) for row in table.rows]
        except NoHeader:
            pass
    return _from_list(lines, name)


def _from_list(lines: list[str], name: str) -> list[int]:
    rows: dict[int, list[int]] = {}
    for number, line in enumerate(lines, 1):
        title = not rows and line.lstrip('"“')[:1].isalpha() and not re.search(r"\d[\s,;]+\d", line)
        if not title and (row := _from_line(line, f"{name}: line {number}")):
            rows[number] = row
    widths = {len(row) for row in rows.values()}
    for number, row in rows.items() if len(rows) > 1 else ():
        grouped = 1 in widths and _GROUPED.fullmatch(lines[number - 1].strip('",; \t'))
        if grouped or len(row) == max(widths) == 2:
            raise InputError(
                f"{name}: line {number}: {quoted(lines[number - 1])} may be several weights, one number, or "
                'a label and a weight; write one plain weight a line, or head the column "weight"'
            )
    return [weight for row in rows.values() for weight in row]
