"""Live progress of `dcmcf solve` on standard error: one line that changes in a terminal, a log elsewhere."""

import math
import time
from typing import Self

from rich.console import Console
from rich.live import Live
from rich.text import Text

from dcmcf.api.incumbent import Solution
from dcmcf.cli.interval import interval_text
from dcmcf.cli.output import note

_SECONDS_BETWEEN_LINES = 2.0


class Progress:
    """Shows each interval, and remembers the latest."""

    def __init__(self, started: float) -> None:
        self.latest: Solution | None = None
        self._started, self._logged = started, -math.inf
        console = Console(stderr=True)
        self._live = Live(console=console, transient=True, get_renderable=lambda: Text(self._line()))
        self._logs = not console.is_terminal

    def show(self, solution: Solution) -> None:
        """Take a better interval."""
        self.latest = solution
        if self._logs and time.monotonic() > self._logged + _SECONDS_BETWEEN_LINES:
            self._logged = time.monotonic()
            note(self._line())

    def __enter__(self) -> Self:
        if not self._logs:
            self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._live.stop()

    def _line(self) -> str:
        interval = interval_text(self.latest.lower, self.latest.upper) if self.latest else "starting"
        return f"{time.monotonic() - self._started:6.1f} s  {interval}"
