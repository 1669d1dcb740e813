"""What the user says about how to read their files."""

from collections.abc import Iterable, Mapping

from certify.formats.readers import vocabulary
from certify.formats.text.headings import CHOSEN_WITH_UNIT, Vocabulary, key
from certify.formats.text.numerals import decimal_mark
from certify.formats.text.quantities import unit_named
from certify.problem.errors import InputError, quoted

_FIELDS = tuple({**vocabulary.LINK, **vocabulary.DEMAND, **vocabulary.NODE, **vocabulary.SHEETS})


class Reading:
    """The choices for one load. It remembers which of them were used, so that none is lost unnoticed."""

    def __init__(
        self,
        *,
        encoding: str | None = None,
        decimal: str | None = None,
        latency_unit: str | None = None,
        names: object = None,
    ) -> None:
        self.encoding = encoding
        self.decimal = decimal_mark(decimal)
        self.names = _names_by_field(names)
        self.links = Vocabulary(vocabulary.LINK, chosen=self.names)
        self.demands = Vocabulary(vocabulary.DEMAND, ["max_hops"], self.names)
        self.edges = Vocabulary(vocabulary.EDGE, chosen=self.names)
        self.nodes = Vocabulary(vocabulary.NODE, chosen=self.names)
        self._latency_unit = latency_unit and unit_named(str(latency_unit), "time", "--latency-unit")
        self._is_latency_unit_used = False
        self._met: set[tuple[str, str]] = set()

    def latency_unit(self) -> str | None:
        """The unit for a latency that has none."""
        self._is_latency_unit_used = True
        return self._latency_unit

    def meet(self, field: str, name: str) -> None:
        """Record that `field` was read from the column, attribute or sheet `name`."""
        self._met.add((field, name))

    def finish(self) -> list[str]:
        """Refuse a name that nothing had. Returns the notes on the other choices that were not used."""
        for field, names in self.names.items():
            met = [name for other, name in self._met if other == field]
            for name in filter(None, names):
                if not any(_is_chosen(field, name, found) for found in met):
                    raise InputError(f"--map {field}: no column, attribute or sheet is called {quoted(name)}")
        if self._latency_unit and not self._is_latency_unit_used:
            return ["--latency-unit is not used, since no table or graph has a latency without a unit"]
        return []


def _is_chosen(field: str, name: str, found: str) -> bool:
    """Whether the user's `name` for `field` stands for the name `found` in a file."""
    fields = {**vocabulary.LINK, **vocabulary.DEMAND}
    heading = Vocabulary(fields, chosen={field: [name]}).identify(found)
    return key(name) == key(found) or (heading is not None and heading.rank <= CHOSEN_WITH_UNIT)


def _names_by_field(names: object) -> dict[str, list[str]]:
    """Read "FIELD=NAME", a list of such, or a mapping from fields to names."""
    if isinstance(names, Mapping):
        names = [f"{field}={name}" for field, name in names.items()]
    if not isinstance(names, Iterable) or isinstance(names, str):
        names = [] if names is None else [names]
    by_field: dict[str, list[str]] = {}
    for item in names:
        typed, equals, name = str(item).partition("=")
        field = next((field for field in _FIELDS if key(field) == key(typed)), None)
        if field is None or not equals:
            raise InputError(
                f"--map: expected FIELD=NAME, found {quoted(item)}; the fields are {', '.join(_FIELDS)}"
            )
        by_field.setdefault(field, []).append(name.strip())
    return by_field
