"""Flows by generating routes under prices.

A move supposes a delay on every arc. It keeps the paths that are then on time, adds each commodity's cheapest
that is, and balances them. Supposing more delay than there is frees the arcs from their tightest paths;
supposing less lets cheaper paths in.
"""

import time
from collections.abc import Iterator

import numpy as np

from certify.models.network import Floats, Mask, Network
from certify.models.rounding import shares_of
from certify.search.paths.balance import Balance, balance
from certify.search.paths.rents import Market, markets
from certify.search.paths.routing import Router

_MARKET_HEAT, _MARKET_SHARE = 2e-3, 0.4
# A market that takes more seconds than this gives a flow at each stage.
_SOON = 3.0
# The first moves suppose the market's loads, scaled until this part of its flow is late.
_LATE_PARTS = (0.01, 0.1, 0.001)
_MAX_ROUNDS = 12
_LEEWAY = 1e-4
_LEAST_SHARE = 0.01
# Thinning keeps so many second paths for each arc; each other commodity keeps one path.
_SPLITS_AN_ARC = 3
_LEAST_SHAKE, _MOST_SHAKE = 0.03, 0.7
# The parts of the shakes that move all delays alike, and only one. The others move each by chance.
_ALL_ALIKE, _ONLY_ONE = 0.2, 0.3


class Rerouter:
    """Each balance is within `tolerance` of the best on its paths."""

    def __init__(
        self, router: Router, random: np.random.Generator, tolerance: float, deadline: float
    ) -> None:
        self.router, self.random, self.tolerance, self.deadline = router, random, tolerance, deadline
        self.best = Balance.of(
            router.fastest, np.ones(len(router.fastest.owner)), 1 / router.fastest.capacity
        )
        self.ceiling = np.inf
        """About the most that any flow carries."""

    def start(self) -> Iterator[Balance]:
        """Better and better flows, from the rents' market."""
        started = time.monotonic()
        for market in markets(self.router, started + _MARKET_SHARE * (self.deadline - started)):
            if time.monotonic() > started + _SOON:
                yield _on_time(market)
            if market.heat < _MARKET_HEAT:
                break
        self.ceiling = market.throughput
        for late_part in _LATE_PARTS:
            pool = self._thinned(market.pool, market.shares)
            yield from self._move(pool, market.rents / pool.capacity, _queueing(market, late_part))

    def shake(self) -> Iterator[Balance]:
        """One move from the best flow, with other delays on all arcs or on one."""
        best, random = self.best, self.random
        idle, queueing = 1 / best.pool.capacity, best.queueing
        change = random.normal(size=len(idle))
        if (kind := random.random()) < _ALL_ALIKE:
            change[:] = 1
        elif kind < _ALL_ALIKE + _ONLY_ONE:
            # An arc is picked by what its spare capacity is worth.
            picked = np.argmax(best.prices / queueing / random.exponential(size=len(idle)))
            change = 2 * change[picked] * (np.arange(len(idle)) == picked)
        size = _LEAST_SHAKE * (_MOST_SHAKE / _LEAST_SHAKE) ** random.random()
        supposed = idle + (queueing - idle) * np.exp(size * change)
        yield from self._move(self._thinned(best.pool, best.shares), best.prices, supposed)

    def adopt(self, pool: Network) -> Balance:
        """Go on from the flow that these paths allow."""
        self.best = balance(pool, self.ceiling, self.tolerance, self.deadline)
        return self.best

    def simplified(self, found: Balance) -> Balance:
        """A flow that splits few commodities, if there is one as good as `found` within the tolerance."""
        thinned = balance(
            self._thinned(found.pool, found.shares), self.ceiling, self.tolerance / 4, self.deadline
        )
        return thinned if thinned.throughput > found.throughput * (1 - self.tolerance) else found

    def _move(self, pool: Network, prices: Floats, queueing: Floats) -> Iterator[Balance]:
        """Reroute and balance for as long as that gains enough to overtake the best flow."""
        reached = 0.0
        for _ in range(_MAX_ROUNDS):
            found = balance(
                self._rerouted(pool, prices, queueing), self.ceiling, self.tolerance, self.deadline
            )
            gain, reached = found.throughput - reached, found.throughput
            if reached > self.best.throughput:
                self.best = found
                yield found
            hopeless = reached + 2 * gain < self.best.throughput
            if gain < self.tolerance * reached or hopeless or time.monotonic() > self.deadline:
                return
            pool, prices = self._thinned(found.pool, found.shares), found.prices
            queueing = found.queueing * (1 - 1e-9)

    def _rerouted(self, pool: Network, prices: Floats, queueing: Floats) -> Network:
        """A commodity with no path on time takes the one that is least late."""
        router, none = self.router, np.zeros_like(prices)
        pool = pool.only(np.flatnonzero(pool.incidence @ queueing < pool.budget))
        pool = router.sound(pool.joined(router.nearly_cheapest(prices, queueing, none, _LEEWAY)))
        if _unserved(pool).any():
            fastest = router.nearly_cheapest(router.latency + queueing, 1 / pool.capacity, none, _LEEWAY)
            for spare in (router.sound(fastest), router.fastest):
                pool = pool.joined(spare.only(np.flatnonzero(_unserved(pool)[spare.owner])))
        return pool

    def _thinned(self, pool: Network, shares: Floats) -> Network:
        """The paths of the largest splits, and one for each commodity, drawn by its shares."""
        shares = np.where(shares > _LEAST_SHARE, shares, 1e-99 + 1e-50 * shares)
        flow = shares * pool.size[pool.owner]
        second = flow.copy()
        second[pool.least(-shares)] = 0
        least = np.sort(second)[-min(_SPLITS_AN_ARC * len(pool.capacity), len(second))]
        kept = (flow >= least) & (shares > _LEAST_SHARE)
        kept[pool.least(self.random.exponential(size=len(shares)) / shares)] = True
        return pool.only(np.flatnonzero(kept))


def _unserved(pool: Network) -> Mask:
    return np.asarray(np.bincount(pool.owner, minlength=len(pool.size)) == 0)


def _on_time(market: Market) -> Balance:
    """The market's flow without its late paths. A commodity keeps the one that is least late."""
    pool = market.pool
    lateness = pool.incidence @ _queueing(market, _LATE_PARTS[0]) / pool.budget
    kept = (lateness < 1) & (market.shares > _LEAST_SHARE)
    kept[pool.least(np.where(kept, 0, lateness))] = True
    pool = pool.only(np.flatnonzero(kept))
    return Balance.of(pool, shares_of(pool, market.shares[kept]), market.rents / pool.capacity)


def _queueing(market: Market, late_part: float) -> Floats:
    """The delays when the market's loads are scaled until `late_part` of its flow is late."""
    pool = market.pool
    flow = market.shares * pool.size[pool.owner]
    loads = np.minimum(market.throughput * pool.loads(market.shares), pool.capacity)
    # Bisect on the logit of the scale, which may be as close to 1 as to 0.
    low, high = -30.0, 30.0
    while high - low > 0.05:
        middle = (low + high) / 2
        late = pool.delays(loads / (1 + np.exp(-middle))) > pool.budget
        low, high = (middle, high) if flow[late].sum() < late_part * flow.sum() else (low, middle)
    return np.asarray(1 / (pool.capacity - loads / (1 + np.exp(-low))))
