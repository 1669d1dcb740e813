"""z3's opinion of each obligation. It reads the exported assertions, and none of the multipliers."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from certify.workers import Ended, Worker
from proofs.exports.obligations import Obligation
from proofs.exports.smtlib import assertions
from proofs.kernel.results import CrossCheck
from proofs.second_opinions.z3_process import answer

Verdict = Literal["agrees", "disagrees", "undecided"]
_VERDICTS: dict[str, Verdict] = {"unsat": "agrees", "sat": "disagrees", "unknown": "undecided"}


@dataclass(frozen=True)
class Opinion:
    """`detail` is z3's counterexample, or why there is no answer."""

    name: str
    verdict: Verdict
    detail: str


def ask_z3(obligations: Sequence[Obligation], seconds: float, *, each: float = 8.0) -> list[Opinion]:
    """An opinion on each obligation, within `seconds` for all and about `each` for one."""
    deadline = time.monotonic() + seconds
    texts = [assertions(obligation) for obligation in obligations]
    # Short ones first, so that a hard one does not use up their time.
    waiting = sorted(dict.fromkeys(texts), key=len)
    answers: dict[str, tuple[str, str]] = {}
    while waiting and time.monotonic() < deadline:
        found = _batch(waiting, each, deadline)
        answers.update(zip(waiting, found, strict=False))
        del waiting[: len(found)]
    replies = (answers.get(text, ("unknown", "the time limit was reached")) for text in texts)
    return [
        Opinion(obligation.name, _VERDICTS[result], detail)
        for obligation, (result, detail) in zip(obligations, replies, strict=True)
    ]


def z3_check(obligations: Sequence[Obligation], seconds: float) -> CrossCheck:
    """`ask_z3`, summed up: it fails if z3 disagrees once, and passes only if z3 always agrees."""
    start = time.monotonic()
    opinions = ask_z3(obligations, seconds)
    wrong, open_ = ([o for o in opinions if o.verdict == verdict] for verdict in ("disagrees", "undecided"))
    detail = f"agrees on {len(opinions) - len(wrong) - len(open_)} of {len(opinions)} obligations"
    for label, found in (("disagrees", wrong), ("is undecided", open_)):
        if found:
            detail += f"; {label} on {len(found)}, first {found[0].name} ({found[0].detail or 'anywhere'})"
    return CrossCheck(
        "z3", "failed" if wrong else "undecided" if open_ else "passed", detail, time.monotonic() - start
    )


def _batch(texts: Sequence[str], each: float, deadline: float) -> list[tuple[str, str]]:
    """Answers to the first texts, up to one on which z3 overruns its time or dies."""
    found: list[tuple[str, str]] = []
    with Worker(answer, texts, each) as worker:
        if (ready := next(worker.messages(deadline), None)) is not None:
            return [("unknown", str(ready.error))] * len(texts)
        while len(found) < len(texts):
            message = next(worker.messages(min(deadline, time.monotonic() + 2 * each + 1)), None)
            if message is None or isinstance(message, Ended):
                return [*found, ("unknown", str(message.error) if message else "the time limit was reached")]
            found.append(message)
    return found
