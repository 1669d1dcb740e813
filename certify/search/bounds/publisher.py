"""When to have a refutation checked. A large one waits, since the next is likely to make it needless."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from certify.search.bounds.proof_steps import Numbering, Step, written, written_size
from certify.search.bounds.tree import Leaf, upper_of
from certify.search.standing import Standing

# A check of so many seconds is done at once. A longer one is if the proof is so many times the last that was
# checked, and if these checks stay within this part of the time.
_BRIEF, _GROWN, _INTERIM_SHARE = 0.25, 3, 0.1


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
        self._waiting: Refutation | None = None
        self._last_seconds, self._last_size = (
            standing.allowance.start_seconds,
            float(standing.allowance.start_bytes),
        )

    def checking(self, size: float) -> float:
        """The seconds that the last check suggests for a proof of so many bytes."""
        return self._last_seconds * size / max(self._last_size, 1)

    def offer(self, refutation: Refutation) -> bool:
        """Take a better refutation. False if the checker rejects it, or if there is no time to ask."""
        standing, seconds = self._standing, self.checking(refutation.size)
        if self._waiting and seconds > standing.time_left():
            return False
        affordable = self._spent + seconds < _INTERIM_SHARE * (standing.allowance.deadline - standing.started)
        due = seconds < _BRIEF or (affordable and refutation.size > _GROWN * self._last_size)
        if due and not self._publish(refutation):
            return False
        self._waiting = None if due else refutation
        return True

    def flush(self) -> None:
        """Publish the refutation that is waiting, if there is one."""
        if self._waiting:
            self._publish(self._waiting)
            self._waiting = None

    def _publish(self, refutation: Refutation) -> bool:
        if refutation.gamma >= self._standing.upper:
            return True
        started, root = time.monotonic(), written(self._numbering, refutation.root)
        held = self._standing.publish(upper_of(self._numbering, refutation.gamma, root, refutation.leaves))
        seconds = time.monotonic() - started
        self._spent += seconds
        if held:
            self._last_seconds, self._last_size = seconds, refutation.size
        return held
