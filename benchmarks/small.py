"""Small networks: the whole `solve` command beside SCIP's Big-M, and `solve` as the oracle of a test.

python -m benchmarks.small [--count N] [--seed S] [--time-limit S]

Big-M's command only loads the network and runs SCIP to the same gap, so it spends nothing on a proof.
"""

import argparse
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean, median

from hypothesis import HealthCheck, given, settings

import dcmcf
from benchmarks.commands import measure
from dcmcf.testing import instances

BIG_M = """
import sys, time, dcmcf
from certify.models.methods import run_method
from certify.models.network import network_of
network = network_of(dcmcf.load(sys.argv[1]))
print(run_method(network, "big-m", deadline=time.monotonic() + float(sys.argv[2])).status)
"""


def network(seed: int) -> dcmcf.Instance:
    draw = random.Random(seed)
    nodes = draw.randint(8, 10)
    links, commodities = draw.randint(3 * nodes // 2, 13 * nodes // 5), draw.randint(5, 12)
    return dcmcf.generate_random(nodes=nodes, links=links, commodities=commodities, seed=seed, paths=10)


def commands(seeds: range, time_limit: float) -> None:
    print("| Network | dcmcf s | Big-M s | Ratio |\n|---|--:|--:|--:|")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        for instance in map(network, seeds):
            path = Path(folder, "network.json")
            dcmcf.save(instance, path)
            ours, started = measure(folder, "solve", path, "--time-limit", time_limit), time.monotonic()
            status = subprocess.check_output([sys.executable, "-c", BIG_M, path, str(time_limit)], text=True)
            theirs = time.monotonic() - started
            ratios.append(ours.seconds / theirs)
            marks = ["*" * ("time limit" in ending) for ending in (ours.result["status"], status)]
            times = f"{ours.seconds:.2f}{marks[0]} | {theirs:.2f}{marks[1]}"
            print(f"| {instance.name} | {times} | {ratios[-1]:.2f} |")
    print(f"* stopped at the limit. Geometric mean {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")


def oracle() -> None:
    seconds = []

    @settings(max_examples=200, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
    @given(instances())
    def run(instance: dcmcf.Instance) -> None:
        started = time.monotonic()
        assert dcmcf.solve(instance).status == "gap"
        seconds.append(time.monotonic() - started)

    run()
    print(f"{len(seconds)} test instances: median {1000 * median(seconds):.0f} ms, most {max(seconds):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--seed", type=int, default=100)
    parser.add_argument("--time-limit", type=float, default=15)
    options = parser.parse_args()
    dcmcf.solve(network(1))  # The first run compiles.
    oracle()
    commands(range(options.seed, options.seed + options.count), options.time_limit)


if __name__ == "__main__":
    main()
