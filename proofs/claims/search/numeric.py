"""Floating-point solutions of a conic program: a vertex by HiGHS, an interior point by Clarabel."""

import math

import clarabel
import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from proofs.claims.search.program import Program

Floats = NDArray[np.float64]


def vertex(program: Program) -> Floats | None:
    """A solution with few terms, and simple ones, of a program whose blocks are all 1×1."""
    matrix, target = _equations(program)
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_ = 1.0 + np.diff(matrix.indptr)
    lp.col_lower_, lp.col_upper_ = np.zeros(lp.num_col_), np.full(lp.num_col_, highspy.kHighsInf)
    lp.row_lower_ = lp.row_upper_ = target
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
    # No `threads` option: HiGHS fails if it differs from that of the first solve in this process.
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("simplex_iteration_limit", 5000)
    solver.passModel(lp)
    solver.run()
    found = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return np.array(solver.getSolution().col_value) if found else None


def interior_point(program: Program) -> Floats | None:
    """A solution of about the greatest rank: with no objective, the central path ends at one."""
    matrix, target = _equations(program)
    count = len(program.unknowns)
    # Clarabel takes a triangle with its off-diagonal entries times √2.
    stretch = sparse.diags([-1.0 if i == j else -math.sqrt(2) for _, i, j in program.unknowns])
    cones = [clarabel.ZeroConeT(len(target))]
    for size in (len(block.basis) for block in program.blocks):
        cones.append(clarabel.NonnegativeConeT(1) if size == 1 else clarabel.PSDTriangleConeT(size))
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_iter, settings.max_threads = False, 50, 1
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = 1e-10
    try:
        solution = clarabel.DefaultSolver(
            sparse.csc_matrix((count, count)),
            np.zeros(count),
            sparse.vstack([matrix, stretch], format="csc"),
            np.concatenate([target, np.zeros(count)]),
            cones,
            settings,
        ).solve()
    except BaseException as error:
        # A failed factorisation arrives as a Rust panic, whose class cannot be imported.
        if type(error).__name__ != "PanicException":
            raise
        return None
    point = np.array(solution.x)
    close = np.isfinite(point).all() and np.abs(matrix @ point - target).max() < 1e-4
    return point if close and "Infeasible" not in str(solution.status) else None


def _equations(program: Program) -> tuple[sparse.csc_matrix, Floats]:
    rows, columns, values = [], [], []
    for r, row in enumerate(program.rows):
        largest = max(map(abs, row.values()))
        rows += [r] * len(row)
        columns += list(row)
        values += [float(coefficient / largest) for coefficient in row.values()]
    target = np.zeros(len(program.rows))
    target[0] = 1
    return sparse.csc_matrix((values, (rows, columns)), shape=(len(target), len(program.unknowns))), target
