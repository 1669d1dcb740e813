"""GML, as the Topology Zoo and NetworkX write it.

NetworkX's own reader refuses the Zoo's undeclared parallel edges, rounds numbers and reports no lines.
"""

import html
import re
from dataclasses import dataclass, field
from pathlib import Path

from certify.formats.readers.graphs import Edge, Node, graph_source
from certify.formats.source import Source
from certify.problem.errors import InputError, quoted
from certify.problem.limits import MAX_ITEMS, MAX_NESTING

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d]\w*")
_ENTITY = re.compile(r"&(?:#\d{1,7}|#x[0-9a-fA-F]{1,6}|[A-Za-z]\w{1,30});")


@dataclass
class _List:
    where: str
    values: list[tuple[str, str]] = field(default_factory=list)
    lists: list[tuple[str, "_List"]] = field(default_factory=list)

    def named(self, key: str) -> list["_List"]:
        return [item for name, item in self.lists if name.lower() == key]

    def attributes(self) -> dict[str, object]:
        """The values by key. A key that repeats holds a list, which is how NetworkX writes one."""
        grouped: dict[str, list[str]] = {}
        for key, value in self.values:
            grouped.setdefault(key, []).append(value)
        nested = {key: "[...]" for key, _ in self.lists if key.lower() not in ("node", "edge")}
        return nested | {key: values[0] if len(values) == 1 else values for key, values in grouped.items()}


def parse_gml(text: str, name: str) -> Source:
    """Read the file `name`, whose content is `text`."""
    graphs = _parse(text, name).named("graph")
    if len(graphs) != 1:
        raise InputError(f"{name}: expected one graph, found {len(graphs)}")
    attributes = graphs[0].attributes()
    directed = attributes.pop("directed", "0") == "1"
    attributes.pop("multigraph", None)
    nodes, edges = [], []
    for item in graphs[0].named("node"):
        rest = item.attributes()
        nodes.append(Node(_take(rest, "id", item.where), item.where, rest))
    for item in graphs[0].named("edge"):
        rest = item.attributes()
        source, target = (_take(rest, key, item.where) for key in ("source", "target"))
        edges.append(Edge(source, target, item.where, directed, rest))
    return graph_source(Path(name).stem, name, nodes, edges, attributes)


def _take(attributes: dict[str, object], key: str, where: str) -> str:
    value = attributes.pop(key, None)
    if not isinstance(value, str):
        raise InputError(f'{where}: expected exactly one "{key}"')
    return value


def _parse(text: str, name: str) -> _List:
    stack = [_List(name)]
    key: str | None = None
    line, offset = 1, 0
    for count, match in enumerate(_TOKEN.finditer(text)):
        line, offset = line + text.count("\n", offset, match.start()), match.start()
        token, where = match[0], f"{name}: line {line}"
        if count > 2 * MAX_ITEMS:
            raise InputError(f"{where}: the file has more than {MAX_ITEMS:,} values")
        if token.startswith("#"):
            continue
        if key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None:
            if not _KEY.fullmatch(token):
                raise InputError(f"{where}: expected a key, found {quoted(token)}")
            key = token
        elif token == "[":
            if len(stack) > MAX_NESTING:
                raise InputError(f"{where}: lists are nested more than {MAX_NESTING} deep")
            stack[-1].lists.append((key, inner := _List(where)))
            stack.append(inner)
            key = None
        elif token == "]":
            raise InputError(f"{where}: {quoted(key)} has no value")
        else:
            stack[-1].values.append(
                (key, _ENTITY.sub(lambda found: html.unescape(found[0]), token.strip('"')))
            )
            key = None
    if key is not None or len(stack) > 1:
        raise InputError(f"{name}: line {line}: the file ends inside a list; is it truncated?")
    return stack[0]
