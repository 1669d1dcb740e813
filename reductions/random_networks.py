"""The random family of the paper's Section 6: connected Erdős–Rényi graphs with symmetric capacities."""

import math
import random
from fractions import Fraction

import networkx as nx

from certify.formats.assembly.instance import assemble
from certify.formats.assembly.options import Options
from certify.formats.source import Demand, Link, Source
from certify.formats.text.quantities import Quantity
from certify.problem.errors import InputError
from certify.problem.instance import Instance

MAX_NODES, MAX_LINKS, MAX_COMMODITIES = 1000, 5000, 10_000

CAPACITIES, SIZES = (100, 1000), (1, 100)
"""The paper gives no distributions. Ours are uniform on the whole numbers in these ranges."""

_LINKS_DRAWN = 1_000_000


def random_network(nodes: int, links: int, commodities: int, paths: int, seed: int) -> Instance:
    """A uniform connected graph, with distinct demand pairs, their shortest paths and the paper's limit."""
    _require("nodes", nodes, 2, MAX_NODES)
    pairs = nodes * (nodes - 1)
    _require(f"links (for {nodes} connected nodes)", links, nodes - 1, min(pairs // 2, MAX_LINKS))
    _require(f"commodities (for {nodes} nodes)", commodities, 1, min(pairs, MAX_COMMODITIES))
    _require("paths", paths, 1, 1000)
    generator = random.Random(f"{nodes} {links} {seed}")
    name = f"random-{nodes}-{links}-{commodities}-seed{seed}"

    drawn = []
    for u, v in _connected_links(generator, nodes, links):
        capacity = Quantity(Fraction(generator.randint(*CAPACITIES)), name)
        drawn.append(Link(None, f"n{u}", f"n{v}", name, capacity, directed=False))
    demands = []
    for code in sorted(generator.sample(range(pairs), commodities)):
        u, v = divmod(code, nodes - 1)
        size = Quantity(Fraction(generator.randint(*SIZES)), name)
        demands.append(Demand(None, f"n{u + 1}", f"n{v + (v >= u) + 1}", name, size))
    names = tuple(f"n{u}" for u in range(1, nodes + 1))
    return assemble(Source(name, name, names, tuple(drawn), tuple(demands)), Options(paths=paths), [])


def _connected_links(generator: random.Random, nodes: int, links: int) -> list[tuple[int, int]]:
    """Draw G(nodes, links) until it is connected, which leaves all connected graphs equally likely."""
    for _ in range(_LINKS_DRAWN // links):
        drawn = []
        for code in generator.sample(range(nodes * (nodes - 1) // 2), links):
            v = (1 + math.isqrt(1 + 8 * code)) // 2
            drawn.append((code - v * (v - 1) // 2 + 1, v + 1))
        if len({node for link in drawn for node in link}) == nodes and nx.is_connected(nx.Graph(drawn)):
            return sorted(drawn)
    raise InputError(
        f"a random graph with {nodes} nodes and {links} links is almost never connected; "
        f"ask for about {math.ceil(nodes * math.log(nodes) / 2)} links or more"
    )


def _require(name: str, value: int, least: int, most: int) -> None:
    if type(value) is not int or not least <= value <= most:
        raise InputError(f"{name}: expected a whole number from {least:,} to {most:,}, found {value!r}")
