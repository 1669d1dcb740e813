"""Closing every leaf at one throughput, on all cores. If that would cost too much, it is raised."""

import random
import time
from dataclasses import dataclass

from certify.crew import Crew
from certify.search.bounds.boxes import Box
from certify.search.bounds.explorer import Explorer, Outcome, Task
from certify.search.bounds.tree import Leaf

# A round gives each core the time of so many visits, or so many seconds, or such a part of the sweep.
_VISITS_A_ROUND, _LEAST_ROUND, _OF_SWEEP, _LONGEST_ROUND = 8, 0.05, 0.02, 0.5
# Other cores are called in once a sweep has taken so many seconds.
_SECONDS_ALONE = 0.6
# A forecast is made after this part of the time or of the leaves allowed, and aims at this part of those.
_SAMPLE, _FULL = 0.12, 0.95
# It is heeded above this multiple of what is allowed, and believed up to this one.
_TOLERATED, _WORST_FORECAST = 1.03, 4.0
# To close a leaf again at a higher throughput takes this part of a visit's time.
_CLOSING_AGAIN = 0.35


@dataclass
class _Sample:
    """Since it `started`, so many leaves were closed, which stand for this `part` of those at the start."""

    started: float
    leaves: int = 0
    part: float = 0.0


class Sweep:
    """Works on `leaves`. It may end with so many of them, and must leave each its `checking` seconds."""

    def __init__(
        self, explorer: Explorer, leaves: list[Leaf], most_leaves: int, deadline: float, checking: float
    ) -> None:
        self.explorer, self.most_leaves = explorer, most_leaves
        self.deadline, self.checking = deadline, checking
        # In a random order, the first leaves tell what the others will cost.
        self.waiting = [Leaf(leaf.choices, leaf.start) for leaf in leaves]
        random.Random(0).shuffle(self.waiting)
        self.closed: list[Leaf] = []
        self.started, self.visits, self.busy = time.monotonic(), 0, 0.0
        self.sample = _Sample(self.started)

    def round(self, root: Box, crew: Crew, cores: int) -> list[Outcome]:
        """Let each core work for a while, on its turn of the leaves from the top of the stack."""
        started, waiting = time.monotonic(), self.waiting
        cores = min(cores if crew.assembled or started > self.started + _SECONDS_ALONE else 1, len(waiting))
        visit = self.busy / max(self.visits, 1)
        seconds = min(max(_LEAST_ROUND, _OF_SWEEP * (started - self.started)), _LONGEST_ROUND)
        seconds = max(seconds, _VISITS_A_ROUND * visit) if len(waiting) >= crew.size else _LEAST_ROUND
        count = min(cores * (1 + int(seconds / visit / _CLOSING_AGAIN) if visit else 1), len(waiting))
        end, taken, self.waiting = self._end(), waiting[-count:], waiting[:-count]
        bounds = root.throughput, root.low, root.high
        tasks = [Task(*bounds, taken[core::cores], seconds, end) for core in range(cores)]
        outcomes = crew.map(self.explorer, tasks, keep=True)
        for task, outcome in zip(tasks, outcomes, strict=True):
            self.waiting += task.leaves[: outcome.untouched]
        for outcome in outcomes:
            self.waiting += outcome.grown
            self.closed += outcome.closed
            self.visits += outcome.visits
            self.sample.leaves += sum(leaf.part > 0 for leaf in outcome.closed)
            self.sample.part += sum(leaf.part for leaf in outcome.closed)
        self.busy += cores * (time.monotonic() - started)
        return outcomes

    def hopeless(self) -> bool:
        """Whether the sweep is beyond its limits already."""
        return len(self.waiting) + len(self.closed) > self.most_leaves or time.monotonic() > self._end()

    def _end(self) -> float:
        """When the work must stop, so that its leaves can be checked."""
        return self.deadline - self.checking * (len(self.waiting) + len(self.closed))

    def excess(self) -> float:
        """What the waiting leaves will cost, as a multiple of what they may; 1 if nothing should change."""
        sample, now = self.sample, time.monotonic()
        spent, rest = now - sample.started, sum(leaf.part for leaf in self.waiting)
        due = spent > _SAMPLE * (self.deadline - self.started) or sample.leaves > _SAMPLE * self.most_leaves
        if not due or not rest:
            return 1.0
        if not sample.part:
            return _WORST_FORECAST
        ahead, stale = rest / sample.part, sum(not leaf.part for leaf in self.waiting)
        again, settled = _CLOSING_AGAIN * (now - self.started) / self.visits, len(self.closed) + stale
        seconds, leaves = ahead * (spent + sample.leaves * self.checking), ahead * sample.leaves
        left = self.deadline - now - settled * self.checking - stale * again
        room = _FULL * self.most_leaves - settled
        excess = max(seconds / max(left, 1e-9), leaves / max(room, 1e-9))
        if excess < _TOLERATED:
            return 1.0
        return min(max(excess, seconds / max(left - len(self.closed) * again, 1e-9)), _WORST_FORECAST)

    def reopen(self) -> None:
        """The throughput has been raised, so closed leaves need new steps. That is quick, and comes last."""
        self.waiting = [Leaf(leaf.choices, leaf.start, 0.0) for leaf in self.closed] + self.waiting
        self.closed, self.sample = [], _Sample(time.monotonic())
