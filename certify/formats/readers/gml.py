"""GML, as the Topology Zoo, NetworkX, Gephi and yEd write it.

NetworkX's own reader refuses the Zoo's undeclared parallel edges, rounds numbers and reports no lines.
"""

import html
import re
from dataclasses import dataclass, field

from certify.formats.readers.graphs import Edge, Node, drawn, graph_source, refuse_edges_at
from certify.formats.readers.reading import Reading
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


def parse_gml(text: str, name: str, reading: Reading) -> Source:
    """Read the file `name`, whose content is `text`."""
    document = _parse(text, name)
    graphs = document.named("graph")
    if len(graphs) != 1:
        raise InputError(f"{name}: expected one graph, found {len(graphs)}")
    attributes = graphs[0].attributes()
    directed = str(attributes.pop("directed", "0")).lower() in ("1", "true")
    attributes.pop("multigraph", None)
    is_yed = "yfiles" in str(document.attributes().get("Creator")).lower()
    nodes, edges, groups = [], [], set()
    for item in graphs[0].named("node"):
        rest = item.attributes()
        node = Node(_take(rest, "id", item.where), item.where, rest)
        if rest.get("isGroup") == "1":
            groups.add(node.id)
        else:
            nodes.append(node)
    for item in graphs[0].named("edge"):
        rest = item.attributes()
        source, target = (_take(rest, key, item.where) for key in ("source", "target"))
        edge = Edge(source, target, item.where, directed, rest)
        for graphics in item.named("graphics")[:1]:
            edge = _with_arrows(edge, graphics.attributes(), is_yed=is_yed)
        edges.append(edge)
    refuse_edges_at(groups, edges)
    return graph_source("", name, nodes, edges, attributes, reading)


def _with_arrows(edge: Edge, graphics: dict[str, object], *, is_yed: bool) -> Edge:
    """GML names the ends that have arrows. yEd names each arrow's style, and omits those that are absent."""
    if ends := graphics.get("arrow"):
        return drawn(edge, at_source=ends in ("first", "both"), at_target=ends in ("last", "both"))
    if is_yed or graphics.keys() & {"sourceArrow", "targetArrow"}:
        at_source, at_target = (graphics.get(end, "none") != "none" for end in ("sourceArrow", "targetArrow"))
        return drawn(edge, at_source=at_source, at_target=at_target)
    return edge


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
