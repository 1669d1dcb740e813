"""Positivstellensatz refutations of polynomial constraints, looked for in order of cost.

A refutation is an identity: products of constraints and squares, at least one of them strictly positive, add
up to a combination of the equalities. The last constraint is the negation of what is being proved.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from proofs.claims.search.ideal import Ideal, Polynomial, degree, ideal_of
from proofs.claims.search.program import Block, program_of
from proofs.claims.search.rounding import Term, solve_linear, solve_semidefinite

MAX_EFFORT = 4

_MAX_PRODUCTS = 1500
_MAX_ENTRIES = 15_000
# An interior-point step costs about the sum of the cubes of the blocks' numbers of unknowns.
_MAX_STEP = 3e9


@dataclass(frozen=True)
class Constraint:
    """`polynomial relation 0`."""

    polynomial: Polynomial
    relation: Literal[">=", ">", "=="]


@dataclass(frozen=True)
class Refutation:
    """Σ `terms` + Σ `cofactors[k]` · constraint k = 0."""

    terms: list[Term]
    cofactors: dict[int, Polynomial]


def refute(constraints: Sequence[Constraint], effort: int) -> Refutation | None:
    """Try the identities of one size: `effort` is how far their degree exceeds the least possible."""
    equalities = [k for k, c in enumerate(constraints) if c.relation == "==" and c.polynomial]
    ideal = ideal_of([constraints[k].polynomial for k in equalities])
    reduced = [replace(c, polynomial=ideal.reduce(c.polynomial)) for c in constraints]
    degrees = [degree(c.polynomial) for c in reduced]
    tops = {degrees[-1] + effort}
    if effort and max(degrees) > degrees[-1] + 1:
        tops.add(max(degrees) + effort - 1)
    for top in sorted(tops):
        if terms := _terms(reduced, ideal, top):
            total = sum(
                math.prod((constraints[k].polynomial for k in t.factors), start=t.root**2 * t.weight)
                for t in terms
            )
            cofactors = zip(equalities, ideal.cofactors(-total), strict=True)
            return Refutation(terms, {k: cofactor for k, cofactor in cofactors if cofactor})
    return None


def is_homogeneous(constraints: Sequence[Constraint]) -> bool:
    """Whether the monomials of each constraint have one degree."""
    return all(len(set(map(sum, c.polynomial))) <= 1 for c in constraints)


def _terms(constraints: list[Constraint], ideal: Ideal, top: int) -> list[Term] | None:
    one = constraints[-1].polynomial.ring.one
    if not ideal.reduce(one):
        return [Term(one.LC, (), one)]
    for k, c in enumerate(constraints):
        if c.relation == ">" and not c.polynomial:
            return [Term(one.LC, (k,), one)]
    # A homogeneous identity stays one when all but its terms of one degree are dropped.
    graded = is_homogeneous([*constraints, *(Constraint(p, "==") for p in ideal.basis)])
    polynomials = [*(c.polynomial for c in constraints), *ideal.basis]
    variables = [v for v in one.ring.gens if any(p.degree(v) > 0 for p in polynomials)]
    scalars, grams = [], []
    for block in itertools.islice(_products(constraints, top), _MAX_PRODUCTS):
        room = top - degree(block.product)
        if room == 0 or not graded:
            scalars.append(block)
        fits = math.comb(max(len(variables) - graded, 0) + room // 2, room // 2) ** 2 <= 2 * _MAX_ENTRIES
        if room >= 2 and not (graded and room % 2) and len(set(block.factors)) == len(block.factors) and fits:
            monomials = (
                math.prod(choice, start=one)
                for size in range(room // 2 if graded else 0, room // 2 + 1)
                for choice in itertools.combinations_with_replacement(variables, size)
            )
            grams.append(
                replace(block, basis=tuple(m for m in monomials if ideal.reduce(m) == m), strict=False)
            )
    if terms := solve_linear(program_of(scalars, ideal), ideal):
        return terms
    entries = itertools.accumulate(math.comb(len(block.basis) + 1, 2) for block in grams)
    grams = [block for block, total in zip(grams, entries, strict=True) if total <= _MAX_ENTRIES]
    if not grams:
        return None
    program = program_of(scalars + grams, ideal)
    simple = [square for block in program.blocks for square in _simple_squares(block)]
    if terms := solve_linear(program_of(simple, ideal), ideal):
        return terms
    if sum(math.comb(len(block.basis) + 1, 2) ** 3 for block in program.blocks) > _MAX_STEP:
        return None
    return solve_semidefinite(program, ideal)


def _products(constraints: list[Constraint], top: int) -> Iterator[Block]:
    """The products of inequalities up to degree `top`, those of fewest factors first."""
    one = constraints[-1].polynomial.ring.one
    usable = [k for k, c in enumerate(constraints) if c.relation != "==" and c.polynomial]
    degrees = {k: degree(constraints[k].polynomial) for k in usable}
    queue = [Block((), one.LC, one, (one,), strict=True)]
    for block in queue:
        yield block
        room = top - degree(block.product)
        # The last constraint comes first, so that a cut in the list spares its products.
        for k in reversed(usable):
            repeats_constant = k in block.factors and not degrees[k]
            if k <= min(block.factors, default=k) and degrees[k] <= room and not repeats_constant:
                product = block.product * constraints[k].polynomial
                scale = 1 / product.max_norm()
                strict = block.strict and constraints[k].relation == ">"
                queue.append(Block((*block.factors, k), block.scale * scale, product * scale, (one,), strict))
            if len(queue) >= _MAX_PRODUCTS:
                break


def _simple_squares(block: Block) -> Iterator[Block]:
    """`block` as 1×1 blocks, one for each square of a monomial or of a sum or difference of two."""
    pairs = itertools.combinations(block.basis, 2)
    for root in (*block.basis, *(root for a, b in pairs for root in (a - b, a + b))):
        yield replace(block, basis=(root,))
