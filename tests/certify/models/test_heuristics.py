from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest

from certify.models import heuristics
from certify.models.bounds import closed_form_bounds
from certify.models.guarantees import a_priori_ratio, best_threshold, ex_post_ratio, gamma_low
from certify.models.methods import exact_solution
from certify.models.network import network_of
from tests.certify.models.cases import IDLE_TIGHT_PATH, TWO_LINKS, parallel, series


def gammas(network, solutions):
    return [float(exact_solution(network, solution).gamma) for solution in solutions]


def test_a_path_outside_the_subset_carries_nothing():
    network = network_of(parallel([2, 2], (1, 1, "ab")))
    solution = heuristics.solve_subset(network, np.array([True, False]))
    assert (solution.throughput * network.gamma_unit, solution.x[1]) == (pytest.approx(1), 0)


def test_all_paths_is_held_by_an_unused_path_and_greedy_drops_it():
    network = network_of(IDLE_TIGHT_PATH)
    assert gammas(network, heuristics.all_paths(network)) == pytest.approx([1])
    assert gammas(network, heuristics.greedy(network)) == pytest.approx([1, 1.9])


def test_a_nearly_late_path_leaves_all_paths_tiny_but_accurate():
    network = network_of(parallel([1, 5], (1, 10, "a"), (1, "1.0000001", "ab")))
    assert gammas(network, heuristics.all_paths(network)) == pytest.approx([1e-7], rel=1e-5)


def test_threshold_reports_its_parameters():
    network = network_of(IDLE_TIGHT_PATH)
    (solution,) = heuristics.threshold(network, closed_form_bounds(network))
    assert gammas(network, [solution]) == pytest.approx([1.9])
    expected = {"relaxation_value": 1.9, "threshold": 1 + 1.9 / 18, "ex_post_ratio": 1.9 / 10.9}
    assert solution.details == pytest.approx(expected)


def test_single_paths_do_not_claim_an_exact_relaxation():
    instance = series([1, 1], 4)
    local = replace(instance.commodities[0], id="local", target="n1", max_delay=9, paths=[["a0"]])
    network = network_of(replace(instance, commodities=(*instance.commodities, local)))
    (solution,) = heuristics.threshold(network, closed_form_bounds(network))
    reached = gammas(network, [solution])[0] / solution.details["relaxation_value"]
    assert solution.details["ex_post_ratio"] <= reached < 0.99


@pytest.mark.parametrize(("alpha", "rounds"), [(1.5, 2), (3, 1)])
def test_the_alpha_loop_runs_until_the_load_bounds_are_near_the_traffic(alpha, rounds):
    network = network_of(IDLE_TIGHT_PATH)
    *earlier, last = heuristics.approximation(network, closed_form_bounds(network), alpha)
    assert last.details["rounds"] == len(earlier) + 1 == rounds
    assert all("a_priori_ratio" not in solution.details for solution in earlier)
    assert last.details["a_priori_ratio"] == pytest.approx(1 / (2 * alpha + 1))
    assert last.details["ex_post_ratio"] == pytest.approx(1 / 3 if earlier else 1.9 / 10.9)


def test_the_closed_formulas_are_exact():
    assert gamma_low(network_of(series([1, 10], 3))) == F(10, 11) - F(1, 3)
    assert gamma_low(network_of(TWO_LINKS)) == 1
    assert best_threshold(F(1), F(4), 3, F(2)) == F(3, 2)
    assert ex_post_ratio(F(1), F(4), 3, F(2)) == F(1, 5)
    assert a_priori_ratio(F(2), F(3, 2), 4, 3) == F(1, 25)
