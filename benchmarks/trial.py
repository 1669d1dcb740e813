"""The time of `dcmcf test` with the small solver in C, which itself takes next to none. Needs `cc`.

python -m benchmarks.trial
"""

import subprocess
import tempfile
from pathlib import Path

from benchmarks.commands import measure

SOURCE = Path(__file__).parents[1] / "examples" / "toy_solver.c"

RUNS = {
    "100 examples": (["-DFIXED"], [], True),
    "100 examples, each held against its optimum": (["-DFIXED"], ["--ratio", "1e-9"], True),
    "Finding and shrinking the planted bug": ([], [], False),
}

if __name__ == "__main__":
    print("| Run | s | CPU s |\n|---|---|---|")
    for name, (flags, options, passes) in RUNS.items():
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["cc", "-O2", *flags, "-o", Path(folder, "solver"), SOURCE], check=True)
            command = [*options, "--", "./solver", "{instance}", "{flow}"]
            run = measure(folder, "test", *command, codes=(0 if passes else 1,))
        print(f"| {name} | {run.seconds:.1f} | {run.cpu:.1f} |", flush=True)
