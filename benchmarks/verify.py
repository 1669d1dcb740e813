"""Time `dcmcf verify` from start to exit, and its parts. With --coq DIR, time Coq's build of that folder too.

Usage: python benchmarks/verify.py [FLAG ...]
"""

import json
import subprocess
import sys
import time
from collections import Counter


def main() -> None:
    started, flags = time.perf_counter(), sys.argv[1:]
    command = [sys.executable, "-m", "dcmcf", "verify", "--json", *flags]
    result = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    print(f"dcmcf verify: {time.perf_counter() - started:.1f} s")
    groups = {name: result[name] for name in ("statements", "rules", "beyond")}
    groups["errata"] = [erratum["correction"] for erratum in result["errata"]]
    for name, group in groups.items():
        counts = ", ".join(f"{n} {status}" for status, n in Counter(item["status"] for item in group).items())
        print(f"  {name}: {sum(item['seconds'] for item in group):.1f} s, {counts}")
    for check in result["cross_checks"]:
        print(f"  {check['name']}: {check['seconds']:.1f} s, {check['status']}: {check['detail']}")
    if "--coq" in flags:
        started, folder = time.perf_counter(), flags[flags.index("--coq") + 1]
        subprocess.run(["make", "-C", folder], stdout=subprocess.DEVNULL, check=True)
        print(f"make -C {folder}: {time.perf_counter() - started:.1f} s")


if __name__ == "__main__":
    main()
