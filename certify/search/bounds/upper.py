"""The search for better upper bounds: first by rents, then by refutations of what those leave."""

import contextlib
import math
import time
from collections.abc import Generator, Iterator

import numpy as np

from certify.models.network import Network
from certify.problem.work import Meter, TooCostly
from certify.search.bounds.ladder import Ladder
from certify.search.bounds.projections import projected
from certify.search.paths.rent_proofs import best_proof
from certify.search.paths.rents import Market, markets
from certify.search.paths.routing import Router
from certify.search.standing import Standing

# Rents are refined until their heat is below this part of the gap that remains, or of `_WIDE_GAP`.
_FINE_ENOUGH, _WIDE_GAP = 0.02, 0.01
# Rents take at most this part of the time, and the leap on a small network so many seconds.
_RENTS_SHARE, _LEAP_SECONDS = 0.75, 4.0
# Proofs from rents that are still being refined take at most this part of the time.
_INTERIM_SHARE = 0.15
# For each second that is left: the most hops that are worth refuting on if they are listed, which allows a
# few cases; the most that are worth projecting; and the work of that.
_LISTED_A_SECOND, _HOPS_A_SECOND, _WORK_A_SECOND, _MOST_WORK = 15000, 5000, 2e6, 2e8
# Projections watch the arcs that hold this part of the rents, then so many times more, then all.
_RENTS_WATCHED, _WIDENING = 0.99, 3
# A projection is narrow if it watches at most this part of the arcs, and then gets this part of the time.
_NARROW, _NARROW_SHARE = 0.25, 0.1


def improve_bounds(standing: Standing, router: Router, *, refuting: bool = True) -> Iterator[None]:
    """Publish better and better bounds, with frequent pauses. Without `refuting`, only rents are used."""
    market = yield from _by_rents(standing, router)
    if not refuting or standing.span() <= standing.enough:
        return
    if not len(router.free) and len(router.listed.hop_arc) <= _LISTED_A_SECOND * max(standing.time_left(), 1):
        ladder = Ladder(standing, router.listed)
        if router.small and not standing.given:
            yield from ladder.leap(time.monotonic() + min(_LEAP_SECONDS, standing.time_left() / 2))
        yield from ladder.descend(standing.allowance.deadline)
    else:
        yield from _by_projections(standing, router.listed, market)


def _by_rents(standing: Standing, router: Router) -> Generator[None, None, Market]:
    """Lower the bound for as long as finer rents can matter. Returns the last market."""

    def prove(market: Market) -> None:
        proof = best_proof(router, market, standing.allowance.check_seconds)
        if proof and proof.gamma < standing.upper:
            standing.publish(proof)

    started, proving, unproved = time.monotonic(), 0.0, False
    for market in markets(router, started + _RENTS_SHARE * standing.time_left()):
        now, span = time.monotonic(), standing.span()
        hoped = span + math.log(market.throughput / (standing.upper / market.pool.gamma_unit))
        unproved = proving > _INTERIM_SHARE * (now - started) and hoped + market.heat / 4 > standing.enough
        if not unproved:
            prove(market)
            proving += time.monotonic() - now
        yield
        fine = market.heat < _FINE_ENOUGH * min(max(hoped, standing.enough), _WIDE_GAP)
        if standing.span() <= standing.enough or fine:
            break
    if unproved and standing.span() > standing.enough:
        prove(market)
    return market


def _by_projections(standing: Standing, network: Network, market: Market) -> Iterator[None]:
    """Go on with a given projection while it gains, then watch more and more arcs.

    The widest projection that is affordable gets the rest of the time.
    """
    if standing.given and standing.given.proof["kind"] == "projection":
        watched = standing.given.proof["watched"]
        routes = projected(network, watched, Meter())
        if len(routes.hop_arc):
            yield from Ladder(standing, routes, watched).descend(standing.allowance.deadline)
    by_rent = np.argsort(-market.rents)
    fewest = int(np.searchsorted(np.cumsum(market.rents[by_rent]), _RENTS_WATCHED)) + 1
    narrow = [count for count in (fewest, _WIDENING * fewest) if count <= _NARROW * len(by_rent)]
    ladder = None
    with contextlib.suppress(TooCostly):
        for count in (*narrow, len(by_rent)):
            watched, left = sorted(by_rent[:count].tolist()), standing.time_left()
            routes = projected(network, watched, Meter(min(_WORK_A_SECOND * left, _MOST_WORK)))
            if len(routes.hop_arc) > _HOPS_A_SECOND * left:
                break
            if len(routes.hop_arc):
                ladder = Ladder(standing, routes, watched)
                if count in narrow:
                    yield from ladder.descend(time.monotonic() + _NARROW_SHARE * left)
    if ladder:
        yield from ladder.descend(standing.allowance.deadline)
