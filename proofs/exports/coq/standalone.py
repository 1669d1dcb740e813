"""Some theorems as one file, which `coqc` checks with its standard library alone."""

from collections.abc import Sequence
from dataclasses import dataclass

from proofs.exports.coq.derivations import Sequent, Translator, assumptions
from proofs.exports.coq.syntax import PREAMBLE, Script, comment, source, wrapped
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import Formula, ProofError


@dataclass(frozen=True)
class Stated:
    """`theorem` under `name`, with `given` as its hypotheses, in that order, and `remark` as a comment."""

    name: str
    given: Sequence[Formula]
    theorem: Theorem
    remark: str = ""


def standalone(stated: Sequence[Stated], heading: str = "") -> str:
    """The text of the file. The theorems come last, after all that proves them."""
    script, closing = Script(), []
    names = [script.declare(each.name) for each in stated]
    translator = Translator(script, (each.theorem for each in stated))
    for name, each in zip(names, stated, strict=True):
        if not each.theorem.hypotheses <= set(each.given):
            raise ProofError(f"{each.name} has a hypothesis that is not given")
        sequent = Sequent(assumptions(each.theorem), tuple(each.given), each.theorem.claim)
        theorem = (
            f"Theorem {name} :\n  {translator.statement(sequent)}.\n{translator.proof(sequent, each.theorem)}"
        )
        closing.append("\n".join([*([comment(each.remark)] if each.remark else []), wrapped(theorem)]))
    opening = [comment(heading)] if heading else []
    parts = [*opening, source("Language.v"), source("Replay.v"), PREAMBLE, script.take(), *closing]
    return "\n\n".join(part.strip() for part in parts) + "\n"
