"""Failures on disk: a folder for each, with what the program was given and did, and how to repeat it."""

import hashlib
import os
import shlex
from dataclasses import dataclass
from pathlib import Path

from certify.formats.files import require_writable, write_atomically
from certify.problem.errors import InputError
from dcmcf.testing.programs.handover import instance_file
from dcmcf.testing.programs.judging import Standards
from dcmcf.testing.programs.running import FLOW_FILE, INSTANCE_FILE, Failure, Program, Run

_HASH_CHARACTERS = 8


@dataclass(frozen=True)
class Archive:
    """The failures of `program` in `folder`, which is made when the first is saved."""

    folder: Path
    program: Program
    standards: Standards

    def require_writable(self) -> None:
        """Refuse, before any run, a folder that could not take a failure."""
        nearest = next(
            place for place in (self.folder, *self.folder.absolute().parents) if os.path.exists(place)
        )
        if not nearest.is_dir():
            raise InputError(f"{self.folder}: cannot be written: {nearest} is not a folder")
        require_writable(nearest / ".dcmcf-failure")

    def instances(self) -> list[Path]:
        """The files of the instances that were saved, the latest first."""
        return sorted(self.folder.glob(f"*/{INSTANCE_FILE}"), key=lambda file: (-file.stat().st_mtime, file))

    def save(self, failure: Failure, group: str = "") -> Path:
        """Write a failure's folder, and return its instance's file. `instances` passes over a `group`."""
        digest = hashlib.sha256(instance_file(failure.run.instance)).hexdigest()[:_HASH_CHARACTERS]
        place = self.folder / group / f"{failure.name}-{digest}"
        lines = [f"{failure.name}: {failure.reason}", "", "To run the program on it:"]
        lines.append(_write(place, failure.run, self.program))
        if failure.other:
            lines += ["and on its counterpart:", _write(place / "counterpart", failure.other, self.program)]
        if not group:
            lines += ["", "To repeat the test:", self.repeat(place / INSTANCE_FILE)]
        write_atomically(place / "failure.txt", "\n".join([*lines, ""]).encode(errors="backslashreplace"))
        return place / INSTANCE_FILE

    def repeat(self, instance: Path) -> str:
        """The command that holds the program to the same standards on one instance."""
        words = ["dcmcf", "test", "--instance", str(instance), "-o", str(self.folder)]
        words += ["--timeout", f"{self.program.timeout:g}", *self.standards.flags()]
        return shlex.join([*words, "--", *self.program.command])


def _write(place: Path, run: Run, program: Program) -> str:
    """Write a run's files, and return its command."""
    try:
        place.mkdir(parents=True, exist_ok=True)
        (place / FLOW_FILE).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{place}: cannot be written: {error.strerror}") from None
    write_atomically(place / INSTANCE_FILE, instance_file(run.instance))
    write_atomically(place / "printed.txt", run.printed)
    if run.written is not None:
        write_atomically(place / FLOW_FILE, run.written)
    return shlex.join(program.arguments(place))
