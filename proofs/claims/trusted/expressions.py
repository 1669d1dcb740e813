"""Reading arithmetic by recursive descent. The text is never handed to Python or SymPy to evaluate."""

import contextlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

from certify.problem.errors import InputError, quoted
from certify.problem.numbers import exact
from proofs.claims import limits
from proofs.claims.limits import Size
from proofs.claims.trusted.points import Evaluation
from proofs.claims.trusted.statements import Need, Statement, guarded, merged, parts
from proofs.claims.trusted.tokens import CLOSING, Cursor, Token
from proofs.kernel.terms import (
    ONE,
    ZERO,
    Formula,
    Term,
    absolute,
    choice,
    equal,
    maximum,
    minimum,
    node,
    real,
    root,
    term,
)

# A longer sum or product is made of groups of this many, which keeps its tree shallow.
_GROUP = 16


@dataclass(frozen=True)
class Parsed:
    """An expression, bounds on its size, and what it needs in order to be defined."""

    term: Term
    size: Size
    needs: tuple[Need, ...] = ()


class ExpressionParser(Cursor, ABC):
    """Each method reads what it is named after."""

    def __init__(self, text: str, where: str, start: int, definitions: Mapping[str, Parsed]) -> None:
        if not isinstance(text, str):
            advice = "; SymPy's == and != compare forms, so write Eq and Ne" if isinstance(text, bool) else ""
            raise InputError(
                f"{where}: expected a formula as text or from SymPy, found {quoted(text)}{advice}"
            )
        if len(text) > limits.MAX_CHARACTERS:
            raise InputError(f"{where}: longer than {limits.MAX_CHARACTERS} characters")
        super().__init__(text, where, start)
        self.definitions = definitions
        self.depth = self.operands = 0

    @abstractmethod
    def condition(self) -> tuple[Statement, Size]:
        """The first argument of `if`."""

    def sum(self) -> Parsed:
        operands = [("+", self.product())]
        size = operands[0][1].size
        while sign := self.take("+", "-"):
            operands.append((sign, operand := self.product()))
            size = self.bounded(size + operand.size)
        return _chained(operands, size, ZERO)

    def product(self) -> Parsed:
        operands = [("*", self.signed())]
        size = operands[0][1].size
        while sign := self.take("*", "/"):
            start = self.position
            operand = self.signed()
            operands.append((sign, _as_divisor(operand, self.inside(start)) if sign == "/" else operand))
            size = self.bounded(size * (operand.size**-1 if sign == "/" else operand.size))
        is_word = self.next.kind == "name" and self.next.text in ("and", "or", "implies", "iff")
        if not is_word and (
            self.next.kind in ("name", "quoted", "number") or self.next.text in (*CLOSING, "√")
        ):
            raise self.unexpected("an operator (a product needs '*')")
        return _chained(operands, size, ONE)

    def signed(self) -> Parsed:
        with self.nested():
            minus = False
            while sign := self.take("+", "-"):
                minus ^= sign == "-"
            operand = self.power()
        if not minus:
            return operand
        return replace(
            operand, term=term(-operand.term.data) if operand.term.op == "number" else -operand.term
        )

    def power(self) -> Parsed:
        start = self.position
        if self.take("√"):
            operand = self.atom()
            if self.next.kind == "raised" or self.next.text == "^":
                raise self.error("√x^2 has two readings; add brackets")
            return _root_of(operand, self.inside(start + 1))
        base, text = self.atom(), self.inside(start)
        if self.next.kind == "raised":
            exponent = exact(self.next.text, self.place())
            self.position += 1
        elif self.take("^"):
            exponent = self.constant(self.signed())
        else:
            return base
        if exponent.denominator.bit_count() != 1:
            raise self.error(
                "an exponent must be an integer, or have a power of 2 for its denominator; "
                "for a cube root of x, give r^3 = x"
            )
        if abs(exponent.numerator) > (limit := limits.MAX_DEGREE if base.size.names else limits.MAX_BITS):
            raise self.error(f"the exponent is beyond ±{limit}")
        while exponent.denominator > 1:
            base, exponent = self.deeper(_root_of(base, text)), exponent * 2
        size, count = self.bounded(base.size ** int(exponent)), abs(int(exponent))
        if exponent < 0:
            base = replace(_as_divisor(base, text), term=ONE / base.term)
        # A zeroth power keeps its base, whose variables are still the claim's.
        return Parsed(
            base.term**count if count > 1 else base.term if count else 1 + 0 * base.term, size, base.needs
        )

    def constant(self, exponent: Parsed) -> Fraction:
        if exponent.size.names or any(part.op == "sqrt" for part in parts(exponent.term)):
            raise self.error("an exponent must be a rational number, without variables or roots")
        bits = max(exponent.size.above.bits, exponent.size.below.bits)
        if bits > limits.MAX_EXPONENT_BITS or exponent.size.operands > limits.MAX_EXPONENT_OPERANDS:
            raise self.error("the formula for the exponent is too large")
        value = Evaluation({}).value
        if not all(value(need.formula) for need in exponent.needs):
            raise self.error("the exponent divides by zero")
        return Fraction(value(exponent.term))

    def atom(self) -> Parsed:
        if opening := self.take(*CLOSING, "|"):
            inner = self.sum()
            self.expect(CLOSING.get(opening, opening))
            return self.deeper(replace(inner, term=absolute(inner.term)) if opening == "|" else inner)
        token = self.next
        if token.kind not in ("name", "quoted", "number"):
            raise self.unexpected("a number, a variable or '('")
        if self.is_call(self.position):
            return self.deeper(self.call())
        if token.kind == "number":
            number = exact(token.text, self.place())
            parsed = Parsed(term(number), Size.of(number))
        else:
            parsed = self.definitions.get(token.text) or Parsed(real(token.text), Size.of(token.text))
        self.count(parsed.size.operands)
        self.position += 1
        return parsed

    def call(self) -> Parsed:
        name = self.next
        function = name.text.lower()
        if function not in ("abs", "max", "min", "sqrt", "if"):
            cause = "the functions are abs, max, min, sqrt and if, and a product needs '*'"
            raise self.error(f"{quoted(name.text)} is a variable: {cause}")
        self.position += 2
        if function == "if":
            condition, size = self.condition()
            self.expect(",")
        start = self.position
        arguments = self.arguments()
        text = self.inside(start)
        self.expect(")")
        match function, arguments:
            case "abs", [only]:
                return replace(only, term=absolute(only.term))
            case "sqrt", [only]:
                return _root_of(only, text)
            case "max" | "min", [_, _, *_]:
                combine = maximum if function == "max" else minimum
                size = reduce(lambda total, part: self.bounded(total + part), (a.size for a in arguments))
                return Parsed(
                    _grouped([a.term for a in arguments], combine), size, merged(a.needs for a in arguments)
                )
            case "if", [first]:
                need = Need(condition.formula, f"{condition.text} is false, and there is no other case")
                return _chosen(condition, size, first, Parsed(ZERO, Size.of(Fraction(0)), (need,)))
            case "if", [first, second]:
                return _chosen(condition, size, first, second)
        wanted = {"abs": "one argument", "sqrt": "one argument", "if": "a condition and one or two values"}
        raise self.error(f"{function} takes {wanted.get(function, 'two or more arguments')}", name)

    def arguments(self) -> list[Parsed]:
        found, spaced = [self.sum()], False
        tight: list[InputError] = []
        while self.take(","):
            tight += filter(None, [self.decimal_comma()])
            spaced |= self.next.start > self.tokens[self.position - 1].stop
            found.append(self.sum())
        if tight and spaced:
            raise tight[0]
        return found

    def decimal_comma(self) -> InputError | None:
        """A refusal, if the comma just taken stands between digits, as in 0,5."""
        before, after = self.tokens[self.position - 2], self.next
        piece = self.text[before.start : after.stop]
        if before.kind == after.kind == "number" and before.text.isdigit() and after.start == before.stop + 1:
            return self.error(
                f"write {quoted(piece)} with a decimal point, or a space after the comma", before
            )
        return None

    def is_call(self, position: int) -> bool:
        name: Token = self.tokens[position]
        return name.kind == "name" and (self.tokens[position + 1].kind, self.tokens[position + 1].text) == (
            "sign",
            "(",
        )

    @contextlib.contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > limits.MAX_NESTING:
            raise self.error(f"the formula is too large: more than {limits.MAX_NESTING} levels of nesting")
        yield
        self.depth -= 1

    def deeper(self, inner: Parsed) -> Parsed:
        return replace(inner, size=self.bounded(replace(inner.size, nesting=inner.size.nesting + 1)))

    def count(self, operands: int) -> None:
        self.operands += operands
        self.bounded(replace(Size.of(Fraction(0)), operands=self.operands))

    def bounded(self, size: Size) -> Size:
        if cause := size.excess:
            raise self.error(cause)
        return size


def _chained(operands: Sequence[tuple[str, Parsed]], size: Size, neutral: Term) -> Parsed:
    """Operands, each after its sign, from left to right."""
    groups = []
    for start in range(0, len(operands), _GROUP):
        (sign, first), *rest = operands[start : start + _GROUP]
        total = node(Term, sign, (neutral, first.term)) if sign in "-/" else first.term
        for sign, operand in rest:
            total = node(Term, sign, (total, operand.term))
        groups.append(total)
    whole = _grouped(groups, lambda left, right: node(Term, operands[0][0], (left, right)))
    return Parsed(whole, size, merged(operand.needs for _, operand in operands))


def _grouped(terms: Sequence[Term], combine: Callable[[Term, Term], Term]) -> Term:
    """An associative operation on `terms`."""
    groups = [reduce(combine, terms[start : start + _GROUP]) for start in range(0, len(terms), _GROUP)]
    return _grouped(groups, combine) if groups[1:] else groups[0]


def _as_divisor(operand: Parsed, text: str) -> Parsed:
    if operand.term.op == "number" and operand.term.data:
        return operand
    need = Need(~equal(operand.term, 0), f"the denominator {text} is zero")
    return replace(operand, needs=(*operand.needs, need))


def _root_of(operand: Parsed, text: str) -> Parsed:
    need = Need(operand.term >= 0, f"under a square root, {text} is negative")
    return Parsed(root(operand.term), operand.size, (*operand.needs, need))


def _chosen(condition: Statement, size: Size, first: Parsed, second: Parsed) -> Parsed:
    """`first` if `condition` holds, else `second`. The other need not be defined."""
    holds = condition.formula
    needs = merged([condition.needs, guarded(holds, first.needs), guarded(~holds, second.needs)])
    return Parsed(_choice(holds, first.term, second.term), size + first.size + second.size, needs)


def _choice(condition: Formula, first: Term, second: Term) -> Term:
    if condition.op == "not":
        return _choice(condition.args[0], second, first)
    a, b = condition.args
    match condition.op:
        case ">":
            return choice(a if b is ZERO else a - b, first, second)
        case "<":
            return _choice(b > a, first, second)
        case ">=":
            return _choice(b > a, second, first)
        case "<=":
            return _choice(a > b, second, first)
        case "=":
            return choice(absolute(a - b), second, first)
        case "and":
            return choice(_choice(a, _choice(b, ONE, ZERO), ZERO), first, second)
        case "or":
            return choice(_choice(a, ONE, _choice(b, ONE, ZERO)), first, second)
    return _choice(~a | b, first, second)
