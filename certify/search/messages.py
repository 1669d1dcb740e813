"""What the solver's processes tell each other, besides the bounds themselves."""

import math
import pickle
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from certify.checker.certificate import Upper
from certify.models.network import Floats
from certify.workers import Channel

_FINEST_GAP = 1e-7
_WIDEST_SPAN = 40.0


@dataclass(frozen=True)
class Allowance:
    """When to stop, and what one proof may cost."""

    deadline: float
    gap: float
    check_seconds: float
    proof_bytes: float


@dataclass(frozen=True, eq=False)
class Hint:
    """A flow on the listed paths that is worth polishing."""

    x: Floats


@dataclass(frozen=True)
class Rest:
    """The search for upper bounds is over, and its cores are free."""


@dataclass(frozen=True)
class Attempt:
    """An unchecked proof: a pickled function that writes it, and an estimate of the checker's work."""

    gamma: Fraction
    write: bytes
    work: float | None

    def upper(self) -> Upper:
        """The claim with its proof."""
        write: Callable[[], Upper] = pickle.loads(self.write)
        return write()


@dataclass(frozen=True)
class Checked:
    """The checker's answer to an attempt: the bound if it holds, else the reason."""

    upper: Upper | None
    reason: str | None
    seconds_per_work: float | None


@dataclass(frozen=True)
class News:
    """The best bounds so far, and how fast the checker is on this machine."""

    lower: Fraction
    upper: Fraction
    seconds_per_work: float | None = None


class Standing:
    """A worker's view of the race."""

    def __init__(self, channel: Channel, news: News, allowance: Allowance) -> None:
        self.channel, self.allowance = channel, allowance
        self.lower, self.upper, self.seconds_per_work = news.lower, news.upper, 2e-7
        self.enough = math.log1p(max(allowance.gap, _FINEST_GAP))
        """The span at which the race is won."""
        self.hints: list[Hint] = []
        self.alone = False

    def span(self) -> float:
        """The logarithm of the ratio between the bounds, with the messages that have arrived."""
        for message in self.channel.pending():
            if isinstance(message, News):
                self.lower, self.upper = max(self.lower, message.lower), min(self.upper, message.upper)
                self.seconds_per_work = message.seconds_per_work or self.seconds_per_work
            elif isinstance(message, Hint):
                self.hints.append(message)
            elif isinstance(message, Rest):
                self.alone = True
        return math.log(self.upper / self.lower) if self.lower else _WIDEST_SPAN

    def time_left(self) -> float:
        """Seconds until the deadline."""
        return self.allowance.deadline - time.monotonic()

    def attempt(self, gamma: Fraction, write: Callable[[], Upper], work: float | None) -> None:
        """Send a proof to be checked, and go on as if it will be accepted."""
        self.upper = gamma
        self.channel.send(Attempt(gamma, pickle.dumps(write), work))
