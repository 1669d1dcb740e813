"""An instance of the problem, and a flow on it. An instance that exists is well formed.

Construction turns numbers into fractions, whole-number names into text and lists into tuples, or raises
`InputError`. So nothing inexact or mutable reaches the checker.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Literal

from certify.problem.errors import InputError, quoted
from certify.problem.numbers import rational
from certify.problem.units import Units

Path = tuple[str, ...]
"""Arc ids, from source to target."""


class DefaultPaths(tuple[Path, ...]):
    """Candidates that nobody asked for: they stand in for every simple path within `max_hops`.

    They equal the plain tuple, and no file records the difference. The checker takes no notice of it.
    """

    max_hops: int | None = None


@dataclass(frozen=True)
class Arc:
    """A directed link, whose delay is `latency` + 1/(`capacity` − load)."""

    id: str
    tail: str
    head: str
    capacity: Fraction
    latency: Fraction = Fraction(0)

    def __post_init__(self) -> None:
        _coerce(self, "arc", id=_name, tail=_name, head=_name, capacity=rational, latency=rational)


@dataclass(frozen=True)
class Commodity:
    """A demand. `paths` lists its candidates, is "all" for every simple path, or None until chosen.

    `max_hops` keeps "all" to the paths of at most that many arcs. It does not go with a list.
    """

    id: str
    source: str
    target: str
    size: Fraction
    max_delay: Fraction
    paths: tuple[Path, ...] | Literal["all"] | None = None
    max_hops: int | None = None

    def __post_init__(self) -> None:
        _coerce(self, "commodity", id=_name, source=_name, target=_name)
        _coerce(self, "commodity", size=rational, max_delay=rational, paths=_paths, max_hops=_hops)


@dataclass(frozen=True)
class Position:
    """Where to draw a node. It has no part in the problem."""

    node: str
    x: Fraction
    y: Fraction

    def __post_init__(self) -> None:
        _coerce(self, "position", node=_name, x=rational, y=rational)


@dataclass(frozen=True)
class PathFlow:
    """The proportion `x` of a commodity's size that is sent along a path."""

    commodity: str
    path: Path
    x: Fraction

    def __post_init__(self) -> None:
        _coerce(self, "flow of commodity", commodity=_name, path=_path, x=rational)


Flow = tuple[PathFlow, ...]


@dataclass(frozen=True)
class Instance:
    """A network with its demands. Construction raises `InputError` unless it is well formed."""

    name: str
    arcs: tuple[Arc, ...]
    commodities: tuple[Commodity, ...]
    positions: tuple[Position, ...] = ()
    units: Units | None = None

    def __post_init__(self) -> None:
        _coerce(self, "instance", name=_name, arcs=each(Arc), commodities=each(Commodity))
        _coerce(self, "instance", positions=each(Position))
        if not isinstance(self.units, Units | None):
            raise InputError(f"units: expected Units, found {quoted(self.units)}")
        _require_distinct("arc", (arc.id for arc in self.arcs))
        _require_distinct("commodity", (k.id for k in self.commodities))
        if not self.commodities:
            raise InputError("the instance has no commodity")
        for arc in self.arcs:
            if arc.capacity <= 0:
                raise InputError(f"arc {quoted(arc.id)}: the capacity must be positive")
            if arc.latency < 0:
                raise InputError(f"arc {quoted(arc.id)}: the latency must not be negative")
        for commodity in self.commodities:
            if fault := self._commodity_fault(commodity):
                raise InputError(f"commodity {quoted(commodity.id)}: {fault}")

    @cached_property
    def arc(self) -> Mapping[str, Arc]:
        """The arcs by id."""
        return {arc.id: arc for arc in self.arcs}

    @cached_property
    def commodity(self) -> Mapping[str, Commodity]:
        """The commodities by id."""
        return {k.id: k for k in self.commodities}

    @cached_property
    def node_number(self) -> Mapping[str, int]:
        """The ends of the arcs, numbered from 0."""
        nodes = dict.fromkeys(node for arc in self.arcs for node in (arc.tail, arc.head))
        return {node: number for number, node in enumerate(nodes)}

    @cached_property
    def leaving(self) -> Sequence[Sequence[tuple[int, int]]]:
        """By node number, the arcs that leave the node, in order, as (arc's position, head's number)."""
        leaving: list[list[tuple[int, int]]] = [[] for _ in self.node_number]
        for a, arc in enumerate(self.arcs):
            leaving[self.node_number[arc.tail]].append((a, self.node_number[arc.head]))
        return leaving

    def path_fault(self, commodity: Commodity, path: Path) -> str | None:
        """Why `path` is not a simple path from the commodity's source to its target, if it is not."""
        node, seen, arcs = commodity.source, {commodity.source}, self.arc
        for arc_id in path:
            arc = arcs.get(arc_id)
            if arc is None:
                return f"unknown arc {quoted(arc_id)}"
            if arc.tail != node:
                return f"arc {quoted(arc_id)} does not start at {quoted(node)}"
            node = arc.head
            if node in seen:
                return f"node {quoted(node)} is visited twice"
            seen.add(node)
        return None if node == commodity.target else f"it ends at {quoted(node)}, not at the target"

    def _commodity_fault(self, commodity: Commodity) -> str | None:
        for node in (commodity.source, commodity.target):
            if node not in self.node_number:
                return f"unknown node {quoted(node)}"
        if commodity.source == commodity.target:
            return "its source is its target"
        if commodity.size.numerator <= 0:
            return "the size must be positive"
        if commodity.max_delay.numerator <= 0:
            return "the delay limit must be positive"
        if isinstance(commodity.paths, tuple):
            if commodity.max_hops is not None:
                return "a hop limit does not go with listed paths"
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


def _coerce(item: object, kind: str, **fields: Callable[[object, str], object]) -> None:
    values = vars(item)
    try:
        for field, convert in fields.items():
            values[field] = convert(values[field], field)
    except InputError as error:
        raise InputError(f"{kind} {quoted(next(iter(values.values())))}: {error}") from None


def _name(value: object, where: str) -> str:
    if type(value) is str:
        return value
    if not isinstance(value, str | Integral) or isinstance(value, bool):
        raise InputError(f"{where}: expected text, found {quoted(value)}")
    return str(value)


def _items(value: object, where: str) -> tuple[object, ...]:
    if type(value) is tuple:
        return value
    if not isinstance(value, Iterable) or isinstance(value, str | bytes | set | frozenset | Mapping):
        raise InputError(f"{where}: expected a list, found {quoted(value)}")
    return tuple(value)


def _path(value: object, where: str) -> Path:
    if type(value) is tuple and {str}.issuperset(map(type, value)):
        return value
    return tuple(_name(arc_id, where) for arc_id in _items(value, where))


def _paths(value: object, where: str) -> object:
    if value is None or (isinstance(value, str) and value == "all"):
        return value
    paths = tuple(_path(path, where) for path in _items(value, where))
    if type(value) is DefaultPaths:
        paths = DefaultPaths(paths)
        paths.max_hops = value.max_hops
    return paths


def _hops(value: object, where: str) -> int | None:
    if value is None:
        return None
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < 1:
        raise InputError(f"{where}: expected a positive whole number, found {quoted(value)}")
    return int(value)


def each(kind: type) -> Callable[[object, str], object]:
    """A conversion to a tuple, whose items must be of this kind."""

    def convert(value: object, where: str) -> object:
        items = _items(value, where)
        for item in items:
            if not isinstance(item, kind):
                raise InputError(f"{where}: expected {kind.__name__} objects, found {quoted(item)}")
        return items

    return convert
