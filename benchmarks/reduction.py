"""Time and memory of the hardness instances, or with --scip, how SCIP fares on them.

python -m benchmarks.reduction [--scip [SECONDS]]
"""

import argparse
import tempfile
import time
from pathlib import Path

from benchmarks.commands import measure
from reductions.partition.families import default_target, sample
from reductions.partition.gadget import build
from reductions.partition.sweep import sweep
from reductions.partition.triplets import find_partition

# The longest case split that a local search over lists of 12 weights came upon.
MANY_CASES = (1, 1, 1, 2, 3, 3, 4, 5, 5, 7, 7, 9)

FOR_SCIP = [
    (1, 1, 2, 2, 3, 3),
    (4, 5, 6, 4, 5, 6),
    (1, 1, 1, 1, 1, 3),
    (4, 4, 4, 4, 4, 6),
]


def certificates() -> None:
    """Each instance is built, decided, witnessed and written by `reduce`, then read afresh by `check`."""
    cases = {
        f"{family}, n = {n}": sample(family, n, target=default_target(n), classic=True, seed=0).weights
        for family, n in (("yes", 30), ("near-miss", 12))
    } | {"no, n = 12, many cases": MANY_CASES}
    print(
        "| Instance | Flow | reduce, s | check, s | Peak, MB | Certificate, MB |\n|---|---|---|---|---|---|"
    )
    for name, weights in cases.items():
        with tempfile.TemporaryDirectory() as folder:
            made = measure(folder, "reduce", *weights, "--certificate", "c.json")
            checked = measure(folder, "check", "c.json")
            megabytes = Path(folder, "c.json").stat().st_size / 2**20
        peak = max(made.peak_megabytes, checked.peak_megabytes)
        figures = f"{made.seconds:.1f} | {checked.seconds:.1f} | {peak:.0f} | {megabytes:.1f}"
        print(f"| {name} | {made.result['flow_exists']} | {figures} |")
    for thorough in (False, True):
        start = time.monotonic()
        swept = sweep(thorough=thorough)
        counts = f"{swept.yes} YES, {swept.no} NO, {len(swept.failures)} failures"
        print(f"sweep of {swept.scope}: {counts}, {time.monotonic() - start:.1f} s")


def scip(seconds: float) -> None:
    """SCIP's status and floating-point bound, and the throughput of its flow once that is made exact."""
    from certify.models.methods import run_method
    from certify.models.network import network_of

    print("| Weights | Answer | Model | Status | 1 − bound | 1 − exact flow |\n|---|---|---|---|---|---|")
    for weights in FOR_SCIP:
        network, answer = network_of(build(weights)), "YES" if find_partition(weights) else "NO"
        for model in ("big-m", "convex"):
            result = run_method(network, model, deadline=time.monotonic() + seconds, gap=0)
            bound = result.details["uncertified_bound"]
            above = "none" if bound is None else f"{1 - bound:.1e}"
            below = "none" if result.details.get("fallback") else f"{float(1 - result.lower.gamma):.1e}"
            cells = (" ".join(map(str, weights)), answer, model, result.status, above, below)
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scip", type=float, nargs="?", const=30, metavar="SECONDS")
    if (limit := parser.parse_args().scip) is None:
        certificates()
    else:
        scip(limit)
