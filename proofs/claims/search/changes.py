"""Changes that turn a system of constraints into a simpler one that follows from it."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sympy import QQ

from proofs.claims.search import kernel_steps as steps
from proofs.claims.search.constraints import (
    Constraint,
    Polynomial,
    Product,
    Sum,
    System,
    degree,
    evidently,
    fresh_names,
    is_homogeneous,
    ring_of,
    signs_of,
    variables_of,
)
from proofs.claims.search.kernel_steps import Proof
from proofs.kernel.terms import real, substitute


@dataclass(frozen=True)
class Consequence:
    """`polynomial relation 0`, because it equals the product of `factors` wherever `equation` holds."""

    polynomial: Polynomial
    relation: str
    factors: tuple[Constraint, ...]
    equation: Constraint | None = None


@dataclass(frozen=True)
class Change:
    """New constraints, the goal last. Each new variable stands for its value in `values`."""

    consequences: Sequence[Consequence]
    values: Mapping[str, Polynomial] = field(default_factory=dict)
    remark: str = ""

    @property
    def system(self) -> System:
        """The new system."""
        return tuple(Constraint(c.polynomial, c.relation) for c in self.consequences)

    def undone(self, refutation: Proof) -> Proof:
        """A refutation of the old system, from one of the new."""
        values = {real(name): steps.term_of(value) for name, value in self.values.items()}
        lemmas = []
        for new, consequence in dict(zip(self.system, self.consequences, strict=True)).items():
            unchanged = [*map(steps.formula_of, consequence.factors)] == [
                substitute(steps.formula_of(new), values)
            ]
            if refutation.uses(new) and not unchanged:
                lemmas.append(steps.identity(new, _origin(consequence), values))
        meanings = ", ".join(f"{name} = {steps.shown(value)}" for name, value in self.values.items())
        proof = steps.after(lemmas, steps.specialised(refutation, values))
        return Proof(proof.theorem, (self.remark or f"let {meanings}", *proof.lines))


def _origin(consequence: Consequence) -> Sum:
    polynomial, equation, factors = consequence.polynomial, consequence.equation, consequence.factors
    weight = 1 / polynomial.content() if polynomial else QQ(1)
    product = Product(weight, factors, (factors[0] if factors else consequence).polynomial.ring.one)
    if equation and (rest := polynomial * weight - product.value):
        return Sum([product], {equation: rest.exquo(equation.polynomial)})
    return Sum([product])


def kept(constraint: Constraint) -> Consequence:
    """`constraint` as it is."""
    return Consequence(constraint.polynomial, constraint.relation, (constraint,))


def coefficients(polynomial: Polynomial, variable: int) -> dict[int, Polynomial]:
    """The coefficient of each power of `variable` that occurs."""
    groups = defaultdict(list)
    for powers, c in polynomial.items():
        groups[powers[variable]].append(((*powers[:variable], 0, *powers[variable + 1 :]), c))
    return {n: polynomial.new(terms) for n, terms in groups.items()}


def replaced(
    polynomial: Polynomial, variable: int, above: Polynomial, below: Polynomial, power: int = 1
) -> tuple[Polynomial, int]:
    """`polynomial` with `above`/`below` for `variable`^`power`, times the power of `below` that clears it."""
    by_count: dict[int, Polynomial] = defaultdict(lambda: polynomial.ring.zero)
    for n, coefficient in coefficients(polynomial, variable).items():
        by_count[n // power] += coefficient * polynomial.ring.gens[variable] ** (n % power)
    highest, total = max(by_count, default=0), polynomial.ring.zero
    for count in range(highest, -1, -1):
        total = total * above + by_count[count] * below ** (highest - count)
    return total, highest


@dataclass(frozen=True)
class Solved:
    """By `equation`, `variable`^`power` is `above` over the product of the positive `below`."""

    equation: Constraint
    variable: int
    power: int
    above: Polynomial
    below: tuple[Constraint, ...]

    def applied(self, polynomial: Polynomial, relation: str, factors: tuple[Constraint, ...]) -> Consequence:
        """The constraint that is the product of `factors`, without that power."""
        below = math.prod((c.polynomial for c in self.below), start=polynomial.ring.one)
        result, count = replaced(polynomial, self.variable, self.above, below, self.power)
        return Consequence(result, relation, factors + self.below * count, self.equation)


def eliminated(system: System, solved: Solved) -> Change:
    """`system` without the variable of a linear equation."""
    name = solved.equation.polynomial.ring.symbols[solved.variable].name
    consequences = [
        solved.applied(c.polynomial, c.relation, (c,)) if solved.variable in c.variables else kept(c)
        for c in system
        if c != solved.equation
    ]
    return Change(consequences, remark=f"eliminate {name} by {steps.stated(solved.equation)}")


def homogenised(system: System, equation: Constraint) -> Change | None:
    """`system` made homogeneous by an equation form = constant, which is then dropped."""
    if not (constant := equation.polynomial.const()) or not is_homogeneous(
        form := 1 - equation.polynomial / constant
    ):
        return None
    consequences = [Consequence(form, ">", (), equation)]
    for c in system:
        if c != equation:
            if (polynomial := _homogeneous(c.polynomial, form)) is None:
                return None
            consequences.append(Consequence(polynomial, c.relation, (c,), equation))
    return Change(consequences, remark=f"make homogeneous by {steps.shown(form)} = 1")


def bounded(system: System, reserved: Container[str]) -> Change | None:
    """`system` made homogeneous in signed variables x and the room left under a bound a·x ≤ b."""
    signs = signs_of(system)
    for bound in system[:-1]:
        constant = bound.polynomial.const()
        is_bound = bound.degree == 1 and constant > 0 and max((bound.polynomial - constant).values()) < 0
        if is_bound and bound.variables <= signs.keys() and bound.variables & system[-1].variables:
            names = _names(bound.polynomial.ring)
            ring = ring_of((*names, name := next(_unused(names, reserved))))
            form = 1 + (ring.gens[-1] - bound.polynomial.set_ring(ring)) / constant
            consequences = [Consequence(form, ">", (Constraint(bound.polynomial.ring.one, ">"),))]
            for c in system:
                moved = ring.gens[-1] if c == bound else _homogeneous(c.polynomial.set_ring(ring), form)
                consequences.append(Consequence(moved, c.relation, (c,)))
            return Change(consequences, {name: bound.polynomial})
    return None


def _homogeneous(polynomial: Polynomial, form: Polynomial) -> Polynomial | None:
    """`polynomial` with its terms multiplied by powers of `form`, up to one degree in its variables."""
    variables, groups = variables_of(form), defaultdict(list)
    for powers, c in polynomial.items():
        groups[sum(powers[k] for k in variables)].append((powers, c))
    missing = {n: divmod(max(groups) - n, degree(form)) for n in groups}
    if any(rest for _, rest in missing.values()):
        return None
    return sum((polynomial.new(terms) * form ** missing[n][0] for n, terms in groups.items()), form.ring.zero)


def with_slacks(system: System, reserved: Container[str], first: Sequence[Constraint] = ()) -> Change | None:
    """`system` with linear hypotheses as variables, `first` of all. Then they are only signs."""
    polynomials = {c: c.polynomial for c in system}
    signs = set(signs_of(system[:-1]))
    values: dict[int, Polynomial] = {}
    for c in (*first, *(c for c in system[:-1] if c.degree == 1 and not c.is_sign and c not in first)):
        slack, gens = polynomials[c], c.polynomial.ring.gens
        slopes = {k: slack.coeff(gens[k]) for k in sorted(variables_of(slack))}
        options = sorted((k for k in slopes if k not in signs), key=lambda k: slopes[k] < 0)
        # A signed variable can go only if it is a sum of signed things, so that its sign is not lost.
        if sum(value > 0 for value in slack.values()) == 1 and (len(slack) > 1 or c in first):
            options += [k for k, slope in slopes.items() if slope > 0]
        if options:
            k = options[0]
            above = gens[k] + (gens[k] - slack) / slopes[k]
            polynomials = {key: replaced(p, k, above, p.ring.one)[0] for key, p in polynomials.items()}
            signs.add(k)
            values.pop(k, None)
            values[k] = c.polynomial
    consequences = [Consequence(polynomial, c.relation, (c,)) for c, polynomial in polynomials.items()]
    return _renamed(consequences, values, reserved) if values else None


def with_nonlinear_slack(system: System, reserved: Container[str]) -> Change | None:
    """`system` with a hypothesis a·x + b as a variable in place of x, where a is plainly of one sign."""
    hypotheses, signs = system[:-1], signs_of(system[:-1])
    for c in hypotheses:
        for k in sorted(c.variables & system[-1].variables) if c.degree > 1 else ():
            parts, x = coefficients(c.polynomial, k), c.polynomial.ring.gens[k]
            unit = 1 if parts[max(parts)].LC > 0 else -1
            if parts.keys() != {0, 1} or not evidently(hypotheses, slope := Constraint(unit * parts[1], ">")):
                continue
            if k in signs and (
                unit < 0 or not evidently(hypotheses, Constraint(-parts[0], signs[k].relation))
            ):
                continue
            above, consequences = unit * (x - parts[0]) / parts[1].content(), []
            for old in system:
                polynomial, count = replaced(old.polynomial, k, above, slope.polynomial)
                new = Consequence(polynomial, old.relation, (old, *[slope] * count))
                consequences.append(Consequence(x, c.relation, (c,)) if old == c else new)
            return _renamed(consequences, {k: c.polynomial}, reserved)
    return None


def _renamed(
    consequences: Sequence[Consequence], values: dict[int, Polynomial], reserved: Container[str]
) -> Change:
    """The change in which the variables of `values` come first, under new names."""
    old = _names(consequences[0].polynomial.ring)
    new = dict(zip(values, _unused(old, reserved), strict=False))
    order = [*values, *(k for k in range(len(old)) if k not in values)]
    ring = ring_of(tuple(new.get(k, old[k]) for k in order))
    moved = [
        Consequence(
            ring.from_dict(
                {tuple(powers[k] for k in order): value for powers, value in c.polynomial.items()}
            ),
            c.relation,
            c.factors,
        )
        for c in consequences
    ]
    return Change(moved, {new[k]: value for k, value in values.items()})


def _names(ring: Any) -> tuple[str, ...]:
    return tuple(symbol.name for symbol in ring.symbols)


def _unused(names: Iterable[str], reserved: Container[str]) -> Any:
    return (name for name in fresh_names(reserved) if name not in names)
