"""SNDlib's XML format, for networks and for demand matrices."""

from collections.abc import Iterator

from certify.formats.readers.sndlib import UNLIMITED, Collector, require_version
from certify.formats.source import Source
from certify.formats.text.xml_tree import Element

_CHILDREN = {
    "network": ("meta", "networkStructure", "demands"),
    "networkStructure": ("nodes", "links"),
    "nodes": ("node",),
    "node": ("coordinates",),
    "coordinates": ("x", "y"),
    "links": ("link",),
    "link": ("source", "target", "routingCost", "setupCost", "preInstalledModule", "additionalModules"),
    "preInstalledModule": ("capacity", "cost"),
    "additionalModules": ("addModule",),
    "addModule": ("capacity", "cost"),
    "demands": ("demand",),
    "demand": ("source", "target", "routingUnit", "demandValue", "admissiblePaths", "maxPathLength"),
    "admissiblePaths": ("admissiblePath",),
    "admissiblePath": ("linkId",),
}
_COSTS = ("routingCost", "setupCost", "preInstalledModule/cost", "additionalModules/addModule/cost")


def parse_sndlib_xml(root: Element) -> Source:
    """Read a <network> element."""
    require_version(root.attributes.get("version", "1.0"), root.where)
    collector = Collector(root.file)
    collector.ignored.update(_strangers(root))
    for entry in (entry for meta in root.all("meta") for entry in meta.children):
        collector.meta(entry.tag, entry.text, entry.where)
    for node in root.all("networkStructure/nodes/node"):
        coordinates = [node.value(f"coordinates/{axis}") for axis in "xy"] if node.all("coordinates") else []
        collector.node(node.attribute("id"), coordinates, node.where)
    for link in root.all("networkStructure/links/link"):
        installed = link.value("preInstalledModule/capacity", "0")
        modules = [module.value("capacity") for module in link.all("additionalModules/addModule")]
        costs = [cost.text for path in _COSTS for cost in link.all(path)]
        collector.link(link.attribute("id"), _ends(link), installed, modules, costs, link.where)
    for demand in root.all("demands/demand"):
        name, unit = demand.attribute("id"), demand.value("routingUnit", "1")
        value, hops = demand.value("demandValue"), demand.value("maxPathLength", UNLIMITED)
        collector.demand(name, _ends(demand), unit, value, hops, demand.where)
        if paths := demand.all("admissiblePaths/admissiblePath"):
            collector.admissible(
                name, [tuple(step.text for step in p.all("linkId")) for p in paths], demand.where
            )
    return collector.source()


def _ends(element: Element) -> tuple[str, str]:
    return element.value("source"), element.value("target")


def _strangers(element: Element) -> Iterator[str]:
    """The tags that the format does not have."""
    for child in element.children:
        if child.tag not in _CHILDREN.get(element.tag, ()):
            yield f"<{child.tag}>"
        elif child.children and child.tag != "meta":
            yield from _strangers(child)
