"""A comparison of sums as several smaller ones. Expanding a sum over hops hides why it holds."""

import operator
from collections import Counter
from collections.abc import Iterator
from functools import reduce

from proofs.kernel.terms import ONE, ZERO, Formula, Term, shape

_MAX_SUMMANDS = 200


def partitions(goal: Formula) -> Iterator[list[Term]]:
    """Ways to write the larger side less the smaller as two or more terms, each of which may be positive."""
    relation, sides = shape(goal)
    if relation not in (">=", ">"):
        return
    signed = [*_summands(sides[0], 1), *_summands(sides[1], -1)]
    summands = [part if sign > 0 else -part for part, sign in signed]
    if not 2 <= len(summands) <= _MAX_SUMMANDS:
        return
    if all(sign > 0 for _, sign in signed):
        yield summands
    # The hops share at most a few variables, and those are the ones that occur most.
    counts = Counter(variable for part in summands for variable in part.free)
    for often in sorted(set(counts.values()), reverse=True):
        groups = _linked(summands, {variable for variable, count in counts.items() if count <= often})
        if 2 <= len(groups) < len(summands):
            yield [reduce(operator.add, group) for group in groups]
            return


def _summands(value: Term, sign: int, factor: Term = ONE) -> Iterator[tuple[Term, int]]:
    """The terms of `value`, with a factor spread over a sum of quotients."""
    if value.op in ("+", "-"):
        yield from _summands(value.args[0], sign, factor)
        yield from _summands(value.args[1], sign if value.op == "+" else -sign, factor)
    elif value.op == "*" and value.args[1].op in ("+", "-") and value.args[1].args[1].op == "/":
        yield from _summands(value.args[1], sign, value.args[0] if factor is ONE else factor * value.args[0])
    elif value is not ZERO:
        yield value if factor is ONE else factor * value, sign


def _linked(summands: list[Term], private: set[Term]) -> list[list[Term]]:
    """`summands` in groups that share no `private` variable."""
    groups: list[list[Term]] = []
    for part in summands:
        near = [group for group in groups if any(part.free & other.free & private for other in group)]
        groups = [group for group in groups if group not in near] + [
            [*(p for group in near for p in group), part]
        ]
    return groups
