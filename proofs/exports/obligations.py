"""The arithmetic steps of a proof as SymPy formulas, for a second opinion."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy

from proofs.kernel.expansion import is_atom, opened
from proofs.kernel.rules import Theorem, denominator
from proofs.kernel.terms import Formula, Term, shape

_RELATIONS = {">=": sympy.Ge, ">": sympy.Gt, "=": sympy.Eq}
_ARITHMETIC: dict[str, Callable[..., Any]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}


@dataclass(frozen=True)
class Obligation:
    """For all reals, `hypotheses` imply `claim`.

    Each is an unevaluated SymPy `Ge`, `Gt`, `Eq` or `Ne` of rational functions. The hypotheses keep every
    denominator nonzero. In a proof by contradiction the claim is 0 > 0, and the hypotheses cannot all hold.
    """

    name: str
    hypotheses: tuple[Any, ...]
    claim: Any


class Translator:
    """Turns uses of the rule `certificate` into obligations. An unknown such as a sum gets a symbol."""

    def __init__(self) -> None:
        self._symbols: dict[Term, Any] = {}
        self._known: dict[tuple[Term, frozenset[Term]], Any] = {}

    def obligation(self, name: str, step: Theorem) -> Obligation:
        """What one use of the rule claims, without its multipliers."""
        facts = list(dict.fromkeys(premise.claim for premise in step.premises))
        nonzero = frozenset(map(denominator, step.details[1]))
        return Obligation(
            name, tuple(self._relation(fact, nonzero) for fact in facts), self._relation(step.claim, nonzero)
        )

    def _relation(self, formula: Formula, nonzero: frozenset[Term]) -> Any:
        op, args = shape(formula)
        relation, sides = (sympy.Ne, formula.args[0].args) if op == "or" else (_RELATIONS[op], args)
        return relation(*(self._expression(side, nonzero) for side in sides), evaluate=False)

    def _expression(self, value: Term, nonzero: frozenset[Term]) -> Any:
        value = opened(value)
        if is_atom(value, nonzero):
            if value not in self._symbols:
                name = (
                    value.data
                    if value.op == "real"
                    else f"{value.op.replace('/', 'quotient')}_{len(self._symbols)}"
                )
                self._symbols[value] = sympy.Symbol(name)
            return self._symbols[value]
        if (value, nonzero) not in self._known:
            args = [self._expression(arg, nonzero) for arg in value.args]
            if value.op == "number":
                result = sympy.Rational(value.data.numerator, value.data.denominator)
            elif value.op == "^":
                result = args[0] ** value.data
            elif value.op == "/":
                result = args[0] * (sympy.Pow(args[1], -1, evaluate=False) if args[1] == 0 else 1 / args[1])
            else:
                result = _ARITHMETIC[value.op](*args)
            self._known[value, nonzero] = result
        return self._known[value, nonzero]
