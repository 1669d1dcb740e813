"""Small instances whose values are known by hand."""

from fractions import Fraction
from pathlib import Path

from certify.formats.files import read_json
from certify.problem.document import instance_from_document
from certify.problem.instance import Arc, Commodity, Instance
from dcmcf.api.loading import load

EXAMPLES = Path(__file__).parents[3] / "examples"


def parallel(capacities, *demands):
    """Parallel arcs a, b, ...; a demand is (size, limit, the letters of its arcs)."""
    arcs = [Arc(name, "s", "t", c) for name, c in zip("abcdef", capacities, strict=False)]
    commodities = [
        Commodity(f"k{i}", "s", "t", size, limit, [[name] for name in names])
        for i, (size, limit, names) in enumerate(demands)
    ]
    return Instance("parallel", arcs, commodities)


def series(capacities, limit):
    """One unit demand across a chain of arcs."""
    arcs = [Arc(f"a{i}", f"n{i}", f"n{i + 1}", c) for i, c in enumerate(capacities)]
    return Instance("series", arcs, [Commodity("k", "n0", f"n{len(arcs)}", 1, limit, [[a.id for a in arcs]])])


CROSSING = instance_from_document(read_json(EXAMPLES / "crossing.json"))

TWO_LINKS = instance_from_document(read_json(EXAMPLES / "two-links.json"))
TWO_LINKS_OPTIMUM = Fraction(26, 9)

# With all paths, k1's limit holds arc a to a load of 1 though k1 sends nothing there. The optimum is 19/10.
IDLE_TIGHT_PATH = parallel([2, 10], (1, 10, "a"), (1, 1, "ab"))

STRANDED = parallel([2], (1, 1, "a"), (1, "1/2", "a"))


def ring(nodes):
    """A ring with chords and a demand between every two nodes: too hard to solve quickly."""
    arcs = [
        Arc(f"{i}{step:+}", str(i), str((i + step) % nodes), 20 + 7 * i % 11)
        for i in range(nodes)
        for step in (1, -1, 3)
    ]
    commodities = [
        Commodity(f"{i}-{j}", str(i), str(j), 1 + (i * j) % 5, "0.4")
        for i in range(nodes)
        for j in range(nodes)
        if i != j
    ]
    return load(Instance("ring", arcs, commodities), paths=5, on_note=lambda _: None)
