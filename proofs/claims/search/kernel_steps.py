"""Single steps of a proof about polynomials: each is put to the kernel, and described in a line."""

import math
import operator
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from proofs.claims.search.ideal import Polynomial
from proofs.claims.search.refutation import Constraint, Refutation
from proofs.claims.search.rounding import Term as Square
from proofs.claims.trusted.certified import balanced, related
from proofs.exports.obligations import ancestors
from proofs.kernel import rules as kernel
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import FALSE, ZERO, Real, Term, real, shape, term

_Summands = list[tuple[Real, Sequence[Theorem]]]


@dataclass(frozen=True)
class Fact(Constraint):
    """A constraint, and a theorem whose larger side less its smaller side is the polynomial."""

    theorem: Theorem


def term_of_polynomial(polynomial: Polynomial) -> Term:
    """`polynomial` in the kernel's syntax."""
    variables = [real(symbol.name) for symbol in polynomial.ring.symbols]
    monomials = [
        math.prod(
            (v**n for v, n in zip(variables, powers, strict=True) if n),
            start=term(Fraction(int(c.numerator), int(c.denominator))),
        )
        for powers, c in polynomial.terms()
    ]
    return balanced(operator.add, monomials or [ZERO])


def supposed(constraint: Constraint) -> tuple[Fact, Fact]:
    """An inequality and its negation, each assumed."""
    claim = related(term_of_polynomial(constraint.polynomial), constraint.relation)
    return (
        Fact(constraint.polynomial, constraint.relation, kernel.assume(claim)),
        Fact(-constraint.polynomial, ">=" if constraint.relation == ">" else ">", kernel.assume(~claim)),
    )


def positive_square(nonzero: Theorem) -> Theorem:
    """From t ≠ 0: t·t > 0."""
    sides = [kernel.assume(side) for side in shape(nonzero.claim)[1]]
    value = kernel.denominator(nonzero)
    claim = value * value > 0
    opposite = kernel.assume(~claim)
    first, second = (kernel.certificate(FALSE, [(1, [side, side]), (1, [opposite])]) for side in sides)
    return kernel.by_contradiction(claim, kernel.cases(nonzero, first, second))


def stated(polynomial: Polynomial, relation: str) -> str:
    """`polynomial relation 0` as the parser reads it."""
    return f"{_shown(polynomial)} {relation.replace('==', '=')} 0"


def _power(polynomial: Polynomial, exponent: int) -> str:
    base = _shown(polynomial) if polynomial.is_generator else f"({_shown(polynomial)})"
    return f"{base}^{exponent}" if exponent > 1 else base


def _shown(polynomial: Polynomial) -> str:
    return str(polynomial).replace("**", "^")


class Steps:
    """Makes theorems, and remembers a line for each."""

    def __init__(self) -> None:
        self._lines: dict[Theorem, str] = {}

    def note(self, theorem: Theorem, line: str) -> Theorem:
        """Describe `theorem`."""
        self._lines[theorem] = line
        return theorem

    def suppose(self, theorem: Theorem, case: Fact) -> None:
        """Say that the step of `theorem` was made in one case only."""
        self._lines[theorem] = f"if {stated(case.polynomial, case.relation)}: {self._lines[theorem]}"

    def lines(self, theorems: Iterable[Theorem]) -> list[str]:
        """The lines of the steps that `theorems` rest on, in the order they were made."""
        used = {ancestor for theorem in theorems for ancestor in ancestors(theorem)}
        return list(dict.fromkeys(line for theorem, line in self._lines.items() if theorem in used))

    def conclude(self, goal: Constraint, facts: Sequence[Fact], refutation: Refutation) -> Fact:
        """`goal`, from a refutation of `facts` whose last is its negation."""
        claim, last = ~facts[-1].theorem.claim, len(facts) - 1
        uses = [square for square in refutation.terms if last in square.factors]
        if len(uses) != 1 or uses[0].factors != (last,) or uses[0].root != 1:
            theorem = kernel.by_contradiction(claim, self.contradiction(facts, refutation))
            return Fact(goal.polynomial, goal.relation, theorem)
        weight = uses[0].weight
        rest = Refutation(
            [Square(s.weight / weight, s.factors, s.root) for s in refutation.terms if s is not uses[0]],
            {k: cofactor / weight for k, cofactor in refutation.cofactors.items()},
        )
        return self.identity(goal, facts, rest)

    def identity(self, goal: Constraint, facts: Sequence[Fact], parts: Refutation) -> Fact:
        """`goal`, because its polynomial is the sum of `parts`."""
        summands, text = _sum(facts, parts)
        theorem = kernel.certificate(related(term_of_polynomial(goal.polynomial), goal.relation), summands)
        left = _shown(goal.polynomial)
        if text not in (left, f"({left})"):
            self.note(theorem, f"{left} = {text} {goal.relation} 0")
        return Fact(goal.polynomial, goal.relation, theorem)

    def contradiction(self, facts: Sequence[Fact], refutation: Refutation) -> Theorem:
        """Falsity, from a refutation of `facts` whose last is a supposition."""
        summands, text = _sum(facts, refutation)
        last = facts[-1]
        shown = stated(-last.polynomial, ">=" if last.relation == ">" else ">")
        if last.relation == "==":
            shown = stated(last.polynomial, "!=")
        line = f"{shown}, or else " if last.polynomial else ""
        return self.note(kernel.certificate(FALSE, summands), f"{line}0 = {text} > 0")


def _sum(facts: Sequence[Fact], parts: Refutation) -> tuple[_Summands, str]:
    summands: _Summands = []
    texts = []
    for square in parts.terms:
        used = [facts[k] for k in square.factors]
        theorems = [fact.theorem for fact in used]
        weight = Fraction(int(square.weight.numerator), int(square.weight.denominator))
        pieces = [_power(polynomial, n) for polynomial, n in Counter(f.polynomial for f in used).items()]
        if square.root != 1:
            power = term_of_polynomial(square.root) ** 2
            theorems.append(kernel.certificate(power >= 0, [(power, [])]))
            pieces.append(_power(square.root, 2))
        summands.append((weight, theorems))
        texts.append("*".join([str(weight)] * (weight != 1 or not pieces) + pieces))
    for k, cofactor in parts.cofactors.items():
        summands.append((term_of_polynomial(cofactor), [facts[k].theorem]))
        texts.append(f"{_power(cofactor, 1)}*{_power(facts[k].polynomial, 1)}")
    return summands, " + ".join(texts) or "0"
