"""When to have a refutation checked. A large one waits, since the next is likely to make it needless."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from certify.search.bounds.proof_steps import Numbering, Step, written, written_size
from certify.search.bounds.tree import Leaf, upper_of
from certify.search.standing import Standing

# A check of so many seconds is done at once. A longer one is if the proof is so many times the last that was
# checked or takes this part off the span, and if these checks stay within this part of the time.
_BRIEF, _GROWN, _TELLING, _INTERIM_SHARE = 0.25, 3, 0.6, 0.1
# A check says nothing about a proof that is so many times as large, since part of its time is fixed.
_BEYOND_COMPARE = 20
# Checking is given so many times what the last proof suggests.
_RESERVE = 1.2


@dataclass(frozen=True)
class Refutation:
    """The `root`'s steps and then those of the leaves refute `gamma`."""

    gamma: Fraction
    root: Sequence[Step]
    leaves: Sequence[Leaf]

    @property
    def size(self) -> float:
        """About how many bytes it takes in a certificate."""
        return written_size(self.root) + sum(leaf.size for leaf in self.leaves)


class Publisher:
    """Publishes refutations on one network. Whoever offers any must `flush` in time."""

    def __init__(self, standing: Standing, numbering: Numbering) -> None:
        self._standing, self._numbering, self._spent = standing, numbering, 0.0
        self.waiting: Refutation | None = None
        self.last_seconds = self.last_size = 0.0
        """What the last proof took to check, and its bytes."""

    def seconds_to_check(self, size: float) -> float:
        """The time to leave for a proof of so many bytes."""
        return _RESERVE * self.last_seconds * size / max(self.last_size, 1)

    def room(self, size: float) -> float:
        """By what factor a proof of so many bytes may grow, before it is too large to check or to store."""
        allowance, seconds = self._standing.allowance, self.seconds_to_check(size) / _RESERVE
        return min(allowance.check_seconds / max(seconds, 1e-9), allowance.proof_bytes / (size + 1))

    def offer(self, refutation: Refutation) -> bool:
        """Take a better refutation. False if the checker rejects it, or if there is no time to ask."""
        standing, seconds = self._standing, self.seconds_to_check(refutation.size)
        if self.waiting and seconds > standing.time_left():
            return False
        affordable = self._spent + seconds < _INTERIM_SHARE * (standing.allowance.deadline - standing.started)
        grown = refutation.size > (_GROWN if affordable else _BEYOND_COMPARE) * self.last_size
        telling = math.log(standing.upper / refutation.gamma) > _TELLING * standing.span()
        due = seconds < _BRIEF or grown or (affordable and telling)
        if due and not self._publish(refutation):
            return False
        self.waiting = None if due else refutation
        return True

    def flush(self) -> bool:
        """Publish the refutation that is waiting, if it is still wanted. False if the checker rejects it."""
        standing, waiting, self.waiting = self._standing, self.waiting, None
        return (
            not waiting
            or standing.channel.closed
            or standing.span() <= standing.enough
            or self._publish(waiting)
        )

    def _publish(self, refutation: Refutation) -> bool:
        if refutation.gamma >= self._standing.upper:
            return True
        started, root = time.monotonic(), written(self._numbering, refutation.root)
        held = self._standing.publish(upper_of(self._numbering, refutation.gamma, root, refutation.leaves))
        seconds = time.monotonic() - started
        self._spent += seconds
        if held:
            self.last_seconds, self.last_size = seconds, refutation.size
        return held
