"""What every command prints, and how it exits. Names from files are only ever shown as plain text."""

import json
import os
import sys
import unicodedata
from collections.abc import Mapping
from enum import IntEnum
from typing import Annotated, NoReturn, TextIO

import typer

from certify.problem.errors import InputError

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]


class Exit(IntEnum):
    """The exit codes."""

    DONE = 0
    REJECTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERRUPTED = 130
    BROKEN_PIPE = 141

    @classmethod
    def of(cls, holds: bool | None) -> "Exit":
        """The code for a question whose answer is yes, no or unknown."""
        return cls.UNDECIDED if holds is None else cls.DONE if holds else cls.REJECTED


def plain(line: str) -> str:
    """`line` with control and formatting characters spelled out, so that a terminal cannot act on them."""
    return "".join(
        ascii(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cf", "Cs", "Zl", "Zp") else c for c in line
    )


def say(*lines: str) -> None:
    """Print lines of the result."""
    for line in lines:
        _print(plain(line))


def note(line: str) -> None:
    """Print a remark or progress, apart from the result. The work goes on if nobody can read it."""
    try:
        print(plain(line), file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)


def discard(stream: TextIO) -> None:
    """Drop what a stream that failed still holds, and all that follows, so that it does not fail again."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def fail(message: str, *, as_json: bool) -> None:
    """Report why there is no result."""
    note(f"error: {message}")
    if as_json:
        _print(json.dumps({"error": message}))


def finish(
    as_json: bool, document: Mapping[str, object], lines: list[str], code: Exit = Exit.DONE
) -> NoReturn:
    """Print the result in the form that was asked for, and exit."""
    if as_json:
        _print(json.dumps(document, allow_nan=False))
    else:
        say(*lines)
    raise typer.Exit(code)


def _print(line: str) -> None:
    try:
        print(line, flush=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"standard output cannot be written: {error.strerror}") from None
