"""Child processes that can be killed at a deadline, and whose crash does not take the caller along.

A child is a fresh interpreter, so a caller needs no `__main__` guard and may itself be a worker. It exits
when its parent does.
"""

import contextlib
import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, Any, Self

# The parent's pipe leaves descriptor 0. On Windows, loading NumPy looks at that descriptor, and hangs while
# another thread waits to read from it.
_BOOT = """
import os, pickle, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
pipe = os.fdopen(os.dup(0), "rb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
sys.path[:] = pickle.load(pipe)
from certify.workers import _serve
_serve(pipe)
"""
# One thread a child: the callers decide how many cores are used.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_OBJECTS_PER_COLLECTION = 100_000


@dataclass(frozen=True)
class Ended:
    """A worker's last message. `error` is None if its function returned."""

    error: str | None


class Channel:
    """The child's end of the conversation."""

    def __init__(self, send: Callable[[object], None], incoming: "queue.SimpleQueue[Any]") -> None:
        self.send, self._incoming = send, incoming
        self.closed = False
        """The parent wants no more. Only an `Errand` lives to see this."""

    def receive(self) -> Any:
        """Wait for the parent's next message."""
        return self._incoming.get()

    def pending(self) -> Iterator[Any]:
        """The parent's messages that have arrived, without waiting."""
        while not self._incoming.empty():
            yield self._incoming.get()


class Worker:
    """Runs `function(channel, *arguments)` in a child. Leaving the `with` block kills the child.

    What the child sends arrives in `inbox` as (worker, message), then (worker, Ended). Workers may share one.
    """

    def __init__(
        self,
        function: Callable[..., None],
        *arguments: object,
        inbox: "queue.SimpleQueue[tuple[Any, Any]] | None" = None,
    ) -> None:
        self.inbox = queue.SimpleQueue() if inbox is None else inbox
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self.send(sys.path)
        self.send((function, arguments))
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 (closed by the reading thread)
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOT],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env=os.environ | _ONE_THREAD,
            )
        except OSError:
            self._log.close()
            raise
        threading.Thread(target=self._write, daemon=True).start()
        threading.Thread(target=self._read, daemon=True).start()

    @property
    def pid(self) -> int:
        """The child's process id."""
        return self._process.pid

    def send(self, message: object) -> None:
        """Send a message to the child, without waiting for it."""
        self._outbox.put(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))

    def messages(self, deadline: float) -> Iterator[Any]:
        """The child's messages, `Ended` last, unless `time.monotonic()` passes `deadline` first."""
        while (left := deadline - time.monotonic()) > 0:
            try:
                _, message = self.inbox.get(timeout=min(left, 1.0))
            except queue.Empty:
                continue
            yield message
            if isinstance(message, Ended):
                return

    def stop(self) -> None:
        """Kill the child."""
        self._process.kill()
        self._process.wait()
        self._outbox.put(None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _write(self) -> None:
        assert self._process.stdin is not None
        with contextlib.suppress(OSError), self._process.stdin as pipe:
            while (data := self._outbox.get()) is not None:
                pipe.write(data)
                pipe.flush()

    def _read(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as pipe, self._log:
            try:
                while not isinstance(message := pickle.load(pipe), Ended):
                    self.inbox.put((self, message))
            except (EOFError, pickle.UnpicklingError):
                code = self._process.wait()
                self._log.seek(0)
                last_line = self._log.read().decode(errors="replace").strip().rpartition("\n")[2]
                cause = (signal.strsignal(-code) if code < 0 else None) or f"exit code {code}"
                message = Ended(f"the process died ({cause}) {last_line[:200]}".strip())
        self.inbox.put((self, message))


class Errand:
    """As a `Worker`, but on a thread, for work that is too short to wait for a process.

    It cannot be killed: `function` must return soon after its channel is closed.
    """

    def __init__(
        self, function: Callable[..., None], *arguments: object, inbox: "queue.SimpleQueue[tuple[Any, Any]]"
    ) -> None:
        self._outbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._channel = Channel(lambda message: inbox.put((self, message)), self._outbox)
        self._thread = threading.Thread(target=_run, args=(function, self._channel, arguments))
        self._thread.start()

    def send(self, message: object) -> None:
        """Send a message to the thread."""
        self._outbox.put(message)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._channel.closed = True
        self._thread.join()


def collect_seldom() -> None:
    """For a process of our own. Each collection would visit the millions of objects in a proof."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)


def _serve(pipe: IO[bytes]) -> None:
    collect_seldom()
    # Solvers print to descriptor 1; it must not be the one that carries messages.
    outgoing = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    function, arguments = pickle.load(pipe)
    incoming: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                incoming.put(pickle.load(pipe))
        finally:
            os._exit(1)

    def send(message: object) -> None:
        outgoing.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
        outgoing.flush()

    threading.Thread(target=listen, daemon=True).start()
    _run(function, Channel(send, incoming), arguments)
    os._exit(0)


def _run(function: Callable[..., None], channel: Channel, arguments: tuple[object, ...]) -> None:
    try:
        function(channel, *arguments)
        channel.send(Ended(None))
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        channel.send(Ended(f"{type(error).__name__}: {error} (in {place.name}, line {place.lineno})"))
