"""The error that bad input raises."""

import reprlib

_BRIEF = reprlib.Repr()
_BRIEF.maxlevel, _BRIEF.maxstring, _BRIEF.maxother = 2, 1000, 60


class InputError(ValueError):
    """Input that cannot be used. The message is one line: where, and why."""


def quoted(value: object) -> str:
    """Show a piece of input in a message: short, on one line, with no control characters."""
    text = _BRIEF.repr(value[:60] if isinstance(value, str) else value)
    return text if len(text) <= 60 else text[:57] + "..."
