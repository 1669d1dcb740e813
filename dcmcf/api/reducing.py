"""From 3-Partition to a network, and witnesses in both directions."""

from collections.abc import Iterable
from dataclasses import dataclass

from certify.checker.certificate import Certificate
from certify.problem.instance import Instance
from reductions.partition.equivalence import compare
from reductions.partition.gadget import build
from reductions.partition.routing import check_certifiable
from reductions.partition.triplets import Partition
from reductions.partition.weights import Weights, checked_weights, trivial_obstacle
from reductions.partition.witness import flow_from_partition, partition_from_flow

__all__ = ["Reduction", "flow_from_partition", "partition_from_flow", "reduce"]


@dataclass(frozen=True)
class Reduction:
    """The network for some weights. An answer is None if it was not asked for or a search gave up."""

    weights: Weights
    instance: Instance
    trivially_no: str | None
    """Says which weight is above W/m, if one is."""
    partition_exists: bool | None = None
    flow_exists: bool | None = None
    agree: bool | None = None
    partition: Partition | None = None
    """Triplets of positions in `weights`, counted from 0."""
    certificate: Certificate | None = None
    """A flow of throughput 1, or a proof that there is none. It has passed the checker."""
    reason: str | None = None
    """Why the sides are undecided or disagree."""


def reduce(weights: Iterable[int], *, certify: bool = False) -> Reduction:
    """Build the network that reaches throughput 1 iff `weights` split into triplets of equal sum.

    With `certify`, decide both questions, each without the other's answer, and compare them.
    """
    checked = checked_weights(weights)
    if certify:
        check_certifiable(len(checked))
    instance = build(checked)
    answers = vars(compare(checked, instance)) if certify else {}
    return Reduction(checked, instance, trivial_obstacle(checked), **answers)
