"""From a floating-point solution to an exact one.

Rounding works when the Gram matrices are well inside their cones. An inequality that is tight somewhere makes
them singular, so their kernels are guessed as rational spaces and cut out first (facial reduction).
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import linalg
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from proofs.claims.search.constraints import Polynomial, Product
from proofs.claims.search.ideal import Ideal
from proofs.claims.search.numeric import Floats, interior_point, vertex
from proofs.claims.search.program import Block, Program, program_of, triangle
from proofs.claims.search.scheduling import Search

_DENOMINATORS = (1, 2, 4, 12, 60, 360, 10**4, 10**6, 10**9, 10**12)
# Pairs of: the relative size under which an eigenvalue is zero, and the error allowed in a kernel's entries.
_GUESSES = ((1e-7, 2e-3), (1e-5, 1e-2), (1e-7, 1e-4), (1e-3, 3e-2), (1e-8, 1e-6))
_MAX_SOLVES = 12
_MAX_SIMPLE_SQUARES = 2000
_PRICE_A_TERM = 0.003
_PRICE_AN_ENTRY = 0.02
_PRICE_A_CUBE = 1.5e-6
_MAX_PRICE = 30_000


def solve(scalars: list[Block], grams: list[Block], ideal: Ideal) -> Search[list[Product]]:
    """An exact solution with the 1×1 blocks `scalars`; else with simple squares of `grams`; else any."""
    if products := (yield from _solve_linear(scalars, ideal)):
        return products
    if not grams:
        return None
    yield _building_price(scalars + grams)
    program = program_of(scalars + grams, ideal)
    if len(program.unknowns) <= _MAX_SIMPLE_SQUARES:
        simple = [square for block in program.blocks for square in _simple_squares(block)]
        if products := (yield from _solve_linear(simple, ideal)):
            return products
    if len(program.unknowns) == len(program.blocks):
        return None
    return (yield from _solve_semidefinite(program, ideal))


def _building_price(blocks: list[Block]) -> float:
    sizes = (
        sum(map(len, b.basis)) * (sum(map(len, b.basis)) + 1) // 2 * (len(b.product) + 4) for b in blocks
    )
    return _PRICE_A_TERM * sum(sizes)


def _simple_squares(block: Block) -> Iterator[Block]:
    """`block` as 1×1 blocks, one for each square of a monomial or of a sum or difference of two."""
    pairs = itertools.combinations(block.basis, 2)
    for root in (*block.basis, *(root for a, b in pairs for root in (a - b, a + b))):
        yield replace(block, basis=(root,))


def _solve_linear(blocks: list[Block], ideal: Ideal) -> Search[list[Product]]:
    yield 1 + 2 * _building_price(blocks)
    program = program_of(blocks, ideal)
    if not program.rows[0] or (point := vertex(program)) is None:
        return None
    used = [block for block, weight in zip(program.blocks, point, strict=True) if weight > 0]
    # A vertex's columns are independent, so the equations alone determine its weights.
    support = program_of(used, ideal)
    return _rounded(support, np.zeros(len(support.unknowns)))


def _solve_semidefinite(program: Program, ideal: Ideal) -> Search[list[Product]]:
    """An exact solution of `program`, looked for on smaller and smaller faces of its cone."""
    pending: list[Iterator[list[Block]]] = []
    for _ in range(_MAX_SOLVES):
        if (price := _solving_price(program)) > _MAX_PRICE:
            break
        yield price
        if program.rows[0] and (point := interior_point(program)) is not None:
            if products := _rounded(program, point):
                return products
            pending.append(_faces(program, point))
        while pending and (face := next(pending[-1], None)) is None:
            pending.pop()
        if not pending or face is None:
            break
        yield _building_price(face)
        program = program_of(face, ideal)
    return None


def _solving_price(program: Program) -> float:
    # An interior-point step factors a dense matrix for each block, bordered by the equations.
    sizes = [math.comb(len(block.basis) + 1, 2) for block in program.blocks]
    cubes = sum(size * (size + len(program.rows)) ** 2 for size in sizes)
    return 2 + _PRICE_A_CUBE * cubes + _PRICE_AN_ENTRY * sum(map(len, program.rows))


def _rounded(program: Program, point: Floats) -> list[Product] | None:
    # The free unknowns are rounded, and the equations then give the others exactly.
    count = len(program.unknowns)
    rows = dict(enumerate(program.rows)) | {0: program.rows[0] | {count: QQ(1)}}
    echelon, pivots = DomainMatrix(rows, (len(rows), count + 1), QQ).rref(method="GJ")
    if count in pivots:
        return None
    equations = echelon.to_dod()
    for denominator in _DENOMINATORS if len(pivots) < count else _DENOMINATORS[:1]:
        values = [QQ(round(float(x) * denominator), denominator) for x in point] + [QQ(-1)]
        for r, pivot in enumerate(pivots):
            values[pivot] = -sum((c * values[u] for u, c in equations[r].items() if u != pivot), QQ(0))
        terms: list[Product] = []
        for block, gram in zip(program.blocks, _grams(program, values), strict=True):
            if (squares := _squares(block, gram)) is None:
                break
            terms += squares
        else:
            return terms
    return None


def _grams(program: Program, values: Sequence[Any] | Floats) -> Iterator[list[list[Any]]]:
    entries = iter(values)
    for size in (len(block.basis) for block in program.blocks):
        gram: list[list[Any]] = [[0] * size for _ in range(size)]
        for i, j in triangle(size):
            gram[i][j] = gram[j][i] = next(entries)
        yield gram


def _squares(block: Block, gram: list[list[Any]]) -> list[Product] | None:
    """Complete the squares one at a time; None if `gram` is not positive semidefinite."""
    terms = []
    for k in reversed(range(len(gram))):
        row, pivot = gram[k], gram[k][k]
        if pivot < 0 or (pivot == 0 and any(row[:k])):
            return None
        if pivot:
            root = sum((block.basis[i] * (row[i] / pivot) for i in range(k) if row[i]), block.basis[k])
            content, root = root.primitive()
            terms.append(Product(pivot * block.scale * content**2, block.factors, root))
            for i, j in itertools.product([i for i in range(k) if row[i]], repeat=2):
                gram[i][j] -= row[i] * row[j] / pivot
    return terms


def _faces(program: Program, point: Floats) -> Iterator[list[Block]]:
    """Guesses at the face that holds every solution, the safest first."""
    grams = [np.array(gram) for gram in _grams(program, point)]
    pairs = list(zip(program.blocks, grams, strict=True))
    scale = max(1.0, float(np.abs(point).max()))
    guesses = itertools.chain(
        [[tuple(p for i, p in enumerate(b.basis) if gram[i, i] > 1e-7 * scale) for b, gram in pairs]],
        ([_range(b.basis, gram, zero * scale, error) for b, gram in pairs] for zero, error in _GUESSES),
    )
    seen = [[block.basis for block in program.blocks]]
    for bases in guesses:
        if bases not in seen:
            seen.append(bases)
            yield [replace(b, basis=basis) for b, basis in zip(program.blocks, bases, strict=True) if basis]


def _range(basis: tuple[Polynomial, ...], gram: Floats, zero: float, error: float) -> tuple[Polynomial, ...]:
    """A rational basis of the polynomials whose squares `gram` uses."""
    eigenvalues, vectors = np.linalg.eigh(gram)
    span = vectors[:, eigenvalues > zero].T
    if len(span) in (0, len(basis)):
        return basis[: len(span)]
    pivots = np.sort(linalg.qr(span, pivoting=True)[2][: len(span)])
    echelon = np.linalg.solve(span[:, pivots], span)
    return tuple(
        sum((p * _simple(float(x), error) for p, x in zip(basis, row, strict=True)), basis[0].ring.zero)
        for row in echelon
    )


def _simple(x: float, error: float) -> Any:
    fractions = (Fraction(x).limit_denominator(2**bits) for bits in itertools.count())
    return QQ(*next(f for f in fractions if abs(f - x) <= error).as_integer_ratio())
