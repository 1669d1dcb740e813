"""A case analysis that leaves some light demand without an open gate.

A proof can ask whether a path is used, but not whether a gate is open. So the cases are the gates of one
demand: whichever it crosses is open, and the opposite one is shut. In the terms of a formula, this is a
tableau that branches on clauses, chosen by looking ahead, and keeps only the inferences that it needs.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from certify.checker.forcing import MAX_DEPTH
from reductions.comparison import Undecided
from reductions.sat.formula import Clause

MAX_PATHS = 150_000
"""Paths that a proof speaks of, with repeats."""

MAX_WORK = 150_000_000
"""Gates that one search may look at."""

_MAX_SUPPOSITIONS = 200
"""At once during the search. The proof keeps far fewer."""

_NARROWING = 5.0
"""A demand that is left with one gate fewer counts so many times more as progress."""

_OPENING = 0.3
"""The progress that an open gate counts as, where a demand that is left with two gates counts as 1."""

_BISECTIONS = 12


@dataclass(frozen=True)
class Inference:
    """Each gate of `demand` is shut or `refuted`, but for `opened`. Without that, this is a contradiction."""

    demand: int
    refuted: Mapping[int, "Refutation"] = field(default_factory=dict)
    opened: int | None = None


@dataclass(frozen=True)
class Refutation:
    """Inferences that end in a contradiction if the gates of `shut` are shut."""

    inferences: list[Inference]
    shut: set[int]
    paths: int
    depth: int


def refute(needs: Mapping[int, Clause]) -> Refutation:
    """Show that the demands, by their numbers, cannot each have an open gate. May raise `Undecided`."""
    return _Search(needs).refute(list(needs))


class _Search:
    def __init__(self, needs: Mapping[int, Clause]) -> None:
        self.needs, self.work = needs, 0
        self.users: dict[int, list[int]] = defaultdict(list)
        for demand, gates in needs.items():
            for gate in gates:
                self.users[gate].append(demand)
        self.open: dict[int, Inference | None] = {}
        """The open gates in the order of their opening, each with its reason unless it is supposed."""
        self.suppositions = 0

    def refute(self, pending: list[int]) -> Refutation:
        """Refute the present state, in which the `pending` demands have lost a gate, and then restore it."""
        mark = len(self.open)
        while (stranded := self.propagate(pending)[0]) is None:
            demand, (*easier, hardest) = self.choose()
            refuted = {}
            for gate in easier:
                refuted[gate] = self.suppose(gate)
                if -gate not in refuted[gate].shut:
                    return self.conclude(refuted[gate], mark)
            self.open[hardest] = Inference(demand, refuted, hardest)
            pending = list(self.users[-hardest])
        gates = self.needs[stranded]
        return self.conclude(Refutation([Inference(stranded)], set(gates), len(gates), 0), mark)

    def suppose(self, gate: int) -> Refutation:
        self.suppositions += 1
        if self.suppositions > _MAX_SUPPOSITIONS:
            raise Undecided(f"the search for a proof gave up {_MAX_SUPPOSITIONS} cases deep")
        self.open[gate] = None
        refutation = self.refute(list(self.users[-gate]))
        self.open.popitem()
        self.suppositions -= 1
        return refutation

    def conclude(self, ending: Refutation, mark: int) -> Refutation:
        """Undo the inferences since `mark`, and put those that `ending` needs before it."""
        earlier, shut, paths, depth = [], set(ending.shut), ending.paths, ending.depth
        while len(self.open) > mark:
            gate, inference = self.open.popitem()
            if inference and -gate in shut:
                earlier.append(inference)
                shut.remove(-gate)
                shut |= set(self.needs[inference.demand]) - {gate, *inference.refuted}
                paths += len(self.needs[inference.demand])
                for supposed, case in inference.refuted.items():
                    shut |= case.shut - {-supposed}
                    paths, depth = paths + case.paths, max(depth, case.depth + 1)
        # Ruling out a path across a shut gate is one more case.
        if paths > MAX_PATHS or depth + 1 > MAX_DEPTH:
            raise Undecided(
                f"the search for a proof gave up: a proof may speak of {MAX_PATHS:,} paths, "
                f"in cases {MAX_DEPTH} deep"
            )
        return Refutation([*reversed(earlier), *ending.inferences], shut, paths, depth)

    def propagate(self, pending: list[int]) -> tuple[int | None, float]:
        """Open every gate that is a demand's last. Returns a demand left with none, and the progress made."""
        progress = 0.0
        for demand in pending:
            if (gates := self.choices(demand)) is None:
                continue
            if not gates:
                return demand, math.inf
            if len(gates) == 1:
                self.open[gates[0]] = Inference(demand, opened=gates[0])
                pending += self.users[-gates[0]]
                progress += _OPENING
            else:
                progress += _NARROWING ** (2 - len(gates))
        return None, progress

    def choices(self, demand: int) -> list[int] | None:
        """The demand's gates that are not shut, or None if one is open."""
        gates, opened = [], self.open
        self.work += len(self.needs[demand])
        for gate in self.needs[demand]:
            if gate in opened:
                return None
            if -gate not in opened:
                gates.append(gate)
        return gates

    def choose(self) -> tuple[int, list[int]]:
        """The demand whose cases promise the smallest tree, and its gates from the easiest to the hardest."""
        progress: dict[int, float] = {}
        best: tuple[int, list[int]] | None = None
        best_rank = (math.inf, 0.0)
        for demand in self.needs:
            if (gates := self.choices(demand)) is None:
                continue
            for gate in gates:
                if gate not in progress:
                    progress[gate] = self.look_ahead(gate)
            lasting = [progress[gate] for gate in gates if progress[gate] < math.inf]
            if len(lasting) > 1 and _size(lasting, best_rank[0]) >= 1:
                continue
            if (rank := (_growth(lasting), -min(lasting, default=math.inf))) < best_rank:
                best, best_rank = (demand, sorted(gates, key=progress.__getitem__, reverse=True)), rank
            if not lasting:
                break
        if best is None:
            raise Undecided("the search for a proof found an open gate for every demand")
        return best

    def look_ahead(self, gate: int) -> float:
        """The progress that opening `gate` would make."""
        if self.work > MAX_WORK:
            raise Undecided(f"the search for a proof gave up after {MAX_WORK:,} operations")
        mark = len(self.open)
        self.open[gate] = None
        progress = _OPENING + self.propagate(list(self.users[-gate]))[1]
        while len(self.open) > mark:
            self.open.popitem()
        return progress


def _growth(progress: list[float]) -> float:
    """The r in a tree's size, exp(r · progress to be made), if the cases of each split make this progress."""
    if len(progress) <= 1:
        return 0.0
    low, high = (math.log(len(progress)) / extreme(progress) for extreme in (max, min))
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if _size(progress, middle) > 1 else (low, middle)
    return high


def _size(progress: Iterable[float], rate: float) -> float:
    """The cases' trees together, as a part of the whole tree."""
    return sum(math.exp(-rate * made) for made in progress)
