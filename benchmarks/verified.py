"""Time `dcmcf check` with and without --verified on every certificate in a folder, as a Markdown table.

python benchmarks/verified.py FOLDER [--runs N]

Each checker gets one core. It fails unless both checkers accept each certificate, with the same bounds.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from certify.verified.building import program


class Run(NamedTuple):
    """One whole command. Its CPU time and peak memory include the verified program's."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    answer: dict[str, object]


def check(path: Path, *flags: str) -> Run:
    """Run the command, which must accept the certificate."""
    start = time.monotonic()
    command = [sys.executable, "-m", "dcmcf", "check", str(path), "--json", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed: {output!r}")
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(time.monotonic() - start, usage.ru_utime + usage.ru_stime, peak, json.loads(output))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", type=int, default=1, help="take the fastest of this many")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.glob("*.json"), key=lambda path: path.stat().st_size)
    if not paths:
        sys.exit(f"{arguments.folder} has no certificate")
    program(lambda line: print(line, file=sys.stderr))

    print("| Certificate | Proof | File MB | Python s | Verified s | Ratio | CPU ratio | Verified MB |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    ratios = []
    for path in paths:
        python, verified = (
            min((check(path, *flags) for _ in range(arguments.runs)), key=lambda run: run.seconds)
            for flags in (("--cores", "1"), ("--verified",))
        )
        if verified.answer != python.answer | {"checker": "verified"}:
            sys.exit(f"{path}: the checkers disagree: {python.answer} and {verified.answer}")
        ratios.append(verified.seconds / python.seconds)
        print(
            f"| {path.stem} | {proof_kind(path)} | {path.stat().st_size / 1e6:.1f} | {python.seconds:.2f} "
            f"| {verified.seconds:.2f} | {ratios[-1]:.2f} | {verified.cpu_seconds / python.cpu_seconds:.2f} "
            f"| {verified.megabytes:.0f} |",
            flush=True,
        )
    mean = statistics.geometric_mean(ratios)
    print(f"\nThe ratio is {mean:.2f} as a geometric mean, and {max(ratios):.2f} at most.")


def proof_kind(path: Path) -> str:
    """Found in the text: decoding it here would count towards the memory of later children."""
    found = re.search(rb'"kind":\s*"(\w+)"', path.read_bytes())
    return found[1].decode() if found else "flow only"


if __name__ == "__main__":
    main()
