"""Spreading jobs over cores: this process does one, and workers that it starts on demand do the others."""

import os
from collections.abc import Callable, Sequence
from typing import Any, Self, TypeVar, cast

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
        """The results for at most `size` items. An item whose worker fails, or cannot start, is done here.

        With `keep`, the workers keep `function` and its state, and it is not sent to them again.
        """
        try:
            for i, item in enumerate(items[1:]):
                self._send(i, function, item, keep)
            return [
                function(items[0]),
                *(self._result(i, function, item) for i, item in enumerate(items[1:])),
            ]
        except BaseException:
            # An answer that is still to come would be taken for that of the next job.
            self.__exit__()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for i in list(self._workers):
            self._dismiss(i)

    def _send(self, i: int, function: Callable[[_Item], object], item: _Item, keep: bool) -> None:
        if i not in self._workers:
            try:
                self._workers[i] = Worker(_serve)
            except OSError:
                return
        known = keep and self._kept.get(i) is function
        self._workers[i].send((None if known else function, keep, item))
        if keep:
            self._kept[i] = function

    def _result(self, i: int, function: Callable[[_Item], _Result], item: _Item) -> _Result:
        if i in self._workers:
            _, answer = self._workers[i].inbox.get()
            if not isinstance(answer, Ended):
                return cast(_Result, answer)
            self._dismiss(i)
        return function(item)

    def _dismiss(self, i: int) -> None:
        self._workers.pop(i).stop()
        self._kept.pop(i, None)


def _serve(channel: Channel) -> None:
    kept: Any = None
    while True:
        function, keep, item = channel.receive()
        kept = function if keep and function else kept
        channel.send((function or kept)(item))
        del function
