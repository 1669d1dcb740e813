"""Signs of polynomials under polynomial facts: factor by factor, else whole, else by cases."""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from sympy import QQ

from proofs.claims.search.ideal import Polynomial, degree
from proofs.claims.search.kernel_steps import Fact, Steps, positive_square, supposed, term_of_polynomial
from proofs.claims.search.refutation import Constraint, Refutation, is_homogeneous, refute
from proofs.claims.search.rounding import Term as Square
from proofs.claims.trusted.certified import related
from proofs.claims.trusted.syntax import COMPARE, Point
from proofs.kernel import rules as kernel
from proofs.kernel.rules import Theorem

_MAX_FACTORED_TERMS = 1000
_MAX_FACTORED_DEGREE = 24
_MAX_SIDE_EFFORT = 2


@lru_cache(maxsize=1024)
def factored(polynomial: Polynomial) -> tuple[Any, list[tuple[Polynomial, int]]]:
    """A constant and pairs (factor, multiplicity), the smallest factor first. Large ones may be reducible."""
    if polynomial.is_ground:
        return polynomial.LC, []
    if len(polynomial) > _MAX_FACTORED_TERMS:
        return QQ(1), [(polynomial, 1)]
    small = degree(polynomial) <= _MAX_FACTORED_DEGREE
    constant, factors = polynomial.factor_list() if small else polynomial.sqf_list()
    return constant, sorted(factors, key=lambda pair: (degree(pair[0]), len(pair[0])))


class Signs:
    """Proves signs from `facts`, trying as hard as `effort` says.

    `witness` is a point where the facts hold; it spares the search for a sign that is wrong there.
    """

    def __init__(self, steps: Steps, witness: Point | None) -> None:
        self.facts: list[Fact] = []
        self.splits: list[Polynomial] = []
        self.effort = 0
        self.steps, self._witness = steps, witness
        self._proved: dict[Constraint, Fact] = {}
        self._failed: set[tuple[tuple[tuple[Polynomial, str], ...], int]] = set()
        self._nonzero: dict[Polynomial, tuple[Polynomial, Fact]] = {}

    def prove(self, goal: Constraint) -> Fact | None:
        """An inequality."""
        return self._by_factors(goal) or self._whole(goal, self.effort)

    def nonzero(self, factor: Polynomial) -> tuple[Polynomial, Fact] | None:
        """u and the fact u · `factor` > 0, where u is 1, −1 or else `factor`."""
        if factor not in self._nonzero:
            for unit in (factor.ring.one, -factor.ring.one):
                if fact := self._whole(Constraint(unit * factor, ">"), self.effort):
                    self._nonzero[factor] = unit, fact
                    return unit, fact
            zero = Fact(factor, "==", kernel.assume(related(term_of_polynomial(factor), "==")))
            if contradiction := self._contradiction([zero], self.effort):
                square = positive_square(kernel.by_contradiction(~zero.theorem.claim, contradiction))
                self._nonzero[factor] = factor, Fact(factor**2, ">", square)
        return self._nonzero.get(factor)

    def _by_factors(self, goal: Constraint) -> Fact | None:
        constant, factors = factored(goal.polynomial)
        if sum(n for _, n in factors) < 2:
            return None
        one = goal.polynomial.ring.one
        root, rest, facts = one, one * constant, []
        odd = [factor for factor, n in factors if n % 2]
        for factor, n in factors:
            if goal.relation == ">":
                if (found := self.nonzero(factor)) is None:
                    return None
                unit, fact = found
                count = n if unit.is_ground else n // 2
                facts += [fact] * count
                rest *= unit**n if unit.is_ground else factor ** (n % 2)
                continue
            root *= factor ** (n // 2)
            if n % 2 == 0:
                continue
            # Once the others have their signs, the last factor has no choice.
            effort = min(self.effort, _MAX_SIDE_EFFORT)
            candidates = () if factor is odd[-1] and rest.is_ground else (factor, -factor)
            signed = next(filter(None, (self._whole(Constraint(p, ">="), effort) for p in candidates)), None)
            facts += [signed] if signed else []
            rest *= signed.polynomial.LC / factor.LC if signed else factor
        if not rest.is_ground:
            scale = abs(rest.LC)
            if (last := self._whole(Constraint(rest / scale, goal.relation), self.effort)) is None:
                return None
            facts, rest = [*facts, last], one * scale
        if rest.LC < 0:
            return None
        return self.steps.identity(
            goal, facts, Refutation([Square(rest.LC, tuple(range(len(facts))), root)], {})
        )

    def _whole(self, goal: Constraint, effort: int) -> Fact | None:
        if goal in self._proved or self._is_false_at_witness(goal):
            return self._proved.get(goal)
        opposite = supposed(goal)[1]
        if found := self._refutation([opposite], effort):
            self._proved[goal] = self.steps.conclude(goal, *found)
        elif contradiction := self._by_cases(opposite, effort):
            theorem = kernel.by_contradiction(~opposite.theorem.claim, contradiction)
            self._proved[goal] = Fact(goal.polynomial, goal.relation, theorem)
        return self._proved.get(goal)

    def _is_false_at_witness(self, goal: Constraint) -> bool:
        if self._witness is None:
            return False
        point = [QQ(*self._witness.get(s.name, 0).as_integer_ratio()) for s in goal.polynomial.ring.symbols]
        value = sum(c * math.prod(map(pow, point, powers)) for powers, c in goal.polynomial.items())
        return not COMPARE[goal.relation](value, 0)

    def _refutation(self, extra: Sequence[Fact], effort: int) -> tuple[list[Fact], Refutation] | None:
        for level, relevant in itertools.product(range(effort + 1), self._relevant(extra)):
            facts = [*relevant, *extra]
            attempt = tuple((fact.polynomial, fact.relation) for fact in facts), level
            if attempt not in self._failed and (refutation := refute(facts, level)):
                return facts, refutation
            self._failed.add(attempt)
        return None

    def _contradiction(self, extra: Sequence[Fact], effort: int) -> Theorem | None:
        found = self._refutation(extra, effort)
        return self.steps.contradiction(*found) if found else None

    def _relevant(self, extra: Sequence[Fact]) -> Iterator[list[Fact]]:
        """The facts about the same variables; then those linked to them."""
        names = _names(extra)
        yield (near := [fact for fact in self.facts if _names([fact]) <= names])
        linked = near
        while True:
            wider = [f for f in self.facts if f in near or not names or _names([f]) & names]
            if len(wider) == len(linked):
                break
            linked, names = wider, names | _names(wider)
        if len(linked) > len(near):
            yield linked

    def _by_cases(self, opposite: Fact, effort: int) -> Theorem | None:
        candidates = list(self.splits)
        near = [*next(self._relevant([opposite])), opposite]
        if effort and degree(opposite.polynomial) > 2 and is_homogeneous(near):
            # The usual multipliers of a form vanish at the origin, which then needs a case of its own.
            variables = [opposite.polynomial.ring.gens[k] for k in sorted(_names(near))]
            linear = [f.polynomial for f in near if f.relation == ">=" and degree(f.polynomial) == 1]
            candidates.append(sum(linear) or sum(v**2 for v in variables))
        for split in candidates:
            above, below = supposed(Constraint(split, ">"))
            first = self._contradiction([above, opposite], effort)
            if first and (second := self._contradiction([below, opposite], effort)):
                self.steps.suppose(first, above)
                self.steps.suppose(second, below)
                return kernel.cut(kernel.by_contradiction(above.theorem.claim, second), first)
        return None


def _names(facts: Sequence[Fact]) -> set[int]:
    return {k for fact in facts for k, n in enumerate(fact.polynomial.degrees()) if n > 0}
