"""What a refutation reasons about: the problem at one throughput in whole numbers, and one case of it.

The problem asks for shares φ ≥ 0 that sum to 1 for each commodity. An arc's load is Y = Σ size · φ over the
paths that cross it, and must stay below its capacity. Its delay is scale / (capacity − Y), and the delays
along a path with a share must sum to at most the path's budget. Shares and loads are real numbers.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from certify.checker.rounding import Rounded, round_instance
from certify.problem.candidates import candidate_paths
from certify.problem.idle import IdleDelays
from certify.problem.instance import Instance

Crossing = tuple[int, list[int]]
"""A commodity, and those of its paths that cross some arc."""


@dataclass(frozen=True)
class Problem:
    """Arcs, commodities and candidate paths are numbered from 0 in the instance's order."""

    scale: int
    capacity: list[int]
    size: list[int]
    budget: list[int]
    arcs_of: list[list[int]]
    paths_of: list[range]
    crossings: list[list[Crossing]]

    def delay(self, arc: int, load: int) -> int:
        """At most the arc's delay at `load`, which must be below its capacity."""
        return self.scale // (self.capacity[arc] - load)

    def tangent(self, arc: int, at: int, load: int) -> int:
        """At most the value at `load` of the delay's tangent at `at`, a line that is below the delay."""
        room = self.capacity[arc] - at
        return self.scale * (room + load - at) // (room * room)


Route = tuple[list[int], int]
"""The arcs that a path loads, and its budget."""


def listed_routes(rounded: Rounded) -> Iterator[list[Route]]:
    """Each commodity's candidates. One that reaches its limit with no load gets a negative budget."""
    instance = rounded.instance
    idle = IdleDelays(instance)
    for k, paths in enumerate(candidate_paths(instance)):
        routes = []
        for path, usable in zip(paths, idle.usable(instance.commodities[k], paths), strict=True):
            arcs = [rounded.number[arc_id] for arc_id in path]
            routes.append((arcs, rounded.limit[k] - sum(rounded.latency[a] for a in arcs) if usable else -1))
        yield routes


def problem_of(rounded: Rounded, routes: Iterable[list[Route]]) -> Problem:
    """The problem in which each commodity has these routes."""
    arcs_of: list[list[int]] = []
    paths_of, budgets = [], []
    crossings: list[dict[int, list[int]]] = [{} for _ in rounded.capacity]
    for k, own in enumerate(routes):
        paths_of.append(range(len(arcs_of), len(arcs_of) + len(own)))
        for p, (arcs, budget) in enumerate(own, len(arcs_of)):
            arcs_of.append(arcs)
            budgets.append(budget)
            for a in arcs:
                crossings[a].setdefault(k, []).append(p)
    across = [list(crossing.items()) for crossing in crossings]
    return Problem(rounded.scale, rounded.capacity, rounded.size, budgets, arcs_of, paths_of, across)


def rounded_problem(instance: Instance, gamma: Fraction, unit: Fraction, scale: int) -> Problem:
    """The problem over the candidate paths at throughput `gamma`, with loads counted in `unit`s."""
    rounded = round_instance(instance, gamma, unit, scale)
    return problem_of(rounded, listed_routes(rounded))


@dataclass(frozen=True)
class Case:
    """The solutions with low ≤ Y ≤ high where `off` paths have no share and `on` paths meet their budget."""

    problem: Problem
    low: list[int]
    high: list[int]
    off: frozenset[int] = frozenset()
    on: frozenset[int] = frozenset()

    @cached_property
    def slack(self) -> list[int]:
        """At least what is left of each path's budget when every load is at its lowest."""
        least = [self.problem.delay(a, load) for a, load in enumerate(self.low)].__getitem__
        pairs = zip(self.problem.budget, self.problem.arcs_of, strict=True)
        return [budget - sum(map(least, arcs)) for budget, arcs in pairs]

    @cached_property
    def live(self) -> list[bool]:
        """Whether each path might have a share."""
        return [slack >= 0 and p not in self.off for p, slack in enumerate(self.slack)]

    @cached_property
    def choices(self) -> list[int]:
        """The number of live paths of each commodity."""
        return [sum(self.live[paths.start : paths.stop]) for paths in self.problem.paths_of]

    @cached_property
    def empty(self) -> bool:
        """Whether the case plainly has no solution. The other members assume that this is not so."""
        bounds = zip(self.low, self.high, self.problem.capacity, strict=True)
        return (
            any(low > high or low >= capacity for low, high, capacity in bounds)
            or any(self.slack[p] < 0 for p in self.on)
            or 0 in self.choices
        )

    def crossings(self, arc: int) -> list[tuple[int, bool, list[int]]]:
        """For each commodity that may cross the arc: its size, whether it must, and its live paths there."""
        live, size, choices = self.live, self.problem.size, self.choices
        found = ((k, [p for p in paths if live[p]]) for k, paths in self.problem.crossings[arc])
        return [(size[k], len(paths) == choices[k], paths) for k, paths in found if paths]

    def extra_delay(self, arc: int, load: int) -> int:
        """How much of a path's slack the arc takes at `load`."""
        return self.problem.delay(arc, load) - self.problem.delay(arc, self.low[arc])

    def narrowed(self, lows: Mapping[int, int], highs: Mapping[int, int]) -> "Case":
        """This case with more bounds on its loads."""
        low = [max(load, lows.get(a, load)) for a, load in enumerate(self.low)]
        high = [min(load, highs.get(a, load)) for a, load in enumerate(self.high)]
        return Case(self.problem, low, high, self.off, self.on)
