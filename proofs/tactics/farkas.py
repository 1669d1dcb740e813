"""Untrusted search for a contradiction among comparisons: a linear program over their products."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations, count
from operator import mul
from typing import Any

import highspy
from gmpy2 import mpq

from proofs.kernel import rules as kernel
from proofs.kernel.expansion import is_atom, opened
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import FALSE, ONE, Formula, Term, shape

# A monomial is a sorted tuple of atoms' numbers, with repeats.
Monomial = tuple[int, ...]
Polynomial = dict[Monomial, Any]
_ATOMS: dict[int, Term] = {}
_NUMBERS = count()


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    product: Polynomial = defaultdict(int)
    for first, a in left.items():
        for second, b in right.items():
            product[tuple(sorted(first + second))] += a * b
    return {monomial: value for monomial, value in product.items() if value}


@cache
def polynomial(value: Term) -> Polynomial:
    """`value` expanded, with every quotient by a variable left as an unknown."""
    if opened(value) is not value:
        return polynomial(opened(value))
    if is_atom(value, frozenset()):
        _ATOMS[number := next(_NUMBERS)] = value
        return {(number,): mpq(1)}
    if value.op == "number":
        return {(): mpq(value.data)} if value.data else {}
    left = polynomial(value.args[0])
    if value.op == "^":
        return reduce(_times, [left] * value.data)
    right = polynomial(value.args[1])
    if value.op in ("*", "/"):
        return _times(left, right if value.op == "*" else {(): 1 / right[()]})
    sign = 1 if value.op == "+" else -1
    both = left | {monomial: left.get(monomial, 0) + sign * a for monomial, a in right.items()}
    return {monomial: a for monomial, a in both.items() if a}


@cache
def gap(comparison: Formula) -> Term:
    """The larger side less the smaller side."""
    larger, smaller = shape(comparison)[1]
    difference: Term = larger - smaller
    return difference


def unknowns(facts: Iterable[Theorem]) -> list[Term]:
    """The atoms that these comparisons depend on."""
    found = (n for fact in facts for monomial in polynomial(gap(fact.claim)) for n in monomial)
    return [_ATOMS[number] for number in dict.fromkeys(found)]


@dataclass(frozen=True)
class _Column:
    relation: str
    facts: tuple[Theorem, ...]
    values: Polynomial
    multiplier: Monomial = ()


def _column(fact: Theorem) -> _Column:
    return _Column(shape(fact.claim)[0], (fact,), polynomial(gap(fact.claim)))


def contradiction(facts: Sequence[Theorem], focus: Sequence[Theorem] = ()) -> Theorem | None:
    """Refute `facts` by adding them up, with their products by each of `focus` and multiples of equations."""
    columns = [_Column(">", (), {(): mpq(1)}), *map(_column, dict.fromkeys(facts))]
    if focus:
        signed = [column for column in columns[1:] if column.relation != "="]
        equations = [column for column in columns if column.relation == "="]
        chosen = [_column(fact) for fact in dict.fromkeys(focus)]
        for first in (column for column in chosen if column.relation != "="):
            for second in signed:
                relation = ">" if first.relation == second.relation == ">" else ">="
                columns.append(
                    _Column(relation, first.facts + second.facts, _times(first.values, second.values))
                )
        columns += _multiples(equations, {monomial for column in columns for monomial in column.values})
    columns = _pruned(columns)
    weights = _solve(columns) if any(column.relation == ">" for column in columns) else None
    if weights is None:
        return None
    summands = [
        (
            reduce(mul, (_ATOMS[n] for n in column.multiplier), weight * ONE)
            if column.multiplier
            else weight,
            column.facts,
        )
        for column, weight in weights
    ]
    return kernel.certificate(FALSE, summands)


def _multiples(equations: list[_Column], monomials: set[Monomial]) -> list[_Column]:
    """The multiples of the equations that can cancel one of `monomials`."""
    cofactors: dict[Monomial, set[Monomial]] = defaultdict(set)
    for monomial in monomials:
        for size in range(1, len(monomial)):
            # Complementary subsets of a sorted tuple come in opposite orders.
            rests = reversed(list(combinations(monomial, len(monomial) - size)))
            for part, rest in zip(combinations(monomial, size), rests, strict=True):
                cofactors[part].add(rest)
    return [
        _Column("=", equation.facts, _times(equation.values, {cofactor: 1}), cofactor)
        for equation in equations
        for cofactor in sorted(set().union(*(cofactors[monomial] for monomial in equation.values)))
    ]


def _pruned(columns: list[_Column]) -> list[_Column]:
    """Without the columns that have a monomial which no other column can cancel."""
    while True:
        signs: dict[Monomial, int] = defaultdict(int)
        for column in columns:
            for monomial, value in column.values.items():
                if column.relation == "=":
                    signs[monomial] = 3 if signs[monomial] else 4
                else:
                    signs[monomial] = 3 if signs[monomial] == 4 else signs[monomial] | (1 if value > 0 else 2)
        kept = [column for column in columns if all(signs[monomial] == 3 for monomial in column.values)]
        if len(kept) == len(columns):
            return kept
        columns = kept


@cache
def _solver() -> Any:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    return solver


def _solve(columns: list[_Column]) -> list[tuple[_Column, Fraction]] | None:
    """Weights under which the columns cancel exactly, those of the strict ones adding up to 1."""
    rows: dict[Monomial, int] = {}
    starts, positions, values = [0], [], []
    for column in columns:
        for monomial, value in column.values.items():
            positions.append(rows.setdefault(monomial, len(rows) + 1))
            values.append(float(value))
        if column.relation == ">":
            positions.append(0)
            values.append(1.0)
        starts.append(len(values))
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = len(columns), len(rows) + 1
    program.col_cost_ = [0.0 if column.relation == "=" else 1.0 for column in columns]
    program.col_lower_ = [-highspy.kHighsInf if column.relation == "=" else 0.0 for column in columns]
    program.col_upper_ = [highspy.kHighsInf] * len(columns)
    program.row_lower_ = program.row_upper_ = [1.0] + [0.0] * len(rows)
    program.a_matrix_.start_, program.a_matrix_.index_, program.a_matrix_.value_ = starts, positions, values
    solver = _solver()
    solver.passModel(program)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    found = zip(columns, solver.getSolution().col_value, strict=True)
    return _exactly([column for column, value in found if abs(value) > 1e-9])


def _exactly(basis: list[_Column]) -> list[tuple[_Column, Fraction]] | None:
    """The weights of the columns that the floating-point solution uses, by exact elimination."""
    right_side = len(basis)
    rows: dict[Monomial | None, dict[int, Any]] = defaultdict(dict, {None: {right_side: mpq(1)}})
    for number, column in enumerate(basis):
        for monomial, value in column.values.items():
            rows[monomial][number] = value
        if column.relation == ">":
            rows[None][number] = mpq(1)
    waiting, pivots = list(rows.values()), list[dict[int, Any]]()
    for number in range(len(basis)):
        pivot = min((row for row in waiting if row.get(number)), key=len, default=None)
        if pivot is None:
            return None
        waiting = [row for row in waiting if row is not pivot]
        for row in (*waiting, *pivots):
            if row.get(number):
                factor = row[number] / pivot[number]
                row.update({place: row.get(place, 0) - factor * value for place, value in pivot.items()})
        pivots.append(pivot)
    weights = [row.get(right_side, 0) / row[number] for number, row in enumerate(pivots)]
    pairs = [
        (column, Fraction(int(w.numerator), int(w.denominator)))
        for column, w in zip(basis, weights, strict=True)
        if w
    ]
    if any(row.get(right_side) for row in waiting) or any(w < 0 and c.relation != "=" for c, w in pairs):
        return None
    return pairs
