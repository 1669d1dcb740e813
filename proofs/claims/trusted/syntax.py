"""Claims as they were written. Nothing is simplified, so `x/x` still divides by `x`."""

import math
import operator
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias


@dataclass(frozen=True)
class Sum:
    terms: tuple["Expression", ...]


@dataclass(frozen=True)
class Product:
    factors: tuple["Expression", ...]


@dataclass(frozen=True)
class Power:
    """`base` to an integer power. A negative exponent is a division, and `text` shows the divisor."""

    base: "Expression"
    exponent: int
    text: str = field(default="", compare=False)


Expression: TypeAlias = Fraction | str | Sum | Product | Power
"""A string is a variable."""

Relation = Literal[">=", ">", "==", "!="]
Point: TypeAlias = Mapping[str, Fraction]

COMPARE = {">=": operator.ge, ">": operator.gt, "==": operator.eq, "!=": operator.ne}


@dataclass(frozen=True)
class Comparison:
    """`expression relation 0`."""

    expression: Expression
    relation: Relation
    text: str = field(default="", compare=False)


@dataclass(frozen=True)
class Claim:
    """At every real point that meets the `hypotheses`, each of the `goals` is defined and holds."""

    name: str
    hypotheses: tuple[Comparison, ...]
    goals: tuple[Comparison, ...]

    @property
    def variables(self) -> list[str]:
        """The names of the variables, sorted."""
        return sorted(variables(c.expression for c in (*self.hypotheses, *self.goals)))


def negative(expression: Expression) -> Expression:
    """`-expression`."""
    return -expression if isinstance(expression, Fraction) else Product((Fraction(-1), expression))


def children(expression: Expression) -> tuple[Expression, ...]:
    """The operands of `expression`."""
    match expression:
        case Sum(operands) | Product(operands):
            return operands
        case Power(base):
            return (base,)
    return ()


def parts(expression: Expression) -> Iterator[Expression]:
    """Every subexpression, inner ones first."""
    for child in children(expression):
        yield from parts(child)
    yield expression


def variables(expressions: Iterable[Expression]) -> set[str]:
    """The variables that occur in `expressions`."""
    return {part for expression in expressions for part in parts(expression) if isinstance(part, str)}


def denominators(*comparisons: Comparison) -> list[Comparison]:
    """`d != 0` for everything divided by, inner ones first. The text of each is that of `d`."""
    found = (
        Comparison(part.base, "!=", part.text)
        for comparison in comparisons
        for part in parts(comparison.expression)
        if isinstance(part, Power) and part.exponent < 0
    )
    return [c for c in dict.fromkeys(found) if not (isinstance(c.expression, Fraction) and c.expression)]


def value(expression: Expression, point: Point) -> Fraction:
    """The exact value at `point`. Raises `ZeroDivisionError` where there is none."""
    match expression:
        case str():
            return point[expression]
        case Sum(terms):
            return sum((value(term, point) for term in terms), Fraction(0))
        case Product(factors):
            return math.prod((value(factor, point) for factor in factors), start=Fraction(1))
        case Power(base, exponent):
            return value(base, point) ** exponent
    return expression


def holds(comparison: Comparison, point: Point) -> bool | None:
    """Whether `comparison` is true at `point`; None if it divides by zero there."""
    try:
        return bool(COMPARE[comparison.relation](value(comparison.expression, point), 0))
    except ZeroDivisionError:
        return None
