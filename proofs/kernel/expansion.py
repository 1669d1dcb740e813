"""Exact expansion and exact evaluation. Part of the trusted kernel."""

import operator
from collections import Counter
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from math import prod
from typing import Any

from sympy import QQ, ring

from proofs.kernel.terms import ONE, Node, ProofError, Term, exact, total

# Variable or function name -> its value or a Python function; name of an index set -> its size.
Point = Mapping[str, Any]
_ARITHMETIC: dict[str, Callable[..., Any]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_OPERATIONS: dict[str, Callable[..., Any]] = {
    **_ARITHMETIC, "/": operator.truediv, "max": max, "min": min, "abs": abs,
    "step": lambda value: Fraction(value > 0),
    "<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt, "=": operator.eq,
}  # fmt: skip


@cache
def opened(value: Term) -> Term:
    """`value` without its name, and with a sum spread over +, − and the factors free of its index."""
    if value.op == "named":
        return opened(value.args[0])
    if value.op != "sum" or value.args[1] is ONE:
        return value
    over, body = value.args[0], opened(value.args[1])
    if over not in body.free:
        return body * total(over, 1)
    if body.op in ("+", "-"):
        return _ARITHMETIC[body.op](*(opened(total(over, arg)) for arg in body.args))  # type: ignore[no-any-return]
    if body.op == "*":
        for constant, rest in (body.args, body.args[::-1]):
            if over not in constant.free:
                return constant * opened(total(over, rest))  # type: ignore[no-any-return]
    return total(over, body)


def is_atom(value: Term, nonzero: frozenset[Term]) -> bool:
    """Whether expansion treats an opened term as an unknown, as it does a quotient that may be a/0."""
    if value.op == "/":
        below = value.args[1]
        return below not in nonzero and not (below.op == "number" and below.data != 0)
    return value.op not in ("number", "+", "-", "*", "^")


@cache
def atoms(value: Term, nonzero: frozenset[Term]) -> frozenset[Term]:
    """The unknowns of which `value` is a rational function."""
    value = opened(value)
    if is_atom(value, nonzero):
        return frozenset([value])
    return frozenset().union(*(atoms(arg, nonzero) for arg in value.args))


@cache
def _polynomials(size: int) -> Any:
    return ring([f"v{n}" for n in range(size)], QQ)[0]


def vanishes(value: Term, nonzero: frozenset[Term]) -> bool:
    """Whether `value` expands to 0 once the denominators in `nonzero` are cleared."""
    unknowns = atoms(value, nonzero)
    field = _polynomials(len(unknowns) // 8 * 8 + 8)
    generator = dict(zip(unknowns, field.gens, strict=False))

    @cache
    def fraction(part: Term) -> tuple[Any, Counter[Any]]:
        """A numerator, and the factors of a denominator that is not zero."""
        part = opened(part)
        if part in generator:
            return generator[part], Counter()
        if part.op == "number":
            return field(QQ(part.data.numerator, part.data.denominator)), Counter()
        top, bottom = fraction(part.args[0])
        if part.op == "^":
            return top**part.data, Counter({factor: n * part.data for factor, n in bottom.items()})
        other, below = fraction(part.args[1])
        if part.op == "*":
            return top * other, bottom + below if below else bottom
        if part.op == "/":
            return prod(below.elements(), start=top), bottom + Counter([other])
        if bottom or below:
            top, other = (
                prod((below - bottom).elements(), start=top),
                prod((bottom - below).elements(), start=other),
            )
            bottom = bottom | below
        return _ARITHMETIC[part.op](top, other), bottom

    return not fraction(value)[0]


def evaluate(target: Node, point: Point) -> Any:
    """The exact value of a term, or the truth of a formula. Refuses a/0, unless it is multiplied by 0."""
    known: dict[tuple[Node, frozenset[tuple[Term, int]]], Any] = {}

    def at(part: Node, indices: dict[Term, int]) -> Any:
        key = (part, frozenset(item for item in indices.items() if item[0] in part.free))
        if key not in known:
            known[key] = compute(part, indices)
        return known[key]

    def compute(part: Node, indices: dict[Term, int]) -> Any:
        op, args = part.op, part.args
        if op in ("sum", "forall", "exists"):
            if args[0].op != "index" or (size := point[args[0].data[1]]) < 1:
                raise ProofError("only a finite nonempty set can be enumerated")
            each = (at(args[1], indices | {args[0]: member}) for member in range(size))
            return sum(each) if op == "sum" else all(each) if op == "forall" else any(each)
        values = (at(arg, indices) for arg in args)
        if op in ("real", "apply"):
            return exact(point[part.data](*values) if op == "apply" else point[part.data])
        if op in ("sqrt", "sentence"):
            raise ProofError("a square root or a sentence has no exact value")
        lazy: dict[str, Callable[[], Any]] = {
            "number": lambda: part.data,
            "index": lambda: Fraction(indices[part]),  # type: ignore[index]
            "named": lambda: next(values),
            "^": lambda: next(values) ** part.data,
            "*": lambda: next(values) and prod(at(arg, indices) for arg in args),
            "if": lambda: at(args[1] if next(values) > 0 else args[2], indices),
            "not": lambda: not next(values),
            "and": lambda: all(values),
            "or": lambda: any(values),
            "implies": lambda: not next(values) or next(values),
        }
        return lazy[op]() if op in lazy else _OPERATIONS[op](*values)

    try:
        return at(target, {})
    except ZeroDivisionError:
        raise ProofError("a denominator is zero at the point") from None
    except KeyError as error:
        raise ProofError(f"the point gives no value to {error}") from None
