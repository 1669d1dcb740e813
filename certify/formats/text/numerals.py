"""Numbers as spreadsheets write them around the world: 1,234.5 and 1.234,5 and 1 234,5."""

import re
from collections.abc import Iterable
from fractions import Fraction

from certify.formats.text.decimals import shown
from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_DIGITS

_NAMES = {".": "point", ",": "comma"}

_NUMERAL = re.compile(r"(^[+-]?|[x×*+] ?)([\d.,]+(?:[ '’\u202f\u2009]\d[\d.,]*)*)", re.ASCII | re.IGNORECASE)
"""The number that begins a cell, or a later one in a bundle such as 2x2,5G."""

_NARROW = str.maketrans("−０１２３４５６７８９．，", "-0123456789.,")
_SPACED = r"[ '’\u202f\u2009]"
_FORMS = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:(?:[{group}]|{_SPACED})\d{{3}})+)(?:[{mark}](\d*))?")
    for mark, group in (".,", ",.")
}


class StoredNumber(str):
    """A cell that a workbook stores as a number. It has a decimal point whatever the user's language."""


class Numerals:
    """Reads the numbers of one table.

    A cell such as 1.200 has two readings. The `chosen` decimal mark decides, or else the mark that the other
    cells show. Failing both, the separator suggests a mark, and the other one is not taken for grouping.
    `notes` tells of a suggested mark, and of grouping that was inferred.
    """

    def __init__(self, cells: Iterable[str], name: str, separator: str, chosen: str | None = None) -> None:
        evident: set[str] = set()
        doubtful = []
        for cell in dict.fromkeys(cell for cell in cells if not isinstance(cell, StoredNumber)):
            for _, digits in _NUMERAL.findall(cell[:MAX_DIGITS].translate(_NARROW)):
                readings = _readings(digits)
                if len(readings) == 1:
                    evident.update(readings)
                elif len(set(readings.values())) > 1:
                    doubtful.append(digits)
        self._is_guess = not (chosen or evident)
        suggested = "," if separator == ";" else "."
        self._mark = chosen or (None if len(evident) > 1 else evident.pop() if evident else suggested)
        self.notes: list[str] = []
        if self._mark and not chosen:
            mark = self._mark
            risky = [digits for digits in doubtful if (mark in digits) == self._is_guess]
            self.notes = [f"{name}: {_reading_taken(digits, mark)}" for digits in risky[:1]]

    def plain(self, cell: str, where: str) -> str:
        """`cell` with its numbers written with a decimal point and no grouping."""
        if isinstance(cell, StoredNumber) or len(cell) > MAX_DIGITS:
            return cell

        def rewritten(match: re.Match[str]) -> str:
            sign, digits = match.groups()
            readings = _readings(digits)
            values = sorted(set(readings.values())) or [digits]
            if len(values) == 1:
                return sign + values[0]
            if self._mark and (self._mark in digits or not self._is_guess):
                return sign + readings[self._mark]
            fraction, whole = values
            raise InputError(
                f"{where}: {quoted(cell)} may mean {whole} or {fraction}; write it as {whole} or "
                f"{fraction}0, or give --decimal"
            )

        return _NUMERAL.sub(rewritten, cell.translate(_NARROW))


def decimal_mark(word: object) -> str | None:
    """The mark that the user chose, by its name or as itself."""
    marks = {spelling: mark for mark, name in _NAMES.items() for spelling in (mark, name)}
    if word is not None and str(word).lower() not in marks:
        raise InputError(f"--decimal: expected point or comma, found {quoted(word)}")
    return marks.get(str(word).lower())


def _readings(digits: str) -> dict[str, str]:
    """For each decimal mark under which `digits` is a number, that number."""
    readings = {}
    for mark, form in _FORMS.items():
        if match := form.fullmatch(digits):
            whole = match[1] if match[1].isdigit() else re.sub(r"\D", "", match[1])
            readings[mark] = whole if match[2] is None else f"{whole}.{match[2]}"
    return readings


def _reading_taken(digits: str, mark: str) -> str:
    """How doubtful `digits` are read under `mark`, and how to have the other reading."""
    value = {each: shown(Fraction(number), len(digits)) for each, number in _readings(digits).items()}
    [other] = _NAMES.keys() - {mark}
    return (
        f"the decimal separator is taken to be a {_NAMES[mark]}, so {quoted(digits)} is {value[mark]}; "
        f"for {value[other]}, give --decimal {_NAMES[other]}"
    )
