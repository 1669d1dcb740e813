"""The error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The message is one line: where, and why."""


def quoted(value: object) -> str:
    """Show a piece of input in a message: short, on one line, with no control characters."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
