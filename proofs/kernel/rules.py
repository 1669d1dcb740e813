"""The proof kernel. Only the rules of this module make a `Theorem`.

    assume, cut, clash, by_contradiction    hypotheses
    conjunct, cases                         and, or
    instance, obtain, specialise            for all, there exists, free variables
    congruence                              equal arguments give equal values
    certificate                             identities and signs; a denominator is cleared once shown nonzero
    meaning                                 maxima and the step function
    sum_bound, sum_exchange                 finite sums
    satisfiable                             hypotheses hold at a rational point
    admit                                   a step taken on trust, which every consequence then lists

Convexity, continuity and the convex envelope are formulas of this logic, and need no rule of their own.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_, mul
from typing import Any

from proofs.kernel.expansion import Point, evaluate, vanishes
from proofs.kernel.terms import (
    FALSE,
    ZERO,
    Formula,
    ProofError,
    Real,
    Term,
    equal,
    quantified,
    shape,
    substitute,
    term,
    total,
)


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Theorem:
    """`claim` holds wherever all `hypotheses` do, if the steps in `assumed` are right."""

    hypotheses: frozenset[Formula]
    claim: Formula
    assumed: frozenset[str]
    rule: str
    premises: tuple["Theorem", ...]

    def __init__(self, *_: object, **__: object) -> None:
        raise ProofError("only the kernel's rules make a theorem")

    def __init_subclass__(cls) -> None:
        raise ProofError("only the kernel's rules make a theorem")


def _theorem(
    rule: str,
    claim: Formula,
    premises: Sequence[Theorem] = (),
    hypotheses: Iterable[Formula] | None = None,
    reason: str | None = None,
) -> Theorem:
    _require(type(claim) is Formula and all(type(p) is Theorem for p in premises), "not a theorem")
    if hypotheses is None:
        hypotheses = frozenset().union(*(premise.hypotheses for premise in premises))
    assumed = frozenset([] if reason is None else [reason]).union(*(premise.assumed for premise in premises))
    made = object.__new__(Theorem)
    vars(made).update(
        hypotheses=frozenset(hypotheses), claim=claim, assumed=assumed, rule=rule, premises=tuple(premises)
    )
    return made


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise ProofError(complaint)


def _operands(theorem: Theorem, op: str) -> tuple[Any, ...]:
    found, args = shape(theorem.claim)
    _require(found == op, f"the rule needs a claim of the form '{op}', not '{found}'")
    return args


def _discharged(refutation: Theorem, hypothesis: Formula) -> frozenset[Formula]:
    _require(refutation.claim is FALSE, "the rule needs a contradiction")
    return refutation.hypotheses - {hypothesis}


def assume(claim: Formula) -> Theorem:
    """A ⊢ A."""
    return _theorem("assume", claim, hypotheses=[claim])


def admit(claim: Formula, reason: str, *premises: Theorem) -> Theorem:
    """⊢ A, on trust: `reason` says in words why it follows from `premises`."""
    return _theorem("admit", claim, premises, reason=str(reason))


def cut(lemma: Theorem, theorem: Theorem) -> Theorem:
    """From ⊢ A and A ⊢ B: ⊢ B."""
    remaining = lemma.hypotheses | (theorem.hypotheses - {lemma.claim})
    return _theorem("cut", theorem.claim, (lemma, theorem), remaining)


def clash(theorem: Theorem, opposite: Theorem) -> Theorem:
    """From ⊢ A and ⊢ not A: a contradiction."""
    _require(opposite.claim is ~theorem.claim, "the claims are not each other's negation")
    return _theorem("clash", FALSE, (theorem, opposite))


def by_contradiction(claim: Formula, refutation: Theorem) -> Theorem:
    """From a contradiction under not A: ⊢ A."""
    return _theorem("by contradiction", claim, [refutation], _discharged(refutation, ~claim))


def conjunct(theorem: Theorem, position: int) -> Theorem:
    """From ⊢ A and B: ⊢ A (position 0) or ⊢ B (position 1)."""
    return _theorem("conjunct", _operands(theorem, "and")[position], [theorem])


def cases(theorem: Theorem, first: Theorem, second: Theorem) -> Theorem:
    """From ⊢ A or B, a contradiction under A and one under B: a contradiction."""
    left, right = _operands(theorem, "or")
    remaining = theorem.hypotheses | _discharged(first, left) | _discharged(second, right)
    return _theorem("cases", FALSE, (theorem, first, second), remaining)


def _at(formula: Formula, values: Mapping[Term, Term]) -> Formula:
    for variable, value in values.items():
        _require(type(value) is Term, "only a term can stand for a variable")
        if variable.op == "index":
            _require(value.op == "index" and value.data[1] == variable.data[1], "the index is of another set")
    return substitute(formula, values)


def specialise(theorem: Theorem, values: Mapping[Term, Term]) -> Theorem:
    """The theorem with terms in place of free variables, in its hypotheses too."""
    values = dict(values)
    hypotheses = [_at(hypothesis, values) for hypothesis in theorem.hypotheses]
    return _theorem("specialise", _at(theorem.claim, values), [theorem], hypotheses)


def instance(theorem: Theorem, value: Real) -> Theorem:
    """From ⊢ for all x, A(x): ⊢ A(value)."""
    variable, body = _operands(theorem, "forall")
    return _theorem("instance", _at(body, {variable: term(value)}), [theorem])


def obtain(theorem: Theorem, name: Term, refutation: Theorem) -> Theorem:
    """From ⊢ some x has A(x), and a contradiction under A(name) that knows nothing else of `name`: one."""
    variable, body = _operands(theorem, "exists")
    others = _discharged(refutation, _at(body, {variable: name}))
    _require(name.op == variable.op, "the name must be a variable of the same kind")
    _require(all(name not in other.free for other in (theorem.claim, *others)), "the name is not fresh")
    return _theorem("obtain", FALSE, (theorem, refutation), theorem.hypotheses | others)


def certificate(
    claim: Formula,
    summands: Sequence[tuple[Real, Sequence[Theorem]]] = (),
    nonzero: Sequence[Theorem] = (),
) -> Theorem:
    """⊢ a ≥ b, a > b or a = b, because a − b expands to the sum of the `summands`.

    A summand (multiplier, facts) is the multiplier times each fact's larger side less its smaller side.
    With an equation among its facts it is zero. Otherwise the multiplier must be a positive number or an
    even power. Each theorem of `nonzero` says d > 0, d < 0 or not d = 0, and lets the expansion clear d.
    """
    summands, nonzero = [(multiplier, tuple(facts)) for multiplier, facts in summands], tuple(nonzero)
    relation, sides = shape(claim)
    _require(relation in (">=", ">", "="), "a certificate proves one comparison")
    parts, signs = [sides[1] - sides[0]], set()
    for multiplier, facts in summands:
        factor, shapes = term(multiplier), [shape(fact.claim) for fact in facts]
        relations = {op for op, _ in shapes}
        _require(relations <= {">=", ">", "="}, "a fact must be one comparison")
        if "=" not in relations:
            positive = factor.op == "number" and factor.data > 0
            _require(positive or (factor.op == "^" and factor.data % 2 == 0), "a multiplier has no sign")
            signs.add(">" if positive and ">=" not in relations else ">=")
        parts.append(reduce(mul, (larger - smaller for _, (larger, smaller) in shapes), factor))
    _require(relation != ">" or ">" in signs, "no summand is strictly positive")
    _require(relation != "=" or not signs, "a summand may be positive")
    while len(parts) > 1:
        parts = [sum(parts[n + 1 : n + 2], parts[n]) for n in range(0, len(parts), 2)]
    _require(vanishes(parts[0], frozenset(map(denominator, nonzero))), "the identity does not hold")
    return _theorem("certificate", claim, [*(fact for _, facts in summands for fact in facts), *nonzero])


def denominator(theorem: Theorem) -> Term:
    """The term d of a theorem d > 0, d < 0 or not d = 0."""
    claim = theorem.claim
    comparison = claim.args[0] if claim.op == "not" else claim
    strict = comparison.op == "=" if claim.op == "not" else comparison.op in ("<", ">")
    _require(strict and comparison.args[1] is ZERO, "the theorem does not show a denominator nonzero")
    found: Term = comparison.args[0]
    return found


def meaning(value: Term) -> Theorem:
    """What a maximum or a step equals, in each of its two cases."""
    _require(value.op in ("max", "step"), "only a maximum or a step has cases")
    a, b = (*value.args, ZERO)[:2]
    above, otherwise = (a, b) if value.op == "max" else (1, 0)
    return _theorem("meaning", ((a > b) & equal(value, above)) | ((a <= b) & equal(value, otherwise)))


def congruence(left: Term, right: Term) -> Theorem:
    """Two values of one function are equal if their arguments are."""
    same = left.op == right.op == "apply" and left.data == right.data
    _require(same and len(left.args) == len(right.args) > 0, "the terms are not values of one function")
    return _theorem("congruence", reduce(and_, map(equal, left.args, right.args)) >> equal(left, right))


def sum_bound(over: Term, body: Term) -> Theorem:
    """A sum of nonnegative terms is at least each of them."""
    return _theorem(
        "sum bound",
        quantified("forall", (over,), body >= 0) >> quantified("forall", (over,), total(over, body) >= body),
    )


def sum_exchange(outer: Term, inner: Term, body: Term) -> Theorem:
    """Two finite sums commute."""
    return _theorem("sum exchange", equal(total(outer, total(inner, body)), total(inner, total(outer, body))))


def satisfiable(hypotheses: Iterable[Formula], point: Point) -> None:
    """Refuse unless every hypothesis is true at `point`, in exact arithmetic."""
    _require(
        all(evaluate(hypothesis, point) is True for hypothesis in hypotheses),
        "a hypothesis fails at the point",
    )
