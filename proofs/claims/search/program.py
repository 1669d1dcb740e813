"""The conic program Σ product · (basisᵀ Q basis) = 0, with each Q positive semidefinite.

Its unknowns are the upper triangles of the Q, column by column. The weights of the strictly positive blocks
add up to 1, which rules out Q = 0 and makes a solution a contradiction.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sympy import QQ

from proofs.claims.search.constraints import Constraint, Polynomial
from proofs.claims.search.ideal import Ideal


@dataclass(frozen=True)
class Block:
    """`product`, which is `scale` times that of `factors`, times a sum of squares."""

    factors: tuple[Constraint, ...]
    scale: Any
    product: Polynomial
    basis: tuple[Polynomial, ...]
    strict: bool = False
    """The product is positive and the basis is (1,)."""


@dataclass(frozen=True)
class Program:
    """`rows[r][u]` is the coefficient of unknown u in equation r. Equation 0 equals 1; the others, 0."""

    blocks: list[Block]
    unknowns: list[tuple[int, int, int]]
    """The block, row and column of each."""
    rows: list[dict[int, Any]]


def triangle(size: int) -> Iterator[tuple[int, int]]:
    """The positions of an upper triangle, column by column."""
    return ((i, j) for j in range(size) for i in range(j + 1))


def program_of(blocks: Sequence[Block], ideal: Ideal) -> Program:
    """One equation for each monomial, without the squares that nothing could cancel."""
    unknowns = [(b, i, j) for b, block in enumerate(blocks) for i, j in triangle(len(block.basis))]
    by_monomial: defaultdict[object, dict[int, Any]] = defaultdict(dict)
    entries: dict[object, Polynomial] = {}
    for u, (b, i, j) in enumerate(unknowns):
        square = blocks[b].basis[i] * blocks[b].basis[j]
        if (key := (b, *square.items())) not in entries:
            entries[key] = ideal.reduce(blocks[b].product * square)
        for monomial, coefficient in entries[key].items():
            by_monomial[monomial][u] = coefficient if i == j else 2 * coefficient
    rows = [{u: QQ(1) for u, (b, _, _) in enumerate(unknowns) if blocks[b].strict}, *by_monomial.values()]

    dead = _forced_to_zero(rows[1:], unknowns)
    alive = [u for u, (b, i, j) in enumerate(unknowns) if (b, i) not in dead and (b, j) not in dead]
    number = {old: new for new, old in enumerate(alive)}
    rows = [{number[u]: c for u, c in row.items() if u in number} for row in rows]
    bases = (
        tuple(p for i, p in enumerate(block.basis) if (b, i) not in dead) for b, block in enumerate(blocks)
    )
    kept = [replace(block, basis=basis) for block, basis in zip(blocks, bases, strict=True) if basis]
    return Program(
        kept,
        [(b, i, j) for b, block in enumerate(kept) for i, j in triangle(len(block.basis))],
        [rows[0], *filter(None, rows[1:])],
    )


def _forced_to_zero(rows: list[dict[int, Any]], unknowns: list[tuple[int, int, int]]) -> set[tuple[int, int]]:
    # An equation among diagonal entries of one sign makes them zero, and their rows and columns with them.
    dead: set[tuple[int, int]] = set()
    while True:
        before = len(dead)
        for row in rows:
            signs, diagonal = set(), []
            for u, coefficient in row.items():
                b, i, j = unknowns[u]
                if (b, i) not in dead and (b, j) not in dead:
                    signs.add(coefficient > 0)
                    diagonal.append((b, i))
                    if i != j or len(signs) > 1:
                        break
            else:
                dead.update(diagonal)
        if len(dead) == before:
            return dead
