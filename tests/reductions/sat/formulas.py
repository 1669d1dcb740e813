from itertools import combinations, product

from hypothesis import strategies as st

from reductions.sat.formula import Formula


@st.composite
def formulas(draw):
    """Up to five variables, with unit clauses, tautologies, repeats and unused variables."""
    variables = draw(st.integers(1, 5))
    literals = st.sampled_from([sign * v for v in range(1, variables + 1) for sign in (1, -1)])
    clauses = st.lists(st.lists(literals, min_size=1, max_size=4), min_size=variables, max_size=25)
    return Formula(variables, draw(clauses))


def brute_force(formula):
    assignments = product(*((v, -v) for v in range(1, formula.variables + 1)))
    return any(all(set(clause) & set(true) for clause in formula.clauses) for true in assignments)


def pigeons(holes):
    """One pigeon too many."""
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    apart = [(-a, -b) for column in zip(*seats, strict=True) for a, b in combinations(column, 2)]
    return Formula(holes * (holes + 1), (*seats, *apart))
