"""The network's side of the equivalence, decided from the network alone: a flow at 1, or a proof of none."""

from fractions import Fraction

from certify.checker.certificate import Certificate, Lower, Upper
from certify.problem.instance import Flow, Instance, PathFlow
from reductions.sat.argument import cap_proof, no_proof
from reductions.sat.layout import Layout, read_layout
from reductions.sat.solver import contradictory_part, find_assignment
from reductions.sat.tableau import refute

JUST_ABOVE_ONE = 1 + Fraction(1, 10**9)


def certify_network(instance: Instance, bound: Fraction) -> Certificate:
    """An unchecked certificate that the optimum is 1, or that it is below `bound`. May raise `Undecided`."""
    layout = read_layout(instance)
    pairs, needs = len(layout.heavy), layout.needs
    if (open_gates := find_assignment(pairs, needs)) is not None:
        lower = Lower(Fraction(1), _flow(layout, set(open_gates)))
        return Certificate(instance, lower, Upper(JUST_ABOVE_ONE, cap_proof(layout, JUST_ABOVE_ONE)))
    # A small part keeps the search from straying. Dropping only a few demands mostly lengthens the proof.
    part = contradictory_part(pairs, needs)
    refutation = refute({j: needs[j] for j in part} if 2 * len(part) < len(needs) else dict(enumerate(needs)))
    return Certificate(instance, upper=Upper(bound, no_proof(layout, refutation, bound)))


def _flow(layout: Layout, open_gates: set[int]) -> Flow:
    """Light demands cross open gates, and heavy demands the others."""
    flow = [PathFlow(layout.cap.id, layout.cap_route.path, Fraction(1))]
    for demands, crosses_open in ((layout.heavy, False), (layout.light, True)):
        for demand in demands:
            route = next(r for gate, r in demand.routes.items() if (gate in open_gates) == crosses_open)
            flow.append(PathFlow(demand.commodity.id, route.path, Fraction(1)))
    return tuple(flow)
