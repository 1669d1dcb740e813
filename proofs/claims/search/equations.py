"""Lines of attack on a system that has equations."""

from collections.abc import Iterator
from functools import partial

from sympy import QQ

from proofs.claims.search import kernel_steps as steps
from proofs.claims.search.changes import Solved, coefficients, eliminated, homogenised
from proofs.claims.search.constraints import Constraint, Product, Sum, System, degree, factored
from proofs.claims.search.kernel_steps import Proof
from proofs.claims.search.scheduling import Search, within
from proofs.claims.search.signs import SIDE_PRICE, Signs, price_of, through


def attacks(signs: Signs, system: System) -> Iterator[Search[Proof]]:
    """Forget the equations, eliminate a variable, make the system homogeneous, or take cases on factors."""
    equations, goal = [c for c in system if c.relation == "="], system[-1]
    reducible = [c for c in equations if sum(n for _, n in factored(c.polynomial)[1]) > 1]
    if goal.relation != "=":
        yield signs.refute(tuple(c for c in system if c.relation != "="))
    elif goal not in reducible:
        yield from (_by_sign(signs, system, unit) for unit in (1, -1))
    yield _eliminating(signs, system)
    if len(equations) == 1 and goal.relation != "=":
        yield through(homogenised(system, equations[0]), signs.refute)
    if reducible:
        yield _by_factors(signs, system, reducible[-1])


def solvable(system: System) -> Iterator[tuple[Constraint, int]]:
    """Equations with a variable that they are linear in, those with the simplest coefficient first."""
    options = [
        (degree(parts[1]), c.degree, len(parts[1]), k, position)
        for position, c in enumerate(system)
        if c.relation == "=" and system[1:]
        for k in c.variables
        if max(parts := coefficients(c.polynomial, k)) == 1
    ]
    return ((system[position], k) for *_, k, position in sorted(options))


def is_plainly_solvable(system: System) -> bool:
    """Whether an equation is linear in a variable whose coefficient is a number."""
    return any(coefficients(equation.polynomial, k)[1].is_ground for equation, k in solvable(system))


def solved(
    signs: Signs, system: System, equation: Constraint, variable: int
) -> Search[tuple[Solved, list[Proof]]]:
    """`equation` solved for the one power of `variable` in it, with lemmas on the sign of its coefficient."""
    parts = coefficients(equation.polynomial, variable)
    constant, factors = factored(parts[power := max(parts)])
    if (positive := (yield from within(SIDE_PRICE, signs.positive(system, factors, signs.plain)))) is None:
        return None
    above = -parts.get(0, equation.polynomial.ring.zero) * positive.unit / constant
    return Solved(equation, variable, power, above, tuple(positive.factors)), positive.lemmas


def _eliminating(signs: Signs, system: System) -> Search[Proof]:
    """Without the variable of an equation; and so on, while a coefficient is a number."""
    yield price_of(system)
    for equation, variable in solvable(system):
        if found := (yield from solved(signs, system, equation, variable)):
            change = eliminated(system, found[0])
            method = partial(_eliminating, signs) if is_plainly_solvable(change.system) else signs.refute
            return (yield from through(change, method, found[1]))
    return None


def _by_sign(signs: Signs, system: System, unit: int) -> Search[Proof]:
    """The goal, an equation, fails because its polynomial has one sign."""
    *hypotheses, goal = system
    weaker = Constraint(unit * goal.polynomial, ">=")
    proof = yield from signs.refute((*hypotheses, weaker))
    return proof and steps.after([steps.identity(weaker, Sum([], {goal: goal.polynomial.ring(unit)}))], proof)


def _by_factors(signs: Signs, system: System, equation: Constraint) -> Search[Proof]:
    """No factor of `equation` can be zero."""
    lemmas, squares = [], []
    for factor, count in factored(equation.polynomial)[1]:
        zero = Constraint(factor, "=")
        if (
            refutation := (yield from signs.refute(tuple(zero if c == equation else c for c in system)))
        ) is None:
            return None
        lemmas.append(steps.nonzero(zero, steps.in_case(steps.stated(zero), refutation)))
        squares += [Constraint(factor**2, ">")] * count
    product = Product(QQ(1), tuple(squares), equation.polynomial.ring.one)
    parts = Sum([product], {equation: -product.value.exquo(equation.polynomial)})
    return steps.after(lemmas, Proof(steps.contradiction(parts).theorem))
