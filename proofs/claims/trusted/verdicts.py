"""What a point, or theorems of the kernel, show about a claim."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from proofs.claims.trusted.points import Evaluation, Point
from proofs.claims.trusted.statements import Claim, Statement, listed
from proofs.kernel.terms import FALSE, Formula

if TYPE_CHECKING:
    from proofs.kernel.rules import Theorem

Status = Literal["proved", "refuted", "undefined", "contradictory", "unknown"]
Method = Literal["certificate", "evaluation", "z3", "sympy"]


@dataclass(frozen=True)
class Finding:
    """A status, what it rests on, and the point that goes with it."""

    status: Status
    method: Method | None
    reason: str
    point: Point | None = None


def is_witness(claim: Claim, point: Point) -> bool:
    """Whether every hypothesis is defined and true."""
    return all(map(Evaluation(point).holds, claim.hypotheses))


def refuted(claim: Claim, point: Point) -> Finding | None:
    """The hypotheses are defined and true, and a goal is defined and false."""
    holds = Evaluation(point).holds
    if all(map(holds, claim.hypotheses)):
        for goal in claim.goals:
            if holds(goal) is False:
                return Finding("refuted", "evaluation", f"{goal.text} is false", point)
    return None


def undefined(claim: Claim, point: Point) -> Finding | None:
    """No hypothesis is false, and a statement is undefined."""
    evaluation = Evaluation(point)
    if all(evaluation.holds(hypothesis) is not False for hypothesis in claim.hypotheses):
        for need in filter(None, map(evaluation.unmet, claim.statements)):
            return Finding("undefined", "evaluation", need.fault, point)
    return None


def proved(claim: Claim, theorems: Sequence["Theorem"], witness: Point) -> Finding | None:
    """The hypotheses hold at `witness`, and `theorems` show every statement defined and every goal true."""
    shown = _shown(claim, theorems)
    if is_witness(claim, witness) and all(formula in shown for formula in claim.obligations):
        return Finding("proved", "certificate", "by a certificate that the kernel checked", witness)
    return None


def contradictory(claim: Claim, theorems: Sequence["Theorem"]) -> Finding | None:
    """`theorems` show that the hypotheses cannot all hold."""
    if (used := _shown(claim, theorems).get(FALSE)) is None:
        return None
    return Finding("contradictory", "certificate", conflict(h for h in claim.hypotheses if h.formula in used))


def conflict(hypotheses: Iterable[Statement]) -> str:
    """That `hypotheses` cannot all hold, in words."""
    return f"no point meets {listed(hypotheses)}"


def _shown(claim: Claim, theorems: Sequence["Theorem"]) -> dict[Formula, frozenset[Formula]]:
    """What follows, and from which hypotheses. One counts only once earlier theorems show it defined."""
    shown: dict[Formula, frozenset[Formula]] = {}
    for theorem in theorems:
        defined = {h.formula for h in claim.hypotheses if all(need.formula in shown for need in h.needs)}
        if not theorem.assumed and theorem.hypotheses <= defined:
            shown[theorem.claim] = theorem.hypotheses
    return shown
