"""Plans for the next tree."""

import math

import pytest

from certify.search.bounds.strides import Strides

AMPLE = 1e6


def test_strides_come_to_double_the_tree_however_steeply_trees_grow():
    for steepness in (1, 4, 20):
        strides, span, leaves = Strides(), 0.1, 1000
        for _ in range(8):
            left = strides.plan(span, 1e-9, leaves, AMPLE**2, AMPLE**2).span
            growth = (span / left) ** steepness
            strides.closed(span, span - left, leaves, int(leaves * growth))
            span, leaves = left, int(leaves * growth)
        assert growth == pytest.approx(2, rel=0.05)


@pytest.mark.parametrize(("in_time", "in_size"), [(1.0, AMPLE), (AMPLE, 1.05), (0.2, 0.2)])
def test_no_tree_is_planned_without_time_or_room(in_time, in_size):
    assert Strides().plan(0.1, 1e-3, 100, in_time, in_size) is None


def test_a_tree_may_not_outgrow_the_room():
    assert Strides().plan(0.1, 1e-3, 100, AMPLE, 1.5).most_leaves == 150


def test_a_span_that_is_nearly_won_is_won_in_one_stride():
    usual = Strides().plan(0.1, 1e-3, 100, AMPLE, AMPLE).span
    assert Strides().plan(0.1, 0.95 * usual, 100, AMPLE, AMPLE).span == 0.95 * usual


@pytest.mark.parametrize(("span_now", "shortened"), [(0.1, True), (0.05, False)])
def test_a_failure_shortens_the_stride_unless_a_better_flow_caused_it(span_now, shortened):
    strides = Strides()
    before = strides.plan(0.1, 1e-3, 100, AMPLE, AMPLE).span
    strides.failed(0.1, span_now)
    after = strides.plan(0.1, 1e-3, 100, AMPLE, AMPLE).span
    assert (after > before, math.isclose(after, before)) == (shortened, not shortened)
