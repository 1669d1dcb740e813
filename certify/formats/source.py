"""A network as its source states it: possibly incomplete, in its own units, each part with its place."""

import difflib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from certify.formats.text.quantities import Quantity
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Path, Position
from certify.problem.units import Units


class Fault(NamedTuple):
    """Why a value cannot be read: an error if it is needed. One that `is_missing` is a gap to be filled."""

    message: str
    is_missing: bool


@dataclass(frozen=True)
class Link:
    """A link. `directed` is None if the source does not say.

    `length` is in kilometres, `module` is a capacity on offer, and `faults` is by the name of the field.
    """

    id: str | None
    source: str
    target: str
    where: str
    capacity: Quantity | None = None
    latency: Quantity | None = None
    directed: bool | None = None
    length: Quantity | None = None
    module: Quantity | None = None
    faults: Mapping[str, Fault] = field(default_factory=dict)


class Demand(NamedTuple):
    """A demand. Its `paths` are lists of link ids, and if only `admissible` they yield to `--paths`."""

    id: str | None
    source: str
    target: str
    where: str
    size: Quantity
    max_delay: Quantity | None = None
    max_hops: int | None = None
    paths: tuple[Path, ...] | Literal["all"] | None = None
    admissible: bool = False


@dataclass(frozen=True)
class Source:
    """What was read from `where`. `notes` says what was not used. `is_instance` marks our own format.

    `aliases` gives the names of the nodes that the source also knows by an id.
    """

    name: str
    where: str
    nodes: tuple[str, ...] = ()
    links: tuple[Link, ...] = ()
    demands: tuple[Demand, ...] = ()
    positions: tuple[Position, ...] = ()
    notes: tuple[str, ...] = ()
    units: Units | None = None
    is_instance: bool = False
    aliases: Mapping[str, str] = field(default_factory=dict)

    @property
    def node_names(self) -> set[str]:
        """Everything that a demand may call a node."""
        return {*self.nodes, *self.aliases}


def ends_of(links: Iterable[Link]) -> tuple[str, ...]:
    """The nodes of a source that declares none."""
    return tuple(dict.fromkeys(node for link in links for node in (link.source, link.target)))


def require_distinct(kind: str, items: Iterable[tuple[str | None, str]]) -> None:
    """Refuse a repeated id among pairs of id and place."""
    seen = set()
    for name, where in items:
        if name is not None and name in seen:
            raise InputError(f"{where}: the {kind} id {quoted(name)} is repeated")
        seen.add(name)


def unknown(kind: str, name: str, where: str, known: Collection[str]) -> InputError:
    """The error for a name that is not `known`, with the nearest one that is."""
    folded = {other[:100].casefold(): other for other in sorted(known)[:5000]}
    close = difflib.get_close_matches(name[:100].casefold(), folded, n=1)
    hint = f"; did you mean {quoted(folded[close[0]])}?" if close else ""
    return InputError(f"{where}: unknown {kind} {quoted(name)}{hint}")


def listing(names: Iterable[str], most: int = 4) -> str:
    """The first few of `names`, for a message."""
    names = list(names)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + rest


def counted(count: int, noun: str) -> str:
    """As in "1 link" and "2 links"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def unused(where: str, kind: str, names: Iterable[str]) -> tuple[str, ...]:
    """The note on what a source says to no effect, if there is any."""
    names = sorted(set(names))
    return (f"{where}: {kind} not used: {listing(names, 12)}",) if names else ()
