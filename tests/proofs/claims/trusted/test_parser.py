from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from certify.problem.errors import InputError
from proofs.claims.trusted.parser import parse_claim, parse_definition
from tests.proofs.claims.corpus import formulas, holds, points, value

AT = {"x": Fraction(3), "y": Fraction(5)}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2", -9),
        ("-x**2", -9),
        ("(-x)²", 9),
        ("x⁻²", "1/9"),
        ("x^-1*y", "5/3"),
        ("2^3^2", 512),
        ("x^(4/2)", 9),
        ("x - y - 1", -3),
        ("x / y / 2", "3/10"),
        ("1/2*x", "3/2"),
        ("x - -y", 8),
        ("+-+x", -3),
        ("[x + 1]*(y − 1)", 16),
        ("x × y ÷ 2 · 4\u00a0– 1", 29),
        ("0.1 + 0.2", "3/10"),
        (".5e-2 + 1E2 + 1.", "20201/200"),
        ("010", 10),
        ("0^0", 1),
        ("abs(x - y) + |1 - |x - y||", 3),
        ("max(x,2,-y) - Min(y - 9,0)", 7),
        ("sqrt(x^2 + 16) + √4*x", 11),
        ("(x + 1)^(3/2) + 16^-0.25", "17/2"),
        ("if(x > y, 1/0, x) + if(x = 3 and not (y < 0 or x >= y), 1, 2)", 4),
        ("100" + " - 1" * 40, 60),
        ("2^40" + "/2" * 39, 2),
    ],
)
def test_value(text, expected):
    assert value(text, AT) == Fraction(expected)


@pytest.mark.parametrize(
    ("signs", "truth"),
    [
        ("<", [True, False, False]),
        ("<= ≤ ⩽ ≦", [True, True, False]),
        (">", [False, False, True]),
        (">= ≥ ⩾ ≧", [False, True, True]),
        ("= ==", [False, True, False]),
        ("!= ≠ <>", [True, False, True]),
    ],
)
def test_relation(signs, truth):
    for sign in signs.split():
        assert [holds(parse_claim(f"{n}{sign}2").goals[0], {}) for n in (1, 2, 3)] == truth


def test_chains_and_conjunctions_are_split():
    claim = parse_claim("0 ≤ y < 1 and x>y", ["x >= 0, y >= 0", "a <= b, b <= c"])
    assert [goal.text for goal in claim.goals] == ["0 <= y", "y < 1", "x > y"]
    assert [h.text for h in claim.hypotheses] == ["x >= 0", "y >= 0", "a <= b", "b <= c"]


def test_every_name_is_a_plain_variable():
    names = "lambda gamma zeta beta E S N I O Q pi oo nan e if None __import__ γ ε x₀ x_1 w' é".split()  # noqa: SIM905
    assert parse_claim(" + ".join(names) + " > 0").variables == sorted(names)


def test_denominators_are_kept_when_they_cancel():
    claim = parse_claim("x/x + 0/(y - 1) + (1/z)^0 + (a)^-2 + 1/(b + 1/c)^2 + 1/2 + 1/0 = 1")
    below = ["x", "y - 1", "z", "a", "c", "(b + 1/c)^2", "0"]
    assert [need.fault for need in claim.needs] == [f"the denominator {text} is zero" for text in below]


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("x > y or x > 0", True),
        ("x > 0 or x > y and x < 0", True),
        ("(x > 0 or x > y) and x < 0 or 0 > 1", False),
        ("not x > 0 or y > 0", True),
        ("¬(x > 0 ∨ y > 0)", False),
        ("not 0 < x < 1", True),
        ("x < 0 implies x < 0 ==> x < 0", True),
        ("x < 0 -> x < 0 iff x < 0", False),
        ("((x + 1)*2 > y or (x) < 0)", True),
        ("(if(x > 0, 1, 2) + 1)*2 = 4", True),
        ("sqrt(x - y) >= 0", None),
        ("if(x > y, 1) = 1", None),
        ("1/(x - 3) > 0 or y > 0", True),
        ("1/(x - 3) > 0 or y < 0", None),
        ("1/(x - 3) > 0 or 1/(y - 5) >= 0", None),
        ("x != 3 implies 1/(x - 3) > 0", True),
        ("not (1/(x - 3) > 0 and y < 0)", True),
        ("1/(x - 3) > 0 iff y < 0", None),
    ],
)
def test_truth(text, truth):
    (goal,) = parse_claim(text).goals
    assert holds(goal, AT) is truth


def test_a_variable_may_be_named_like_a_function_or_a_connective():
    claim = parse_claim("max(max, or) > abs*sqrt or or < iff + implies + in + `not`")
    assert claim.variables == ["abs", "iff", "implies", "in", "max", "not", "or", "sqrt"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "column 1: expected a number"),
        ("x + 1", "column 6: expected a comparison"),
        ("x >= (1", "expected '\\)', found the end"),
        ("[x) > 1", "expected '\\]'"),
        ("x => 1", "column 4: expected a number.* write >= if you mean at least, or 'implies'"),
        ("x =< 1", "write <="),
        ("x in [0,1]", "write the range as 0 <= x <= 1"),
        ("y ∈ (-1, ∞)", "write the range as -1 < y$"),
        (r"\frac{1}{x} \le 2", "LaTeX is not read"),
        ("x > 0 || y > 0", "'and' or 'or'"),
        (r"x > 0 /\ y > 0", "'and' or 'or'"),
        ("~(x > 0)", "with 'not'"),
        ("if x > 1 then x > 0", "A implies B"),
        ("x > 0, y > 0 or z > 0", "two readings"),
        ("x > 0 implies y > 0, z > 0", "two readings"),
        ("√x^2 > 0", "two readings"),
        ("max(x, 0,5) > 0", "decimal point"),
        ("abs(x, y) > 0", "abs takes one argument"),
        ("max(x) > 0", "two or more"),
        ("x^sqrt(4) > 0", "without variables or roots"),
        ("not " * 60 + "x > 0", "nesting"),
        ("(" * 20 + "x > 0" + " iff y > 0)" * 20, "20000 operands"),
        (" or ".join(["x > 0"] * 201), "200 comparisons"),
        ("2x > 0", "a product needs"),
        ("(x)(y) > 0", "a product needs"),
        ("log(x) > 0", "the functions are abs, max"),
        ("x^(1/3) > 0", "must be an integer"),
        ("2^x > 0", "without variables"),
        ("x^(1/0) > 0", "divides by zero"),
        ("x²^3 > 0", "expected a comparison"),
        ("xⁿ > 0", "no meaning"),
        ("x½ > 0", "no meaning"),
        ("x > 0,5", "decimal point"),
        ("0 <= x, y <= 1", "two readings"),
        ("x, y > 0", "expected a comparison"),
        ("ε > ϵ", "look alike"),
        ("x.real > 0", "no meaning"),
        ("open('made', 'w') > 0", "no meaning"),
        ("x > \x1b[2J", r"'\\x1b' has no meaning"),
        ("x > 1e999999999", "exponent"),
        ("x > " + "9" * 1001, "1000 characters"),
        ("x^999999999 > 0", "exponent is beyond"),
        ("9^9^9^9 > x", "exponent is beyond"),
        ("x^(9^30000 - 9^30000) > 0", "too large"),
        ("(9^30000)^30000 > x", "bits in a coefficient"),
        ("((x^99)^99)^99 > 0", "degree"),
        ("(a+b+c+d+e+f+g+h)^50 > 0", "terms once expanded"),
        ("*".join(f"(a{n}+b{n})" for n in range(30)) + " > 0", "terms once expanded"),
        ("+".join(f"1/(a{n}+b{n})" for n in range(30)) + " > 0", "terms once expanded"),
        ("+".join(f"a{n}" for n in range(101)) + " > 0", "100 variables"),
        ("(" * 5000 + "x" + ")" * 5000 + " > 0", "nesting"),
        ("x" + "^1" * 5000 + " > 0", "nesting"),
        ("x+" * 10_000 + "x > 0", "longer than"),
        (None, "expected a formula as text"),
    ],
    ids=lambda text: ascii(text)[:30],
)
def test_refusal(text, cause):
    with pytest.raises(InputError, match=f"^the claim.*{cause}"):
        parse_claim(text)


def test_a_bad_hypothesis_is_named():
    with pytest.raises(InputError, match=r"^hypothesis 2, column 4"):
        parse_claim("x > 0", ["x > 1", "y >"])
    with pytest.raises(InputError, match="200 hypotheses"):
        parse_claim("x > 0", ["0 < x < 1"] * 101)


@pytest.mark.parametrize(
    "text", ["-" * 5000 + "x", "x+" * 5000 + "x", "(" * 49 + "x" + ")" * 49, "(x+y+1)^200"]
)
def test_large_but_harmless_formulas_are_read(text):
    assert holds(parse_claim(f"{text} > 0").goals[0], AT)


@given(formulas, points)
def test_the_value_is_sympys(text, point):
    goal = parse_claim(f"{text} = 0").goals[0]
    if holds(goal, point) is not None:
        assert value(text, point) == sympy.sympify(text, rational=True).subs(point)


@given(formulas)
def test_the_estimate_bounds_the_degree(text):
    size = parse_definition(f"f = {text}", "here", 0, {})[1].size
    expression = sympy.sympify(text, rational=True)
    if not expression.has(sympy.nan, sympy.zoo):
        for side, bound in zip(
            sympy.fraction(sympy.cancel(expression)), (size.above, size.below), strict=True
        ):
            assert sympy.total_degree(side) <= bound.degree


@given(st.text("xy2.e-+*/^()[]<>=!, ²≤γ_'\n", max_size=20) | st.text(max_size=20))
def test_any_text_is_read_or_refused_in_one_line(text):
    try:
        assert parse_claim(text).goals
    except InputError as error:
        assert str(error).isprintable()


@pytest.mark.parametrize(
    "text", ["l <= x <= u, m <= y <= v", "y1 < c1, t₂ < c₂", "x <= B, y <= B", "m < x, m < y", "x < u, u < c"]
)
def test_a_comma_between_whole_comparisons_means_and(text):
    assert parse_claim(text).goals == parse_claim(text.replace(",", " and")).goals


@pytest.mark.parametrize(
    "text", ["l <= x, y <= u", "0 < l <= x1, x2 < u", "t0 < s, t < t1", "0 < x1, x2 < 1"]
)
def test_a_comma_within_a_range_is_refused(text):
    with pytest.raises(InputError, match="two readings"):
        parse_claim(text)
