"""A program that reads a workbook from standard input and prints its cells as JSON.

calamine allocates each sheet's whole rectangle and aborts the process if it cannot, which one stray cell in a
far corner brings about. So it runs here, in a process of its own with bounded memory.
"""

import io
import json
import re
import sys
import zipfile
from contextlib import suppress
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_ITEMS, MAX_TEXT_BYTES

MAX_UNPACKED_BYTES = 256 * 2**20
MAX_MEMORY_BYTES = 2**30

_VALUELESS = re.compile(
    rb'<(?:\w+:)?c\b[^<>]*\bt="e"'
    rb'|<(?:\w+:)?c\b(?![^<>]*\bt="str")[^<>]*><(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)'
    rb"(?!\s*<(?:\w+:)?v>[^<])"
    rb'|calcext:value-type="error"'
)
"""An error or a formula without a saved value in .xlsx, or an error in .ods. calamine reads them as empty."""

_XLS_ERROR = re.compile(
    rb"(?:\x05\x02\x08\x00.{6}(?=.\x01)|\x06\x00.{8}\x02.(?=.{4}\xff\xff))[\x00\x07\x0f\x17\x1d\x24\x2a]",
    re.DOTALL,
)
"""Likewise in .xls: a BoolErr or a Formula record, up to its error code (MS-XLS 2.4.24 and 2.4.127)."""


def read_cells(data: bytes) -> dict[str, Any]:
    """The visible sheets' filled rows by name and number, the hidden sheets, and the cells without value."""
    valueless = _count_valueless(data)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets, hidden, area = {}, [], 0
    for about in workbook.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible:
            hidden.append(about.name)
        elif about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            area += sheet.height * sheet.width
            if area > MAX_ITEMS:
                raise InputError(
                    f"with the sheet {quoted(about.name)} it spans more than {MAX_ITEMS:,} cells"
                )
            sheets[about.name] = _rows(sheet)
    texts = (cell for rows in sheets.values() for _, row in rows for cell in row if isinstance(cell, str))
    if sum(map(len, texts)) > MAX_TEXT_BYTES:
        raise InputError(f"its cells hold more than {MAX_TEXT_BYTES >> 20} MiB of text")
    return {"sheets": sheets, "hidden": hidden, "valueless": valueless}


def _count_valueless(data: bytes) -> int:
    if not data.startswith(b"PK"):
        return len(_XLS_ERROR.findall(data))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise InputError(f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MiB")
        if not any(part.filename.lower().startswith(("xl/", "content.xml")) for part in parts):
            raise InputError("this is a zip archive, not a workbook; unpack it")
        sheets = [
            part for part in parts if re.fullmatch(r"xl/worksheets/[^/]*\.xml|content\.xml", part.filename)
        ]
        return sum(1 for part in sheets for _ in _VALUELESS.finditer(archive.read(part)))


def _rows(sheet: CalamineSheet) -> list[tuple[int, list[str | float]]]:
    """Numbers stay numbers. A cell that is merged downwards stands in each of its rows."""
    rows = [[cell if type(cell) in (int, float) else str(cell) for cell in row] for row in sheet.to_python()]
    top, left = sheet.start or (0, 0)
    for (first, column), (last, last_column) in sheet.merged_cell_ranges or ():
        if column == last_column and first >= top and 0 <= column - left < sheet.width:
            for row in rows[first - top + 1 : last - top + 1]:
                row[column - left] = rows[first - top][column - left]
    numbered: list[tuple[int, list[Any]]] = list(enumerate(rows, top + 1))
    return [(number, row) for number, row in numbered if any(cell != "" for cell in row)]


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        for limit, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, MAX_MEMORY_BYTES)):
            # The limit may be lower already, and macOS does not offer that on memory.
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (most, most))


def main() -> None:
    """Print the cells, or why there are none."""
    _limit_memory()
    try:
        answer = read_cells(sys.stdin.buffer.read())
    except InputError as error:
        answer = {"error": str(error)}
    except PasswordError:
        answer = {"error": "the workbook has a password; save it without one"}
    except MemoryError:
        raise
    except Exception as error:
        answer = {"error": f"it cannot be read as a workbook: {quoted(str(error))}"}
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
