import os
import signal
import time

import numpy as np
import pytest

from certify.models import conic
from certify.models.conic import SolverFailure, maximise
from certify.models.program import Cones, Program, term


def hyperbola():
    """root² ≤ left · right, with left ≤ 2 and right ≤ 8."""
    program = Program()
    left, right, root = (
        term(program.add(n, np.arange(1), top)) for n, top in zip("lrw", (2, 8, 9), strict=True)
    )
    program.cones.append(Cones("cone", left, right, root))
    return program, root


def test_a_rotated_cone_gives_the_geometric_mean():
    program, root = hyperbola()
    optimum = maximise(program, root + 1.0)
    assert optimum.value == pytest.approx(5)
    assert optimum.point == pytest.approx([2, 8, 4])


def test_trouble_is_a_status_and_not_a_value():
    program, root = hyperbola()
    with pytest.raises(SolverFailure, match="MaxTime") as late:
        maximise(program, root, time.monotonic())
    program.nonnegative["impossible"] = root - 5.0
    with pytest.raises(SolverFailure, match="PrimalInfeasible") as infeasible:
        maximise(program, root)
    assert (late.value.out_of_time, infeasible.value.out_of_time) == (True, False)


def test_a_nearly_solved_program_is_retried_and_never_accepted(monkeypatch):
    stalling = (
        1e-8,
        {"max_iter": 4, "reduced_tol_feas": 0.1, "reduced_tol_gap_rel": 0.1, "reduced_tol_ktratio": 1.0},
    )
    monkeypatch.setattr(conic, "_ATTEMPTS", (stalling,))
    with pytest.raises(SolverFailure, match="AlmostSolved"):
        maximise(*hyperbola())
    monkeypatch.setattr(conic, "_ATTEMPTS", (stalling, (1e-8, {})))
    assert maximise(*hyperbola()).value == pytest.approx(4)


def test_ctrl_c_stops_the_solver_and_propagates(monkeypatch):
    real, statuses = conic.clarabel.DefaultSolver, []

    class Interrupted:
        def __init__(self, *arguments):
            self.solver = real(*arguments)
            self.set_termination_callback = self.solver.set_termination_callback

        def solve(self):
            os.kill(os.getpid(), signal.SIGINT)
            solution = self.solver.solve()
            statuses.append(str(solution.status))
            return solution

    monkeypatch.setattr(conic.clarabel, "DefaultSolver", Interrupted)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            maximise(*hyperbola())
    finally:
        restored = signal.signal(signal.SIGINT, previous)
    assert (statuses, restored) == (["CallbackTerminated"], signal.default_int_handler)
