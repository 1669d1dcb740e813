"""The keys of a certificate that the format does not know. They change no verdict, but may be misspelt."""

from collections import deque
from collections.abc import Mapping, Sequence

from certify.problem.errors import quoted

_ROUNDED = {"kind", "unit", "scale"}
_BOUNDS = {"rule", "low", "high"}

# By the key that holds an object, and then by its `kind` or `rule` if it has one.
_KEYS = {
    "": {"format", "version", "instance", "lower", "upper"},
    "instance": {
        *("format", "version", "name", "arcs", "commodities", "positions", "units", "generator", "comment")
    },
    "positions": {"node", "x", "y"},
    "lower": {"gamma", "flow"},
    "flow": {"commodity", "path", "x"},
    "upper": {"gamma", "proof"},
    "sums": {"name", "terms"},
}
_KINDS = {
    "refutation": {*_ROUNDED, "steps"},
    "projection": {*_ROUNDED, "watched", "steps"},
    "rents": {*_ROUNDED, "weights"},
    "forcing": {"kind", "sums", "steps"},
    "stranded": {"kind", "commodity"},
}
_RULES = {
    "branch": {"rule", "path"},
    "empty": {"rule"},
    "limits": _BOUNDS,
    "prices": {*_BOUNDS, "prices", "on", "paths", "pieces", "grid", "factor"},
    "sum": {"rule", "shows", "delays", "at", "terms"},
    "cases": {"rule", "shows", "path", "used", "unused"},
}
_STEP_LISTS = {"steps", "used", "unused"}

_MOST_SHOWN = 10


def ignored_keys(value: object, place: str = "") -> tuple[str, ...]:
    """The unknown keys in `value`, which is at `place`, each once and with its place: "lower.flow.note"."""
    found: dict[tuple[str, object], None] = {}
    waiting = deque([(value, place)])
    while waiting:
        value, place = waiting.popleft()
        holder = place.rpartition(".")[2]
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, Mapping) and (known := _known(item, holder)):
                for key in item:
                    if key not in known:
                        found[place, key] = None
                    elif key in _KEYS or key in _STEP_LISTS:
                        waiting.append((item[key], f"{place}.{key}" if place else key))
    return tuple(f"{place}.{key}" if place else str(key) for place, key in found)


def ignored_text(keys: Sequence[str]) -> str:
    """One line that names some keys which were ignored."""
    more = f" and {len(keys) - _MOST_SHOWN:,} more" if len(keys) > _MOST_SHOWN else ""
    return f"ignored, as no part of the format: {', '.join(map(quoted, keys[:_MOST_SHOWN]))}{more}"


def _known(item: Mapping[str, object], holder: str) -> set[str] | None:
    """None for an unknown kind or rule, which is an error of its own."""
    if holder in _KEYS:
        return _KEYS[holder]
    table, tag = (_RULES, item.get("rule")) if holder in _STEP_LISTS else (_KINDS, item.get("kind"))
    return table.get(tag) if isinstance(tag, str) else None
