"""Each rule accepts what follows, and refuses the nearest thing that does not."""

import dataclasses
from fractions import Fraction

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs.kernel import rules as kernel
from proofs.kernel.expansion import evaluate, opened, vanishes
from proofs.kernel.rules import Theorem, assume, certificate
from proofs.kernel.terms import (
    FALSE,
    ONE,
    ZERO,
    ProofError,
    Term,
    absolute,
    choice,
    equal,
    maximum,
    minimum,
    root,
    sentence,
    shape,
    step,
    substitute,
    term,
    total,
)
from proofs.tactics.notation import exists, forall, functions, indices, reals

x, y = reals("x y")
i, i0, j = indices("i i0 j")
f, g = functions("f g")
POSITIVE, NONNEGATIVE, Y_POSITIVE = assume(x > 0), assume(x >= 0), assume(y > 0)
ABSURD = certificate(FALSE, [(1, [POSITIVE]), (1, [assume(x <= 0)])])

REFUSED = {
    "a wrong identity": lambda: certificate(equal((x + y) ** 2, x**2 + y**2)),
    "an identity off by a hair": lambda: certificate(equal(x, x * Fraction(10**40 + 1, 10**40))),
    "a negative multiplier": lambda: certificate(x <= 0, [(-1, [NONNEGATIVE])]),
    "a multiplier of no sign": lambda: certificate(x * y >= 0, [(y, [NONNEGATIVE])]),
    "an odd power": lambda: certificate(x**3 >= 0, [(x**3, [])]),
    "a zero multiplier as strict": lambda: certificate(FALSE, [(0, [POSITIVE])]),
    "strict from weak": lambda: certificate(x > 0, [(1, [NONNEGATIVE])]),
    "a square as strict": lambda: certificate(x**2 > 0, [(x**2, [])]),
    "a weak factor as strict": lambda: certificate(x * y > 0, [(1, [NONNEGATIVE, Y_POSITIVE])]),
    "an equation as strict": lambda: certificate(x > 0, [(1, [assume(equal(x, 0))])]),
    "an equation from a sign": lambda: certificate(equal(x, 0), [(1, [NONNEGATIVE])]),
    "a disjunction as a sign": lambda: certificate(x >= 0, [(1, [assume((x >= 0) | (y >= 0))])]),
    "a denominator not shown nonzero": lambda: certificate(equal(x / x, 1)),
    "a denominator that may be zero": lambda: certificate(equal(x / x, 1), nonzero=[NONNEGATIVE]),
    "another denominator": lambda: certificate(equal(x / x, 1), nonzero=[Y_POSITIVE]),
    "a denominator above something else": lambda: certificate(equal(x / x, 1), nonzero=[assume(x > y)]),
    "division by the number zero": lambda: certificate(equal(ZERO / 0, 0)),
    "a float": lambda: x + 0.1,
    "a negative exponent": lambda: x**-1,
    "a conjunct of a disjunction": lambda: kernel.conjunct(assume((x > 0) | (y > 0)), 0),
    "cases without a contradiction": lambda: kernel.cases(assume((x > 0) | (y > 0)), ABSURD, POSITIVE),
    "a clash of unrelated claims": lambda: kernel.clash(POSITIVE, assume(~(y > 0))),
    "a contradiction that is none": lambda: kernel.by_contradiction(x > 0, NONNEGATIVE),
    "an instance of an existential": lambda: kernel.instance(assume(exists(x, x > 0)), y),
    "a captured variable": lambda: kernel.instance(assume(forall(x, exists(y, y > x))), y),
    "an index of another set": lambda: kernel.instance(assume(forall(i, f(i) > 0)), j),
    "a number as an index": lambda: kernel.specialise(assume(f(i) > 0), {i: ONE}),
    "a formula as a value": lambda: kernel.specialise(POSITIVE, {x: y > 0}),
    "a witness that is spoken of": lambda: kernel.obtain(assume(exists(y, y > 0)), x, ABSURD),
    "a witness that is no variable": lambda: kernel.obtain(assume(exists(y, y > 0)), ONE, assume(FALSE)),
    "congruence of two functions": lambda: kernel.congruence(f(x), g(x)),
    "a factor taken out of its sum": lambda: certificate(equal(total(i, f(i) * g(i)), f(i) * total(i, g(i)))),
    "a function at a number": lambda: kernel.specialise(assume(f(x) > 0), {f(1): y}),
    "a function at one variable twice": lambda: kernel.specialise(assume(g(x, y) > 0), {g(x, x): x}),
    "a function replaced twice": lambda: kernel.specialise(assume(f(x) > f(y)), {f(x): x, f(y): -y}),
    "a function's value captured": lambda: kernel.specialise(assume(exists(y, f(x) < y)), {f(x): y}),
    "a function's argument captured": lambda: kernel.specialise(assume(f(j) > 0), {f(i): total(j, g(i, j))}),
    "a product replaced": lambda: kernel.specialise(assume(x * y > 0), {x * y: x}),
    "induction over the reals": lambda: kernel.induction(x, y, x, x > 0),
    "induction from another set": lambda: kernel.induction(i, j, f(i), g(i) > 0),
    "induction from a member of the rank": lambda: kernel.induction(i, i0, g(i, i0), f(i) > 0),
    "induction from a member of the claim": lambda: kernel.induction(i, i0, f(i), g(i, i0) > 0),
    "a sentence as a sign": lambda: certificate(FALSE, [(1, [assume(sentence("so it is"))])]),
    "a sentence at a point": lambda: kernel.satisfiable([sentence("so it is")], {}),
    "a square root at a point": lambda: kernel.satisfiable([root(x) > 0], {"x": 2}),
    "a sum over a real": lambda: total(x, x),
    "hypotheses that fail at the point": lambda: kernel.satisfiable([x > 0, x < 0], {"x": 1}),
    "a point with a zero denominator": lambda: kernel.satisfiable([1 / x >= 0], {"x": 0}),
    "a point with a float": lambda: kernel.satisfiable([x > 0], {"x": 0.5}),
    "a point without a value": lambda: kernel.satisfiable([x > 0], {}),
    "a point with an empty set": lambda: kernel.satisfiable([forall(i, FALSE)], {"I": 0}),
    "a term as a hypothesis": lambda: kernel.satisfiable([x], {"x": 1}),
    "a theorem made by hand": lambda: Theorem(frozenset(), FALSE),
    "a theorem edited": lambda: dataclasses.replace(POSITIVE, hypotheses=frozenset()),
    "a kind of theorem": lambda: type("Mine", (Theorem,), {}),
    "a term made by hand": lambda: Term("+", (x, ZERO), None, frozenset()),
    "a term edited": lambda: dataclasses.replace(ONE + ONE, args=(x, ZERO)),
}


@pytest.mark.parametrize("attempt", REFUSED)
def test_refuses(attempt):
    with pytest.raises(ProofError):
        REFUSED[attempt]()


def test_a_certificate_keeps_its_hypotheses():
    theorem = certificate(x / y >= 0, [((1 / y) ** 2, [NONNEGATIVE, Y_POSITIVE])], [Y_POSITIVE])
    assert theorem.hypotheses == {x >= 0, y > 0}


def test_iterators_lose_no_hypothesis():
    assert certificate(FALSE, iter([(1, iter([assume(FALSE)]))])).hypotheses == {FALSE}
    assert certificate(equal(x / x, 1), [], iter([POSITIVE])).hypotheses == {x > 0}


def test_only_the_named_hypothesis_is_discharged():
    assert kernel.by_contradiction(~(x > 0), ABSURD).hypotheses == {x <= 0}
    assert kernel.by_contradiction(y > 0, ABSURD).hypotheses == ABSURD.hypotheses
    either = (x > 0) | (y > 0)
    assert kernel.cases(assume(either), ABSURD, ABSURD).hypotheses == {either, x > 0, x <= 0}


def test_specialising_rewrites_the_hypotheses():
    assert kernel.specialise(POSITIVE, {x: y - 1}).hypotheses == {y - 1 > 0}


def test_what_is_admitted_follows_every_consequence():
    trusted = kernel.admit(x > 0, "it is plain")
    assert kernel.by_contradiction(~(x <= 0), kernel.cut(trusted, ABSURD)).assumed == {"it is plain"}


def test_a_theorem_cannot_be_changed():
    with pytest.raises(dataclasses.FrozenInstanceError):
        POSITIVE.claim = FALSE


def test_a_bound_index_is_not_replaced():
    assert substitute(f(i) + total(i, f(i)), {i: i0}) is f(i0) + total(i, f(i))


def test_functions_and_variables_are_replaced_all_at_once():
    values = {f(x): g(x) + y, g(x): f(x), y: x}
    assert substitute(f(g(y)) + f(x, y), values) is g(f(x)) + y + f(x, x)
    assert substitute(total(i, f(i)), {f(i): total(j, g(i, j))}) is total(i, total(j, g(i, j)))


def test_numpy_integers_do_not_overflow():
    large = Fraction(numpy.int64(2**62))
    assert evaluate(term(large) * 4, {}) == evaluate(x * 4, {"x": large}) == 2**64


def test_a_chained_comparison_is_not_silently_halved():
    with pytest.raises(TypeError):
        _ = 0 <= x <= 1


def _larger(terms):
    pairs = st.tuples(terms, terms)
    operations = (Term.__add__, Term.__sub__, Term.__mul__, maximum)
    sums = st.builds(total, st.sampled_from([i, j]), terms)
    return st.one_of(*(pairs.map(lambda pair, op=op: op(*pair)) for op in operations), terms.map(step), sums)


TERMS = st.recursive(
    st.sampled_from([x, y, term(2), term(Fraction(-1, 3)), f(i), g(i, j)]), _larger, max_leaves=7
)
POINTS = st.fixed_dictionaries({"x": st.integers(-3, 3), "y": st.integers(-3, 3)}).map(
    lambda point: point | {"I": 3, "J": 2, "f": lambda i: i - 1, "g": lambda i, j: i * i - 2 * j}
)


@given(TERMS, TERMS, POINTS)
def test_the_axioms_are_true_at_any_point(first, second, point):
    claims = [
        kernel.meaning(maximum(first, second)).claim,
        kernel.meaning(step(first)).claim,
        *(kernel.meaning(value).claim for value in (minimum(first, second), absolute(first))),
        kernel.meaning(choice(first, second, x)).claim,
        kernel.induction(i, i0, first, second > 0).claim,
        kernel.sum_bound(i, first).claim,
        kernel.sum_bound(i, first * first).claim,
        kernel.sum_exchange(i, j, first).claim,
        equal(total(i, first), opened(total(i, first))),
    ]
    assert evaluate(forall((i, j), *claims), point)


@given(TERMS, TERMS, POINTS)
def test_an_expansion_that_vanishes_is_zero(first, second, point):
    assert vanishes((first + second) ** 2 - first * first - second * (2 * first + second), frozenset())
    if vanishes(first - second, frozenset()):
        assert evaluate(forall((i, j), equal(first, second)), point)


@pytest.mark.parametrize("values", [(0, 0), (0, 1), (1, 0)])
def test_negation_has_the_opposite_meaning(values):
    point = dict(zip("xy", values, strict=True))
    meanings = {"and": lambda a, b: a & b, "or": lambda a, b: a | b, ">=": Term.__ge__, ">": Term.__gt__}
    for formula in (
        x < y,
        x <= y,
        x > y,
        x >= y,
        equal(x, y),
        (x > 0) >> (y > 0),
        (x > 0) & (y > 0),
        (x > 0) | (y > 0),
    ):
        op, args = shape(~formula)
        assert evaluate(meanings[op](*args), point) is not evaluate(formula, point)
