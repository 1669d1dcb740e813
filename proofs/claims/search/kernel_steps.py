"""Single steps of a proof about polynomials: each is put to the kernel, and described in a line."""

import operator
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce

from proofs.claims.search.constraints import Constraint, Polynomial, Product, Rational, Sum
from proofs.kernel import rules as kernel
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import FALSE, ZERO, Formula, Real, Term, node, real, shape, substitute, term


@dataclass(frozen=True)
class Proof:
    """A theorem, and lines that tell a reader how it was reached."""

    theorem: Theorem
    lines: tuple[str, ...] = ()

    def uses(self, constraint: Constraint) -> bool:
        """Whether `constraint` is a hypothesis."""
        return formula_of(constraint) in self.theorem.hypotheses


def fraction(value: Rational) -> Fraction:
    """SymPy's rational with Python's own integers."""
    return Fraction(int(value.numerator), int(value.denominator))


@lru_cache(maxsize=4096)
def term_of(polynomial: Polynomial) -> Term:
    """`polynomial` as a shallow tree."""
    variables = [real(symbol.name) for symbol in polynomial.ring.symbols]
    parts = []
    for powers, c in polynomial.terms():
        factors = [v**n if n > 1 else v for v, n in zip(variables, powers, strict=True) if n]
        parts.append(reduce(operator.mul, factors if factors and c == 1 else [term(fraction(c)), *factors]))
    while parts[1:]:
        parts = [reduce(operator.add, parts[n : n + 2]) for n in range(0, len(parts), 2)]
    return parts[0] if parts else ZERO


def formula_of(constraint: Constraint) -> Formula:
    """`constraint` in the kernel's syntax."""
    return node(Formula, constraint.relation, (term_of(constraint.polynomial), ZERO))


def stated(constraint: Constraint) -> str:
    """`constraint` as the parser reads it."""
    return f"{shown(constraint.polynomial)} {constraint.relation} 0"


def shown(polynomial: Polynomial) -> str:
    """`polynomial` as the parser reads it."""
    return str(polynomial).replace("**", "^")


def contradiction(parts: Sum, goal: Constraint | None = None) -> Proof:
    """Falsity, because `parts` add up to 0. If `goal` stands alone in them, they are shown as its value."""
    theorem = kernel.certificate(FALSE, _summands(parts))
    uses = [product for product in parts.products if goal in product.factors]
    if goal is None or len(uses) != 1 or uses[0].factors != (goal,) or uses[0].root != 1:
        return Proof(theorem, (f"0 = {_text(parts, 1)} > 0",))
    rest = Sum([product for product in parts.products if product is not uses[0]], parts.cofactors)
    left, right = shown(-goal.polynomial), _text(rest, uses[0].weight)
    return Proof(
        theorem, () if right in (left, f"({left})") else (f"{left} = {right} {goal.opposite.relation} 0",)
    )


def identity(wanted: Constraint, parts: Sum, values: Mapping[Term, Term] | None = None) -> Proof:
    """`wanted`, with `values` for its variables, because it is the sum of `parts`."""
    return Proof(kernel.certificate(substitute(formula_of(wanted), values or {}), _summands(parts)))


def concluded(wanted: Constraint, refutation: Proof) -> Proof:
    """An inequality, from a refutation of its opposite."""
    claim = formula_of(wanted)
    opposite = kernel.certificate(formula_of(wanted.opposite), [(1, [kernel.assume(~claim)])])
    return Proof(kernel.by_contradiction(claim, kernel.cut(opposite, refutation.theorem)), refutation.lines)


def nonzero(equation: Constraint, refutation: Proof) -> Proof:
    """That the square of a polynomial is positive, from a refutation of its being zero."""
    square = positive_square(kernel.by_contradiction(~formula_of(equation), refutation.theorem))
    wanted = formula_of(Constraint(equation.polynomial**2, ">"))
    return Proof(kernel.certificate(wanted, [(1, [square])]), refutation.lines)


def positive_square(unequal: Theorem) -> Theorem:
    """From a ≠ b: (a − b)² > 0."""
    cases = shape(unequal.claim)[1]
    claim = (cases[0].args[0] - cases[0].args[1]) ** 2 > 0
    opposite = kernel.assume(~claim)
    first, second = (
        kernel.certificate(FALSE, [(1, [side, side]), (1, [opposite])]) for side in map(kernel.assume, cases)
    )
    return kernel.by_contradiction(claim, kernel.cases(unequal, first, second))


def after(lemmas: Sequence[Proof], proof: Proof) -> Proof:
    """`proof`, without the hypotheses that `lemmas` show. A lemma may use those before it."""
    for lemma in reversed(lemmas):
        if lemma.theorem.claim in proof.theorem.hypotheses:
            proof = Proof(kernel.cut(lemma.theorem, proof.theorem), (*lemma.lines, *proof.lines))
    return proof


def in_case(case: str, proof: Proof) -> Proof:
    """`proof`, with its lines under a heading."""
    return Proof(
        proof.theorem, (f"if {case}:", *(f"  {line}" for line in proof.lines)) if proof.lines else ()
    )


def specialised(proof: Proof, values: Mapping[Term, Term]) -> Proof:
    """`proof` with `values` for variables."""
    used = {variable for h in (*proof.theorem.hypotheses, proof.theorem.claim) for variable in h.free}
    values = {variable: value for variable, value in values.items() if variable in used}
    return Proof(kernel.specialise(proof.theorem, values), proof.lines) if values else proof


def _summands(parts: Sum) -> list[tuple[Real, Sequence[Theorem]]]:
    summands: list[tuple[Real, Sequence[Theorem]]] = []
    for product in parts.products:
        facts = [assumed(factor) for factor in product.factors]
        if product.root != 1:
            power = term_of(product.root) ** 2
            facts.append(kernel.certificate(power >= 0, [(power, [])]))
        summands.append((fraction(product.weight), facts))
    return summands + [(term_of(cofactor), [assumed(c)]) for c, cofactor in parts.cofactors.items()]


@lru_cache(maxsize=4096)
def assumed(constraint: Constraint) -> Theorem:
    """`constraint`, under itself."""
    return kernel.assume(formula_of(constraint))


def _text(parts: Sum, unit: Rational) -> str:
    texts = [_product_text(product, unit) for product in parts.products]
    texts += [
        f"{_power(cofactor / unit, 1)}*{_power(c.polynomial, 1)}" for c, cofactor in parts.cofactors.items()
    ]
    return " + ".join(texts) or "0"


def _product_text(product: Product, unit: Rational) -> str:
    pieces = [
        _power(factor.polynomial, n)
        for factor, n in Counter(product.factors).items()
        if factor.polynomial != 1
    ]
    pieces += [_power(product.root, 2)] if product.root != 1 else []
    return "*".join([str(product.weight / unit)] * (product.weight != unit or not pieces) + pieces)


def _power(polynomial: Polynomial, exponent: int) -> str:
    base = shown(polynomial) if polynomial.is_generator else f"({shown(polynomial)})"
    return f"{base}^{exponent}" if exponent > 1 else base
