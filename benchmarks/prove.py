"""How much of benchmarks/claims is decided, beside plain z3, and whether Coq accepts the proofs.

    python -m benchmarks.prove [--z3] [--coq] [--part tuned|unseen] [--limit SECONDS] [FILE ...]

Every third claim of each file was kept out of the search's tuning. Those of false.claims are false.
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
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import z3

from proofs.claims.children import Done
from proofs.claims.deciding import coq_text, decide
from proofs.claims.trusted.files import parse_claims
from proofs.claims.trusted.points import COMPARE
from proofs.claims.trusted.statements import Claim
from proofs.kernel.terms import Node

CORPUS = sorted((Path(__file__).parent / "claims").glob("*.claims"))
IN_Z3 = COMPARE | {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "not": z3.Not, "and": z3.And, "or": z3.Or, "implies": z3.Implies, "abs": z3.Abs,
    "max": lambda a, b: z3.If(a > b, a, b), "min": lambda a, b: z3.If(a > b, b, a),
    "if": lambda test, a, b: z3.If(test > 0, a, b),
}  # fmt: skip
# The exit codes of a process that has asked z3, or was stopped at the limit.
Z3_ANSWERS = {10: "proved", 11: "refuted", 12: "unknown", -signal.SIGPROF: "unknown"}


@dataclass(frozen=True)
class Entry:
    claim: Claim
    part: str
    expected: str


@dataclass(frozen=True)
class Outcome:
    entry: Entry
    done: Done
    seconds: float
    by_z3: str | None


def corpus(paths: Sequence[Path]) -> Iterator[Entry]:
    for path in paths:
        expected = "refuted" if path.stem == "false" else "proved"
        for number, claim in enumerate(parse_claims(path.read_text(encoding="utf-8"), path.name), 1):
            yield Entry(claim, "tuned" if number % 3 else "unseen", expected)


def ask_z3(claim: Claim, limit: float) -> None:
    """The default solver on the claim as written. It is not asked whether the claim is defined."""
    solver = z3.Solver()

    def written(part: Node) -> Any:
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
    sys.exit({"unsat": 10, "sat": 11, "unknown": 12}[str(solver.check())])


def plain_z3(claim: Claim, limit: float) -> str:
    process = multiprocessing.get_context("fork").Process(target=ask_z3, args=(claim, limit))
    process.start()
    process.join()
    return Z3_ANSWERS.get(process.exitcode, "crashed")


def run(entries: Sequence[Entry], limit: float, with_z3: bool, keep: bool) -> list[Outcome]:
    """Decide all entries, and name those that get no certificate or counterexample."""
    ours, start = [], time.monotonic()
    for entry, done in zip(entries, decide([entry.claim for entry in entries], limit, keep), strict=True):
        ours.append((entry, done, time.monotonic() - start))
        if (finding := done.finding).status != entry.expected or finding.method == "z3":
            print(f"  {entry.claim.name} ({entry.part}): {finding.status}, {finding.reason}", flush=True)
        start = time.monotonic()
    return [Outcome(*each, plain_z3(each[0].claim, limit) if with_z3 else None) for each in ours]


def totals(outcomes: Sequence[Outcome]) -> str:
    def listed(counts: Counter[str]) -> str:
        return ", ".join(f"{count} {status}" for status, count in counts.most_common())

    statuses = Counter(outcome.done.finding.status for outcome in outcomes)
    text = f"{len(outcomes)} claims: {listed(statuses)}"
    if statuses["proved"]:
        count = len(certified(outcomes))
        text += f"; {count} by certificate ({count / statuses['proved']:.1%})"
    by_z3 = Counter(outcome.by_z3 for outcome in outcomes if outcome.by_z3)
    return f"{text}; plain z3: {listed(by_z3)}" if by_z3 else text


def certified(outcomes: Sequence[Outcome]) -> list[Outcome]:
    return [
        o for o in outcomes if (o.done.finding.status, o.done.finding.method) == ("proved", "certificate")
    ]


def check_in_coq(proved: Sequence[Outcome]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "corpus.v")
        path.write_text(coq_text([(o.entry.claim, o.done.theorems) for o in proved]), encoding="utf-8")
        start = time.monotonic()
        accepted = subprocess.run(["coqc", path.name], cwd=folder, check=False).returncode == 0
        size = path.stat().st_size / 1e6
    verdict = "accepts" if accepted else "rejects"
    print(f"Coq {verdict} the file of {len(proved)} claims: {size:.1f} MB, {time.monotonic() - start:.0f} s")
    return accepted


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="*", type=Path, default=CORPUS, help="by default, the whole corpus")
    parser.add_argument("--z3", action="store_true", help="also run plain z3")
    parser.add_argument("--coq", action="store_true", help="also export the certificates and run coqc")
    parser.add_argument("--part", choices=["tuned", "unseen"])
    parser.add_argument("--limit", type=float, default=10)
    options = parser.parse_args()
    entries = [entry for entry in corpus(options.files) if options.part in (None, entry.part)]
    outcomes = run(entries, options.limit, options.z3, options.coq)
    for expected, truth in (("proved", "true"), ("refuted", "false")):
        for part in [options.part] if options.part else ["tuned", "unseen", "all"]:
            if chosen := [
                o for o in outcomes if o.entry.expected == expected and part in (o.entry.part, "all")
            ]:
                print(f"{truth}, {part}: {totals(chosen)}")
    if seconds := [outcome.seconds for outcome in certified(outcomes)]:
        print(
            f"certificates: median {statistics.median(seconds):.2f} s, slowest {max(seconds):.1f} s",
            flush=True,
        )
        if options.coq and not check_in_coq(certified(outcomes)):
            sys.exit(1)


if __name__ == "__main__":
    main()
