"""A real Dask scheduler and worker processes, on the loopback interface."""

import os
import signal
import socket
import threading

import pytest

from certify.problem.errors import InputError
from dcmcf.api.benchmarking import bench
from dcmcf.experiments.records import read_rows
from tests.dcmcf.experiments.samples import two_links

distributed = pytest.importorskip("distributed")


def test_a_worker_killed_in_the_middle_of_a_job_loses_no_result(tmp_path):
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path),
            silence_logs=50,
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        pids, killed, over = client.run(os.getpid), [], threading.Event()

        def kill_a_busy_worker():
            while not killed and not over.wait(0.02):
                for address, keys in client.run(lambda dask_worker: list(dask_worker.active_keys)).items():
                    if keys and not killed:
                        os.kill(pids[address], signal.SIGKILL)
                        killed.extend(keys)

        killer = threading.Thread(target=kill_a_busy_worker)
        killer.start()
        try:
            result = bench(
                [two_links("three", 3), two_links("four", 4)],
                output=tmp_path / "results.jsonl",
                parts=["heuristics"],
                scheduler=cluster.scheduler_address,
            )
        finally:
            over.set()
            killer.join()
        starts = [
            step
            for step in client.run_on_scheduler(lambda dask_scheduler: list(dask_scheduler.transition_log))
            if step[0] == killed[0] and step[2] == "processing"
        ]

    assert len(starts) >= 2
    assert len(result.rows) == 8 and sorted(
        read_rows(tmp_path / "results.jsonl"), key=result.rows.index
    ) == list(result.rows)
    for row in result.rows:
        assert row.status == "finished"
        # With capacity 4, link a carries 1, below the threshold γ/(2 S*) = 6/5, and is dropped.
        expected = 4 if row.instance == "four" and row.method != "threshold" else 3
        assert (row.lower or row.upper) == pytest.approx(expected, rel=1e-5)


def test_a_scheduler_that_does_not_answer_is_bad_input(tmp_path):
    import dask

    with socket.socket() as silent, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach"):
            bench(
                two_links(), output=tmp_path / "r.csv", scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}"
            )
