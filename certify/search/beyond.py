"""A look at the paths that default candidates leave out, so that a bound over those does not mislead."""

import contextlib
import time
from collections.abc import Callable, Iterator
from fractions import Fraction

from certify.checker.certificate import Certificate, Lower
from certify.checker.verdict import check
from certify.problem.idle import stranded_commodity
from certify.problem.instance import Instance
from certify.workers import Channel, Worker

# The look ends after so many moves in a row without a gain, or after this part of the time.
_PATIENCE, _TIME_SHARE = 3, 0.5
_TOLERANCE = 1e-4


@contextlib.contextmanager
def survey(
    widened: Instance | None, deadline: float, seed: int, *, alone: bool
) -> Iterator[Callable[[Fraction], Fraction | None]]:
    """Search `widened` meanwhile, or first if it must run `alone`.

    The function waits for the search, and gives a checked throughput above a bound.
    """
    if widened is None:
        yield lambda _: None
        return

    def above(upper: Fraction) -> Fraction | None:
        worker.send(upper)
        messages = [*early, *(() if alone else worker.messages(deadline))]
        messages += [worker.inbox.get()[1] for _ in range(worker.inbox.qsize())]
        flows = [message for message in messages if isinstance(message, Lower) and message.gamma > upper]
        return check(Certificate(widened, flows[-1])).lower if flows else None

    end = deadline - (1 - _TIME_SHARE) * (deadline - time.monotonic())
    with Worker(_search, widened, end, seed) as worker:
        early = list(worker.messages(end)) if alone else []
        yield above


def _search(channel: Channel, instance: Instance, deadline: float, seed: int) -> None:
    """Send a flow after the first moves, and one for each move that gains. The bound to beat may arrive."""
    import numpy as np

    from certify.models.rounding import exact_flow
    from certify.search.paths.balance import Balance
    from certify.search.paths.rerouting import Rerouter
    from certify.search.paths.routing import Router

    if stranded_commodity(instance):
        return
    rerouter = Rerouter(Router(instance), np.random.default_rng(seed), _TOLERANCE, deadline)
    sent: Balance | None = None
    moves, fruitless = rerouter.start(), 0
    bounds: list[Fraction] = []
    while fruitless < _PATIENCE:
        best = max([*moves, sent or rerouter.best], key=lambda found: found.throughput)
        fruitless = 0 if best is not sent else fruitless + 1
        if not fruitless:
            channel.send(exact_flow(best.pool, best.shares))
        bounds += channel.pending()
        if (
            any(rerouter.ceiling <= upper / best.pool.gamma_unit for upper in bounds)
            or time.monotonic() > deadline
        ):
            return
        moves, sent = rerouter.shake(), best
