"""The measures of Section 6, from rows."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from dcmcf.experiments.rows import EXACT, FORMULATIONS, HEURISTIC, HEURISTICS, RELAXATION, Row, Task

# Throughputs within this part of each other, and gaps and seconds within these amounts, count as equal.
_SAME_VALUE, _SAME_GAP, _SAME_SECONDS = 1e-5, 1e-4, 0.1


@dataclass(frozen=True)
class Case:
    """All that is known of one instance."""

    rows: Mapping[Task, Row]

    @property
    def first(self) -> Row:
        """Any of the rows, for the instance's name and size."""
        return next(iter(self.rows.values()))

    def value(self, kind: str, method: str) -> float | None:
        """A heuristic's throughput or a relaxation's bound, if there is a positive one."""
        row = self.rows.get((kind, method))
        return None if row is None or row.failed else (row.lower if kind == HEURISTIC else row.upper) or None

    def heuristic_gap(self, method: str) -> float | None:
        """γ_H/γ_env − 1, which is at most 0."""
        value, bound = self.value(HEURISTIC, method), self.value(RELAXATION, "env")
        return value / bound - 1 if value and bound else None

    def relative_gain(self, model: str) -> float | None:
        """How much of the distance from BIG-M's bound to the best heuristic `model` closes, if any."""
        loose, tight = self.value(RELAXATION, "big-m"), self.value(RELAXATION, model)
        best = max(self.value(HEURISTIC, method) or 0 for method in HEURISTICS)
        if not (loose and tight and best) or loose <= best * (1 + _SAME_VALUE):
            return None
        return (loose - tight) / (loose - best)

    def search(self, method: str) -> Row | None:
        """The row of a branch and bound, unless the instance left nothing to search."""
        row = self.rows.get((EXACT, method))
        return row if row and row.status != "optimum 0" else None

    def contradictions(self) -> list[Row]:
        """The rows whose upper bound is below a throughput that was checked exactly."""
        best = max(row.lower or 0 for row in self.rows.values())
        return [row for row in self.rows.values() if row.upper and row.upper < best * (1 - _SAME_GAP)]


@dataclass(frozen=True)
class Duel:
    """On how many instances `first` did better than `second`, as well, and worse."""

    kind: str
    first: str
    second: str
    wins: int
    ties: int
    losses: int


def cases_of(rows: Iterable[Row]) -> list[Case]:
    """The rows by instance. Of several for one task, the last counts."""
    found: dict[str, dict[Task, Row]] = {}
    for row in rows:
        found.setdefault(row.fingerprint, {})[row.task] = row
    return [Case(tasks) for tasks in found.values()]


def comparable(rows: Sequence[Row]) -> list[Row]:
    """The rows made under the latest settings: one file may hold runs that must not be mixed."""
    searches = [row for row in rows if row.kind == EXACT]
    others = [row for row in rows if row.kind != EXACT]
    searches = [
        row
        for row in searches
        if (row.time_limit, row.target_gap) == (searches[-1].time_limit, searches[-1].target_gap)
    ]
    kept = []
    for group in (others, searches):
        latest = next((row.bounds for row in reversed(group) if row.bounds), "")
        kept += [row for row in group if row.bounds in ("", latest)]
    return kept


def measured(cases: Iterable[Case], measure: Callable[[Case, str], float | None], method: str) -> list[float]:
    """A measure of `method` on each instance that has one."""
    return [value for case in cases if (value := measure(case, method)) is not None]


def by_commodities(cases: Iterable[Case]) -> dict[int, list[Case]]:
    """The instances grouped by their number of commodities, in rising order."""
    groups: dict[int, list[Case]] = {}
    for case in sorted(cases, key=lambda case: case.first.commodities):
        groups.setdefault(case.first.commodities, []).append(case)
    return groups


def open_gap(row: Row) -> float:
    """What a search left: 0 if it solved the instance, infinite if it failed or found no bound."""
    return 0.0 if row.status == "solved" else math.inf if row.failed or row.gap is None else row.gap


def duels(cases: Sequence[Case]) -> list[Duel]:
    """The comparisons that the paper draws its findings from, and ours against each formulation."""
    pairs = [(HEURISTIC, "greedy", "all-paths"), (HEURISTIC, "threshold", "greedy")]
    pairs += [
        (RELAXATION, *pair)
        for pair in (("convex", "s"), ("convex", "t"), ("s", "t"), ("t", "big-m"), ("s", "big-m"))
    ]
    pairs += [(EXACT, *pair) for pair in (("convex", "big-m"), ("s", "big-m"), ("t", "big-m"), ("s", "t"))]
    pairs += [(EXACT, "auto", model) for model in FORMULATIONS]
    found = []
    for pair in pairs:
        signs = [sign for case in cases if (sign := _better(case, *pair)) is not None]
        if signs:
            found.append(Duel(*pair, signs.count(1), signs.count(0), signs.count(-1)))
    return found


def _better(case: Case, kind: str, first: str, second: str) -> int | None:
    if kind != EXACT:
        one, other = case.value(kind, first), case.value(kind, second)
        if not (one and other):
            return None
        return _sign(one, other, _SAME_VALUE * other) * (1 if kind == HEURISTIC else -1)
    mine, theirs = case.search(first), case.search(second)
    if not (mine and theirs):
        return None
    if mine.status == theirs.status == "solved":
        return _sign(theirs.seconds or 0, mine.seconds or 0, _SAME_SECONDS)
    return _sign(open_gap(theirs), open_gap(mine), _SAME_GAP)


def _sign(one: float, other: float, tolerance: float) -> int:
    return (one > other + tolerance) - (one < other - tolerance)
