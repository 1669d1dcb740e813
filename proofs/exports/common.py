"""What the exports share: names that other tools can read, and a folder to write to."""

import unicodedata
from collections.abc import Container
from pathlib import Path

from certify.problem.errors import InputError


def in_ascii(name: str) -> str:
    """γ as gamma and x₀ as x0."""
    letters = unicodedata.normalize("NFKC", name)
    return "".join(c if c.isascii() else unicodedata.name(c, "v").split()[-1].lower() for c in letters)


def fresh(name: str, taken: Container[str]) -> str:
    """`name`, with a number if it is taken."""
    candidate, count = name, 1
    while candidate in taken:
        count += 1
        candidate = f"{name}_{count}"
    return candidate


def make_folder(folder: str | Path) -> None:
    """Make `folder` unless it exists."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise InputError(f"{folder}: cannot be made a folder: {getattr(error, 'strerror', error)}") from None
