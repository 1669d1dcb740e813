"""Time and memory of DCMCF_env with closed-form bounds.

    python benchmarks/models.py FOLDER [NAME ...]

FOLDER holds instance files NAME.json; the default names are polska and cost266. Each is run as a fresh
`dcmcf relax`, so the wall time includes starting Python and reading the file.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", default=["polska", "cost266"])
    parser.add_argument("--model", default="env")
    arguments = parser.parse_args()
    print(
        "| Network | Value | Status | Wall (s) | Build (s) | Solve (s) | Peak memory (MB) |\n"
        + "|---" * 7
        + "|"
    )
    for name in arguments.names:
        file = arguments.folder / f"{name}.json"
        command = [sys.executable, "-m", "dcmcf", "relax", str(file), "--model", arguments.model, "--json"]
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            result = json.load(process.stdout)
            usage = os.wait4(process.pid, 0)[2]
        wall = time.perf_counter() - started
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        cells = [
            "" if result.get("value") is None else f"{result['value']:.7g}",
            result.get("status", "bad input"),
            f"{wall:.2f}",
            *(f"{result[key]:.3f}" if key in result else "" for key in ("build_seconds", "solve_seconds")),
            f"{megabytes:.0f}",
        ]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
