"""Running the searches side by side, and passing on what each learns."""

import contextlib
import itertools
import queue
import time
from collections.abc import Callable, Generator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from certify.checker.certificate import Lower, Upper
from certify.search import runners
from certify.search.messages import Alone, Compiling, Cores, Guess, Hint, Resting
from certify.search.runners import Job
from certify.workers import Ended, Errand, Worker

_TICK = 0.25
_CORES_A_FLOW_SEARCH = 4

Event = Lower | Upper | str | None
"""A bound, a line on a mishap, or None while nothing happens. An upper bound has passed the checker."""

_ROLES = {runners.bounds: "the search for upper bounds", runners.flows: "the search for flows"}


def race(job: Job) -> Generator[Event, None, None]:
    """Bounds better than the job's news as they are proved, until its gap or its deadline.

    A small network is tried in the calling process first.
    """
    track = _Track(job)
    if job.router.small and job.seed is not None and not track.over():
        yield from track.run(lambda: track.start(Errand, runners.at_once))
    if not track.over():
        yield from track.run(track.start_workers)


class _Track:
    """The searches that are running, and the job as it now stands."""

    def __init__(self, job: Job) -> None:
        self.job, self.stack, self.stopgap_wanted = job, contextlib.ExitStack(), False
        self.inbox: queue.SimpleQueue[tuple[Any, Any]] = queue.SimpleQueue()
        self.running: dict[Worker | Errand, Callable[..., None]] = {}
        self.turns = itertools.count()
        self.resting: set[Worker | Errand] = set()

    def over(self) -> bool:
        news, allowance = self.job.news, self.job.allowance
        return (
            news.upper <= news.lower * (1 + Fraction(allowance.gap)) or time.monotonic() > allowance.deadline
        )

    def start(self, kind: type[Worker | Errand], runner: Callable[..., None], **changes: Any) -> None:
        searcher = kind(runner, replace(self.job, **changes), inbox=self.inbox)
        self.stack.push(searcher)
        self.running[searcher] = runner

    def start_workers(self) -> None:
        seed, news, cores = self.job.seed, self.job.news, self.job.allowance.cores
        self.stopgap_wanted = seed is not None and not len(self.job.router.free)
        if seed is not None and cores == 1:
            self.start(Worker, runners.both)
            return
        self.start(Worker, runners.bounds, news=replace(news, flow=None))
        if seed is not None:
            count = max(cores // _CORES_A_FLOW_SEARCH, 1)
            for i in range(count):
                self.start(Worker, runners.flows, news=replace(news, proof=None), seed=seed * count + i)
        self.share_cores()

    def run(self, begin: Callable[[], None]) -> Generator[Event, None, None]:
        """The events of the searches that `begin` starts. They are stopped before this ends."""
        with self.stack:
            begin()
            while self.running and not self.over():
                left = self.job.allowance.deadline - time.monotonic()
                try:
                    searcher, message = self.inbox.get(timeout=min(max(left, 0), _TICK))
                except queue.Empty:
                    yield None
                else:
                    yield self.take(searcher, message)
        # A proof that came in time counts, even if the caller was too busy to hear of it.
        for searcher, message in [self.inbox.get() for _ in range(self.inbox.qsize())]:
            if isinstance(message, Upper):
                yield self.take(searcher, message)

    def take(self, searcher: Worker | Errand, message: object) -> Event:
        """Pass a better bound on to the other searches."""
        news = self.job.news
        if isinstance(message, Lower) and message.gamma > news.lower:
            news = replace(news, lower=message.gamma, flow=message)
        elif isinstance(message, Upper) and message.gamma < news.upper:
            news = replace(news, upper=message.gamma, proof=message)
        else:
            return self.attend(searcher, message)
        self.job = replace(self.job, news=news)
        for other, runner in self.running.items():
            if other is not searcher:
                wants_flow = isinstance(message, Lower) and runner in (runners.flows, runners.both)
                other.send(replace(news, flow=news.flow if wants_flow else None, proof=None))
        return message

    def attend(self, searcher: Worker | Errand, message: object) -> str | None:
        """Act on a message that is no better bound."""
        flows = [other for other, runner in self.running.items() if runner is runners.flows]
        if isinstance(message, Hint | Guess) and flows:
            flows[next(self.turns) % len(flows)].send(message)
        elif isinstance(message, Resting):
            (self.resting.add if message.now else self.resting.discard)(searcher)
            self.share_cores()
        elif isinstance(message, Compiling) and self.stopgap_wanted:
            self.stopgap_wanted = False
            self.start(Worker, runners.stopgap)
        elif isinstance(message, Ended):
            runner = self.running.pop(searcher)
            self.share_cores()
            for other in flows if runner is runners.bounds else ():
                other.send(Alone())
            return message.error and f"{_ROLES.get(runner, 'the search')} stopped: {message.error}"
        return message if isinstance(message, str) else None

    def share_cores(self) -> None:
        """Tell the search for bounds how many cores the flows leave it."""
        busy = sum(runner is runners.flows and s not in self.resting for s, runner in self.running.items())
        for searcher, runner in self.running.items():
            if runner is runners.bounds:
                searcher.send(Cores(self.job.allowance.cores - busy))
