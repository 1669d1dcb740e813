"""The worker that looks for better upper bounds: it refutes one throughput after another, each lower."""

import math
import pickle
import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from certify.models.network import Network
from certify.models.rounding import short_throughput
from certify.search.bounds.boxes import Box, hops_of, propagate, whole_box
from certify.search.bounds.pricing import close_by_program, tighten
from certify.search.bounds.proof_steps import Empty, Step, proof_cost
from certify.search.linear import FlowProgram
from certify.search.messages import Attempt, Hint, News
from certify.workers import Channel

if TYPE_CHECKING:
    from certify.search.bounds.tree import Node


# Each tree is meant to be this many times the last, until time or size allows only one more.
_GROWTH = 1.8
_FINEST_GAP = 1e-7


@dataclass(frozen=True)
class Allowance:
    """When to stop, and what one proof may cost."""

    deadline: float
    gap: float
    check_seconds: float
    proof_bytes: float


def improve_bounds(
    channel: Channel,
    network: Network,
    lower: Fraction,
    upper: Fraction,
    allowance: Allowance,
    branching: bool,
) -> None:
    """Send an `Attempt` for each throughput refuted. Without `branching`, only linear programs are used."""
    ladder = _Ladder(channel, network, lower, upper, allowance)
    ladder.bisect(allowance.deadline if not branching else time.monotonic() + 0.05 * ladder.time_left())
    if branching:
        ladder.sound()
        ladder.branch()


@dataclass(frozen=True)
class _Proof:
    """A tree that closed, and what it cost to find, to check and to store."""

    root: "Node | None"
    leaves: int
    seconds: float
    work: float
    size: float


class _Ladder:
    """The two bounds, and the three ways of lowering the upper one, from cheapest to strongest."""

    def __init__(
        self, channel: Channel, network: Network, lower: Fraction, upper: Fraction, allowance: Allowance
    ) -> None:
        self.channel, self.network, self.allowance = channel, network, allowance
        self.lower, self.upper = lower, upper
        self.hops = hops_of(network)
        self.program = self.new_program()
        self.seconds_per_work = 2e-7
        self.enough = math.log1p(max(allowance.gap, _FINEST_GAP))
        self.last, self.tries = _Proof(None, 1, 0.0, 0.0, 0.0), 0
        # How much each low and high is expected to gain from a linear program; see `tighten`.
        self.promise = np.zeros((2, len(network.capacity)))

    def new_program(self) -> FlowProgram:
        return FlowProgram(
            self.network, math.sqrt(self.normal(self.lower or self.upper) * self.normal(self.upper))
        )

    def normal(self, gamma: Fraction) -> float:
        return float(gamma / self.network.gamma_unit)

    def time_left(self) -> float:
        return self.allowance.deadline - time.monotonic()

    def span(self) -> float:
        """The logarithm of the ratio between the bounds, as last heard."""
        for news in self.channel.pending():
            assert isinstance(news, News)
            self.lower = max(self.lower, news.lower)
            self.seconds_per_work = news.seconds_per_work or self.seconds_per_work
        return math.log(self.upper / self.lower) if self.lower else 40.0

    def below(self, logarithm: float) -> Fraction:
        """The upper bound, divided by the factor that has this logarithm."""
        return short_throughput(self.network, self.normal(self.upper) * math.exp(-logarithm))

    def opened(self, gamma: Fraction) -> tuple[Box, list[Step]]:
        """The box at `gamma`, and the steps that narrowed it."""
        steps: list[Step] = []
        return propagate(whole_box(self.hops, self.normal(gamma)), steps), steps

    def publish(self, gamma: Fraction, steps: Sequence[Step], work: float) -> None:
        self.upper = gamma
        self.channel.send(Attempt(gamma, pickle.dumps(steps), work))

    def bisect(self, deadline: float) -> None:
        """Narrow the interval by propagation and one linear program a try."""
        reach = self.span()
        while (
            time.monotonic() < deadline
            and (reach := min(reach, self.span()) / 2) > self.span() / 8 > _FINEST_GAP
        ):
            gamma = self.below(reach)
            box, steps = self.opened(gamma)
            closing = Empty() if box.empty else close_by_program(self.program, box, deadline)[0]
            if closing is not None:
                steps.append(closing)
                self.publish(gamma, steps, proof_cost(self.network, steps)[0])

    def sound(self) -> None:
        """Find about the lowest throughput that is refuted without branching."""
        floor = Fraction(0)
        while (span := self.span()) > self.enough and self.time_left() > 0:
            bracket = min(span, math.log(self.upper / floor)) if floor else span
            if bracket < span / 4:
                return
            gamma = self.below(min(bracket / 2, span - 0.999 * self.enough))
            floor = floor if self.refute(gamma, 1, self.allowance.deadline) else gamma

    def branch(self) -> None:
        """Refute lower throughputs with growing trees, in strides fitted to how the last trees grew.

        A stride is the logarithm of the factor by which the gap shrinks. The logarithm of a tree's size is
        close to linear in it, with a slope that the last two trees show.
        """
        allowance, slope = self.allowance, 5.0
        while (span := self.span()) > self.enough and self.time_left() > 0:
            last, checking = self.last, self.last.work * self.seconds_per_work
            room = min(
                self.time_left() / (last.seconds + checking + 1e-3),
                allowance.check_seconds / (checking + 1e-3),
                allowance.proof_bytes / (last.size + 1),
            )
            growth = _GROWTH if room > 1.3 * _GROWTH else room**0.7
            stride = min(math.log(growth) / slope, 0.7)
            if stride < 1e-3:
                return
            gamma = self.below(span - max(span * math.exp(-stride), 0.999 * self.enough))
            most = int((last.leaves + 2) * min(room, _GROWTH**3))
            if self.refute(gamma, most, allowance.deadline - 0.7 * checking):
                seen = math.log((self.last.leaves + 1) / (last.leaves + 1)) / stride
                slope = max((slope + 2 * seen) / 3, 0.6 * slope)
            else:
                slope *= 2.5

    def refute(self, gamma: Fraction, most_leaves: int, deadline: float) -> bool:
        """Try `gamma` from the last tree, and publish the proof if there is one within the limits."""
        # Imported here, so that the bounds that need no compiler do not wait for it to load.
        from certify.search.bounds.relaxation import cold_start
        from certify.search.bounds.tree import Node, Stuck, grow

        started, last = time.monotonic(), self.last
        box, steps = self.opened(gamma)
        if self.tries % 4 == 0:  # bounds that did not move get another turn, after those that did
            widths = (box.high - box.low) / self.network.capacity
            self.promise = np.where(self.promise > 0, self.promise + 1, 1e-3 * np.array([2 * widths, widths]))
        self.tries += 1
        patience = max(0.012 * self.time_left(), 0.15 * last.seconds, 0.1)
        narrowed = tighten(self.program, box, self.promise, min(started + patience, deadline), steps)
        root, leaves = last.root, last.leaves
        if narrowed is not None:
            root = root.reopened() if root else Node(cold_start(narrowed))
            try:
                leaves = grow(root, narrowed, self.new_program, deadline, most_leaves)
            except Stuck as stuck:
                if stuck.x is not None:
                    self.channel.send(Hint(stuck.x))
                return False
            steps += root.proof()
        work, size = proof_cost(self.network, steps)
        if size > self.allowance.proof_bytes:
            return False
        self.publish(gamma, steps, work)
        seconds = max(time.monotonic() - started, 0.7 * last.seconds * leaves / last.leaves)
        self.last = _Proof(root, leaves, seconds, work, size)
        return True
