"""Numbers as spreadsheets write them around the world: 1,234.5 and 1.234,5 and 1 234,5."""

import re
from collections.abc import Iterable

from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_DIGITS

_LEADING = re.compile(r"([+-]?)([\d.,]+(?:[ '’\u202f\u2009]\d[\d.,]*)*)(.*)", re.ASCII | re.DOTALL)
_NARROW = str.maketrans("−０１２３４５６７８９．，", "-0123456789.,")
_SPACED = r"[ '’\u202f\u2009]"
_FORMS = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:(?:[{group}]|{_SPACED})\d{{3}})+)(?:[{mark}](\d*))?")
    for mark, group in (".,", ",.")
}


def decimal_mark(cells: Iterable[str], separator: str) -> str | None:
    """The decimal mark of a table, as the cells that can be read only one way show it.

    Failing those, the separator suggests one. That is returned with a question mark, and the other mark is
    then not taken for grouping. None means that the cells disagree.
    """
    shown: set[str] = set()
    for cell in cells:
        match = _LEADING.match(cell[:MAX_DIGITS].translate(_NARROW))
        if match and len(readings := _readings(match[2])) == 1:
            shown.update(readings)
    if not shown:
        return ",?" if separator == ";" else ".?"
    return shown.pop() if len(shown) == 1 else None


def plain_numeral(cell: str, decimal: str | None, where: str) -> str:
    """`cell` with its leading number written with a decimal point and no grouping."""
    match = _LEADING.fullmatch(cell.translate(_NARROW)) if len(cell) <= MAX_DIGITS else None
    if not match or not (readings := _readings(match[2])):
        return cell
    values = sorted(set(readings.values()))
    if len(values) == 1:
        value = values[0]
    elif decimal is not None and (decimal in readings or decimal[0] in match[2]):
        value = readings[decimal[0]]
    else:
        fraction, whole = values
        raise InputError(
            f"{where}: {quoted(cell)} may mean {whole} or {fraction}; write it as {whole} or {fraction}0"
        )
    return match[1] + value + match[3]


def _readings(digits: str) -> dict[str, str]:
    """For each decimal mark under which `digits` is a number, that number."""
    readings = {}
    for mark, form in _FORMS.items():
        if match := form.fullmatch(digits):
            readings[mark] = re.sub(r"\D", "", match[1]) + ("" if match[2] is None else f".{match[2]}")
    return readings
