from fractions import Fraction

import pytest
from hypothesis import example, given

from certify.problem.errors import InputError
from reductions.partition.cover import compare, exact_cover
from reductions.sat.network import build
from tests.reductions.partition.strategies import brute_force, weight_lists


@given(weight_lists(triplets=(2, 3), largest=(12, 20)))
@example((1, 1, 1, 1, 1, 1))
@example((1, 1, 1, 1, 1, 2))
@example((1, 1, 1, 2, 3, 3, 4, 5, 5, 7, 7, 9))
def test_the_wide_network_has_a_flow_exactly_when_there_is_a_partition(weights):
    cover = exact_cover(weights)
    result = compare(cover, build(cover.formula), Fraction(1, 2))
    assert result.agree, result.reason
    assert result.flow_exists == result.witness_exists == brute_force(weights)


@pytest.mark.parametrize(("n", "reason"), [(21, "1,330 triplets"), (63, "the limit is 60")])
def test_a_cover_past_the_limit_is_refused(n, reason):
    with pytest.raises(InputError, match=reason):
        exact_cover((1,) * n)
