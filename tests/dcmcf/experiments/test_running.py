import os
import pickle
import signal
import time
from dataclasses import replace

import pytest

from dcmcf.experiments import running
from dcmcf.experiments.plan import Job
from tests.dcmcf.experiments.samples import row


def scripted(channel, job):
    """In place of the solvers: each row's method says what to do."""
    for item in job.rows:
        if item.method == "crash":
            os.kill(os.getpid(), signal.SIGKILL)
        if item.method == "raise":
            raise ZeroDivisionError("first line\nsecond line")
        if item.method == "hang":
            time.sleep(600)
        channel.send(replace(item, status="finished", tree_nodes=os.getpid()))


def job(*methods, **values):
    return Job(pickle.dumps(None), tuple(row(1, "heuristic", name, status="", **values) for name in methods))


@pytest.fixture(autouse=True)
def _scripted(monkeypatch):
    monkeypatch.setattr(running, "_measure", scripted)


def test_a_crash_costs_one_row():
    rows = running.run_locally([job("a", "crash", "b", "raise", "c"), job("auto")], 2)
    status = {item.method: item.status for item in rows}
    assert "died" in status.pop("crash") and "ZeroDivisionError: first line second line" in status.pop(
        "raise"
    )
    assert status == dict.fromkeys(["a", "b", "c", "auto"], "finished")


def test_a_method_that_hangs_is_given_up(monkeypatch):
    monkeypatch.setattr(running, "_PATIENCE", 0.0)
    (item,) = running.run_locally([job("hang", time_limit=0.1)], 1)
    assert item.status.startswith("failed: no answer")


def test_rows_arrive_before_their_job_ends_and_stopping_kills_the_child():
    stream = running.run_locally([job("a", "hang")], 1)
    child = next(stream).tree_nodes
    stream.close()
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)
