"""Theorem 2.1's equivalence on one list of weights: each side is decided without the other, then compared."""

from dataclasses import dataclass
from fractions import Fraction

from certify.checker.certificate import Certificate
from certify.checker.flows import violations
from certify.checker.verdict import check
from certify.problem.instance import Instance
from reductions.partition.routing import certify_network
from reductions.partition.triplets import Partition, Undecided, find_partition, partition_fault
from reductions.partition.weights import Weights
from reductions.partition.witness import flow_from_partition, light_groups


@dataclass(frozen=True)
class Comparison:
    """The answer of each side, or None where it is undecided. `certificate` has passed the checker."""

    partition_exists: bool | None
    flow_exists: bool | None
    agree: bool | None
    """Whether the answers are equal and, if they are yes, each side's witness turns into the other's."""
    partition: Partition | None
    certificate: Certificate | None
    reason: str | None
    """Why `agree` is not True."""


def compare(weights: Weights, instance: Instance) -> Comparison:
    """Search `weights` for a partition, and `instance`, their network, for a flow or a proof of none."""
    reasons = []
    partition = partition_exists = certificate = flow_exists = None
    try:
        found = certify_network(instance)
        if (verdict := check(found)).valid:
            certificate, flow_exists = found, verdict.lower is not None
        else:
            reasons.append(f"the checker rejects the network's certificate: {verdict.reason}")
    except Undecided as error:
        reasons.append(str(error))
    try:
        partition = find_partition(weights)
        partition_exists = partition is not None
    except Undecided as error:
        reasons.append(str(error))

    if certificate is None or partition_exists is None:
        return Comparison(partition_exists, flow_exists, None, partition, certificate, "; ".join(reasons))
    reason = _disagreement(weights, partition, certificate)
    return Comparison(partition_exists, flow_exists, reason is None, partition, certificate, reason)


def _disagreement(weights: Weights, partition: Partition | None, certificate: Certificate) -> str | None:
    if certificate.lower is None:
        return None if partition is None else "there is a partition, but no flow"
    if partition is None:
        return "there is a flow, but no partition"
    if fault := partition_fault(weights, light_groups(len(weights), certificate.lower.flow)):
        return f"the flow does not give a partition: {fault}"
    flow = flow_from_partition(weights, partition)
    if broken := next(violations(certificate.instance, flow, Fraction(1)), None):
        return f"the partition does not give a flow: {broken.where}: {broken.reason}"
    return None
