"""Squaring an inequality a + b·r, to rid it of a square root r: it is multiplied by ±(a − b·r)."""

from dataclasses import dataclass
from functools import partial

from sympy import QQ

from proofs.claims.search import kernel_steps as steps
from proofs.claims.search.changes import Change, Solved, coefficients, kept
from proofs.claims.search.constraints import Constraint, Polynomial, Product, Rational, Sum, System, signs_of
from proofs.claims.search.equations import solved
from proofs.claims.search.kernel_steps import Proof
from proofs.claims.search.scheduling import Search, then
from proofs.claims.search.signs import Signs, by_cases, price_of, through


def by_squaring(signs: Signs, system: System) -> Search[Proof]:
    """A refutation that starts by squaring the last inequality with a root in it."""
    if not (found := _root_in_inequality(system)):
        return None
    whole, equation, variable = found
    yield price_of(system) * len(whole.polynomial) ** 0.5
    if not (solving := (yield from solved(signs, system, equation, variable))):
        return None
    others = tuple(c for c in system if c != whole)
    squaring = _Squaring(signs, whole, signs_of(system)[variable], *solving)
    parts = coefficients(whole.polynomial, variable)
    if max(parts) > 1:
        return (yield from squaring.reduced(others, whole.polynomial, (whole,)))
    a, b = parts.get(0, whole.polynomial.ring.zero), parts[1]
    if signed := (yield from signs.sign(others, b, ">=")):
        is_rising = signed[0] == Constraint(b, ">=")
        search = squaring.rising(others, a, b) if is_rising else squaring.falling(others, a, b, signed[0])
        return (yield from then(search, partial(steps.after, [signed[1]])))
    above = Constraint(b, ">")
    falling = squaring.falling((*others, above.opposite), a, b, above.opposite)
    return (yield from by_cases(above, squaring.rising((*others, above), a, b), falling))


@dataclass(frozen=True)
class _Squaring:
    """`whole` is a + b·r, `root` is r ≥ 0, and `square` gives r² by `lemmas`."""

    signs: Signs
    whole: Constraint
    root: Constraint
    square: Solved
    lemmas: list[Proof]

    def falling(self, others: System, a: Polynomial, b: Polynomial, minus_b: Constraint) -> Search[Proof]:
        """If b ≤ 0, then a − b·r ≥ a ≥ a + b·r."""
        conjugate = a - b * self.root.polynomial
        first, first_lemma = self._derived(a, QQ(1), b.content(), (minus_b, self.root))
        second, second_lemma = self._derived(conjugate, QQ(1), 2 * b.content(), (minus_b, self.root))
        proof = yield from self._times((*others, first), second)
        return proof and steps.after([first_lemma, second_lemma], proof)

    def rising(self, others: System, a: Polynomial, b: Polynomial) -> Search[Proof]:
        """Either b·r − a has the sign of a + b·r, or a does."""
        larger = Constraint(difference := b * self.root.polynomial - a, self.whole.relation)
        first, lemma = self._derived(a, QQ(1, 2), difference.content() / 2, (larger.opposite,))
        otherwise = then(self.signs.refute((*others, first)), partial(steps.after, [lemma]))
        return by_cases(larger, self._times(others, larger), otherwise)

    def reduced(self, others: System, product: Polynomial, factors: tuple[Constraint, ...]) -> Search[Proof]:
        """With the `product` of `factors` for the goal, and r² replaced in it."""
        goal = self.square.applied(product, self.whole.relation, factors)
        change = Change([*map(kept, others), goal], remark=f"square, by {steps.stated(self.square.equation)}")
        return through(change, self.signs.refute, self.lemmas)

    def _times(self, others: System, conjugate: Constraint) -> Search[Proof]:
        return self.reduced(others, self.whole.polynomial * conjugate.polynomial, (self.whole, conjugate))

    def _derived(
        self, polynomial: Polynomial, own: Rational, weight: Rational, factors: tuple[Constraint, ...]
    ) -> tuple[Constraint, Proof]:
        """`polynomial` is `own` times a + b·r, plus `weight` times `factors`."""
        one, scale = polynomial.ring.one, polynomial.content() or QQ(1)
        wanted = Constraint(polynomial, self.whole.relation)
        parts = Sum([Product(own / scale, (self.whole,), one), Product(weight / scale, factors, one)])
        return wanted, steps.identity(wanted, parts)


def _root_in_inequality(system: System) -> tuple[Constraint, Constraint, int] | None:
    """The last inequality in a variable r ≥ 0 whose only equation is p·r² + q = 0; that equation; r."""
    signs = signs_of(system)
    equations = [c for c in system if c.relation == "="]
    roots: dict[int, Constraint] = {}
    for equation in equations:
        own = equation.variables.difference(*(other.variables for other in equations if other != equation))
        squares = [
            k for k in sorted(own & signs.keys()) if coefficients(equation.polynomial, k).keys() == {0, 2}
        ]
        # With two roots from one equation, squaring either would bring back the other.
        roots |= dict.fromkeys(squares[:1], equation)
    for whole in reversed(system):
        if whole.relation != "=" and not whole.is_sign and (present := whole.variables & roots.keys()):
            return whole, roots[min(present)], min(present)
    return None
