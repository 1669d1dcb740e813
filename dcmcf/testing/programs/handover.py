"""The file that a program is given: instance JSON in a fixed layout, readable without a JSON library."""

import json
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction

from certify.formats.text.decimals import exact_text, significant
from certify.problem.candidates import candidate_paths
from certify.problem.document import FORMAT
from certify.problem.instance import Arc, Commodity, Instance

DOUBLE_DIGITS = 17


def handed_over(instance: Instance, digits: int = DOUBLE_DIGITS) -> Instance:
    """`instance` with its paths listed and its numbers decimal. No rounding admits a new flow."""

    def down(value: Fraction) -> Fraction:
        return Fraction(significant(value, digits, ROUND_FLOOR))

    def up(value: Fraction) -> Fraction:
        return Fraction(significant(value, digits, ROUND_CEILING))

    listed = zip(instance.commodities, candidate_paths(instance), strict=True)
    return Instance(
        instance.name,
        tuple(Arc(a.id, a.tail, a.head, down(a.capacity), up(a.latency)) for a in instance.arcs),
        tuple(Commodity(k.id, k.source, k.target, up(k.size), down(k.max_delay), own) for k, own in listed),
    )


def instance_file(instance: Instance) -> bytes:
    """The file for an instance from `handed_over`: an arc or commodity a line, each with every key."""
    arcs = [
        {
            "id": a.id,
            "from": a.tail,
            "to": a.head,
            "capacity": exact_text(a.capacity),
            "latency": exact_text(a.latency),
        }
        for a in instance.arcs
    ]
    commodities = [
        {
            "id": k.id,
            "from": k.source,
            "to": k.target,
            "size": exact_text(k.size),
            "max_delay": exact_text(k.max_delay),
            "paths": k.paths,
        }
        for k in instance.commodities
    ]
    lines = [f'{{"format": "{FORMAT}", "version": 1, "name": {json.dumps(instance.name)},']
    lines += ['"arcs": [', ",\n".join(map(json.dumps, arcs)), "],"]
    lines += ['"commodities": [', ",\n".join(map(json.dumps, commodities)), "]}", ""]
    return "\n".join(lines).encode()
