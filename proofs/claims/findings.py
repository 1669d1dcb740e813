"""What the child processes that work on claims send back."""

from dataclasses import dataclass
from fractions import Fraction

from proofs.claims.results import Method, Status


@dataclass(frozen=True)
class Progress:
    """No fault so far. The hypotheses may be known `consistent` with no rational `witness`."""

    consistent: bool = False
    witness: dict[str, Fraction] | None = None


@dataclass(frozen=True)
class Finding:
    """The end of an examination."""

    status: Status
    method: Method | None
    reason: str
    point: dict[str, Fraction] | None = None


@dataclass(frozen=True)
class Searched:
    """The end of a search: the steps of a proof that the kernel accepted, or None."""

    steps: tuple[str, ...] | None
