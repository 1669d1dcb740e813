"""Delays with no load. A path is *usable* if its idle delay is below its commodity's limit.

Any flow adds to the delay of its own path, so no other path can carry any. Delays are first compared in whole
numbers, rounded down, and summed exactly only where the rounding leaves a doubt.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from operator import add
from typing import Any

from gmpy2 import mpq

from certify.problem.exact_sums import Adder, addition_work, fine_shift, floor_shifted, length
from certify.problem.instance import Commodity, Instance, Path
from certify.problem.numbers import rational
from certify.problem.work import Meter, sum_weight

# Operations for each arc of a path, and of the search; additions that a place in the heap is worth.
_HOP_WORK, _SEARCH_WORK, _HEAP_ADDITIONS = 2, 100, 4


class IdleDelays:
    """Answers which paths of an instance are usable. With no `meter`, the work has no limit."""

    def __init__(self, instance: Instance, meter: Meter | None = None) -> None:
        self._instance, self._meter = instance, meter or Meter()
        self._adder = Adder(self._meter)
        self._exact = {arc.id: mpq(arc.latency) + 1 / mpq(arc.capacity) for arc in instance.arcs}
        self._shift = fine_shift(min(self._exact.values()))
        self._floor = {name: floor_shifted(delay, self._shift) for name, delay in self._exact.items()}
        self._weight = sum_weight(max(self._floor.values()).bit_length())

    def usable(self, commodity: Commodity, paths: Sequence[Path]) -> Iterator[bool]:
        """Whether each of these paths of the commodity is usable."""
        limit, floor = floor_shifted(commodity.max_delay, self._shift), self._floor.__getitem__
        self._meter.charge(self._weight * _HOP_WORK * sum(map(len, paths)))
        for path in paths:
            least = sum(map(floor, path))
            if least + len(path) <= limit or least > limit:
                yield least <= limit
            else:
                yield self._delay(path) < commodity.max_delay

    def least(self, commodity: Commodity) -> Fraction | None:
        """The least idle delay of the commodity's paths, usable or not. None if it has no path."""
        if isinstance(commodity.paths, tuple):
            delays = [self._delay(path) for path in commodity.paths]
        else:
            delays = [delay for _, delay in self._least_delays([commodity], self._exact, self._exact_sum)]
        return rational(min(delays), "a path's delay") if delays else None

    def stranded(self, commodities: Sequence[Commodity]) -> list[Commodity]:
        """Those of `commodities` that have no usable path, in order. `"all"` is searched, and not listed."""
        served = set()
        groups: dict[tuple[str, bool], list[Commodity]] = defaultdict(list)
        for k in commodities:
            if not isinstance(k.paths, tuple):
                groups[k.source, k.max_hops is not None].append(k)
            elif any(self.usable(k, k.paths)):
                served.add(k.id)
        for group in groups.values():
            doubtful = []
            for k, least in self._least_delays(group, self._floor, add):
                limit = floor_shifted(k.max_delay, self._shift)
                if least + len(self._floor) <= limit:
                    served.add(k.id)
                elif least <= limit:
                    doubtful.append(k)
            if doubtful:
                found = self._least_delays(doubtful, self._exact, self._exact_sum)
                served.update(k.id for k, least in found if least < k.max_delay)
        return [k for k in commodities if k.id not in served]

    def _delay(self, path: Path) -> mpq:
        return self._adder.total(map(self._exact.get, path), "a path's delay")

    def _exact_sum(self, one: mpq, other: mpq) -> mpq:
        total = self._adder.total((one, other), "a path's delay")
        # The heap compares it with others as long, by multiplying.
        self._meter.charge(_HEAP_ADDITIONS * addition_work(length(total), length(total)))
        return total

    def _least_delays(
        self, group: list[Commodity], delay: Mapping[str, Any], plus: Callable[[Any, Any], Any]
    ) -> Iterator[tuple[Commodity, Any]]:
        """Each commodity that has a path, with its least delay, by Dijkstra's search from their one source.

        All or none have hop limits. Under those, a node is taken again if it is reached in fewer hops.
        """
        instance, hop = self._instance, int(group[0].max_hops is not None)
        most_hops = max(k.max_hops or 0 for k in group)
        waiting: dict[int, list[Commodity]] = defaultdict(list)
        for k in sorted(group, key=lambda k: k.max_hops or 0):
            waiting[instance.node_number[k.target]].append(k)
        fewest: dict[int, int] = defaultdict(lambda: most_hops + 1)
        heap = [(0, 0, instance.node_number[group[0].source])]
        while heap:
            total, hops, node = heappop(heap)
            if hops < fewest[node]:
                fewest[node] = hops
                self._meter.charge(self._weight * _SEARCH_WORK * len(instance.leaving[node]))
                while waiting[node] and (waiting[node][-1].max_hops or 0) >= hops:
                    yield waiting[node].pop(), total
                for a, head in instance.leaving[node]:
                    if hops + hop < fewest[head]:
                        heappush(heap, (plus(total, delay[instance.arcs[a].id]), hops + hop, head))


def stranded_commodity(instance: Instance) -> Commodity | None:
    """The first commodity with no usable path, if there is one. The optimum is then 0, and only then."""
    return next(iter(IdleDelays(instance).stranded(instance.commodities)), None)
