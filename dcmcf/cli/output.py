"""What every command prints, and how it exits. Names from files are only ever shown as plain text."""

import json
import sys
import unicodedata
from collections.abc import Mapping
from enum import IntEnum
from typing import Annotated, NoReturn

import typer

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]


class Exit(IntEnum):
    """The exit codes."""

    DONE = 0
    REJECTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERRUPTED = 130


def plain(line: str) -> str:
    """`line` with control and formatting characters spelled out, so that a terminal cannot act on them."""
    return "".join(
        ascii(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cf", "Cs", "Zl", "Zp") else c for c in line
    )


def say(*lines: str) -> None:
    """Print lines of the result."""
    for line in lines:
        print(plain(line), flush=True)


def note(line: str) -> None:
    """Print a remark or progress, apart from the result."""
    print(plain(line), file=sys.stderr, flush=True)


def fail(message: str, *, as_json: bool) -> None:
    """Report bad input."""
    note(f"error: {message}")
    if as_json:
        print(json.dumps({"error": message}))


def finish(
    as_json: bool, document: Mapping[str, object], lines: list[str], code: Exit = Exit.DONE
) -> NoReturn:
    """Print the result in the form that was asked for, and exit."""
    if as_json:
        print(json.dumps(document, allow_nan=False))
    else:
        say(*lines)
    raise typer.Exit(code)
