"""Satisfiability, by PySAT's Glucose. Untrusted: its assignments are checked, and its NO proves nothing."""

from collections.abc import Sequence

from pysat.solvers import Glucose4

from reductions.comparison import Undecided
from reductions.sat.formula import Assignment, Clause

MAX_CONFLICTS = 1_000_000

_CONFLICTS_AT_A_TIME = 10_000
"""Python sees Ctrl-C only between calls of the solver."""


def find_assignment(variables: int, clauses: Sequence[Clause]) -> Assignment | None:
    """An assignment that satisfies the clauses, or None if there is none. May raise `Undecided`."""
    with Glucose4() as solver:
        for clause in clauses:
            solver.add_clause(clause)
        if not _decide(solver, []):
            return None
        true = set(solver.get_model())
    return tuple(v if v in true else -v for v in range(1, variables + 1))


def contradictory_part(variables: int, clauses: Sequence[Clause]) -> list[int]:
    """The positions of clauses that cannot be satisfied together. May raise `Undecided`."""
    first = variables + 1
    switches = list(range(first, first + len(clauses)))
    with Glucose4(incr=True) as solver:
        for switch, clause in zip(switches, clauses, strict=True):
            solver.add_clause((*clause, -switch))
        _decide(solver, switches)
        return sorted(switch - first for switch in solver.get_core())


def _decide(solver: Glucose4, assumptions: list[int]) -> bool:
    while solver.accum_stats()["conflicts"] < MAX_CONFLICTS:
        solver.conf_budget(_CONFLICTS_AT_A_TIME)
        if (answer := solver.solve_limited(assumptions, expect_interrupt=True)) is not None:
            return bool(answer)
    raise Undecided(f"the SAT solver gave up after {MAX_CONFLICTS:,} conflicts")
