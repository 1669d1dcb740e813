"""The worker that looks for better upper bounds: first by rents, then by refutations of what those leave."""

import contextlib
import time
from functools import partial

import numpy as np

from certify.checker.certificate import Upper
from certify.models.network import Network
from certify.problem.work import Meter, TooCostly
from certify.search.bounds.ladder import Ladder
from certify.search.bounds.projections import projected
from certify.search.messages import Allowance, News, Standing
from certify.search.paths.rent_proofs import best_proof
from certify.search.paths.rents import Market, markets
from certify.search.paths.routing import Router
from certify.workers import Channel

# Rents are refined until their heat is below this part of the gap that remains, or of `_WIDE_GAP`.
_FINE_ENOUGH, _WIDE_GAP = 0.02, 0.01
_RENTS_SHARE = 0.75
# For each second that is left: the most hops that are worth refuting on, and the work of projecting them.
_HOPS_A_SECOND, _WORK_A_SECOND, _MOST_WORK = 5000, 2e6, 2e8
# Projections watch the arcs that hold this part of the rents, then so many times more, then all.
_RENTS_WATCHED, _WIDENING = 0.99, 3
# A projection is narrow if it watches at most this part of the arcs, and then gets this part of the time.
_NARROW, _NARROW_SHARE = 0.25, 0.1


def improve_bounds(
    channel: Channel, router: Router, news: News, allowance: Allowance, refuting: bool
) -> None:
    """Send an `Attempt` for each better bound. Without `refuting`, only rents are used."""
    standing = Standing(channel, news, allowance)
    market = _by_rents(standing, router)
    if not refuting or standing.span() <= standing.enough:
        return
    if not len(router.free) and len(router.listed.hop_arc) <= _HOPS_A_SECOND * max(standing.time_left(), 1):
        Ladder(standing, router.listed).descend(allowance.deadline)
    else:
        _by_projections(standing, router.listed, market)


def _by_rents(standing: Standing, router: Router) -> Market:
    """Lower the bound for as long as finer rents can matter. Returns the last market."""
    for market in markets(router, time.monotonic() + _RENTS_SHARE * standing.time_left()):
        proof = best_proof(router, market, standing.allowance.check_seconds)
        if proof and proof.gamma < standing.upper:
            standing.attempt(proof.gamma, partial(Upper, proof.gamma, proof.proof), None)
        if market.heat < _FINE_ENOUGH * min(max(standing.span(), standing.enough), _WIDE_GAP):
            break
    return market


def _by_projections(standing: Standing, network: Network, market: Market) -> None:
    """Watch more and more arcs. The widest projection that is affordable gets the rest of the time."""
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
                    ladder.descend(time.monotonic() + _NARROW_SHARE * left)
    if ladder:
        ladder.descend(standing.allowance.deadline)
