"""The linear systems of the Newton methods. Commodities are eliminated, which leaves a row for each arc."""

from collections.abc import Callable

import numpy as np
from scipy import linalg

from certify.models.network import Floats, Ints, Network
from certify.search.paths.curvature import add_gram, add_scatter

_FEW_ROWS, _MOST_ROWS = 500, 3000
_BUSY = 0.5


def busiest(utilisation: Floats) -> Ints:
    """The arcs that get a row. The systems are dense, so a large network has rows only for its busy arcs."""
    count = min(max(np.count_nonzero(utilisation > _BUSY), _FEW_ROWS), _MOST_ROWS)
    return np.sort(np.argsort(-utilisation, kind="stable")[:count])


def gram(network: Network, weights: Floats) -> Floats:
    """Σ weight · rowᵀ row, where a path's row is 1 on its arcs."""
    matrix = np.zeros((len(network.capacity),) * 2)
    add_gram(matrix, network.first_hop, network.hop_arc, weights)
    return matrix


def scatter(network: Network, stiffness: Floats, base: Floats, slope: Floats, tilt: Floats) -> Floats:
    """How the arcs' use answers their prices, when each path's flow moves by `stiffness` for a unit of cost.

    A unit of commodity k uses base + tilt_k · slope of each arc that it crosses.
    """
    matrix, first_path = np.zeros((len(base),) * 2), np.append(network.first, len(stiffness))
    scratch = np.full((5, len(base)), -1), np.zeros((2, len(base)))
    add_scatter(
        matrix, first_path, network.first_hop, network.hop_arc, stiffness, base, slope, tilt, *scratch
    )
    return matrix


def solver(matrix: Floats) -> Callable[[Floats], Floats]:
    """Solves systems with a matrix that is positive definite but for rounding. It is overwritten."""
    matrix[np.diag_indices(len(matrix))] *= 1 + 1e-13
    factor = linalg.cho_factor(matrix, overwrite_a=True, check_finite=False)
    return lambda side: np.asarray(linalg.cho_solve(factor, side, check_finite=False))


def inverse(matrix: Floats) -> Floats:
    """The inverse of such a matrix, which is overwritten."""
    matrix[np.diag_indices(len(matrix))] *= 1 + 1e-13
    factor = linalg.cholesky(matrix, overwrite_a=True, check_finite=False)
    upper, _ = linalg.lapack.dpotri(factor, overwrite_c=True)
    return np.asarray(upper + np.triu(upper, 1).T)
