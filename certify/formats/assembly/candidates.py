"""Each demand's candidate paths: those it states, all, or the shortest."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from certify.formats.assembly.arcs import Wiring, idle_flag
from certify.formats.assembly.options import Options
from certify.formats.assembly.shortest import PathFinder, TooManyPaths
from certify.formats.source import Demand, counted
from certify.problem.errors import quoted
from certify.problem.instance import Arc, DefaultPaths, Path
from certify.problem.limits import MAX_PATHS

DEFAULT_PATHS = 10

MAX_DEFAULT_PATH_ARCS = 2_500_000
"""Arcs on all default candidates together. Beyond it, a search over all paths is the faster one."""

_SAMPLE = 1000
"""Demands from whose default candidates the size of all is estimated, where there are many times more."""


class Trip(NamedTuple):
    """The ends of a demand and its hop limit."""

    source: str
    target: str
    max_hops: int | None


class Candidates(NamedTuple):
    """A list of paths, or "all" within any hop limit."""

    paths: tuple[Path, ...] | Literal["all"]
    max_hops: int | None = None


def choose(demands: Sequence[Demand], wiring: Wiring, options: Options, notes: list[str]) -> list[Candidates]:
    """The candidates of each demand."""
    trips = [Trip(demand.source, demand.target, _hop_limit(demand, options)) for demand in demands]
    stated = [
        None if options.paths and (options.override or demand.admissible) else _stated(demand, trip, wiring)
        for demand, trip in zip(demands, trips, strict=True)
    ]
    if admissible := sum(demand.admissible for demand in demands):
        fate = "are set aside for --paths" if options.paths else "are their candidates (--paths)"
        notes.append(f"the admissible paths listed for {counted(admissible, 'demand')} {fate}")
    open_trips = [trip for trip, own in zip(trips, stated, strict=True) if own is None]
    supplied = iter(_supplied(open_trips, wiring.arcs, options, notes) if open_trips else ())
    if options.paths and not open_trips:
        notes.append(idle_flag("--paths", "every demand states its paths"))
    if limited := sum(trip.max_hops is not None for trip in trips):
        notes.append(f"hop limits restrict the paths of {counted(limited, 'demand')} (--max-hops)")
    if options.max_hops and not options.override and all(demand.max_hops for demand in demands):
        notes.append(idle_flag("--max-hops", "every demand has its own hop limit"))
    return [own or next(supplied) for own in stated]


def shortest_paths(trips: Sequence[Trip], arcs: Sequence[Arc], count: int) -> list[tuple[Path, ...]]:
    """The `count` shortest paths of each trip, or `TooManyPaths`."""
    if len(trips) * min(count, DEFAULT_PATHS) > MAX_PATHS:
        raise TooManyPaths(
            f"{len(trips):,} demands may have more than {MAX_PATHS:,} paths; "
            "ask for fewer with --paths, or give --paths all"
        )
    finder = PathFinder(arcs)
    found: list[tuple[Path, ...]] = [()] * len(trips)
    for i in sorted(range(len(trips)), key=lambda i: trips[i].target):
        found[i] = finder.shortest(trips[i].source, trips[i].target, count, trips[i].max_hops)
    return found


def default_paths(trips: Sequence[Trip], arcs: Sequence[Arc]) -> list[tuple[Path, ...]] | None:
    """The default candidates of each trip, or None if they are too many."""
    try:
        if 10 * _SAMPLE < len(trips) <= MAX_PATHS // DEFAULT_PATHS:
            sample = shortest_paths(trips[:: len(trips) // _SAMPLE], arcs, DEFAULT_PATHS)
            size = sum(len(path) for paths in sample for path in paths)
            if size * len(trips) > MAX_DEFAULT_PATH_ARCS * len(sample):
                return None
        return shortest_paths(trips, arcs, DEFAULT_PATHS)
    except TooManyPaths:
        return None


def _hop_limit(demand: Demand, options: Options) -> int | None:
    return (options.max_hops if options.override else None) or demand.max_hops or options.max_hops


def _stated(demand: Demand, trip: Trip, wiring: Wiring) -> Candidates | None:
    """The demand's own candidates, as arcs instead of links."""
    if not isinstance(demand.paths, tuple):
        return demand.paths and Candidates("all", trip.max_hops)
    name = quoted(demand.id)
    followed = (
        wiring.follow(path, demand.source, demand.target, f"{demand.where}: path {number} of {name}")
        for number, path in enumerate(demand.paths, 1)
    )
    paths = tuple(path for path in followed if len(path) <= (trip.max_hops or len(path)))
    if isinstance(demand.paths, DefaultPaths):
        paths = _marked(paths, min(filter(None, (trip.max_hops, demand.paths.max_hops)), default=None))
    return Candidates(paths)


def _supplied(trips: list[Trip], arcs: Sequence[Arc], options: Options, notes: list[str]) -> list[Candidates]:
    """The candidates of the demands that have none of their own."""
    whose = f"candidate paths of {counted(len(trips), 'demand')}"
    if isinstance(options.paths, int):
        notes.append(f"{whose}: the {options.paths} shortest by delay when empty (--paths)")
        return [Candidates(paths) for paths in shortest_paths(trips, arcs, options.paths)]
    if options.paths is None and (found := default_paths(trips, arcs)):
        notes.append(f"{whose}: the {DEFAULT_PATHS} shortest by delay when empty (--paths)")
        return [Candidates(_marked(paths, trip.max_hops)) for paths, trip in zip(found, trips, strict=True)]
    reason = "" if options.paths else f", since the {DEFAULT_PATHS} shortest are too many to list"
    notes.append(f"{whose}: all simple paths{reason} (--paths)")
    return [Candidates("all", trip.max_hops) for trip in trips]


def _marked(paths: tuple[Path, ...], max_hops: int | None) -> DefaultPaths:
    marked = DefaultPaths(paths)
    marked.max_hops = max_hops
    return marked
