"""Deciding claims within a limit, which holds because all the work is in children that can be killed.

The limit is on each child's processor time from when it takes up the claim. So a busy machine takes longer to
reach a verdict, but reaches the same one.
"""

import contextlib
import math
import queue
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import replace
from typing import Any

import psutil

from certify.problem.errors import InputError
from certify.workers import Channel, Ended, Worker
from proofs.claims.children import Done, Started, Witness, serve_examinations, serve_searches, write_coq
from proofs.claims.trusted.statements import Claim
from proofs.claims.trusted.verdicts import Finding

_POLL_SECONDS = 0.05
# A child that gets no processor time at all for this long is taken to be stuck.
_STUCK_SECONDS = 120.0

_Inbox = queue.SimpleQueue[tuple[Worker, Any]]


class _Child:
    """A worker that is kept from one claim to the next, unless it is left in the middle of one."""

    def __init__(self, name: str, function: Callable[[Channel], None], inbox: _Inbox) -> None:
        self.name, self._function, self._inbox = name, function, inbox
        self.worker: Worker | None = None
        self.started: Started | None = None
        self.busy = False
        self.used = self._allowed = self._last_progress = 0.0

    def start(self) -> Worker:
        if self.worker is None:
            self.worker = Worker(self._function, inbox=self._inbox)
        return self.worker

    def give(self, task: object, seconds: float) -> None:
        if self.busy:
            self.stop()
        self.start().send(task)
        self.busy, self.started, self.used = True, None, 0.0
        self._allowed, self._last_progress = seconds, time.monotonic()

    def is_out_of_time(self) -> bool:
        with contextlib.suppress(psutil.Error):
            if (
                self.started
                and (used := _processor_time(self.started.pid) - self.started.seconds) > self.used
            ):
                self.used, self._last_progress = used, time.monotonic()
        return self.used >= self._allowed or time.monotonic() > self._last_progress + _STUCK_SECONDS

    def stop(self) -> None:
        if self.worker is not None:
            self.worker.stop()
        self.worker, self.busy = None, False


def _processor_time(pid: int) -> float:
    times = psutil.Process(pid).cpu_times()
    return float(times.user + times.system)


def decide(claims: Iterable[Claim], time_limit: float, keep: bool = False) -> Generator[Done, None, None]:
    """How each claim ends, always with a finding. If `keep`, a certificate's theorems come along."""
    inbox = _Inbox()
    children = _Child("z3", serve_examinations, inbox), _Child("the search", serve_searches, inbox)
    try:
        for claim in claims:
            done = _decide(claim, time_limit, keep, children, inbox)
            for child in children:
                if child.busy:
                    child.stop()
            yield done
    finally:
        for child in children:
            child.stop()


def _decide(claim: Claim, limit: float, keep: bool, children: tuple[_Child, _Child], inbox: _Inbox) -> Done:
    examiner, searcher = children
    examiner.give(claim, limit)
    searcher.start()
    by_z3, cause, faults = None, "undecided", []
    is_consistent = False
    while examiner.busy or searcher.busy:
        sender, message = None, None
        with contextlib.suppress(queue.Empty):
            sender, message = inbox.get(timeout=_POLL_SECONDS)
        for child in children:
            if child.busy and child.is_out_of_time():
                child.stop()
                cause = f"undecided within {limit:g} s"
            if sender is None or child.worker is not sender:
                continue
            match message:
                case Started():
                    child.started = message
                case Ended(error):
                    faults.append(f"{child.name} failed: {error}")
                    child.stop()
                case Witness(point):
                    is_consistent = True
                    searcher.give((claim, point, keep), limit - examiner.used)
                case Done(finding):
                    child.busy = False
                    if finding and finding.method != "z3":
                        return message
                    by_z3 = by_z3 or finding
                    if finding and finding.status == "contradictory":
                        searcher.give((claim, None, False), limit - examiner.used)
    if not is_consistent and claim.hypotheses:
        cause += "; the hypotheses were not shown consistent"
    finding = by_z3 or Finding("unknown", None, cause)
    return Done(replace(finding, reason="; ".join([finding.reason, *faults])))


def coq_text(proved: Sequence[tuple[Claim, bytes]]) -> str:
    """A Coq file for claims and the theorems that `decide` kept."""
    with Worker(write_coq, proved) as worker:
        message = next(worker.messages(math.inf))
    if isinstance(message, Ended):
        raise InputError(f"the Coq file cannot be written: {message.error}")
    return str(message)
