"""What a commodity's paths add up to at best, found without listing them.

Each arc has a vector of whole numbers that are not negative, and a path's *total* is its idle delay followed
by the sum of its arcs' vectors. One total *beats* another if no entry is larger. A commodity's *frontier*
holds the totals of its paths that are below its limit when idle, without those that another of them beats.

For `"all"`, a search from the source keeps labels at each node. It ends only when each label, extended along
each arc, is late, has too many hops, or is beaten by a label at the arc's head. By induction on its length,
every path that is within the limits is then beaten by a label at its end.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from operator import length_hint

from certify.checker.rounding import Rounded
from certify.problem.work import Meter, sum_weight

# Operations for a total that is formed and tested, for each that it is held against, and for keeping it.
_TOTAL_WORK, _COMPARISON_WORK, _KEEPING_WORK = 20, 4, 90


class Packing:
    """Vectors as single integers, with the idle delay on top, so that `+` adds them and sorts by delay.

    A spare bit above each other entry survives a subtraction exactly if that entry does not go negative.
    """

    def __init__(self, largest: Sequence[int], delay_bits: int, meter: Meter) -> None:
        """No entry will be more than the one in `largest`."""
        self._shifts, self._spare = [0], 0
        for value in largest:
            self._spare |= 1 << (self._shifts[-1] + value.bit_length())
            self._shifts.append(self._spare.bit_length())
        self._top, self._meter = self._shifts[-1], meter
        self._weight = sum_weight(self._top + delay_bits)

    def charge(self, operations: int) -> None:
        """Count operations on vectors."""
        self._meter.charge(operations * self._weight)

    def pack(self, delay: int, entries: Iterable[tuple[int, int]] = ()) -> int:
        """The vector with these (position, value) entries, and 0 elsewhere."""
        return (delay << self._top) + sum(value << self._shifts[i] for i, value in entries)

    def entry(self, total: int, position: int) -> int:
        """One entry of a vector."""
        return self._below(total, position + 1) >> self._shifts[position]

    def delay(self, total: int) -> int:
        """The idle delay of a vector."""
        return total >> self._top

    def nonzero(self, total: int) -> list[int]:
        """The positions of the entries that are not 0, in order."""
        found, position = [], len(self._shifts) - 1
        while total := self._below(total, position):
            position = bisect(self._shifts, total.bit_length() - 1) - 1
            found.append(position)
        return found[::-1]

    def beaten(self, total: int, earlier: list[int]) -> bool:
        """Whether one of the `earlier` vectors, none of which has more delay, beats `total`."""
        spare, others = self._spare, reversed(earlier)
        raised, found = total | spare, False
        for other in others:
            if (raised - other) & spare == spare:
                found = True
                break
        self.charge(_TOTAL_WORK + _COMPARISON_WORK * (len(earlier) - length_hint(others)))
        return found

    def unbeaten(self, totals: Iterable[int]) -> list[int]:
        """The totals that no other beats, each once."""
        kept: list[int] = []
        for total in sorted(totals):
            if not self.beaten(total, kept):
                kept.append(total)
        return kept

    def _below(self, total: int, position: int) -> int:
        return total & ((1 << self._shifts[position]) - 1)


class Frontiers:
    """The frontiers of an instance's commodities. An arc's vector is given as {position: value}."""

    def __init__(self, rounded: Rounded, vectors: Sequence[dict[int, int]], length: int) -> None:
        self._rounded, instance = rounded, rounded.instance
        # A label is a simple path's total, so no label, even once extended, counts an arc twice.
        largest = [0] * length
        for vector in vectors:
            for position, value in vector.items():
                largest[position] += value
        self.packing = packing = Packing([*largest, len(instance.arcs)], rounded.bits, rounded.meter)
        self._hops = length
        packing.charge(_KEEPING_WORK * (len(instance.arcs) + len(instance.commodities)))
        self._step = [packing.pack(d, v.items()) for d, v in zip(rounded.idle, vectors, strict=True)]
        self._late = [packing.pack(limit) for limit in rounded.limit]

    def __iter__(self) -> Iterator[tuple[int, list[int]]]:
        """Each commodity's position and frontier, in no particular order."""
        groups: dict[tuple[str, bool], list[int]] = defaultdict(list)
        for k, commodity in enumerate(self._rounded.instance.commodities):
            if isinstance(commodity.paths, tuple):
                yield k, self._of_list(commodity.paths, self._late[k])
            else:
                groups[commodity.source, commodity.max_hops is not None].append(k)
        for (source, _), members in groups.items():
            yield from self._from_source(source, members)

    def _of_list(self, paths: Sequence[Sequence[str]], late: int) -> list[int]:
        step, number = self._step, self._rounded.number
        self.packing.charge(_TOTAL_WORK * len(paths) + _COMPARISON_WORK * sum(map(len, paths)))
        totals = (sum(step[number[arc_id]] for arc_id in path) for path in paths)
        return self.packing.unbeaten(total for total in totals if total < late)

    def _from_source(self, source: str, members: list[int]) -> Iterator[tuple[int, list[int]]]:
        """The frontiers of commodities of which all have a hop limit, or none."""
        packing, instance, late = self.packing, self._rounded.instance, self._late
        most_hops = max(instance.commodities[k].max_hops or 0 for k in members)
        hop = packing.pack(0, [(self._hops, 1)]) if most_hops else 0
        labels = self._labels(instance.node_number[source], max(late[k] for k in members), hop, most_hops)
        for k in members:
            commodity = instance.commodities[k]
            arrived = labels[instance.node_number[commodity.target]]
            packing.charge(_TOTAL_WORK * len(arrived))
            found = [total for total in arrived if total < late[k]]
            if (most := commodity.max_hops) is not None:
                counted = ((total, packing.entry(total, self._hops)) for total in found)
                found = packing.unbeaten(total - hops * hop for total, hops in counted if hops <= most)
            yield k, found

    def _labels(self, source: int, late: int, hop: int, most_hops: int) -> dict[int, list[int]]:
        """Labels leave the heap in order of delay. Each arc adds its vector and `hop`."""
        packing, leaving, step = self.packing, self._rounded.instance.leaving, self._step
        labels: dict[int, list[int]] = defaultdict(list)
        heap, beaten = [(0, source)], packing.beaten
        while heap:
            total, node = heappop(heap)
            if beaten(total, labels[node]):
                continue
            labels[node].append(total)
            if hop and packing.entry(total, self._hops) == most_hops:
                continue
            waiting, onward = len(heap), total + hop
            for a, head in leaving[node]:
                if (longer := onward + step[a]) < late and not beaten(longer, labels[head]):
                    heappush(heap, (longer, head))
            packing.charge(_COMPARISON_WORK * len(leaving[node]) + _KEEPING_WORK * (len(heap) - waiting))
        return labels
