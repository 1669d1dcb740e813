"""Each rule concludes exactly what it says, and each operator means what it shows."""

import dataclasses
from fractions import Fraction

import pytest

from proofs.kernel import rules as kernel
from proofs.kernel.expansion import evaluate, opened, vanishes
from proofs.kernel.rules import assume, certificate
from proofs.kernel.terms import (
    FALSE,
    ONE,
    ZERO,
    Formula,
    ProofError,
    Term,
    applied,
    equal,
    index,
    maximum,
    node,
    quantified,
    shape,
    step,
    substitute,
    term,
    total,
)
from proofs.tactics.notation import exists, forall, functions, indices, reals

x, y, z = reals("x y z")
i, i0, j = indices("i i0 j")
f, g = functions("f g")
POINT = {"x": 3, "y": -2, "z": 0, "I": 3, "J": 2, "f": lambda n: n + 1, "g": lambda m, n: m - 5 * n}
NOTHING = frozenset()


def sequent(theorem):
    return theorem.hypotheses, theorem.claim


def absurd(*hypotheses):
    """A contradiction that rests on exactly these hypotheses."""
    return kernel.admit(FALSE, "for the test", *map(assume, hypotheses))


def test_cut_keeps_the_hypotheses_of_both_sides():
    lemma = kernel.admit(x > 0, "for the test", assume(z > 0))
    assert sequent(kernel.cut(lemma, absurd(x > 0, y > 0))) == ({z > 0, y > 0}, FALSE)


def test_obtain_keeps_the_hypotheses_of_both_sides():
    some = exists(x, x > y)
    assert sequent(kernel.obtain(assume(some), z, absurd(z > y, y > 0))) == ({some, y > 0}, FALSE)


def test_clash_and_conjunct():
    assert sequent(kernel.clash(assume(x > 0), assume(~(x > 0)))) == ({x > 0, ~(x > 0)}, FALSE)
    both = assume((x > 0) & (y > 0))
    assert [kernel.conjunct(both, n).claim for n in (0, 1)] == [x > 0, y > 0]


def test_the_axioms():
    larger, jump = maximum(x, y), step(x)
    assert kernel.meaning(larger).claim is ((x > y) & equal(larger, x)) | ((x <= y) & equal(larger, y))
    assert kernel.meaning(jump).claim is ((x > 0) & equal(jump, 1)) | ((x <= 0) & equal(jump, 0))
    assert kernel.congruence(f(x), f(y)).claim is equal(x, y) >> equal(f(x), f(y))
    assert kernel.congruence(g(x, y), g(z, x)).claim is (equal(x, z) & equal(y, x)) >> equal(g(x, y), g(z, x))
    each = quantified("forall", (i,), f(i) >= 0), quantified("forall", (i,), total(i, f(i)) >= f(i))
    assert kernel.sum_bound(i, f(i)).claim is each[0] >> each[1]


def test_what_is_allowed():
    assert kernel.instance(assume(forall(i, f(i) > 0)), i0).claim is (f(i0) > 0)
    assert kernel.specialise(assume(forall(x, x > y)), {y: z}).claim is forall(x, x > z)
    assert substitute(x + y, {y: x}) is x + x
    assert certificate(equal(x / x, 1), nonzero=[assume(~equal(x, 0))]).hypotheses == {~equal(x, 0)}
    assert certificate(equal(x / x, 1), nonzero=[assume(x < 0)]).hypotheses == {x < 0}
    facts = [assume(x >= 0), assume(y > 0), assume(equal(z, 0))]
    assert len(certificate(equal(x * y * z, 0), [(1, facts)]).hypotheses) == 3
    assert kernel.satisfiable([x > 0, y < 0], POINT) is None


REFUSED = {
    "a theorem against itself": lambda: kernel.clash(assume(x > 0), assume(x > 0)),
    "a term as a claim": lambda: assume(x),
    "a formula as a theorem": lambda: kernel.admit(x > 0, "", x > 0),
    "a later set's index": lambda: kernel.specialise(assume(f(j) > 0), {j: i}),
    "a namesake of another set": lambda: kernel.specialise(assume(f(i) > 0), {i: index(i.data[0], "Other")}),
    "an index named like the set": lambda: kernel.specialise(
        assume(f(i) > 0), {i: index(i.data[1], "Other")}
    ),
    "a set named like the index": lambda: kernel.specialise(assume(f(i) > 0), {i: index("k", i.data[0])}),
    "a function as an index": lambda: kernel.specialise(assume(f(i) > 0), {i: applied("x" + i.data[1])}),
    "a sum as a witness": lambda: kernel.obtain(assume(exists(x, x > 0)), total(i, f(i)), assume(FALSE)),
    "a sum as a square": lambda: certificate(x + y >= 0, [(x + y, [])]),
    "a denominator that is not below 0": lambda: certificate(equal(x / x, 1), nonzero=[assume(~(x < 0))]),
    "a denominator that is not above 0": lambda: certificate(equal(x / x, 1), nonzero=[assume(~(x > 0))]),
    "a denominator that is 0": lambda: certificate(equal(x / x, 1), nonzero=[assume(equal(x, 0))]),
    "a denominator that is a sum": lambda: certificate(equal((x + y) / (x + y), 1)),
    "a denominator that is a function": lambda: certificate(equal(f(x) / f(x), 1)),
    "a denominator in a disjunction": lambda: certificate(
        equal(x / x, 1), nonzero=[assume((x > 0) | (y > 0))]
    ),
    "congruence of a namesake": lambda: kernel.congruence(node(Term, "named", (x,), "f"), f(x)),
    "congruence of a later function": lambda: kernel.congruence(g(x), f(x)),
    "congruence of fewer arguments": lambda: kernel.congruence(f(x), f(x, y)),
    "congruence of more arguments": lambda: kernel.congruence(f(x, y), f(x)),
    "congruence of no argument": lambda: kernel.congruence(applied("c"), applied("c")),
    "congruence of a sum and a product": lambda: kernel.congruence(x + y, x * y),
    "congruence of sums": lambda: kernel.congruence(total(i, f(i)), total(i, f(i0))),
    "congruence of differences": lambda: kernel.congruence(x - y, x - z),
    "a zeroth power": lambda: x**0,
    "a hypothesis that fails everywhere": lambda: kernel.satisfiable([x < 0], POINT),
    "a variable captured by a sum": lambda: substitute(total(i, x * f(i)), {x: f(i)}),
}


@pytest.mark.parametrize("attempt", REFUSED)
def test_refuses(attempt):
    with pytest.raises(ProofError):
        REFUSED[attempt]()


def test_a_term_cannot_be_changed():
    with pytest.raises(dataclasses.FrozenInstanceError):
        x.free = frozenset()


def test_a_name_means_its_formula():
    assert shape(node(Formula, "named", (x > y, z))) == (">", (x, y))
    assert opened(node(Term, "named", (x, y))) is x
    assert evaluate(node(Term, "named", (x, y)), POINT) == 3


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (ZERO, 0),
        (ONE, 1),
        (-x, -3),
        (5 + x, 8),
        (5 - x, 2),
        (5 * x, 15),
        (5 / x, Fraction(5, 3)),
        (x - y, 5),
        (x**1, 3),
        (y**3, -8),
        (maximum(y, x), 3),
        (step(z), 0),
        (step(x / 6), 1),
        (step(y), 0),
        (z * (1 / z), 0),
        (total(i, f(i)), 6),
        (total(j, total(i, g(i, j))), -9),
        (total(i, i) * total(j, j), 3),
        (FALSE, False),
        (~FALSE, True),
        (x >= 3, True),
        (x > 3, False),
        (x <= 3, True),
        (x < 3, False),
        ((x > 0) >> (y > 0), False),
        ((y > 0) >> FALSE, True),
        ((x > 0) & (y > 0), False),
        ((x > 0) | FALSE, True),
        (forall(i, f(i) > 1), False),
        (exists(i, f(i) > 2), True),
        (exists(i, f(i) > 3), False),
    ],
)
def test_evaluation(expression, value):
    assert evaluate(expression, POINT) == value


def test_a_set_of_one_member_can_be_enumerated_and_the_reals_cannot():
    assert evaluate(total(i, f(i)), POINT | {"I": 1}) == 1
    with pytest.raises(ProofError):
        evaluate(forall(x, x > 0), POINT)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (1 / x + 1 / y, (x + y) / (x * y)),
        (1 / x - 1 / (x * y), (y - 1) / (x * y)),
        (1 / x + 1, (x + 1) / x),
        (1 + 1 / x, (x + 1) / x),
        ((y / x) ** 3, y**3 / x / x / x),
        ((1 / x) * (z / x), z / x / x),
        (z * (1 / x), (1 / x) * z),
        (z / (1 / x), z * x),
        (x / -2, x * term(Fraction(-1, 2))),
        (x / 1, x),
        (total(i, x), x * total(i, 1)),
        (total(i, f(i) * x - y * f(i)), (x - y) * total(i, f(i))),
        (total(i, f(i) + x), total(i, f(i)) + total(i, x)),
    ],
)
def test_expansion_finds_an_identity_and_no_neighbour_of_it(left, right):
    nonzero = frozenset([x, y, x * y, 1 / x])
    assert vanishes(left - right, nonzero)
    for wrong in (right * x, right / x, -right, right + 1):
        assert not vanishes(left - wrong, nonzero)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (total(i, x / f(i)), x * total(i, f(i))),
        (total(i, maximum(x, f(i))), x * total(i, f(i))),
        (total(i, f(i) ** 2), total(i, f(i)) ** 2),
        (total(i, 1), ONE),
        (total(i, 1), total(j, 1)),
        (f(x), f(y)),
        (x / 0 * 0, x),
    ],
)
def test_expansion_keeps_different_things_apart(left, right):
    assert not vanishes(left - right, NOTHING)


def test_expansion_has_room_for_every_unknown():
    for count in range(1, 42):
        unknowns = [applied(f"v{n}") for n in range(count)]
        assert vanishes(sum(unknowns) - sum(reversed(unknowns)), NOTHING)
        assert not vanishes(sum(unknowns) - sum(unknowns[1:], ZERO), NOTHING)
