from fractions import Fraction

import pytest

from proofs.kernel.display import definitions, escaped, line, text
from proofs.kernel.terms import (
    absolute,
    applied,
    choice,
    equal,
    index,
    minimum,
    real,
    root,
    step,
    substitute,
    total,
)
from proofs.paper.pieces import eta, r
from proofs.tactics.notation import define, exists, forall, functions, iff, indices, named, reals, rising

x, y, z, lam = reals("x y z lambda_post")
(i,) = indices("i")
(f,) = functions("f")
A, B, C = x > 0, y > 0, z > 0


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        (x - (y - z), "x − (y − z)"),
        (x - y - z, "x − y − z"),
        (x / (y * z), "x/(y·z)"),
        (x / (y / z), "x/(y/z)"),
        ((x / y) ** 2, "(x/y)²"),
        ((-x) ** 2, "(−x)²"),
        (x - -(y + z), "x − (−(y + z))"),
        (x / Fraction(2, 3), "x/(2/3)"),
        (total(i, f(i) + x), "Σ_{i∈I} (f(i) + x)"),
        (total(i, f(i)) * x, "(Σ_{i∈I} f(i))·x"),
        (total(i, 1) * step(lam), "|I|·[λ_post > 0]"),
        (rising(0, x, 1), "0 ≤ x ≤ 1"),
        ((A | B) & C, "(x > 0 or y > 0) and z > 0"),
        ((A >> B) >> C, "(x > 0 ⇒ y > 0) ⇒ z > 0"),
        (iff(A, B), "x > 0 ⇔ y > 0"),
        (~equal(x, y), "not (x = y)"),
        (forall(i, f(i) > 0) & A, "(∀i∈I: f(i) > 0) and x > 0"),
        (total(i, f(i)) + total(index("i", "J"), 2), "Σ_{i∈I} f(i) + Σ_{i∈J} 2"),
        (choice(x, absolute(y), minimum(root(y), z)), "if(x > 0, abs(y), min(sqrt(y), z))"),
        (applied("max", x, y) + real("x + 1"), "“max”(x, y) + “x + 1”"),
        (forall(x, exists(y, y > x)), "∀x: ∃y: y > x"),
    ],
)
def test_text(formula, shown):
    assert text(formula) == shown


def test_latex():
    assert line((lam / (1 - y)) ** 2 <= 1).latex == r"(\frac{\lambda_{post}}{1 - y})^{2} \le 1"
    assert escaped("k_L ≤ 5% of λ") == r"k\_L $\le$ 5\% of $\lambda$"


def test_a_name_is_shown_only_for_what_it_stands_for():
    assert text(r(x, y)) == "r(x, y)"
    assert [item.text for item in definitions([r(y, z)])] == ["r(x, y) := x/(1 − η)"]
    assert text(substitute(r(x, y), {eta: z})) == "x/(1 − z)"


def test_a_name_does_not_hide_a_variable_that_is_bound():
    positive = named("Positive", y > 0)
    assert text(positive & exists(y, positive)) == "Positive and (∃y: y > 0)"
    assert definitions([exists(y, positive)]) == ()
    assert [item.text for item in definitions([define("P", lambda y: positive)(x)])] == ["P(y) := y > 0"]


def test_a_name_with_a_space_has_its_definition_shown():
    assert [item.text for item in definitions([named("P is NP", x >= x)])] == ["“P is NP” := x ≥ x"]
