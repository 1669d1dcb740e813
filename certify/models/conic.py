"""Solving a program's continuous relaxation with Clarabel."""

import math
import signal
import threading
import time
from dataclasses import dataclass
from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from certify.models.network import Floats
from certify.models.program import Affine, Program, stacked, term

# Settings to try in turn. Nearly degenerate programs stall just short of 1e-8, so the last few ask for 1e-7.
_ATTEMPTS: tuple[tuple[float, dict[str, object]], ...] = (
    (1e-8, {}),
    (1e-8, {"static_regularization_constant": 1e-11}),
    (1e-8, {"equilibrate_enable": False}),
    (1e-7, {"static_regularization_constant": 1e-11, "equilibrate_enable": False, "max_step_fraction": 0.8}),
    (1e-7, {"static_regularization_constant": 1e-13, "max_step_fraction": 0.9}),
    (1e-7, {"static_regularization_constant": 1e-10, "equilibrate_enable": False, "max_step_fraction": 0.6}),
)


class SolverFailure(RuntimeError):
    """A solver ended without an optimum. `status` is its own word for why."""

    def __init__(self, status: str) -> None:
        super().__init__(status)
        self.status = status

    def __str__(self) -> str:
        return f"the cone solver ended with status {self.status}"

    @property
    def out_of_time(self) -> bool:
        """Whether the cause was the deadline."""
        return self.status == "MaxTime"


@dataclass(frozen=True, eq=False)
class Optimum:
    """A maximiser, and the larger of the primal and dual values."""

    point: Floats
    value: float


def maximise(program: Program, objective: Affine, deadline: float = math.inf) -> Optimum:
    """Maximise one function. Raises `SolverFailure` unless Clarabel reports `Solved` in time."""
    rows, cones = _standard_form(program)
    matrix = sparse.csc_matrix((-rows.coefficient, (rows.row, rows.column)), shape=(len(rows), program.width))
    matrix.eliminate_zeros()
    cost = -np.bincount(objective.column, objective.coefficient, program.width)
    no_quadratic = sparse.csc_matrix((program.width, program.width))
    for tolerance, attempt in _ATTEMPTS:
        if (left := deadline - time.monotonic()) <= 0:
            raise SolverFailure("MaxTime")
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_threads, settings.time_limit = False, 1, left
        settings.direct_solve_method = "qdldl"
        settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = tolerance
        for name, value in attempt.items():
            setattr(settings, name, value)
        solution = _solve(clarabel.DefaultSolver(no_quadratic, cost, matrix, rows.constant, cones, settings))
        if str(solution.status) == "Solved":
            value = objective.constant[0] - min(solution.obj_val, solution.obj_val_dual)
            return Optimum(np.array(solution.x), float(value))
    raise SolverFailure(str(solution.status))


def _solve(solver: Any) -> Any:
    """Solve, stopping within an iteration at Ctrl-C. Clarabel would swallow an exception in its callback."""
    in_main = threading.current_thread() is threading.main_thread()
    if not in_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        return solver.solve()
    interrupts: list[int] = []
    solver.set_termination_callback(lambda _: bool(interrupts))
    signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
    try:
        solution = solver.solve()
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if interrupts:
        raise KeyboardInterrupt
    return solution


def _standard_form(program: Program) -> tuple[Affine, list[object]]:
    """Functions whose values must lie in the product of the cones."""
    zero, nonnegative = list(program.zero.values()), list(program.nonnegative.values())
    for block in program.variables:
        if not block.implied:
            for sign, bound in ((1.0, block.lower), (-1.0, block.upper)):
                finite = np.isfinite(bound)
                nonnegative.append((term(block.columns[finite]) - bound[finite]) * sign)
    # left · right ≥ root² with both factors non-negative is ‖(left − right, 2 root)‖ ≤ left + right.
    triples = []
    for cone in program.cones:
        parts = stacked([cone.left + cone.right, cone.left - cone.right, cone.root * 2.0])
        part, number = np.divmod(np.arange(len(parts)), max(len(cone.root), 1))
        triples.append(parts.summed(3 * number + part, len(parts)))
    cones = [clarabel.ZeroConeT(sum(map(len, zero))), clarabel.NonnegativeConeT(sum(map(len, nonnegative)))]
    cones += [clarabel.SecondOrderConeT(3)] * (sum(map(len, triples)) // 3)
    return stacked(zero + nonnegative + triples), cones
