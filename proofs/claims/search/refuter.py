"""Refuting a system of polynomial constraints: first what is always worth doing, then the lines of attack."""

from dataclasses import dataclass

from sympy import QQ

from proofs.claims.search import equations, inequalities, roots
from proofs.claims.search import kernel_steps as steps
from proofs.claims.search.changes import eliminated
from proofs.claims.search.constraints import (
    Constraint,
    Polynomial,
    Product,
    Sum,
    System,
    degree,
    factored,
    is_linear,
)
from proofs.claims.search.kernel_steps import Proof
from proofs.claims.search.scheduling import Search, race, slowed, then, within
from proofs.claims.search.signs import SECOND_CHOICE, SIDE_PRICE, Signs, price_of, through

# Each change or case costs a little more, so that no chain of cheap ones keeps the others waiting.
_DEEPER = 1.2


@dataclass(frozen=True)
class _Cancelled:
    """`whole` is `rest` times `root`² and the `known` constraints, which `lemmas` show."""

    whole: Constraint
    rest: Polynomial
    root: Polynomial
    known: list[Constraint]
    lemmas: list[Proof]

    @property
    def shorter(self) -> Constraint:
        return Constraint(self.rest, self.whole.relation)

    def undone(self, refutation: Proof) -> Proof:
        opposite = Product(self.rest.content(), (self.shorter.opposite, *self.known), self.root)
        parts = Sum([opposite, Product(QQ(1), (self.whole,), self.root.ring.one)])
        lemma = steps.concluded(self.shorter, steps.contradiction(parts, self.whole))
        return steps.after([*self.lemmas, lemma], refutation)


class Refuter(Signs):
    """The variables `defined` are eliminated as soon as an equation gives their value."""

    def __init__(self, reserved: set[str], defined: set[str]) -> None:
        super().__init__(reserved)
        self._defined = defined

    def refute(self, system: System) -> Search[Proof]:
        """A contradiction among the constraints of `system`, by any means."""
        return slowed(_DEEPER, self.unless_known(self._simplified, system))

    def _simplified(self, system: System) -> Search[Proof]:
        if is_linear(system):
            return (yield from self.identity(system))
        for equation, variable in equations.solvable(system):
            is_defined = equation.polynomial.ring.symbols[variable].name in self._defined
            if is_defined and (found := (yield from equations.solved(self, system, equation, variable))):
                return (yield from through(eliminated(system, found[0]), self.refute, found[1]))
        yield price_of(system)
        for position, c in enumerate(system):
            if (
                c.relation != "="
                and c.degree > 1
                and (cancelled := (yield from self._cancelled(system, position)))
            ):
                shorter = (*system[:position], cancelled.shorter, *system[position + 1 :])
                searches = [then(self.refute(shorter), cancelled.undone)]
                if c is system[-1] and c.relation == ">":
                    # That the cancelled factors are not zero is lost.
                    searches.append(slowed(SECOND_CHOICE, self.identity(system)))
                return (yield from race(*searches))
        if all(c.relation != "=" for c in system):
            return (yield from inequalities.refute(self, system))
        handicap = SECOND_CHOICE if equations.is_plainly_solvable(system) else 1
        others = race(self.identity(system), roots.by_squaring(self, system))
        return (yield from race(slowed(handicap, others), *equations.attacks(self, system)))

    def _cancelled(self, system: System, position: int) -> Search[_Cancelled]:
        """An inequality without its factors of known sign. Only the goal's signs are searched for."""
        whole, others = system[position], (*system[:position], *system[position + 1 :])
        is_goal = position == len(system) - 1
        relation = ">=" if is_goal and whole.relation == ">" else ">"
        constant, factors = factored(whole.polynomial)
        if sum(n for _, n in factors) < 2:
            return None
        root = whole.polynomial.ring.one
        rest, known, lemmas = root * constant, [], []
        for factor, n in factors:
            if relation == ">=":
                root, n = root * factor ** (n // 2), n % 2
            # Once the others have their signs, the last factor has no choice.
            if n == 0 or (n == 1 and factor is factors[-1][0] and rest.is_ground):
                rest *= factor**n
            elif signed := (yield from self.sign(others, factor, relation, SIDE_PRICE if is_goal else 0)):
                rest *= (factor.LC / signed[0].polynomial.LC) ** n
                known += [signed[0]] * n
                lemmas.append(signed[1])
            elif (
                is_goal
                and n > 1
                and (
                    square := (
                        yield from within(
                            SIDE_PRICE, self.positive(others, [(factor, n - n % 2)], self.plain)
                        )
                    )
                )
            ):
                rest *= factor ** (n % 2) / (root.ring.one * square.unit).LC
                known += square.factors
                lemmas += square.lemmas
            else:
                rest *= factor**n
        return _Cancelled(whole, rest, root, known, lemmas) if degree(rest) < whole.degree else None
