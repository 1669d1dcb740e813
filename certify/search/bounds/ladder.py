"""Refuting one throughput after another, each lower, over a complete list of paths or of routes."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from certify.models.network import Network
from certify.models.rounding import short_throughput
from certify.search.bounds.boxes import hops_of, propagate, whole_box
from certify.search.bounds.pricing import tighten
from certify.search.bounds.proof_steps import Step, numbering_of, proof_cost, upper_of
from certify.search.linear import FlowProgram
from certify.search.messages import Hint, Standing

if TYPE_CHECKING:
    from certify.search.bounds.tree import Node


# Each tree is meant to be `_GROWTH` times the last while time and size allow `_AMPLE` times that. Later
# it takes this power of the factor that they allow.
_GROWTH, _AMPLE, _FINAL_POWER = 1.8, 1.3, 0.7
_LEAST_STRIDE, _MOST_STRIDE = 1e-3, 0.7
# How steeply trees grow at first, the least part of that which one tree leaves, and a failure's factor.
_FIRST_SLOPE, _SLOPE_KEPT, _SLOPE_AFTER_FAILURE = 5.0, 0.6, 2.5
# Tightening may take this part of the time left or of the last tree's time, and at least so many seconds.
_OF_TIME_LEFT, _OF_LAST_TREE, _LEAST_SECONDS = 0.012, 0.15, 0.1
# The part of the last proof's time, to find and to check, that the next is sure to need.
_SURELY_NEEDED = 0.7
# A ladder starts as far above the upper bound as that is above the lower, up to this logarithm.
_MOST_HEADROOM = 0.5
_TRIES_BETWEEN_RETURNS = 4
# Aim a little inside the gap that is asked for.
_INSIDE = 0.999


@dataclass(frozen=True)
class _Proof:
    """A tree that closed, and what it cost to find, to check and to store."""

    root: "Node | None"
    leaves: int
    seconds: float
    work: float
    size: float


class Ladder:
    """Lowers the upper bound by refutations on `network`, which is a projection if it has `watched` arcs."""

    def __init__(self, standing: Standing, network: Network, watched: Sequence[int] | None = None) -> None:
        self.standing, self.network, self.deadline = standing, network, 0.0
        self.upper = standing.upper * Fraction(math.exp(min(standing.span(), _MOST_HEADROOM)))
        """The last throughput refuted here. Each tree grows from the last, so the first must be easy."""
        self.numbering = numbering_of(network, watched)
        self.hops = hops_of(network)
        self.program = self.new_program()
        self.last, self.tries = _Proof(None, 1, 0.0, 0.0, 0.0), 0
        # How much each low and high is expected to gain from a linear program; see `tighten`.
        self.promise = np.zeros((2, len(network.capacity)))

    def descend(self, deadline: float) -> None:
        """Go on until the deadline, or until no larger proof is allowed."""
        self.deadline = deadline
        if not self.tries:
            self.sound()
        self.branch()

    def span(self) -> float:
        """The logarithm of the ratio from the best flow up to `upper`, or 0 once the race is won."""
        standing = self.standing
        span = standing.span()
        return span + math.log(self.upper / standing.upper) if span > standing.enough else 0.0

    def new_program(self) -> FlowProgram:
        lower, upper = self.standing.lower, self.standing.upper
        return FlowProgram(self.network, math.sqrt(self.normal(lower or upper) * self.normal(upper)))

    def normal(self, gamma: Fraction) -> float:
        return float(gamma / self.network.gamma_unit)

    def time_left(self) -> float:
        return self.deadline - time.monotonic()

    def below(self, logarithm: float) -> Fraction:
        """The upper bound, divided by the factor that has this logarithm."""
        return short_throughput(self.network, self.normal(self.upper) * math.exp(-logarithm))

    def sound(self) -> None:
        """Find about the lowest throughput that is refuted without branching."""
        standing, floor = self.standing, Fraction(0)
        while (span := self.span()) > standing.enough and self.time_left() > 0:
            bracket = min(span, math.log(self.upper / floor)) if floor else span
            if bracket < span / 4:
                return
            gamma = self.below(min(bracket / 2, span - _INSIDE * standing.enough))
            floor = floor if self.refute(gamma, 1, self.deadline) else gamma

    def branch(self) -> None:
        """Refute lower throughputs with growing trees, in strides fitted to how the last trees grew.

        A stride is the logarithm of the factor by which the gap shrinks. The logarithm of a tree's size is
        close to linear in it, with a slope that the last two trees show.
        """
        standing, allowance, slope = self.standing, self.standing.allowance, _FIRST_SLOPE
        while (span := self.span()) > standing.enough and self.time_left() > 0:
            last, checking = self.last, self.last.work * standing.seconds_per_work
            room = min(
                self.time_left() / (last.seconds + checking + 1e-3),
                allowance.check_seconds / (checking + 1e-3),
                allowance.proof_bytes / (last.size + 1),
            )
            growth = _GROWTH if room > _AMPLE * _GROWTH else room**_FINAL_POWER
            stride = min(math.log(growth) / slope, _MOST_STRIDE)
            if stride < _LEAST_STRIDE:
                return
            gamma = self.below(span - max(span * math.exp(-stride), _INSIDE * standing.enough))
            most = int((last.leaves + 2) * min(room, _GROWTH**3))
            if self.refute(gamma, most, self.deadline - _SURELY_NEEDED * checking):
                seen = math.log((self.last.leaves + 1) / (last.leaves + 1)) / stride
                slope = max((slope + 2 * seen) / 3, _SLOPE_KEPT * slope)
            else:
                slope *= _SLOPE_AFTER_FAILURE

    def refute(self, gamma: Fraction, most_leaves: int, deadline: float) -> bool:
        """Try `gamma` from the last tree, and publish the proof if there is one within the limits."""
        # Imported here, so that the bounds that need no compiler do not wait for it to load.
        from certify.search.bounds.relaxation import cold_start
        from certify.search.bounds.tree import Node, Stuck, grow

        started, last = time.monotonic(), self.last
        steps: list[Step] = []
        box = propagate(whole_box(self.hops, self.normal(gamma)), steps)
        if self.tries % _TRIES_BETWEEN_RETURNS == 0:
            # Bounds that did not move get another turn, after those that did.
            widths = (box.high - box.low) / self.network.capacity
            self.promise = np.where(self.promise > 0, self.promise + 1, 1e-3 * np.array([2 * widths, widths]))
        self.tries += 1
        patience = max(_OF_TIME_LEFT * self.time_left(), _OF_LAST_TREE * last.seconds, _LEAST_SECONDS)
        narrowed = tighten(self.program, box, self.promise, min(started + patience, deadline), steps)
        root, leaves = last.root, last.leaves
        if narrowed is not None:
            root = root.reopened() if root else Node(cold_start(narrowed))
            try:
                leaves = grow(root, narrowed, self.new_program, deadline, most_leaves)
            except Stuck as stuck:
                if stuck.x is not None and self.numbering.watched is None:
                    self.standing.channel.send(Hint(stuck.x))
                return False
            steps += root.proof()
        work, size = proof_cost(self.network, steps)
        if size > self.standing.allowance.proof_bytes:
            return False
        self.upper = gamma
        if gamma < self.standing.upper:
            self.standing.attempt(gamma, partial(upper_of, self.numbering, gamma, steps), work)
        seconds = max(time.monotonic() - started, _SURELY_NEEDED * last.seconds * leaves / last.leaves)
        self.last = _Proof(root, leaves, seconds, work, size)
        return True
