"""Proofs that no flow has a given throughput, even when the optimum misses it by next to nothing.

The checker keeps an interval for each quantity: a path's flow, an arc's load, a commodity's total, or a
weighted sum of those. Two rules narrow the intervals until they contradict each other: `sum` adds up
linear facts and tangents to delay limits, and `cases` asks whether a path is used. docs/reference/forcing.md
specifies both.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from gmpy2 import mpq

from certify.checker.certificate import Rejected
from certify.problem.candidates import candidate_paths
from certify.problem.errors import InputError, quoted
from certify.problem.exact_sums import addition_work, length
from certify.problem.fields import array, record, text
from certify.problem.idle import IdleDelays
from certify.problem.instance import Instance
from certify.problem.numbers import exact
from certify.problem.work import Meter, proof_meter

MAX_DEPTH = 24
"""Cases within cases."""

# Operations for setting up a path, each of its arcs and each of its links; for the product behind a term.
_PATH_WORK, _HOP_WORK, _LINK_WORK, _TERM_WORK = 400, 10, 25, 60

CONTRADICTION = "contradiction"

Interval = tuple[mpq, mpq]
Narrowed = dict[str, Interval] | None
"""The intervals that an argument has changed, or None if it has reached a contradiction."""


def check_forcing(
    instance: Instance, gamma: Fraction, proof: Mapping[str, Any], meter: Meter | None = None
) -> None:
    """Return if `proof` shows that no flow carries `gamma` or more; else raise `Rejected` or `InputError`."""
    if gamma <= 0:
        raise Rejected("gamma is not positive, and the empty flow carries 0")
    steps = record(proof, "upper.proof", "steps")["steps"]
    facts = _Facts(instance, mpq(gamma), meter or proof_meter(instance, proof))
    for number, item in enumerate(array(proof.get("sums", []), "upper.proof.sums")):
        facts.define(item, f"sums[{number}]")
    if facts.follow(steps, "steps") is not None:
        raise Rejected("the steps end without a contradiction")


class _Facts:
    """What is known of any flow of throughput exactly gamma. A larger flow scales down to such a one."""

    def __init__(self, instance: Instance, gamma: mpq, meter: Meter | None = None) -> None:
        self.meter = meter = meter or Meter()
        self.interval: dict[str, Interval] = {}
        self.parts: dict[str, dict[str, mpq]] = {}  # quantity = Σ weight · part
        self.supposed: list[str | None] = []  # for each open case, the path it takes to be used

        limit: dict[str, mpq] = {}
        crossing: dict[str, list[str]] = {arc.id: [] for arc in instance.arcs}
        idle = IdleDelays(instance, meter)
        for commodity, paths in zip(
            instance.commodities, candidate_paths(instance, meter=meter), strict=True
        ):
            meter.charge(_PATH_WORK * len(paths) + _HOP_WORK * sum(map(len, paths)))
            total = self.add(mpq(0), gamma * mpq(commodity.size))
            names = [f"path:{len(limit) + i}" for i in range(len(paths))]
            self.interval[f"commodity:{commodity.id}"] = (total, total)
            self.parts[f"commodity:{commodity.id}"] = dict.fromkeys(names, mpq(1))
            limit |= dict.fromkeys(names, mpq(commodity.max_delay))
            for name, path, usable in zip(names, paths, idle.usable(commodity, paths), strict=True):
                self.interval[name] = (mpq(0), total if usable else mpq(0))
                for arc_id in path:
                    crossing[arc_id].append(name)

        # Arcs that lie on the same paths have the same load. They form one link, named after the first.
        first: dict[tuple[str, ...], str] = {}
        self.link: dict[str, str] = {}
        self.queues: dict[str, Counter[tuple[Fraction, Fraction]]] = defaultdict(Counter)
        for arc in instance.arcs:
            self.link[f"arc:{arc.id}"] = link = first.setdefault(tuple(crossing.pop(arc.id)), f"arc:{arc.id}")
            self.queues[link][arc.capacity, arc.latency] += 1
        self.route: dict[str, tuple[mpq, list[str]]] = {name: (limit[name], []) for name in limit}
        for on_link, link in first.items():
            meter.charge(_LINK_WORK * len(on_link))
            self.interval[link] = (mpq(0), mpq(min(self.queues[link])[0]))
            self.parts[link] = dict.fromkeys(on_link, mpq(1))
            for name in on_link:
                self.route[name][1].append(link)

    def define(self, value: object, where: str) -> None:
        """Name a weighted sum of earlier quantities."""
        item = record(value, where, "name", "terms")
        name = "sum:" + text(item["name"], f"{where}.name")
        if name in self.interval:
            raise InputError(f"{where}: {quoted(name)} is defined twice")
        self.parts[name] = self.numbers(item["terms"], f"{where}.terms")
        low = high = mpq(0)
        for part, weight in self.parts[name].items():
            ends = [weight * end for end in self.interval[part]]
            low, high = self.add(low, min(ends)), self.add(high, max(ends))
        self.interval[name] = (low, high)

    def follow(self, steps: object, where: str) -> Narrowed:
        """What a list of steps shows. The intervals are as they were when it returns."""
        before: dict[str, Interval] = {}
        closed = False
        for number, value in enumerate(array(steps, where)):
            place = f"{where}[{number}]"
            step = record(value, place, "rule", "shows")
            if closed:
                raise InputError(f"{place}: a step follows a contradiction")
            if step["rule"] == "sum":
                outcomes = [self.sum(step, place)]
            elif step["rule"] == "cases":
                outcomes = self.cases(step, place)
            else:
                raise InputError(f"{place}.rule: {quoted(step['rule'])} is not one of sum, cases")
            possible = [outcome for outcome in outcomes if outcome is not None]
            if closed := step["shows"] == CONTRADICTION:
                if possible:
                    raise Rejected(f"{place}: no contradiction follows")
                continue
            for claim in array(step["shows"], f"{place}.shows"):
                name, interval = self.claimed(claim, possible, place)
                before.setdefault(name, self.interval[name])
                self.interval[name] = interval
        after = {name: self.interval[name] for name in before}
        self.interval |= before
        return None if closed else after

    def claimed(self, claim: object, possible: list[dict[str, Interval]], where: str) -> tuple[str, Interval]:
        """A quantity's interval once a claim is accepted, which must hold in every possible outcome."""
        if not isinstance(claim, list) or len(claim) != 3 or claim[1] not in ("<=", ">="):
            raise InputError(f'{where}.shows: expected [quantity, "<=" or ">=", number]: {quoted(claim)}')
        name, bound = self.quantity(claim[0], where), self.number(claim[2], where)
        low, high = self.interval[name]
        for outcome in possible:
            least, most = outcome.get(name, (low, high))
            if most > bound if claim[1] == "<=" else least < bound:
                raise Rejected(f"{where}: {quoted(name)} {claim[1]} {quoted(claim[2])} does not follow")
        return name, (low, min(high, bound)) if claim[1] == "<=" else (max(low, bound), high)

    def cases(self, step: Mapping[str, Any], where: str) -> list[Narrowed]:
        """A path meets its delay limit, or it carries nothing."""
        path = self.quantity(record(step, where, "path", "used", "unused")["path"], where)
        if path not in self.route:
            raise Rejected(f"{where}: {quoted(path)} is not a path")
        if len(self.supposed) == MAX_DEPTH:
            raise InputError(f"upper.proof: cases are nested more than {MAX_DEPTH} deep")
        self.supposed.append(path)
        used = self.follow(step["used"], f"{where}.used")
        self.supposed[-1] = None
        known, nothing = self.interval[path], {path: (mpq(0), mpq(0))}
        self.interval |= nothing
        unused = self.follow(step["unused"], f"{where}.unused")
        self.interval[path] = known
        self.supposed.pop()
        return [used, None if unused is None else nothing | unused]

    def sum(self, step: Mapping[str, Any], where: str) -> Narrowed:
        """Derive Σ coefficient · quantity + curvature ≤ room, where the curvature is not negative."""
        room, price = mpq(0), defaultdict[str, mpq](mpq)
        for path, weight in self.numbers(step.get("delays", {}), f"{where}.delays").items():
            if path not in self.route or not (path in self.supposed or self.interval[path][0] > 0):
                raise Rejected(f"{where}: {quoted(path)} is not known to be a used path")
            if weight <= 0:
                raise Rejected(f"{where}: the weight of the delay limit of {quoted(path)} is not positive")
            room = self.add(room, weight * self.route[path][0])
            for link in self.route[path][1]:
                price[link] = self.add(price[link], weight)

        coefficient = defaultdict[str, mpq](mpq)
        at = self.numbers(step.get("at", {}), f"{where}.at")
        point = {link: at.get(link, self.interval[link][0]) for link in price}
        for link, weight in price.items():
            delay, slope = self.tangent(link, point[link], where)
            room = self.add(room, weight * (slope * point[link] - delay))
            coefficient[link] = weight * slope
        for name, weight in self.numbers(step.get("terms", {}), f"{where}.terms").items():
            if name not in self.parts:
                raise Rejected(f"{where}: {quoted(name)} is not made of other quantities")
            coefficient[name] = self.add(coefficient[name], weight)
            for part, share in self.parts[name].items():
                coefficient[part] = self.add(coefficient[part], -weight * share)

        # With each term at its least, the room that is left is all that any one term can rise by.
        for name, weight in coefficient.items():
            room = self.add(room, -weight * self.interval[name][0 if weight > 0 else 1])
        if room < 0:
            return None
        narrowed = {}
        for name, weight in coefficient.items():
            low, high = self.interval[name]
            if weight > 0:
                narrowed[name] = (low, min(high, self.add(low, room / weight)))
            elif weight < 0:
                narrowed[name] = (max(low, self.add(high, room / weight)), high)
        if room == 0:  # No curvature either, and a strictly convex delay meets its tangent at one load.
            narrowed |= {link: (load, load) for link, load in point.items()}
        return narrowed

    def tangent(self, link: str, load: mpq, where: str) -> tuple[mpq, mpq]:
        """The delay of a link at `load`, and its derivative there."""
        delay = slope = mpq(0)
        for (capacity, latency), count in self.queues[link].items():
            if (free := mpq(capacity) - load) <= 0:
                raise Rejected(f"{where}: the tangent for {quoted(link)} is not below the capacity")
            delay = self.add(delay, count * (mpq(latency) + 1 / free))
            slope = self.add(slope, count / (free * free))
        return delay, slope

    def add(self, total: mpq, term: mpq) -> mpq:
        """`total` + `term`, charged by length, so that neither time nor a number can grow without bound."""
        total += term
        bits = length(total)
        self.meter.charge(_TERM_WORK + addition_work(bits, bits))
        return total

    def quantity(self, value: object, where: str) -> str:
        name = text(value, where)
        if (name := self.link.get(name, name)) not in self.interval:
            raise Rejected(f"{where}: there is no quantity {quoted(name)}")
        return name

    def number(self, value: object, where: str) -> mpq:
        return self.add(mpq(0), mpq(exact(value, where)))

    def numbers(self, value: object, where: str) -> dict[str, mpq]:
        items = record(value, where)
        found = {self.quantity(name, where): self.number(item, where) for name, item in items.items()}
        if len(found) < len(items):
            raise Rejected(f"{where}: two arcs of one link are named")
        return found
