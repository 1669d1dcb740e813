"""One run of a program, without a shell, within limits on its time and its output."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from certify.formats.flows import read_flow
from certify.formats.text.decoding import looks_like_json, read_text
from certify.formats.text.strict_json import parse_json
from certify.problem.errors import InputError
from certify.problem.instance import Flow, Instance
from certify.problem.numbers import exact
from dcmcf.testing.programs.handover import instance_file

INSTANCE, FLOW = "{instance}", "{flow}"
INSTANCE_FILE, FLOW_FILE = "instance.json", "flow.json"

MAX_PRINTED_BYTES, MAX_FLOW_BYTES = 8 * 2**20, 32 * 2**20

_KEPT_BYTES = 2**16
"""Of what a program prints, the end is kept."""

_QUOTED_CHARACTERS = 200

_FIRST_PAUSE, _LONGEST_PAUSE = 0.0005, 0.02
"""Seconds between looks at a running program."""


@dataclass(frozen=True)
class Run:
    """What a program was given, what it printed and wrote, and the answer that is read from that."""

    instance: Instance
    seconds: float
    printed: bytes
    written: bytes | None
    flow: Flow = ()
    gamma: Fraction | None = None
    upper: Fraction | None = None


class Failure(Exception):
    """A property does not hold on `run`, or between it and `other`, a run on the same problem."""

    def __init__(self, name: str, reason: str, run: Run, other: Run | None = None) -> None:
        super().__init__(reason)
        self.name, self.reason, self.run, self.other = name, reason, run, other


@dataclass(frozen=True)
class Program:
    """A command with `INSTANCE` and `FLOW` among its arguments, and the seconds that a run may take."""

    command: Sequence[str]
    timeout: float

    def arguments(self, folder: Path) -> list[str]:
        """The command for the files in `folder`."""
        instance, flow = str(folder / INSTANCE_FILE), str(folder / FLOW_FILE)
        return [word.replace(INSTANCE, instance).replace(FLOW, flow) for word in self.command]

    def run(self, instance: Instance) -> Run:
        """The program's answer. Raises `Failure` if it gives none, and `InputError` if it cannot start."""
        with tempfile.TemporaryDirectory(prefix="dcmcf-", ignore_cleanup_errors=True) as scratch:
            folder = Path(scratch)
            flow, log = folder / FLOW_FILE, folder / "printed"
            (folder / INSTANCE_FILE).write_bytes(instance_file(instance))
            started = time.monotonic()
            fault = self._execute(self.arguments(folder), log, flow)
            written = None if _too_long(log, flow) else _tail(flow, MAX_FLOW_BYTES)
            run = Run(instance, time.monotonic() - started, _tail(log, _KEPT_BYTES) or b"", written)
            if fault:
                last_line = run.printed.decode(errors="replace").strip().rpartition("\n")[2]
                said = f"; its last line: {last_line[-_QUOTED_CHARACTERS:]}" if last_line else ""
                raise Failure(fault[0], fault[1] + said, run)
            try:
                return _answered(run, flow)
            except InputError as error:
                raise Failure("unreadable-output", str(error).replace(str(flow), FLOW), run) from None

    def _execute(self, arguments: list[str], log: Path, flow: Path) -> tuple[str, str] | None:
        """The name of what went wrong, and why."""
        try:
            with log.open("wb") as output:
                process = subprocess.Popen(
                    arguments, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True
                )
        except (OSError, ValueError) as error:
            raise InputError(f"{arguments[0]}: cannot be run: {getattr(error, 'strerror', error)}") from None
        try:
            deadline, pause = time.monotonic() + self.timeout, _FIRST_PAUSE
            while (
                (code := process.poll()) is None and time.monotonic() < deadline and not _too_long(log, flow)
            ):
                time.sleep(pause)
                pause = min(2 * pause, _LONGEST_PAUSE)
        finally:
            _end_with_children(process)
        if excess := _too_long(log, flow):
            return "endless-output", excess
        if code is None:
            return "hang", f"the program was still running after {self.timeout:g} s, and was killed"
        if code < 0:
            return "crash", f"the program was killed by signal {-code} ({signal.strsignal(-code)})"
        return ("crash", f"the program exited with code {code}") if code else None


def _end_with_children(process: subprocess.Popen[bytes]) -> None:
    """Its tree holds the children that left its process group, and its group those that lost their parent."""
    try:
        if process.poll() is None:
            import psutil  # The rest of `dcmcf.testing` does without it.

            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                for member in [parent, *parent.children(recursive=True)]:
                    with suppress(psutil.Error):
                        member.kill()
    finally:
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def _too_long(log: Path, flow: Path) -> str | None:
    for file, limit, verb in ((log, MAX_PRINTED_BYTES, "printed"), (flow, MAX_FLOW_BYTES, "wrote a flow of")):
        with suppress(OSError):
            if file.stat().st_size > limit:
                return f"the program {verb} more than {limit >> 20} MiB"
    return None


def _tail(file: Path, count: int) -> bytes | None:
    """The last bytes of an ordinary file."""
    with suppress(OSError):
        if file.is_file():
            with file.open("rb") as stream:
                stream.seek(max(0, file.stat().st_size - count))
                return stream.read(count)
    return None


def _answered(run: Run, file: Path) -> Run:
    if run.written is None:
        raise InputError(f"the program wrote no file at {FLOW}")
    claimed, text = read_flow(file, run.instance), read_text(file)
    document = parse_json(text, FLOW) if looks_like_json(text) else None
    upper = document.get("upper") if isinstance(document, Mapping) else None
    if isinstance(upper, Mapping):  # As in a certificate.
        upper = upper.get("gamma", upper)
    return replace(
        run,
        flow=claimed.flow,
        gamma=claimed.gamma,
        upper=None if upper is None else exact(upper, f"{FLOW}: upper"),
    )
