"""The lower bound: a flow is held against every constraint of the problem."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from gmpy2 import mpq

from certify.problem.errors import quoted
from certify.problem.exact_sums import Adder
from certify.problem.instance import Flow, Instance, PathFlow


@dataclass(frozen=True)
class Violation:
    """A broken constraint, with the exact amount by which it is broken where it has one."""

    constraint: Literal["path", "sign", "capacity", "delay", "throughput"]
    where: str
    reason: str
    excess: Fraction | None = None


def violations(instance: Instance, flow: Flow, gamma: Fraction) -> Iterator[Violation]:
    """Every constraint that `flow` breaks as a flow of throughput at least `gamma`."""
    routed: dict[str, PathFlow] = {}
    listed = {k.id: set(k.paths) for k in instance.commodities if isinstance(k.paths, tuple)}
    for number, entry in enumerate(flow):
        where = f"flow[{number}] of commodity {quoted(entry.commodity)}"
        commodity = instance.commodity.get(entry.commodity)
        if commodity is None:
            yield Violation("path", where, "no such commodity")
        elif fault := instance.path_fault(commodity, entry.path):
            yield Violation("path", where, f"the path is broken: {fault}")
        elif commodity.paths != "all" and entry.path not in listed.get(commodity.id, ()):
            yield Violation("path", where, "the path is not a candidate")
        elif commodity.max_hops is not None and len(entry.path) > commodity.max_hops:
            yield Violation("path", where, "the path has too many hops")
        elif entry.x < 0:
            yield Violation("sign", where, "x is negative", -entry.x)
        elif entry.x > 0:
            routed[where] = entry

    delay = {}
    for arc_id, load in arc_loads(instance, tuple(routed.values())).items():
        arc = instance.arc[arc_id]
        if load >= arc.capacity:
            where = f"arc {quoted(arc_id)}"
            yield Violation("capacity", where, "the load reaches the capacity", load - arc.capacity)
        else:
            delay[arc_id] = arc.latency + 1 / (arc.capacity - load)

    # Arcs of equal delay are added once, so that a long uniform chain costs one multiplication.
    kinds: dict[Fraction, int] = {}
    kind = {arc_id: kinds.setdefault(value, len(kinds)) for arc_id, value in delay.items()}
    values = [mpq(value) for value in kinds]
    carried: dict[str, list[Fraction]] = defaultdict(list)
    adder = Adder()
    for where, entry in routed.items():
        carried[entry.commodity].append(entry.x)
        if all(arc_id in delay for arc_id in entry.path):
            terms = (count * values[i] for i, count in Counter(kind[a] for a in entry.path).items())
            late = adder.total(terms, where) - mpq(instance.commodity[entry.commodity].max_delay)
            if late > 0:
                yield Violation("delay", where, "the path's delay exceeds the limit", _fraction(late))

    for commodity in instance.commodities:
        where = f"commodity {quoted(commodity.id)}"
        if (short := gamma - adder.total(carried[commodity.id], where)) > 0:
            yield Violation("throughput", where, "less than gamma is routed", short)


def arc_loads(instance: Instance, flow: Flow) -> dict[str, Fraction]:
    """The load of each arc that `flow` crosses."""
    amounts: dict[str, list[mpq]] = defaultdict(list)
    for entry in flow:
        amount = mpq(entry.x * instance.commodity[entry.commodity].size)
        for arc_id in entry.path:
            amounts[arc_id].append(amount)
    adder = Adder()
    return {name: _fraction(adder.total(terms, f"arc {quoted(name)}")) for name, terms in amounts.items()}


def _fraction(value: mpq) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))
