"""Closing leaves or splitting them: the part of a refutation that runs on every core."""

import time
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from certify.models.network import Floats, Network
from certify.search.bounds.boxes import Box, Hops, hops_of, whole_box
from certify.search.bounds.pricing import close_by_program, late_flow, settle
from certify.search.bounds.proof_steps import Empty, Numbering, Step, written, written_size
from certify.search.bounds.tree import Leaf, Origin
from certify.search.linear import FlowProgram, Solution

# Below this lateness per unit of demand the hull's advice is noise, and a linear program decides.
_FAINT = 1e-3
# A first program's tolerance, and how much a path counts that crosses no arc with a price.
_ROUGHLY, _UNPRICED = 1e-4, 1e-4
# With so few paths a linear program costs less than the hull, and is tried first.
_FEW_PATHS = 300


class Task(NamedTuple):
    """Leaves to work on, the last first, for some `seconds`, within these bounds on the loads."""

    throughput: float
    low: Floats
    high: Floats
    leaves: list[Leaf]
    seconds: float
    deadline: float


class Outcome(NamedTuple):
    """What became of a task's leaves. It is `stuck` on one that cannot be split, which may hold a `flow`."""

    closed: list[Leaf]
    untouched: int
    """How many of the first leaves there was no time for."""
    grown: list[Leaf]
    visits: int
    guess: Floats | None = None
    """The relaxation's shares in the last leaf that it could not close."""
    stuck: bool = False
    flow: Floats | None = None


class _Decision(NamedTuple):
    """The step that closes a box or else the path to split on, and the start for a box like it."""

    verdict: Step | int
    start: Origin
    guess: Floats | None = None


class _Stuck(Exception):
    def __init__(self, flow: Floats | None = None) -> None:
        self.flow = flow


@dataclass(frozen=True, eq=False)
class Explorer:
    """Does tasks on one network, whose throughputs are about `reference`. The hull needs `compiled` code."""

    network: Network
    numbering: Numbering
    reference: float
    compiled: bool

    def __reduce__(self) -> tuple[object, ...]:
        return Explorer, (self.network, self.numbering, self.reference, self.compiled)

    @cached_property
    def hops(self) -> Hops:
        return hops_of(self.network)

    @cached_property
    def _program(self) -> FlowProgram:
        return FlowProgram(self.network, self.reference)

    def __call__(self, task: Task) -> Outcome:
        """Go depth first, until the leaves are closed or the seconds are over."""
        root = replace(whole_box(self.hops, task.throughput), low=task.low, high=task.high)
        waiting, untouched, visits = task.leaves.copy(), len(task.leaves), 0
        closed: list[Leaf] = []
        guess = None
        end = min(time.monotonic() + task.seconds, task.deadline)
        while waiting and (not visits or time.monotonic() < end):
            leaf, visits = waiting.pop(), visits + 1
            untouched = min(untouched, len(waiting))
            try:
                found, shares = self._visit(leaf, root, task.deadline)
            except _Stuck as stuck:
                return Outcome(closed, untouched, [], visits, guess, True, stuck.flow)
            (closed if found[0].steps else waiting).extend(found)
            guess = guess if shares is None else shares
        return Outcome(closed, untouched, waiting[untouched:], visits, guess)

    def _visit(self, leaf: Leaf, root: Box, deadline: float) -> tuple[list[Leaf], Floats | None]:
        """The leaf with the steps that close it, or its halves and perhaps a guess at a flow in them."""
        steps: list[Step] = []
        box = settle(root.within(leaf.choices), steps)
        verdict, start, guess = (
            _Decision(Empty(), leaf.start) if box.empty else self._decide(leaf, box, deadline)
        )
        if isinstance(verdict, int):
            return leaf.halves(verdict, start), guess
        steps.append(verdict)
        return [
            Leaf(leaf.choices, start, leaf.part, written(self.numbering, steps), written_size(steps))
        ], None

    def _decide(self, leaf: Leaf, box: Box, deadline: float) -> _Decision:
        solution, start, lateness = None, leaf.start, np.zeros(len(box.on))
        if not self.compiled or len(box.on) <= _FEW_PATHS:
            closing, solution = close_by_program(self._program, box, deadline, _ROUGHLY)
            if closing:
                return _Decision(closing, start)
        if self.compiled:
            from certify.search.bounds.relaxation import Relaxation
            from certify.search.bounds.starts import start_of

            relaxation = Relaxation(box, start_of(leaf, box, self.numbering))
            closing, start = relaxation.close(deadline), relaxation.start()
            if closing:
                return _Decision(closing, start)
            lateness = np.nan_to_num(relaxation.lateness())
            if solution is None and lateness.max() > _FAINT * box.size.sum():
                path = int(np.argmax(lateness * np.nan_to_num(relaxation.reliance())))
                return _Decision(path, start, np.nan_to_num(relaxation.shares()))
        if solution is None or not late_flow(box, solution).any():
            closing, solution = close_by_program(self._program, box, deadline)
        return _Decision(closing or _worst_path(box, lateness, solution), start)


def _worst_path(box: Box, lateness: Floats, solution: Solution | None) -> int:
    """The dearest and latest path that is late in the solution. The hull's `lateness` counts first."""
    if solution is not None:
        late, price = late_flow(box, solution), np.maximum(box.network.along(solution.prices), 0)
        if not late.any():
            raise _Stuck(solution.x)
        lateness = lateness * (late > 0) if lateness[late > 0].any() else late
        lateness = lateness * (price / (price.max() or 1) + _UNPRICED)
    if not lateness.any():
        raise _Stuck
    return int(np.argmax(lateness))
