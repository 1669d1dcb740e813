"""Someone else's flow, held exactly against every constraint, and repaired."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from certify.checker import flows
from certify.checker.certificate import Certificate, Lower
from certify.formats.flows import read_flow
from certify.problem.errors import InputError, quoted
from certify.problem.exact_sums import Adder
from certify.problem.idle import stranded_commodity
from certify.problem.instance import Flow, Instance, PathFlow
from certify.problem.limits import MAX_DIGITS
from certify.problem.numbers import rational
from certify.problem.reprs import represented
from dcmcf.api.loading import load

FlowSource = str | Path | Iterable[PathFlow]

# A fraction of two such numbers fits in a certificate.
_LONGEST = 10 ** (MAX_DIGITS // 2 - 1)


@dataclass(frozen=True)
class Violation:
    """A broken "path", "sign", "capacity", "delay" or "throughput" constraint, and its exact `excess`.

    A capacity or a delay is in `unit`, which is "" if the instance has none. The others are in terms of x.
    """

    constraint: str
    where: str
    reason: str
    excess: Fraction
    unit: str = ""

    __repr__ = represented


@dataclass(frozen=True)
class Audit:
    """`gamma` is the throughput that the flow routes: the least sum of positive x of a commodity."""

    gamma: Fraction
    claimed: Fraction | None
    violations: tuple[Violation, ...]

    __repr__ = represented

    @property
    def feasible(self) -> bool:
        """Whether no constraint is broken."""
        return not self.violations


def audit(instance: Instance, flow: FlowSource, *, gamma: Fraction | float | str | None = None) -> Audit:
    """List what `flow`, a JSON or CSV file or path flows, breaks. `gamma` replaces the file's claim."""
    instance, entries, claimed = _prepared(instance, flow, gamma)
    # A path that is no candidate still loads its arcs, so the other constraints are checked over all paths.
    anywhere = replace(
        instance, commodities=tuple(replace(k, paths="all", max_hops=None) for k in instance.commodities)
    )
    strays = [
        Violation("path", _place(entry), "the path is not a candidate", entry.x)
        for entry in _strays(instance, entries)
    ]
    broken = flows.violations(anywhere, entries, claimed or Fraction(0))
    return Audit(
        _routed(instance, entries), claimed, (*strays, *(_described(instance, entries, v) for v in broken))
    )


def repair(
    instance: Instance, flow: FlowSource, *, gamma: Fraction | float | str | None = None
) -> Certificate:
    """A lower-bound certificate from `flow`.

    A flow that is feasible once its negative and stray entries are gone is kept as it is. Any other keeps
    each commodity's proportions, less traces, and is scaled to the most that the limits and its claim allow.
    """
    instance, entries, claimed = _prepared(instance, flow, gamma)
    strays = set(_strays(instance, entries))
    kept = tuple(entry for entry in entries if entry.x > 0 and entry not in strays)
    routed = _routed(instance, kept)
    short = all(max(n.numerator, n.denominator) < _LONGEST for n in (routed, *(entry.x for entry in kept)))
    if routed > 0 and short and next(flows.violations(instance, kept, routed), None) is None:
        return Certificate(instance, Lower(routed, kept))
    return Certificate(
        instance, _rescaled(instance, kept, max(claimed or Fraction(0), _routed(instance, entries)))
    )


def _prepared(
    instance: Instance, flow: FlowSource, gamma: Fraction | float | str | None
) -> tuple[Instance, Flow, Fraction | None]:
    if any(k.paths is None for k in instance.commodities):
        instance = load(instance)
    claimed = None if gamma is None else rational(gamma, "gamma")
    if claimed is not None and claimed < 0:
        raise InputError("gamma: the throughput must not be negative")
    if isinstance(flow, str | Path):
        read = read_flow(flow, instance)
        return instance, read.flow, read.gamma if claimed is None else claimed
    entries = tuple(flow)
    for number, entry in enumerate(entries):
        if not isinstance(entry, PathFlow):
            raise InputError(f"flow[{number}]: expected a PathFlow, found {quoted(entry)}")
        if entry.commodity not in instance.commodity:
            raise InputError(f"flow[{number}]: unknown commodity {quoted(entry.commodity)}")
        if fault := instance.path_fault(instance.commodity[entry.commodity], entry.path):
            raise InputError(f"flow[{number}]: the path is broken: {fault}")
    return instance, entries, claimed


def _strays(instance: Instance, flow: Flow) -> Iterator[PathFlow]:
    listed = {k.id: set(k.paths) for k in instance.commodities if isinstance(k.paths, tuple)}
    for entry in flow:
        too_long = len(entry.path) > (instance.commodity[entry.commodity].max_hops or len(entry.path))
        if entry.x > 0 and (too_long or entry.path not in listed.get(entry.commodity, [entry.path])):
            yield entry


def _routed(instance: Instance, flow: Flow) -> Fraction:
    amounts: dict[str, list[Fraction]] = {k: [] for k in instance.commodity}
    for entry in flow:
        amounts[entry.commodity].append(max(entry.x, Fraction(0)))
    adder = Adder()
    return min(Fraction(adder.total(each, f"commodity {quoted(k)}")) for k, each in amounts.items())


def _place(entry: PathFlow) -> str:
    return f"commodity {quoted(entry.commodity)} on {' '.join(entry.path)}"


def _described(instance: Instance, flow: Flow, broken: flows.Violation) -> Violation:
    """The checker's finding with the path spelled out, in the user's units."""
    numbered = re.match(r"flow\[(\d+)\]", broken.where)
    where = _place(flow[int(numbered[1])]) if numbered else broken.where
    excess, unit = broken.excess or Fraction(0), ""
    if (units := instance.units) and broken.constraint == "capacity":
        excess, unit = excess / units.packets_per_second, units.rate
    elif units and broken.constraint == "delay":
        excess, unit = excess / units.seconds, units.time
    return Violation(broken.constraint, where, broken.reason, excess, unit)


def _rescaled(instance: Instance, flow: Flow, most: Fraction) -> Lower:
    import numpy as np

    from certify.models.heuristics import Solution
    from certify.models.methods import exact_solution
    from certify.models.network import network_over
    from certify.search.paths.routing import Router

    if stranded_commodity(instance):
        return Lower(Fraction(0), ())
    amounts: dict[str, dict[tuple[str, ...], Fraction]] = {
        k: defaultdict(Fraction) for k in instance.commodity
    }
    for entry in flow:
        amounts[entry.commodity][entry.path] += entry.x
    given = network_over(instance, [list(own) for own in amounts.values()])
    usable: dict[int, list[Fraction]] = defaultdict(list)
    for k, path in zip(given.owner.tolist(), given.paths, strict=True):
        usable[k].append(amounts[instance.commodities[k].id][path])
    # A commodity that is left with nothing takes its fastest path.
    fastest = Router(instance).fastest
    network = given.joined(fastest.only(np.setdiff1d(fastest.owner, given.owner)))
    x = network.adopted(given, np.array([float(x / max(own)) for own in usable.values() for x in own]))
    x[~np.isin(network.owner, given.owner)] = 1
    limit = most / network.gamma_unit
    return exact_solution(network, Solution(float(limit) if 1e-100 < limit < 1e100 else math.inf, x))
