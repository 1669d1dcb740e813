"""From a claim about rational functions to signs of polynomials, and back."""

import operator
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from sympy import QQ, Symbol, grevlex, ring

from proofs.claims.clearing import as_fraction
from proofs.claims.search.ideal import Polynomial
from proofs.claims.search.kernel_steps import Fact, Steps, positive_square, stated, term_of_polynomial
from proofs.claims.search.refutation import MAX_EFFORT, Constraint
from proofs.claims.search.signs import Signs, factored
from proofs.claims.trusted.certified import balanced, formula_of, related, term_of
from proofs.claims.trusted.syntax import (
    Claim,
    Comparison,
    Expression,
    Point,
    Power,
    Product,
    Sum,
    denominators,
    parts,
)
from proofs.kernel import rules as kernel
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import FALSE, Formula, Real, shape


@dataclass(frozen=True)
class Proof:
    """Theorems for the denominators and the goals, and the identities that they rest on."""

    theorems: list[Theorem]
    steps: list[str]


def search(claim: Claim, witness: Point | None = None) -> Proof | None:
    """Look for a proof, with ever larger certificates. `witness` is a point that meets the hypotheses."""
    prover = _Prover(claim, witness)
    for effort in range(MAX_EFFORT + 1):
        prover.signs.effort = effort
        if prover.advance():
            theorems = list(prover.proved.values())
            return Proof(theorems, prover.steps.lines(theorems))
    return None


@dataclass(frozen=True)
class _Cleared:
    """`polynomial` is an expression times the polynomials of `positives`."""

    polynomial: Polynomial
    positives: list[Fact]

    def times(self, theorem: Theorem, multiplier: Real = 1) -> tuple[Real, Sequence[Theorem]]:
        return multiplier, [theorem, *(fact.theorem for fact in self.positives)]


class _Prover:
    def __init__(self, claim: Claim, witness: Point | None) -> None:
        names = claim.variables or ["x"]
        self.ring, *generators = ring([Symbol(name) for name in names], QQ, grevlex)
        self.variables = dict(zip(names, generators, strict=True))
        self.claim, self.unused = claim, list(claim.hypotheses)
        self.steps = Steps()
        self.signs = Signs(self.steps, witness)
        self.proved: dict[Comparison, Theorem] = {}

    def advance(self) -> bool:
        """Prove what can be proved at the present effort. Whether that is everything."""
        divisors = denominators(*self.claim.hypotheses, *self.claim.goals)
        while True:
            for hypothesis in [h for h in self.unused if self.is_defined(h)]:
                self.unused.remove(hypothesis)
                self.learn(hypothesis)
            if not any(self.attempt(d) for d in divisors if d not in self.proved and self.is_defined(d)):
                break
        return all(d in self.proved for d in divisors) and all(map(self.attempt, self.claim.goals))

    def is_defined(self, comparison: Comparison) -> bool:
        return all(d in self.proved for d in denominators(comparison))

    def attempt(self, goal: Comparison) -> bool:
        if goal not in self.proved and (theorem := self.termwise(goal) or self.prove(goal)):
            self.proved[goal] = theorem
        return goal in self.proved

    def certificate(
        self, claim: Formula, summands: Sequence[tuple[Real, Sequence[Theorem]]], about: Comparison
    ) -> Theorem:
        return kernel.certificate(claim, summands, [self.proved[d] for d in denominators(about)])

    def fraction(self, expression: Expression) -> tuple[Polynomial, Counter[Polynomial]]:
        def leaf(part: Fraction | str) -> Polynomial:
            return self.variables[part] if isinstance(part, str) else self.ring(QQ(*part.as_integer_ratio()))

        def invert(polynomial: Polynomial) -> tuple[Polynomial, Any]:
            constant, factors = factored(polynomial)
            return self.ring(1 / constant), factors

        return as_fraction(expression, leaf, invert)

    def cleared(self, expression: Expression) -> _Cleared:
        top, bottom = self.fraction(expression)
        positives = []
        for factor, count in bottom.items():
            while count and top and not top.rem(factor):
                top, count = top.quo(factor), count - 1
            if top and count:
                found = self.signs.nonzero(factor)
                assert found, "a factor of a denominator that was shown nonzero"
                unit, fact = found
                positives += [fact] * (count if unit.is_ground else (count + 1) // 2)
                top *= unit ** (count if unit.is_ground else count % 2)
        return _Cleared(top, positives)

    def learn(self, hypothesis: Comparison) -> None:
        cleared, theorem = self.cleared(hypothesis.expression), kernel.assume(formula_of(hypothesis))
        polynomial, relation = cleared.polynomial, hypothesis.relation
        if relation == "!=":
            self.signs.splits.append(polynomial)
            polynomial, relation, theorem = polynomial**2, ">", positive_square(theorem)
            cleared = _Cleared(polynomial, cleared.positives * 2)
        claim = related(term_of_polynomial(polynomial), relation)
        fact = Fact(polynomial, relation, self.certificate(claim, [cleared.times(theorem)], hypothesis))
        self.signs.facts.append(fact)
        if cleared.positives:
            self.steps.note(fact.theorem, f"{hypothesis.text} gives {stated(polynomial, relation)}")

    def termwise(self, goal: Comparison) -> Theorem | None:
        """A sum that was written with squares and no minus: expanding it would hide why it holds."""
        terms = _terms(goal.expression)
        if (
            goal.relation != ">="
            or not any(map(_is_square, parts(goal.expression)))
            or any(map(_has_minus, terms))
        ):
            return None
        theorems = []
        for part in terms:
            piece = Comparison(part, ">=")
            if _is_square(part):
                theorems.append(kernel.certificate(formula_of(piece), [(term_of(part), [])]))
            elif terms[1:] and (theorem := self.prove(piece)):
                theorems.append(theorem)
            else:
                return None
        whole = self.certificate(formula_of(goal), [(1, [theorem]) for theorem in theorems], goal)
        return self.steps.note(whole, f"{goal.text} term by term")

    def prove(self, goal: Comparison) -> Theorem | None:
        cleared, claim = self.cleared(goal.expression), formula_of(goal)
        opposite = kernel.assume(~claim)
        if goal.relation == "!=":
            contradiction = self.not_zero(goal, cleared, opposite)
        elif goal.relation != "==":
            contradiction = self.sign(goal, cleared, opposite, Constraint(cleared.polynomial, goal.relation))
        elif not cleared.polynomial:
            return self.steps.note(self.certificate(claim, [], goal), f"{goal.text} by expansion")
        else:
            below, above = map(kernel.assume, shape(opposite.claim)[1])
            first = self.sign(goal, cleared, below, Constraint(cleared.polynomial, ">="))
            second = first and self.sign(goal, cleared, above, Constraint(-cleared.polynomial, ">="))
            contradiction = first and second and kernel.cases(opposite, first, second)
        if contradiction is None:
            return None
        theorem = kernel.by_contradiction(claim, contradiction)
        if goal in self.claim.goals and cleared.positives:
            self.steps.note(theorem, f"{goal.text} clears to {stated(cleared.polynomial, goal.relation)}")
        return theorem

    def sign(
        self, goal: Comparison, cleared: _Cleared, opposite: Theorem, wanted: Constraint
    ) -> Theorem | None:
        """A contradiction between `opposite` and the sign `wanted` of the cleared expression."""
        fact = self.signs.prove(wanted)
        return self.certificate(FALSE, [(1, [fact.theorem]), cleared.times(opposite)], goal) if fact else None

    def not_zero(self, goal: Comparison, cleared: _Cleared, zero: Theorem) -> Theorem | None:
        """A contradiction between `zero` and the factors being nonzero."""
        if not cleared.polynomial:
            return None
        constant, factors = factored(cleared.polynomial)
        units, theorems = [term_of_polynomial(self.ring(-1 / constant))], []
        for factor, count in factors:
            if (found := self.signs.nonzero(factor)) is None:
                return None
            units.append(term_of_polynomial(found[0]) ** count)
            theorems += [found[1].theorem] * count
        return self.certificate(
            FALSE, [(1, theorems), cleared.times(zero, balanced(operator.mul, units))], goal
        )


def _terms(expression: Expression) -> list[Expression]:
    if isinstance(expression, Sum):
        return [term for part in expression.terms for term in _terms(part)]
    return [] if expression == 0 else [expression]


def _is_square(part: Expression) -> bool:
    return (
        isinstance(part, Power)
        and isinstance(part.base, Sum)
        and part.exponent != 0
        and part.exponent % 2 == 0
    )


def _has_minus(part: Expression) -> bool:
    first = part.factors[0] if isinstance(part, Product) else part
    return isinstance(first, Fraction) and first < 0
