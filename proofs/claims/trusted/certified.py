"""What it takes for theorems of the kernel to prove a claim. Trusted, with the parser and the kernel."""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction

from proofs.claims.trusted.syntax import Claim, Comparison, Expression, Power, Product, Sum, denominators
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import ONE, Formula, Term, equal, real, term


def balanced(combine: Callable[[Term, Term], Term], parts: Sequence[Term]) -> Term:
    """`parts` combined as a shallow tree."""
    middle = len(parts) // 2
    return (
        combine(balanced(combine, parts[:middle]), balanced(combine, parts[middle:])) if middle else parts[0]
    )


def term_of(expression: Expression) -> Term:
    """`expression` in the kernel's syntax."""
    match expression:
        case str():
            return real(expression)
        case Fraction():
            return term(expression)
        case Sum(terms):
            return balanced(operator.add, [term_of(part) for part in terms])
        case Product(factors):
            return balanced(operator.mul, [term_of(part) for part in factors])
        case Power(base, exponent):
            root = term_of(base) if exponent > 0 else ONE / term_of(base)
            return root ** abs(exponent) if exponent else ONE


def related(value: Term, relation: str) -> Formula:
    """`value relation 0`."""
    return {">=": value >= 0, ">": value > 0, "==": equal(value, 0), "!=": ~equal(value, 0)}[relation]


def formula_of(comparison: Comparison) -> Formula:
    """`comparison` in the kernel's syntax."""
    return related(term_of(comparison.expression), comparison.relation)


def establishes(theorems: Sequence[Theorem], claim: Claim) -> bool:
    """Whether `theorems` show every denominator nonzero and every goal true, with nothing assumed.

    A theorem may use a hypothesis only after earlier ones have shown its denominators nonzero.
    """
    needs = {formula_of(h): {formula_of(d) for d in denominators(h)} for h in claim.hypotheses}
    shown: set[Formula] = set()
    for theorem in theorems:
        if theorem.assumed or not all(h in needs and needs[h] <= shown for h in theorem.hypotheses):
            return False
        shown.add(theorem.claim)
    wanted = (*denominators(*claim.hypotheses, *claim.goals), *claim.goals)
    return all(formula_of(comparison) in shown for comparison in wanted)
