"""A search's view of the race. No upper bound is published unless the checker has accepted it."""

import math
import time
from collections import deque
from fractions import Fraction

from certify.checker.certificate import Certificate, Lower, Upper
from certify.checker.verdict import check
from certify.crew import Crew
from certify.problem.errors import InputError
from certify.problem.instance import Instance
from certify.search.messages import Allowance, Alone, Cores, Guess, Hint, News
from certify.workers import Channel

_FINEST_GAP = 1e-7
# Guesses come faster than they are tried, and the latest are the best.
_GUESSES_KEPT = 32
# The span while the lower bound is 0.
_WIDEST_SPAN = 40.0


class Standing:
    """The bounds on `instance` as they are known here, and the `crew` that may help with proofs."""

    def __init__(
        self, channel: Channel, instance: Instance, news: News, allowance: Allowance, crew: Crew
    ) -> None:
        self.channel, self.instance, self.allowance, self.crew = channel, instance, allowance, crew
        self.lower, self.upper, self.started = news.lower, news.upper, time.monotonic()
        self.enough = math.log1p(max(allowance.gap, _FINEST_GAP))
        """The span at which the race is won."""
        self.given, self.flow = news.proof, news.flow
        """A proof to go on from, and a flow from elsewhere that has not been looked at."""
        self.hints: list[Hint] = []
        self.guesses: deque[Guess] = deque(maxlen=_GUESSES_KEPT)
        self.cores, self.alone = crew.size, False
        self._history = [(-math.inf, self.lower, self.upper)]

    def listen(self) -> None:
        """Take in the messages that have arrived."""
        for message in self.channel.pending():
            self._hear(message)

    def span(self) -> float:
        """The logarithm of the ratio between the bounds, after listening."""
        self.listen()
        return _logarithm(self.upper, self.lower)

    def gains(self, since: float) -> tuple[float, float]:
        """By how much the lower bound and the upper one have narrowed the span since a time."""
        _, lower, upper = next(entry for entry in reversed(self._history) if entry[0] <= since)
        return _logarithm(self.lower, lower), _logarithm(upper, self.upper)

    def time_left(self) -> float:
        """Seconds until the deadline."""
        return self.allowance.deadline - time.monotonic()

    def tell(self, message: Lower | Upper | Hint | Guess) -> None:
        """Let all searches know, this process's own among them."""
        self.channel.send(message)
        if isinstance(message, Lower):
            self._hear(News(message.gamma, self.upper, message))
        elif isinstance(message, Upper):
            self._hear(News(self.lower, message.gamma))
        else:
            self._hear(message)

    def publish(self, upper: Upper) -> bool:
        """Have the proof checked, and tell of it if it holds."""
        try:
            reason = check(Certificate(self.instance, upper=upper), team=self.crew).reason
        except InputError as error:
            reason = str(error)
        if reason:
            self.channel.send(f"a proof was discarded: {reason}")
        else:
            self.tell(upper)
        return not reason

    def _hear(self, message: object) -> None:
        if isinstance(message, News):
            self.lower, self.upper = max(self.lower, message.lower), min(self.upper, message.upper)
            self.flow = message.flow or self.flow
            self._history.append((time.monotonic(), self.lower, self.upper))
        elif isinstance(message, Hint):
            self.hints.append(message)
        elif isinstance(message, Guess):
            self.guesses.append(message)
        elif isinstance(message, Cores):
            self.cores = message.count
        elif isinstance(message, Alone):
            self.alone = True


def _logarithm(above: Fraction, below: Fraction) -> float:
    return math.log(above / below) if below else _WIDEST_SPAN
