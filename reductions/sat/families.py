"""Seeded random formulas with three literals a clause, sorted into YES and NO by the SAT solver."""

import random
from dataclasses import dataclass
from fractions import Fraction

from certify.problem.errors import InputError, quoted
from reductions.comparison import Undecided
from reductions.sat.formula import Assignment, Clause, Formula, check_size
from reductions.sat.solver import find_assignment

FAMILIES = ("yes", "no")

_WIDTH = 3
_THRESHOLD = Fraction(426, 100)
"""Clauses a variable at which about half of all formulas are satisfiable, and deciding them is hardest."""

_ATTEMPTS = 200


@dataclass(frozen=True)
class Sample:
    """A formula, and an assignment that satisfies it if there is one."""

    formula: Formula
    assignment: Assignment | None


def default_clauses(variables: int) -> int:
    """The number of clauses at the threshold."""
    return round(_THRESHOLD * variables)


def sample(family: str, variables: int, clauses: int, *, seed: int, number: int = 1) -> Sample:
    """Formula `number` of a family."""
    if family not in FAMILIES:
        raise InputError(f"family: {quoted(family)} is not one of {', '.join(FAMILIES)}")
    if variables < _WIDTH:
        raise InputError(f"size: expected at least {_WIDTH} variables, found {variables}")
    if clauses < 1:
        raise InputError(f"clauses: expected at least 1, found {clauses}")
    check_size(variables, _WIDTH * clauses)
    # A generator for each formula keeps it the same whatever else is asked for.
    generator = random.Random(f"{family} {variables} {clauses} {seed} {number}")
    for _ in range(_ATTEMPTS):
        formula = Formula(variables, tuple(_clause(generator, variables) for _ in range(clauses)))
        try:
            assignment = find_assignment(variables, formula.clauses)
        except Undecided as error:
            raise InputError(f"size: {variables:,} variables are too many: {error}") from None
        if (assignment is not None) == (family == "yes"):
            return Sample(formula, assignment)
    raise InputError(
        f"found no {family.upper()} formula of {variables:,} variables and {clauses:,} clauses in "
        f"{_ATTEMPTS} draws; ask for {'fewer' if family == 'yes' else 'more'} clauses"
    )


def _clause(generator: random.Random, variables: int) -> Clause:
    return tuple(generator.choice((v, -v)) for v in generator.sample(range(1, variables + 1), _WIDTH))
