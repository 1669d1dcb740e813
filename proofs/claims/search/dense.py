"""Positivstellensatz refutations with all products and squares up to a degree.

A refutation is an identity: products of constraints and squares, at least one of them strictly positive, add
up to a combination of the equations.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

from proofs.claims.search.constraints import (
    Polynomial,
    Product,
    Sum,
    System,
    degree,
    is_homogeneous,
    is_linear,
)
from proofs.claims.search.ideal import Ideal, ideal_of
from proofs.claims.search.program import Block
from proofs.claims.search.rounding import solve
from proofs.claims.search.sampling import is_satisfied_somewhere
from proofs.claims.search.scheduling import Search, race, summed

# How far the degree of an identity may exceed the least possible.
_MAX_EXCESS = 4
_MAX_PRODUCTS = 1500
_MAX_ENTRIES = 15_000
_PRICE_A_TERM = 0.01

Failures = set[tuple[frozenset[object], int]]
"""Systems, each with a degree at which it has no refutation."""


def dense(system: System, failures: Failures) -> Search[Sum]:
    """A refutation of `system`, or of a part of it."""
    parts = (part for part in dict.fromkeys(_relevant(system)) if part and not is_satisfied_somewhere(part))
    return race(*((_linear if is_linear(part) else _of_any_degree)(part, failures) for part in parts))


def _relevant(system: System) -> Iterator[System]:
    """The constraints on the goal's variables; those linked to them; the linear ones; all."""
    variables = system[-1].variables
    yield tuple(c for c in system if c.variables <= variables)
    while (wider := variables.union(*(c.variables for c in system if c.variables & variables))) != variables:
        variables = wider
    yield tuple(c for c in system if c.variables <= variables)
    if system[-1].degree > 1:
        yield tuple(c for c in system if c.degree <= 1)
    yield system


def _linear(system: System, failures: Failures) -> Search[Sum]:
    """By Farkas's lemma, numbers are enough as multipliers. That of an equation may have either sign."""
    if (attempt := (frozenset(system), 1)) in failures:
        return None
    one = system[-1].polynomial.ring.one
    blocks = [Block((), one.LC, one, (one,), strict=True)]
    for c in system:
        scale = 1 / (c.polynomial or one).max_norm()
        for weight in (scale, -scale) if c.relation == "=" else (scale,):
            blocks.append(Block((c,), weight, c.polynomial * weight, (one,), strict=c.relation == ">"))
    if (products := (yield from solve(blocks, [], Ideal()))) is None:
        failures.add(attempt)
        return None
    cofactors = {c: one * p.weight for p in products for c in p.factors if c.relation == "="}
    return Sum([p for p in products if cofactors.keys().isdisjoint(p.factors)], cofactors)


def _of_any_degree(system: System, failures: Failures) -> Search[Sum]:
    equations = [c for c in system if c.relation == "=" and c.polynomial]
    ideal = yield from summed(ideal_of([c.polynomial for c in equations]))
    assert ideal is not None
    reduced = [ideal.reduce(c.polynomial) for c in system]
    least, most = degree(reduced[-1]), max(c.degree for c in system)
    tops = sorted({*range(least, least + _MAX_EXCESS + 1), *range(most, most + _MAX_EXCESS)})
    products = yield from race(
        *(summed(_of_degree(system, reduced, ideal, top, rank, failures)) for rank, top in enumerate(tops))
    )
    if products is None:
        return None
    cofactors = ideal.cofactors(-sum(product.value for product in products)) if equations else []
    return Sum(products, {c: cofactor for c, cofactor in zip(equations, cofactors, strict=True) if cofactor})


def _of_degree(
    system: System, reduced: list[Polynomial], ideal: Ideal, top: int, rank: int, failures: Failures
) -> Search[list[Product]]:
    one = reduced[-1].ring.one
    if not ideal.reduce(one):
        return [Product(one.LC, (), one)]
    for c, polynomial in zip(system, reduced, strict=True):
        if c.relation == ">" and not polynomial:
            return [Product(one.LC, (c,), one)]
    if (attempt := (frozenset(system), top)) in failures:
        return None
    yield 2.0**rank
    # A homogeneous identity stays one when all but its terms of one degree are dropped.
    polynomials = [*reduced, *ideal.basis]
    graded = all(map(is_homogeneous, polynomials))
    variables = [v for v in one.ring.gens if any(p.degree(v) > 0 for p in polynomials)]
    scalars, grams, entries = [], [], 0
    for block in _products(system, reduced, top):
        yield _PRICE_A_TERM * len(block.product)
        room = top - degree(block.product)
        if room == 0 or not graded:
            scalars.append(block)
        if room < 2 or (graded and room % 2) or len(set(block.factors)) < len(block.factors):
            continue
        size = math.comb(max(len(variables) - graded, 0) + room // 2, room // 2)
        if entries + math.comb(size + 1, 2) <= _MAX_ENTRIES:
            monomials = (
                math.prod(choice, start=one)
                for count in range(room // 2 if graded else 0, room // 2 + 1)
                for choice in itertools.combinations_with_replacement(variables, count)
            )
            basis = tuple(m for m in monomials if ideal.reduce(m) == m)
            grams.append(replace(block, basis=basis, strict=False))
            entries += math.comb(len(basis) + 1, 2)
    products = yield from solve(scalars, grams, ideal)
    if products is None:
        failures.add(attempt)
    return products


def _products(system: System, reduced: list[Polynomial], top: int) -> Iterator[Block]:
    """The products of inequalities up to degree `top`, those of fewest factors first."""
    one = reduced[-1].ring.one
    degrees = {k: degree(p) for k, p in enumerate(reduced) if system[k].relation != "=" and p}
    queue = [(len(system), Block((), one.LC, one, (one,), strict=True))]
    for last, block in queue:
        yield block
        room = top - degree(block.product)
        # The goal comes first, so that a cut in the list spares its products.
        for k in reversed(degrees):
            if k <= last - (not degrees[k]) and degrees[k] <= room and len(queue) < _MAX_PRODUCTS:
                product = block.product * reduced[k]
                scale = 1 / product.max_norm()
                factors, strict = (*block.factors, system[k]), block.strict and system[k].relation == ">"
                queue.append((k, Block(factors, block.scale * scale, product * scale, (one,), strict)))
