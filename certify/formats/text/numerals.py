"""Numbers as spreadsheets write them around the world: 1,234.5 and 1.234,5 and 1 234,5."""

import re
from collections.abc import Iterable

from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_DIGITS

MARKS = {"point": ".", "comma": ","}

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
        shown: set[str] = set()
        doubtful: list[tuple[str, dict[str, str]]] = []
        for cell in dict.fromkeys(cell for cell in cells if not isinstance(cell, StoredNumber)):
            for _, digits in _NUMERAL.findall(cell[:MAX_DIGITS].translate(_NARROW)):
                readings = _readings(digits)
                if len(readings) == 1:
                    shown.update(readings)
                elif len(set(readings.values())) > 1:
                    doubtful.append((digits, readings))
        self._is_guess = not (chosen or shown)
        suggested = "," if separator == ";" else "."
        self._mark = chosen or (None if len(shown) > 1 else shown.pop() if shown else suggested)
        self.notes: list[str] = []
        for digits, readings in doubtful if self._mark and not chosen else ():
            if self._mark and self._is_guess == (self._mark in digits):
                (word, _), (other_word, other) = sorted(MARKS.items(), key=lambda item: item[1] != self._mark)
                self.notes.append(
                    f"{name}: the decimal separator is taken to be a {word}, so {quoted(digits)} is "
                    f"{_trimmed(readings[self._mark])}; for {_trimmed(readings[other])}, "
                    f"give --decimal {other_word}"
                )
                break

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
    marks = {**MARKS, "dot": ".", ".": ".", ",": ","}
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


def _trimmed(number: str) -> str:
    return number.rstrip("0").rstrip(".") if "." in number else number
