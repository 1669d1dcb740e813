"""The best flow in which every path of a pool is on time, by a primal-dual interior-point method.

    maximise γ  with  Σ flow_p = γ size_k,  load_a + room_a = capacity_a,  room_a delay_a ≥ 1,
                      Σ_{a on p} delay_a + slack_p = budget_p.

An arc's inequality says that X = [[room, 1], [1, delay]] is positive semidefinite. Its dual is
S = [[price, coupling], [coupling, Σ weight]], and steps follow the Helmberg–Kojima–Monteiro direction.

The optimum lies deep among the equally good ones. So an arc that does not bind keeps room to spare and a
small price of its own, which is what the search for more paths needs.
"""

import contextlib
import time
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from scipy import linalg

from certify.models.network import Floats, Network
from certify.models.rounding import largest_throughput, shares_of
from certify.search.paths.newton import busiest, gram, inverse, scatter, solver

_MAX_STEPS = 80
_TO_BOUNDARY = 0.95


@dataclass(frozen=True, eq=False)
class Balance:
    """A flow on `pool` that is on time, and the price of load on each arc."""

    pool: Network
    throughput: float
    shares: Floats
    prices: Floats

    @classmethod
    def of(cls, pool: Network, shares: Floats, prices: Floats) -> "Balance":
        """The most flow in these shares."""
        return cls(pool, largest_throughput(pool, shares), shares, prices)

    @property
    def queueing(self) -> Floats:
        """Each arc's queueing delay."""
        return 1 / (self.pool.capacity - self.throughput * self.pool.loads(self.shares))


class _Primal(NamedTuple):
    flow: Floats
    slack: Floats
    room: Floats
    delay: Floats
    throughput: Floats

    def longest_step(self, change: "_Primal") -> float:
        matrices = (self.room, 1.0, self.delay), (change.room, 0.0, change.delay)
        return _step_length(
            _fall(self.flow, change.flow), _fall(self.slack, change.slack), _collapse(*matrices)
        )


class _Dual(NamedTuple):
    excess: Floats
    """A path's price less its commodity's `worth`."""
    weight: Floats
    price: Floats
    coupling: Floats
    arc_weight: Floats
    worth: Floats

    def longest_step(self, change: "_Dual") -> float:
        matrices = ((side.price, side.coupling, side.arc_weight) for side in (self, change))
        return _step_length(
            _fall(self.excess, change.excess), _fall(self.weight, change.weight), _collapse(*matrices)
        )


_Side = TypeVar("_Side", _Primal, _Dual)
_Symmetric = tuple[Floats, Floats | float, Floats]
"""A 2 × 2 matrix for each arc: its first entry, the one off the diagonal, and its last."""


def balance(pool: Network, ceiling: float, tolerance: float, deadline: float) -> Balance:
    """Stops within `tolerance` of the optimum, at the deadline, or when rounding allows no more steps.

    An arc that could not get busy at the throughput `ceiling` may be taken to have a fixed delay.
    """
    even = 1 / np.bincount(pool.owner)[pool.owner]
    most = pool.loads(np.ones(len(even)))
    crossed = busiest(ceiling * most / pool.capacity)
    crossed = crossed[most[crossed] > 0]
    loads = largest_throughput(pool, even) * pool.loads(even)
    network = pool.on_arcs(crossed, 1 / (pool.capacity - loads))
    # Small commodities get a looser hold on their shares than large ones, but not in proportion.
    importance = even * np.sqrt(pool.size[pool.owner])
    importance /= importance.sum()
    with np.errstate(all="ignore"), contextlib.suppress(linalg.LinAlgError):
        primal, dual = _start(network, even, importance)
        for _ in range(_MAX_STEPS):
            missing = _gap(primal, dual) / (tolerance * primal.throughput[0])
            if (missing < 1 and network.size @ dual.worth > 1 - tolerance) or time.monotonic() > deadline:
                break
            primal, dual = _step(network, primal, dual, importance, min(0.3 / missing, 1))
    shares, prices = shares_of(pool, primal.flow), np.zeros(len(pool.capacity))
    prices[crossed] = np.where(np.isfinite(dual.price), dual.price, 0)
    return Balance.of(pool, shares, prices)


def _start(network: Network, shares: Floats, importance: Floats) -> tuple[_Primal, _Dual]:
    """A flow that is well on time, and prices of about the right size."""
    throughput = 0.7 * largest_throughput(network, shares)
    spare = network.capacity - throughput * network.loads(shares)
    # Each arc's delay takes its part of half the slack of the tightest path across it.
    stretch, queueing = np.full(len(spare), 3.0), network.incidence @ (1 / spare)
    np.minimum.at(stretch, network.hop_arc, (network.budget / queueing)[network.hop_path])
    delay = (1 + stretch) / (2 * spare)
    flow, slack = (
        throughput * shares * network.size[network.owner],
        network.budget - network.incidence @ delay,
    )
    weight = throughput * importance / slack
    arc_weight, centre = network.crossing @ weight, throughput / len(spare)
    price = (arc_weight * delay + centre) / spare
    excess = network.incidence @ price + throughput * importance / flow
    worth = -throughput * (importance / flow)[network.first]
    primal = _Primal(flow, slack, spare, delay, np.array([throughput]))
    return primal, _Dual(excess, weight, price, -0.5 * np.sqrt(price * arc_weight), arc_weight, worth)


def _gap(primal: _Primal, dual: _Dual) -> float:
    by_arc = primal.room @ dual.price + primal.delay @ dual.arc_weight + 2 * dual.coupling.sum()
    return float(primal.flow @ dual.excess + primal.slack @ dual.weight + by_arc)


def _step(
    network: Network, primal: _Primal, dual: _Dual, importance: Floats, least_shrinking: float
) -> tuple[_Primal, _Dual]:
    """Mehrotra's predictor and corrector."""
    system, gap = _System(network, primal, dual), _gap(primal, dual)
    none = 0 * importance, 0 * importance, (0 * primal.room, 0.0, 0 * primal.room)
    ahead, ahead_dual = system.direction(*none)
    centre = (
        max((_gap(_moved(primal, ahead), _moved(dual, ahead_dual)) / gap) ** 2, least_shrinking) * gap / 4
    )
    trust = min(primal.longest_step(ahead), dual.longest_step(ahead_dual))
    # X⁻¹ (centre − dX dS), made symmetric.
    first, off, last = system.inverse
    by_room, by_delay, each = trust * ahead.room, trust * ahead.delay, centre / len(primal.room)
    top = each - by_room * ahead_dual.price, -by_room * ahead_dual.coupling
    bottom = -by_delay * ahead_dual.coupling, each - by_delay * ahead_dual.arc_weight
    change, change_dual = system.direction(
        (centre * importance - trust * ahead.flow * ahead_dual.excess) / primal.flow,
        (centre * importance - trust * ahead.slack * ahead_dual.weight) / primal.slack,
        (
            first * top[0] + off * bottom[0],
            (first * top[1] + off * (bottom[1] + top[0]) + last * bottom[0]) / 2,
            off * top[1] + last * bottom[1],
        ),
    )
    return _moved(primal, change), _moved(dual, change_dual)


def _moved(side: _Side, change: _Side) -> _Side:
    length = side.longest_step(change)
    return type(side)(*(value + length * step for value, step in zip(side, change, strict=True)))


def _step_length(*falls: float) -> float:
    """The longest step up to 1 that stays safely short of each boundary, given the inverse steps to them."""
    if not np.isfinite(falls).all():
        raise linalg.LinAlgError("the step is lost in rounding")
    return _TO_BOUNDARY / max(*falls, _TO_BOUNDARY)


def _fall(values: Floats, change: Floats) -> float:
    """The inverse of the step along `change` at which the first of the positive `values` reaches 0."""
    return float(np.max(-change / values))


def _collapse(matrix: _Symmetric, change: _Symmetric) -> float:
    """The inverse of the step along `change` at which the first of the matrices becomes singular."""
    (a, b, c), (da, db, dc) = matrix, change
    determinant, middle = a * c - b * b, (a * dc + c * da) / 2 - b * db
    spread = np.sqrt(np.maximum(middle**2 - determinant * (da * dc - db * db), 0))
    return float(np.max((spread - middle) / determinant))


class _System:
    """Newton's equations at a point, reduced to the changes of the prices and of the throughput."""

    def __init__(self, network: Network, primal: _Primal, dual: _Dual) -> None:
        self.network, self.primal, self.dual = network, primal, dual
        determinant = primal.room * primal.delay - 1
        self.inverse = primal.delay / determinant, -1 / determinant, primal.room / determinant
        self.stiffness = primal.flow / dual.excess
        self.total = network.totals(self.stiffness)
        self.part = self.stiffness / self.total[network.owner]
        # An arc alone gives up `give` of room for a unit of price, and `trade` of room for a unit of delay.
        self.give = determinant / (primal.delay * dual.price)
        self.trade = -dual.coupling / (primal.delay * dual.price)
        diagonal, ones = np.diag_indices(len(determinant)), np.ones(len(determinant))
        limits = gram(network, dual.weight / primal.slack)
        limits[diagonal] += (dual.arc_weight * primal.room + dual.coupling * self.trade) / determinant
        self.softness = inverse(limits)
        matrix = scatter(network, self.stiffness, ones, ones, 0 * network.size)
        matrix += self.trade[:, None] * self.softness * self.trade
        matrix[diagonal] += self.give
        self.solve = solver(matrix)
        self.growth = network.loads(self.part)
        self.price_growth = self.solve(self.growth)

    def mean(self, values: Floats) -> Floats:
        """Each commodity's mean of its paths' values, by stiffness."""
        return self.network.totals(self.part * values)

    def response(self, pull: Floats) -> Floats:
        """How flow moves between a commodity's paths when each is pulled so much."""
        owner = self.network.owner
        moved = self.stiffness * (pull - self.mean(pull)[owner])
        # A stiff path magnifies the rounding of the mean, so what does not add up to 0 is taken back.
        return np.asarray(moved - self.part * self.network.totals(moved)[owner])

    def direction(self, excess: Floats, weight: Floats, matrix: _Symmetric) -> tuple[_Primal, _Dual]:
        """The step that meets the linear equations, and leads to these duals if the primal does not move."""
        network, primal, dual = self.network, self.primal, self.dual
        across, along, size, owner = network.crossing, network.incidence, network.size, network.owner
        unsent = primal.throughput * size - network.totals(primal.flow)
        unfilled = network.capacity - primal.room - across @ primal.flow
        pull, own_price = excess - along @ dual.price + dual.worth[owner], matrix[0] - dual.price
        own_delay = self.softness @ (matrix[2] - across @ weight - self.trade * own_price)
        own_load = across @ (self.response(pull) + self.part * unsent[owner])

        price = self.solve(self.give * own_price - self.trade * own_delay + own_load - unfilled)
        missing = 1 - size @ (dual.worth + unsent / self.total - self.mean(pull)) - self.growth @ price
        throughput = missing / (size @ (size / self.total) + self.growth @ self.price_growth)
        price += throughput * self.price_growth

        pull -= along @ price
        more = throughput * size + unsent
        flow, worth = self.response(pull) + self.part * more[owner], more / self.total - self.mean(pull)
        room, delay = unfilled - across @ flow, own_delay + self.softness @ (self.trade * price)
        slack = -(along @ delay)
        weight = weight - dual.weight * (1 + slack / primal.slack)
        first, off, last = self.inverse
        bent = (first * dual.coupling + off * dual.price) * room
        bent += (off * dual.arc_weight + last * dual.coupling) * delay
        return _Primal(flow, slack, room, delay, np.array([throughput])), _Dual(
            excess - dual.excess * (1 + flow / primal.flow),
            weight,
            price,
            matrix[1] - dual.coupling - bent / 2,
            across @ weight,
            worth,
        )
