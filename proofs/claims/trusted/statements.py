"""Claims as they were written, in the kernel's own formulas. Nothing is simplified.

The kernel gives a/0 and the root of a negative number some value. A claim must not depend on which, so each
statement carries what it needs in order to be defined.
"""

import copyreg
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import and_
from typing import Any

from proofs.kernel.terms import Formula, Node, Term, node


@dataclass(frozen=True)
class Need:
    """A condition for being defined, and what to say where it fails."""

    formula: Formula
    fault: str = field(compare=False)


@dataclass(frozen=True)
class Statement:
    """`formula`, which is defined where all its `needs` hold. Inner needs come first."""

    formula: Formula
    text: str = field(compare=False)
    needs: tuple[Need, ...] = ()

    @property
    def obligations(self) -> list[Formula]:
        """What must hold for it to be defined and true."""
        return [*(need.formula for need in self.needs), self.formula]


@dataclass(frozen=True)
class Claim:
    """At every real point that meets the `hypotheses`, each of the `goals` is defined and holds."""

    name: str
    hypotheses: tuple[Statement, ...]
    goals: tuple[Statement, ...]

    @property
    def statements(self) -> tuple[Statement, ...]:
        """The hypotheses, then the goals."""
        return (*self.hypotheses, *self.goals)

    @property
    def needs(self) -> tuple[Need, ...]:
        """What the statements need, each thing once."""
        return merged(statement.needs for statement in self.statements)

    @property
    def obligations(self) -> list[Formula]:
        """What a proof must show: the needs, then the goals."""
        return [*(need.formula for need in self.needs), *(goal.formula for goal in self.goals)]

    @property
    def formulas(self) -> list[Formula]:
        """Those of the statements and of their needs."""
        return [formula for statement in self.statements for formula in statement.obligations]

    @property
    def variables(self) -> list[str]:
        """The names of the variables, sorted."""
        return sorted({variable.data for s in self.statements for variable in s.formula.free})

    def __reduce__(self) -> tuple[Any, ...]:
        # With operands listed before their users, pickle does not recurse however deep a formula is.
        return _unpickled, (parts(*self.formulas), self.name, self.hypotheses, self.goals)


def _unpickled(_: list[Node], *fields: Any) -> Claim:
    return Claim(*fields)


for _kind in (Term, Formula):
    copyreg.pickle(_kind, lambda part: (node, (type(part), part.op, part.args, part.data)))


def parts(*roots: Node, enter: Callable[[Node], bool] = lambda _: True) -> list[Any]:
    """The nodes of `roots`, each once and after its operands. Some nodes are not to `enter`."""
    found: dict[Node, None] = {}
    waiting = list(reversed(roots))
    while waiting:
        part = waiting[-1]
        if operands := [arg for arg in reversed(part.args) if arg not in found and enter(part)]:
            waiting += operands
        else:
            found[waiting.pop()] = None
    return list(found)


def listed(statements: Iterable[Statement]) -> str:
    """The text of all `statements` together."""
    each = list(statements)
    return " and ".join(
        f"({s.text})" if each[1:] and s.formula.op in ("and", "or", "implies") else s.text for s in each
    )


def merged(groups: Iterable[Iterable[Need]]) -> tuple[Need, ...]:
    """The needs of all `groups` in their order, each once."""
    return tuple(dict.fromkeys(need for group in groups for need in group))


def guarded(guard: Formula, needs: Iterable[Need]) -> list[Need]:
    """`needs`, but only where `guard` holds."""
    return [Need(guard >> need.formula, need.fault) for need in needs]


def negation(statement: Statement, text: str = "") -> Statement:
    """Not `statement`."""
    return Statement(~statement.formula, text, statement.needs)


def conjunction(statements: Sequence[Statement]) -> Statement:
    """All of `statements`. One that is defined and false settles it, so the others need not be defined."""
    formula = reduce(lambda rest, first: first & rest, [s.formula for s in reversed(statements)])
    return Statement(formula, "", _unless_settled([negation(s) for s in statements]))


def disjunction(statements: Sequence[Statement], text: str) -> Statement:
    """One of `statements`. One that is defined and true settles it."""
    formula = reduce(lambda rest, first: first | rest, [s.formula for s in reversed(statements)])
    return Statement(formula, text, _unless_settled(statements))


def implication(premise: Statement, conclusion: Statement, text: str) -> Statement:
    """`conclusion` or not `premise`."""
    needs = _unless_settled([negation(premise), conclusion])
    return Statement(premise.formula >> conclusion.formula, text, needs)


def equivalence(left: Statement, right: Statement, text: str) -> Statement:
    """Both or neither. One side never settles it."""
    formula = (left.formula >> right.formula) & (right.formula >> left.formula)
    return Statement(formula, text, merged([left.needs, right.needs]))


def _unless_settled(statements: Sequence[Statement]) -> tuple[Need, ...]:
    """The needs of each statement, where none of the others is defined and true."""
    if len(statements) == 1:
        return statements[0].needs
    unsettled = [~reduce(and_, s.obligations) for s in statements]
    return merged(
        guarded(reduce(and_, unsettled[:k] + unsettled[k + 1 :]), statement.needs)
        for k, statement in enumerate(statements)
        if statement.needs
    )
