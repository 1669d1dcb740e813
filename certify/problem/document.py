"""Instances and flows as JSON documents, already decoded or not yet encoded."""

from certify.problem.fields import Document, array, only, record, text, texts, versioned
from certify.problem.instance import Arc, Commodity, Flow, Instance, PathFlow, Position
from certify.problem.numbers import exact
from certify.problem.units import Units

FORMAT, VERSION = "dcmcf-instance", 1
ARC_KEYS = ("id", "from", "to", "capacity", "latency")
COMMODITY_KEYS = ("id", "from", "to", "size", "max_delay", "paths", "max_hops")


def instance_from_document(value: object, where: str = "instance") -> Instance:
    """Read an instance document."""
    document = record(versioned(value, where, FORMAT, VERSION), where, "arcs", "commodities")
    arcs = array(document["arcs"], "arcs")
    commodities = array(document["commodities"], "commodities")
    return Instance(
        text(document.get("name", ""), "name"),
        tuple(_arc(item, f"arcs[{i}]") for i, item in enumerate(arcs)),
        tuple(_commodity(item, f"commodities[{i}]") for i, item in enumerate(commodities)),
        positions_from_document(document.get("positions", [])),
        units_from_document(document.get("units")),
    )


def instance_to_document(instance: Instance) -> Document:
    """Write an instance document."""
    document: Document = {
        "format": FORMAT,
        "version": VERSION,
        "name": instance.name,
        "arcs": [_arc_document(arc) for arc in instance.arcs],
        "commodities": [_commodity_document(k) for k in instance.commodities],
    }
    if instance.positions:
        document["positions"] = [{"node": p.node, "x": str(p.x), "y": str(p.y)} for p in instance.positions]
    if units := instance.units:
        document["units"] = {"rate": units.rate, "time": units.time, "packet_bytes": str(units.packet_bytes)}
    return document


def positions_from_document(value: object) -> tuple[Position, ...]:
    """Read an instance's `positions`."""
    return tuple(_position(item, f"positions[{i}]") for i, item in enumerate(array(value, "positions")))


def units_from_document(value: object) -> Units | None:
    """Read an instance's `units`."""
    if value is None:
        return None
    keys = ("rate", "time", "packet_bytes")
    item = only(record(value, "units", *keys), "units", keys)
    rate, time = text(item["rate"], "units.rate"), text(item["time"], "units.time")
    return Units(rate, time, exact(item["packet_bytes"], "units.packet_bytes"))


def flow_from_document(value: object, where: str) -> Flow:
    """Read a list of path flows."""
    return tuple(_path_flow(item, f"{where}[{i}]") for i, item in enumerate(array(value, where)))


def flow_to_document(flow: Flow) -> list[Document]:
    """Write a list of path flows."""
    return [{"commodity": entry.commodity, "path": list(entry.path), "x": str(entry.x)} for entry in flow]


def _arc(value: object, where: str) -> Arc:
    item = only(record(value, where, "id", "from", "to", "capacity"), where, ARC_KEYS)
    name, tail, head = (text(item[key], f"{where}.{key}") for key in ("id", "from", "to"))
    capacity, latency = (exact(item.get(key, 0), f"{where}.{key}") for key in ("capacity", "latency"))
    return Arc(name, tail, head, capacity, latency)


def _commodity(value: object, where: str) -> Commodity:
    item = only(record(value, where, "id", "from", "to", "size", "max_delay"), where, COMMODITY_KEYS)
    name, source, target = (text(item[key], f"{where}.{key}") for key in ("id", "from", "to"))
    size, max_delay = (exact(item[key], f"{where}.{key}") for key in ("size", "max_delay"))
    paths = item.get("paths")
    if paths not in (None, "all"):
        paths = tuple(texts(path, f"{where}.paths") for path in array(paths, f"{where}.paths"))
    return Commodity(name, source, target, size, max_delay, paths, item.get("max_hops"))


def _position(value: object, where: str) -> Position:
    item = record(value, where, "node", "x", "y")
    return Position(text(item["node"], where), exact(item["x"], where), exact(item["y"], where))


def _path_flow(value: object, where: str) -> PathFlow:
    item = record(value, where, "commodity", "path", "x")
    return PathFlow(
        text(item["commodity"], f"{where}.commodity"),
        texts(item["path"], f"{where}.path"),
        exact(item["x"], f"{where}.x"),
    )


def _arc_document(arc: Arc) -> Document:
    item = {"id": arc.id, "from": arc.tail, "to": arc.head, "capacity": str(arc.capacity)}
    return item | {"latency": str(arc.latency)} if arc.latency else item


def _commodity_document(k: Commodity) -> Document:
    item: Document = {"id": k.id, "from": k.source, "to": k.target}
    item |= {"size": str(k.size), "max_delay": str(k.max_delay)}
    if k.paths is not None:
        item["paths"] = k.paths if k.paths == "all" else [list(path) for path in k.paths]
    if k.max_hops is not None:
        item["max_hops"] = k.max_hops
    return item
