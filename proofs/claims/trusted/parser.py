"""Reading formulas and claims. From the tightest: comparisons, not, and, or, implies, iff."""

import contextlib
import itertools
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from certify.problem.errors import InputError, quoted
from proofs.claims import hints, limits
from proofs.claims.limits import Size
from proofs.claims.trusted.expressions import ExpressionParser, Parsed
from proofs.claims.trusted.statements import (
    Claim,
    Statement,
    conjunction,
    disjunction,
    equivalence,
    implication,
    merged,
    negation,
)
from proofs.claims.trusted.tokens import CLOSING, depth
from proofs.kernel.terms import Formula, equal, node

_RELATIONS = ("<", "<=", "=", "!=", ">=", ">")


def parse_claim(text: str, given: Sequence[str] = ()) -> Claim:
    """Read a claim and its hypotheses."""
    goals, _ = parse_statements(text, "the claim")
    _limit_hypotheses(len(given), "the claim")
    hypotheses = [h for i, line in enumerate(given, 1) for h in parse_statements(line, f"hypothesis {i}")[0]]
    return assemble(" ".join(text.split()), hypotheses, goals, "the claim")


def assemble(name: str, hypotheses: Sequence[Statement], goals: Sequence[Statement], where: str) -> Claim:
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


def parse_statements(
    text: str, where: str, start: int = 0, definitions: Mapping[str, Parsed] | None = None
) -> tuple[list[Statement], int]:
    """The statements that `text[start:]` joins with `and`, and the number of their operands."""
    with _advising(text):
        parser = _Parser(text, where, start, definitions or {})
        statements = parser.listing()
        if parser.next.kind != "end":
            raise parser.unexpected("an operator or the end")
    return statements, parser.operands


def parse_definition(
    text: str, where: str, start: int, definitions: Mapping[str, Parsed]
) -> tuple[str, Parsed]:
    """Read `text[start:]` as `name = expression`."""
    with _advising(text):
        parser = _Parser(text, where, start, definitions)
        name = parser.next
        parser.position += name.kind == "name"
        if name.kind != "name" or not parser.take("="):
            raise parser.unexpected("name = expression")
        body = parser.sum()
        if parser.next.kind != "end":
            raise parser.unexpected("the end of the definition")
        return name.text, parser.deeper(body)


@contextlib.contextmanager
def _advising(text: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        advice = hints.advice(text[: limits.MAX_CHARACTERS]) if isinstance(text, str) else None
        raise InputError(f"{error}; {advice}") if advice else error from None


def _limit_hypotheses(count: int, where: str) -> None:
    if count > limits.MAX_HYPOTHESES:
        raise InputError(f"{where}: more than {limits.MAX_HYPOTHESES} hypotheses")


class _Parser(ExpressionParser):
    """Each method reads what it is named after, and gives it as statements that must all hold."""

    def __init__(self, text: str, where: str, start: int, definitions: Mapping[str, Parsed]) -> None:
        super().__init__(text, where, start, definitions)
        self.sizes: list[Size] = []
        """Of the comparisons so far."""
        self.operands_before: dict[int, int] = {}
        """The count at each token where a formula begins."""

    def condition(self) -> tuple[Statement, Size]:
        start, before = self.position, len(self.sizes)
        statement = self.joined(self.formula(self.conjunction(), start))
        sizes = self.sizes[before:]
        size = replace(
            Size.of(Fraction(0)),
            names=frozenset().union(*(size.names for size in sizes)),
            operands=sum(size.operands for size in sizes),
            nesting=max(size.nesting for size in sizes),
        )
        return replace(statement, text=self.source(start)), size

    def listing(self) -> list[Statement]:
        start, has_comma = self.position, False
        found = self.conjunction()
        while self.take(","):
            if refusal := self.decimal_comma():
                raise refusal
            if self.is_range_of_two():
                raise self.error("a <= x, y <= b has two readings; join comparisons with 'and'")
            found += self.conjunction()
            has_comma = True
        middle = self.position
        found = self.formula(found, start)
        if self.position > middle and (has_comma or self.next.text == ","):
            raise self.error("a comma beside 'or', 'implies' or 'iff' has two readings; add brackets")
        return found

    def formula(self, first: list[Statement], start: int) -> list[Statement]:
        """What follows the conjunction `first`, which began at token `start`; likewise the next two."""
        found = self.implication(first, start)
        if not self.take("iff"):
            return found
        middle = self.position
        other = self.implication(self.conjunction(), middle)
        # Each side is used twice.
        self.count(self.operands - self.operands_before[start])
        return [equivalence(self.joined(found), self.joined(other), self.source(start))]

    def implication(self, first: list[Statement], start: int) -> list[Statement]:
        found = self.disjunction(first, start)
        if not self.take("implies"):
            return found
        middle = self.position
        with self.nested():
            conclusion = self.implication(self.conjunction(), middle)
        return [implication(self.joined(found), self.joined(conclusion), self.source(start))]

    def disjunction(self, first: list[Statement], start: int) -> list[Statement]:
        options = [first]
        while self.take("or"):
            options.append(self.conjunction())
        return [disjunction([*map(self.joined, options)], self.source(start))] if options[1:] else first

    def conjunction(self) -> list[Statement]:
        self.operands_before[self.position] = self.operands
        found = self.negation()
        while self.take("and"):
            found += self.negation()
        return found

    def negation(self) -> list[Statement]:
        start = self.position
        if self.take("not"):
            with self.nested():
                return [negation(self.joined(self.negation()), self.source(start))]
        if self.opens_a_formula() and (opening := self.take(*CLOSING)):
            with self.nested():
                found = self.listing()
            self.expect(CLOSING[opening])
            return found
        return self.chain()

    def chain(self) -> list[Statement]:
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
            self.sizes.append(self.bounded(left.size + right.size))
            terms = left.term, right.term
            formula = ~equal(*terms) if sign == "!=" else node(Formula, sign, terms)
            found.append(
                Statement(formula, f"{left_text} {sign} {right_text}", merged([left.needs, right.needs]))
            )
        return found

    def joined(self, statements: list[Statement]) -> Statement:
        if len(self.sizes) > limits.MAX_JOINED_COMPARISONS:
            raise self.error(
                f"the formula is too large: more than {limits.MAX_JOINED_COMPARISONS} comparisons"
            )
        return conjunction(statements)

    def opens_a_formula(self) -> bool:
        """Whether a bracket is next that holds a comparison, other than in the condition of an `if`."""
        calls: list[bool] = []
        for position in range(self.position, len(self.tokens)):
            token = self.tokens[position]
            if depth(token) > 0:
                calls.append(
                    bool(calls)
                    and self.is_call(position - 1)
                    and self.tokens[position - 1].text.lower() == "if"
                )
            elif depth(token) < 0:
                del calls[-1:]
            if not calls or (token.kind == "sign" and token.text in _RELATIONS and not any(calls)):
                break
        return bool(calls) and token.kind != "end"

    def is_range_of_two(self) -> bool:
        """Whether the comma just taken may be that of a ≤ x, y ≤ b, meaning that both lie between a and b."""
        first = max(self.position - 5, 0)
        near = dict(enumerate(self.tokens[first : self.position + 4], first + 1 - self.position))
        if 3 not in near or -3 not in near or not near[-1].kind == near[1].kind == "name":
            return False
        a, left, x, _, y, right, b = (near[offset].text for offset in range(-3, 4))
        are_chains = all(offset in near and near[offset].text in _RELATIONS for offset in (-4, 4))
        are_alike = _family(a) == _family(y) or _family(x) == _family(b)
        return {left[:1], right[:1]} in ({"<"}, {">"}) and not (x == y or are_chains or are_alike)


def _family(name: str) -> str:
    """The same for c1, c2 and c₃."""
    return re.sub("[0-9₀-₉]+$", "#", name)
