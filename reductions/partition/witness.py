"""The two directions of the equivalence on one instance: Propositions 2.1 and 2.2."""

from collections.abc import Sequence
from fractions import Fraction

from certify.checker.flows import violations
from certify.problem.errors import InputError
from certify.problem.instance import Flow, PathFlow
from reductions.partition.gadget import CALIBRATION, HEAVY, LIGHT, build, chain, check_size, through
from reductions.partition.triplets import Partition, partition_fault
from reductions.partition.weights import Weights, checked_weights


def require_partition(weights: Weights, partition: Sequence[Sequence[int]]) -> None:
    """Raise `InputError` unless `partition` solves 3-Partition for `weights`."""
    if fault := partition_fault(weights, partition):
        raise InputError(f"not a partition into triplets of equal weight: {fault}")


def flow_from_partition(weights: Sequence[int], partition: Sequence[Sequence[int]]) -> Flow:
    """The flow of throughput 1 that a partition gives. Its triplets hold positions, counted from 0."""
    weights = checked_weights(weights)
    check_size(len(weights))
    require_partition(weights, partition)
    n, m, total = len(weights), len(weights) // 3, sum(weights)
    bypassed, flow = [f"u{i}" for i in range(1, n + 1)], []
    for j, triplet in enumerate(partition, 1):
        links = chain(n, j)
        bypassed += [f"v{j}", links[-1]]
        for position, weight in enumerate(weights):
            start, share = through("s", f"u{position + 1}", f"v{j}"), Fraction(weight, total)
            if position in triplet:
                flow.append(PathFlow(LIGHT, start + through(f"v{j}", "t"), share))
            else:
                path = start + links + through(links[-1], "t")
                flow.append(PathFlow(HEAVY, path, (share + 1) / ((m - 1) * (n + 1))))
    flow += [PathFlow(CALIBRATION, through("s", node, "t"), Fraction(1, 5 * m)) for node in bypassed]
    return tuple(flow)


def partition_from_flow(weights: Sequence[int], flow: Flow) -> Partition:
    """The partition that a feasible flow of throughput at least 1 gives. Both are checked exactly."""
    weights = checked_weights(weights)
    if broken := next(violations(build(weights), flow, Fraction(1)), None):
        raise InputError(f"not a feasible flow of throughput 1: {broken.where}: {broken.reason}")
    partition = light_groups(len(weights), flow)
    if fault := partition_fault(weights, partition):
        raise AssertionError(f"a counterexample to Proposition 2.2, for weights {weights}: {fault}")
    return partition


def light_groups(n: int, flow: Flow) -> Partition:
    """For each triplet's node, the objects from which the light commodity reaches it."""
    crossed = {arc for entry in flow if entry.commodity == LIGHT and entry.x > 0 for arc in entry.path}
    return tuple(
        tuple(i for i in range(n) if through(f"u{i + 1}", f"v{j}")[0] in crossed)
        for j in range(1, n // 3 + 1)
    )
