"""The candidate paths that an instance states. The checker relies on this list being complete."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from certify.problem.errors import InputError, quoted
from certify.problem.exact_sums import Adder
from certify.problem.instance import Arc, Commodity, Instance, Path
from certify.problem.limits import MAX_PATH_ARCS, MAX_PATHS


def candidate_paths(instance: Instance, among: Iterable[Commodity] | None = None) -> list[tuple[Path, ...]]:
    """Each commodity's candidates. `"all"` is listed depth first, taking arcs in the instance's order."""
    lister = _Lister(instance)
    return [lister.paths(commodity) for commodity in (instance.commodities if among is None else among)]


def zero_load_delay(instance: Instance, path: Path, adder: Adder | None = None) -> Fraction:
    """The delay of `path` in an empty network. It can carry flow only if this is below the limit."""
    arcs = [instance.arc[arc_id] for arc_id in path]
    return Fraction(
        (adder or Adder()).total((arc.latency + 1 / arc.capacity for arc in arcs), "a path's delay")
    )


class _Lister:
    """Lists paths within one budget for the whole instance."""

    def __init__(self, instance: Instance) -> None:
        self.leaving: dict[str, list[Arc]] = defaultdict(list)
        for arc in instance.arcs:
            self.leaving[arc.tail].append(arc)
        self.count = self.steps = 0

    def paths(self, commodity: Commodity) -> tuple[Path, ...]:
        if commodity.paths is None:
            raise InputError(f"commodity {quoted(commodity.id)} has no candidate paths chosen")
        found = []
        for path in self._simple_paths(commodity) if commodity.paths == "all" else commodity.paths:
            self.count += 1
            self._spend(len(path), commodity)
            found.append(path)
        return tuple(found)

    def _spend(self, steps: int, commodity: Commodity) -> None:
        self.steps += steps
        if self.count > MAX_PATHS or self.steps > MAX_PATH_ARCS:
            raise InputError(
                f"commodity {quoted(commodity.id)}: too many candidate paths (the limits are {MAX_PATHS:,} "
                f"paths and {MAX_PATH_ARCS:,} arcs on them); use each commodity's shortest paths instead"
            )

    def _simple_paths(self, commodity: Commodity) -> Iterator[Path]:
        trail: list[Arc] = []
        visited = {commodity.source}
        choices = [iter(self.leaving[commodity.source])]
        while choices:
            self._spend(1, commodity)
            arc = next(choices[-1], None)
            if arc is None:
                choices.pop()
                if trail:
                    visited.remove(trail.pop().head)
            elif arc.head == commodity.target:
                yield (*(step.id for step in trail), arc.id)
            elif arc.head not in visited and len(trail) + 1 != commodity.max_hops:
                trail.append(arc)
                visited.add(arc.head)
                choices.append(iter(self.leaving[arc.head]))
