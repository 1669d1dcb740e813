from fractions import Fraction

import pytest
import sympy

import dcmcf
from certify.models import envelope as numeric
from dcmcf import symbolic

DOMAIN = dcmcf.Domain(Fraction(1, 10), Fraction(1, 20), Fraction(3, 10), Fraction(1, 5))


@pytest.mark.parametrize(
    ("x", "y", "region", "piece"),
    [
        ("1/50", "1/4", "R", "r"),
        ("1/4", "1/2", "S", "s"),
        ("3/5", "17/20", "T", "t"),
        ("0", "9/10", "T", "t"),
    ],
)
def test_the_expressions_agree_with_the_numbers(x, y, region, piece):
    x, y = Fraction(x), Fraction(y)
    point = {"x": x, "y": y, **vars(DOMAIN)}
    expected = getattr(numeric, piece)(x, y, DOMAIN)
    assert (symbolic.parameters & symbolic.ordered & getattr(symbolic, region)).subs(point) is sympy.true
    assert getattr(symbolic, piece).subs(point) == expected <= symbolic.f.subs(point)
    a, b = sympy.symbols("y x")
    assert dcmcf.envelope(a, b, DOMAIN).subs({a: x, b: y}) == expected


def test_lambda():
    assert symbolic.lambda_max.subs({symbolic.epsilon: 0, symbolic.x0: 3}) == sympy.Rational(3, 4)


def test_a_bad_parameter_is_refused_beside_symbols():
    with pytest.raises(dcmcf.InputError, match="out of range"):
        dcmcf.envelope(symbolic.x, symbolic.y, dcmcf.Domain(-0.1))
