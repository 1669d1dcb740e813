import pickle
from fractions import Fraction

import pytest
import sympy

from proofs.claims.hints import slips
from proofs.claims.results import ClaimResult, Irrational, in_latex
from tests.proofs.claims.corpus import claim_of


def test_long_numbers_can_be_shown():
    point = {
        "x": Fraction(10**5000, 3),
        "y": Irrational((-(10**5001), 0, 0, 7), Fraction(0), Fraction(10**2000)),
    }
    result = ClaimResult(
        name="", claim="", given=(), status="refuted", method=None, reason="", counterexample=point, latex="x"
    )
    assert f"'x': Fraction(1{'0' * 5000}, 3)" in repr(result)
    assert "0" * 5001 in result._repr_latex_()


@pytest.mark.parametrize(
    ("coefficients", "low", "text"),
    [
        ((-1, 0, 3), "-0.6", "-sqrt(1/3)"),
        ((-1, -1, 1), "1.6", "1/2 + sqrt(5/4)"),
        ((1, -3, 0, 1), "0.3", "the root of t^3 - 3*t + 1 near 0.3"),
    ],
)
def test_an_irrational_number_as_text_and_in_sympy(coefficients, low, text):
    number = Irrational(coefficients, Fraction(low), Fraction(low) + Fraction(1, 10))
    assert str(number).startswith(text)
    assert float(sympy.sympify(number)) == pytest.approx(float(number))


def test_the_deepest_claim_can_be_sent_and_shown():
    claim = claim_of("(" * 49 + "x" + ("+x" * 15 + ")") * 49 + " > 0")
    assert pickle.loads(pickle.dumps(claim)) == claim
    assert in_latex(claim) in ("", " + ".join(["x"] * 736) + " > 0")


@pytest.mark.parametrize(
    ("names", "remarks"),
    [
        ("x xy y", ["'xy' is one variable; the product is written x*y"]),
        ("x_1 x₁", ["'x_1' and 'x₁' are different variables"]),
        ("lambda λ", ["'lambda' and 'λ' are different variables"]),
        ("pi r", ["'pi' is a variable, not the constant"]),
        ("c c1 delay x x1", []),
    ],
)
def test_slips(names, remarks):
    assert list(slips(names.split())) == remarks
