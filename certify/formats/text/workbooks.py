"""The sheets of a workbook (.xlsx, .xls, .ods) as grids."""

import json
import os
import subprocess
import sys
from functools import partial
from typing import Any, NamedTuple

from certify.formats.text.grids import Grid
from certify.formats.text.numerals import StoredNumber
from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_TEXT_BYTES

MAX_SECONDS = 30


class Workbook(NamedTuple):
    """The visible sheets that are not empty, the names of the hidden ones, and the cells without a value."""

    sheets: dict[str, Grid]
    hidden: list[str]
    valueless: int


def open_workbook(data: bytes, name: str) -> Workbook:
    """Read the file `name`, whose content is `data`."""
    if len(data) > MAX_TEXT_BYTES:
        raise InputError(f"{name}: the file is larger than the limit of {MAX_TEXT_BYTES >> 20} MiB")
    answer = _ask(data, name)
    sheets = {}
    for title, rows in answer["sheets"].items():
        if lines := [(number, list(map(_cell, row))) for number, row in rows]:
            sheets[title] = Grid(f"{name}, sheet {quoted(title)}", "", partial(iter, lines))
    return Workbook(sheets, answer["hidden"], answer["valueless"])


def _ask(data: bytes, name: str) -> Any:
    command = [sys.executable, "-P", "-m", "certify.formats.text.workbook_cells"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=MAX_SECONDS, env=environment)
    except subprocess.TimeoutExpired:
        raise InputError(f"{name}: the workbook takes more than {MAX_SECONDS} s to read") from None
    if b"ModuleNotFoundError" in done.stderr:
        raise InputError(f"{name}: workbooks need the package python-calamine; install it, or save as CSV")
    if done.returncode:
        raise InputError(
            f"{name}: the workbook is damaged, or too large for the memory allowed; "
            "does a sheet have a stray cell far from its table?"
        )
    answer = json.loads(done.stdout)
    if "error" in answer:
        raise InputError(f"{name}: {answer['error']}")
    return answer


def _cell(value: str | float) -> str:
    """A number has the 15 digits that spreadsheets show, so that 0.1 + 0.2 is 0.3."""
    return value if isinstance(value, str) else StoredNumber(f"{value:.15g}")
