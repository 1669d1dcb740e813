"""Reading and writing JSON files. A write either completes or leaves the old file as it was."""

import json
import os
import secrets
from pathlib import Path

from certify.problem.errors import InputError
from certify.problem.numbers import exact


def read_json(path: str | Path) -> object:
    """Decode a JSON file, with its numbers exact."""
    try:
        return json.loads(Path(path).read_bytes(), parse_float=lambda text: exact(text, str(path)))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None


def write_json(path: str | Path, document: object) -> None:
    """Write a JSON file atomically."""
    write_atomically(path, (json.dumps(document, separators=(",", ":")) + "\n").encode())


def write_atomically(path: str | Path, content: bytes) -> None:
    """Replace the file at `path` with `content` in one step."""
    target = Path(path)
    scratch = target.with_name(f".{target.name}.{secrets.token_hex(4)}")
    try:
        scratch.write_bytes(content)
        os.replace(scratch, target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        scratch.unlink(missing_ok=True)
