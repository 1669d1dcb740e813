"""The search for better flows. Two methods share its time; the last to gain gets most.

Rerouting suits networks whose queues matter only on a few nearly full arcs, and any number of paths.
Annealing suits those where queues matter everywhere, and takes a few paths for each commodity.
"""

import time
from collections.abc import Iterator

import numpy as np

from certify.models.network import Network
from certify.search.flows.record import Record
from certify.search.flows.refinement import Refiner
from certify.search.paths.balance import Balance
from certify.search.paths.rerouting import Rerouter
from certify.search.paths.routing import Router
from certify.search.standing import Standing

# A balance may miss its optimum by this part of the gap that is asked for, within these bounds.
_OF_GAP, _FINEST, _COARSEST = 0.1, 1e-8, 1e-4
# Annealing starts in the lead if rerouting ends its first moves further than this below the rents' bound.
_QUEUES_MATTER = 0.97
# The leader gets so many times the other's time, and starts so many seconds ahead.
_LEADER_SHARE, _HEAD_START = 8, 0.1
# One run of annealing takes about so long for each hop, and is tried if the time limit holds so many runs.
_SECONDS_A_HOP, _LEAST_RUNS = 1e-5, 6
# Annealing takes all listed paths up to so many for a commodity, or so many in all. Otherwise it takes the
# best of so many searches, drawn again after so many runs.
_PATHS_EACH, _FEW_PATHS, _SEARCHES, _RUNS_A_POOL = 12, 5000, 24, 10
# The part of the runs that start from a relaxation's guess, while there are any.
_GUIDED = 0.5


def improve_flows(standing: Standing, router: Router, seed: int) -> Iterator[None]:
    """Tell of better and better flows until the deadline, with a pause after each move."""
    yield from _Search(standing, router, np.random.default_rng(seed)).run()


class _Search:
    def __init__(self, standing: Standing, router: Router, random: np.random.Generator) -> None:
        self.standing, self.router, self.random = standing, router, random
        self.started, self.deadline = time.monotonic(), standing.allowance.deadline
        self.record = Record(standing, router.fastest, np.ones(len(router.fastest.owner)))
        tolerance = min(max(_OF_GAP * standing.allowance.gap, _FINEST), _COARSEST)
        self.rerouter = Rerouter(router, random, tolerance, self.deadline)
        few = max(_PATHS_EACH * len(router.listed.size), _FEW_PATHS)
        self.takes_all = not len(router.free) and len(router.listed.owner) <= few

    def run(self) -> Iterator[None]:
        record = self.record
        record.catch_up()
        for found in self.rerouter.start():
            self.offer(found)
            yield
        self.refiner = Refiner(record, self.pool(), self.random, self.deadline)
        run_seconds = _SECONDS_A_HOP * len(self.refiner.network.hop_arc)
        searches = [self.reroute]
        if _LEAST_RUNS * run_seconds < self.deadline - self.started:
            searches.append(self.anneal)
        leader = searches[-1 if record.throughput < _QUEUES_MATTER * self.rerouter.ceiling else 0]
        # A search's clock runs slower while it leads, and the one whose clock is earliest goes next.
        clocks = {search: 0.0 if search == leader else _HEAD_START for search in searches}
        while (now := time.monotonic()) < self.deadline:
            search = min(clocks, key=clocks.__getitem__)
            record.catch_up()
            search()
            record.send_if_due()
            seconds = time.monotonic() - now
            clocks[search] += seconds / (_LEADER_SHARE if search == leader else 1)
            leader = search if record.last_gain > now else leader
            yield

    def reroute(self) -> None:
        if self.record.throughput > self.rerouter.best.throughput * (1 + self.rerouter.tolerance):
            self.offer(self.rerouter.adopt(self.record.pool))
        for found in self.rerouter.shake():
            self.offer(found)

    def anneal(self) -> None:
        while self.standing.hints:
            hint = self.standing.hints.pop()
            self.refiner.follow(self.refiner.network.adopted(self.router.listed, hint.x))
        if not self.takes_all:
            if self.refiner.runs % _RUNS_A_POOL == _RUNS_A_POOL - 1:
                self.refiner.use(self.pool())
            elif not np.isin(self.record.pool.fingerprints, self.refiner.network.fingerprints).all():
                self.refiner.use(self.refiner.network.joined(self.record.pool))
        if self.standing.guesses and self.random.random() < _GUIDED:
            guess = self.standing.guesses.pop()
            self.refiner.run(self.refiner.network.adopted(self.router.listed, guess.shares))
        else:
            self.refiner.run()

    def offer(self, found: Balance) -> None:
        """Near the rents' bound a flow may be the last, so it is made simple to read and to check."""
        if found.throughput > self.record.throughput:
            if found.throughput > _QUEUES_MATTER * self.rerouter.ceiling:
                found = self.rerouter.simplified(found)
            self.record.offer(found.pool, found.shares)

    def pool(self) -> Network:
        """The paths for annealing."""
        if self.takes_all:
            return self.router.listed
        return self.record.pool.joined(
            self.router.assortment(self.rerouter.best.prices, _SEARCHES, self.random)
        )
