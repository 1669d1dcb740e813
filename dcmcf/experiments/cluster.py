"""Running the same jobs on a Dask cluster. The scheduler gives a lost worker's job to another."""

import contextlib
import logging
import pickle
import uuid
from collections import deque
from collections.abc import Callable, Generator, Sequence
from typing import Any

from certify.problem.errors import InputError, quoted
from dcmcf.experiments.plan import Job
from dcmcf.experiments.rows import Row
from dcmcf.experiments.running import failure, run_job

# Each job carries its instance, so only so many wait on the scheduler beyond those that can run.
_BACKLOG = 32


def run_on_cluster(
    jobs: Sequence[Job], address: str, on_note: Callable[[str], None]
) -> Generator[Row, None, None]:
    """Rows as their jobs finish. Closing the generator stops the jobs that are running."""
    dask = _distributed()
    try:
        client = dask.Client(address, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"--scheduler: cannot reach {quoted(address)}: {error}") from None
    run = f"dcmcf-{uuid.uuid4().hex}"
    waiting, running = deque(jobs), dict[Any, Job]()
    try:
        if not client.nthreads():
            on_note("the cluster has no worker yet; waiting for one")
        while waiting or running:
            room = sum(client.nthreads().values()) + _BACKLOG - len(running)
            for _ in range(min(room, len(waiting))):
                job, key = waiting.popleft(), f"{run}-{len(waiting)}"
                # As bytes, Dask neither walks through the job nor needs dcmcf on the scheduler to read it.
                running[client.submit(_work, pickle.dumps(job), run, key=key)] = job
            with contextlib.suppress(TimeoutError), client.as_current():
                dask.wait(list(running), timeout=2, return_when="FIRST_COMPLETED")
            for future in [
                future for future in running if future.status in ("finished", "error", "cancelled")
            ]:
                if future.status == "cancelled":
                    raise ConnectionError
                try:
                    rows = future.result(timeout=30)
                except TimeoutError:
                    continue  # The worker died holding the result, which is being computed again.
                except Exception as error:
                    if future.status != "error":
                        raise ConnectionError from error
                    rows = [failure(row, f"{type(error).__name__}: {error}") for row in running[future].rows]
                del running[future]
                yield from rows
    except (OSError, dask.client.FutureCancelledError, dask.client.FuturesCancelledError):
        raise InputError(
            f"--scheduler: {quoted(address)} is gone or dropped the jobs; a rerun resumes"
        ) from None
    finally:
        if running and client.status == "running":
            with contextlib.suppress(OSError):
                dask.Event(run, client).set()
        # Closing a client that is trying to reconnect logs a traceback.
        with dask.utils.silence_logging_cmgr(logging.CRITICAL):
            client.close()


def _work(pickled: bytes, run: str) -> list[Row]:
    dask = _distributed()
    return list(run_job(pickle.loads(pickled), dask.Event(run, dask.get_client()).is_set))


def _distributed() -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'dcmcf[cluster]'") from None
    return distributed
