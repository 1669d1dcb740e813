"""Time to decide the test corpus of true claims, and how closely the time limit is kept.

python -m benchmarks.prove
"""

import statistics
from collections import Counter

from proofs.claims.deciding import decide
from tests.proofs.claims.corpus import TRUE, claim_of

# Shapiro's cyclic inequality in 12 variables is true, and out of reach of both searches.
NAMES = [f"x{n}" for n in range(12)]
SHAPIRO = " + ".join(f"{NAMES[n - 2]}/({NAMES[n - 1]} + {NAMES[n]})" for n in range(12))
HARD = " | ".join([f"{SHAPIRO} >= 6", *(f"{name} > 0" for name in NAMES)])
LIMIT = 3


def main() -> None:
    first, *rest = results = list(decide(map(claim_of, TRUE.values()), 30))
    for (status, method), count in Counter((r.status, r.method) for r in results).items():
        print(f"{status} ({method}): {count} of {len(results)}")
    seconds = [result.seconds for result in rest]
    print(f"first claim, with start-up: {first.seconds:.2f} s")
    print(f"later claims: median {statistics.median(seconds):.3f} s, slowest {max(seconds):.2f} s")
    (hard,) = decide([claim_of(HARD)], LIMIT)
    print(f"a hard claim with a limit of {LIMIT} s: {hard.status} after {hard.seconds:.2f} s")


if __name__ == "__main__":
    main()
