"""The lower bound: a flow is held against every constraint of the problem.

Loads and delays are first rounded up to whole numbers, which clears every constraint that has room to spare.
Exact sums decide the rest.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Literal

from gmpy2 import mpq

from certify.problem.errors import quoted
from certify.problem.exact_sums import Adder, fine_shift, floor_shifted
from certify.problem.instance import Flow, Instance, Path, PathFlow
from certify.problem.work import Meter, flow_meter


@dataclass(frozen=True)
class Violation:
    """A broken constraint, with the exact amount by which it is broken where it has one."""

    constraint: Literal["path", "sign", "capacity", "delay", "throughput"]
    where: str
    reason: str
    excess: Fraction | None = None


def violations(
    instance: Instance, flow: Flow, gamma: Fraction, meter: Meter | None = None
) -> Iterator[Violation]:
    """Every constraint that `flow` breaks as a flow of throughput at least `gamma`."""

    def place(number: int) -> str:
        return f"flow[{number}] of commodity {quoted(flow[number].commodity)}"

    routed: dict[int, PathFlow] = {}
    listed = {k.id: set(k.paths) for k in instance.commodities if isinstance(k.paths, tuple)}
    for number, entry in enumerate(flow):
        if fault := _path_fault(instance, entry, listed):
            yield Violation("path", place(number), fault)
        elif entry.x.numerator < 0:
            yield Violation("sign", place(number), "x is negative", -entry.x)
        elif entry.x:
            routed[number] = entry

    adder = Adder(meter or flow_meter(instance, flow))
    queues = _Queues(instance, list(routed.values()), adder)
    for arc_id, excess in queues.overfull.items():
        yield Violation(
            "capacity", f"arc {quoted(arc_id)}", "the load reaches the capacity", _fraction(excess)
        )

    carried: dict[str, list[mpq]] = defaultdict(list)
    for number, entry in routed.items():
        carried[entry.commodity].append(mpq(entry.x))
        if late := queues.lateness(entry.path, instance.commodity[entry.commodity].max_delay):
            yield Violation("delay", place(number), "the path's delay exceeds the limit", _fraction(late))

    least = mpq(gamma)
    for commodity in instance.commodities:
        if (total := adder.total(carried[commodity.id], "a commodity's flow")) < least:
            where = f"commodity {quoted(commodity.id)}"
            yield Violation("throughput", where, "less than gamma is routed", _fraction(least - total))


def arc_loads(instance: Instance, flow: Flow) -> dict[str, Fraction]:
    """The load of each arc that `flow` crosses."""
    loads = _Loads(instance, flow, Adder())
    return {arc_id: _fraction(loads.exact(arc_id)) for arc_id in loads.crossing}


def _path_fault(instance: Instance, entry: PathFlow, listed: dict[str, set[Path]]) -> str | None:
    commodity = instance.commodity.get(entry.commodity)
    if commodity is None:
        return "no such commodity"
    if entry.path in listed.get(commodity.id, ()):
        return None
    if fault := instance.path_fault(commodity, entry.path):
        return f"the path is broken: {fault}"
    if commodity.paths != "all":
        return "the path is not a candidate"
    if commodity.max_hops is not None and len(entry.path) > commodity.max_hops:
        return "the path has too many hops"
    return None


class _Loads:
    """The entries of a flow that cross each arc, and their exact sum."""

    def __init__(self, instance: Instance, flow: Sequence[PathFlow], adder: Adder) -> None:
        self._adder = adder
        self._amount = cache(lambda i: mpq(flow[i].x) * mpq(instance.commodity[flow[i].commodity].size))
        self.crossing: dict[str, list[int]] = defaultdict(list)
        for i, entry in enumerate(flow):
            for arc_id in entry.path:
                self.crossing[arc_id].append(i)

    def exact(self, arc_id: str) -> mpq:
        return self._adder.total(map(self._amount, self.crossing[arc_id]), "an arc's load")


class _Queues:
    """The arcs under a flow of positive entries. `overfull` has load − capacity, where not negative."""

    def __init__(self, instance: Instance, flow: Sequence[PathFlow], adder: Adder) -> None:
        self._instance, self._adder, self._loads = instance, adder, _Loads(instance, flow, adder)
        self.overfull: dict[str, mpq] = {}
        # Arcs of equal delay share a number, so that a long uniform chain costs one multiplication.
        self._kind = cache(self._find_kind)
        self._kinds: dict[mpq, int] = {}
        self._delays: list[mpq] = []

        # Loads count parts of 2^-load_shift, and delays parts of 2^-_shift.
        capacities = [arc.capacity for arc in instance.arcs]
        load_shift, self._shift = fine_shift(min(capacities)), fine_shift(1 / max(capacities))
        size = {k.id: floor_shifted(k.size, load_shift) + 1 for k in instance.commodities}
        amount = [size[entry.commodity] * entry.x.numerator // entry.x.denominator + 1 for entry in flow]
        self._above: dict[str, int] = {}
        for arc_id, entries in self._loads.crossing.items():
            arc = instance.arc[arc_id]
            free = floor_shifted(arc.capacity, load_shift) - sum(map(amount.__getitem__, entries))
            if free > 0:
                queueing = (1 << (load_shift + self._shift)) // free + 1
            elif (exactly_free := self._free(arc_id)) > 0:
                queueing = floor_shifted(1 / exactly_free, self._shift) + 1
            else:
                self.overfull[arc_id] = -exactly_free
                continue
            self._above[arc_id] = floor_shifted(arc.latency, self._shift) + 1 + queueing

    def lateness(self, path: Path, limit: Fraction) -> mpq:
        """By how much a path of the flow exceeds the limit. 0 if it does not, or crosses an overfull arc."""
        if not self.overfull.keys().isdisjoint(path):
            return 0
        if sum(map(self._above.__getitem__, path)) <= floor_shifted(limit, self._shift):
            return 0
        terms = [count * self._delays[kind] for kind, count in Counter(map(self._kind, path)).items()]
        return max(self._adder.total([*terms, -mpq(limit)], "a path's delay"), 0)

    def _free(self, arc_id: str) -> mpq:
        capacity = mpq(self._instance.arc[arc_id].capacity)
        return self._adder.total((capacity, -self._loads.exact(arc_id)), "an arc's load")

    def _find_kind(self, arc_id: str) -> int:
        latency = mpq(self._instance.arc[arc_id].latency)
        delay = self._adder.total((latency, 1 / self._free(arc_id)), "an arc's delay")
        if delay not in self._kinds:
            self._kinds[delay] = len(self._delays)
            self._delays.append(delay)
        return self._kinds[delay]


def _fraction(value: mpq) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))
