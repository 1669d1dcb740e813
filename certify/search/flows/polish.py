"""Local search over the set of paths in use. For a fixed set the problem is convex."""

import time
from collections.abc import Iterator

import numpy as np

from certify.models.network import Floats, Mask, Network
from certify.search.linear import FlowProgram, Solution

_GAIN = 1 + 2e-6
_TOLERANCE = 2e-6


class Polisher:
    """Improves one flow."""

    def __init__(
        self, network: Network, chosen: Mask, loads: Floats, throughput: float, deadline: float
    ) -> None:
        self.network, self.deadline, self.chosen = network, deadline, chosen
        self.program = FlowProgram(network, throughput)
        self.program.restrict(chosen, chosen)
        self.program.anticipate(loads)
        self.best = self.program.maximise(deadline, _TOLERANCE)

    def widen(self) -> Iterator[Solution]:
        """Take in paths that are on time and cheaper than those in use, and release the unused."""
        network = self.network
        while (best := self.best) is not None:
            yield best
            used = best.x > 1e-9 * best.throughput
            on_time = network.delays(best.loads) < (1 - 1e-5) * network.budget
            price = network.along(best.prices)
            paid = np.maximum.reduceat(np.where(used, price, -np.inf), network.first)[network.owner]
            tempting = on_time & (price < paid * (1 - 1e-6))
            # Paths that are well on time stay, since they cost nothing and may be wanted again.
            kept = self.chosen & on_time
            fresh = (tempting & ~self.chosen).any()
            if not self._try(used | kept | tempting) and (self.best is best or not fresh):
                return

    def drop(self, patience: int) -> Iterator[Solution]:
        """Give up binding paths, least flow for their price first, until `patience` fail in a row."""
        network, failures, batch = self.network, 0, 4
        kept = np.zeros(len(network.owner), dtype=bool)
        while (best := self.best) is not None and failures < patience and time.monotonic() < self.deadline:
            spare = np.add.reduceat(self.chosen, network.first, dtype=int)[network.owner] > 1
            paths = np.flatnonzero((best.weights > 0) & spare & ~kept)
            if not len(paths):
                return
            cost = best.x[paths] * network.size[network.owner[paths]] / best.weights[paths]
            paths = paths[np.argsort(cost)[:batch]]
            fewer = self.chosen.copy()
            fewer[paths] = False
            if self._try(fewer):
                failures, batch = 0, 2 * batch
                yield from self.widen()
            elif len(paths) > 1:
                batch = len(paths) // 2
            else:
                kept[paths] = True
                failures += 1

    def _try(self, chosen: Mask) -> bool:
        assert self.best is not None
        if time.monotonic() > self.deadline:
            return False
        self.program.restrict(chosen, chosen)
        found = self.program.maximise(self.deadline, _TOLERANCE)
        if found is None or found.throughput < self.best.throughput * (2 - _GAIN):
            return False
        gained = found.throughput > self.best.throughput * _GAIN
        self.best, self.chosen = found, chosen
        return gained
