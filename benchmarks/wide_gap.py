"""The cost of NO certificates for random formulas, or with --solvers, how two solvers fare on them.

python -m benchmarks.wide_gap [--sizes N ...] [--count N] [--solvers [SECONDS]]
"""

import argparse
import math
import tempfile
import time
from pathlib import Path

import dcmcf
from benchmarks.commands import measure


def certificates(sizes: list[int], count: int) -> None:
    """`reduce` builds the network, decides both sides and checks the proof. `check` then reads it afresh."""
    print("| Formula | reduce, CPU s | check, CPU s | Both, s | Peak, MB | Certificate, MB |")
    print("|---|---|---|---|---|---|")
    for size in sizes:
        with tempfile.TemporaryDirectory() as folder:
            for entry in dcmcf.generate_sat(seed=0, size=size, families="no", count=count, folder=folder)[
                "instances"
            ]:
                made = measure(
                    folder, "reduce", "--cnf", entry["cnf"], "--certificate", "c.json", codes=(0, 3)
                )
                if not made.result["agree"]:
                    print(f"| {entry['name']} | {made.cpu:.1f} | {made.result['reason']} |", flush=True)
                    continue
                checked = measure(folder, "check", "c.json")
                times = f"{made.cpu:.1f} | {checked.cpu:.1f} | {made.seconds + checked.seconds:.1f}"
                peak = max(made.peak_megabytes, checked.peak_megabytes)
                megabytes = Path(folder, "c.json").stat().st_size / 2**20
                print(f"| {entry['name']} | {times} | {peak:.0f} | {megabytes:.1f} |", flush=True)


def solvers(sizes: list[int], seconds: float) -> None:
    """Each solver's exactly feasible flow and its bound, which in SCIP's case is its own float."""
    from certify.models.methods import run_method
    from certify.models.network import network_of

    def interval(lower: float, upper: float | None, started: float) -> str:
        above = "no bound" if upper is None else f"{math.ceil(round(upper * 1000, 3)) / 1000:.3f}"
        return (
            f"{math.floor(round(lower * 1000, 3)) / 1000:.3f} to {above}, {time.monotonic() - started:.0f} s"
        )

    dcmcf.solve(dcmcf.reduce(cnf=[[1, 2], [-1, 2]]).instance, time_limit=3)  # The first run compiles.
    print("| Variables | Answer | SCIP, Big-M | `dcmcf solve` |\n|---|---|---|---|")
    for size in sizes:
        with tempfile.TemporaryDirectory() as folder:
            for entry in dcmcf.generate_sat(seed=0, size=size, folder=folder)["instances"]:
                instance, started = dcmcf.load(Path(folder, entry["instance"])), time.monotonic()
                scip = run_method(network_of(instance), "big-m", deadline=started + seconds, gap=0.001)
                theirs = interval(float(scip.lower.gamma), scip.details["uncertified_bound"], started)
                started = time.monotonic()
                solution = dcmcf.solve(instance, time_limit=seconds)
                ours = interval(float(solution.lower), float(solution.upper), started)
                print(f"| {size} | {entry['answer'].upper()} | {theirs} | {ours} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", metavar="N")
    parser.add_argument("--count", type=int, default=3, metavar="N")
    parser.add_argument("--solvers", type=float, nargs="?", const=12, metavar="SECONDS")
    options = parser.parse_args()
    if options.solvers is None:
        certificates(options.sizes or [50, 100], options.count)
    else:
        solvers(options.sizes or [5, 10, 20, 50], options.solvers)
