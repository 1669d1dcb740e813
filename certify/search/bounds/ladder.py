"""Refuting one throughput after another, each lower, over a complete list of paths or of routes."""

import math
import time
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from certify.checker.certificate import Upper
from certify.models.network import Network
from certify.models.rounding import short_throughput
from certify.search.bounds.boxes import Box, whole_box
from certify.search.bounds.explorer import Explorer
from certify.search.bounds.pricing import settle, tighten
from certify.search.bounds.proof_steps import Step, numbering_of, written, written_size
from certify.search.bounds.sweep import Sweep
from certify.search.bounds.tree import Leaf, leaves_of, upper_of
from certify.search.linear import FlowProgram
from certify.search.messages import Hint
from certify.search.standing import Standing

# Each tree is meant to be about this many times the last, so that the final one gets most of the time.
_GROWTH = 2.0
# A tree may outgrow its plan up to this factor. The stride that wins may be so many times the planned one.
_MOST_GROWTH, _LAST_STRETCH = _GROWTH**2.5, 1.4
_LEAST_STRIDE, _MOST_STRIDE = 1e-3, 1.0
# How steeply trees grow at first, the least part of that which one tree leaves, and a failure's factor.
_FIRST_SLOPE, _SLOPE_KEPT, _SLOPE_AFTER_FAILURE = 3.0, 0.6, 2.5
# A tree that closed never makes the slope so steep that the next stride is too short to take.
_STEEPEST = math.log(_GROWTH) / (3 * _LEAST_STRIDE)
# The weight of the last tree in the slope.
_SLOPE_LEARNED = 0.75
# A correction gives up at most this part of what a tree aims to gain.
_MOST_RETREAT = 0.7
# Sounding ends once it has located its throughput to this part of the span.
_SOUNDED = 0.25
# Tightening may take this part of the last tree's time, or of the time so far up to that of the time left.
_OF_LAST_TREE, _OF_TIME_SPENT, _OF_TIME_LEFT = 0.1, 0.1, 0.012
_LEAST_SECONDS = 0.03
# No step is believed to take fewer seconds.
_INSTANT = 1e-3
# Checking is given so many times what the last proof suggests.
_CHECKING_RESERVE = 1.15
# A ladder starts as far above the upper bound as that is above the lower, up to this logarithm.
_MOST_HEADROOM = 0.5
_TRIES_BETWEEN_RETURNS = 4
# The most leaves of a leap, and how many more than planned any tree may have, which matters to small ones.
_LEAP_LEAVES, _SPARE_LEAVES = 1000, 40
# The final tree is planned at this part of the size that is allowed.
_NEARLY = 0.9
# Aim a little inside the gap that is asked for.
_INSIDE = 0.999
# A flow that a sweep meets may lose this part of that gap before it is exact.
_LOST_IN_ROUNDING = 0.2


@dataclass(frozen=True)
class _Rung:
    """A tree that closed, and what it cost to find, to check and to store."""

    leaves: list[Leaf]
    visits: int = 0
    seconds: float = 0.0
    checking: float = 0.0
    size: float = 0.0


class Ladder:
    """Lowers the upper bound by refutations on `network`, which is a projection if it has `watched` arcs.

    Without `compiled` code it has only linear programs.
    """

    def __init__(
        self,
        standing: Standing,
        network: Network,
        watched: Sequence[int] | None = None,
        *,
        compiled: bool = True,
    ) -> None:
        self.standing, self.network, self.deadline = standing, network, 0.0
        reference = math.sqrt(self.normal(standing.lower or standing.upper) * self.normal(standing.upper))
        self.explorer = Explorer(network, numbering_of(network, watched), reference, compiled)
        self.program = FlowProgram(network, reference)
        self.last, self.tries = _Rung([Leaf()]), 0
        self.upper = standing.upper * Fraction(math.exp(min(standing.span(), _MOST_HEADROOM)))
        """The last throughput refuted here. Each tree grows from the last, so the first must be easy."""
        if standing.given:
            self.resume(standing.given)
        self.floor = 0.0
        """The most that a flow met here carries. It bars the way, even before the race hears of it."""
        # How much each low and high is expected to gain from a linear program; see `tighten`.
        self.promise = np.zeros((2, len(network.capacity)))

    def resume(self, given: Upper) -> None:
        """Take the proof for the last rung, with its cost, if it is a tree on this network."""
        leaves, allowance = leaves_of(self.explorer.numbering, given.proof), self.standing.allowance
        if len(leaves) > 1:
            self.last = _Rung(leaves, checking=allowance.start_seconds, size=allowance.start_bytes)
            self.upper = min(self.upper, given.gamma)
        elif leaves:
            self.last = _Rung(leaves)

    def descend(self, deadline: float) -> Iterator[None]:
        """Go on until the deadline, or until no larger proof is allowed."""
        self.deadline = deadline
        if len(self.last.leaves) == 1:
            yield from self.sound()
        yield from self.branch()

    def span(self) -> float:
        """The logarithm of the ratio from the best flow up to `upper`, or 0 once the race is won."""
        standing = self.standing
        if (span := standing.span()) <= standing.enough:
            return 0.0
        span += math.log(self.upper / standing.upper)
        if not self.floor:
            return span
        return min(span, math.log(self.normal(self.upper) / self.floor) + _LOST_IN_ROUNDING * standing.enough)

    def normal(self, gamma: Fraction) -> float:
        return float(gamma / self.network.gamma_unit)

    def time_left(self) -> float:
        return self.deadline - time.monotonic()

    def below(self, logarithm: float) -> Fraction:
        """The upper bound, divided by the factor that has this logarithm."""
        return short_throughput(self.network, self.normal(self.upper) * math.exp(-logarithm))

    def leap(self, deadline: float) -> Iterator[None]:
        """Aim at once for the gap that is asked for, again and again while better flows move it up."""
        self.deadline, enough, before = deadline, self.standing.enough, math.inf
        while enough < (span := self.span()) < before and self.time_left() > 0:
            if (yield from self.refute(self.below(span - _INSIDE * enough), _LEAP_LEAVES, None)):
                return
            before = span

    def sound(self) -> Iterator[None]:
        """Find about the lowest throughput that is refuted without branching."""
        standing, floor = self.standing, Fraction(0)
        while (span := self.span()) > standing.enough and self.time_left() > 0:
            bracket = min(span, math.log(self.upper / floor)) if floor else span
            if bracket < _SOUNDED * span:
                return
            gamma = self.below(min(bracket / 2, span - _INSIDE * standing.enough))
            if not (yield from self.refute(gamma, 1, None)):
                floor = gamma

    def branch(self) -> Iterator[None]:
        """Refute lower throughputs with growing trees, in strides fitted to how the last trees grew.

        A stride is the logarithm of the factor by which the gap shrinks. The logarithm of a tree's size is
        close to linear in it, with a slope that the last two trees show.
        """
        standing, allowance, slope = self.standing, self.standing.allowance, _FIRST_SLOPE
        while (span := self.span()) > standing.enough and self.time_left() > 0:
            last, upper = self.last, self.upper
            in_time = self.growth_in_time()
            in_size = min(
                allowance.check_seconds / (last.checking + _INSTANT), allowance.proof_bytes / (last.size + 1)
            )
            growth = _planned(in_time, in_size)
            stride = min(math.log(growth) / slope, _MOST_STRIDE)
            if stride < _LEAST_STRIDE:
                return
            # A small last stride would cost nearly a whole tree.
            winning = math.log(span / (_INSIDE * standing.enough))
            affordable = growth**_LAST_STRETCH < min(in_time, in_size)
            if winning < (_LAST_STRETCH if affordable else 1) * stride:
                stride = winning
            most = int(len(last.leaves) * min(in_size, _MOST_GROWTH))
            most += _SPARE_LEAVES if in_size > _MOST_GROWTH else 0
            gap = span * math.exp(-stride)
            if (yield from self.refute(self.below(span - gap), most, gap / slope)):
                taken = -math.log1p(-min(math.log(upper / self.upper) / span, 1 - 1e-9))
                seen = math.log((len(self.last.leaves) + 1) / (len(last.leaves) + 1)) / max(taken, 1e-9)
                slope = max(min(slope + _SLOPE_LEARNED * (seen - slope), _STEEPEST), _SLOPE_KEPT * slope)
            elif self.span() > (1 - _LEAST_STRIDE) * span:
                slope *= _SLOPE_AFTER_FAILURE

    def growth_in_time(self) -> float:
        """By what factor time lets the tree grow: each leaf takes a visit, and each new one two."""
        last = self.last
        # A proof that closed at the root visited none of the leaves that it hands on.
        visit = last.seconds * len(last.leaves) / max(last.visits, len(last.leaves))
        return (self.time_left() + visit) / (2 * visit + last.checking + _INSTANT)

    def refute(self, gamma: Fraction, most_leaves: int, relief: float | None) -> Generator[None, None, bool]:
        """Try `gamma` from the last tree, and publish the proof if there is one within the limits.

        If the tree grows too fast, `gamma` is raised: by `relief` in its logarithm to cut the cost by e.
        """
        last, started = self.last, time.monotonic()
        checking = _CHECKING_RESERVE * last.checking / len(last.leaves)
        sweep = Sweep(self.explorer, last.leaves, most_leaves, self.deadline, checking)
        steps, root = self.root(gamma)
        while root is not None and sweep.waiting:
            stuck = self.explore(sweep, root)
            yield
            if (
                stuck
                or not self.span()
                or gamma < self.standing.lower
                or (sweep.waiting and sweep.hopeless())
            ):
                return False
            if relief and (excess := sweep.excess()) > 1:
                gained = math.log(self.upper / gamma)
                gamma = self.below(gained - min(relief * math.log(excess), _MOST_RETREAT * gained))
                steps, root = self.root(gamma)
                sweep.reopen()
        leaves = [] if root is None else sweep.closed
        size, found = written_size(steps) + sum(leaf.size for leaf in leaves), time.monotonic()
        if size > self.standing.allowance.proof_bytes or not self.accepted(gamma, steps, leaves):
            return False
        self.upper = gamma
        self.last = _Rung(
            leaves or last.leaves, sweep.visits, found - started, time.monotonic() - found, size
        )
        yield
        return True

    def explore(self, sweep: Sweep, root: Box) -> bool:
        """Do one round, and note the flows that it meets. Whether it got stuck."""
        outcomes = sweep.round(root, self.standing.crew, self.standing.cores)
        for flow in (outcome.flow for outcome in outcomes if outcome.flow is not None):
            self.floor = max(self.floor, float(self.network.totals(flow).min()))
            if self.explorer.numbering.watched is None:
                self.standing.tell(Hint(flow))
        return any(outcome.stuck for outcome in outcomes)

    def accepted(self, gamma: Fraction, root: Sequence[Step], leaves: Sequence[Leaf]) -> bool:
        """Publish the proof if it lowers the race's bound. False if the checker then rejects it."""
        numbering = self.explorer.numbering
        return gamma >= self.standing.upper or self.standing.publish(
            upper_of(numbering, gamma, written(numbering, root), leaves)
        )

    def root(self, gamma: Fraction) -> tuple[list[Step], Box | None]:
        """The steps that come before any split, and the case that they leave."""
        steps: list[Step] = []
        box, now = settle(whole_box(self.explorer.hops, self.normal(gamma)), steps), time.monotonic()
        if self.tries % _TRIES_BETWEEN_RETURNS == 0:
            # Bounds that did not move get another turn, after those that did.
            widths = (box.high - box.low) / self.network.capacity
            self.promise = np.where(self.promise > 0, self.promise + 1, 1e-3 * np.array([2 * widths, widths]))
        self.tries += 1
        patience = min(_OF_TIME_SPENT * (now - self.standing.started), _OF_TIME_LEFT * self.time_left())
        end = min(now + max(patience, _OF_LAST_TREE * self.last.seconds, _LEAST_SECONDS), self.deadline)
        return steps, tighten(self.program, box, self.promise, end, steps)


def _planned(in_time: float, in_size: float) -> float:
    """By what factor the next tree should grow, if time and size allow these factors.

    The trees grow evenly up to the final one, which takes what is left.
    """
    altogether = min(in_size, in_time * (1 - 1 / _GROWTH))
    trees = round(math.log(max(altogether, 1)) / math.log(_GROWTH))
    return altogether ** (1 / trees) if trees > 1 else max(min(in_time, _NEARLY * in_size), 1)
