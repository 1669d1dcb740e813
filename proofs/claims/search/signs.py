"""What all lines of attack share: refutation by one identity, side questions on signs, and a memory."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from sympy import QQ

from proofs.claims.search import kernel_steps as steps
from proofs.claims.search.changes import Change
from proofs.claims.search.constraints import Constraint, Polynomial, Product, Sum, System, evidently, signs_of
from proofs.claims.search.dense import Failures, dense
from proofs.claims.search.kernel_steps import Proof
from proofs.claims.search.sampling import is_satisfied_somewhere
from proofs.claims.search.scheduling import Search, race, then, within
from proofs.claims.search.sparse import sparse

SIDE_PRICE = 20
"""What a side question, such as the sign of a factor, may cost."""
SECOND_CHOICE = 4
"""The handicap of a line of attack that is kept only in case a better one fails."""

_PRICE_A_TERM = 0.02

Method = Callable[[System], Search[Proof]]


@dataclass
class Positive:
    """A polynomial times `unit` is the product of the strict `factors`, which `lemmas` show."""

    unit: Polynomial
    factors: list[Constraint] = field(default_factory=list)
    lemmas: list[Proof] = field(default_factory=list)


class Signs(ABC):
    """The state of the search for one claim. New variables avoid the names `reserved`."""

    def __init__(self, reserved: set[str]) -> None:
        self.reserved = reserved
        self.failures: Failures = set()
        self._refuted: dict[Constraint, list[tuple[set[Constraint], Proof]]] = defaultdict(list)

    @abstractmethod
    def refute(self, system: System) -> Search[Proof]:
        """A contradiction among the constraints of `system`, by any means."""

    def plain(self, system: System) -> Search[Proof]:
        """The same, if it is evident or known or takes one identity."""
        return self.unless_known(self.identity, system)

    def identity(self, system: System) -> Search[Proof]:
        """The same, by one identity."""
        either = race(dense(system, self.failures), sparse(system))
        return then(either, partial(steps.contradiction, goal=system[-1]))

    def unless_known(self, method: Method, system: System) -> Search[Proof]:
        """`method` on `system` less what is evident, unless the answer is evident or was found before."""
        goal, signs = system[-1], list(signs_of(system[:-1]).values())
        needed = (c for c in system[:-1] if c in signs or not evidently(signs, c))
        system = (*dict.fromkeys(c for c in needed if c != goal), goal)
        for c in reversed(system):
            if c.relation != "=" and (parts := evidently(system, c.opposite)):
                own = Product(QQ(1), (c,), c.polynomial.ring.one)
                return steps.contradiction(Sum([*parts.products, own]), c)
        for used, proof in self._refuted[goal]:
            if used.issubset(system):
                return Proof(proof.theorem, ("as before",) if proof.lines[1:] else proof.lines)
        if is_satisfied_somewhere(system):
            return None
        if evidently(signs, goal):
            return (yield from self.unless_known(method, system[:-1])) if system[1:] else None
        if found := (yield from method(system)):
            self._refuted[goal].append(({c for c in system if found.uses(c)}, found))
        return found

    def sign(
        self, hypotheses: System, polynomial: Polynomial, relation: str, price: float = SIDE_PRICE
    ) -> Search[tuple[Constraint, Proof]]:
        """That `polynomial` or its negative is in `relation` to 0. For no `price`, only if evident."""
        options = [Constraint(p, relation) for p in (polynomial, -polynomial)]
        for wanted in options:
            if wanted in hypotheses:
                return wanted, Proof(steps.assumed(wanted))
            if parts := evidently(hypotheses, wanted):
                return wanted, steps.identity(wanted, parts)

        def shown(wanted: Constraint) -> Search[tuple[Constraint, Proof]]:
            if (refutation := (yield from self.plain((*hypotheses, wanted.opposite)))) is None:
                return None
            lemma = steps.concluded(wanted, refutation)
            return wanted, lemma if wanted.degree > 1 else Proof(lemma.theorem)

        return (yield from within(price, race(*map(shown, options)))) if price else None

    def positive(
        self, hypotheses: System, factors: Sequence[tuple[Polynomial, int]], method: Method
    ) -> Search[Positive]:
        """`factors` made positive: by their signs, or else squared once `method` shows them nonzero."""
        found = Positive(QQ(1))
        for factor, count in factors:
            if signed := (yield from self.sign(hypotheses, factor, ">")):
                constraint, lemma = signed
                found.unit *= (constraint.polynomial.LC / factor.LC) ** count
            elif refutation := (yield from method((*hypotheses, zero := Constraint(factor, "=")))):
                constraint, lemma = Constraint(factor**2, ">"), steps.nonzero(zero, refutation)
                count, odd = (count + 1) // 2, count % 2
                found.unit = factor**odd * found.unit * (constraint.polynomial.LC / factor.LC**2) ** count
            else:
                return None
            found.factors += [constraint] * count
            found.lemmas.append(lemma)
        return found


def price_of(system: System) -> float:
    """About what it costs to rewrite `system`."""
    return 1 + _PRICE_A_TERM * sum(len(c.polynomial) * c.degree for c in system)


def through(change: Change | None, method: Method, lemmas: Sequence[Proof] = ()) -> Search[Proof]:
    """`method` after `change`, if there is one. `lemmas` show what it uses besides the old system."""
    if change is None or not change.consequences:
        return None
    proof = yield from method(change.system)
    return proof and steps.after(lemmas, change.undone(proof))


def by_cases(case: Constraint, first: Search[Proof], second: Search[Proof]) -> Search[Proof]:
    """A contradiction, from one that may use `case` and one that may use its opposite."""
    if (proof := (yield from first)) is None or not proof.uses(case):
        return proof
    if (other := (yield from second)) is None or not other.uses(case.opposite):
        return other
    other = steps.concluded(case, steps.in_case(steps.stated(case.opposite), other))
    return steps.after([other], steps.in_case(steps.stated(case), proof))
