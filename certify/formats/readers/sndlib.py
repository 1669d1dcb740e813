"""What SNDlib's native and XML formats share: the meaning of their fields."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from certify.formats.readers.places import position
from certify.formats.source import Demand, Link, Source, require_distinct, unknown, unused
from certify.formats.text.quantities import Quantity, is_missing, unit_named, whole
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Position
from certify.problem.numbers import exact

UNLIMITED = "UNLIMITED"


def require_version(version: str, where: str) -> None:
    """Refuse a file of a later format than 1.0."""
    if exact(version, f"{where}, version") > 1:
        raise InputError(f"{where}: SNDlib format version {version} is newer than this dcmcf reads (1.0)")


@dataclass
class Collector:
    """Takes the items of one SNDlib file as text, and makes a `Source` of them."""

    file: str
    nodes: list[tuple[str, str]] = field(default_factory=list)
    positions: list[Position] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    demands: list[Demand] = field(default_factory=list)
    paths: dict[str, tuple[str, list[tuple[str, ...]]]] = field(default_factory=dict)
    ignored: set[str] = field(default_factory=set)
    unit: str | None = None

    def meta(self, key: str, value: str, where: str) -> None:
        """One entry of the meta section."""
        if key.lower() == "unit":
            try:
                self.unit = unit_named(value, "rate", where)
            except InputError:
                self.ignored.add(f"unit {value}")
        else:
            self.ignored.add(key)

    def node(self, name: str, coordinates: Sequence[str], where: str) -> None:
        """A node, with two coordinates or none."""
        self.nodes.append((name, where))
        if len(coordinates) not in (0, 2):
            raise InputError(f"{where}: expected two coordinates")
        if coordinates and (place := position(name, *coordinates)):
            self.positions.append(place)
        elif coordinates:
            self.ignored.add("coordinates that are not numbers")

    def link(
        self,
        name: str,
        ends: Sequence[str],
        installed: str,
        modules: Sequence[str],
        costs: Sequence[str],
        where: str,
    ) -> None:
        """A link, with its pre-installed capacity and the capacities of its modules."""
        capacity = _amount(installed, f"{where}, capacity")
        offers = [
            None if size.upper() == UNLIMITED else _amount(size, f"{where}, module") for size in modules
        ]
        module = offers[0] if offers and offers[0] and offers[0].value and not capacity.value else None
        if [cost for cost in costs if not is_missing(cost) and exact(cost, f"{where}, cost")]:
            self.ignored.add("costs")
        if len(offers) > (module is not None):
            self.ignored.add("further modules")
        stated = capacity if capacity.value else None
        self.links.append(Link(name, *_pair(ends, where), where, stated, module=module))

    def demand(self, name: str, ends: Sequence[str], unit: str, value: str, hops: str, where: str) -> None:
        """A demand for `value` times its routing `unit`."""
        factor = _amount(unit, f"{where}, routing unit").value
        if factor != 1:
            self.ignored.add("integrality of routing units")
        size = _amount(value, f"{where}, demand value")
        max_hops = None if hops.upper() == UNLIMITED else whole(hops, f"{where}, hop limit", 1)
        size = size._replace(value=size.value * factor)
        self.demands.append(Demand(name, *_pair(ends, where), where, size, max_hops=max_hops))

    def admissible(self, demand: str, paths: list[tuple[str, ...]], where: str) -> None:
        """A demand's admissible paths."""
        if demand in self.paths:
            raise InputError(f"{where}: the paths of demand {quoted(demand)} are listed twice")
        self.paths[demand] = (where, paths)

    def source(self) -> Source:
        """The network. Links are sorted by id, since the two formats list them in different orders."""
        require_distinct("node", self.nodes)
        require_distinct("link", ((link.id, link.where) for link in self.links))
        require_distinct("demand", ((demand.id, demand.where) for demand in self.demands))
        names = {str(demand.id) for demand in self.demands}
        for name, (where, _) in self.paths.items():
            if name not in names:
                raise unknown("demand", name, where, names)
        # The link model is a property of the whole network, and it is not in the network's file.
        pairs = {(link.source, link.target) for link in self.links}
        directed = None if all((head, tail) in pairs for tail, head in pairs) else False
        links = [
            replace(
                link,
                capacity=self._implied(link.capacity),
                module=self._implied(link.module),
                directed=directed,
            )
            for link in sorted(self.links, key=lambda link: _natural(str(link.id)))
        ]
        return Source(
            "",
            self.file,
            tuple(name for name, _ in self.nodes),
            tuple(links),
            tuple(map(self._finished, self.demands)),
            tuple(sorted(self.positions, key=lambda position: _natural(position.node))),
            unused(self.file, "fields", self.ignored),
        )

    def _finished(self, demand: Demand) -> Demand:
        demand = demand._replace(size=demand.size._replace(implied=self.unit))
        where, paths = self.paths.get(str(demand.id), ("", []))
        if not paths:
            return demand
        if where != demand.where:
            where = f"{demand.where} and {where.removeprefix(f'{self.file}: ')}"
        return demand._replace(where=where, paths=tuple(dict.fromkeys(paths)), admissible=True)

    def _implied(self, amount: Quantity | None) -> Quantity | None:
        return amount and amount._replace(implied=self.unit)


def _amount(text: str, where: str) -> Quantity:
    value = exact(text, where)
    if value < 0:
        raise InputError(f"{where}: {quoted(text)} is negative")
    return Quantity(value, where)


def _pair(ends: Sequence[str], where: str) -> tuple[str, str]:
    if len(ends) != 2:
        raise InputError(f"{where}: expected a source and a target, found {quoted(' '.join(ends))}")
    return ends[0], ends[1]


def _natural(name: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name[:100]), name
