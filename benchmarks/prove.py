"""How much of benchmarks/claims is decided, beside plain z3, and whether Coq accepts the proofs.

    python -m benchmarks.prove [--z3] [--coq] [--part tuned|unseen] [--limit SECONDS]

Every third claim of each file was kept unseen while the search was tuned.
"""

import argparse
import multiprocessing
import operator
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import z3

from proofs.claims.deciding import coq_text, decide
from proofs.claims.trusted.files import parse_claims
from proofs.claims.trusted.points import COMPARE

CORPUS = Path(__file__).parent / "claims"
IN_Z3 = COMPARE | {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "not": z3.Not, "and": z3.And, "or": z3.Or, "implies": z3.Implies, "abs": z3.Abs,
    "max": lambda a, b: z3.If(a > b, a, b), "min": lambda a, b: z3.If(a > b, b, a),
}  # fmt: skip
Z3_ANSWERS = {10: "proved", 11: "refuted"}


def corpus(part):
    """Triples: the part, whether the claim is true, and the claim."""
    for path in sorted(CORPUS.glob("*.claims")):
        for number, claim in enumerate(parse_claims(path.read_text(encoding="utf-8"), path.name), 1):
            own = "tuned" if number % 3 else "unseen"
            if part in (None, own):
                yield own, path.stem != "false", claim


def ask_z3(claim, limit):
    """The default solver on the claim as written. It is not asked whether the claim is defined."""
    solver = z3.Solver()

    def written(part):
        if part.op in ("number", "real"):
            return z3.RealVal(str(part.data)) if part.op == "number" else z3.Real(part.data)
        operands = [written(arg) for arg in part.args]
        if part.op == "sqrt":
            root = z3.Real(f"root {id(part)}")
            solver.add(root >= 0, root * root == operands[0])
            return root
        return z3.Product(operands * part.data) if part.op == "^" else IN_Z3[part.op](*operands)

    signal.setitimer(signal.ITIMER_PROF, limit)
    solver.add(*(written(hypothesis.formula) for hypothesis in claim.hypotheses))
    solver.add(z3.Not(z3.And([written(goal.formula) for goal in claim.goals])))
    sys.exit({"unsat": 10, "sat": 11}.get(str(solver.check()), 0))


def plain_z3(claim, limit):
    process = multiprocessing.get_context("fork").Process(target=ask_z3, args=(claim, limit))
    process.start()
    process.join()
    return Z3_ANSWERS.get(process.exitcode, "unknown")


def check_in_coq(proved):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "corpus.v")
        path.write_text(coq_text(proved), encoding="utf-8")
        start = time.monotonic()
        code = subprocess.run(["coqc", path.name], cwd=folder, check=False).returncode
        size = path.stat().st_size / 1e6
    verdict = "rejects" if code else "accepts"
    print(f"Coq {verdict} the file of {len(proved)} claims: {size:.1f} MB, {time.monotonic() - start:.0f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--z3", action="store_true", help="also run plain z3")
    parser.add_argument("--coq", action="store_true", help="also export the certificates and run coqc")
    parser.add_argument("--part", choices=["tuned", "unseen"])
    parser.add_argument("--limit", type=float, default=10)
    options = parser.parse_args()
    entries = list(corpus(options.part))
    counts, seconds, proved = {}, [], []
    start = time.monotonic()
    results = decide([claim for _, _, claim in entries], options.limit, keep=options.coq)
    for (part, is_true, claim), done in zip(entries, results, strict=True):
        elapsed, finding = time.monotonic() - start, done.finding
        count = counts.setdefault((part, is_true), Counter())
        count.update(
            ["claims", f"{finding.status} by {finding.method}" if finding.method else finding.status]
        )
        if finding.method == "certificate":
            seconds.append(elapsed)
            proved.append((claim, done.theorems))
        elif is_true or finding.status != "refuted":
            print(f"  {claim.name} ({part}): {finding.status}, {finding.reason}", flush=True)
        start = time.monotonic()
    for part, is_true, claim in entries if options.z3 else ():
        counts[part, is_true][f"plain z3: {plain_z3(claim, options.limit)}"] += 1
    for (part, is_true), count in sorted(counts.items()):
        totals = ", ".join(f"{n} {what}" for what, n in count.items())
        print(f"{part}, {'true' if is_true else 'false'}: {totals}")
    print(f"certificates: median {statistics.median(seconds):.2f} s, slowest {max(seconds):.1f} s")
    if options.coq:
        check_in_coq(proved)


if __name__ == "__main__":
    main()
