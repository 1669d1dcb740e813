"""Refuting one throughput by branching on paths, starting from the tree that refuted a higher one."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import cast

import numpy as np

from certify.models.network import Floats
from certify.search.bounds.boxes import Box, propagate
from certify.search.bounds.pricing import close_by_program
from certify.search.bounds.proof_steps import Branch, Deduction, Empty, Step
from certify.search.bounds.relaxation import Relaxation, Start
from certify.search.linear import FlowProgram, Solution

_THREADS = 2
# Below this lateness per unit of demand the hull's advice is noise, and a linear program decides.
_FAINT = 1e-3


@dataclass(eq=False)
class Node:
    """A case: the steps taken in it, and then its two halves unless those closed it."""

    start: Start | None
    steps: list[Step] = field(default_factory=list)
    path: int | None = None
    halves: tuple["Node", ...] = ()
    closed: bool = False

    def proof(self) -> Iterator[Step]:
        """The steps of this case and of all below it."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield from node.steps
            if not node.closed:
                assert node.path is not None
                yield Branch(node.path)
                waiting += reversed(node.halves)

    def reopened(self) -> "Node":
        """The same split and start, with nothing proved yet."""
        return Node(self.start, [], self.path, self.halves)


class Stuck(Exception):
    """The tree cannot be closed within its limits, or at all if it holds the flow `x`."""

    def __init__(self, x: Floats | None = None) -> None:
        self.x = x


def grow(
    root: Node, box: Box, new_program: Callable[[], FlowProgram], deadline: float, most_leaves: int
) -> int:
    """Close `root`, on threads that compiled code lets run side by side. Returns the number of leaves."""
    local = threading.local()

    def program() -> FlowProgram:
        local.program = getattr(local, "program", None) or new_program()
        return cast(FlowProgram, local.program)

    waiting, leaves = [(root, box)], 1
    running: set[Future[list[tuple[Node, Box]]]] = set()
    with ThreadPoolExecutor(_THREADS) as pool:
        while waiting or running:
            if time.monotonic() > deadline or leaves > most_leaves:
                raise Stuck
            while waiting and len(running) < _THREADS:
                running.add(pool.submit(_work, *waiting.pop(), program, deadline))
            done, running = wait(running, return_when=FIRST_COMPLETED)
            for future in done:
                waiting += future.result()
                leaves += bool(future.result())
    return leaves


def _work(
    node: Node, box: Box, program: Callable[[], FlowProgram], deadline: float
) -> list[tuple[Node, Box]]:
    """Close the case, or return its halves."""
    box = propagate(box, node.steps)
    closing: Step | None = Empty() if box.empty else None
    if closing is None and node.path is None:
        closing = _decide(node, box, program, deadline)
    if closing is not None:
        node.steps.append(closing)
        node.closed = True
        return []
    assert node.path is not None
    node.start, node.halves = None, tuple(half.reopened() for half in node.halves)
    return list(zip(node.halves, box.split(node.path), strict=True))


def _decide(node: Node, box: Box, program: Callable[[], FlowProgram], deadline: float) -> Deduction | None:
    """Return the step that closes the case, or choose how to split it."""
    assert node.start is not None
    relaxation = Relaxation(box, node.start)
    closing = relaxation.close(deadline)
    node.start = relaxation.start()
    if closing:
        return closing
    lateness = relaxation.lateness()
    if lateness.max() < _FAINT * box.size.sum():
        closing, solution = close_by_program(program(), box, deadline)
        if closing:
            return closing
        if solution is not None:
            late_flow = _late_flow(box, solution)
            if not late_flow.any():
                raise Stuck(solution.x)
            lateness = lateness if lateness.any() else late_flow
    if not lateness.max() > 0:
        raise Stuck
    node.path, node.halves = int(np.argmax(lateness)), (Node(node.start), Node(node.start))
    return None


def _late_flow(box: Box, solution: Solution) -> Floats:
    """Each path's flow times its excess delay."""
    network = box.network
    excess = np.minimum(network.delays(solution.loads) / network.budget, 10) - 1
    return np.where(~box.on & (excess > 1e-7), excess * solution.x * network.size[network.owner], 0)
