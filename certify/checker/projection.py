"""The proof kind "projection": a refutation that watches some arcs, and takes the others to be idle.

A path is then only the watched arcs that it crosses and its idle delay. Moving its flow to a path that
crosses no other watched arc, and has no more idle delay, raises no load and no delay. So a few *routes* stand
for all of a commodity's paths, and the rules for a complete list of paths apply to them.
"""

from collections.abc import Container, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from certify.checker.cases import Route, problem_of
from certify.checker.frontiers import Frontiers
from certify.checker.refutation import refute
from certify.checker.rounding import Rounded
from certify.checker.step_reader import integers, position, rounded_by
from certify.problem.errors import InputError
from certify.problem.fields import record
from certify.problem.instance import Instance
from certify.problem.work import Meter

# Operations for a route, and for each of its arcs.
_ROUTE_WORK, _HOP_WORK = 120, 24


def check_projection(
    instance: Instance,
    gamma: Fraction,
    proof: Mapping[str, Any],
    meter: Meter,
    own: Container[int] | None = None,
) -> None:
    """Return if the steps close every case of the projected problem."""
    where = "upper.proof.watched"
    listed = integers(record(proof, "upper.proof", "watched")["watched"], where)
    watched = [position(a, len(instance.arcs), "arc", where) for a in listed]
    if any(a >= b for a, b in pairwise(watched)):
        raise InputError(f"{where}: the arcs must be in increasing order")
    rounded = rounded_by(proof, instance, gamma, meter)
    refute(problem_of(rounded, projected_routes(rounded, watched)), proof, own)


def projected_routes(rounded: Rounded, watched: Sequence[int]) -> list[list[Route]]:
    """Each commodity's routes, in the order of their lists of arcs. `watched` is in increasing order."""
    place = {a: i for i, a in enumerate(watched)}
    vectors = [{place[a]: 1} if a in place else {} for a in range(len(rounded.capacity))]
    frontiers = Frontiers(rounded, vectors, len(watched))
    packing, queueing = frontiers.packing, [rounded.scale // c for c in rounded.capacity]

    def route(total: int, limit: int) -> Route:
        arcs = [watched[i] for i in packing.nonzero(total)]
        packing.charge(_ROUTE_WORK + _HOP_WORK * len(arcs))
        return arcs, limit - packing.delay(total) + sum(map(queueing.__getitem__, arcs))

    routes: list[list[Route]] = [[] for _ in rounded.size]
    for k, frontier in frontiers:
        found = sorted(route(total, rounded.limit[k]) for total in frontier)
        # A route across no watched arc is never late, and needs no alternative.
        routes[k] = found[:1] if found and not found[0][0] else found
    return routes
