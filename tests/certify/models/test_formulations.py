"""The scaled cone programs against the models as the paper displays them, solved by a general NLP method."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from certify.models.bounds import closed_form_bounds
from certify.models.choices import MODELS
from certify.models.network import network_of
from certify.models.relaxations import solve_relaxation
from dcmcf.api.relaxing import relax
from tests.certify.models.cases import CROSSING, series

NETWORK = network_of(CROSSING)
CLOSED = closed_form_bounds(NETWORK)
NARROWED = replace(
    CLOSED,
    load_low=CLOSED.load_high * [0.3, 0.6, 0.3, 0],
    x_high=CLOSED.x_high * [0.7, 0.5, 0.6, 0.8],
    others_low=CLOSED.load_high[NETWORK.hop_arc] * [0, 0, 0.2, 0.2, 0, 0.3],
)


def displayed_value(model, bounds, extra):
    n, path, arc = NETWORK, NETWORK.hop_path, NETWORK.hop_arc
    c, u, low, theta = n.capacity[arc], bounds.load_high[arc], bounds.load_low[arc], bounds.others_low
    b, d, top = n.size[n.owner][path], n.budget, bounds.x_high

    def parts(v):
        return np.split(v, np.cumsum([1, 4, 4, 4, 6]))

    def rows(v):
        gamma, x, loads, z, delay, copy = parts(v)
        y, w, on = loads[arc], (x / top)[path], z[path]
        found = [loads - n.loads(x)]
        pieces = {"env": "rst", "convex": "rst", "s": "s", "t": "t"}.get(model, "")
        if pieces:
            found += [x / top * d - np.bincount(path, delay), y - b * x[path] - theta]
            terms = {
                "r": w / (c - low),
                "s": w / (c - theta - (u - theta) / (u - (y - b * x[path])) * b * x[path]),
                "t": w**2 / (c * w - y + (1 - w) * u),
            }
            found += [delay - terms[piece] for piece in pieces]
        if model == "red":
            # copy stands for y_ap / z, which keeps the quotient defined at every iterate.
            found += [z * d - np.bincount(path, on / (c - copy)), on * copy - y + (1 - on) * u, y - on * copy]
        elif model != "env":
            found += [d * z + np.bincount(path, 1 / (c - u)) * (1 - z) - np.bincount(path, 1 / (c - y))]
        if model != "env":
            found += [top * z - x, np.bincount(n.owner, z) - extra]
        if extra:
            found += [gamma * (n.size @ d[n.first]) - np.sum(loads / (n.capacity - loads))]
        return np.concatenate(found)

    lower = np.concatenate([[0], np.full(4, 1e-9), np.zeros(14), low])
    upper = np.concatenate([[100], top, bounds.load_high, np.ones(4), np.full(6, 100), u])
    start = np.concatenate(
        [[0], top / 10, bounds.load_high * 0.6, np.full(4, 0.5), np.ones(6), (low + u) / 2]
    )
    result = minimize(
        lambda v: -v[0],
        start,
        method="SLSQP",
        bounds=list(zip(lower, upper, strict=True)),
        constraints=[
            {"type": "ineq", "fun": rows},
            {"type": "eq", "fun": lambda v: np.bincount(n.owner, parts(v)[1]) - v[0]},
        ],
        options={"ftol": 1e-10, "maxiter": 500},
    )
    assert result.success, result.message
    return -result.fun


@pytest.mark.parametrize("extra", [False, True])
@pytest.mark.parametrize("bounds", [CLOSED, NARROWED], ids=["closed", "narrowed"])
@pytest.mark.parametrize("model", MODELS)
def test_the_value_is_that_of_the_displayed_model(model, bounds, extra):
    value = solve_relaxation(NETWORK, model, bounds, extra_constraints=extra).value
    assert value == pytest.approx(displayed_value(model, bounds, extra), rel=1e-5)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("limit", ["1.00001", "1.01", "2", "1000", "10000000"])
def test_one_arc_is_solved_however_tight_or_loose_its_limit(model, limit):
    assert relax(series([1], limit), model=model).value == pytest.approx(1 - 1 / float(limit), rel=1e-6)


@pytest.mark.parametrize("limit", ["2.00001", "2.01", "4", "1000"])
def test_env_is_exact_on_two_equal_arcs_in_series(limit):
    assert relax(series([1, 1], limit)).value == pytest.approx(1 - 2 / float(limit), rel=1e-6)
