from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.problem.candidates import candidate_paths
from certify.problem.errors import InputError
from reductions.partition.gadget import build, size
from reductions.partition.weights import trivial_obstacle
from reductions.partition.witness import flow_from_partition
from tests.reductions.partition.strategies import planted, weight_lists


def test_every_capacity_size_and_limit_is_the_papers():
    instance = build((1, 1, 1, 1, 1, 3))
    W, w = Fraction(1, 144), Fraction(3, 8 * 144)
    capacity = {(arc.tail, arc.head): arc.capacity for arc in instance.arcs}
    assert capacity["s", "u6"] == 2 * w + W + 2
    assert capacity["u6", "v2"] == w + 2 * W
    assert capacity["v2", "t"] == W / 2 + 2
    assert capacity["v2", "v2.1"] == capacity["v2.143", "v2.144"] == W * 7 / 2 + 1
    assert capacity["v2.144", "t"] == W * 7 / 2 + 2
    assert capacity["u6", "t"] == capacity["s", "v2"] == capacity["s", "v2.144"] == 2
    assert [(k.source, k.target, k.size, k.max_delay, k.paths) for k in instance.commodities] == [
        ("s", "t", W, 74, "all"),
        ("s", "t", 7 * W, 290, "all"),
        ("s", "t", 10, 2, "all"),
    ]


@settings(max_examples=8)
@given(planted(triplets=(2, 3, 4)))
def test_the_size_formulas(example):
    weights, partition = example
    instance, expected = build(weights), size(len(weights))
    paths = candidate_paths(instance)
    assert len(instance.arcs) == expected.arcs
    assert len({node for arc in instance.arcs for node in (arc.tail, arc.head)}) == expected.nodes
    assert [len(listed) for listed in paths] == [expected.paths] * 3
    assert sum(len(path) for listed in paths for path in listed) == expected.path_arcs
    assert sum(len(entry.path) for entry in flow_from_partition(weights, partition)) == expected.witness_arcs


@given(weight_lists(), st.integers(2, 10**9))
def test_scaling_the_weights_leaves_the_network_as_it_is(weights, factor):
    assert build(tuple(factor * w for w in weights)) == build(weights)


@given(weight_lists(), st.data())
def test_permuting_the_weights_only_renames_the_objects(weights, data):
    order = data.draw(st.permutations(range(len(weights))))
    renamed = {f"u{new + 1}": f"u{old + 1}" for new, old in enumerate(order)}
    permuted, instance = build(tuple(weights[i] for i in order)), build(weights)
    arcs = {(renamed.get(a.tail, a.tail), renamed.get(a.head, a.head)): a.capacity for a in permuted.arcs}
    assert arcs == {(a.tail, a.head): a.capacity for a in instance.arcs}
    assert permuted.commodities == instance.commodities


@pytest.mark.parametrize(
    ("weights", "reason"),
    [
        ((), "at least 6 weights"),
        ((1, 2, 3), "at least 6 weights"),
        ((1,) * 7, "multiple of 3"),
        ((0, 1, 1, 0, 1, 1), "weight 1: 0 is not positive"),
        ((1, 1, 1, 1, 1, -2), "weight 6: -2 is not positive"),
        ((1, 1.5, 1, 1, 1, 1), "weight 2: 1.5 is not a whole number"),
        ((1, True, 1, 1, 1, 1), "weight 2: True is not a whole number"),
        ((10**5000, 1, 1, 1, 1, 1), "more than 30 digits"),
        ((1,) * 300, "would need a network of 36,031,000 arcs; the limit is 60"),
    ],
)
def test_bad_weights_are_explained(weights, reason):
    with pytest.raises(InputError, match=reason):
        build(weights)


def test_only_a_weight_strictly_above_the_target_is_trivial():
    assert trivial_obstacle((1, 1, 1, 1, 1, 5)) is None
    assert "weight 6 is above W/m = 11/2" in trivial_obstacle((1, 1, 1, 1, 1, 6))
