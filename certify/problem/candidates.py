"""The candidate paths that an instance states. The checker relies on this list being complete."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from certify.problem.errors import InputError, quoted
from certify.problem.exact_sums import Adder
from certify.problem.instance import Commodity, Instance, Path
from certify.problem.limits import MAX_PATH_ARCS, MAX_PATHS
from certify.problem.work import Meter, TooCostly

# Operations for each arc that the search tries, and for each path that it finds.
_TRY_WORK, _PATH_WORK = 11, 25
_TRIES_AT_ONCE = 1000


def candidate_paths(
    instance: Instance, among: Iterable[Commodity] | None = None, *, meter: Meter | None = None
) -> list[tuple[Path, ...]]:
    """Each commodity's candidates. `"all"` is listed depth first, taking arcs in the instance's order."""
    lister = _Lister(instance, meter or Meter())
    return [lister.paths(commodity) for commodity in (instance.commodities if among is None else among)]


def zero_load_delay(instance: Instance, path: Path) -> Fraction:
    """The delay of `path` in an empty network."""
    arcs = [instance.arc[arc_id] for arc_id in path]
    return Fraction(Adder().total((arc.latency + 1 / arc.capacity for arc in arcs), "a path's delay"))


class _Lister:
    """Lists paths within one budget for the whole instance."""

    def __init__(self, instance: Instance, meter: Meter) -> None:
        self.instance, self.meter = instance, meter
        self.leaving = [[(instance.arcs[a].id, head) for a, head in arcs] for arcs in instance.leaving]
        self.count = self.steps = 0

    def paths(self, commodity: Commodity) -> tuple[Path, ...]:
        if commodity.paths is None:
            raise InputError(f"commodity {quoted(commodity.id)} has no candidate paths chosen")
        if commodity.paths == "all":
            return tuple(self._simple_paths(commodity))
        self._spend(commodity, len(commodity.paths), sum(map(len, commodity.paths)), 0)
        return commodity.paths

    def _spend(self, commodity: Commodity, paths: int, hops: int, tries: int) -> None:
        self.count += paths
        self.steps += hops + tries
        if self.count > MAX_PATHS or self.steps > MAX_PATH_ARCS:
            raise TooCostly(
                f"commodity {quoted(commodity.id)}: too many candidate paths (the limits are {MAX_PATHS:,} "
                f"paths and {MAX_PATH_ARCS:,} arcs on them); take the shortest with --paths K --override"
            )
        self.meter.charge(_PATH_WORK * paths + hops + _TRY_WORK * tries)

    def _simple_paths(self, commodity: Commodity) -> Iterator[Path]:
        source, target = (self.instance.node_number[node] for node in (commodity.source, commodity.target))
        trail: list[str] = []
        visited = {source: None}
        choices, tries = [iter(self.leaving[source])], 0
        while choices:
            for arc_id, head in choices[-1]:
                tries += 1
                if head == target:
                    self._spend(commodity, 1, len(trail) + 1, 0)
                    yield (*trail, arc_id)
                elif head not in visited and len(choices) != commodity.max_hops:
                    trail.append(arc_id)
                    visited[head] = None
                    choices.append(iter(self.leaving[head]))
                    break
            else:
                tries += 1
                choices.pop()
                visited.popitem()
                del trail[-1:]
            if tries >= _TRIES_AT_ONCE or not choices:
                self._spend(commodity, 0, 0, tries)
                tries = 0
