"""What a refutation reasons about: the problem at one throughput in whole numbers, and one case of it.

The problem asks for shares φ ≥ 0 that sum to 1 for each commodity. An arc's load is Y = Σ size · φ over the
paths that cross it, and must stay below its capacity. Its delay is scale / (capacity − Y), and the delays
along a path with a share must sum to at most the path's budget. Shares and loads are real numbers.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from certify.checker.rounding import Rounded, round_instance
from certify.problem.candidates import candidate_paths
from certify.problem.idle import IdleDelays
from certify.problem.instance import Instance
from certify.problem.work import Meter, product_weight

# Operations for setting a path up, and each of its hops; for a change to a case; for a path that it touches.
_PATH_WORK, _HOP_WORK, _CHANGE_WORK, _TOUCH_WORK = 100, 8, 40, 3
_REVIEW_WORK, _LIVE_WORK = 8, 10

Route = tuple[list[int], int]
"""The arcs that a path loads, and its budget."""


@dataclass(frozen=True)
class Problem:
    """Arcs, commodities and candidate paths are numbered from 0 in the instance's order."""

    scale: int
    capacity: list[int]
    size: list[int]
    budget: list[int]
    arcs_of: list[list[int]]
    paths_of: list[range]
    owner: list[int]
    across: list[list[int]]
    """The paths that cross each arc, in order, without those that a negative budget rules out for good."""
    meter: Meter
    bits: int
    """The length of the longest number."""

    def charge(self, operations: int, bits: int = 0) -> None:
        """Count operations on the problem's numbers, and on others of this length."""
        self.meter.charge(operations * product_weight(max(self.bits, bits)))

    def delay(self, arc: int, load: int) -> int:
        """At most the arc's delay at `load`, which must be below its capacity."""
        return self.scale // (self.capacity[arc] - load)

    def tangent(self, arc: int, at: int, load: int) -> int:
        """At most the value at `load` of the delay's tangent at `at`, a line that is below the delay."""
        room = self.capacity[arc] - at
        return self.scale * (room + load - at) // (room * room)


def listed_routes(rounded: Rounded) -> Iterator[Iterator[Route]]:
    """Each commodity's candidates. One that reaches its limit with no load gets a negative budget."""
    instance, idle = rounded.instance, IdleDelays(rounded.instance, rounded.meter)

    def route(limit: int, path: Iterable[str], usable: bool) -> Route:
        arcs = list(map(rounded.number.__getitem__, path))
        return arcs, limit - sum(map(rounded.latency.__getitem__, arcs)) if usable else -1

    for k, paths in enumerate(candidate_paths(instance, meter=rounded.meter)):
        yield map(partial(route, rounded.limit[k]), paths, idle.usable(instance.commodities[k], paths))


def problem_of(rounded: Rounded, routes: Iterable[Iterable[Route]]) -> Problem:
    """The problem in which each commodity has these routes."""
    arcs_of: list[list[int]] = []
    paths_of, budgets, owner, weight = [], [], [], product_weight(rounded.bits)
    across: list[list[int]] = [[] for _ in rounded.capacity]
    for k, own in enumerate(routes):
        first = len(arcs_of)
        for p, (arcs, budget) in enumerate(own, first):
            rounded.meter.charge(weight * (_PATH_WORK + _HOP_WORK * len(arcs)))
            arcs_of.append(arcs)
            budgets.append(budget)
            owner.append(k)
            if budget >= 0:
                for a in arcs:
                    across[a].append(p)
        paths_of.append(range(first, len(arcs_of)))
    numbers = rounded.scale, rounded.capacity, rounded.size, budgets
    return Problem(*numbers, arcs_of, paths_of, owner, across, rounded.meter, rounded.bits)


def rounded_problem(instance: Instance, gamma: Fraction, unit: Fraction, scale: int) -> Problem:
    """The problem over the candidate paths at throughput `gamma`, with loads counted in `unit`s."""
    rounded = round_instance(instance, gamma, unit, scale)
    return problem_of(rounded, listed_routes(rounded))


class Case:
    """The solutions with low ≤ Y ≤ high where `off` paths have no share and `on` paths meet their budget.

    A case is narrowed in place, and widened again by undoing that, so a step costs only what it changes.

    `slack` is at least what is left of each path's budget when every load is at its lowest. `live` says
    whether a path might have a share, and `choices` counts each commodity's live paths. `empty` says that the
    case plainly has no solution; the other members assume that this is not so.
    """

    def __init__(
        self,
        problem: Problem,
        low: Iterable[int] = (),
        high: Iterable[int] = (),
        off: Iterable[int] = (),
        on: Iterable[int] = (),
    ) -> None:
        self.problem, self.low, self.high = problem, [0] * len(problem.capacity), problem.capacity.copy()
        self.off: set[int] = set()
        self.on: set[int] = set()
        idle = [problem.delay(a, 0) for a in range(len(self.low))].__getitem__
        pairs = zip(problem.budget, problem.arcs_of, strict=True)
        self.slack = [budget - sum(map(idle, arcs)) for budget, arcs in pairs]
        self.live = [slack >= 0 for slack in self.slack]
        self.choices = [sum(self.live[paths.start : paths.stop]) for paths in problem.paths_of]
        self.empty = 0 in self.choices
        self._undoing: list[Callable[[], None]] = []
        self.narrow(dict(enumerate(low)), dict(enumerate(high)))
        for chosen, paths in ((self.off, off), (self.on, on)):
            for path in paths:
                self.add(chosen, path)

    def live_across(self, arc: int) -> list[int]:
        """The live paths that cross the arc, in order."""
        across = self.problem.across[arc]
        found = list(filter(self.live.__getitem__, across))
        self.problem.charge(_CHANGE_WORK + 2 * len(across) + _LIVE_WORK * len(found))
        return found

    def confined_to(self, live_paths: list[int]) -> list[int]:
        """The commodities that have no live path but some of these."""
        counts = Counter(map(self.problem.owner.__getitem__, live_paths))
        return [k for k, count in counts.items() if count == self.choices[k]]

    def extra_delay(self, arc: int, load: int) -> int:
        """How much of a path's slack the arc takes at `load`."""
        return self.problem.delay(arc, load) - self.problem.delay(arc, self.low[arc])

    def narrow(self, lows: Mapping[int, int], highs: Mapping[int, int]) -> None:
        """Add bounds on the loads."""
        self.problem.charge(_CHANGE_WORK * (len(lows) + len(highs)))
        for a, load in highs.items():
            if load < self.high[a]:
                self._undoing.append(partial(self.high.__setitem__, a, self.high[a]))
                self.high[a] = load
                self.empty |= load < self.low[a]
        for a, load in lows.items():
            if load > self.high[a] or load >= self.problem.capacity[a]:
                self.empty = True
            elif load > self.low[a]:
                self._undoing.append(partial(self._move_low, a, self.low[a]))
                self._move_low(a, load)

    def add(self, chosen: set[int], path: int) -> None:
        """Add a path to `self.off` or to `self.on`."""
        if path not in chosen:
            self._undoing.append(partial(self._toggle, chosen, path))
            self._toggle(chosen, path)

    def bookmark(self) -> Callable[[], None]:
        """A function that takes back all changes made after this call."""
        length, empty = len(self._undoing), self.empty

        def restore() -> None:
            while len(self._undoing) > length:
                self._undoing.pop()()
            self.empty = empty

        return restore

    def _toggle(self, chosen: set[int], path: int) -> None:
        chosen ^= {path}
        self._review([path])

    def _move_low(self, arc: int, load: int) -> None:
        across, slack, extra = self.problem.across[arc], self.slack, self.extra_delay(arc, load)
        self.problem.charge(_TOUCH_WORK * len(across))
        self.low[arc], changed = load, []
        for p in across:
            was_late = slack[p] < 0
            slack[p] -= extra
            if (slack[p] < 0) is not was_late:
                changed.append(p)
        self._review(changed)

    def _review(self, paths: list[int]) -> None:
        """Bring `live`, `choices` and `empty` up to date with these paths."""
        self.problem.charge(_REVIEW_WORK * len(paths))
        for p in paths:
            k, late = self.problem.owner[p], self.slack[p] < 0
            live = not late and p not in self.off
            self.choices[k] += live - self.live[p]
            self.live[p] = live
            if self.choices[k] == 0 or (late and p in self.on):
                self.empty = True
