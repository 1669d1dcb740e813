"""A reduction on one input: the question and its network are decided apart, then compared."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, TypeVar

from certify.checker.certificate import Certificate
from certify.checker.flows import violations
from certify.checker.verdict import check
from certify.problem.instance import Flow

Witness = TypeVar("Witness")


class Undecided(Exception):
    """A search has used up its allowance with no answer."""


@dataclass(frozen=True)
class Question(Generic[Witness]):
    """Whether a witness exists, and how one corresponds to a flow of throughput 1."""

    noun: str
    """What a witness is called."""
    search: Callable[[], Witness | None]
    """May raise `Undecided`."""
    flow_of: Callable[[Witness], Flow]
    fault_of: Callable[[Flow], str | None]
    """Why what is read off a flow is no witness, if it is none."""


@dataclass(frozen=True)
class Comparison(Generic[Witness]):
    """The answer of each side, or None where it is undecided. `certificate` has passed the checker."""

    witness_exists: bool | None
    flow_exists: bool | None
    agree: bool | None
    """Whether the answers are equal and, if they are yes, each side's witness turns into the other's."""
    witness: Witness | None
    certificate: Certificate | None
    reason: str | None
    """Why `agree` is not True."""


def compare_sides(question: Question[Witness], certify: Callable[[], Certificate]) -> Comparison[Witness]:
    """Search for a witness, and `certify` the network with a flow or a proof that there is none."""
    reasons = []
    witness = witness_exists = certificate = flow_exists = None
    try:
        found = certify()
        if (verdict := check(found)).valid:
            certificate, flow_exists = found, verdict.lower is not None
        else:
            reasons.append(f"the checker rejects the network's certificate: {verdict.reason}")
    except Undecided as error:
        reasons.append(str(error))
    try:
        witness = question.search()
        witness_exists = witness is not None
    except Undecided as error:
        reasons.append(str(error))

    if certificate is None or witness_exists is None:
        reason = "; ".join(dict.fromkeys(reasons))
        return Comparison(witness_exists, flow_exists, None, witness, certificate, reason)
    fault = _disagreement(question, witness, certificate)
    return Comparison(witness_exists, flow_exists, fault is None, witness, certificate, fault)


def _disagreement(
    question: Question[Witness], witness: Witness | None, certificate: Certificate
) -> str | None:
    noun = question.noun
    if certificate.lower is None:
        return None if witness is None else f"there is a {noun}, but no flow"
    if witness is None:
        return f"there is a flow, but no {noun}"
    if fault := question.fault_of(certificate.lower.flow):
        return f"the flow does not give a {noun}: {fault}"
    if broken := next(violations(certificate.instance, question.flow_of(witness), Fraction(1)), None):
        return f"the {noun} does not give a flow: {broken.where}: {broken.reason}"
    return None
