"""Flows over a fixed set of paths: drafts from annealing, each polished as far as it deserves."""

import time
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from certify.models.network import Floats, Network
from certify.search.flows.annealing import Annealer, Draft, draft_of
from certify.search.flows.polish import Polisher
from certify.search.flows.record import Record
from certify.search.linear import Solution

# A flow within this ratio of the best earns the next, costlier stage.
_WORTH_SOLVING, _WORTH_WIDENING, _WORTH_DROPPING = 0.985, 0.992, 0.997
# The part of the time that each of those stages may take; annealing gets the rest.
_STAGE_SHARE = 0.2
# The parts of the runs that drift, and that start afresh.
_DRIFTING, _FRESH = 0.25, 0.35
# A run from a guess needs this part of the usual effort.
_GUIDED_EFFORT = 0.5


class Refiner:
    """Offers `record` flows over the paths of `network`."""

    def __init__(
        self, record: Record, network: Network, random: np.random.Generator, deadline: float
    ) -> None:
        self.record, self.random, self.deadline = record, random, deadline
        self.runs, self.seconds = 0, 0.0
        self._started = 0.0
        """When the work would have begun, had it not shared the time with other searches."""
        self.spent: dict[str, float] = defaultdict(float)
        self.seen: set[str] = set()
        self.use(network)

    def use(self, network: Network) -> None:
        """Go on over these paths."""
        self.network, self.annealer = network, Annealer(network, self.random)

    def run(self, guess: Floats | None = None) -> None:
        """Anneal once, from the shares of a `guess`, afresh or from the best flow, and polish the draft."""
        record, random, self._started = self.record, self.random, time.monotonic() - self.seconds
        drifting, effort = bool(random.random() < _DRIFTING), float(2 ** random.uniform(-0.5, 1.5))
        if self.runs < 2:
            draft = self.annealer.fresh(record.throughput, (0.5, 1.0)[self.runs], drifting=self.runs == 1)
        elif guess is not None:
            draft = self.annealer.guided(guess, record.throughput, _GUIDED_EFFORT * effort)
        elif random.random() < _FRESH:
            draft = self.annealer.fresh(record.throughput, effort, drifting=drifting)
        else:
            draft = self.annealer.reheat(
                self.network.adopted(record.pool, record.x), effort, drifting=drifting
            )
        self._polish(draft)
        self.runs, self.seconds = self.runs + 1, time.monotonic() - self._started

    def follow(self, x: Floats) -> None:
        """Polish a flow that is nearly on time."""
        self._started = time.monotonic() - self.seconds
        self._polish(draft_of(self.network, x, 1e-4))
        self.seconds = time.monotonic() - self._started

    def _polish(self, draft: Draft) -> None:
        now = time.monotonic()
        hurried = self.spent["solve"] > _STAGE_SHARE * (now - self._started)
        if not draft.throughput >= (_WORTH_DROPPING if hurried else _WORTH_SOLVING) * self.record.throughput:
            return
        polisher = Polisher(self.network, draft.chosen, draft.loads, draft.throughput, self.deadline)
        self.spent["solve"] += time.monotonic() - now
        if polisher.best is None:
            return
        self._offer([polisher.best])
        if polisher.best.throughput > _WORTH_WIDENING * self.record.throughput:
            self._stage("widen", polisher, polisher.widen())
        reached = polisher.best.throughput
        if reached > _WORTH_DROPPING * self.record.throughput and f"{reached:.5e}" not in self.seen:
            self.seen.add(f"{reached:.5e}")
            self._stage("drop", polisher, polisher.drop(patience=6))

    def _stage(self, name: str, polisher: Polisher, solutions: Iterable[Solution]) -> None:
        """Run a stage of local search within its share of the time so far."""
        now = time.monotonic()
        polisher.deadline = min(self.deadline, now + _STAGE_SHARE * (now - self._started) - self.spent[name])
        self._offer(solutions)
        self.spent[name] += time.monotonic() - now

    def _offer(self, solutions: Iterable[Solution]) -> None:
        for solution in solutions:
            if solution.throughput > self.record.throughput * (1 + 1e-5):
                self.record.offer(self.network, solution.x)
