from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from certify.models.envelope import Domain, envelope, r, s, t
from certify.problem.errors import InputError

DOMAIN = Domain(epsilon=F(1, 10), theta=F(1, 20), zeta=F(3, 10), eta=F(1, 4))
PARTS = st.fractions(0, 1, max_denominator=12)


@st.composite
def points(draw):
    """A domain, degenerate ones included, and two of its points."""
    top = F(draw(st.integers(1, 9)), 10)
    theta, eta = top * F(draw(st.integers(0, 4)), 5), top * draw(PARTS)
    domain = Domain(1 - top, theta, F(draw(st.integers(0, 9)), 10), eta)
    ys = [top - draw(PARTS) * (top - max(theta, eta)) for _ in range(2)]
    return domain, *((draw(PARTS) * min(y - theta, 1 - domain.zeta), y) for y in ys)


@given(points(), PARTS)
def test_it_is_exact_convex_and_below_f(case, weight):
    domain, (x, y), (u, v) = case
    value = envelope(x, y, domain)
    assert type(value) is F
    assert value <= x / (1 - y)
    between = envelope(weight * x + (1 - weight) * u, weight * y + (1 - weight) * v, domain)
    assert between <= weight * value + (1 - weight) * envelope(u, v, domain)


def test_each_piece_is_the_papers():
    x, y, (e, theta, zeta, eta) = F(1, 5), F(1, 2), vars(DOMAIN).values()
    assert r(x, y, DOMAIN) == x / (1 - eta)
    assert s(x, y, DOMAIN) == x / (1 - theta - x / (1 - (y - x - theta) / (1 - e - theta)))
    assert t(x, y, DOMAIN) == x**2 / ((1 - zeta) * (1 - e) + e * x - (1 - zeta) * y)


@pytest.mark.parametrize(("x", "y", "piece"), [(0.05, 0.4, r), (0.3, 0.5, s), (0.4, 0.88, t)])
def test_it_is_the_lower_hull_of_the_graph(x, y, piece):
    grid = np.array([(i / 100, j / 100) for i in range(71) for j in range(25, 91) if j >= i + 5]).T
    hull = linprog(grid[0] / (1 - grid[1]), A_eq=[*grid, np.ones(grid.shape[1])], b_eq=[x, y, 1]).fun
    assert envelope(x, y, DOMAIN) == piece(x, y, DOMAIN) == pytest.approx(hull, rel=2e-3)


def test_arrays_agree_with_single_points_up_to_the_apex():
    x, y = [F(0), F(1, 5), F(7, 10)], [F(9, 10), F(1, 2), F(9, 10)]
    expected = [envelope(*point, DOMAIN) for point in zip(x, y, strict=True)]
    assert (expected[0], expected[2]) == (0, 7)
    assert envelope(np.array(x), np.array(y), DOMAIN).tolist() == expected
    for domain in (DOMAIN, Domain(*map(float, vars(DOMAIN).values()))):
        values = envelope(np.array(x, dtype=float), np.array(y, dtype=float), domain)
        assert values.dtype == float
        assert values.tolist() == pytest.approx([float(value) for value in expected])


def test_integers_stay_exact():
    assert type(envelope(0, 0, Domain(F(1, 2)))) is F


@pytest.mark.parametrize(
    ("x", "y"), [(F(-1, 9), F(1, 2)), (F(1, 2), F(1, 2)), (0, F(1, 5)), (0, 0.95), (0.75, 0.9), (np.nan, 0.5)]
)
def test_a_point_outside_is_refused(x, y):
    with pytest.raises(InputError, match="outside"):
        envelope(x, y, DOMAIN)


@pytest.mark.parametrize("domain", [Domain(0), Domain(0.5, theta=0.5), Domain(0.1, zeta=1)])
def test_a_domain_without_an_envelope_is_refused(domain):
    with pytest.raises(InputError, match="needs"):
        envelope(0, 0.5, domain)
