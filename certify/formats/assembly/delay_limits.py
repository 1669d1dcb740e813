"""Each demand's delay limit: its own, the common one, or that of the paper's 1.1 rule."""

from collections.abc import Sequence
from decimal import ROUND_CEILING
from fractions import Fraction
from itertools import chain

from certify.formats.assembly.arcs import idle_flag
from certify.formats.assembly.candidates import DEFAULT_PATHS, Candidates, Trip, default_paths, shortest_paths
from certify.formats.assembly.conversion import Converter
from certify.formats.assembly.every_path import census
from certify.formats.assembly.options import Options
from certify.formats.assembly.shortest import whole_delays
from certify.formats.source import Demand, counted
from certify.formats.text.decimals import significant
from certify.problem.errors import InputError
from certify.problem.exact_sums import Adder
from certify.problem.instance import Arc, Path

SLACK = Fraction(11, 10)

_LONGEST_DENOMINATOR, _ROUNDED_DIGITS = 10**100, 15


def stated_limits(
    demands: Sequence[Demand], options: Options, converter: Converter, notes: list[str]
) -> list[Fraction | None]:
    """The limits that the source and `--max-delay` give."""
    own = [None if options.override and options.max_delay else demand.max_delay for demand in demands]
    common = converter.time(options.max_delay) if options.max_delay else None
    if common:
        gaps = sum(limit is None for limit in own)
        filled = f"delay limit {converter.show_time(common)} on {counted(gaps, 'demand')} (--max-delay)"
        notes.append(filled if gaps else idle_flag("--max-delay", "every demand has its own limit"))
    return [converter.time(limit) if limit else common for limit in own]


def rule_of_thumb(
    demands: Sequence[Demand], candidates: Sequence[Candidates], arcs: Sequence[Arc]
) -> tuple[Fraction, str]:
    """1.1 times the longest zero-load delay of any candidate path, and in words which path that is."""
    listed = [own.paths for own in candidates if own.paths != "all"]
    pairs = zip(demands, candidates, strict=True)
    unlisted = [Trip(k.source, k.target, own.max_hops) for k, own in pairs if own.paths == "all"]
    stand_ins, which = _stand_ins(unlisted, arcs)
    delay = dict(zip((arc.id for arc in arcs), whole_delays(arcs), strict=True))
    paths = chain.from_iterable((*listed, *stand_ins))
    slowest = set(max(paths, key=lambda path: sum(map(delay.__getitem__, path)), default=()))
    if not slowest:
        raise InputError("no demand has a path, so there is no delay to base a limit on; give --max-delay")
    delays = (arc.latency + 1 / arc.capacity for arc in arcs if arc.id in slowest)
    limit: Fraction = SLACK * Adder().total(delays, "the 1.1 rule")
    if limit.denominator >= _LONGEST_DENOMINATOR:
        limit = Fraction(significant(limit, _ROUNDED_DIGITS, ROUND_CEILING))
    return limit, which


def _stand_ins(trips: Sequence[Trip], arcs: Sequence[Arc]) -> tuple[list[tuple[Path, ...]], str]:
    """The paths that the rule looks at for demands over all paths."""
    if everything := census(arcs, trips):
        return [(everything.slowest,)], "the slowest candidate path when empty"
    reason = "when empty, since all paths are too many to compare"
    if defaults := default_paths(trips, arcs):
        return defaults, f"the slowest of the demands' {DEFAULT_PATHS} shortest paths {reason}"
    return shortest_paths(trips, arcs, 1), f"the slowest of the demands' shortest paths {reason}"
