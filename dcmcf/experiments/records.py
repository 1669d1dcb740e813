"""The results file, in CSV or JSON Lines. It is only ever appended to, a whole row at a time."""

import codecs
import json
import math
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, get_args

from certify.formats.files import require_writable
from certify.formats.text.decoding import looks_like_json, read_text
from certify.formats.text.tables import Row as TableRow
from certify.formats.text.tables import parse_table, table_bytes
from certify.problem.errors import InputError, quoted
from dcmcf.experiments.rows import PARTS, STATUSES, Row

_TYPES: dict[str, tuple[Any, ...]] = {
    field.name: get_args(field.type) or (field.type,) for field in fields(Row)
}
_NUMERIC = [name for name, kinds in _TYPES.items() if kinds[0] in (int, float)]
_REQUIRED = ("instance", "kind", "method", "status", "fingerprint")
_HEADER = table_bytes(list(_TYPES), [])


def read_rows(path: str | Path) -> list[Row]:
    """The rows of a results file, in order. A last line that a crash cut short is left out."""
    text = read_text(path)
    whole, _, tail = text.rpartition("\n")
    return _parse(whole if whole and _is_torn(tail) else text, str(path))


def require_results_file(path: str | Path) -> None:
    """Refuse, before any work, a name that results cannot be kept under."""
    _is_csv(Path(path))
    require_writable(path)
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"{path}: results need a regular file, so that a rerun can read them")


def open_results(path: str | Path, on_note: Callable[[str], None]) -> list[Row]:
    """Make the file ready for `append`, and return the rows that it already has."""
    path = Path(path)
    header = _HEADER if _is_csv(path) else b""
    try:
        content = path.read_bytes() if path.exists() else b""
        opening = header.rstrip().removeprefix(codecs.BOM_UTF8) or b'{"instance": "'
        if not opening.startswith(content.removeprefix(codecs.BOM_UTF8)[: len(opening)]):
            raise InputError(
                f"{path}: it is not as dcmcf bench wrote it, so it is left alone; choose a new name"
            )
        tail = content.rpartition(b"\n")[2]
        kept = content.removesuffix(tail) if _is_torn(tail.decode(errors="replace")) else content
        rows = _parse(kept.decode("utf-8-sig", errors="replace"), str(path)) if kept else []
        if kept != content:
            on_note(f"{path}: its last line was cut short, and is dropped")
            os.truncate(path, len(kept))
        _write(path, header if not kept else b"" if kept.endswith(b"\n") else b"\n")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    return rows


def append(path: str | Path, row: Row) -> None:
    """Add a row, and wait until it is on the disk."""
    values = asdict(row)
    if _is_csv(Path(path)):
        cells = ["" if value is None else str(value) for value in values.values()]
        line = table_bytes(list(_TYPES), [cells]).removeprefix(_HEADER)
    else:
        line = json.dumps(values, allow_nan=False).encode() + b"\n"
    try:
        _write(Path(path), line)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def _is_torn(line: str) -> bool:
    """A whole row ends with its fingerprint."""
    return not re.search(r"sha256:[0-9a-f]{16}" + ('"}' if line.startswith("{") else ""), line)


def _is_csv(path: Path) -> bool:
    if path.suffix.lower() not in (".csv", ".jsonl"):
        raise InputError(f"{path}: a results file ends in .csv or .jsonl")
    return path.suffix.lower() == ".csv"


def _write(path: Path, content: bytes) -> None:
    with open(path, "ab") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _parse(text: str, name: str) -> list[Row]:
    if looks_like_json(text):
        lines = enumerate(text.split("\n"), 1)
        return [_json_row(line, f"{name}: line {number}") for number, line in lines if line.strip()]
    table = parse_table(text, name, dict.fromkeys(_TYPES, ()), required=_REQUIRED, numeric=_NUMERIC)
    return [_csv_row(row) for row in table.rows]


def _csv_row(row: TableRow) -> Row:
    values: dict[str, Any] = {name: row.number(name) for name in _NUMERIC if row.text(name)}
    # The apostrophe is there to keep a spreadsheet from reading a formula.
    return _row({name: re.sub(r"^'(?=[=+@-])", "", row.text(name)) for name in _TYPES} | values, row.where)


def _json_row(line: str, where: str) -> Row:
    try:
        values = json.loads(line)
    except (ValueError, RecursionError):
        values = None
    if not isinstance(values, dict) or not values.keys() >= _TYPES.keys():
        raise InputError(f"{where}: it is not a result of dcmcf bench")
    return _row(values, where)


def _row(values: Mapping[str, Any], where: str) -> Row:
    row: dict[str, Any] = {}
    for name, (kind, *optional) in _TYPES.items():
        value = values[name]
        try:
            if kind is str:
                row[name] = str(value)
            elif kind is bool:
                row[name] = {"true": True, "false": False}[str(value).lower()]
            elif optional and value in (None, ""):
                row[name] = None
            elif math.isfinite(value):
                row[name] = kind(value)
            else:
                raise ValueError(value)
        except (KeyError, TypeError, ValueError, OverflowError):
            raise InputError(f"{where}: {name} cannot be {quoted(value)}") from None
    found = Row(**row)
    if not any(found.task in tasks for tasks in PARTS.values()):
        raise InputError(f"{where}: {quoted(' '.join(found.task))} is not a kind and method of dcmcf bench")
    if not found.failed and found.status not in STATUSES:
        raise InputError(f"{where}: status cannot be {quoted(found.status)}")
    return found
