"""Running jobs in child processes of this machine. A crash costs one row."""

import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace

from certify.workers import Channel, Ended, Worker
from dcmcf.experiments.plan import Job, one_line
from dcmcf.experiments.rows import Row

# A row may spend its limit on bounds, on the method and on checking. After this much more it has hung.
_LIMITS_A_ROW, _PATIENCE = 3, 60.0
_POLL = 0.5


def run_job(job: Job, stopped: Callable[[], bool]) -> Iterator[Row]:
    """The job's rows as they finish, until `stopped`. After a crash a new child takes up the next row."""
    waiting = deque(job.rows)
    allowance = _LIMITS_A_ROW * job.rows[0].time_limit + _PATIENCE
    while waiting:
        with Worker(_measure, replace(job, rows=tuple(waiting))) as child:
            deadline, cause = time.monotonic() + allowance, None
            while waiting and cause is None:
                if stopped():
                    return
                message = next(child.messages(time.monotonic() + _POLL), None)
                if isinstance(message, Row):
                    waiting.popleft()
                    deadline = time.monotonic() + allowance
                    yield message
                elif isinstance(message, Ended):
                    cause = message.error or "it ended without a result"
                elif time.monotonic() > deadline:
                    cause = f"no answer after {allowance:.0f} s"
        if cause:
            yield failure(waiting.popleft(), cause)


def run_locally(jobs: Sequence[Job], cores: int) -> Generator[Row, None, None]:
    """Rows as they finish, with at most `cores` cores busy. Closing the generator kills the children."""
    inbox: queue.SimpleQueue[Row | Job] = queue.SimpleQueue()
    stop, threads = threading.Event(), []

    def work(job: Job) -> None:
        sent = 0
        try:
            for row in run_job(job, stop.is_set):
                inbox.put(row)
                sent += 1
        except OSError as error:
            for row in job.rows[sent:]:
                inbox.put(failure(row, f"no process could be started: {error}"))
        finally:
            inbox.put(job)

    # The wide jobs go last, so that no core idles while one of them waits for room.
    waiting, busy = deque(sorted(jobs, key=lambda job: job.cores)), 0
    try:
        while waiting or busy:
            while waiting and (not busy or busy + waiting[0].cores <= cores):
                busy += waiting[0].cores
                threads.append(threading.Thread(target=work, args=(waiting.popleft(),), daemon=True))
                threads[-1].start()
            if isinstance(message := inbox.get(), Job):
                busy -= message.cores
            else:
                yield message
    finally:
        stop.set()
        for thread in threads:
            thread.join()


def failure(row: Row, cause: str) -> Row:
    """The row of a method that gave no result."""
    return replace(row, status=one_line(f"failed: {cause}"))


def _measure(channel: Channel, job: Job) -> None:
    # Only the child pays for importing the solvers.
    from dcmcf.experiments.measuring import measure

    measure(channel, job)
