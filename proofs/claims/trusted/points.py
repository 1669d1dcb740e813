"""The exact value of terms and statements at a point."""

import operator
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from proofs.claims.trusted import algebraic
from proofs.claims.trusted.algebraic import Algebraic, sign, subtract
from proofs.claims.trusted.statements import Need, Statement
from proofs.kernel.terms import Node

Point = Mapping[str, Fraction | Algebraic]

COMPARE = {"<": operator.lt, "<=": operator.le, "=": operator.eq, ">=": operator.ge, ">": operator.gt}
_ARITHMETIC = {"+": algebraic.add, "-": subtract, "*": algebraic.multiply}
_ZERO = Fraction(0)


class Evaluation:
    """Values at `point`. Here a/0 and a negative number's root are 0; a statement's needs rule them out."""

    def __init__(self, point: Point) -> None:
        self._point = point
        self._known: dict[Node, Any] = {}

    def unmet(self, statement: Statement) -> Need | None:
        """The first need of `statement` that fails."""
        return next((need for need in statement.needs if not self.value(need.formula)), None)

    def holds(self, statement: Statement) -> bool | None:
        """Whether `statement` is true; None if it is undefined."""
        return None if self.unmet(statement) else bool(self.value(statement.formula))

    def value(self, part: Node) -> Any:
        """The number that a term is, or the truth of a formula."""
        if part not in self._known:
            self._known[part] = self._computed(part)
        return self._known[part]

    def _computed(self, part: Node) -> Any:
        op = part.op
        if op == "number":
            return part.data
        if op == "real":
            return algebraic.number(self._point[part.data])
        a, b, c = [*map(self.value, part.args), _ZERO, _ZERO][:3]
        if op in _ARITHMETIC:
            return _ARITHMETIC[op](a, b)
        if op in COMPARE:
            return COMPARE[op](sign(subtract(a, b)), 0)
        match op:
            case "^":
                return algebraic.power(a, part.data)
            case "/":
                return algebraic.multiply(a, algebraic.inverse(b)) if sign(b) else _ZERO
            case "sqrt":
                return algebraic.square_root(a) if sign(a) > 0 else _ZERO
            case "abs":
                return a if sign(a) > 0 else subtract(_ZERO, a)
            case "max":
                return a if sign(subtract(a, b)) > 0 else b
            case "min":
                return b if sign(subtract(a, b)) > 0 else a
            case "if":
                return b if sign(a) > 0 else c
            case "not":
                return not a
            case "and":
                return a and b
            case "or":
                return a or b
            case "implies":
                return not a or b
        raise ValueError(f"a claim has no operator {op}")
