"""The proof kernel. Only the rules of this module make a `Theorem`.

    assume, cut, clash, by_contradiction    hypotheses
    conjunct, cases                         and, or
    instance, obtain, specialise            for all, there exists, free variables and functions
    congruence                              equal arguments give equal values
    certificate                             identities and signs; a denominator is cleared once shown nonzero
    meaning                                 maxima, minima, absolute values, steps, choices and square roots
    sum_bound, sum_exchange, induction      finite sets
    satisfiable                             hypotheses hold at a rational point
    admit                                   a step taken on trust, which every consequence then lists

Convexity, continuity and the convex envelope are formulas of this logic, and need no rule of their own.
"""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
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
    """`claim` holds wherever all `hypotheses` do, if the steps in `assumed` are right.

    It was made by `rule` from `premises`. `details` is the rest of what the rule was given, so that another
    prover can take the same step.
    """

    hypotheses: frozenset[Formula]
    claim: Formula
    assumed: frozenset[str]
    rule: str
    premises: tuple["Theorem", ...]
    details: tuple[Any, ...]

    def __init__(self, *_: object, **__: object) -> None:
        raise ProofError("only the kernel's rules make a theorem")

    def __init_subclass__(cls) -> None:
        raise ProofError("only the kernel's rules make a theorem")


def _theorem(
    rule: str,
    claim: Formula,
    premises: Sequence[Theorem] = (),
    hypotheses: Iterable[Formula] | None = None,
    details: tuple[Any, ...] = (),
) -> Theorem:
    _require(type(claim) is Formula and all(type(p) is Theorem for p in premises), "not a theorem")
    if hypotheses is None:
        hypotheses = frozenset().union(*(premise.hypotheses for premise in premises))
    assumed = frozenset(details if rule == "admit" else ()).union(*(premise.assumed for premise in premises))
    made = object.__new__(Theorem)
    vars(made).update(hypotheses=frozenset(hypotheses), claim=claim, assumed=assumed)
    vars(made).update(rule=rule, premises=tuple(premises), details=details)
    return made


def ancestors(theorem: Theorem, known: Container[Theorem] = ()) -> Iterator[Theorem]:
    """The theorems of a derivation, each once. Those in `known` are listed but not entered."""
    seen, waiting = {theorem}, [theorem]
    while waiting:
        yield (current := waiting.pop())
        if current not in known:
            fresh = [premise for premise in dict.fromkeys(current.premises) if premise not in seen]
            seen.update(fresh)
            waiting += fresh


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
    return _theorem("admit", claim, premises, details=(str(reason),))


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
    return _theorem("conjunct", _operands(theorem, "and")[position], [theorem], details=(position,))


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
    """The theorem with terms in place of free variables and functions, in its hypotheses too."""
    values = dict(values)
    hypotheses = [_at(hypothesis, values) for hypothesis in theorem.hypotheses]
    return _theorem("specialise", _at(theorem.claim, values), [theorem], hypotheses, tuple(values.items()))


def instance(theorem: Theorem, value: Real) -> Theorem:
    """From ⊢ for all x, A(x): ⊢ A(value)."""
    variable, body = _operands(theorem, "forall")
    return _theorem("instance", _at(body, {variable: term(value)}), [theorem], details=(term(value),))


def obtain(theorem: Theorem, name: Term, refutation: Theorem) -> Theorem:
    """From ⊢ some x has A(x), and a contradiction under A(name) that knows nothing else of `name`: one."""
    variable, body = _operands(theorem, "exists")
    others = _discharged(refutation, _at(body, {variable: name}))
    _require(name.op == variable.op, "the name must be a variable of the same kind")
    _require(all(name not in other.free for other in (theorem.claim, *others)), "the name is not fresh")
    return _theorem("obtain", FALSE, (theorem, refutation), theorem.hypotheses | others, (name,))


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
    products, nonzero = tuple((term(factor), tuple(facts)) for factor, facts in summands), tuple(nonzero)
    relation, sides = shape(claim)
    _require(relation in (">=", ">", "="), "a certificate proves one comparison")
    parts, signs = [sides[1] - sides[0]], set()
    for factor, facts in products:
        shapes = [shape(fact.claim) for fact in facts]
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
    premises = [*(fact for _, facts in products for fact in facts), *nonzero]
    return _theorem("certificate", claim, premises, details=(products, nonzero))


def denominator(theorem: Theorem) -> Term:
    """The term d of a theorem d > 0, d < 0 or not d = 0."""
    claim = theorem.claim
    comparison = claim.args[0] if claim.op == "not" else claim
    strict = comparison.op == "=" if claim.op == "not" else comparison.op in ("<", ">")
    _require(strict and comparison.args[1] is ZERO, "the theorem does not show a denominator nonzero")
    found: Term = comparison.args[0]
    return found


def meaning(value: Term) -> Theorem:
    """What a square root is, or what a term that is defined by cases equals in each."""
    _require(value.op in ("sqrt", "max", "min", "abs", "step", "if"), "the term is not defined by cases")
    a, b, c = (*value.args, ZERO, ZERO)[:3]
    if value.op == "sqrt":
        return _theorem("meaning", (a >= 0) >> ((value >= 0) & equal(value * value, a)), details=(value,))
    edge = b if value.op in ("max", "min") else ZERO
    above, otherwise = {"max": (a, b), "min": (b, a), "abs": (a, -a), "step": (1, 0), "if": (b, c)}[value.op]
    claim = ((a > edge) & equal(value, above)) | ((a <= edge) & equal(value, otherwise))
    return _theorem("meaning", claim, details=(value,))


def congruence(left: Term, right: Term) -> Theorem:
    """Two values of one function are equal if their arguments are."""
    same = left.op == right.op == "apply" and left.data == right.data
    _require(same and len(left.args) == len(right.args) > 0, "the terms are not values of one function")
    claim = reduce(and_, map(equal, left.args, right.args)) >> equal(left, right)
    return _theorem("congruence", claim, details=(left, right))


def sum_bound(over: Term, body: Term) -> Theorem:
    """A sum of nonnegative terms is at least each of them."""
    nonnegative, bounded = (quantified("forall", (over,), c) for c in (body >= 0, total(over, body) >= body))
    return _theorem("sum bound", nonnegative >> bounded, details=(over, term(body)))


def sum_exchange(outer: Term, inner: Term, body: Term) -> Theorem:
    """Two finite sums commute."""
    claim = equal(total(outer, total(inner, body)), total(inner, total(outer, body)))
    return _theorem("sum exchange", claim, details=(outer, inner, term(body)))


def induction(over: Term, earlier: Term, rank: Term, claim: Formula) -> Theorem:
    """`claim` holds of all of a finite set, if it passes to each member from those of lower rank."""
    _require(over.op == "index", "induction needs a finite set")
    _require(earlier not in (over, *rank.free, *claim.free), "the name is not fresh")
    before = (substitute(rank, {over: earlier}) < rank) >> _at(claim, {over: earlier})
    passed_on = quantified("forall", (earlier,), before) >> claim
    principle = quantified("forall", (over,), passed_on) >> quantified("forall", (over,), claim)
    return _theorem("induction", principle, details=(over, rank, claim))


def satisfiable(hypotheses: Iterable[Formula], point: Point) -> None:
    """Refuse unless every hypothesis is true at `point`, in exact arithmetic."""
    _require(
        all(evaluate(hypothesis, point) is True for hypothesis in hypotheses),
        "a hypothesis fails at the point",
    )
