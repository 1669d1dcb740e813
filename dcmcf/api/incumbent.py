"""The result of solving, and the best one so far while the search runs."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from certify.checker.certificate import Certificate, Lower, Upper
from certify.checker.verdict import check
from certify.formats.files import is_stream
from certify.problem.numbers import relative_gap
from certify.problem.reprs import represented
from dcmcf.api.checking import save_certificate
from dcmcf.api.limiting import LimitingLink, limiting_links

# Between two savings lie at least so many seconds, and so many times what the last one took.
_LEAST_PAUSE, _PAUSE_A_SAVING = 1.0, 30


@dataclass(frozen=True)
class Solution:
    """lower ≤ optimum ≤ upper over the instance's paths, as `certificate` proves.

    `status` says why the search ended: "gap" (reached), "time limit", "finished" (the method has nothing more
    to try) or "zero" (no flow at all; `notes` gives the cause). It is "running" in a progress report.
    `details` holds the floating-point figures of the paper's methods, which nothing checks.
    `beyond_candidates` is the throughput of a checked flow above `upper` on other paths, if the candidates
    were defaulted and one was found.
    """

    certificate: Certificate
    lower: Fraction
    upper: Fraction
    status: str
    seconds: float
    notes: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)
    beyond_candidates: Fraction | None = None

    __repr__ = represented

    @property
    def gap(self) -> Fraction | None:
        """upper/lower − 1: 0 if the bounds meet, None if only the lower one is 0."""
        return relative_gap(self.lower, self.upper)

    @property
    def limiting_links(self) -> tuple[LimitingLink, ...]:
        """The links that carry the prices in the proof of `upper`, the largest share first."""
        return limiting_links(self.certificate)


class Best:
    """The best checked certificate, on disk and in reports. It is no worse than a valid `earlier` one."""

    def __init__(
        self,
        first: Certificate,
        started: float,
        output: str | Path | None,
        report: Callable[[Solution], None] | None,
        earlier: Certificate | None = None,
    ) -> None:
        self.started, self._output, self._report = started, output, report
        lower, upper = _proved(first)
        if earlier and earlier.lower and earlier.lower.gamma >= lower:
            first, lower = replace(first, lower=earlier.lower), earlier.lower.gamma
        if earlier and earlier.upper and earlier.upper.gamma <= upper:
            first, upper = replace(first, upper=earlier.upper), earlier.upper.gamma
        self.solution = Solution(first, lower, upper, "running", time.monotonic() - started)
        self._saved: Certificate | None = None
        # A pipe cannot take a certificate back, so it gets only the last.
        self._next_save = math.inf if output is None or is_stream(output) else 0.0
        if self._next_save < math.inf:
            self.save()
        self._announce()

    def within(self, gap: float) -> bool:
        """Whether the interval is as narrow as `gap`."""
        return self.solution.upper <= self.solution.lower * (1 + Fraction(gap))

    def take(self, event: Lower | Upper | str | None) -> None:
        """Record a note or a bound. An `Upper` has passed the checker already; a `Lower` does so here."""
        now, certificate = self.solution, self.solution.certificate
        if isinstance(event, str):
            self.solution = replace(now, notes=(*now.notes, event))
        elif isinstance(event, Lower):
            _proved(Certificate(certificate.instance, lower=event))
            self.solution = replace(now, certificate=replace(certificate, lower=event), lower=event.gamma)
        elif isinstance(event, Upper):
            self.solution = replace(now, certificate=replace(certificate, upper=event), upper=event.gamma)
        if event is not None:
            self._announce()
        if time.monotonic() > self._next_save:
            self.save()

    def save(self) -> None:
        """Bring the file up to date."""
        if self._output is not None and self._saved is not self.solution.certificate:
            before = time.monotonic()
            save_certificate(self.solution.certificate, self._output)
            self._saved = self.solution.certificate
            self._next_save = time.monotonic() + max(
                _LEAST_PAUSE, _PAUSE_A_SAVING * (time.monotonic() - before)
            )

    def finish(self, status: str, beyond_candidates: Fraction | None) -> Solution:
        """The result."""
        self.save()
        seconds = time.monotonic() - self.started
        return replace(self.solution, status=status, seconds=seconds, beyond_candidates=beyond_candidates)

    def _announce(self) -> None:
        self.solution = replace(self.solution, seconds=time.monotonic() - self.started)
        if self._report:
            self._report(self.solution)


def _proved(certificate: Certificate) -> tuple[Fraction, Fraction]:
    verdict = check(certificate)
    if not verdict.valid:
        raise RuntimeError(f"the solver made a certificate that the checker rejects: {verdict.reason}")
    return verdict.lower or Fraction(0), verdict.upper or Fraction(0)
