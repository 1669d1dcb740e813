"""Hypothesis strategies and assertions for testing heuristics and bounds. Needs `dcmcf[testing]`."""

from certify.models.conic import SolverFailure
from dcmcf.testing.assertions import (
    assert_contains_optimum,
    assert_feasible,
    assert_heuristic,
    assert_invariant,
    assert_upper_bound,
)
from dcmcf.testing.enumeration import enumerated_flow, enumerated_optimum
from dcmcf.testing.properties import (
    assert_env_dominates_red,
    assert_heuristics_hold,
    assert_relaxations_ordered,
)
from dcmcf.testing.strategies import instances, relabellings, rescaled

__all__ = [
    "SolverFailure",
    "assert_contains_optimum",
    "assert_env_dominates_red",
    "assert_feasible",
    "assert_heuristic",
    "assert_heuristics_hold",
    "assert_invariant",
    "assert_relaxations_ordered",
    "assert_upper_bound",
    "enumerated_flow",
    "enumerated_optimum",
    "instances",
    "relabellings",
    "rescaled",
]
