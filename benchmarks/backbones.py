"""Certified bounds over all paths on real backbones, and HiGHS on the easier problem without delays.

python -m benchmarks.backbones [NAME|FILE ...] [--gap G] [--time-limit S] [--paths K] [--keep DIR] [--alone]

A NAME is one of the networks below, which the topohub package supplies. A FILE is instance JSON; a
reference.csv beside it may give its `target_gap_percent` and `time_limit`. HiGHS solves the arc-flow linear
program with a commodity for each source, by its interior-point method without crossover, which is its fastest
here. Its time is the solver's alone; ours is the whole command's. Peak memory needs Linux.
"""

import argparse
import csv
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import highspy
import numpy as np
from scipy import sparse

import dcmcf
from benchmarks.solver import command

# Each has gravity demands with seed 1 and 5 µs of latency a kilometre.
NETWORKS = {
    "geant2012": ("topozoo:Geant2012", "10G", "45ms"),
    "nobel-eu": ("sndlib:nobel-eu", "10G", "30ms"),
    "cost266": ("sndlib:cost266", "10G", "35ms"),
    "germany50": ("sndlib:germany50", "10G", "10ms"),
    "surfnet": ("topozoo:Surfnet", "10G", "6ms"),
    "uunet": ("topozoo:Uunet", "10G", "45ms"),
    "dfn": ("topozoo:Dfn", "10G", "8ms"),
    "geant2012-slow": ("topozoo:Geant2012", "100M", "45ms"),
    "nobel-eu-slow": ("sndlib:nobel-eu", "100M", "30ms"),
    "attmpls-slow": ("topozoo:AttMpls", "20M", "45ms"),
    "tata": ("topozoo:TataNld", "10G", "40ms"),
}


def instance_file(name: str, folder: Path) -> Path:
    """The file itself, or the named network written without paths."""
    if name not in NETWORKS:
        return Path(name)
    source, capacity, max_delay = NETWORKS[name]
    options = {"gravity": 1, "capacity": capacity, "max_delay": max_delay, "latency_per_km": "5us"}
    instance = dcmcf.load(source, paths="all", on_note=len, **options)
    open_paths = [replace(k, paths=None) for k in instance.commodities]
    dcmcf.save(replace(instance, commodities=open_paths), folder / f"{name}.json")
    return folder / f"{name}.json"


def without_delays(instance: dcmcf.Instance, time_limit: float) -> tuple[float | None, float]:
    """HiGHS's maximum concurrent flow, or None at the time limit, and its seconds."""
    node, arcs = instance.node_number, instance.arcs
    ends = [node[arc.tail] for arc in arcs] + [node[arc.head] for arc in arcs]
    outflow = sparse.csr_array((np.repeat([1.0, -1.0], len(arcs)), (ends, [*range(len(arcs))] * 2)))
    capacity = np.array([float(arc.capacity) for arc in arcs])
    supply = np.zeros((len(node), len(node)))
    for k in instance.commodities:
        supply[node[k.source], [node[k.source], node[k.target]]] += float(k.size), -float(k.size)
    supply = supply[supply.any(axis=1)] / np.median(capacity)
    sources = len(supply)
    matrix = sparse.block_array(
        [
            [sparse.csr_array(-supply.reshape(-1, 1)), sparse.kron(sparse.eye_array(sources), outflow)],
            [None, sparse.kron(np.ones((1, sources)), sparse.eye_array(len(arcs)))],
        ],
        format="csr",
    )
    matrix.eliminate_zeros()
    highs = highspy.Highs()
    settings = {"output_flag": False, "solver": "ipm", "run_crossover": "off", "time_limit": time_limit}
    for option, value in settings.items():
        highs.setOptionValue(option, value)
    highs.addVars(matrix.shape[1], np.zeros(matrix.shape[1]), np.full(matrix.shape[1], np.inf))
    highs.changeColCost(0, -1.0)
    most = np.append(np.zeros(supply.size), capacity / np.median(capacity))
    least = np.append(np.zeros(supply.size), np.full(len(arcs), -np.inf))
    highs.addRows(len(most), least, most, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)
    started = time.monotonic()
    highs.run()
    stopped = highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit
    return None if stopped else highs.getSolution().col_value[0], time.monotonic() - started


def targets(path: Path) -> tuple[str, float]:
    """The gap and the time limit of a file's row in reference.csv, or the command's defaults."""
    reference = path.parent / "reference.csv"
    rows = csv.DictReader(reference.read_text().splitlines()) if reference.exists() else ()
    row = next((row for row in rows if row["name"] == path.stem), {})
    return f"{row.get('target_gap_percent', 0.1)}%", float(row.get("time_limit", 60))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("networks", nargs="*", default=list(NETWORKS))
    parser.add_argument("--gap")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--paths", default="all", help="a number, all, or default")
    parser.add_argument("--keep", type=Path, help="a folder for the certificates")
    parser.add_argument("--alone", action="store_true", help="leave HiGHS out")
    options = parser.parse_args()

    columns = "Network|Demands|Lower|Upper|Gap %|Solve s|Check s|File MB|Memory MB|HiGHS value|HiGHS s"
    print(f"| {columns.replace('|', ' | ')} |\n|---" + "|--:" * columns.count("|") + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.networks:
            path = instance_file(name, Path(scratch))
            certificate = (options.keep or Path(scratch)) / f"{path.stem}-{options.paths}.json"
            gap, time_limit = targets(path)
            gap, time_limit = options.gap or gap, options.time_limit or time_limit
            flags = ["--gap", gap, "--time-limit", time_limit, "-o", certificate]
            flags += [] if options.paths == "default" else ["--paths", options.paths, "--override"]
            solved, _, seconds, memory = command("solve", path, *flags)
            checked, _, check_seconds, _ = command("check", certificate)
            instance = dcmcf.load(path, paths="all", override=True, on_note=len)
            cells = [
                path.stem,
                f"{len(instance.commodities):,}",
                f"{checked['lower']:.5f}",
                f"{checked['upper']:.5f}",
            ]
            cells += [f"{100 * checked['gap']:.3f}", f"{seconds:.1f}", f"{check_seconds:.1f}"]
            cells += [f"{certificate.stat().st_size / 1e6:.1f}", f"{memory / 1e6:.0f}"]
            if not options.alone:
                value, highs_seconds = without_delays(instance, time_limit)
                cells += ["none" if value is None else f"{value:.5f}", f"{highs_seconds:.1f}"]
            beyond = solved["beyond_candidates"]
            print(f"| {' | '.join(cells)} |", f"other paths carry {beyond:.5f}" if beyond else "", flush=True)


if __name__ == "__main__":
    main()
