"""What a network of this reduction asks, read from its sizes and paths and from no name."""

from dataclasses import dataclass

from certify.problem.candidates import candidate_paths
from certify.problem.instance import Arc, Commodity, Instance, Path
from reductions.sat.formula import Clause


@dataclass(frozen=True)
class Route:
    """A candidate path, with its number in a proof."""

    number: int
    path: Path


@dataclass(frozen=True)
class Demand:
    """A commodity, and its route across each gate that it can cross."""

    commodity: Commodity
    routes: dict[int, Route]


@dataclass(frozen=True)
class Layout:
    """Heavy demand v, counted from 1, shuts gate v or gate −v. Each light demand needs an open gate."""

    gates: dict[int, Arc]
    heavy: list[Demand]
    light: list[Demand]
    cap: Commodity
    cap_route: Route

    @property
    def needs(self) -> list[Clause]:
        """The gates of each light demand."""
        return [tuple(demand.routes) for demand in self.light]


def read_layout(instance: Instance) -> Layout:
    """The layout of a network that `build` made. Its gates are the middle arcs of its paths."""
    listed, count = [], 0
    for commodity, paths in zip(instance.commodities, candidate_paths(instance), strict=True):
        listed.append((commodity, [Route(number, path) for number, path in enumerate(paths, count)]))
        count += len(paths)
    ((cap, (cap_route,)),) = [(k, routes) for k, routes in listed if k.size == 1 and len(routes) == 1]
    heavy = [(k, routes) for k, routes in listed if k.size == 1 and k is not cap]
    gate_of = {
        route.path[1]: gate
        for v, (_, routes) in enumerate(heavy, 1)
        for route, gate in zip(routes, (v, -v), strict=True)
    }

    def demand(commodity: Commodity, routes: list[Route]) -> Demand:
        return Demand(commodity, {gate_of[route.path[1]]: route for route in routes if len(route.path) > 1})

    return Layout(
        {gate: instance.arc[arc_id] for arc_id, gate in gate_of.items()},
        [demand(k, routes) for k, routes in heavy],
        [demand(k, routes) for k, routes in listed if k.size < 1],
        cap,
        cap_route,
    )
