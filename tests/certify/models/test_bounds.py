import time
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given

from certify.models.bounds import closed_form_bounds, load_limit
from certify.models.domains import choose_bounds
from certify.models.network import network_of
from certify.models.tightening import tighten
from dcmcf.testing import enumerated_flow, instances
from tests.certify.models.cases import CROSSING, IDLE_TIGHT_PATH, parallel, series


def test_the_other_arcs_count_with_their_own_capacities():
    assert load_limit(F(1), 3 - F(1) - F(1, 10)) == F(19, 29)
    network = network_of(series([1, 10], 3))
    bounds = closed_form_bounds(network)
    assert bounds.load_high * float(network.rate_unit) == pytest.approx([19 / 29, 9.5])
    assert bounds.x_high * float(network.gamma_unit) == pytest.approx([19 / 29])


def test_the_loosest_path_sets_the_bound_and_an_idle_arc_has_none():
    network = network_of(parallel([2, 10, 5], (1, 10, "a"), (1, 1, "ab")))
    assert closed_form_bounds(network).load_high * float(network.rate_unit) == pytest.approx([1.9, 9, 0])


@given(instances())
def test_an_optimal_flow_is_within_the_tightened_bounds(instance):
    network, best = network_of(instance), enumerated_flow(instance)
    amounts = {(entry.commodity, entry.path): entry.x / network.gamma_unit for entry in best.flow}
    owners = [instance.commodities[k].id for k in network.owner]
    x = np.array([float(amounts.get(key, 0)) for key in zip(owners, network.paths, strict=True)])
    result = tighten(network, float(best.gamma / network.gamma_unit), residuals=True)
    bounds, loads, hair = result.bounds, network.loads(x), 1 + 1e-12
    assert (result.settled, result.failed) == (result.problems, 0)
    assert np.all(bounds.load_low <= loads)
    assert np.all(loads <= bounds.load_high * hair)
    assert np.all(x <= bounds.x_high * hair)
    own = (x * network.size[network.owner])[network.hop_path]
    assert np.all(bounds.others_low + own <= loads[network.hop_arc] * hair)


def test_tightening_from_the_optimum_pins_every_kind_of_bound():
    network = network_of(IDLE_TIGHT_PATH)
    bounds = tighten(network, 1.9 / float(network.gamma_unit), residuals=True).bounds
    for found, unit, expected in (
        (bounds.load_low, network.rate_unit, [1.9, 1.9]),
        (bounds.load_high, network.rate_unit, [1.9, 1.9]),
        (bounds.x_high, network.gamma_unit, [1.9, 0, 1.9]),
        (bounds.others_low, network.rate_unit, [0, 1.9, 0]),
    ):
        assert found * float(unit) == pytest.approx(expected, abs=5e-3)


def test_without_time_the_bounds_stay_in_closed_form():
    network = network_of(CROSSING)
    chosen = choose_bounds(network, "tightened", time.monotonic())
    assert chosen.details["bounds_settled"] == 0 < chosen.details["bounds_total"]
    assert np.array_equal(chosen.bounds.load_high, closed_form_bounds(network).load_high)
