"""From a source and the user's choices to an instance. Every default that is applied leaves a note.

One rule holds throughout: what the source states wins over an option, unless `override` is set.
"""

from dataclasses import replace
from decimal import ROUND_CEILING
from fractions import Fraction
from typing import Literal

from gmpy2 import mpq

from certify.formats.assembly.arcs import Wiring, distinct_ids, idle_flag, wire
from certify.formats.assembly.conversion import Converter, converter_for
from certify.formats.assembly.gravity import gravity_demands
from certify.formats.assembly.options import Options
from certify.formats.assembly.shortest import PathFinder
from certify.formats.source import Demand, Source, counted, listing, require_distinct, unknown
from certify.formats.text.decimals import significant
from certify.formats.text.quantities import Quantity
from certify.formats.text.tables import name_matcher
from certify.problem.candidates import candidate_paths
from certify.problem.errors import InputError, quoted
from certify.problem.exact_sums import Adder
from certify.problem.instance import Commodity, Instance, Path
from certify.problem.limits import MAX_DEMANDS, MAX_DIGITS, MAX_PATHS
from certify.problem.units import PACKET_RATE

DEFAULT_PATHS = 10
SLACK = Fraction(11, 10)

_Paths = tuple[Path, ...] | Literal["all"]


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
    demands = _usable(source, linked, notes)
    sizes = [converter.rate(demand.size) for demand in demands]
    limits = _stated_limits(demands, options, converter, notes)
    ids = distinct_ids([(demand.id, f"{demand.source}>{demand.target}") for demand in demands])
    demands = [_followed(demand, wiring) for demand in demands]
    try:
        paths = _paths(demands, wiring, options, notes)
        commodities = tuple(
            Commodity(name, demand.source, demand.target, size, limit or Fraction(1), chosen)
            for name, demand, size, limit, chosen in zip(ids, demands, sizes, limits, paths, strict=True)
        )
        positions = tuple(p for p in source.positions if p.node in linked or source.is_instance)
        instance = Instance(source.name, wiring.arcs, commodities, positions, converter.units)
        if cut_off := [k.id for k in commodities if not k.paths]:
            notes.append(
                f"the optimum is 0: no path serves {counted(len(cut_off), 'demand')}: {listing(cut_off)}"
            )
        if None in limits:
            limit = _rule_of_thumb(instance)
            notes.append(
                f"no delay limit is given for {counted(limits.count(None), 'demand')}: each gets "
                f"{converter.show_time(limit)}, 1.1 times the slowest candidate path when empty (--max-delay)"
            )
            pairs = zip(commodities, limits, strict=True)
            instance = replace(
                instance, commodities=tuple(k if own else replace(k, max_delay=limit) for k, own in pairs)
            )
        _require_writable_numbers(instance)
    except InputError as error:
        raise InputError(f"{source.where}: {error}") from None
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


def _usable(source: Source, linked: set[str], notes: list[str]) -> list[Demand]:
    if len(source.demands) > MAX_DEMANDS:
        raise InputError(f"{source.where}: there are more than {MAX_DEMANDS:,} demands")
    kind = "commodity" if source.is_instance else "demand"
    require_distinct(kind, ((demand.id, demand.where) for demand in source.demands))
    nodes, match = set(source.nodes), name_matcher(source.nodes)
    respelt: set[str] = set()
    demands, empty, local = [], [], []
    for stated in source.demands:
        demand = replace(stated, source=match(stated.source), target=match(stated.target))
        for node in (demand.source, demand.target):
            if node not in nodes:
                raise unknown("node", node, demand.where, nodes)
        respelt |= {stated.source, stated.target} - nodes
        label = demand.id or f"{demand.source}>{demand.target}"
        if demand.source == demand.target:
            local.append(label)
        elif not demand.size.value:
            empty.append(label)
        elif lonely := [node for node in (demand.source, demand.target) if node not in linked]:
            raise InputError(f"{demand.where}: node {quoted(lonely[0])} has a demand but no link")
        else:
            demands.append(demand)
    if respelt:
        notes.append(f"matched to nodes regardless of case: {listing(sorted(respelt))}")
    for dropped, reason in ((empty, "of size zero"), (local, "from a node to itself")):
        if dropped:
            notes.append(f"dropped {counted(len(dropped), 'demand')} {reason}: {listing(dropped)}")
    if not demands:
        state = "every demand is zero or from a node to itself" if source.demands else "there are no demands"
        raise InputError(f"{source.where}: {state}; give --demands FILE, or --gravity SEED to make some up")
    return demands


def _stated_limits(
    demands: list[Demand], options: Options, converter: Converter, notes: list[str]
) -> list[Fraction | None]:
    own = [None if options.override and options.max_delay else demand.max_delay for demand in demands]
    common = converter.time(options.max_delay) if options.max_delay else None
    if common:
        gaps = sum(limit is None for limit in own)
        filled = f"delay limit {converter.show_time(common)} on {counted(gaps, 'demand')} (--max-delay)"
        notes.append(filled if gaps else idle_flag("--max-delay", "every demand has its own limit"))
    return [converter.time(limit) if limit else common for limit in own]


def _followed(demand: Demand, wiring: Wiring) -> Demand:
    """`demand` with its paths as arcs instead of links."""
    if not isinstance(demand.paths, tuple):
        return demand
    paths = tuple(
        wiring.follow(
            path, demand.source, demand.target, f"{demand.where}: path {number} of {quoted(demand.id)}"
        )
        for number, path in enumerate(demand.paths, 1)
    )
    return replace(demand, paths=paths)


def _paths(demands: list[Demand], wiring: Wiring, options: Options, notes: list[str]) -> list[_Paths]:
    count = options.paths or DEFAULT_PATHS
    chosen: dict[int, _Paths] = {}
    sought: list[tuple[str, int, int | None]] = []
    kept = hop_limited = 0
    for i, demand in enumerate(demands):
        hops = (
            options.max_hops
            if options.max_hops and (options.override or not demand.max_hops)
            else demand.max_hops
        )
        hop_limited += hops is not None
        stated = demand.paths
        if options.paths and (options.override or demand.admissible):
            stated = None
        kept += stated is not None
        if isinstance(stated, tuple):
            chosen[i] = tuple(path for path in stated if hops is None or len(path) <= hops)
        elif (stated or count) == "all" and hops is None:
            chosen[i] = "all"
        else:
            sought.append((demand.target, i, hops))
    if len(sought) * min(count if isinstance(count, int) else 1, DEFAULT_PATHS) > MAX_PATHS:
        raise InputError(
            f"{len(sought):,} demands may have more than {MAX_PATHS:,} paths; ask for fewer with --paths"
        )
    if sought:
        finder = PathFinder(wiring.arcs)
        for target, i, hops in sorted(sought):
            everything = demands[i].paths == "all" and not (options.paths and options.override)
            wanted = count if isinstance(count, int) and not everything else MAX_PATHS + 1
            chosen[i] = finder.shortest(demands[i].source, target, wanted, hops)

    if admissible := sum(demand.admissible for demand in demands):
        fate = "are set aside for --paths" if options.paths else "are their candidates (--paths)"
        notes.append(f"the admissible paths listed for {counted(admissible, 'demand')} {fate}")
    if kept < len(demands):
        which = "all simple paths" if count == "all" else f"the {count} shortest by delay when empty"
        notes.append(f"candidate paths of {counted(len(demands) - kept, 'demand')}: {which} (--paths)")
    elif options.paths:
        notes.append(idle_flag("--paths", "every demand states its paths"))
    if hop_limited:
        notes.append(f"hop limits restrict the paths of {counted(hop_limited, 'demand')} (--max-hops)")
    if options.max_hops and not options.override and all(demand.max_hops for demand in demands):
        notes.append(idle_flag("--max-hops", "every demand has its own hop limit"))
    return [chosen[i] for i in range(len(demands))]


def _rule_of_thumb(instance: Instance) -> Fraction:
    """The paper's limit: 1.1 times the longest zero-load delay of any candidate path."""
    delay = {arc.id: mpq(arc.latency + 1 / arc.capacity) for arc in instance.arcs}
    adder, listed = Adder(), candidate_paths(instance)
    delays = (adder.total(map(delay.__getitem__, path), "the 1.1 rule") for paths in listed for path in paths)
    longest = max(delays, default=None)
    if longest is None:
        raise InputError("no demand has a path, so there is no delay to base a limit on; give --max-delay")
    limit = SLACK * Fraction(int(longest.numerator), int(longest.denominator))
    return limit if limit.denominator < 10**100 else Fraction(significant(limit, 15, ROUND_CEILING))


def _require_writable_numbers(instance: Instance) -> None:
    """An exponent or a change of unit can lengthen a number until a certificate could not hold it."""
    numbers = [
        *((f"arc {quoted(arc.id)}", value) for arc in instance.arcs for value in (arc.capacity, arc.latency)),
        *((f"demand {quoted(k.id)}", value) for k in instance.commodities for value in (k.size, k.max_delay)),
        *((f"node {quoted(p.node)}", value) for p in instance.positions for value in (p.x, p.y)),
        ("the packet size", instance.units.packet_bytes if instance.units else Fraction(1)),
    ]
    for where, value in numbers:
        if (
            max(abs(value.numerator), value.denominator).bit_length() > 4 * MAX_DIGITS
            or len(str(value)) > MAX_DIGITS
        ):
            raise InputError(f"{where}: a number has more than {MAX_DIGITS} characters as a fraction")
