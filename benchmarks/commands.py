"""Running a dcmcf command and measuring it."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Measured:
    """A command's JSON output. `cpu` includes the programs that it ran."""

    result: dict
    seconds: float
    cpu: float
    peak_megabytes: float


def measure(folder: str, name: str, *arguments: object, codes: tuple[int, ...] = (0,)) -> Measured:
    """Run `dcmcf NAME --json ARGUMENTS` in `folder`. Any exit code but `codes` ends the benchmark."""
    start = time.monotonic()
    command = [sys.executable, "-m", "dcmcf", name, "--json", *map(str, arguments)]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) not in codes:
        sys.exit(f"{' '.join(command)} failed: {output!r}")
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Measured(json.loads(output), time.monotonic() - start, usage.ru_utime + usage.ru_stime, peak)
