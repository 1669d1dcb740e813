"""Tests for someone else's solver. Needs `dcmcf[testing]`.

For Python functions, `strategies` draws small instances, `enumeration` solves them, and `assertions` and
`properties` judge an answer. `programs` tests any executable. May import every package but `dcmcf.cli`.
"""

from certify.models.conic import SolverFailure
from dcmcf.testing.assertions import (
    assert_contains_optimum,
    assert_feasible,
    assert_heuristic,
    assert_invariant,
    assert_upper_bound,
)
from dcmcf.testing.enumeration import enumerated_flow, enumerated_optimum
from dcmcf.testing.programs.trial import Trial, trial
from dcmcf.testing.properties import (
    assert_env_dominates_red,
    assert_heuristics_hold,
    assert_relaxations_ordered,
)
from dcmcf.testing.strategies import instances, relabellings, rescaled

__all__ = [
    "SolverFailure",
    "Trial",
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
    "trial",
]
