"""JSON from strangers: exact numbers, no repeated keys, and sizes measured before anything is built."""

import json
import re
from fractions import Fraction
from itertools import accumulate, count
from typing import NoReturn

from certify.formats.text.decoding import line_at
from certify.problem import limits
from certify.problem.errors import InputError, quoted
from certify.problem.numbers import exact

_DIGITS_AS_ZERO = bytes(ord("0") if chr(byte) in "0123456789" else byte for byte in range(256))
_NOT_STRUCTURE = bytes(byte for byte in range(256) if byte not in b'"[]{}')
_DEPTH_CHANGE = bytes(1 if byte in b"[{" else 255 for byte in range(256))


class _Refused(Exception):
    """A fault, and a pattern whose first match is its likely place: the decoder's hooks are told none."""

    def __init__(self, reason: str, pattern: str | None = None) -> None:
        self.reason, self.pattern = reason, pattern


def parse_json(text: str, name: str, *, allow_nan: bool = False) -> object:
    """Decode `text`, which came from the file `name`. Decimals become fractions, and an allowed NaN text."""
    decimals = count(1)

    def decimal(token: str) -> Fraction:
        if next(decimals) > limits.MAX_ITEMS:
            raise _Refused(f"more than {limits.MAX_ITEMS:,} unquoted decimals")
        try:
            return exact(token, "")
        except InputError as error:
            raise _Refused(str(error).removeprefix(": "), re.escape(token[:100])) from None

    try:
        _measure(text.encode(errors="replace"), name)
        constant = str if allow_nan else _constant
        return json.loads(text, parse_float=decimal, parse_constant=constant, object_pairs_hook=_object)
    except _Refused as refusal:
        found = re.search(refusal.pattern, text) if refusal.pattern else None
        place = f"line {line_at(text, found.end())}: " if found else ""
        raise InputError(f"{name}: {place}{refusal.reason}") from None
    except json.JSONDecodeError as error:
        ended = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        reason = "the JSON ends too soon; is the file truncated?" if ended else f"not valid JSON: {error.msg}"
        raise InputError(f"{name}: line {error.lineno}, column {error.colno}: {reason}") from None
    except (MemoryError, RecursionError):
        raise InputError(f"{name}: there is not enough memory to read it") from None


def _measure(data: bytes, name: str) -> None:
    long_number = data.translate(_DIGITS_AS_ZERO).find(b"0" * (limits.MAX_DIGITS + 1))
    if long_number >= 0:
        line = data.count(b"\n", 0, long_number) + 1
        raise InputError(f"{name}: line {line}: a number has more than {limits.MAX_DIGITS} characters")
    marks = data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE)
    objects = marks.count(b'"') // 2
    most = max(limits.MAX_JSON_OBJECTS, len(data) // limits.BYTES_AN_OBJECT)
    if objects <= most:
        # Dropping two adjacent quotes leaves every other mark on its side of a string's boundary.
        marks = b"".join(marks.replace(b'""', b"").split(b'"')[::2])
        objects += marks.count(b"[") + marks.count(b"{")
    if objects > most:
        raise _Refused(f"more than {most:,} strings, arrays and objects")
    changes = memoryview(marks.translate(_DEPTH_CHANGE)).cast("b")
    if max(accumulate(changes), default=0) > limits.MAX_NESTING:
        raise _Refused(f"arrays and objects are nested more than {limits.MAX_NESTING} deep")


def _constant(token: str) -> NoReturn:
    raise _Refused(f"{token} is not a finite number", rf"[:,\[]\s*{token}")


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    result = dict(pairs)
    if len(result) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                first, value = pairs[0]
                label = f"{quoted(first)}: {quoted(value)}"
                raise _Refused(f"the key {quoted(key)} is repeated in the object that begins {label}")
            seen.add(key)
    return result
