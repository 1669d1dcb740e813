"""What a commodity's paths add up to at best, found without listing them.

Each arc has a vector of whole numbers that are not negative, and a path's *total* is its idle delay followed
by the sum of its arcs' vectors. One total *beats* another if no entry is larger. A commodity's *frontier*
holds the totals of its paths that are below its limit when idle, without those that another of them beats.

For `"all"`, a search from the source keeps labels at each node. It ends only when each label, extended along
each arc, is late or is beaten by a label at the arc's head. By induction on its length, every path that is
not late is then beaten by a label at its end.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush

from certify.checker.rounding import Rounded


class Packing:
    """Vectors as single integers, with the idle delay on top, so that `+` adds them and sorts by delay.

    A spare bit above each other entry survives a subtraction exactly if that entry does not go negative.
    """

    def __init__(self, largest: Sequence[int]) -> None:
        """No entry will be more than the one in `largest`."""
        self.fields: list[tuple[int, int]] = []
        self.top = self.spare = 0
        for value in largest:
            width = value.bit_length()
            self.fields.append((self.top, (1 << width) - 1))
            self.spare |= 1 << (self.top + width)
            self.top += width + 1

    def pack(self, delay: int, entries: Iterable[tuple[int, int]] = ()) -> int:
        """The vector with these (position, value) entries, and 0 elsewhere."""
        return (delay << self.top) + sum(value << self.fields[i][0] for i, value in entries)

    def entry(self, total: int, position: int) -> int:
        """One entry of a vector."""
        shift, mask = self.fields[position]
        return total >> shift & mask

    def delay(self, total: int) -> int:
        """The idle delay of a vector."""
        return total >> self.top

    def beaten(self, total: int, earlier: list[int]) -> bool:
        """Whether one of the `earlier` vectors, none of which has more delay, beats `total`."""
        spare = self.spare
        raised = total | spare
        for other in reversed(earlier):  # noqa: SIM110 (the checker's innermost loop)
            if (raised - other) & spare == spare:
                return True
        return False

    def unbeaten(self, totals: Iterable[int]) -> list[int]:
        """The totals that no other beats, each once."""
        kept: list[int] = []
        for total in sorted(totals):
            if not self.beaten(total, kept):
                kept.append(total)
        return kept


class Frontiers:
    """The frontiers of an instance's commodities. An arc's vector is given as {position: value}."""

    def __init__(self, rounded: Rounded, vectors: Sequence[dict[int, int]], length: int) -> None:
        self.rounded, arcs = rounded, rounded.instance.arcs
        # A label is a simple path's total, so no label, even once extended, counts an arc twice.
        largest = [0] * length
        for vector in vectors:
            for position, value in vector.items():
                largest[position] += value
        self.packing, self._hops = Packing([*largest, len(arcs)]), length
        self._step = [self.packing.pack(d, v.items()) for d, v in zip(rounded.idle, vectors, strict=True)]
        self._leaving: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for arc, step in zip(arcs, self._step, strict=True):
            self._leaving[arc.tail].append((arc.head, step))

    def __iter__(self) -> Iterator[tuple[int, list[int]]]:
        """Each commodity's position and frontier, in no particular order."""
        packing, commodities = self.packing, self.rounded.instance.commodities
        late = [packing.pack(limit) for limit in self.rounded.limit]
        groups: dict[tuple[str, bool], list[int]] = defaultdict(list)
        for k, commodity in enumerate(commodities):
            if isinstance(commodity.paths, tuple):
                number = self.rounded.number
                totals = (sum(self._step[number[arc_id]] for arc_id in path) for path in commodity.paths)
                yield k, packing.unbeaten(total for total in totals if total < late[k])
            else:
                groups[commodity.source, commodity.max_hops is not None].append(k)
        for (source, counting), members in groups.items():
            hop = packing.pack(0, [(self._hops, 1)]) if counting else 0
            labels = self._labels(source, max(late[k] for k in members), hop)
            for k in members:
                found = [total for total in labels[commodities[k].target] if total < late[k]]
                if (most := commodities[k].max_hops) is not None:
                    counted = ((total, packing.entry(total, self._hops)) for total in found)
                    found = packing.unbeaten(total - hops * hop for total, hops in counted if hops <= most)
                yield k, found

    def _labels(self, source: str, late: int, hop: int) -> dict[str, list[int]]:
        """Labels leave the heap in order of delay. Each arc adds its vector and `hop`."""
        labels: dict[str, list[int]] = defaultdict(list)
        heap, beaten = [(0, source)], self.packing.beaten
        while heap:
            total, node = heappop(heap)
            if not beaten(total, labels[node]):
                labels[node].append(total)
                for head, step in self._leaving[node]:
                    if (longer := total + step + hop) < late and not beaten(longer, labels[head]):
                        heappush(heap, (longer, head))
        return labels
