"""The Newton methods, against dense algebra and against the simplex method."""

import math
import time

import highspy
import numpy as np
import pytest

from certify.models.network import network_of
from certify.search.linear import FlowProgram
from certify.search.paths import newton
from certify.search.paths.balance import balance
from certify.search.paths.rents import markets
from certify.search.paths.routing import Router
from tests.certify.search.networks import uneven


def test_the_compiled_sums():
    network, random = network_of(uneven(0)), np.random.default_rng(0)
    stiffness, tilt = random.random(len(network.owner)), random.random(len(network.size))
    base, slope = random.random((2, len(network.capacity)))
    plain = network.incidence.toarray()
    assert newton.gram(network, stiffness) == pytest.approx(plain.T * stiffness @ plain)
    rows = plain * (base + np.outer(tilt[network.owner], slope))
    totals = np.add.reduceat(stiffness, network.first)[:, None]
    rows -= (np.add.reduceat(rows * stiffness[:, None], network.first) / totals)[network.owner]
    assert newton.scatter(network, stiffness, base, slope, tilt) == pytest.approx(rows.T * stiffness @ rows)


@pytest.mark.parametrize(
    "slack", [(1.001, 1.01), (1.2, 2.5), (500, 5000)], ids=["idle", "loaded", "nearly-full"]
)
@pytest.mark.parametrize("seed", range(3))
def test_a_balance_is_the_best_flow_that_keeps_its_paths_on_time(seed, slack):
    highspy.Highs.resetGlobalScheduler(True)
    network = network_of(uneven(seed, slack=slack))
    found = balance(network, 1.0, 1e-7, math.inf)
    program, every = FlowProgram(network, found.throughput), np.ones(len(network.owner), dtype=bool)
    program.restrict(every, every)
    assert found.throughput == pytest.approx(
        program.maximise(time.monotonic() + 100, 1e-9).throughput, rel=1e-4
    )
    assert (
        network.delays(found.throughput * network.loads(found.shares)) <= network.budget * (1 + 1e-9)
    ).all()


def test_rents_reach_the_same_bound_when_only_some_arcs_have_a_row(monkeypatch):
    router = Router(uneven(0, nodes=12, links=24, commodities=60, slack=(50, 500)))

    def bound():
        return next(market.throughput for market in markets(router) if market.heat < 1e-3)

    with_all_rows = bound()
    monkeypatch.setattr(newton, "_FEW_ROWS", 12)
    assert bound() == pytest.approx(with_all_rows, rel=2e-3)
