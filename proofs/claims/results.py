"""What becomes of a claim, as plain data."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

Status = Literal["proved", "refuted", "undefined", "contradictory", "unknown"]
Method = Literal["certificate", "evaluation", "z3"]


@dataclass(frozen=True, kw_only=True)
class ClaimResult:
    """A claim and its status. It is true in an `if` or an `assert` only when proved."""

    name: str
    claim: str
    given: tuple[str, ...]
    status: Status
    method: Method | None
    """What the status rests on: the kernel, exact evaluation at a point, or z3's word."""
    reason: str
    counterexample: dict[str, Fraction] | None = None
    witness: dict[str, Fraction] | None = None
    """If proved, a point that meets the hypotheses. If undefined, one where a denominator is zero."""
    steps: tuple[str, ...] = ()
    seconds: float = 0.0

    def __bool__(self) -> bool:
        return self.status == "proved"
