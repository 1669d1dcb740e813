"""The heuristics of Section 5.2 and the algorithm of Theorem 5.2, in floating point.

Each yields its flows as it finds them, so that a caller who runs out of time keeps the last.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from certify.models.bounds import Bounds, capped, gamma_unit
from certify.models.conic import maximise
from certify.models.formulations import formulate_subset
from certify.models.guarantees import a_priori_ratio, best_threshold, ex_post_ratio
from certify.models.network import Floats, Mask, Network
from certify.models.relaxations import solve_relaxation

# Throughputs, and flows as parts of them, that differ by less than this are equal but for the solver's error.
_SAME = 1e-6


@dataclass(frozen=True, eq=False)
class Solution:
    """A throughput and each path's flow, in the network's units; `details` are in the instance's."""

    throughput: float
    x: Floats
    details: Mapping[str, float] = field(default_factory=dict)


def solve_subset(network: Network, chosen: Mask, deadline: float = math.inf) -> Solution:
    """DCMCF_subset: every chosen path meets its limit, used or not, and no other carries flow."""
    frame = formulate_subset(network, chosen)
    optimum = maximise(frame.program, frame.objective, deadline)
    x = np.zeros(len(chosen))
    x[chosen] = frame.path_flows(optimum.point)
    return Solution(optimum.value * frame.gamma_scale, x)


def all_paths(network: Network, deadline: float = math.inf) -> Iterator[Solution]:
    """Choose every usable path."""
    yield solve_subset(network, np.ones(len(network.paths), dtype=bool), deadline)


def greedy(network: Network, deadline: float = math.inf) -> Iterator[Solution]:
    """Algorithm 1: drop the tight path with the least flow, even none, until the throughput falls."""
    chosen = np.ones(len(network.paths), dtype=bool)
    best = 0.0
    while (solution := solve_subset(network, chosen, deadline)).throughput >= best * (1 - _SAME):
        best = max(best, solution.throughput)
        yield replace(solution, details={"paths_dropped": int(np.count_nonzero(~chosen))})
        path = _least_used_tight_path(network, chosen, solution)
        chosen[path] = False
        if not chosen[network.owner == network.owner[path]].any():
            return


def threshold(network: Network, bounds: Bounds, deadline: float = math.inf) -> Iterator[Solution]:
    """Choose the paths that carry at least γ/(S* |Pᵏ|) in DCMCF_env."""
    relaxed = solve_relaxation(network, "env", bounds, deadline)
    gamma, x = relaxed.value, relaxed.x
    counts = np.bincount(network.owner)
    terms = float(network.size.min()), float(bounds.load_high.max()), _most_paths(network), gamma
    level = best_threshold(*terms)
    # Each commodity's largest flow passes by S* > 1, but S* can be nearer to 1 than the solver's error.
    least = np.minimum(gamma / (level * counts) * (1 - _SAME), np.maximum.reduceat(x, network.first))
    details = {
        "relaxation_value": gamma * gamma_unit(network),
        "threshold": level,
        "ex_post_ratio": ex_post_ratio(*terms),
    }
    yield replace(solve_subset(network, x >= least[network.owner], deadline), details=details)


def approximation(
    network: Network, bounds: Bounds, alpha: float, deadline: float = math.inf
) -> Iterator[Solution]:
    """The threshold heuristic, with u_a lowered to γ Σ b until it is at most α γ Σ b (Lemma 5.4).

    Only the last solution has the `a_priori_ratio`: the guarantee needs the loop to have ended.
    """
    beta = float(network.size.max() / network.size.min())
    rounds = 0
    while True:
        rounds += 1
        solution = next(threshold(network, bounds, deadline))
        details = {**solution.details, "alpha": alpha, "rounds": rounds}
        traffic = float(network.size.sum()) * details["relaxation_value"] / gamma_unit(network)
        if bounds.load_high.max() <= alpha * traffic:
            ratio = a_priori_ratio(alpha, beta, len(network.size), _most_paths(network))
            yield replace(solution, details=details | {"a_priori_ratio": ratio})
            return
        yield replace(solution, details=details)
        bounds = capped(network, bounds, traffic)


def _most_paths(network: Network) -> int:
    """|P|. The guarantees need it to be at least 2, and hold for any upper bound on the numbers of paths."""
    return max(2, int(np.bincount(network.owner).max()))


def _least_used_tight_path(network: Network, chosen: Mask, solution: Solution) -> int:
    """A path is tight if a hair more traffic makes it late. Of those without flow, the latest is taken."""
    loads, hair = network.loads(solution.x), _SAME
    while not (tight := chosen & (network.delays(loads * (1 + hair)) > network.budget)).any():
        hair *= 10
    lateness = network.delays(loads * (1 + hair)) / network.budget
    flow = np.maximum(solution.x, _SAME * solution.throughput)
    return int(np.lexsort((-lateness, flow, ~tight))[0])
