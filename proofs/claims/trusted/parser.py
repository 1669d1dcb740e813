"""Reading formulas by recursive descent. The text is never handed to Python or SymPy to evaluate."""

import itertools
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from certify.problem.errors import InputError, quoted
from certify.problem.numbers import exact
from proofs.claims.trusted import limits
from proofs.claims.trusted.limits import Size
from proofs.claims.trusted.syntax import (
    Claim,
    Comparison,
    Expression,
    Power,
    Product,
    Relation,
    Sum,
    negative,
    value,
)
from proofs.claims.trusted.tokens import Token, tokens

# Each sign as a relation to zero, and whether its sides are swapped to get there.
_RELATIONS: dict[str, tuple[Relation, bool]] = {
    ">=": (">=", False),
    ">": (">", False),
    "<=": (">=", True),
    "<": (">", True),
    "==": ("==", False),
    "!=": ("!=", False),
}
_CLOSING = {"(": ")", "[": "]"}


@dataclass(frozen=True)
class Parsed:
    """An expression and bounds on its size."""

    expression: Expression
    size: Size


def parse_claim(text: str, given: Sequence[str] = ()) -> Claim:
    """Read a claim and its hypotheses."""
    goals = parse_comparisons(text, "the claim")
    _limit_hypotheses(len(given), "the claim")
    hypotheses = [c for i, line in enumerate(given, 1) for c in parse_comparisons(line, f"hypothesis {i}")]
    return assemble(" ".join(text.split()), hypotheses, goals, "the claim")


def assemble(name: str, hypotheses: Sequence[Comparison], goals: Sequence[Comparison], where: str) -> Claim:
    """Put a claim together, within the limits."""
    _limit_hypotheses(len(hypotheses), where)
    claim = Claim(name, tuple(hypotheses), tuple(goals))
    seen: dict[str, str] = {}
    for variable in claim.variables:
        if (twin := seen.setdefault(unicodedata.normalize("NFKC", variable), variable)) != variable:
            raise InputError(f"{where}: {quoted(twin)} and {quoted(variable)} look alike; use one spelling")
    if len(seen) > limits.MAX_VARIABLES:
        raise InputError(f"{where}: more than {limits.MAX_VARIABLES} variables")
    return claim


def parse_comparisons(
    text: str, where: str, start: int = 0, definitions: Mapping[str, Parsed] | None = None
) -> list[Comparison]:
    """Read `text[start:]` as chains of comparisons joined by `and`."""
    return _Parser(text, where, start, definitions or {}).comparisons()


def parse_definition(
    text: str, where: str, start: int, definitions: Mapping[str, Parsed]
) -> tuple[str, Parsed]:
    """Read `text[start:]` as `name = expression`."""
    return _Parser(text, where, start, definitions).definition()


def _limit_hypotheses(count: int, where: str) -> None:
    if count > limits.MAX_HYPOTHESES:
        raise InputError(f"{where}: more than {limits.MAX_HYPOTHESES} hypotheses")


class _Parser:
    def __init__(self, text: str, where: str, start: int, definitions: Mapping[str, Parsed]) -> None:
        if not isinstance(text, str):
            raise InputError(f"{where}: expected a formula as text, found {quoted(text)}")
        if len(text) > limits.MAX_CHARACTERS:
            raise InputError(f"{where}: longer than {limits.MAX_CHARACTERS} characters")
        self.text, self.where, self.definitions = unicodedata.normalize("NFC", text), where, definitions
        self.tokens = list(tokens(self.text, where, start))
        self.position = self.depth = self.operands = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self, *signs: str) -> str | None:
        if self.next.kind != "sign" or self.next.text not in signs:
            return None
        self.position += 1
        return self.tokens[self.position - 1].text

    def source(self, first: int) -> str:
        """The text from token `first` to the last one taken."""
        return " ".join(self.text[self.tokens[first].start : self.tokens[self.position - 1].stop].split())

    def divisor(self, first: int) -> str:
        """The same, without brackets around the whole."""
        steps = (
            (t.text in _CLOSING) - (t.text in _CLOSING.values())
            for t in self.tokens[first : self.position - 1]
        )
        enclosed = min(itertools.accumulate(steps), default=0) > 0
        return self.source(first)[1:-1].strip() if enclosed else self.source(first)

    def place(self) -> str:
        return f"{self.where}, column {self.next.start + 1}"

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place()}: {cause}")

    def unexpected(self, wanted: str) -> InputError:
        if self.next.text in ("or", "not"):
            return self.error(f"'{self.next.text}' is not supported; state each case as a claim of its own")
        found = "the end" if self.next.kind == "end" else quoted(self.text[self.next.start : self.next.stop])
        return self.error(f"expected {wanted}, found {found}")

    def bounded(self, size: Size) -> Size:
        if cause := size.excess:
            raise self.error(cause)
        return size

    def definition(self) -> tuple[str, Parsed]:
        name = self.next
        self.position += name.kind == "name"
        if name.kind != "name" or not self.take("=="):
            raise self.unexpected("name = expression")
        body = self.sum()
        if self.next.kind != "end":
            raise self.unexpected("the end of the definition")
        return name.text, Parsed(body.expression, replace(body.size, nesting=body.size.nesting + 1))

    def comparisons(self) -> list[Comparison]:
        found = self.chain()
        while sign := self.take("and", ","):
            if sign == "," and self.is_range_of_two():
                raise self.error("a <= x, y <= b has two readings; join comparisons with 'and'")
            found += self.chain()
        if self.next.kind != "end":
            raise self.unexpected("an operator or the end")
        return found

    def is_range_of_two(self) -> bool:
        around = self.tokens[self.position - 3 : self.position + 2]
        if len(around) < 5 or not around[1].kind == around[3].kind == "name":
            return False
        directions = {around[0].text[:1], around[4].text[:1]}
        return around[1].text != around[3].text and directions in ({"<"}, {">"})

    def chain(self) -> list[Comparison]:
        sides, signs = [], []
        while True:
            first = self.position
            sides.append((self.sum(), self.source(first)))
            if not (sign := self.take(*_RELATIONS)):
                break
            signs.append(sign)
        if not signs:
            raise self.unexpected("a comparison (<=, <, =, !=, >, >=)")
        found = []
        for sign, ((left, left_text), (right, right_text)) in zip(
            signs, itertools.pairwise(sides), strict=True
        ):
            self.bounded(left.size + right.size)
            relation, swapped = _RELATIONS[sign]
            large, small = (right, left) if swapped else (left, right)
            difference = Sum((large.expression, negative(small.expression)))
            found.append(
                Comparison(difference, relation, f"{left_text} {sign.replace('==', '=')} {right_text}")
            )
        return found

    def sum(self) -> Parsed:
        first = self.product()
        terms, size = [first.expression], first.size
        while sign := self.take("+", "-"):
            term = self.product()
            terms.append(term.expression if sign == "+" else negative(term.expression))
            size = self.bounded(size + term.size)
        return Parsed(Sum(tuple(terms)), size) if terms[1:] else first

    def product(self) -> Parsed:
        first = self.signed()
        factors, size = [first.expression], first.size
        while sign := self.take("*", "/"):
            start = self.position
            factor = self.signed()
            if sign == "/":
                factor = Parsed(Power(factor.expression, -1, self.divisor(start)), factor.size**-1)
            factors.append(factor.expression)
            size = self.bounded(size * factor.size)
        if self.next.text == "(" and self.tokens[self.position - 1].kind == "name":
            name = quoted(self.tokens[self.position - 1].text)
            raise self.error(f"{name} is a variable: there are no functions, and a product needs '*'")
        if self.next.kind in ("name", "number") or self.next.text in _CLOSING:
            raise self.unexpected("an operator (a product needs '*')")
        return Parsed(Product(tuple(factors)), size) if factors[1:] else first

    def signed(self) -> Parsed:
        self.depth += 1
        if self.depth > limits.MAX_NESTING:
            raise self.error(f"the formula is too large: more than {limits.MAX_NESTING} levels of nesting")
        minus = False
        while sign := self.take("+", "-"):
            minus ^= sign == "-"
        operand = self.power()
        self.depth -= 1
        return Parsed(negative(operand.expression), operand.size) if minus else operand

    def power(self) -> Parsed:
        start = self.position
        base = self.atom()
        text = self.divisor(start)
        if self.next.kind == "raised":
            exponent = exact(self.next.text, self.place())
            self.position += 1
        elif self.take("^"):
            exponent = self.constant(self.signed())
        else:
            return base
        if exponent.denominator != 1:
            raise self.error("an exponent must be an integer; for a root of x, give r >= 0 and r^2 = x")
        if abs(exponent) > (limit := limits.MAX_DEGREE if base.size.names else limits.MAX_BITS):
            raise self.error(f"the exponent is beyond ±{limit}")
        return Parsed(Power(base.expression, int(exponent), text), self.bounded(base.size ** int(exponent)))

    def constant(self, exponent: Parsed) -> Fraction:
        if exponent.size.names:
            raise self.error("an exponent must be an integer, without variables")
        bits = max(exponent.size.above.bits, exponent.size.below.bits)
        if bits > limits.MAX_EXPONENT_BITS or exponent.size.operands > limits.MAX_EXPONENT_OPERANDS:
            raise self.error("the formula for the exponent is too large")
        try:
            return value(exponent.expression, {})
        except ZeroDivisionError:
            raise self.error("the exponent divides by zero") from None

    def atom(self) -> Parsed:
        if opening := self.take(*_CLOSING):
            inner = self.sum()
            if not self.take(_CLOSING[opening]):
                raise self.unexpected(f"'{_CLOSING[opening]}'")
            return Parsed(inner.expression, self.bounded(replace(inner.size, nesting=inner.size.nesting + 1)))
        token = self.next
        if token.kind not in ("name", "number"):
            raise self.unexpected("a number, a variable or '('")
        leaf = token.text if token.kind == "name" else exact(token.text, self.place())
        parsed = self.definitions.get(token.text) or Parsed(leaf, Size.of(leaf))
        self.operands += parsed.size.operands
        self.bounded(replace(parsed.size, operands=self.operands))
        self.position += 1
        return parsed
