"""The compiled code against NumPy and against finite differences."""

import numba
import numpy as np
import pytest

from certify.models.network import network_of
from certify.models.rounding import largest_throughput
from certify.search.bounds import ascent
from certify.search.bounds.boxes import hops_of, propagate, whole_box
from certify.search.bounds.hull import findings_for, grid_marks, hull_of
from certify.search.bounds.proof_steps import Choice
from certify.search.bounds.shortening import Layout
from certify.search.bounds.starts import cold_start
from certify.search.compiled import lanes
from certify.search.flows import penalty
from certify.search.flows.annealing import Annealer
from tests.certify.search.networks import uneven


def test_lanes_compute_what_numpy_does():
    @numba.njit(fastmath=True)
    def run(table):
        x, y = lanes.load(table, 0), lanes.load(table, 1)
        lanes.store(table, 2, lanes.exp(x))
        lanes.store(table, 3, lanes.log(y))
        lanes.store(table, 4, lanes.maximum(2 * x - 1, -3.0) / y + lanes.barred(y, 50.0))
        return lanes.total(y), lanes.least(x), *lanes.totals(x, y)

    table = lanes.table(5)
    x, y = table[:2] = -np.geomspace(1e-3, 28, lanes.WIDTH), np.geomspace(1e-2, 1e6, lanes.WIDTH)
    assert run(table) == pytest.approx((y.sum(), -28, x.sum(), y.sum()))
    assert table[2] == pytest.approx(np.exp(x), rel=1e-5, abs=0)
    assert table[3] == pytest.approx(np.log(y), abs=1e-5)
    assert table[4] == pytest.approx(np.maximum(2 * x - 1, -3) / y + 1e30 * (y > 50))


def test_the_gradient_of_the_smoothed_sum():
    network = network_of(uneven(1))
    fastest = network.least(network.delays(0 * network.capacity) / network.budget)
    box = propagate(
        whole_box(
            hops_of(network), largest_throughput(network, np.bincount(fastest, minlength=len(network.owner)))
        ),
        [],
    )
    box = propagate(box.within([Choice(int(fastest[0]), True)]), [])
    grid, marks = grid_marks(box, cold_start(box).cuts)
    hull, cap = hull_of(box, marks / grid, cold_start(box).weights)
    size = len(hull.hop_path) + len(hull.overrun) + 1 + len(box.low) * (1 + ascent.PIECES)
    random, found = np.random.default_rng(0), findings_for(hull, size)
    point = random.random(size)
    smooth, exact = ascent.evaluate(hull, point, found)
    gradient = found.gradient.copy()
    assert smooth < exact < 0
    assert Layout(box, hull, cap, grid, marks).total(point) == pytest.approx(exact, rel=1e-5)
    for step in 3e-3 * random.normal(size=(5, size)):
        rise = ascent.evaluate(hull, point + step, found)[0] - ascent.evaluate(hull, point - step, found)[0]
        assert rise == pytest.approx(2 * gradient @ step, rel=1e-2)


def test_the_gradient_of_the_penalty():
    network = network_of(uneven(1))
    land, weight = Annealer(network, None).whole, np.full(len(network.size), 2.0)
    point = np.append(np.random.default_rng(0).normal(size=len(network.paths)), -1.0)
    growth = penalty.evaluate(land, point, weight, 0.1, 0.05)[1]
    assert land.lateness.any()
    mean = np.add.reduceat(land.shares * land.cost, network.first)[network.owner]
    gradient = np.append(
        land.shares * (land.cost - mean) * network.size[network.owner] / network.size.sum(), growth
    )
    for i, step in enumerate(1e-6 * np.eye(len(point))):
        values = [penalty.evaluate(land, point + sign * step, weight, 0.1, 0.05)[0] for sign in (1, -1)]
        assert (values[0] - values[1]) / 2e-6 == pytest.approx(gradient[i], abs=1e-6)
