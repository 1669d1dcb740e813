"""An instance of the problem, and a flow on it. An instance that exists is well formed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from certify.problem.errors import InputError, quoted

Path = tuple[str, ...]
"""Arc ids, from source to target."""


@dataclass(frozen=True)
class Arc:
    """A directed link, whose delay is `latency` + 1/(`capacity` − load)."""

    id: str
    tail: str
    head: str
    capacity: Fraction
    latency: Fraction = Fraction(0)


@dataclass(frozen=True)
class Commodity:
    """A demand. `paths` lists its candidates, is "all" for every simple path, or None until chosen."""

    id: str
    source: str
    target: str
    size: Fraction
    max_delay: Fraction
    paths: tuple[Path, ...] | Literal["all"] | None = None


@dataclass(frozen=True)
class Position:
    """Where to draw a node. It has no part in the problem."""

    node: str
    x: Fraction
    y: Fraction


@dataclass(frozen=True)
class PathFlow:
    """The proportion `x` of a commodity's size that is sent along a path."""

    commodity: str
    path: Path
    x: Fraction


Flow = tuple[PathFlow, ...]


@dataclass(frozen=True)
class Instance:
    """A network with its demands. Construction raises `InputError` unless it is well formed."""

    name: str
    arcs: tuple[Arc, ...]
    commodities: tuple[Commodity, ...]
    positions: tuple[Position, ...] = ()

    def __post_init__(self) -> None:
        _require_distinct("arc", (arc.id for arc in self.arcs))
        _require_distinct("commodity", (k.id for k in self.commodities))
        if not self.commodities:
            raise InputError("the instance has no commodity")
        for arc in self.arcs:
            if arc.capacity <= 0:
                raise InputError(f"arc {quoted(arc.id)}: the capacity must be positive")
            if arc.latency < 0:
                raise InputError(f"arc {quoted(arc.id)}: the latency must not be negative")
        nodes = {node for arc in self.arcs for node in (arc.tail, arc.head)}
        for commodity in self.commodities:
            if fault := self._commodity_fault(commodity, nodes):
                raise InputError(f"commodity {quoted(commodity.id)}: {fault}")

    @cached_property
    def arc(self) -> Mapping[str, Arc]:
        """The arcs by id."""
        return {arc.id: arc for arc in self.arcs}

    @cached_property
    def commodity(self) -> Mapping[str, Commodity]:
        """The commodities by id."""
        return {k.id: k for k in self.commodities}

    def path_fault(self, commodity: Commodity, path: Path) -> str | None:
        """Why `path` is not a simple path from the commodity's source to its target, if it is not."""
        node, seen = commodity.source, {commodity.source}
        for arc_id in path:
            arc = self.arc.get(arc_id)
            if arc is None:
                return f"unknown arc {quoted(arc_id)}"
            if arc.tail != node:
                return f"arc {quoted(arc_id)} does not start at {quoted(node)}"
            node = arc.head
            if node in seen:
                return f"node {quoted(node)} is visited twice"
            seen.add(node)
        return None if node == commodity.target else f"it ends at {quoted(node)}, not at the target"

    def _commodity_fault(self, commodity: Commodity, nodes: set[str]) -> str | None:
        for node in (commodity.source, commodity.target):
            if node not in nodes:
                return f"unknown node {quoted(node)}"
        if commodity.source == commodity.target:
            return "its source is its target"
        if commodity.size <= 0:
            return "the size must be positive"
        if commodity.max_delay <= 0:
            return "the delay limit must be positive"
        if isinstance(commodity.paths, tuple):
            if len(set(commodity.paths)) < len(commodity.paths):
                return "a path is listed twice"
            for number, path in enumerate(commodity.paths, 1):
                if fault := self.path_fault(commodity, path):
                    return f"path {number} is broken: {fault}"
        return None


def _require_distinct(kind: str, ids: Iterable[str]) -> None:
    seen: set[str] = set()
    for name in ids:
        if name in seen:
            raise InputError(f"{kind} id {quoted(name)} is repeated")
        seen.add(name)
