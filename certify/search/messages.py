"""What the solver's processes tell each other, besides the bounds themselves."""

from dataclasses import dataclass
from fractions import Fraction

from certify.checker.certificate import Upper
from certify.models.network import Floats


@dataclass(frozen=True, eq=False)
class Hint:
    """A flow worth polishing."""

    x: Floats


@dataclass(frozen=True)
class Rest:
    """The search for upper bounds is over, and its cores are free."""


@dataclass(frozen=True)
class Attempt:
    """A refutation that is not checked yet. Its steps stay pickled on their way to the checker."""

    gamma: Fraction
    steps: bytes
    work: float


@dataclass(frozen=True)
class Checked:
    """The checker's answer to an attempt: the bound if it holds, else the reason."""

    upper: Upper | None
    reason: str | None
    seconds_per_work: float


@dataclass(frozen=True)
class News:
    """For the search for upper bounds: the best flow's γ, and how fast the checker is on this machine."""

    lower: Fraction
    seconds_per_work: float | None
