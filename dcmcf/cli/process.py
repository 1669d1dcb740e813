"""How the command meets closed streams, signals and its own failures. None may look like a verdict."""

import gc
import io
import os
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import takewhile
from typing import NoReturn

import typer

from certify.problem.errors import InputError
from certify.workers import collect_seldom
from dcmcf.cli.output import Exit, discard, fail, note

_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


def run(command: Callable[[], None]) -> NoReturn:
    """Run `command`, which ends as a Typer application does, and exit: with 1 only if it chose that."""
    _open_streams()
    collect_seldom()
    with _ending_as_on_ctrl_c():
        code = _exit_code(command)
        for stream in (sys.stdout, sys.stderr):
            try:
                stream.flush()
            except OSError:
                discard(stream)
    # The last collection would take longer than many commands do.
    gc.freeze()
    sys.exit(code)


def _exit_code(command: Callable[[], None]) -> int | str | None:
    try:
        return _chosen_code(command)
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except BrokenPipeError:
        return Exit.BROKEN_PIPE
    except (InputError, OSError) as error:
        code, message = Exit.BAD_INPUT, str(error)
    except MemoryError:
        code, message = Exit.BAD_INPUT, "there is not enough memory"
    except Exception as error:
        for line in traceback.format_exc().splitlines():
            note(line)
        code, message = Exit.UNDECIDED, f"dcmcf failed, and decided nothing: {error!r}"
    # Outside the handlers, what filled the memory has been freed.
    with suppress(InputError, OSError):
        fail(message, as_json="--json" in takewhile("--".__ne__, sys.argv))
    return code


def _chosen_code(command: Callable[[], None]) -> int | str | None:
    try:
        command()
    except SystemExit as ending:
        # Typer answers a broken pipe, and the end of some input, with the code 1.
        cause = ending.__context__
        if ending.code == Exit.REJECTED and cause is not None and not isinstance(cause, typer.Exit):
            raise cause from None
        return ending.code
    return Exit.DONE


def _open_streams() -> None:
    """Fill closed standard streams, or the next file opened takes their place and `print` picks another."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115 (open until the process ends)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@contextmanager
def _ending_as_on_ctrl_c() -> Iterator[None]:
    """Let results be saved and scratch files removed, and then die of the signal."""
    caught: list[int] = []
    handled = [number for number in _ENDING_SIGNALS if signal.getsignal(number) == signal.SIG_DFL]

    def interrupt(number: int, _: object) -> None:
        caught.append(number)
        # `timeout` signals the process and then its group, and the second must not cut the saving short.
        if len(caught) == 1:
            raise KeyboardInterrupt

    for number in handled:
        signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
        if caught:
            signal.raise_signal(caught[0])
