"""From comparisons to polynomial constraints: denominators are cleared, and functions become variables."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sympy import QQ

from proofs.claims.clearing import Quotient, clearer
from proofs.claims.search import kernel_steps as steps
from proofs.claims.search.constraints import Constraint, Polynomial, System, factored, fresh_names, ring_of
from proofs.claims.search.functions import FUNCTIONS, nonzero_denominators
from proofs.claims.search.kernel_steps import Proof
from proofs.claims.search.refuter import Refuter
from proofs.claims.search.scheduling import Search
from proofs.claims.search.signs import Method, Positive
from proofs.claims.trusted.statements import Claim, parts
from proofs.kernel import rules as kernel
from proofs.kernel.display import text
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import Formula, Term, real, shape, substitute


@dataclass(frozen=True)
class _Cleared:
    """`constraint` is `weight` times the comparison and the factors of `positive`."""

    comparison: Theorem
    constraint: Constraint
    weight: Any
    positive: Positive


class Translation:
    """Refutes comparisons among the terms of `claim`."""

    def __init__(self, claim: Claim) -> None:
        terms = parts(*(statement.formula for statement in claim.statements))
        # Outer functions come first, so that an equation that defines one is solved for it.
        functions = [part for part in reversed(terms) if part.op in FUNCTIONS]
        names = dict(zip(functions, fresh_names(claim.variables), strict=False))
        self._values = {real(name): function for function, name in names.items()}
        self._ring = ring_of((*names.values(), *claim.variables) or ("x",))
        self._variables = dict(zip([*functions, *map(real, claim.variables)], self._ring.gens, strict=False))
        self._cleared = clearer(self._leaf, self._inverse)
        by_cases = {name for function, name in names.items() if function.op != "sqrt"}
        self.refuter = Refuter({*claim.variables, *names.values()}, by_cases)
        self.meanings = [f"let {name} = {text(function)}" for function, name in reversed(names.items())]

    def refute(
        self, comparisons: Sequence[Theorem], known: Mapping[Formula, Theorem], method: Method
    ) -> Search[Proof]:
        """A contradiction among `comparisons`, whose denominators are `known` to be nonzero."""
        cleared: list[_Cleared] = []
        for comparison in comparisons:
            if found := (yield from self._constraint(comparison, tuple(c.constraint for c in cleared))):
                cleared.append(found)
        if not cleared or (proof := (yield from method(tuple(c.constraint for c in cleared)))) is None:
            return None
        proof = steps.specialised(proof, self._values)
        for c in reversed(cleared):
            claim = substitute(steps.formula_of(c.constraint), self._values)
            if claim in proof.theorem.hypotheses:
                lemmas = [steps.specialised(lemma, self._values) for lemma in c.positive.lemmas]
                proof = steps.after([*lemmas, self._lemma(c, claim, known)], proof)
        return proof

    def _constraint(self, comparison: Theorem, earlier: System) -> Search[_Cleared]:
        relation, (larger, smaller) = shape(comparison.claim)
        try:
            top, bottom = self._cleared(larger - smaller)
        except ZeroDivisionError:
            return None
        factors = []
        for factor, count in bottom.items():
            while count and top and not (division := top.div(factor))[1]:
                top, count = division[0], count - 1
            factors += [(factor, count)] if top and count else []
        if (positive := (yield from self.refuter.positive(earlier, factors, self.refuter.refute))) is None:
            return None
        top = top * positive.unit
        return _Cleared(comparison, Constraint(top, relation), 1 / top.content() if top else QQ(1), positive)

    def _lemma(self, cleared: _Cleared, claim: Formula, known: Mapping[Formula, Theorem]) -> Proof:
        comparison = cleared.comparison
        if comparison.claim is claim:
            return Proof(comparison)
        positives = (
            kernel.assume(substitute(steps.formula_of(f), self._values)) for f in cleared.positive.factors
        )
        nonzero = [known[formula] for formula in nonzero_denominators(comparison.claim)]
        theorem = kernel.certificate(
            claim, [(steps.fraction(cleared.weight), [comparison, *positives])], nonzero
        )
        line = f"clearing denominators gives {steps.stated(cleared.constraint)}"
        return Proof(theorem, (line,) if cleared.positive.factors else ())

    def _leaf(self, part: Term) -> Quotient:
        if part.op == "number":
            return self._ring(QQ(*part.data.as_integer_ratio())), Counter()
        return self._variables[part], Counter()

    def _inverse(self, polynomial: Polynomial) -> tuple[Polynomial, list[tuple[Polynomial, int]]]:
        constant, factors = factored(polynomial)
        return self._ring(1 / constant), factors
