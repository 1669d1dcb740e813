"""The worker that looks for better flows."""

import time
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from certify.models.network import Floats, Network
from certify.models.rounding import exact_flow, largest_throughput, shares_of
from certify.search.flows.annealing import Annealer, Draft, draft_of
from certify.search.flows.polish import Polisher
from certify.search.linear import Solution
from certify.search.messages import Hint, Rest
from certify.workers import Channel

# A flow within this ratio of the best earns the next, costlier stage.
_WORTH_SOLVING, _WORTH_WIDENING, _WORTH_DROPPING = 0.985, 0.992, 0.997
# The part of the time that each of those stages may take; annealing gets the rest.
_STAGE_SHARE = 0.2


def improve_flows(channel: Channel, network: Network, x: Floats, seed: int, deadline: float) -> None:
    """Send each better `Lower` than the flow `x`, until the deadline."""
    search = _Search(channel, network, x)
    random = np.random.default_rng(seed)
    annealer = Annealer(network, random)
    started = time.monotonic()
    # This needs no compiled code, which the first run on a machine has to wait for.
    search.polish(draft_of(network, search.x, 0), started + min(0.5, (deadline - started) / 10))
    search.polish(annealer.fresh(search.throughput, 0.5, drifting=False), deadline)
    search.polish(annealer.fresh(search.throughput, 1.0, drifting=True), deadline)
    shared = True
    while (now := time.monotonic()) < deadline:
        for message in channel.pending():
            if isinstance(message, Hint):
                search.polish(draft_of(network, message.x, 1e-4), deadline)
            elif isinstance(message, Rest):
                shared = False
        drifting, effort = bool(random.random() < 0.25), float(2 ** random.uniform(-0.5, 1.5))
        if random.random() < 0.35:
            search.polish(annealer.fresh(search.throughput, effort, drifting=drifting), deadline)
        else:
            search.polish(annealer.reheat(search.x, effort, drifting=drifting), deadline)
        # Once gains have dried up, leave most of the core to the upper bound.
        if shared and search.fruitless > 40 and now - search.last_gain > search.last_gain - started:
            time.sleep(max(min(2 * (time.monotonic() - now), deadline - time.monotonic()), 0))


class _Search:
    """The best flow so far, and the stages that turn a draft into a better one."""

    def __init__(self, channel: Channel, network: Network, x: Floats) -> None:
        self.channel, self.network = channel, network
        shares = shares_of(network, x)
        self.throughput = largest_throughput(network, shares)
        self.x = shares * self.throughput
        self.started = self.last_gain = time.monotonic()
        self.fruitless = 0
        self.spent: dict[str, float] = defaultdict(float)
        self.seen: set[str] = set()

    def polish(self, draft: Draft, deadline: float) -> None:
        self.fruitless += 1
        now = time.monotonic()
        hurried = self.spent["solve"] > _STAGE_SHARE * (now - self.started)
        if not draft.throughput >= (_WORTH_DROPPING if hurried else _WORTH_SOLVING) * self.throughput:
            return
        polisher = Polisher(self.network, draft.chosen, draft.loads, draft.throughput, deadline)
        self.spent["solve"] += time.monotonic() - now
        if polisher.best is None:
            return
        self._offer([polisher.best])
        if polisher.best.throughput > _WORTH_WIDENING * self.throughput:
            self._stage("widen", polisher, polisher.widen(), deadline)
        reached = polisher.best.throughput
        if reached > _WORTH_DROPPING * self.throughput and f"{reached:.5e}" not in self.seen:
            self.seen.add(f"{reached:.5e}")
            self._stage("drop", polisher, polisher.drop(patience=6), deadline)

    def _stage(self, name: str, polisher: Polisher, solutions: Iterable[Solution], deadline: float) -> None:
        """Run a stage of local search within its share of the time so far."""
        now = time.monotonic()
        polisher.deadline = min(deadline, now + _STAGE_SHARE * (now - self.started) - self.spent[name])
        self._offer(solutions)
        self.spent[name] += time.monotonic() - now

    def _offer(self, solutions: Iterable[Solution]) -> None:
        for solution in solutions:
            if solution.throughput > self.throughput * (1 + 1e-5):
                lower = exact_flow(self.network, solution.x)
                throughput = float(lower.gamma / self.network.gamma_unit)
                if throughput > self.throughput * (1 + 2e-4):
                    self.last_gain, self.fruitless = time.monotonic(), 0
                if throughput > self.throughput:
                    self.throughput, self.x = throughput, solution.x
                    self.channel.send(lower)
