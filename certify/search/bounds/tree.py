"""A refutation as the list of its leaves. Each knows the choices that lead to it, so any core can take it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from certify.checker.certificate import Upper
from certify.checker.refutation import ends_its_case
from certify.problem.fields import Document
from certify.search.bounds.proof_steps import Choice, Numbering

if TYPE_CHECKING:
    from certify.search.bounds.starts import Start

Origin: TypeAlias = "Start | Document | None"
"""Where the ascent starts in a leaf: at a similar case's multipliers, or at a step of an earlier proof."""


@dataclass(frozen=True, eq=False)
class Leaf:
    """A case, open or closed by `steps` of so many bytes."""

    choices: tuple[Choice, ...] = ()
    start: Origin = None
    part: float = 1.0
    """Its part of the leaf from which it grew in this sweep; 0 if it was closed at a lower throughput."""
    steps: Sequence[Document] = ()
    size: float = 0.0

    def halves(self, path: int, start: Origin) -> list["Leaf"]:
        """The cases where `path` is unused, and where it meets its limit."""
        return [Leaf((*self.choices, Choice(path, on)), start, self.part / 2) for on in (False, True)]


def upper_of(
    numbering: Numbering, gamma: Fraction, root: Sequence[Document], leaves: Sequence[Leaf]
) -> Upper:
    """The claim that the `root`'s steps and then those of the leaves refute `gamma`."""
    steps = list(root)
    for leaf in sorted(leaves, key=lambda leaf: leaf.choices):
        # A leaf is the first of each split that it has met since it last took the half that is on.
        known = max((depth + 1 for depth, choice in enumerate(leaf.choices) if choice.on), default=0)
        steps += [{"rule": "branch", "path": numbering.number[path]} for path, _ in leaf.choices[known:]]
        steps += leaf.steps
    kind: Document = {"kind": "refutation"}
    if numbering.watched is not None:
        kind = {"kind": "projection", "watched": list(numbering.watched)}
    return Upper(gamma, kind | numbering.units.document() | {"steps": steps})


def leaves_of(numbering: Numbering, proof: Mapping[str, Any]) -> list[Leaf]:
    """The leaves of a proof that the checker has accepted, if its splits are on this network's paths."""
    watched = None if numbering.watched is None else list(numbering.watched)
    if proof["kind"] != ("refutation" if watched is None else "projection"):
        return []
    if watched is not None and proof["watched"] != watched:
        return []
    splits = (step["path"] for step in proof["steps"] if step["rule"] == "branch")
    return list(_leaves(numbering, proof["steps"])) if numbering.place.keys() >= set(splits) else []


def _leaves(numbering: Numbering, steps: Sequence[Document]) -> Iterator[Leaf]:
    choices: list[Choice] = []
    for step in steps:
        if step["rule"] == "branch":
            choices.append(Choice(numbering.place[step["path"]], False))
        elif ends_its_case(step):
            yield Leaf(tuple(choices), step)
            while choices and choices[-1].on:
                choices.pop()
            if choices:
                choices[-1] = Choice(choices[-1].path, True)
