from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from sympy import Abs, And, Eq, Max, Min, Mul, Ne, Or, Piecewise, Pow, Symbol, sqrt

from certify.problem.errors import InputError
from proofs.claims.trusted.from_sympy import assumptions, formula_text
from proofs.claims.trusted.parser import parse_claim
from tests.proofs.claims.corpus import formulas, holds, points

x, y = sympy.symbols("x y")
GRID = [{"x": Fraction(a), "y": Fraction(b)} for a in (-2, 1, 4) for b in (-1, 1, 3)]


def truth(formula, point):
    return all(holds(goal, point) for goal in parse_claim(formula_text(formula, "it")).goals)


@pytest.mark.parametrize(
    "formula",
    [
        Or(And(x > 0, Ne(y, 1)), Eq(x, -2 * y)),
        ~And(x > 0, y > 0) >> (x >= y),
        sympy.Xor(x > 0, y > 0, x > y),
        sympy.Equivalent(x > 0, y > 0, x > y),
        sympy.ITE(x > 0, y > 1, y < 0),
        Max(x, y, 2) - Min(x, -y) <= Abs(x - 2 * y) + 2,
        Piecewise((x, (x > 1) & (y > 0)), (-y / 2, x < 0), (3, True)) ** 2 > 2,
        sqrt(x**2 + 5) / (x**2) ** sympy.Rational(3, 2) < y,
        -x / (2 * y) - (x - y) ** -2 * 0 > sympy.Rational(-1, 3),
    ],
    ids=str,
)
def test_a_formula_means_what_it_does_in_sympy(formula):
    assert [truth(formula, point) for point in GRID] == [bool(formula.subs(point)) for point in GRID]


@given(formulas, points)
def test_an_unevaluated_expression_keeps_its_value(text, point):
    if holds(parse_claim(f"{text} = 0").goals[0], point) is not None:
        expression = sympy.sympify(text, rational=True, evaluate=False)
        assert truth(Eq(expression, expression.doit().subs(point), evaluate=False), point)


def test_a_denominator_that_sympy_kept_is_kept():
    quotient = Mul(x, Pow(x, -1, evaluate=False), evaluate=False)
    assert formula_text(Eq(quotient, 1, evaluate=False), "it") == "x/x = 1"


def test_numbers_arrive_exact():
    assert formula_text(0.1 * x < np.int64(2**62) * y * 4, "it") == f"0.1*x < {2**64}*y"


def test_any_name_is_one_variable():
    names = ["not", "x + 1", r"\alpha_{1}", "2", "x²", "max"]
    assert parse_claim(formula_text(sum(map(Symbol, names)) > 0, "it")).variables == sorted(names)


def test_signs_become_hypotheses():
    words = ["positive", "nonnegative", "negative", "nonpositive", "nonzero", "zero", "real"]
    declared = [Symbol(name, **{word: True}) for name, word in zip("abcdefg", words, strict=True)]
    assert assumptions(declared) == ["a > 0", "b >= 0", "c < 0", "d <= 0", "e != 0", "f = 0"]


@pytest.mark.parametrize(
    "symbols",
    [
        [x, Symbol("x", positive=True)],
        *([Symbol("n", **{word: True})] for word in ("integer", "rational", "irrational", "imaginary")),
    ],
)
def test_an_assumption_that_cannot_be_kept_is_refused(symbols):
    with pytest.raises(InputError, match="symbol"):
        assumptions(symbols)


@pytest.mark.parametrize(
    "formula", [sympy.exp(x) > 0, x < sympy.pi, x < sympy.oo, x + 1, x, sympy.Interval(0, 1)], ids=str
)
def test_what_is_not_supported_is_named(formula):
    with pytest.raises(InputError, match=r"^it: .*SymPy's"):
        formula_text(formula, "it")
