"""The rule "prices": a weighted sum of delay limits, bounded below one arc and one commodity at a time.

With X_p = size · φ_p and q_a the delay of arc a, every solution of a case has

    Σ_p ν_p (Σ_a q_a − budget_p) + Σ_p μ_p X_p (Σ_a q_a − budget_p) ≤ 0

for weights ν ≥ 0 on paths that are on and μ ≥ 0 on any path. Let each path pay a price π_a and a toll δ_pa
on each of its arcs, and let the arcs pay them back. The left side is then

    − Σ_p ν_p budget_p
    + Σ_p X_p (Σ_a (π_a + δ_pa) − μ_p budget_p)                          least on a commodity's cheapest path
    + Σ_a (q_a Σ_p ν_p − π_a Y_a + Σ_p X_p (μ_p q_a − δ_pa))             bounded by `Sum.arc_term`

and if its lower bound is positive, the case has no solution.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, groupby
from typing import NamedTuple

from certify.checker.cases import Case

# Operations for an arc or a piece, a commodity, a path, and one of a path's hops.
_PIECE_WORK, _COMMODITY_WORK, _PATH_WORK, _HOP_WORK = 60, 40, 20, 1
# Operations for each commodity and path on each piece.
_GAIN_WORK = 8

_Options = list[tuple[int, bool, list[tuple[int, int, int]]]]
"""For each commodity that may cross an arc: its size, whether it must, and its paths' (slack, μ, δ)."""


class Piece(NamedTuple):
    """Loads from `start` up to the next piece's, with where to touch the delay and a multiplier θ."""

    start: int
    at: int
    theta: int


@dataclass(frozen=True)
class Sum:
    """The weighted sum on a case that is not empty. An arc's pieces are in order, the first at its low."""

    case: Case
    price: list[int]
    nu: Mapping[int, int]
    mu: Mapping[int, int]
    toll: Mapping[int, Mapping[int, int]]
    """By arc, then by path."""
    pieces: list[list[Piece]]

    def is_positive(self) -> bool:
        """Whether the case has no solution."""
        return self._total > 0

    def excludes(self, arc: int, low: int, high: int) -> bool:
        """Whether no solution has the arc's load in [low, high], a part of the case's range."""
        return self._total - self._arc_terms[arc] + self.arc_term(arc, low, high) > 0

    def arc_term(self, arc: int, low: int, high: int) -> int:
        """A lower bound on the arc's term for loads in [low, high].

        On a piece, add θ (Y − Σ X_p) = 0, lower q to its tangent, and let each commodity cross the arc as it
        pleases. What is left is a minimum of linear functions of Y, so it is least at an end of the piece.
        """
        problem, pieces, weight = self.case.problem, self.pieces[arc], self._arc_weights[arc]
        # With no toll and no θ, crossing gains a commodity nothing, as μ q ≥ 0.
        live = self.case.live_across(arc) if arc in self.toll or any(piece.theta for piece in pieces) else []
        options = self._options(arc, live)
        each_piece = _PIECE_WORK + _GAIN_WORK * (len(options) + len(live))
        self._charge((1 + len(pieces)) * each_piece + _COMMODITY_WORK * len(options))
        values = []
        for piece, end in zip(pieces, [*(later.start for later in pieces[1:]), high], strict=True):
            left, right = max(piece.start, low), min(end, high)
            if left <= right:
                q_left, q_right = problem.tangent(arc, piece.at, left), problem.tangent(arc, piece.at, right)
                extra = self.case.extra_delay(arc, piece.start)
                gain_left, gain_right = _gains(options, extra, piece.theta, q_left, q_right)
                slope = piece.theta - self.price[arc]
                values.append(weight * q_left + slope * left - gain_left)
                values.append(weight * q_right + slope * right - gain_right)
        return min(values)

    def _options(self, arc: int, live: list[int]) -> _Options:
        case, tolls, mu, options = self.case, self.toll.get(arc, {}), self.mu, []
        for k, paths in groupby(live, case.problem.owner.__getitem__):
            own = [(case.slack[p], mu.get(p, 0), tolls.get(p, 0)) for p in paths]
            options.append((case.problem.size[k], len(own) == case.choices[k], own))
        return options

    def _charge(self, operations: int) -> None:
        self.case.problem.charge(operations, self._bits)

    @cached_property
    def _bits(self) -> int:
        """The length of the longest multiplier."""
        by_path = (numbers.values() for numbers in (self.nu, self.mu, *self.toll.values()))
        thetas = (piece.theta for pieces in self.pieces for piece in pieces)
        return max(map(int.bit_length, chain(self.price, thetas, *by_path)))

    @cached_property
    def _arc_weights(self) -> list[int]:
        weights = [0] * len(self.price)
        for p, nu in self.nu.items():
            self._charge(2 * _HOP_WORK * len(self.case.problem.arcs_of[p]))
            for a in self.case.problem.arcs_of[p]:
                weights[a] += nu
        return weights

    @cached_property
    def _arc_terms(self) -> list[int]:
        return [self.arc_term(a, self.case.low[a], self.case.high[a]) for a in range(len(self.price))]

    @cached_property
    def _total(self) -> int:
        problem, live, price = self.case.problem, self.case.live, self.price.__getitem__
        routes = list(compress(problem.arcs_of, live))
        self._charge(_HOP_WORK * (len(live) + sum(map(len, routes))) + _PATH_WORK * len(routes))
        self._charge(_COMMODITY_WORK * len(problem.size))
        own: dict[int, int] = defaultdict(int, {p: -mu * problem.budget[p] for p, mu in self.mu.items()})
        for tolls in self.toll.values():
            for p, toll in tolls.items():
                own[p] += toll
        total = sum(self._arc_terms) - sum(nu * problem.budget[p] for p, nu in self.nu.items())
        for size, paths in zip(problem.size, problem.paths_of, strict=True):
            open_paths = compress(paths, live[paths.start : paths.stop])
            total += size * min(sum(map(price, problem.arcs_of[p]), own.get(p, 0)) for p in open_paths)
        return total


def _gains(options: _Options, extra: int, theta: int, q1: int, q2: int) -> tuple[int, int]:
    """Upper bounds on Σ X_p (θ + δ − μ q) at q1 and at q2, over paths with at least `extra` slack."""
    total1 = total2 = 0
    for size, must, paths in options:
        # Staying off the arc gains 0. A commodity that can neither avoid nor use it rules the piece out, so
        # any value will do for it.
        best1 = best2 = None if must else -theta
        for slack, mu, toll in paths:
            if slack >= extra:
                gain1, gain2 = toll - mu * q1, toll - mu * q2
                if best1 is None or gain1 > best1:
                    best1 = gain1
                if best2 is None or gain2 > best2:
                    best2 = gain2
        if best1 is not None and best2 is not None:
            total1 += size * (theta + best1)
            total2 += size * (theta + best2)
    return total1, total2
