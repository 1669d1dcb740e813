"""Claims that have certificates, as theorems of a Coq file."""

from collections.abc import Iterator, Sequence

from proofs.claims.trusted.statements import Claim, listed
from proofs.exports.coq.standalone import Stated, standalone
from proofs.kernel import rules as kernel
from proofs.kernel.rules import Theorem
from proofs.kernel.terms import shape

_HEADING = (
    "Written by dcmcf prove. The theorems are at the end; all before them is their proof. "
    "Check it with coqc, which needs only its standard library."
)


def coq_file(proved: Sequence[tuple[Claim, Sequence[Theorem]]]) -> str:
    """The text of the file, for claims with the theorems that prove them."""
    names = [f"claim_{number}" for number in range(1, len(proved) + 1)] if proved[1:] else ["claim"]
    stated = [each for name, pair in zip(names, proved, strict=True) for each in _stated(name, *pair)]
    return standalone(stated, _HEADING)


def _stated(name: str, claim: Claim, theorems: Sequence[Theorem]) -> Iterator[Stated]:
    shown = {theorem.claim: theorem for theorem in theorems}
    given = [hypothesis.formula for hypothesis in claim.hypotheses]
    if claim.needs:
        defined = _all([shown[need.formula] for need in claim.needs])
        yield Stated(
            f"{name}_is_defined", given, defined, "It never divides by zero or takes a negative's root."
        )
    remark = claim.name if claim.name != listed(claim.goals) else ""
    yield Stated(name, given, _all([shown[goal.formula] for goal in claim.goals]), remark)


def _all(theorems: Sequence[Theorem]) -> Theorem:
    """The conjunction."""
    whole, *rest = theorems
    for theorem in rest:
        both = whole.claim & theorem.claim
        opposite = kernel.assume(~both)
        failures = map(kernel.assume, shape(~both)[1])
        whole = kernel.by_contradiction(
            both, kernel.cases(opposite, *map(kernel.clash, (whole, theorem), failures))
        )
    return whole
