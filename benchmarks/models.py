"""Time and memory of a relaxation with closed-form bounds, each run as a fresh `dcmcf relax`.

python -m benchmarks.models FOLDER [NAME ...] [--model MODEL]
"""

import argparse

from benchmarks.commands import measure

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", help="It holds the instance files NAME.json.")
    parser.add_argument("names", nargs="*", default=["polska", "cost266"])
    parser.add_argument("--model", default="env")
    options = parser.parse_args()
    print("| Network | Value | Wall, s | Build, s | Solve, s | Peak, MB |\n|---|---|---|---|---|---|")
    for name in options.names:
        run = measure(options.folder, "relax", f"{name}.json", "--model", options.model, codes=(0, 3))
        result = run.result
        value = result["status"] if result["value"] is None else f"{result['value']:.7g}"
        parts = (f"{result[key]:.3f}" if key in result else "" for key in ("build_seconds", "solve_seconds"))
        cells = (name, value, f"{run.seconds:.2f}", *parts, f"{run.peak_megabytes:.0f}")
        print(f"| {' | '.join(cells)} |", flush=True)
