import json
import os
import signal
import time

import pytest

from certify.checker.certificate import Certificate
from certify.checker.verdict import check
from certify.models import methods
from certify.models.choices import HEURISTICS, METHODS
from certify.models.methods import run_method
from certify.models.network import network_of
from certify.problem.errors import InputError
from dcmcf.testing import enumerated_optimum
from tests.certify.models.cases import CROSSING, ring


@pytest.fixture
def workers(monkeypatch):
    """The children that `run_method` starts."""
    started = []

    class Recorded(methods.Worker):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            started.append(self)

    monkeypatch.setattr(methods, "Worker", Recorded)
    return started


def is_gone(worker):
    try:
        os.kill(worker.pid, 0)
    except ProcessLookupError:
        return True
    return False


@pytest.mark.parametrize(
    ("method", "bounds"), [*((m, "closed-form") for m in METHODS), ("convex", "tightened")]
)
def test_every_method_gives_a_certificate(method, bounds):
    seen = []
    result = run_method(
        network_of(CROSSING),
        method,
        deadline=time.monotonic() + 120,
        gap=0,
        bounds=bounds,
        on_flow=seen.append,
    )
    assert check(Certificate(CROSSING, result.lower)).valid
    assert seen[-1] == result.lower
    assert [lower.gamma for lower in seen] == sorted({lower.gamma for lower in seen})
    details = json.loads(json.dumps(result.details, allow_nan=False))
    assert "fallback" not in details
    assert details["gamma_low"] < result.lower.gamma
    assert ("gamma_0" in details) == (bounds == "tightened")
    if method in HEURISTICS:
        assert result.status == "finished"
    else:
        assert result.status == "optimal"
        found = [float(result.lower.gamma), details["uncertified_bound"]]
        assert found == pytest.approx([enumerated_optimum(CROSSING)] * 2, rel=1e-4)


def test_a_crash_keeps_the_best_flow(workers):
    instance = ring(9)

    def crash(_):
        os.kill(workers[0].pid, signal.SIGKILL)

    result = run_method(network_of(instance), "big-m", deadline=time.monotonic() + 120, gap=0, on_flow=crash)
    assert result.status.startswith("failed: the process died")
    assert "fallback" not in result.details
    assert check(Certificate(instance, result.lower)).lower > 0


def test_a_child_that_hangs_is_killed_at_the_deadline(workers, monkeypatch):
    clock = time.monotonic

    def hang(_):
        os.kill(workers[0].pid, signal.SIGSTOP)
        monkeypatch.setattr(time, "monotonic", lambda: clock() + 120)

    result = run_method(network_of(ring(9)), "greedy", deadline=clock() + 120, on_flow=hang)
    assert (result.status, "fallback" in result.details) == ("time limit", False)
    assert result.lower.gamma > 0
    assert is_gone(workers[0])


def test_ctrl_c_comes_after_the_flow_and_leaves_no_child(workers):
    seen = []

    def interrupt(lower):
        seen.append(lower)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_method(network_of(CROSSING), "greedy", deadline=time.monotonic() + 120, on_flow=interrupt)
    assert check(Certificate(CROSSING, seen[0])).valid
    assert is_gone(workers[0])


def test_without_time_there_is_a_flow_but_no_bound():
    result = run_method(network_of(CROSSING), "t", deadline=time.monotonic())
    assert (result.status, result.details["fallback"], result.details["uncertified_bound"]) == (
        "time limit",
        True,
        None,
    )
    assert check(Certificate(CROSSING, result.lower)).lower > 0


@pytest.mark.parametrize(
    "options", [{"method": "env"}, {"alpha": 1}, {"alpha": float("nan")}, {"gap": -1}, {"bounds": "tight"}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match="must be"):
        run_method(network_of(CROSSING), **{"method": "greedy", "deadline": 0, **options})
