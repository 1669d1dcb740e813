"""Theorem 2.1's equivalence on one list of weights."""

from certify.problem.instance import Instance
from reductions.comparison import Comparison, Question, compare_sides
from reductions.partition.routing import certify_network
from reductions.partition.triplets import Partition, find_partition, partition_fault
from reductions.partition.weights import Weights
from reductions.partition.witness import flow_from_partition, light_groups


def compare(weights: Weights, instance: Instance) -> Comparison[Partition]:
    """Search `weights` for a partition, and `instance`, their network, for a flow or a proof of none."""
    question = Question(
        "partition",
        search=lambda: find_partition(weights),
        flow_of=lambda partition: flow_from_partition(weights, partition),
        fault_of=lambda flow: partition_fault(weights, light_groups(len(weights), flow)),
    )
    return compare_sides(question, lambda: certify_network(instance))
