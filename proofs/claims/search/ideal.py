"""Computing modulo equality hypotheses, while keeping track of the multiples that were dropped."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

Polynomial: TypeAlias = Any
"""An element of a SymPy polynomial ring over the rationals, ordered by degree first."""

_MAX_BASIS = 30


@dataclass(frozen=True)
class Ideal:
    """A Gröbner basis, or the start of one: `basis[i]` is Σ `recipes[i][k]` · equality k."""

    basis: list[Polynomial]
    recipes: list[list[Polynomial]]

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        """The remainder of `polynomial`."""
        return polynomial.rem(self.basis) if self.basis and polynomial else polynomial

    def cofactors(self, polynomial: Polynomial) -> list[Polynomial]:
        """c with `polynomial` = its remainder + Σ c[k] · equality k."""
        if not self.basis:
            return []
        zero = polynomial.ring.zero
        quotients = polynomial.div(self.basis)[0] if polynomial else [zero] * len(self.basis)
        return [
            sum((q * part for q, part in zip(quotients, column, strict=True)), zero)
            for column in zip(*self.recipes, strict=True)
        ]


def degree(polynomial: Polynomial) -> int:
    """The total degree; 0 for the zero polynomial."""
    return max(map(sum, polynomial), default=0)


def ideal_of(equalities: Sequence[Polynomial]) -> Ideal:
    """Buchberger's algorithm on non-zero polynomials. SymPy's own does not give the recipes."""
    recipes = [[e.ring(int(i == k)) for k in range(len(equalities))] for i, e in enumerate(equalities)]
    ideal = Ideal(list(equalities), recipes)
    pairs = list(itertools.combinations(range(len(equalities)), 2))
    while pairs and len(ideal.basis) < len(equalities) + _MAX_BASIS:
        i, j = pairs.pop(0)
        f, g = ideal.basis[i], ideal.basis[j]
        common = f.ring.monomial_lcm(f.LM, g.LM)
        a, b = (f.ring.term_new(f.ring.monomial_div(common, h.LM), 1 / h.LC) for h in (f, g))
        if remainder := ideal.reduce(a * f - b * g):
            dropped = ideal.cofactors(a * f - b * g)
            recipes.append(
                [a * p - b * q - r for p, q, r in zip(recipes[i], recipes[j], dropped, strict=True)]
            )
            pairs += [(k, len(ideal.basis)) for k in range(len(ideal.basis))]
            ideal.basis.append(remainder)
    return ideal
