"""Both bounds by linear programs alone. They need no compiler, and are enough for most small networks."""

import time
from collections.abc import Iterator

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.ladder import Ladder
from certify.search.flows.polish import Polisher
from certify.search.flows.record import Record
from certify.search.paths.routing import Router
from certify.search.standing import Standing

# Local search ends after so many failures in a row, and starts without flows below this part of the largest.
_PATIENCE, _TRACE = 4, 1e-9
# The part of the time that the first local search may take.
_POLISHING_SHARE = 0.4


def by_programs(standing: Standing, router: Router, seconds: float, *, leaping: bool) -> Iterator[None]:
    """Improve both bounds for at most about so many seconds: in one leap, or else step by step."""
    now, network = time.monotonic(), router.listed
    end = min(now + seconds, standing.allowance.deadline)
    record = Record(standing, router.fastest, np.ones(len(router.fastest.owner)))

    def polish(x: Floats, deadline: float) -> None:
        polisher = Polisher(network, x > _TRACE * x.max(), network.loads(x), record.throughput, deadline)
        for stage in (polisher.widen(), polisher.drop(_PATIENCE)):
            for solution in stage:
                record.offer(network, solution.x)
        record.send()

    record.catch_up()
    polish(network.adopted(record.pool, record.x), now + _POLISHING_SHARE * (end - now))
    yield
    ladder = Ladder(standing, network, compiled=False)
    for _ in ladder.leap(end) if leaping else ladder.descend(end):
        # The tree meets the flows that local search has missed.
        while standing.hints:
            record.offer(network, x := standing.hints.pop().x)
            polish(x, end)
        yield
