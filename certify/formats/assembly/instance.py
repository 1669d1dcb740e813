"""From a source and the user's choices to an instance. Every default that is applied leaves a note.

One rule holds throughout: what the source states wins over an option, unless `override` is set.
"""

from dataclasses import replace
from fractions import Fraction

from certify.formats.assembly.arcs import Wiring, distinct_ids, wire
from certify.formats.assembly.candidates import choose
from certify.formats.assembly.conversion import Converter, converter_for
from certify.formats.assembly.delay_limits import rule_of_thumb, stated_limits
from certify.formats.assembly.demands import usable_demands
from certify.formats.assembly.every_path import unserved
from certify.formats.assembly.gravity import gravity_demands
from certify.formats.assembly.options import Options
from certify.formats.assembly.shortest import TooManyPaths
from certify.formats.source import Demand, Source, counted, listing
from certify.formats.text.quantities import Quantity
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Commodity, Instance
from certify.problem.limits import MAX_DIGITS
from certify.problem.units import PACKET_RATE


def assemble(source: Source, options: Options, notes: list[str]) -> Instance:
    """The instance, with every commodity's paths and delay limit settled."""
    if options.gravity is not None and source.demands:
        notes.append(f"the {counted(len(source.demands), 'demand')} of {source.where} give way to --gravity")
        source = replace(source, demands=())
    converter = converter_for(source, options, notes)
    wiring = wire(source, options, converter, notes)
    if options.gravity is not None:
        source = replace(source, demands=_made_up(wiring, options.gravity, converter, notes))
    linked = {node for arc in wiring.arcs for node in (arc.tail, arc.head)}
    demands = usable_demands(source, linked, notes)
    sizes = [converter.rate(demand.size) for demand in demands]
    stated = stated_limits(demands, options, converter, notes)
    ids = distinct_ids([(demand.id, f"{demand.source}>{demand.target}") for demand in demands])
    try:
        candidates = choose(demands, wiring, options, notes)
    except TooManyPaths as error:
        raise InputError(f"{source.where}: {error}") from None
    try:
        limits = [limit for limit in stated if limit is not None]
        if gaps := len(demands) - len(limits):
            rule, path = rule_of_thumb(demands, candidates, wiring.arcs)
            limits = [limit or rule for limit in stated]
            notes.append(
                f"no delay limit is given for {counted(gaps, 'demand')}: each gets "
                f"{converter.show_time(rule)}, 1.1 times {path} (--max-delay)"
            )
        commodities = tuple(
            Commodity(name, demand.source, demand.target, size, limit, *chosen)
            for name, demand, size, limit, chosen in zip(ids, demands, sizes, limits, candidates, strict=True)
        )
        positions = tuple(p for p in source.positions if p.node in linked or source.is_instance)
        instance = Instance(source.name, wiring.arcs, commodities, positions, converter.units)
        _require_writable_numbers(instance)
    except InputError as error:
        raise InputError(f"{source.where}: {error}") from None
    if cut_off := unserved(wiring.arcs, commodities):
        notes.append(
            f"the optimum is 0: no path serves {counted(len(cut_off), 'demand')}: {listing(cut_off)}"
        )
    return instance


def _made_up(wiring: Wiring, seed: int, converter: Converter, notes: list[str]) -> tuple[Demand, ...]:
    unit = converter.units.packets_per_second if converter.units else Fraction(1)
    made = gravity_demands(wiring.arcs, seed, unit)
    total = converter.show_rate(sum((size for _, _, size in made), Fraction(0)))
    notes.append(
        f"{counted(len(made), 'demand')} made up by a gravity model with seed {seed}, {total} in all"
    )
    return tuple(
        Demand(None, s, t, "--gravity", Quantity(size, "--gravity", PACKET_RATE)) for s, t, size in made
    )


def _require_writable_numbers(instance: Instance) -> None:
    """An exponent or a change of unit can lengthen a number until a certificate could not hold it."""
    numbers = [
        *(("arc", arc.id, arc.capacity, arc.latency) for arc in instance.arcs),
        *(("demand", k.id, k.size, k.max_delay) for k in instance.commodities),
        *(("node", p.node, p.x, p.y) for p in instance.positions),
    ]
    if instance.units and _is_too_long(instance.units.packet_bytes):
        raise InputError(f"the packet size has more than {MAX_DIGITS} characters as a fraction")
    for kind, name, one, other in numbers:
        if _is_too_long(one) or _is_too_long(other):
            raise InputError(
                f"{kind} {quoted(name)}: a number has more than {MAX_DIGITS} characters as a fraction"
            )


def _is_too_long(value: Fraction) -> bool:
    """A digit holds between three and four bits, so few numbers need to be written out."""
    bits = value.numerator.bit_length() + value.denominator.bit_length()
    return bits > 2 * MAX_DIGITS and (bits > 4 * MAX_DIGITS or len(str(value)) > MAX_DIGITS)
