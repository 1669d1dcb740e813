"""Refutations from the goal and the signs of the variables, with squares fitted to the goal's monomials.

With x = z² for each variable that is not negative, the polynomial must be a sum of squares in z. Only
monomials within its Newton polytope can take part, and two can share a square only if their exponents have
one parity. That leaves many small blocks in place of one large one.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import linalg
from sympy import QQ

from proofs.claims.search.constraints import Constraint, Sum, System, is_positive, monomial_product, signs_of
from proofs.claims.search.ideal import Ideal
from proofs.claims.search.program import Block
from proofs.claims.search.rounding import solve
from proofs.claims.search.sampling import is_satisfied_somewhere
from proofs.claims.search.scheduling import Search, race, summed, then

_MAX_POINTS = 4000
_DIRECTIONS = 300
_PRICE_A_TERM = 0.02
_TOLERANCE = 1e-6

_Powers = tuple[int, ...]


def sparse(system: System, multipliers: Sequence[Constraint] = ()) -> Search[Sum]:
    """A refutation in which the goal is multiplied by the positive `multipliers`."""
    goal, signs = system[-1], signs_of(system[:-1])
    if goal.relation == "=" or goal.degree < 2 or is_satisfied_somewhere((*signs.values(), goal)):
        return None
    yield 1 + _PRICE_A_TERM * len(goal.polynomial) * 3 ** len(multipliers)
    product = math.prod((m.polynomial for m in multipliers), start=goal.polynomial)
    scale, one = 1 / product.max_norm(), product.ring.one
    first = Block((*multipliers, goal), scale, product * scale, (one,), strict=goal.relation == ">")
    own = [
        p for p, c in product.items() if c < 0 and not any(n % 2 for k, n in enumerate(p) if k not in signs)
    ]
    every = _lattice_points(np.array(list(product)), signs)
    options = [own] if len(every) <= len(own) else [own, every]
    attempts = (summed(_with_squares(first, points, signs)) for points in options)
    return (yield from race(*attempts))


def _with_squares(first: Block, points: Sequence[_Powers], signs: dict[int, Constraint]) -> Search[Sum]:
    """`first` cancelled by squares whose diagonal terms have the exponents `points`."""
    yield _PRICE_A_TERM * len(points)
    ring, one = first.product.ring, first.basis[0]
    scalars = [first]
    for powers in points:
        product = monomial_product(monomial := ring.term_new(powers, QQ(1)), signs)
        strict = not first.strict and is_positive(product)
        scalars.append(Block(product.factors, QQ(1), monomial / product.root**2, (product.root,), strict))
    grams = []
    for group in _groups(points, {*points, *first.product}):
        parity = tuple(n % 2 for n in group[0])
        factors = tuple(signs[k] for k, odd in enumerate(parity) if odd)
        basis = tuple(ring.term_new(tuple(n // 2 for n in powers), QQ(1)) for powers in group)
        grams.append(Block(factors, QQ(1), one.mul_monom(parity), basis))
    return (yield from then(solve(scalars, grams, Ideal()), Sum))


def _groups(points: Sequence[_Powers], terms: set[_Powers]) -> Iterator[list[_Powers]]:
    """The sets of two or more `points` that are linked by having their midpoint among `terms`."""
    by_parity = defaultdict(list)
    for powers in points:
        by_parity[tuple(n % 2 for n in powers)].append(powers)
    for rest in by_parity.values():
        while rest:
            group = [rest.pop()]
            for p in group:
                linked = {q: tuple((m + n) // 2 for m, n in zip(p, q, strict=True)) in terms for q in rest}
                group += [q for q in rest if linked[q]]
                rest = [q for q in rest if not linked[q]]
            if group[1:]:
                yield group


def _lattice_points(support: NDArray[np.int64], signs: dict[int, Constraint]) -> list[_Powers]:
    """The exponents of squares in the convex hull of `support`, and perhaps a few more; none if too many.

    They are found one coordinate at a time, within the bounds of `support` in many directions.
    """
    generator = np.random.default_rng(0)
    points = np.zeros((1, 0), dtype=np.int64)
    for k, column in enumerate(support.T):
        values = np.array(
            [n for n in range(column.min(), column.max() + 1) if k in signs or n % 2 == 0], np.int64
        )
        points = np.column_stack([np.repeat(points, len(values), axis=0), np.tile(values, len(points))])
        if column.any():
            seen = support[:, : k + 1]
            normals = linalg.null_space(((seen - seen[0]).T @ (seen - seen[0])).astype(float))
            tilts = generator.integers(-1, 2, (k + 1, _DIRECTIONS)) * generator.integers(
                1, 3, (k + 1, _DIRECTIONS)
            )
            directions = np.column_stack([normals, np.ones(k + 1), tilts])
            reach, heights = seen @ directions, points @ directions
            low, high = reach.min(axis=0) - _TOLERANCE, reach.max(axis=0) + _TOLERANCE
            points = points[((heights >= low) & (heights <= high)).all(axis=1)]
        if len(points) > _MAX_POINTS:
            return []
    return list(map(tuple, points.tolist()))
