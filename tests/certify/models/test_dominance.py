from dataclasses import replace
from fractions import Fraction as F

import pytest

from certify.models.dominance import Data, EnvPoint, env_violations, red_point, red_violations

# Two parallel arcs, with bounds that are valid from a throughput of 1, and a point below that.
DATA = Data(
    capacity=[F(3), F(3)],
    load_low=[F(2), F(2)],
    load_high=[F(2), F(2)],
    owner=[0, 1, 1],
    size=[F(1), F(3), F(3)],
    budget=[F(1)] * 3,
    x_high=[F(1), F(1, 3), F(2, 3)],
    hops=[[(0, F(0))], [(0, F(0))], [(1, F(0))]],
)
POINT = EnvPoint(F(1, 2), [F(1, 2), F(0), F(1, 2)], [F(1, 2), F(3, 2)])


def test_the_printed_construction_fails_where_the_repaired_one_holds():
    assert list(env_violations(DATA, POINT)) == []
    assert "copy of arc 0 on path 0" in red_violations(DATA, red_point(DATA, POINT, repaired=False))
    assert list(red_violations(DATA, red_point(DATA, POINT))) == []


@pytest.mark.parametrize(
    ("data", "point", "expected"),
    [
        ({}, {"gamma": F(1, 3)}, "throughput of commodity 0"),
        ({}, {"x": [F(1, 2), F(-1, 100), F(51, 100)], "y": [F(1), F(2)]}, "sign of path 1"),
        ({}, {"y": [F(1, 3), F(2)]}, "load of arc 0"),
        ({}, {"y": [F(1), F(5, 2)]}, "load of arc 1"),
        ({"budget": [F(99, 100), F(1), F(1)]}, {}, "delay of path 0"),
    ],
)
def test_each_broken_constraint_is_named_in_both_models(data, point, expected):
    data, point = replace(DATA, **data), replace(POINT, **point)
    assert next(env_violations(data, point)) == expected
    assert next(red_violations(data, red_point(data, point, repaired="load" not in expected))) == expected


def test_a_flow_beyond_its_bound_is_named():
    narrow = replace(DATA, x_high=[F(1, 3), F(1, 3), F(2, 3)])
    assert list(env_violations(narrow, POINT)) == ["domain of path 0"]
    assert "switch of path 0" in red_violations(narrow, red_point(DATA, POINT))
