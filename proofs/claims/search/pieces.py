"""A comparison as several smaller ones. Expanding a sum over hops hides why it holds."""

import operator
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce

from proofs.claims.search.functions import FUNCTIONS, each_value, outer_parts
from proofs.kernel import rules as kernel
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import FALSE, ZERO, Formula, Term, equal, node, shape

_MAX_SUMMANDS = 200


@dataclass(frozen=True)
class Pieces:
    """Smaller `goals`, and how theorems for them are `joined` into one for the whole."""

    goals: Sequence[Formula]
    joined: Callable[[Sequence[Theorem]], Theorem]


def by_values(goal: Formula) -> Pieces | None:
    """A bound on a maximum, a minimum or an absolute value, as the same bound on each of its two values."""
    if not (found := each_value(goal)):
        return None
    function, goals = found
    meaning, unit = kernel.meaning(function), 1 if function.op == "min" else -1
    equations = [kernel.conjunct(kernel.assume(case), 1) for case in shape(meaning.claim)[1]]

    def joined(theorems: Sequence[Theorem]) -> Theorem:
        opposite = kernel.assume(~goal)
        contradictions = (
            kernel.certificate(FALSE, [(1, [opposite]), (1, [theorem]), (unit, [equation])])
            for theorem, equation in zip(theorems, equations, strict=True)
        )
        return kernel.by_contradiction(goal, kernel.cases(meaning, *contradictions))

    return Pieces(goals, joined)


def by_terms(goal: Formula, known: Mapping[Formula, Theorem]) -> Iterator[Pieces]:
    """Ways to write the larger side less the smaller as several terms, each of which may be positive."""
    relation, sides = shape(goal)
    if relation not in (">=", ">"):
        return
    signed = [*_summands(sides[0], 1), *_summands(sides[1], -1)]
    summands = [part if sign > 0 else -part for part, sign in signed]
    if not 2 <= len(summands) <= _MAX_SUMMANDS:
        return
    joined = partial(_added, goal, known)
    if all(sign > 0 for _, sign in signed):
        yield Pieces([node(Formula, relation, (part, ZERO)) for part in summands], joined)
    # The hops share at most a few variables, and those are the ones that occur most.
    counts = Counter(variable for part in summands for variable in part.free)
    for often in sorted(set(counts.values()), reverse=True):
        groups = _linked(summands, {variable for variable, count in counts.items() if count <= often})
        if 2 <= len(groups) < len(summands):
            yield Pieces([node(Formula, relation, (reduce(operator.add, g), ZERO)) for g in groups], joined)
            return


def _added(goal: Formula, known: Mapping[Formula, Theorem], theorems: Sequence[Theorem]) -> Theorem:
    """`goal` as the sum of `theorems`. Only a denominator that was spread over a sum is cleared."""
    kept = {part for theorem in theorems for part in outer_parts(theorem.claim)}
    spread = (~equal(part.args[1], 0) for part in outer_parts(goal) if part.op == "/" and part not in kept)
    nonzero = [known[formula] for formula in spread if formula in known]
    return kernel.certificate(goal, [(1, [theorem]) for theorem in theorems], nonzero)


def _summands(value: Term, sign: int) -> Iterator[tuple[Term, int]]:
    """The terms of `value`, each with its sign. A factor or a denominator is spread over a sum of hops."""
    if value.op in ("+", "-"):
        yield from _summands(value.args[0], sign)
        yield from _summands(value.args[1], sign if value.op == "+" else -sign)
    elif value.op in ("*", "/") and _is_sum_of_hops(value.args[0]):
        yield from (
            (node(Term, value.op, (part, value.args[1])), s) for part, s in _summands(value.args[0], sign)
        )
    elif value.op == "*" and _is_sum_of_hops(value.args[1]):
        yield from ((value.args[0] * part, s) for part, s in _summands(value.args[1], sign))
    elif value is not ZERO:
        yield value, sign


def _is_sum_of_hops(value: Term) -> bool:
    return value.op in ("+", "-") and any(part.op in ("/", *FUNCTIONS) for part in outer_parts(value))


def _linked(summands: list[Term], private: set[Term]) -> list[list[Term]]:
    """`summands` in groups that share no `private` variable."""
    groups: list[list[Term]] = []
    for part in summands:
        near = [group for group in groups if any(part.free & other.free & private for other in group)]
        groups = [group for group in groups if group not in near]
        groups.append([*(other for group in near for other in group), part])
    return groups
