"""What the solver's processes tell each other, besides a checked `Lower` or `Upper` or a note."""

from dataclasses import dataclass
from fractions import Fraction

from certify.checker.certificate import Lower, Upper
from certify.models.network import Floats


@dataclass(frozen=True)
class Allowance:
    """When to stop, what one proof may cost, and how many cores to use."""

    deadline: float
    gap: float
    check_seconds: float
    proof_bytes: float
    cores: int = 1
    start_seconds: float = 0.0
    start_bytes: int = 0
    """What the proof that the run starts from took to check, and takes to store."""


@dataclass(frozen=True)
class News:
    """The best bounds so far, with a flow or a proof if a search is to go on from it."""

    lower: Fraction
    upper: Fraction
    flow: Lower | None = None
    proof: Upper | None = None


@dataclass(frozen=True, eq=False)
class Hint:
    """A flow on the listed paths that is worth polishing."""

    x: Floats


@dataclass(frozen=True, eq=False)
class Guess:
    """Shares of the listed paths that a relaxation suggests. Annealing does well from them."""

    shares: Floats


@dataclass(frozen=True)
class Resting:
    """A search for flows leaves its core to the search for bounds, or takes it back."""

    now: bool


@dataclass(frozen=True)
class Cores:
    """So many cores are free for the search for bounds."""

    count: int


@dataclass(frozen=True)
class Alone:
    """The search for bounds is over, and its cores are free."""


@dataclass(frozen=True)
class Compiling:
    """A search must wait for the compiler."""
