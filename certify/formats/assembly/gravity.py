"""Made-up demands for a network that has none: a seeded gravity model."""

import random
from collections.abc import Sequence
from fractions import Fraction

from certify.formats.assembly.every_path import hops_from
from certify.formats.text.decimals import significant
from certify.problem.errors import InputError
from certify.problem.instance import Arc
from certify.problem.limits import MAX_DEMANDS


def gravity_demands(arcs: Sequence[Arc], seed: int, unit: Fraction) -> list[tuple[str, str, Fraction]]:
    """A demand for each connected pair, in proportion to the product of its nodes' random masses.

    Together they come to a tenth of all capacity, before each is rounded to three digits of `unit`.
    """
    nodes = sorted({node for arc in arcs for node in (arc.tail, arc.head)})
    onward: dict[str, list[str]] = {node: [] for node in nodes}
    for arc in arcs:
        onward[arc.tail].append(arc.head)
    if len(nodes) * (len(nodes) - 1) > MAX_DEMANDS:
        raise InputError(f"--gravity: {len(nodes):,} nodes make more than {MAX_DEMANDS:,} demands")
    generator = random.Random(seed)
    # Of Python's random functions only `random` is promised to give the same numbers in every version.
    mass = {node: 1 + int(100 * generator.random()) for node in nodes}
    pairs = [(s, t) for s in nodes for t in sorted(hops_from([s], onward)) if t != s]
    capacity = sum(Fraction(significant(arc.capacity / unit, 15)) for arc in arcs)
    scale = Fraction(capacity, 10 * sum(mass[source] * mass[target] for source, target in pairs) or 1)
    products = {mass[source] * mass[target] for source, target in pairs}
    size = {product: Fraction(significant(scale * product, 3)) * unit for product in products}
    return [(source, target, size[mass[source] * mass[target]]) for source, target in pairs]
