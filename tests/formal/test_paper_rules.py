"""Coq replays every rule of the kernel, in the forms that the paper's proofs happen not to use."""

import subprocess
from fractions import Fraction

from proofs.exports.coq.standalone import Stated, standalone
from proofs.kernel import rules as kernel
from proofs.kernel.rules import assume, certificate
from proofs.kernel.terms import (
    FALSE,
    absolute,
    applied,
    choice,
    equal,
    maximum,
    minimum,
    real,
    root,
    sentence,
    shape,
    step,
    total,
)
from proofs.tactics.notation import define, exists, forall, functions, indices, named, reals

x, y, z = reals("x y z")
i, i0, j = indices("i i0 j")
f, g, h = functions("f g h")
A, B = x > 0, y > 0
HUGE = Fraction(10**40 + 1, 3**50)
ODD_NAMES = [
    "γ",
    "gamma",
    "x₁",
    "x1",
    "w'",
    "at",
    "R",
    "sqrt",
    "H",
    "h'1",
    "I",
    "S",
    "_",
    "2 b",
    "Replay",
    "sum",
]


def taken_apart(formula):
    """Every elimination that applies to `formula` and to its parts."""
    theorem = assume(formula)
    op, operands = shape(formula)
    if op == "and":
        yield from (kernel.conjunct(theorem, position) for position in (0, 1))
    elif op == "or":
        yield kernel.cases(theorem, *(kernel.clash(assume(side), assume(~side)) for side in operands))
    elif op == "forall":
        yield kernel.instance(theorem, y + 1)
    elif op == "exists":
        denied = kernel.instance(assume(forall(x, ~operands[1])), z)
        yield kernel.obtain(theorem, z, kernel.clash(denied, assume(~denied.claim)))
    else:
        gap = operands[0] - operands[1]
        back = certificate({">": gap > 0, ">=": gap >= 0, "=": equal(gap, 0)}[op], [(1, [theorem])])
        yield certificate(formula, [(1, [back])])
    yield kernel.by_contradiction(formula, kernel.clash(assume(~formula), theorem))


def logic():
    compound = [~A & ~B, ~A | B, ~A >> ~B, A >> B, forall(x, ~A), exists(x, ~A), (A >> B) & (B >> A)]
    for formula in (*compound, x < y, x <= y, x > y, x >= y, equal(x, y)):
        for form in (formula, ~formula, ~named("Not", ~formula), named("Not", ~named("Is", formula))):
            yield from taken_apart(form)


def arithmetic():
    nested, a = 1 + 1 / (x + 1 / y), assume
    nonzero = [a(~equal(y, 0)), a(x + 1 / y < 0), a(nested > 0), a(x * y + y + 1 > 0)]
    yield certificate(equal(1 / nested, (x * y + 1) / (x * y + y + 1)), [], nonzero)
    yield certificate(equal(x / -2 + x / Fraction(2, 3), x), [], [a(real("two") > 0)])
    yield certificate(equal(x / y - x / y + x / 0, x / 0))
    yield certificate(HUGE * x + y**4 + 1 > 0, [(HUGE, [a(x >= 0)]), (y**4, []), (1, [])])
    yield certificate(x * y / 3 >= z, [(y / 3, [a(equal(x, 0))]), (Fraction(-1, 7), [a(equal(7 * z, 0))])])
    yield certificate(equal(HUGE * x / Fraction(-2, 3) * (x + y) ** 2, -3 * HUGE / 2 * (y + x) ** 2 * x))
    yield certificate(equal(HUGE * x / x, HUGE), [], [a(x > 0)])
    yield certificate(equal(HUGE * (x + y) / (x + y), HUGE), [], [a(x + y > 0)])
    yield certificate(x > 0, [(1, [a(FALSE)]), (1, [a(x >= 0)])])
    yield kernel.specialise(assume(A), {x: 0 * x})
    yield certificate(equal(sum(map(real, ODD_NAMES)), sum(map(real, reversed(ODD_NAMES)))))
    for value in (maximum(x, y), minimum(x, y), absolute(x), step(x), choice(x, y, z), root(x)):
        yield kernel.meaning(value)


def sets_and_functions():
    inner = define("inner", lambda i: total(j, g(i, j) * x - 2), i)
    spread = x * total(i, total(j, g(i, j))) - 2 * total(j, 1) * total(i, 1)
    yield certificate(equal(total(i, inner(i)), spread))
    yield certificate(equal(total(i, x) / total(i, x), 1), [], [assume(total(i, x) > 0)])
    yield from (
        kernel.sum_bound(i, f(i)),
        kernel.sum_exchange(i, j, g(i, j)),
        kernel.sum_exchange(i, i, f(i)),
    )
    yield kernel.congruence(applied("three", x, y, z), applied("three", y, z, x))
    yield kernel.induction(i, i0, f(i), ~(g(i, j) > 0))
    yield kernel.specialise(kernel.sum_bound(i, f(i) * h(x)), {f(i): g(i, j) + x, h(y): y * y, x: z})
    yield kernel.specialise(assume(f(i) > applied("c")), {i: i0, applied("c"): x})
    # The set, the function and the variable of the lemma occur nowhere in the conclusion.
    yield kernel.cut(kernel.instance(kernel.conjunct(assume(forall(x, B) & B), 0), g(i, j) + z), assume(B))
    yield kernel.admit(sentence("so (*) it is"), 'a "reason" *)', kernel.admit(sentence("a fact"), "known"))


def long_chain():
    theorem = assume(A)
    for added in (real(f"v{number}") for number in range(400)):
        theorem = certificate(x + added > added, [(1, [theorem])])
    return theorem


def test_coq_accepts_each_step(tmp_path):
    theorems = [*logic(), *arithmetic(), *sets_and_functions(), long_chain()]
    stated = [Stated("step", list(theorem.hypotheses), theorem) for theorem in theorems]
    (tmp_path / "Steps.v").write_text(standalone(stated), encoding="utf-8")
    checked = subprocess.run(["coqc", "Steps.v"], cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert (checked.returncode, checked.stderr) == (0, "")
