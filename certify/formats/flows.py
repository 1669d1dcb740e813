"""Flows from other programs, as JSON or CSV. A number is the decimal that is written, with no rounding."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

from certify.formats.text.decoding import looks_like_json, read_text, refuse_prefaced_json
from certify.formats.text.numerals import decimal_mark
from certify.formats.text.strict_json import parse_json
from certify.formats.text.tables import Row, clean_name, inert, parse_table
from certify.problem.errors import InputError, quoted
from certify.problem.fields import array, record, versioned
from certify.problem.instance import Flow, Instance, PathFlow
from certify.problem.limits import MAX_PATHS
from certify.problem.numbers import exact

_COLUMNS = {"commodity": ["demand"], "path": ["links", "arcs"], "route": ["nodes"], "x": []}
_SEPARATORS = (r"\s+-?>\s+", r"\s*[,;|]\s*", r"\s+", r"\s*-?>\s*")


@dataclass(frozen=True)
class ClaimedFlow:
    """A flow, and the throughput that its file claims, if any."""

    flow: Flow
    gamma: Fraction | None = None


def read_flow(
    path: str | Path,
    instance: Instance,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    notes: list[str] | None = None,
) -> ClaimedFlow:
    """Read a flow on `instance`. Its names must be known and its paths whole; `x` may be negative."""
    return flow_in(read_text(path, encoding=encoding, notes=notes), str(path), instance, decimal, notes)


def flow_in(
    text: str, path: str, instance: Instance, decimal: str | None = None, notes: list[str] | None = None
) -> ClaimedFlow:
    """The flow in the text of the file `path`."""
    if looks_like_json(text):
        entries, gamma = _from_json(parse_json(text, path), path, instance)
    else:
        refuse_prefaced_json(text, path)
        entries = _from_table(text, path, instance, decimal_mark(decimal), [] if notes is None else notes)
        gamma = None
    flow: dict[tuple[str, tuple[str, ...]], PathFlow] = {}
    for where, entry in entries:
        if fault := instance.path_fault(instance.commodity[entry.commodity], entry.path):
            raise InputError(f"{where}: the path of commodity {quoted(entry.commodity)} is broken: {fault}")
        if flow.setdefault((entry.commodity, entry.path), entry) is not entry:
            raise InputError(f"{where}: commodity {quoted(entry.commodity)} already has a flow on this path")
        if len(flow) > MAX_PATHS:
            raise InputError(f"{path}: the flow has more than {MAX_PATHS:,} paths")
    return ClaimedFlow(tuple(flow.values()), gamma)


class _Names:
    """Finds the instance's name for one in a file, which a table may have trimmed or guarded."""

    def __init__(self, kind: str, names: Iterable[str]) -> None:
        self.kind, self.exact = kind, set(names)
        self.alike: dict[str, set[str]] = defaultdict(set)
        for name in self.exact:
            for spelling in (name, inert(name)):
                self.alike[clean_name(spelling)].add(name)

    def __contains__(self, name: str) -> bool:
        return clean_name(name) in self.alike

    def find(self, value: object, where: str, *, trimmed: bool = False) -> str:
        name = str(value) if type(value) is int else value
        if not isinstance(name, str) or name not in self:
            raise InputError(f"{where}: unknown {self.kind} {quoted(name)}")
        if name in self.exact and not trimmed:
            return name
        found, *others = sorted(self.alike[clean_name(name)])
        if others:
            both = f"{quoted(found)} or {quoted(others[0])}"
            raise InputError(f"{where}: {self.kind} {quoted(name)} could be {both}; give the flow as JSON")
        return found

    def listed(self, cell: str, where: str) -> tuple[str, ...]:
        """The names in a cell: a JSON array, or a list under the first separator that gives known names."""
        if cell.startswith("[") and cell not in self:
            return tuple(self.find(item, where) for item in array(parse_json(cell, where), where))
        readings = [[cell], *(re.split(separator, " ".join(cell.split())) for separator in _SEPARATORS)]
        known = next((items for items in readings if all(item in self for item in items)), None)
        items = known or max(readings, key=lambda items: (sum(item in self for item in items), len(items)))
        return tuple(self.find(item, where, trimmed=True) for item in items)


def _from_json(
    value: object, name: str, instance: Instance
) -> tuple[Iterator[tuple[str, PathFlow]], Fraction | None]:
    """A list of entries, an object that has one under "flow", or a certificate."""
    gamma = None
    if isinstance(value, Mapping):
        if "format" in value:
            value = record(versioned(value, name, "dcmcf-certificate", 1), name, "lower")["lower"]
        document = record(value, name, "flow")
        if document.get("gamma") is not None:
            gamma = exact(document["gamma"], f"{name}: gamma")
            if gamma < 0:
                raise InputError(f"{name}: gamma: the throughput must not be negative")
        value = document["flow"]
    commodities, arcs = _Names("commodity", instance.commodity), _Names("arc", instance.arc)

    def entry(item: object, where: str) -> tuple[str, PathFlow]:
        fields = record(item, where, "commodity", "path", "x")
        path = tuple(arcs.find(arc, where) for arc in array(fields["path"], f"{where}.path"))
        return where, PathFlow(
            commodities.find(fields["commodity"], where), path, exact(fields["x"], f"{where}.x")
        )

    return (entry(item, f"{name}: flow[{i}]") for i, item in enumerate(array(value, f"{name}: flow"))), gamma


def _from_table(
    text: str, name: str, instance: Instance, decimal: str | None, notes: list[str]
) -> Iterator[tuple[str, PathFlow]]:
    commodities, arcs = _Names("commodity", instance.commodity), _Names("arc", instance.arc)
    table = parse_table(
        text,
        name,
        _COLUMNS,
        required=["commodity", "x"],
        numeric=["x"],
        is_name=lambda cell: cell in commodities or cell in arcs,
        decimal=decimal,
    )
    notes += table.notes
    if table.units["x"]:
        raise InputError(
            f"{name}: x is a multiple of the demand's size, and cannot be in {quoted(table.units['x'])}"
        )
    between: dict[tuple[str, str], list[str]] = defaultdict(list)
    for arc in instance.arcs:
        between[arc.tail, arc.head].append(arc.id)
    nodes = _Names("node", (node for pair in between for node in pair))

    def path_of(row: Row) -> Iterator[str]:
        if row.text("path"):
            yield from arcs.listed(row.text("path"), row.where)
            return
        if not row.text("route"):
            raise InputError(f"{row.where}: there is no path (a list of arcs) and no route (a list of nodes)")
        for tail, head in pairwise(nodes.listed(row.text("route"), row.where)):
            if len(found := between[tail, head]) != 1:
                problem = "several arcs lead" if found else "no arc leads"
                advice = "; list the arcs in a column named path" if found else ""
                raise InputError(f"{row.where}: {problem} from {quoted(tail)} to {quoted(head)}{advice}")
            yield found[0]

    for row in table.rows:
        commodity = commodities.find(row.text("commodity"), row.where, trimmed=True)
        yield row.where, PathFlow(commodity, tuple(path_of(row)), row.number("x"))
