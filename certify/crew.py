"""Spreading jobs over cores: this process does one, and workers that it starts on demand do the others."""

import os
from collections.abc import Callable, Sequence
from typing import Any, Self, TypeVar

from certify.problem.errors import InputError, quoted
from certify.workers import Channel, Ended, Worker

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def usable_cores(asked: int | None) -> int:
    """The number of cores that is asked for: by default, all that this process may use."""
    if asked is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if isinstance(asked, bool) or not isinstance(asked, int) or asked < 1:
        raise InputError(f"the number of cores must be at least 1, not {quoted(asked)}")
    return asked


class Crew:
    """Up to `size` processes, this one among them. Leaving the `with` block ends the others."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._workers: dict[int, Worker] = {}
        self._kept: dict[int, object] = {}

    @property
    def assembled(self) -> bool:
        """Whether any worker has been started."""
        return bool(self._workers)

    def map(
        self, function: Callable[[_Item], _Result], items: Sequence[_Item], *, keep: bool = False
    ) -> list[_Result]:
        """The results for at most `size` items. An item whose worker fails is done here.

        With `keep`, the workers keep `function` and its state, and it is not sent to them again.
        """
        for i, item in enumerate(items[1:]):
            if i not in self._workers:
                self._workers[i] = Worker(_serve)
            known = keep and self._kept.get(i) is function
            self._workers[i].send((None if known else function, keep, item))
            if keep:
                self._kept[i] = function
        results = [function(items[0])]
        for i, item in enumerate(items[1:]):
            _, answer = self._workers[i].inbox.get()
            if isinstance(answer, Ended):
                self._workers.pop(i).stop()
                self._kept.pop(i, None)
                answer = function(item)
            results.append(answer)
        return results

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers.values():
            worker.stop()


def _serve(channel: Channel) -> None:
    kept: Any = None
    while True:
        function, keep, item = channel.receive()
        kept = function if keep and function else kept
        channel.send((function or kept)(item))
        del function
