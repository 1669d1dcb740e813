"""Deciding claims within a time limit, which holds because all the work is in children that can be killed."""

import queue
import time
from collections.abc import Callable, Generator, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from certify.workers import Channel, Ended, Worker
from proofs.claims.children import serve_examinations, serve_searches
from proofs.claims.findings import Finding, Progress, Searched
from proofs.claims.results import ClaimResult
from proofs.claims.trusted.syntax import Claim, Comparison

# Once z3 has an answer, the search for a certificate may go on until this share of the time limit is used.
_PATIENCE = 1 / 2
_FALSE = Comparison(Fraction(0), ">", "0 > 0")


class _Child:
    """A worker that is kept from one claim to the next, unless it is left in the middle of one."""

    def __init__(
        self, function: Callable[[Channel], None], inbox: "queue.SimpleQueue[tuple[Worker, Any]]"
    ) -> None:
        self._function, self._inbox = function, inbox
        self.worker: Worker | None = None
        self.busy = False

    def start(self) -> Worker:
        if self.worker is None:
            self.worker = Worker(self._function, inbox=self._inbox)
        return self.worker

    def give(self, task: object) -> None:
        self.start().send(task)
        self.busy = True

    def stop(self) -> None:
        if self.worker is not None:
            self.worker.stop()
        self.worker, self.busy = None, False


def decide(claims: Iterable[Claim], time_limit: float) -> Generator[ClaimResult, None, None]:
    """A result for each claim, each within `time_limit` seconds."""
    inbox: queue.SimpleQueue[tuple[Worker, Any]] = queue.SimpleQueue()
    children = examiner, searcher = _Child(serve_examinations, inbox), _Child(serve_searches, inbox)
    try:
        for claim in claims:
            start = time.monotonic()
            finding, steps = _decide(claim, time_limit, examiner, searcher, inbox)
            for child in children:
                if child.busy:
                    child.stop()
            yield ClaimResult(
                name=claim.name,
                claim=" and ".join(goal.text for goal in claim.goals),
                given=tuple(hypothesis.text for hypothesis in claim.hypotheses),
                status=finding.status,
                method=finding.method,
                reason=finding.reason,
                counterexample=finding.point if finding.status == "refuted" else None,
                witness=None if finding.status == "refuted" else finding.point,
                steps=steps,
                seconds=time.monotonic() - start,
            )
    finally:
        for child in children:
            child.stop()


def _decide(
    claim: Claim,
    time_limit: float,
    examiner: _Child,
    searcher: _Child,
    inbox: "queue.SimpleQueue[tuple[Worker, Any]]",
) -> tuple[Finding, tuple[str, ...]]:
    start = time.monotonic()
    examiner.give(claim)
    searcher.start()
    progress, finding, steps, searched, faults = Progress(), None, None, False, []
    while examiner.busy or searcher.busy:
        left = start + time_limit * (_PATIENCE if finding else 1) - time.monotonic()
        if left <= 0:
            break
        try:
            sender, message = inbox.get(timeout=min(left, 1.0))
        except queue.Empty:
            continue
        child = next((child for child in (examiner, searcher) if child.worker is sender), None)
        if child is None:
            continue
        match message:
            case Ended(error):
                faults.append(f"{'z3' if child is examiner else 'the search'} failed: {error}")
                child.stop()
            case Searched():
                steps, searcher.busy = message.steps, False
            case Progress():
                progress = message
            case Finding(status="contradictory"):
                finding, examiner.busy, steps, searched = message, False, None, True
                if searcher.busy:
                    searcher.stop()
                searcher.give((replace(claim, goals=(_FALSE,)), None))
            case Finding(status="proved"):
                finding, examiner.busy = message, False
            case Finding():
                examiner.busy = False
                return message, ()
        if child is examiner and not searched:
            searcher.give((claim, progress.witness))
            searched = True
        if steps is not None and finding and finding.status == "contradictory":
            return replace(finding, method="certificate"), steps
        if steps is not None and progress.consistent:
            return Finding(
                "proved", "certificate", "by a certificate that the kernel checked", progress.witness
            ), steps
    if finding is None:
        cause = f"undecided within {time_limit:g} s" if examiner.busy or searcher.busy else "undecided"
        if steps is not None:
            cause = "there is a certificate, but the hypotheses were not shown consistent"
        finding = Finding("unknown", None, cause)
    return replace(finding, reason="; ".join([finding.reason, *faults])), ()
