"""Certified gaps on a folder of instances, and a peer's on the same ones in the same time.

python -m benchmarks.solver FOLDER RESULTS.jsonl [--time-limit S] [--only NAME ...] [--scip | --beside DIR]

`--beside` names another checkout of dcmcf, which is run straight after this one on each network. Each run is
added to RESULTS.jsonl, runs already there are skipped, and the table is printed at the end, with the paper's
gaps if the folder has a reference.csv. Peak memory is read from /proc, so needs Linux.
"""

import argparse
import csv
import json
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean

import dcmcf
from certify.models.choices import MIXED_INTEGER
from certify.models.methods import run_method
from certify.models.network import network_of


def family_memory(pid: int) -> int:
    """Resident bytes of a process and its children."""
    try:
        resident = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    return 1024 * int(resident[1] if resident else 0) + sum(family_memory(int(child)) for child in children)


def command(*arguments: object, checkout: Path | None = None) -> tuple[dict, str, float, int]:
    """A command's JSON and progress, its seconds and its peak memory."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        started, peak = time.monotonic(), 0
        process = subprocess.Popen(
            [sys.executable, "-m", "dcmcf", *map(str, arguments), "--json"],
            stdout=out,
            stderr=err,
            cwd=checkout,
        )
        while process.poll() is None:
            peak = max(peak, family_memory(process.pid))
            time.sleep(0.05)
        seconds = time.monotonic() - started
        out.seek(0)
        err.seek(0)
        if process.returncode:
            sys.exit(f"dcmcf {arguments[0]} failed: {out.read()} {err.read()}")
        return json.load(out), err.read(), seconds, peak


def ours(path: Path, time_limit: float, keep: Path) -> dict:
    certificate = keep / f"{path.stem}.json"
    solved, progress, seconds, memory = command("solve", path, "--time-limit", time_limit, "-o", certificate)
    checked, _, check_seconds, _ = command("check", certificate)
    return {key: checked[key] for key in ("lower", "upper", "gap")} | {
        "seconds": seconds,
        "first_seconds": float(re.search(r"([\d.]+) s .*optimum", progress)[1]),
        "check_seconds": check_seconds,
        "megabytes": certificate.stat().st_size / 1e6,
        "memory": memory / 1e6,
        "notes": solved["notes"],
    }


def beside(path: Path, time_limit: float, checkout: Path) -> dict:
    solved, *_ = command("solve", path.resolve(), "--time-limit", time_limit, checkout=checkout)
    return {key: solved[key] for key in ("lower", "upper", "gap", "seconds")}


def scip(path: Path, formulation: str, time_limit: float) -> dict:
    """SCIP's own floating-point bound over its best flow. It has the whole time limit, and one core."""
    network = network_of(dcmcf.load(path))
    result = run_method(network, formulation, deadline=time.monotonic() + time_limit)
    lower, upper = float(result.lower.gamma), result.details["uncertified_bound"]
    return {
        "lower": lower,
        "upper": upper,
        "gap": upper / lower - 1 if upper else None,
        "status": result.status,
    }


def table(runs: dict, reference: dict) -> None:
    columns = "network|lower|gap %|beside %|paper %|SCIP %|solve s|first s|check s|MB|memory MB"
    print(f"| {columns.replace('|', ' | ')} |\n|---" + "|--:" * columns.count("|") + "|")
    gaps, ratios, lent, shares = [], [], [], []
    for (name, method), run in runs.items():
        if method != "auto":
            continue
        known = reference.get(name, {})
        peers = [
            (runs[name, f]["gap"], f) for f in MIXED_INTEGER if runs.get((name, f), {}).get("gap") is not None
        ]
        gaps.append(100 * run["gap"])
        if peers:
            ratios.append(min(peers)[0] / run["gap"])
            lent.append((min(runs[name, f]["upper"] for _, f in peers) / run["lower"] - 1) / run["gap"])
        cells = [name, f"{run['lower']:.6g}", f"{100 * run['gap']:.2f}"]
        if other := runs.get((name, "beside")):
            shares.append(run["gap"] / other["gap"])
        cells += [f"{100 * other['gap']:.2f}" if other else "", known.get("published_gap_percent", "")]
        cells.append(f"{100 * min(peers)[0]:.1f} ({min(peers)[1]})" if peers else "")
        cells += [f"{run[key]:.1f}" for key in ("seconds", "first_seconds", "check_seconds", "megabytes")]
        print(f"| {' | '.join(cells)} | {run['memory']:.0f} |", *run["notes"])
    if gaps:
        print(f"geometric mean of {len(gaps)} gaps: {geometric_mean(gaps):.2f}%")
    if shares:
        print(f"gap over the other's: geometric mean {geometric_mean(shares):.3f}, most {max(shares):.2f}")
    for label, values in (("SCIP's best gap over ours", ratios), ("the same with our flow for SCIP", lent)):
        if values:
            print(f"{label}: geometric mean {geometric_mean(values):.1f}, least {min(values):.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--only", nargs="+", metavar="NAME")
    parser.add_argument(
        "--scip", action="store_true", help="run the SCIP formulations, two at a time, instead"
    )
    parser.add_argument("--beside", type=Path, metavar="DIR")
    parser.add_argument("--keep", type=Path, help="a folder for the certificates")
    options = parser.parse_args()

    reference = {}
    if (options.folder / "reference.csv").exists():
        reference = {
            row["name"]: row
            for row in csv.DictReader((options.folder / "reference.csv").read_text().splitlines())
        }
    files = [path for path in options.folder.iterdir() if path.suffix in (".json", ".txt", ".xml")]
    files = sorted(
        (path for path in files if path.stem in (options.only or [path.stem])),
        key=lambda path: path.stat().st_size,
    )
    options.results.touch()
    runs = {
        (run["name"], run["method"]): run for run in map(json.loads, options.results.read_text().splitlines())
    }

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2 if options.scip else 1) as pool:

        def measure(job: tuple[Path, str]) -> dict:
            path, method = job
            limit = options.time_limit
            if method == "auto":
                found = ours(path, limit, options.keep or Path(scratch))
            else:
                found = scip(path, method, limit) if options.scip else beside(path, limit, options.beside)
            return {"name": path.stem, "method": method} | found

        methods = MIXED_INTEGER if options.scip else ("auto", "beside") if options.beside else ("auto",)
        for run in pool.map(
            measure, [(path, m) for path in files for m in methods if (path.stem, m) not in runs]
        ):
            runs[run["name"], run["method"]] = run
            with options.results.open("a") as file:
                print(json.dumps(run), file=file)
    table(runs, reference)


if __name__ == "__main__":
    main()
