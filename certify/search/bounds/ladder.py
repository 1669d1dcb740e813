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
from certify.search.bounds.proof_steps import Step, numbering_of
from certify.search.bounds.publisher import Publisher, Refutation
from certify.search.bounds.strides import Strides
from certify.search.bounds.sweep import Sweep
from certify.search.bounds.tree import Leaf, leaves_of
from certify.search.linear import FlowProgram
from certify.search.messages import Guess, Hint
from certify.search.standing import Standing

# A correction gives up at most this part of what a tree aims to gain.
_MOST_RETREAT = 0.7
# Sounding ends once it has located its throughput to this part of the span. It is repeated at this part.
_SOUNDED, _SOUNDED_AGAIN = 0.25, 0.4
# Tightening may take this part of the last tree's time, or of the time so far up to that of the time left.
_OF_LAST_TREE, _OF_TIME_SPENT, _OF_TIME_LEFT = 0.1, 0.1, 0.012
_LEAST_SECONDS = 0.03
# No step is believed to take fewer seconds.
_INSTANT = 1e-3
# A ladder starts as far above the upper bound as that is above the lower, up to this logarithm.
_MOST_HEADROOM = 0.5
_TRIES_BETWEEN_RETURNS = 4
_LEAP_LEAVES = 1000
# Aim a little inside the gap that is asked for.
_INSIDE = 0.999
# A flow that a sweep meets may lose this part of that gap before it is exact.
_LOST_IN_ROUNDING = 0.2


@dataclass(frozen=True)
class _Rung:
    """A tree that closed, and what it cost to find and to store."""

    leaves: list[Leaf]
    visits: int = 0
    seconds: float = 0.0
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
        self.publisher = Publisher(standing, self.explorer.numbering)
        self.last, self.tries = _Rung([Leaf()]), 0
        self.upper = standing.upper * Fraction(math.exp(min(standing.span(), _MOST_HEADROOM)))
        """The last throughput refuted here. Each tree grows from the last, so the first must be easy."""
        if standing.given:
            self.resume(standing.given)
        self.checked = self.upper, self.last
        """Where the ladder stood when no proof was waiting for its check."""
        self.sounded = math.inf
        """The span after the last sounding."""
        self.floor = 0.0
        """The most that a flow met here carries. It bars the way, even before the race hears of it."""
        # How much each low and high is expected to gain from a linear program; see `tighten`.
        self.promise = np.zeros((2, len(network.capacity)))

    def resume(self, given: Upper) -> None:
        """Take the proof for the last rung, with its cost, if it is a tree on this network."""
        leaves, allowance = leaves_of(self.explorer.numbering, given.proof), self.standing.allowance
        if len(leaves) > 1:
            self.last = _Rung(leaves, size=allowance.start_bytes)
            self.publisher.last_seconds, self.publisher.last_size = allowance.start_seconds, self.last.size
            self.upper = min(self.upper, given.gamma)
        elif leaves:
            self.last = _Rung(leaves)

    def descend(self, deadline: float) -> Iterator[None]:
        """Go on until the deadline, or until no larger proof is allowed."""
        self.deadline, self.sounded, strides = deadline, math.inf, Strides()
        try:
            while True:
                going = self.span() > self.standing.enough and self.time_left() > 0
                if going and self.needs_sounding():
                    yield from self.sound()
                    self.sounded = self.span()
                elif not (going and (yield from self.branch(strides))) and not self.flush():
                    return
        finally:
            self.flush()

    def flush(self) -> bool:
        """Have a waiting proof checked, and step back if it fails. Whether there was one."""
        if not self.publisher.waiting:
            return False
        if self.publisher.flush():
            self.checked = self.upper, self.last
        self.upper, self.last = self.checked
        return True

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
                break
            before = span
        self.flush()

    def needs_sounding(self) -> bool:
        """Whether there is no tree yet, and the span is much narrower than it was after the last sounding."""
        return len(self.last.leaves) == 1 and self.span() < _SOUNDED_AGAIN * self.sounded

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

    def branch(self, strides: Strides) -> Generator[None, None, bool]:
        """Try a lower throughput with a larger tree. False if there is no time or no room for one."""
        last, upper, span = self.last, self.upper, self.span()
        in_time, in_size = self.growth_in_time(), self.publisher.room(last.size)
        winning = _INSIDE * self.standing.enough
        if span <= winning:
            return False
        if not (plan := strides.plan(span, winning, len(last.leaves), in_time, in_size)):
            return False
        if (yield from self.refute(self.below(span - plan.span), plan.most_leaves, plan.relief)):
            strides.closed(span, math.log(upper / self.upper), len(last.leaves), len(self.last.leaves))
        else:
            strides.failed(span, self.span())
        return True

    def growth_in_time(self) -> float:
        """By what factor time lets the tree grow: each leaf takes a visit, and each new one two."""
        last = self.last
        # A proof that closed at the root visited none of the leaves that it hands on.
        visit = last.seconds * len(last.leaves) / max(last.visits, len(last.leaves))
        return (self.time_left() + visit) / (
            2 * visit + self.publisher.seconds_to_check(last.size) + _INSTANT
        )

    def refute(self, gamma: Fraction, most_leaves: int, relief: float | None) -> Generator[None, None, bool]:
        """Try `gamma` from the last tree, and offer the proof if there is one within the limits.

        If the tree grows too fast, `gamma` is raised: by `relief` in its logarithm to cut the cost by e.
        """
        last, started = self.last, time.monotonic()
        checking = self.publisher.seconds_to_check(last.size) / len(last.leaves)
        sweep = Sweep(self.explorer, last.leaves, most_leaves, self.deadline, checking)
        steps, root = self.root(gamma)
        while root is not None and sweep.waiting:
            stuck = self.explore(sweep, root)
            yield
            if stuck or self.span() <= self.standing.enough or gamma < self.standing.lower:
                return False
            if sweep.waiting and (sweep.hopeless() or (relief and self.needs_sounding())):
                return False
            if relief and (excess := sweep.excess()) > 1:
                gained = math.log(self.upper / gamma)
                gamma = self.below(gained - min(relief * math.log(excess), _MOST_RETREAT * gained))
                steps, root = self.root(gamma)
                sweep.reopen()
        found = Refutation(gamma, steps, [] if root is None else sweep.closed)
        rung = _Rung(list(found.leaves) or last.leaves, sweep.visits, time.monotonic() - started, found.size)
        if rung.size > self.standing.allowance.proof_bytes or not self.publisher.offer(found):
            return False
        self.upper, self.last = gamma, rung
        self.checked = self.checked if self.publisher.waiting else (gamma, rung)
        yield
        return True

    def explore(self, sweep: Sweep, root: Box) -> bool:
        """Do one round, and note the flows that it meets. Whether it got stuck."""
        outcomes = sweep.round(root, self.standing.crew, self.standing.cores)
        flows = [outcome.flow for outcome in outcomes if outcome.flow is not None]
        self.floor = max([self.floor, *(float(self.network.totals(flow).min()) for flow in flows)])
        if self.explorer.numbering.watched is None:
            for flow in flows:
                self.standing.tell(Hint(flow))
            if guesses := [outcome.guess for outcome in outcomes if outcome.guess is not None]:
                self.standing.tell(Guess(guesses[0]))
        return any(outcome.stuck for outcome in outcomes)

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
