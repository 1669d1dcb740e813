"""Names for terms and formulas. A name is shown only where its printed definition is what is meant."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Generic

from proofs.kernel.terms import BINDERS, VARIABLES, N, Node, ProofError, Real, Term, node, substitute, term


@dataclass(frozen=True)
class Definition(Generic[N]):
    """name(parameters) := meaning. The rules see only the meaning."""

    name: str
    parameters: tuple[Term, ...]
    meaning: N

    def __post_init__(self) -> None:
        if len({part for part in self.parameters if part.op in VARIABLES}) < len(self.parameters):
            raise ProofError(f"the parameters of {self.name} must be distinct variables")

    def __call__(self, *arguments: Real) -> N:
        """The named term or formula at these arguments. Refuses one that the meaning would capture."""
        values = tuple(map(term, arguments))
        meaning = substitute(self.meaning, dict(zip(self.parameters, values, strict=True)))
        return node(type(meaning), "named", (meaning, *values), self)


@cache
def is_definition(part: Node) -> bool:
    """Whether a named node is still what its name says, which a substitution can undo."""
    try:
        return part.op == "named" and type(part.data) is Definition and part.data(*part.args[1:]) is part
    except ProofError:
        return False


def keeps_its_name(part: Node, bound: frozenset[Term]) -> bool:
    """Whether a named node can be shown by name where `bound` are bound: the name must hide none of them."""
    return is_definition(part) and bound.isdisjoint(part.data.meaning.free.difference(part.data.parameters))


def shown_parts(roots: Iterable[Node]) -> list[Node]:
    """The nodes that a reader meets in `roots` and in the definitions that they use, each after its parts."""
    found: dict[tuple[Node, frozenset[Term]], None] = {}

    def visit(part: Node, bound: frozenset[Term]) -> None:
        if (key := (part, bound & part.free)) in found:
            return
        if part.op != "named":
            for arg in part.args:
                visit(arg, bound | {part.args[0]} if part.op in BINDERS else bound)
        elif keeps_its_name(part, bound):
            for arg in (*part.data.parameters, part.data.meaning):
                visit(arg, frozenset(part.data.parameters))
            for arg in part.args[1:]:
                visit(arg, bound)
        else:
            return visit(part.args[0], bound)
        found[key] = None

    for root in roots:
        visit(root, frozenset())
    return [part for part, _ in found]
