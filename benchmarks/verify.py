"""Time `dcmcf verify` from start to exit, and its parts. Usage: python benchmarks/verify.py [FLAG ...]"""

import json
import subprocess
import sys
import time
from collections import Counter


def main() -> None:
    started = time.perf_counter()
    command = [sys.executable, "-m", "dcmcf", "verify", "--json", *sys.argv[1:]]
    result = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    print(f"dcmcf verify: {time.perf_counter() - started:.1f} s")
    corrections = [erratum["correction"] for erratum in result["errata"]]
    for name, group in (
        ("statements", result["statements"]),
        ("rules", result["rules"]),
        ("errata", corrections),
    ):
        counts = ", ".join(f"{n} {status}" for status, n in Counter(item["status"] for item in group).items())
        print(f"  {name}: {sum(item['seconds'] for item in group):.1f} s, {counts}")
    for check in result["cross_checks"]:
        print(f"  {check['name']}: {check['seconds']:.1f} s, {check['status']}: {check['detail']}")


if __name__ == "__main__":
    main()
