"""3-Partition as a formula: an exact cover of the objects by triplets that have the right weight."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from certify.problem.errors import InputError
from certify.problem.instance import Flow, Instance
from reductions.comparison import Comparison, Question, compare_sides
from reductions.partition.gadget import MAX_WEIGHTS
from reductions.partition.triplets import Partition, find_partition, partition_fault
from reductions.partition.weights import Weights
from reductions.sat.formula import MAX_SIZE, Clause, Formula
from reductions.sat.network import assignment_of, flow_of
from reductions.sat.routing import certify_network


@dataclass(frozen=True)
class Cover:
    """Variable v of `formula` is true if the partition holds `triplets[v − 1]`."""

    weights: Weights
    triplets: tuple[tuple[int, ...], ...]
    formula: Formula

    def flow_of(self, partition: Iterable[Sequence[int]]) -> Flow:
        """The flow of throughput 1 that a partition gives."""
        held = {tuple(sorted(triplet)) for triplet in partition}
        signed = tuple(v if triplet in held else -v for v, triplet in enumerate(self.triplets, 1))
        return flow_of(self.formula, signed)

    def partition_of(self, flow: Flow) -> Partition:
        """The triplets that a flow chooses."""
        return tuple(self.triplets[v - 1] for v in assignment_of(self.formula, flow) if v > 0)


def exact_cover(weights: Weights) -> Cover:
    """Every object lies in a chosen triplet, and no two chosen triplets share an object."""
    if (n := len(weights)) > MAX_WEIGHTS:
        raise InputError(f"there are {n:,} weights; the limit is {MAX_WEIGHTS}")
    target = Fraction(sum(weights), n // 3)
    triplets = tuple(t for t in combinations(range(n), 3) if sum(weights[i] for i in t) == target)
    holding = [tuple(v for v, triplet in enumerate(triplets, 1) if i in triplet) for i in range(n)]
    overlaps: dict[Clause, None] = {}
    for rivals in holding:
        overlaps |= dict.fromkeys((-v, -w) for v, w in combinations(rivals, 2))
        if len(overlaps) > MAX_SIZE:
            break
    try:
        return Cover(weights, triplets, Formula(len(triplets), (*holding, *overlaps)))
    except InputError:
        raise InputError(
            f"{len(triplets):,} triplets of these weights have the right sum, and they overlap so often that "
            f"the network would have more than {MAX_SIZE:,} paths, which is the limit"
        ) from None


def compare(cover: Cover, instance: Instance, bound: Fraction) -> Comparison[Partition]:
    """Search the weights for a partition, and `instance`, their network, for a flow or a proof of none."""
    question = Question(
        "partition",
        search=lambda: find_partition(cover.weights),
        flow_of=cover.flow_of,
        fault_of=lambda flow: partition_fault(cover.weights, cover.partition_of(flow)),
    )
    return compare_sides(question, lambda: certify_network(instance, bound))
