"""Terms and formulas of first-order logic over the reals, with finite sums. Part of the trusted kernel.

Nothing is simplified on construction, so a formula is kept as it was written. Equal nodes are one object.
A function symbol stands for any real function, and an index ranges over any finite nonempty set. The value of
a/0 is unspecified: a theorem holds whatever it is.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

BINDERS = ("sum", "forall", "exists")
VARIABLES = ("real", "index")


class ProofError(Exception):
    """A step that does not follow."""


@dataclass(frozen=True, eq=False, init=False)
class Node:
    """An operator with its operands. `data` is a number's value, a name or an exponent."""

    op: str
    args: tuple[Any, ...]
    data: Any
    free: frozenset[Term]

    def __init__(self, *_: object, **__: object) -> None:
        raise ProofError("terms and formulas are made by the operators and functions of this module")


class Term(Node):
    """A real number: + - * / and ** build larger terms, < <= >= > and `equal` build formulas."""

    # fmt: off
    def __add__(self, other: Real) -> Term: return node(Term, "+", (self, term(other)))
    def __sub__(self, other: Real) -> Term: return node(Term, "-", (self, term(other)))
    def __mul__(self, other: Real) -> Term: return node(Term, "*", (self, term(other)))
    def __truediv__(self, other: Real) -> Term: return node(Term, "/", (self, term(other)))
    def __radd__(self, other: Real) -> Term: return term(other) + self
    def __rsub__(self, other: Real) -> Term: return term(other) - self
    def __rmul__(self, other: Real) -> Term: return term(other) * self
    def __rtruediv__(self, other: Real) -> Term: return term(other) / self
    def __neg__(self) -> Term: return -1 * self
    def __le__(self, other: Real) -> Formula: return node(Formula, "<=", (self, term(other)))
    def __lt__(self, other: Real) -> Formula: return node(Formula, "<", (self, term(other)))
    def __ge__(self, other: Real) -> Formula: return node(Formula, ">=", (self, term(other)))
    def __gt__(self, other: Real) -> Formula: return node(Formula, ">", (self, term(other)))
    # fmt: on

    def __pow__(self, exponent: int) -> Term:
        if type(exponent) is not int or exponent < 1:
            raise ProofError("an exponent must be a positive integer")
        return node(Term, "^", (self,), exponent)


class Formula(Node):
    """A claim: & is and, | is or, >> is implies, ~ is not."""

    # fmt: off
    def __and__(self, other: Formula) -> Formula: return node(Formula, "and", (self, other))
    def __or__(self, other: Formula) -> Formula: return node(Formula, "or", (self, other))
    def __rshift__(self, other: Formula) -> Formula: return node(Formula, "implies", (self, other))
    # fmt: on

    def __invert__(self) -> Formula:
        return self.args[0] if self.op == "not" else node(Formula, "not", (self,))

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value: write (a <= b) & (b <= c), not a <= b <= c")


Real = Term | Fraction | int
N = TypeVar("N", bound=Node)
_NODES: dict[tuple[Any, ...], Any] = {}


def node(kind: type[N], op: str, args: tuple[Node, ...] = (), data: Hashable = None) -> N:
    """The one node with this operator and these operands."""
    key = (kind, op, args, data)
    if key not in _NODES:
        free: frozenset[Term] = frozenset().union(*(arg.free for arg in args))
        made = object.__new__(kind)
        free = frozenset([made]) if op in VARIABLES else free - {args[0]} if op in BINDERS else free  # type: ignore[list-item]
        vars(made).update(op=op, args=args, data=data, free=free)
        _NODES.setdefault(key, made)
    found: N = _NODES[key]
    return found


def exact(value: object) -> Fraction:
    """`value` in Python's own integers. A Fraction can hold NumPy's, which overflow."""
    if not isinstance(value, Fraction | int):
        raise ProofError(f"{value!r} is not an exact number")
    return Fraction(int(value.numerator), int(value.denominator))


def term(value: Real) -> Term:
    """A term, from an exact number if need be."""
    if isinstance(value, Term):
        return value
    return node(Term, "number", (), exact(value))


def real(name: str) -> Term:
    """A real variable."""
    return node(Term, "real", (), name)


def index(name: str, of: str) -> Term:
    """A variable that ranges over the finite nonempty set called `of`."""
    return node(Term, "index", (), (name, of))


def applied(name: str, *arguments: Real) -> Term:
    """The value of the function called `name`."""
    return node(Term, "apply", tuple(map(term, arguments)), name)


def maximum(first: Real, second: Real) -> Term:
    """The larger of two numbers."""
    return node(Term, "max", (term(first), term(second)))


def minimum(first: Real, second: Real) -> Term:
    """The smaller of two numbers."""
    return node(Term, "min", (term(first), term(second)))


def absolute(value: Real) -> Term:
    """|value|."""
    return node(Term, "abs", (term(value),))


def root(value: Real) -> Term:
    """The square root. That of a negative number is unspecified, like a/0."""
    return node(Term, "sqrt", (term(value),))


def choice(test: Real, positive: Real, otherwise: Real) -> Term:
    """`positive` if `test` is positive, else `otherwise`."""
    return node(Term, "if", (term(test), term(positive), term(otherwise)))


def step(value: Term) -> Term:
    """1 if `value` is positive, else 0."""
    return node(Term, "step", (value,))


def total(over: Term, body: Real) -> Term:
    """The sum of `body` over the set of the index `over`."""
    if over.op != "index":
        raise ProofError("a sum needs an index")
    return node(Term, "sum", (over, term(body)))


def equal(left: Real, right: Real) -> Formula:
    """left = right."""
    return node(Formula, "=", (term(left), term(right)))


def sentence(words: str) -> Formula:
    """A claim that the logic cannot express. It has no meaning here, so it can only be admitted."""
    return node(Formula, "sentence", (), words)


def quantified(op: str, variables: tuple[Term, ...], body: Formula) -> Formula:
    """`body` under "forall" or "exists"."""
    for variable in reversed(variables):
        if variable.op not in VARIABLES:
            raise ProofError("only a variable can be quantified")
        body = node(Formula, op, (variable, body))
    return body


def substitute(target: N, values: Mapping[Term, Term]) -> N:
    """`target` with free variables and functions replaced all at once. Refuses to capture a variable.

    A function is given by its value at distinct variables, as in {f(x, y): x + y}.
    """
    replaced = [key for key in values if key.op not in VARIABLES]
    for key in replaced:
        if key.op != "apply" or len({arg for arg in key.args if arg.op in VARIABLES}) < len(key.args):
            raise ProofError("only a variable, or a function at distinct variables, can be replaced")
    if len({(key.data, len(key.args)) for key in replaced}) < len(replaced):
        raise ProofError("a function is replaced twice")
    return _substitute(target, frozenset(item for item in values.items() if item[0] is not item[1]))  # type: ignore[no-any-return]


@cache
def _substitute(target: Node, pairs: frozenset[tuple[Term, Term]]) -> Any:
    pairs = frozenset(pair for pair in pairs if _occurs(pair[0], target))
    if not pairs:
        return target
    if target.op in VARIABLES:
        return next(iter(pairs))[1]
    if target.op in BINDERS and any(target.args[0] in value.free - set(key.args) for key, value in pairs):
        raise ProofError("the substitution would capture a bound variable")
    args = tuple(_substitute(arg, pairs) for arg in target.args)
    if target.op == "apply":
        for key, value in pairs:
            if (key.op, key.data, len(key.args)) == ("apply", target.data, len(args)):
                return substitute(value, dict(zip(key.args, args, strict=True)))
    return node(type(target), target.op, args, target.data)


def _occurs(key: Term, target: Node) -> bool:
    return (key.data, len(key.args)) in _functions(target) if key.op == "apply" else key in target.free


@cache
def _functions(target: Node) -> frozenset[tuple[str, int]]:
    """The name and the number of arguments of each function in `target`."""
    own = [(target.data, len(target.args))] if target.op == "apply" else []
    return frozenset(own).union(*map(_functions, target.args))


ZERO, ONE = term(0), term(1)
FALSE = ZERO > ZERO
_OPPOSITE = {"<=": ">", "<": ">=", ">=": "<", ">": "<=", "and": "or", "or": "and"}
_OPPOSITE |= {"forall": "exists", "exists": "forall"}


@cache
def shape(formula: Formula) -> tuple[str, tuple[Any, ...]]:
    """The outermost meaning of a formula: one of and, or, forall, exists, >=, > and =, with its operands.

    A "named" node is an abbreviation for display; it means its first operand. A sentence has no parts.
    """
    op, args = formula.op, formula.args
    if op == "named":
        return shape(args[0])
    if op == "implies":
        return "or", (~args[0], args[1])
    if op == "not" and args[0].op == "named":
        return shape(~args[0].args[0])
    if op == "not" and args[0].op != "sentence":
        op, args = shape(args[0])
        if op == "=":
            return "or", (args[0] < args[1], args[0] > args[1])
        op, args = _OPPOSITE[op], tuple(~arg if isinstance(arg, Formula) else arg for arg in args)
    return (op.replace("<", ">"), args[::-1]) if op in ("<", "<=") else (op, args)
