"""Which field a table's heading or a graph's attribute names, and in what unit."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from certify.formats.text.quantities import Kind, is_unit

CHOSEN, CHOSEN_WITH_UNIT, OWN_NAME, OTHER_NAME, WEAK_NAME = range(5)
"""The ranks of a name."""

_LONGEST, _LONGEST_UNIT = 100, 24
_UNIT_WORDS = ("unit", "units")
_BRACKETED = re.compile(r"([^(\[]*)[(\[]([^)\]]*)[)\]]")
_BEFORE_UNIT = re.compile(r"^[\W_]*(?:in[ _])?")


class Field(NamedTuple):
    """A field's other names, and the kind of its unit if it may have one.

    The `weak` names also have other meanings: each yields to the others, and counts only if a value `fits`.
    """

    names: Sequence[str] = ()
    kind: Kind | None = None
    weak: Sequence[str] = ()
    fits: Callable[[str], bool] | None = None


class Heading(NamedTuple):
    """What a name means. Of two for one field, the lower `rank` wins, and then the lower `order`."""

    field: str
    rank: int
    order: int = 0
    unit: str = ""
    fits: Callable[[str], bool] | None = None


class Vocabulary:
    """Matches names whatever their case, spacing and punctuation.

    The name of a `numeric` field may end in a unit. With "unit" added, it names the field `unit_of` it.
    `chosen` gives fields the user's own names; an empty one takes the usual names away.
    """

    def __init__(
        self,
        fields: Mapping[str, Field],
        numeric: Iterable[str] = (),
        chosen: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        self.kinds = {name: field.kind for name, field in fields.items() if field.kind or name in numeric}
        self.takes_choices = chosen is not None
        self._known: dict[str, Heading] = {}
        chosen = {field: names for field, names in (chosen or {}).items() if field in fields}
        for name, field in fields.items():
            if "" not in chosen.get(name, ()):
                self._learn(name, field)
        for name, own_names in chosen.items():
            for own in filter(None, own_names):
                self._choose(name, own)
        self._numeric_keys = tuple(name for name, known in self._known.items() if known.field in self.kinds)
        self.identify = cache(self._identify)

    def resolve(self, names: Sequence[str], values: Callable[[int], Iterable[str]]) -> dict[str, list[int]]:
        """For each field, the positions of the `names` that name it, the best first.

        `values` gives what stands under the name at a position.
        """
        ranked = []
        for position, name in enumerate(names):
            heading = self.identify(name)
            if heading and (heading.fits is None or any(map(heading.fits, values(position)))):
                ranked.append((heading.rank, heading.order, position, heading.field))
        found: dict[str, list[int]] = {}
        for *_, position, field in sorted(ranked):
            found.setdefault(field, []).append(position)
        return found

    def _learn(self, name: str, field: Field) -> None:
        for rank, spellings in ((WEAK_NAME, field.weak), (OTHER_NAME, field.names), (OWN_NAME, [name])):
            for order, spelling in enumerate(spellings):
                fits = field.fits if rank == WEAK_NAME else None
                self._known[key(spelling)] = Heading(name, rank, order, fits=fits)
                for word in _UNIT_WORDS if field.kind else ():
                    self._known[key(spelling + word)] = Heading(unit_of(name), rank, order)
        for word in _UNIT_WORDS if field.kind == "rate" else ():
            self._known[word] = Heading(unit_of(name), WEAK_NAME, fits=is_unit)

    def _choose(self, field: str, name: str) -> None:
        kind = self.kinds.get(field)
        splits = _splits(name, anywhere=False) if kind else ()
        base, unit = next((split for split in splits if is_unit(split[1], kind)), (name, ""))
        self._known[key(base)] = Heading(field, CHOSEN_WITH_UNIT, unit=unit)
        self._known[key(name)] = Heading(field, CHOSEN, unit=unit)

    def _identify(self, name: str) -> Heading | None:
        name = unicodedata.normalize("NFKC", name[:_LONGEST])
        whole = self._known.get(key(name))
        if (whole and whole.rank == CHOSEN) or not key(name).startswith(self._numeric_keys):
            return whole
        if whole and whole.rank == WEAK_NAME and is_unit(name.strip("()[]")):
            return whole._replace(unit=name.strip("()[]"))
        is_bracketed = bool(_BRACKETED.fullmatch(name))
        for base, unit in _splits(name, anywhere=True) if is_bracketed or not whole else ():
            heading = self._known.get(key(base))
            if heading and heading.field in self.kinds:
                kind = self.kinds[heading.field]
                if is_bracketed or (kind and is_unit(unit, kind)):
                    return heading._replace(unit=unit, rank=max(heading.rank, CHOSEN_WITH_UNIT))
        return whole


def unit_of(field: str) -> str:
    """The field that holds the unit of `field`."""
    return f"{field} unit"


def key(name: str) -> str:
    """`name` without its case, spacing and punctuation, unless it is nothing else."""
    return "".join(c for c in name[:_LONGEST].casefold() if c.isalnum()) or name.strip()


def _splits(name: str, *, anywhere: bool) -> Iterator[tuple[str, str]]:
    """The ways to read `name` as a base and a unit: in brackets, after a break, or run together."""
    if bracketed := _BRACKETED.fullmatch(name):
        yield bracketed[1], _BEFORE_UNIT.sub("", bracketed[2].strip()) or bracketed[2]
        return
    for end in range(max(len(name) - _LONGEST_UNIT, 0), len(name)):
        unit = _BEFORE_UNIT.sub("", name[end:])
        is_break = not end or not name[end].isalnum() or (name[end].isupper() and name[end - 1].islower())
        # A lone letter is a unit only after a break, and "B" is more often an end of the link.
        if unit.casefold() != "b" and (is_break or (anywhere and len(unit) > 1)):
            yield name[:end] or name, unit
