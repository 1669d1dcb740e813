"""Lines of attack on a system of inequalities. Most aim at one polynomial in signed variables."""

import itertools
import math
from collections.abc import Callable
from functools import partial

from sympy import QQ

from proofs.claims.search import changes
from proofs.claims.search import kernel_steps as steps
from proofs.claims.search.changes import Change
from proofs.claims.search.constraints import (
    Constraint,
    Polynomial,
    Product,
    Sum,
    System,
    evidently,
    factored,
    is_homogeneous,
    signs_of,
    supposing,
)
from proofs.claims.search.dense import dense
from proofs.claims.search.kernel_steps import Proof
from proofs.claims.search.scheduling import Search, race, slowed, then, within
from proofs.claims.search.signs import SECOND_CHOICE, SIDE_PRICE, Method, Signs, by_cases, price_of, through
from proofs.claims.search.sparse import sparse

_MAX_ORDERED = 4
_MAX_MULTIPLIERS = 3


def refute(signs: Signs, system: System) -> Search[Proof]:
    """A contradiction among the inequalities of `system`, which are not all linear."""
    # A short identity in the variables as they are reads best.
    if found := (yield from within(SIDE_PRICE / SECOND_CHOICE, signs.identity(system))):
        return found
    essential = (yield from _essential(signs, system)) or system
    if change := changes.with_slacks(essential, signs.reserved):
        return (yield from race(through(change, signs.refute), slowed(SECOND_CHOICE, signs.identity(system))))
    attacks = race(
        signs.identity(system),
        *(_multiplied(signs, system, count) for count in range(1, _MAX_MULTIPLIERS + 1)),
        _changed(changes.bounded, signs, essential, partial(_unbounded, signs)),
        _changed(changes.with_nonlinear_slack, signs, system, signs.refute),
        _by_signs(signs, system),
        slowed(SECOND_CHOICE, _by_orders(signs, system)),
    )
    return (yield from attacks)


def _changed(
    change_of: Callable[[System, set[str]], Change | None], signs: Signs, system: System, method: Method
) -> Search[Proof]:
    """`method` after a change that uses, besides the constraints of `system`, only what they make evident."""
    yield price_of(system)
    if not (change := change_of(system, signs.reserved)) or not (
        proof := (yield from through(change, method))
    ):
        return None
    extra = dict.fromkeys(f for c in change.consequences for f in c.factors if f not in system)
    return steps.after([steps.identity(c, parts) for c in extra if (parts := evidently(system, c))], proof)


def _essential(signs: Signs, system: System) -> Search[System]:
    """`system` without the linear hypotheses that follow from the other linear ones."""
    linear = [c for c in system[:-1] if c.degree == 1]
    if len(linear) > len({k for c in linear for k in c.variables}):
        for c in list(linear):
            if (yield from dense((*(other for other in linear if other != c), c.opposite), signs.failures)):
                linear.remove(c)
    return (*(c for c in system[:-1] if c.degree != 1 or c in linear), system[-1])


def _unbounded(signs: Signs, system: System) -> Search[Proof]:
    if changes.bounded(system, signs.reserved):
        return _changed(changes.bounded, signs, system, partial(_unbounded, signs))
    return signs.refute(system)


def _multiplied(signs: Signs, system: System, count: int) -> Search[Proof]:
    """The goal times a power of the sum of its variables, or of their squares."""
    goal, ring = system[-1], system[-1].polynomial.ring
    power = 1 if goal.variables <= signs_of(system[:-1]).keys() else 2
    total = sum(
        (ring.gens[k] ** power for k in goal.variables), ring(int(not is_homogeneous(goal.polynomial)))
    )
    multiplier = Constraint(total, ">")
    first = then(sparse(system, [multiplier] * count), steps.contradiction)
    # A form's multiplier vanishes at the origin, which then needs a case of its own.
    return slowed(2**count, by_cases(multiplier, first, signs.plain((*system, multiplier.opposite))))


def _by_signs(signs: Signs, system: System) -> Search[Proof]:
    """Cases on the sign of a factor: of the goal, or of a hypothesis that it is not zero."""
    for c in reversed(system):
        factors = factored(c.polynomial)[1]
        is_square = c.relation == ">" and factors and all(n % 2 == 0 for _, n in factors)
        if (is_square or (c is system[-1] and factors[1:])) and c.variables & system[-1].variables:
            above, below = (Constraint(unit * factors[0][0], ">") for unit in (1, -1))
            if not {above, below, above.opposite, below.opposite} & set(system):
                zero = signs.plain(supposing(system, above.opposite, below.opposite))
                rest = by_cases(below, signs.refute(supposing(system, below)), zero)
                return (yield from slowed(2, by_cases(above, signs.refute(supposing(system, above)), rest)))
    return None


def _by_orders(signs: Signs, system: System) -> Search[Proof]:
    """Cases on the order of the goal's variables, with the gaps between them as new variables.

    Cases that a symmetry maps to each other become the same system, which is then solved once.
    """
    goal, signed = system[-1], signs_of(system[:-1])
    ring = goal.polynomial.ring
    items = [ring.gens[k] for k in sorted(goal.variables)]
    if goal.degree < 3 or not goal.variables <= signed.keys() or not 2 <= len(items) <= _MAX_ORDERED:
        return None
    if not is_homogeneous(goal.polynomial) and len(items) < _MAX_ORDERED:
        items.append(ring.one)

    def inserted(rising: list[Polynomial], place: int) -> Search[Proof]:
        """The next item is known to be at most those from `place` on."""
        if len(rising) == len(items):
            gaps = [Constraint(high - low, ">=") for low, high in itertools.pairwise(rising)]
            first = [c for c in signed.values() if c.polynomial == rising[0]] + gaps
            change_of = partial(changes.with_slacks, first=first)
            return (yield from _changed(change_of, signs, supposing(system, *gaps), signs.refute))
        item = items[len(rising)]
        here = inserted([*rising[:place], item, *rising[place:]], len(rising) + 1)
        if not place:
            return (yield from here)
        above = Constraint(item - rising[place - 1], ">=")
        below = steps.identity(
            Constraint(-above.polynomial, ">="), Sum([Product(QQ(1), (above.opposite,), ring.one)])
        )
        return (
            yield from by_cases(above, here, then(inserted(rising, place - 1), partial(steps.after, [below])))
        )

    return (yield from slowed(1 + math.factorial(len(items) - 1) / 2, inserted(items[:1], 1)))
