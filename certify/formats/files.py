"""Reading JSON files, and writing any file. A write either completes or leaves the old file as it was."""

import errno
import json
import os
import secrets
import shutil
import sys
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from certify.formats.text.decoding import read_text
from certify.formats.text.packing import is_packed_name, packed
from certify.formats.text.strict_json import parse_json
from certify.problem.errors import InputError, quoted

_STANDARD_OUTPUT = ("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")


def read_json(path: str | Path) -> object:
    """Decode a JSON file, with its numbers exact. It must be Unicode: no code page is guessed."""
    return parse_json(read_text(path, encoding="UTF-8"), str(path))


def write_json(path: str | Path, document: object) -> None:
    """Write a JSON file atomically. A fraction, as `read_json` makes of a decimal, is written as text."""

    def written(value: object) -> str:
        if not isinstance(value, Fraction):
            raise InputError(f"{path}: cannot be written: {quoted(value)} has no form in JSON")
        return str(value)

    write_atomically(path, (json.dumps(document, separators=(",", ":"), default=written) + "\n").encode())


def require_writable(*outputs: str | Path | None, inputs: tuple[str | Path | None, ...] = ()) -> None:
    """Refuse, before any work, outputs that cannot be written or would replace an input or each other."""
    taken = [(path, "an input") for path in inputs if path is not None and os.path.exists(path)]
    for path in outputs:
        if path is None or is_stream(path):
            continue
        for other, role in taken:
            if _same_file(path, other):
                raise InputError(f"{path}: will not be written, because it is also {role}")
        taken.append((path, "another output"))
        try:
            scratch = _scratch_for(path)
            scratch.touch(exist_ok=False)
            scratch.unlink()
        except (OSError, ValueError) as error:
            raise _unwritable(path, error) from None


def write_atomically(path: str | Path, content: bytes) -> None:
    """Replace the file at `path` with `content` in one step, through links and keeping its mode.

    A device or a pipe is written to, not replaced. A name that ends in .gz gets the content compressed.
    """
    if is_packed_name(path):
        content = packed(content)
    try:
        if str(path) in _STANDARD_OUTPUT:
            sys.stdout.flush()
            with open(1, "wb", closefd=False) as output:
                output.write(content)
        elif is_stream(path):
            with open(path, "ab") as stream:
                stream.write(content)
        else:
            _replace(path, content)
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None


def _replace(path: str | Path, content: bytes) -> None:
    target, scratch = os.path.realpath(path), _scratch_for(path)
    try:
        with open(scratch, "xb") as file:
            with suppress(FileNotFoundError):
                shutil.copymode(target, scratch)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(scratch, target)
    finally:
        with suppress(OSError):
            scratch.unlink()


def _scratch_for(path: str | Path) -> Path:
    """A fresh name beside the file that `path` leads to, if that file may be replaced."""
    target = Path(os.path.realpath(path))
    if str(path).endswith(os.sep) or target.is_dir():
        raise OSError(errno.EISDIR, "it is a folder")
    with suppress(FileNotFoundError):
        target.stat()
        if not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
    return target.with_name(f".dcmcf-{secrets.token_hex(8)}")


def is_stream(path: str | Path) -> bool:
    """Whether writing to `path` adds to what was written before, as with a pipe or a device."""
    if str(path) in (*_STANDARD_OUTPUT, "/dev/stderr"):
        return True
    return os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))


def _same_file(one: str | Path, other: str | Path) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def _unwritable(path: str | Path, error: Exception) -> InputError:
    reason = "its folder does not exist" if isinstance(error, FileNotFoundError) else None
    return InputError(f"{path}: cannot be written: {reason or getattr(error, 'strerror', error)}")
