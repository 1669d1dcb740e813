"""From a file to text. Every reader starts here, so all accept the same encodings and sizes."""

import codecs
import re
from pathlib import Path

from certify.formats.text.packing import unpacked
from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_ITEMS, MAX_JSON_BYTES, MAX_TEXT_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""The containers in which workbooks come."""

_NOT_TEXT: dict[bytes | tuple[bytes, ...], str] = {
    ZIP: "a workbook or a zip archive; save the sheet as CSV, or unpack it",
    COMPOUND: "an Excel workbook; save the sheet as CSV",
    b"\x1f\x8b": "compressed twice with gzip; unpack it",
    (b"BZh91AY", b"\xfd7zXZ", b"7z\xbc\xaf", b"\x28\xb5\x2f\xfd", b"Rar!\x1a"): "compressed; unpack it",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05", b"ccopy_reg\n", b"(dp0\n", b"(lp0\n"): (
        "a Python pickle, which is never opened because it can run code; save the graph as GraphML"
    ),
    b"\x93NUMPY": "a NumPy array; save it as CSV",
    b"PAR1\x15": "a Parquet table; save it as CSV",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 5.0 MAT": "a MATLAB file",
    b"SQLite format 3\x00": "an SQLite database",
    (b"\x89PNG", b"\xff\xd8\xff"): "a picture",
    b"%PDF-": "a PDF document",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,200}?encoding\s*=\s*[\"']([\w.-]{1,40})")
_JSON_START = re.compile(r'\s*+(?:\{|\[\s*+(?:[\[\]{"\d-]|$))')
_JSON_LATER = re.compile(r'(?:^|\*/)[ \t]*+((?:\[\s*+)?\{\s*+"[^"\n]*+"\s*+:)', re.MULTILINE)


def read_text(path: str | Path, *, encoding: str | None = None, notes: list[str] | None = None) -> str:
    """A file's text, with "\\n" line ends. `encoding` applies where there is no byte-order mark.

    A file that is not Unicode and names no encoding is read as Windows-1252, and `notes` is told so.
    """
    return as_text(read_bytes(path), str(path), encoding, [] if notes is None else notes)


def as_text(data: bytes, path: str, encoding: str | None, notes: list[str]) -> str:
    """The text of the file `path`, whose content is `data`."""
    try:
        text = _decode(data, path, encoding, notes)
        text = text.lstrip("\ufeff").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")
    except MemoryError:
        raise InputError(f"{path}: there is not enough memory to read it") from None
    if not text or text.isspace():
        raise InputError(f"{path}: the file is empty")
    if "\x00" in text:
        raise InputError(f"{path}: line {line_at(text, text.index(chr(0)))}: a zero byte; this is not text")
    if not looks_like_json(text):
        require_small(text, path)
    return text


def require_small(text: str, name: str) -> None:
    """Hold `text` to the limits for everything but JSON."""
    if len(text) > MAX_TEXT_BYTES:
        raise InputError(f"{name}: the file is larger than the limit of {MAX_TEXT_BYTES >> 20} MiB")
    if text.count("\n") > MAX_ITEMS:
        raise InputError(f"{name}: the file has more than {MAX_ITEMS:,} lines")


def looks_like_json(text: str) -> bool:
    """Whether `text` opens a JSON object or array."""
    return bool(_JSON_START.match(text))


def refuse_prefaced_json(text: str, name: str) -> None:
    """Refuse JSON that follows a comment or a program's log, before it is mistaken for another format."""
    if found := _JSON_LATER.search(text, 0, 20_000):
        raise InputError(
            f"{name}: line {line_at(text, found.start(1))}: JSON has no comments, and must begin with its "
            "opening bracket; remove what stands before it"
        )


def line_at(text: str, offset: int) -> int:
    """The number of the line that holds `text[offset]`."""
    return text.count("\n", 0, offset) + 1


def read_bytes(path: str | Path) -> bytes:
    """A file's content, unpacked if it is compressed with gzip."""
    return unpacked(read_stored(path), str(path))


def read_stored(path: str | Path) -> bytes:
    """A file's bytes, within the limit for any file."""
    chunks, size = [], 0
    try:
        with open(path, "rb") as file:
            while chunk := file.read(2**20):
                chunks.append(chunk)
                size += len(chunk)
                if size > MAX_JSON_BYTES:
                    raise InputError(f"the file is larger than the limit of {MAX_JSON_BYTES >> 20} MiB")
        return b"".join(chunks)
    except MemoryError:
        raise InputError(f"{path}: there is not enough memory to read it") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def _decode(data: bytes, name: str, encoding: str | None, notes: list[str]) -> str:
    for magic, kind in _NOT_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"{name}: this is not text but {kind}")
    stated = next((codec for mark, codec in _MARKS if data.startswith(mark)), None) or _wide(data)
    if stated is None:
        # Editors save as UTF-8 without updating a declaration, and other text is seldom valid UTF-8.
        try:
            return data.decode()
        except UnicodeDecodeError:
            declared = _DECLARED.match(data)
            stated = encoding or (declared[1].decode() if declared else None)
        if stated is None and _mostly_utf8(data):
            stated = "UTF-8"
    try:
        text = data.decode(stated or "cp1252")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        kind = stated or "UTF-8 or Windows-1252"
        raise InputError(f"{name}: line {line}: the text is not valid {kind}; save it as UTF-8") from None
    except (LookupError, ValueError):
        raise InputError(f"{name}: unknown encoding {quoted(stated)}") from None
    if stated is None:
        notes.append(f"{name} is not UTF-8 and was read as Windows-1252; if names look wrong, use --encoding")
    return text


def _mostly_utf8(data: bytes) -> bool:
    """A stray byte in UTF-8 text is an error, not a reason to garble every accent."""
    text = data[:MAX_TEXT_BYTES].decode(errors="replace")
    accented = len(text) - len(text.encode("ascii", errors="ignore"))
    return accented >= 2 * text.count("\ufffd")


def _wide(data: bytes) -> str | None:
    """UTF-16 without a mark shows in the zero bytes of its ASCII characters."""
    even, odd = data[0:200:2], data[1:200:2]
    if odd.count(0) > len(odd) // 2 and even.count(0) <= len(even) // 8:
        return "utf-16-le"
    if even.count(0) > len(even) // 2 and odd.count(0) <= len(odd) // 8:
        return "utf-16-be"
    return None
