"""The optimum of a small instance, by trying every set of paths."""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import chain, combinations, product

import numpy as np

from certify.checker.certificate import Lower
from certify.models.bounds import gamma_unit
from certify.models.heuristics import solve_subset
from certify.models.network import Stranded, network_of
from certify.models.rounding import exact_flow
from certify.problem.errors import InputError
from certify.problem.instance import Instance

MAX_SUBSETS = 20_000


def enumerated_optimum(instance: Instance) -> float:
    """The best value of DCMCF_subset over all sets of paths, to a relative error of about 10⁻⁶.

    Raises `SolverFailure` if one of them is not solved, and `InputError` if there are too many.
    """
    return _best(instance)[0]


def enumerated_flow(instance: Instance) -> Lower:
    """An exactly feasible flow whose throughput is within about 10⁻⁶ of the optimum."""
    return _best(instance)[1]


@lru_cache(maxsize=16)
def _best(instance: Instance) -> tuple[float, Lower]:
    try:
        network = network_of(instance)
    except Stranded:
        return 0.0, Lower(Fraction(0), ())
    groups = np.split(np.arange(len(network.paths)), network.first[1:])
    if math.prod(2 ** len(group) - 1 for group in groups) > MAX_SUBSETS:
        raise InputError(f"the instance has more than {MAX_SUBSETS:,} sets of paths: too many to enumerate")
    choices = [[part for n in range(len(group)) for part in combinations(group, n + 1)] for group in groups]
    masks = (np.isin(np.arange(len(network.paths)), list(chain(*parts))) for parts in product(*choices))
    best = max((solve_subset(network, mask) for mask in masks), key=lambda solution: solution.throughput)
    return best.throughput * gamma_unit(network), exact_flow(network, best.x)
