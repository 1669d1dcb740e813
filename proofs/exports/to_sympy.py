"""Terms and formulas without sums or quantifiers as SymPy expressions."""

import operator
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import sympy

from proofs.kernel.terms import Node, ProofError

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "max": partial(sympy.Max, evaluate=False), "min": partial(sympy.Min, evaluate=False),
    "<": sympy.Lt, "<=": sympy.Le, "=": sympy.Eq, ">=": sympy.Ge, ">": sympy.Gt,
    "not": sympy.Not, "and": sympy.And, "or": sympy.Or, "implies": sympy.Implies,
}  # fmt: skip


@cache
def to_sympy(part: Node) -> Any:
    """`part`, with a plain symbol for each variable, and its definitions written out."""
    if part.op == "number":
        return sympy.Rational(part.data.numerator, part.data.denominator)
    if part.op == "real":
        return sympy.Symbol(part.data)
    if part.op == "named":
        return to_sympy(part.args[0])
    if part.op == "^":
        return to_sympy(part.args[0]) ** part.data
    if part.op == "*" and part.args[0].op == "step":
        # Where the step is 0, the other factor may divide by zero.
        return sympy.Piecewise((to_sympy(part.args[1]), to_sympy(part.args[0].args[0]) > 0), (0, True))
    if part.op not in _OPERATIONS:
        raise ProofError(f"'{part.op}' is not written for SymPy")
    return _OPERATIONS[part.op](*map(to_sympy, part.args))
