"""A formula in conjunctive normal form. As in DIMACS, the literal v is variable v, and −v its negation."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral

from certify.problem.errors import InputError, quoted

Clause = tuple[int, ...]
Assignment = tuple[int, ...]
"""The true literal of each variable, in the order of the variables."""

MAX_SIZE = 200_000
"""Paths of a formula's network."""


@dataclass(frozen=True)
class Formula:
    """Clauses over the variables 1 to `variables`. No clause repeats a literal."""

    variables: int
    clauses: tuple[Clause, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "clauses", tuple(tuple(dict.fromkeys(clause)) for clause in self.clauses))
        check_size(self.variables, sum(max(len(clause), 1) for clause in self.clauses))


def check_size(variables: int, literals: int) -> None:
    """Raise `InputError` if the network of a formula with so many literals in its clauses is too large."""
    if (paths := 2 * variables + literals + 1) > MAX_SIZE:
        raise InputError(
            f"a formula of {variables:,} variables and {literals:,} literals would need a network of "
            f"{paths:,} paths; the limit is {MAX_SIZE:,}"
        )


def formula_of(clauses: Iterable[Iterable[int]]) -> Formula:
    """The formula of a caller's clauses. Its variables end at the largest that they name."""
    if not isinstance(clauses, Iterable):
        raise InputError(f"cnf: expected a file or a list of clauses, found {quoted(clauses)}")
    checked = tuple(literals_of(clause, f"clause {number}") for number, clause in enumerate(clauses, 1))
    return Formula(max((abs(literal) for clause in checked for literal in clause), default=0), checked)


def literals_of(values: Iterable[int], where: str) -> tuple[int, ...]:
    """A caller's `values` as literals."""
    if not isinstance(values, Iterable):
        raise InputError(f"{where}: expected a list of literals, found {quoted(values)}")
    literals = tuple(values)
    for value in literals:
        if isinstance(value, bool) or not isinstance(value, Integral) or value == 0:
            raise InputError(f"{where}: {quoted(value)} is not a literal, such as 3 or -3")
    return tuple(map(int, literals))


def assignment_fault(formula: Formula, assignment: Assignment) -> str | None:
    """Why `assignment` does not satisfy `formula`, if it does not."""
    if sorted(map(abs, assignment)) != list(range(1, formula.variables + 1)):
        return f"it does not hold one literal of each variable from 1 to {formula.variables}"
    true = set(assignment)
    for number, clause in enumerate(formula.clauses, 1):
        if true.isdisjoint(clause):
            return f"clause {number} has no true literal"
    return None
