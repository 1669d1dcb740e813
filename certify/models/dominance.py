"""Proposition 4.1 in exact arithmetic: from a point of DCMCF_env to one of DCMCF_red.

The constraints are written as the paper displays them, apart from the scaled programs that solvers get. The
network's floats and the bounds are taken as the exact rationals that they are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from certify.models.bounds import Bounds
from certify.models.envelope import Domain, r, s, t
from certify.models.network import Floats, Network

Exact = Sequence[Fraction]


@dataclass(frozen=True)
class Data:
    """A network and its bounds. `hops` has, for each path, the arc and l_ap of each of its hops."""

    capacity: Exact
    load_low: Exact
    load_high: Exact
    owner: Sequence[int]
    size: Exact
    budget: Exact
    x_high: Exact
    hops: Sequence[Sequence[tuple[int, Fraction]]]

    @classmethod
    def of(cls, network: Network, bounds: Bounds) -> Self:
        """The data without rounding. `size` is given for each path."""
        hops: list[list[tuple[int, Fraction]]] = [[] for _ in network.paths]
        for p, a, low in zip(network.hop_path, network.hop_arc, _exact(bounds.others_low), strict=True):
            hops[p].append((int(a), low))
        arcs = _exact(network.capacity), _exact(bounds.load_low), _exact(bounds.load_high)
        paths = _exact(network.size[network.owner]), _exact(network.budget), _exact(bounds.x_high)
        return cls(*arcs, network.owner.tolist(), *paths, hops)

    def loads(self, x: Exact) -> list[Fraction]:
        """The arc loads of the path flows `x`."""
        loads = [Fraction(0)] * len(self.capacity)
        for p, hops in enumerate(self.hops):
            for a, _ in hops:
                loads[a] += self.size[p] * x[p]
        return loads


@dataclass(frozen=True)
class EnvPoint:
    """γ, x for each path and y for each arc."""

    gamma: Fraction
    x: Exact
    y: Exact


@dataclass(frozen=True)
class RedPoint(EnvPoint):
    """Also z for each path, and y_ap by arc for each path."""

    z: Exact
    y_on: Sequence[dict[int, Fraction]]


def red_point(data: Data, point: EnvPoint, *, repaired: bool = True) -> RedPoint:
    """The paper's construction. The repair first raises y to l, which DCMCF_env does not require of it."""
    y = [max(pair) for pair in zip(point.y, data.load_low, strict=True)] if repaired else point.y
    z = [x / high if high else Fraction(0) for x, high in zip(point.x, data.x_high, strict=True)]
    y_on = [
        {a: max(y[a] - (1 - z[p]) * data.load_high[a], z[p] * data.load_low[a]) for a, _ in hops}
        for p, hops in enumerate(data.hops)
    ]
    return RedPoint(point.gamma, point.x, y, z, y_on)


def env_violations(data: Data, point: EnvPoint) -> Iterator[str]:
    """The constraints of DCMCF_env that `point` breaks."""
    if broken := list(_common_violations(data, point)):
        yield from broken
        return
    for p, hops in enumerate(data.hops):
        rate = data.size[p] * point.x[p]
        if point.x[p] > data.x_high[p] or any(point.y[a] < rate + low for a, low in hops):
            yield f"domain of path {p}"
            continue
        delay = Fraction(0)
        for a, low in hops:
            c = data.capacity[a]
            zeta = 1 - data.size[p] * data.x_high[p] / c
            domain = Domain(1 - data.load_high[a] / c, low / c, zeta, data.load_low[a] / c)
            delay += max(piece(rate / c, point.y[a] / c, domain) for piece in (r, s, t))
        if delay > data.budget[p] * rate:
            yield f"delay of path {p}"


def red_violations(data: Data, point: RedPoint) -> Iterator[str]:
    """The constraints of DCMCF_red that `point` breaks."""
    yield from _common_violations(data, point)
    for p, z in enumerate(point.z):
        if z < 0 or point.x[p] > data.x_high[p] * z:
            yield f"switch of path {p}"
        outside = [
            a
            for a, y_on in point.y_on[p].items()
            if not point.y[a] - (1 - z) * data.load_high[a] <= y_on <= point.y[a]
            or not z * data.load_low[a] <= y_on <= z * data.load_high[a]
        ]
        yield from (f"copy of arc {a} on path {p}" for a in outside)
        if z > 0 and not outside:
            delay = sum(z * z / (data.capacity[a] * z - y_on) for a, y_on in point.y_on[p].items())
            if delay > z * data.budget[p]:
                yield f"delay of path {p}"


def _common_violations(data: Data, point: EnvPoint) -> Iterator[str]:
    routed = dict.fromkeys(data.owner, Fraction(0))
    for p, (k, x) in enumerate(zip(data.owner, point.x, strict=True)):
        routed[k] += x
        if x < 0:
            yield f"sign of path {p}"
    yield from (f"throughput of commodity {k}" for k, total in routed.items() if total != point.gamma)
    for a, load in enumerate(data.loads(point.x)):
        if not load <= point.y[a] <= data.load_high[a]:
            yield f"load of arc {a}"


def _exact(values: Floats) -> list[Fraction]:
    return [Fraction(value) for value in values.tolist()]
