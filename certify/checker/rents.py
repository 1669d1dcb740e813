"""The proof kind "rents": at throughput gamma, the traffic would pay the arcs more rent than they charge.

An arc of capacity C and weight w charges (C w)², shared evenly over its load Y. If that load adds e to the
arc's idle delay, each unit pays

    (C w)² / Y = C w² + scale · w² / e.

Along a path that is on time, the e add up to at most its slack when idle. By Cauchy–Schwarz a unit on it pays

    Σ C w² + scale · (Σ w)² / slack

or more. No flow pays more than Σ (C w)² in all, so there is none if the cheapest paths already cost more.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from certify.checker.certificate import Rejected
from certify.checker.frontiers import Frontiers
from certify.checker.step_reader import integers, rounded_by
from certify.problem.fields import record
from certify.problem.instance import Instance
from certify.problem.work import Meter, product_weight

_PRICE, _WEIGHT = 0, 1
_COST_WORK = 55


def check_rents(instance: Instance, gamma: Fraction, proof: Mapping[str, Any], meter: Meter) -> None:
    """Return if the commodities cannot all be routed for the rents."""
    weights = integers(record(proof, "upper.proof", "weights")["weights"], "upper.proof.weights")
    if len(weights) != len(instance.arcs):
        raise Rejected(f"there are {len(weights)} weights for {len(instance.arcs)} arcs")
    rounded = rounded_by(proof, instance, gamma, meter)
    if min(weights) < 0:
        raise Rejected("an arc's weight is negative")
    cost_work = _COST_WORK * product_weight(max(rounded.bits, max(weights).bit_length()))
    meter.charge(cost_work * len(weights))
    arcs = list(zip(rounded.capacity, weights, strict=True))
    frontiers = Frontiers(rounded, [{_PRICE: c * w * w, _WEIGHT: w} for c, w in arcs], 2)
    entry, delay = frontiers.packing.entry, frontiers.packing.delay

    def cost(total: int, limit: int) -> int:
        return entry(total, _PRICE) + rounded.scale * entry(total, _WEIGHT) ** 2 // (limit - delay(total))

    paid = 0
    for k, frontier in frontiers:
        if not frontier:
            return
        meter.charge(cost_work * len(frontier))
        paid += rounded.size[k] * min(cost(total, rounded.limit[k]) for total in frontier)
    if paid <= sum((c * w) ** 2 for c, w in arcs):
        raise Rejected("the cheapest paths cost no more than the arcs charge")
