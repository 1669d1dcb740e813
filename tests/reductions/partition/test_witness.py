from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given

from certify.checker.certificate import Certificate, Lower
from certify.checker.flows import arc_loads
from certify.checker.verdict import check
from certify.problem.errors import InputError
from certify.problem.instance import PathFlow
from reductions.partition.gadget import build
from reductions.partition.routing import certify_network
from reductions.partition.witness import flow_from_partition, partition_from_flow
from tests.reductions.partition.strategies import planted

WEIGHTS, PARTITION = (4, 5, 6, 4, 5, 6), ((0, 1, 2), (3, 4, 5))


@given(planted())
def test_a_partition_gives_a_flow_that_gives_it_back(example):
    weights, partition = example
    flow = flow_from_partition(weights, partition)
    assert check(Certificate(build(weights), Lower(Fraction(1), flow))).lower == 1
    assert partition_from_flow(weights, flow) == partition


@given(planted())
def test_a_flow_gives_a_partition_that_gives_it_back(example):
    weights, _ = example
    flow = certify_network(build(weights)).lower.flow
    assert set(flow_from_partition(weights, partition_from_flow(weights, flow))) == set(flow)


def test_every_used_path_is_exactly_at_its_limit():
    instance, flow = build(WEIGHTS), flow_from_partition(WEIGHTS, PARTITION)
    loads = arc_loads(instance, flow)
    for entry in flow:
        delay = sum(1 / (instance.arc[arc].capacity - loads[arc]) for arc in entry.path)
        assert delay == instance.commodity[entry.commodity].max_delay


def test_split_entries_and_idle_paths_do_not_change_the_partition():
    halves = [replace(entry, x=entry.x / 2) for entry in flow_from_partition(WEIGHTS, PARTITION)]
    idle = PathFlow("kL", ("s>u1", "u1>v2", "v2>t"), Fraction(0))
    assert partition_from_flow(WEIGHTS, (idle, *halves, *reversed(halves))) == PARTITION


@pytest.mark.parametrize(("change", "reason"), [(-1, "less than gamma"), (1, "exceeds the limit")])
def test_a_flow_that_is_nearly_right_gives_no_partition(change, reason):
    factor = 1 + Fraction(change, 10**30)
    flow = tuple(replace(entry, x=entry.x * factor) for entry in flow_from_partition(WEIGHTS, PARTITION))
    with pytest.raises(InputError, match=reason):
        partition_from_flow(WEIGHTS, flow)


@pytest.mark.parametrize(
    ("partition", "reason"),
    [
        (((0, 1, 2), (0, 1, 2)), "exactly once"),
        (((1, 2, 3), (4, 5, 6)), "exactly once"),
        (((0, 1), (2, 3, 4, 5)), "part 1 has 2 objects"),
        (((0, 1, 3), (2, 4, 5)), "part 1 weighs 13, not 30/2"),
        ((0, 1, 2, 3, 4, 5), "lists of positions"),
        (((0, 1, "2"), (3, 4, 5)), "lists of positions"),
    ],
)
def test_a_wrong_partition_is_explained(partition, reason):
    with pytest.raises(InputError, match=reason):
        flow_from_partition(WEIGHTS, partition)
