"""What holds of abs, max, min and sqrt without taking cases."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from proofs.claims.trusted.statements import parts
from proofs.kernel import rules as kernel
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import FALSE, Formula, Node, Term, equal, node, shape

FUNCTIONS = ("abs", "max", "min", "if", "sqrt")


def outer_parts(formula: Node) -> list[Any]:
    """The nodes of `formula` that are not inside a function."""
    return parts(formula, enter=lambda part: part.op not in FUNCTIONS)


def nonzero_denominators(formula: Node) -> list[Formula]:
    """d ≠ 0 for each denominator outside the functions of `formula`."""
    below = (part.args[1] for part in outer_parts(formula) if part.op == "/")
    return [~equal(d, 0) for d in dict.fromkeys(below) if not (d.op == "number" and d.data)]


@cache
def root_facts(function: Term, defined: Theorem) -> Theorem:
    """r ≥ 0 and r·r = x, from x ≥ 0."""
    meaning = kernel.meaning(function)
    negative, wanted = shape(meaning.claim)[1]
    first = kernel.clash(defined, kernel.assume(negative))
    second = kernel.clash(kernel.assume(wanted), kernel.assume(~wanted))
    return kernel.by_contradiction(wanted, kernel.cases(meaning, first, second))


@cache
def bounds(function: Term) -> tuple[Theorem, ...]:
    """That a maximum is at least each of its values, and likewise for a minimum and an absolute value."""
    if function.op == "if":
        return ()
    meaning = kernel.meaning(function)
    cases = [kernel.assume(case) for case in shape(meaning.claim)[1]]
    tests, equations = ([kernel.conjunct(case, position) for case in cases] for position in (0, 1))
    unit = -1 if function.op == "min" else 1
    gap = 2 if function.op == "abs" else 1  # The two values differ by this multiple of the test.
    found = []
    for own in equations:
        bound = function <= own.claim.args[1] if function.op == "min" else function >= own.claim.args[1]
        opposite = kernel.assume(~bound)
        contradictions = (
            kernel.certificate(
                FALSE,
                [(1, [opposite]), (unit, [equation]), *([(gap, [test])] if equation is not own else [])],
            )
            for test, equation in zip(tests, equations, strict=True)
        )
        found.append(kernel.by_contradiction(bound, kernel.cases(meaning, *contradictions)))
    return tuple(found)


def needing_cases(comparison: Formula) -> Iterator[Term]:
    """The functions of `comparison`, but for those that it only holds down (or up, for a minimum)."""
    relation, (larger, smaller) = shape(comparison)
    direction = int(relation != "=")
    waiting = [(larger, direction), (smaller, -direction)]
    for part, sign in waiting:
        if part.op in ("+", "-"):
            waiting += [(part.args[0], sign), (part.args[1], sign if part.op == "+" else -sign)]
        elif part.op in ("*", "/") and part.args[1].op == "number":
            waiting.append((part.args[0], sign if part.args[1].data > 0 else -sign))
        elif part.op == "*" and part.args[0].op == "number":
            waiting.append((part.args[1] * part.args[0], sign))
        elif (part.op, sign) not in (("abs", -1), ("max", -1), ("min", 1)):
            yield from (inner for inner in outer_parts(part) if inner.op in FUNCTIONS)


def each_value(comparison: Formula) -> tuple[Term, list[Formula]] | None:
    """The term that `comparison` bounds, and the same bound on each of its two values, if that says as much.

    It does for a maximum or an absolute value that is bounded above, and for a minimum that is bounded below.
    """
    relation, sides = shape(comparison)
    if relation not in (">=", ">") or (sides[1].op not in ("max", "abs") and sides[0].op != "min"):
        return None
    larger, smaller = sides
    function = smaller if smaller.op in ("max", "abs") else larger
    values = (case.args[1].args[1] for case in shape(kernel.meaning(function).claim)[1])
    return function, [
        node(Formula, relation, (v, smaller) if function.op == "min" else (larger, v)) for v in values
    ]


def without_outermost(comparison: Theorem) -> list[Theorem]:
    """The two theorems of `each_value`, or none."""
    if not (found := each_value(comparison.claim)):
        return []
    pairs = zip(found[1], bounds(found[0]), strict=True)
    return [kernel.certificate(wanted, [(1, [comparison]), (1, [bound])]) for wanted, bound in pairs]
