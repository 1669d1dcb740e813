"""The case split over which crossings the light commodity uses: a way to fill every bin, or a refutation.

Each bin takes `slots` objects whose sizes add up to `room`. The search works on sizes, so it meets equal
objects and alike bins once; the proof must spell each of them out, and `cases` says how long that is.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import combinations

from reductions.comparison import Undecided
from reductions.partition.triplets import MAX_STATES

Sizes = tuple[int, ...]
"""In ascending order. Objects are positions in it."""


@dataclass(frozen=True)
class Overrun:
    """No choice is left for the bin: `size` times its size equation plus `count` times its count fails."""

    size: int
    count: int


@dataclass(frozen=True)
class Filling:
    """Why a partly filled bin leads nowhere: each of `tries` fails if added, and else `end` does."""

    tries: "tuple[tuple[int, Filling], ...]"
    end: "Overrun | Refutation"
    cases: int


@dataclass(frozen=True)
class Refutation:
    """Why the objects left cannot fill the bins left: whichever bin `pivot` joins, `filling` fails."""

    pivot: int
    filling: Filling
    cases: int


def split(sizes: Sizes, slots: int, room: int) -> list[Sizes] | Refutation:
    """The sizes in each bin, or why the bins cannot be filled. May raise `Undecided`."""
    return _Search(slots, room).place(sizes)


class _Search:
    def __init__(self, slots: int, room: int) -> None:
        self.slots, self.room = slots, room
        self.refuted: dict[Sizes, Refutation] = {}

    def place(self, sizes: Sizes) -> list[Sizes] | Refutation:
        if not sizes:
            return []
        if sizes in self.refuted:
            return self.refuted[sizes]
        if len(self.refuted) >= MAX_STATES:
            raise Undecided(f"the search for a flow gave up after {MAX_STATES:,} dead ends")
        ways = Counter(i for group in self._groups(sizes) for i in group)
        pivot = min(reversed(range(len(sizes))), key=lambda i: ways[i])
        filling = self._fill(sizes, [pivot], [i for i in range(len(sizes)) if i != pivot])
        if isinstance(filling, list):
            return filling
        self.refuted[sizes] = Refutation(pivot, filling, len(sizes) // self.slots * (1 + filling.cases))
        return self.refuted[sizes]

    def _groups(self, sizes: Sizes) -> list[tuple[int, ...]]:
        """The sets of objects that fill a bin."""
        positions: dict[int, list[int]] = {}
        for i, size in enumerate(sizes):
            positions.setdefault(size, []).append(i)
        return [
            (*start, last)
            for start in combinations(range(len(sizes)), self.slots - 1)
            for last in positions.get(self.room - sum(sizes[i] for i in start), ())
            if last > start[-1]
        ]

    def _fill(self, sizes: Sizes, chosen: list[int], candidates: list[int]) -> list[Sizes] | Filling:
        free, need = self.slots - len(chosen), self.room - sum(sizes[i] for i in chosen)
        if free == need == 0:
            rest = self.place(tuple(size for i, size in enumerate(sizes) if i not in chosen))
            if isinstance(rest, list):
                return [tuple(sizes[i] for i in chosen), *rest]
            return Filling((), rest, rest.cases)
        tries = []
        while not (end := _overrun([sizes[i] for i in candidates], free, need)):
            # An extreme candidate that the other extreme cannot balance fails at once.
            lightest = sum(sizes[i] for i in candidates[: free - 1])
            extra = candidates.pop(-1 if sizes[candidates[-1]] + lightest >= need else 0)
            filling = self._fill(sizes, [*chosen, extra], candidates.copy())
            if isinstance(filling, list):
                return filling
            tries.append((extra, filling))
        return Filling(tuple(tries), end, sum(1 + filling.cases for _, filling in tries))


def _overrun(candidates: list[int], free: int, need: int) -> Overrun | None:
    """A linear reason why no `free` of the ascending `candidates` add up to `need`, if there is one."""
    if len(candidates) < free:
        return Overrun(0, 1)
    if sum(candidates[:free]) > need:
        return Overrun(-1, candidates[free - 1] if free else 0)
    if sum(candidates[len(candidates) - free :]) < need:
        return Overrun(1, -candidates[-free] if free else -max(candidates, default=0))
    return None
