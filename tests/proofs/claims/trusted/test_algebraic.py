from fractions import Fraction

import pytest
import sympy
from hypothesis import given

from proofs.claims.trusted import algebraic
from proofs.claims.trusted.algebraic import Algebraic
from tests.proofs.claims.corpus import claim_of, formulas, holds, value

POINT = {
    "x": Algebraic((-2, 0, 1), Fraction(1), Fraction(2)),
    "y": Algebraic((-1, 0, 0, 3), Fraction(0), Fraction(1)),
    "z": Algebraic((-8, 0, 1), Fraction(-3), Fraction(0)),
}


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("2*x + z = 0", True),
        ("x = sqrt(2)", True),
        ("1/y^3 = 3", True),
        ("sqrt(5 + 2*sqrt(6)) = x + sqrt(3)", True),
        ("(x - 1)^60 > 0", True),
        ("(x - 1)^60*(x + 1)^60 = 1", True),
        ("(x - 1)^60*(x + 1)^60 = 1 + 1e-200", False),
        ("sqrt(10^40 + 1) + sqrt(10^40 - 1) < 2*10^20", True),
        ("max(x, -z/2, y) = abs(z)/2", True),
        ("1/(x^2 - 2) = 0", None),
        ("sqrt(x^2 - 2) = 0", True),
        ("sqrt(x^2 - 2 - 1e-100) = 0", None),
    ],
)
def test_comparisons_are_exact(text, truth):
    assert holds(claim_of(text).goals[0], POINT) is truth


@given(formulas)
def test_the_sign_is_sympys(text):
    if holds(claim_of(f"{text} = 0").goals[0], POINT) is not None:
        exact = {"x": sympy.sqrt(2), "y": sympy.cbrt(sympy.Rational(1, 3)), "z": -sympy.sqrt(8)}
        expected = sympy.sympify(text, rational=True).subs(exact).evalf(50, chop=True)
        assert algebraic.sign(value(text, POINT)) == sympy.sign(expected)


@pytest.mark.parametrize(
    ("coefficients", "low", "high"),
    [((-2, 0, 1), 2, 3), ((-2, 0, 1), 2, 1), ((-2, 1, 0), 1, 3), ((-2.0, 1), 1, 3)],
)
def test_an_interval_must_hold_a_root(coefficients, low, high):
    with pytest.raises(ValueError, match="interval"):
        Algebraic(coefficients, Fraction(low), Fraction(high))
