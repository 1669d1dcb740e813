"""Computing modulo equations, while keeping track of the multiples that were dropped."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field

from proofs.claims.search.constraints import Polynomial
from proofs.claims.search.scheduling import Search

_MAX_BASIS = 30
_PRICE_A_TERM = 0.02


@dataclass(frozen=True)
class Ideal:
    """A Gröbner basis, or the start of one: `basis[i]` is Σ `recipes[i][k]` · equation k."""

    basis: Sequence[Polynomial] = ()
    recipes: Sequence[Sequence[Polynomial]] = ()
    _remainders: dict[tuple[int, ...], Polynomial] = field(default_factory=dict)

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        """The remainder of `polynomial`, which is linear in it."""
        if not self.basis:
            return polynomial
        ring = polynomial.ring
        total = ring.zero
        for powers, coefficient in polynomial.items():
            if powers not in self._remainders:
                self._remainders[powers] = ring.term_new(powers, 1).rem(self.basis)
            for other, c in self._remainders[powers].items():
                total[other] = total.get(other, 0) + coefficient * c
        total.strip_zero()
        return total

    def cofactors(self, polynomial: Polynomial) -> list[Polynomial]:
        """c with `polynomial` = its remainder + Σ c[k] · equation k."""
        if not self.basis:
            return []
        zero = polynomial.ring.zero
        quotients = polynomial.div(self.basis)[0] if polynomial else [zero] * len(self.basis)
        return [
            sum((q * part for q, part in zip(quotients, column, strict=True) if q), zero)
            for column in zip(*self.recipes, strict=True)
        ]


def ideal_of(equations: Sequence[Polynomial]) -> Search[Ideal]:
    """Buchberger's algorithm on non-zero polynomials. SymPy's own does not give the recipes."""
    basis = list(equations)
    recipes = [[e.ring(int(i == k)) for k in range(len(equations))] for i, e in enumerate(equations)]
    pairs = list(itertools.combinations(range(len(equations)), 2))
    while pairs and len(basis) < len(equations) + _MAX_BASIS:
        i, j = pairs.pop(0)
        f, g = basis[i], basis[j]
        common = f.ring.monomial_lcm(f.LM, g.LM)
        if common == f.ring.monomial_mul(f.LM, g.LM):
            continue  # Buchberger's first criterion.
        yield _PRICE_A_TERM * sum(map(len, (*basis, *recipes[i], *recipes[j])))
        a, b = (f.ring.term_new(f.ring.monomial_div(common, h.LM), 1 / h.LC) for h in (f, g))
        if (difference := a * f - b * g) and (remainder := difference.rem(basis)):
            dropped = Ideal(basis, recipes).cofactors(difference)
            recipes.append(
                [a * p - b * q - r for p, q, r in zip(recipes[i], recipes[j], dropped, strict=True)]
            )
            pairs += [(k, len(basis)) for k in range(len(basis))]
            basis.append(remainder)
    return Ideal(basis, recipes)
