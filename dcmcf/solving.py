"""A certified interval around the optimum."""

import contextlib
import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from certify.checker.certificate import Certificate, Lower, Upper
from certify.checker.verdict import check
from certify.formats.files import require_writable
from certify.models.domains import require_choice
from certify.models.methods import METHODS, require_options, run_method
from certify.models.network import Network, Stranded, network_of
from certify.models.rounding import exact_flow
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Instance
from certify.search.opening import first_flow, first_upper
from certify.search.race import race
from certify.search.upper import Allowance
from dcmcf.checking import save_certificate
from dcmcf.loading import load

# A certificate stays under this size a minute of time limit, and within what the reader accepts.
_BYTES_A_MINUTE, _MOST_BYTES = 19e6, 40e6
# The parts of the time limit that checking one proof may take, and that another method leaves for a bound.
_CHECKING_SHARE, _BOUNDING_SHARE = 0.2, 0.1


@dataclass(frozen=True)
class Solution:
    """lower ≤ optimum ≤ upper over the candidate paths, as `certificate` proves.

    `status` says why the search ended: "gap" (reached), "time limit", "finished" (the method has nothing more
    to try) or "zero" (no flow at all; `notes` gives the cause). It is "running" in a progress report.
    `details` holds the floating-point figures of the paper's methods, which nothing checks.
    """

    certificate: Certificate
    lower: Fraction
    upper: Fraction
    status: str
    seconds: float
    notes: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)

    @property
    def gap(self) -> Fraction | None:
        """upper/lower − 1: 0 if the bounds meet, None if only the lower one is 0."""
        if self.lower == self.upper:
            return Fraction(0)
        return self.upper / self.lower - 1 if self.lower else None


def solve(
    instance: Instance,
    *,
    time_limit: float = 60.0,
    gap: float = 1e-3,
    method: str = "auto",
    seed: int = 0,
    alpha: float = 2.0,
    bounds: str = "closed-form",
    output: str | Path | None = None,
    on_progress: Callable[[Solution], None] | None = None,
) -> Solution:
    """Narrow the interval until `gap` or `time_limit` seconds, and return it with its checked certificate.

    `output` is kept up to date with the best certificate, also if Ctrl-C or an error ends the call.
    `on_progress` gets each better interval. `alpha` and `bounds` are for the paper's methods.
    """
    started = time.monotonic()
    require_choice("method", method, ("auto", *METHODS))
    if not 0 < time_limit < math.inf:
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit}")
    require_options(gap, alpha, bounds)
    if seed < 0:
        raise InputError(f"the seed must not be negative, as {seed} is")
    require_writable(output)
    if not isinstance(instance, Instance) or any(k.paths is None for k in instance.commodities):
        instance = load(instance)

    try:
        network = network_of(instance)
    except Stranded as stranded:
        proof = {"kind": "stranded", "commodity": stranded.commodity}
        best = _Best(
            Certificate(instance, Lower(Fraction(0), ()), Upper(Fraction(0), proof)),
            started,
            output,
            on_progress,
        )
        best.take(
            f"commodity {quoted(stranded.commodity)} has no path within its delay limit, even with no load"
        )
        return best.finish("zero")

    x = first_flow(network)
    best = _Best(
        Certificate(instance, exact_flow(network, x), first_upper(network)), started, output, on_progress
    )
    # What a certificate takes before its proof: the instance, and a flow on a few paths a commodity.
    fixed = 3 * sum(len(arc) + 3 for path in network.paths for arc in path) / 2 + 400 * len(network.size)
    proof_bytes = max(min(_BYTES_A_MINUTE * max(time_limit / 60, 1), _MOST_BYTES) - fixed, 1e6)
    allowance = Allowance(
        started + time_limit - min(time_limit / 50, 1), gap, _CHECKING_SHARE * time_limit, proof_bytes
    )
    try:
        if method != "auto":
            _run_method(best, network, method, allowance, alpha, bounds)
        if best.solution.upper > best.solution.lower * (1 + Fraction(gap)):
            events = race(
                network,
                best.solution.lower,
                best.solution.upper,
                allowance,
                x if method == "auto" else None,
                seed,
            )
            with contextlib.closing(events):
                for event in events:
                    best.take(event)
    except BaseException:
        best.save()
        raise
    if best.solution.upper <= best.solution.lower * (1 + Fraction(gap)):
        return best.finish("gap")
    late = time.monotonic() >= allowance.deadline or best.solution.details.get("status") == "time limit"
    return best.finish("time limit" if late else "finished")


def _run_method(
    best: "_Best", network: Network, method: str, allowance: Allowance, alpha: float, bounds: str
) -> None:
    deadline = allowance.deadline - _BOUNDING_SHARE * (allowance.deadline - best.started)
    result = run_method(
        network, method, deadline=deadline, gap=allowance.gap, alpha=alpha, bounds=bounds, on_flow=best.take
    )
    best.solution = replace(best.solution, details={"status": result.status, **result.details})
    if result.status.startswith("failed"):
        best.take(f"{method} {result.status}")


class _Best:
    """The best checked certificate, on disk and in reports."""

    def __init__(
        self,
        first: Certificate,
        started: float,
        output: str | Path | None,
        report: Callable[[Solution], None] | None,
    ) -> None:
        self.started, self._output, self._report = started, output, report
        self.solution = Solution(first, *_proved(first), "running", time.monotonic() - started)
        self._saved: Certificate | None = None
        self._next_save = 0.0
        self._announce()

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
        elif time.monotonic() > self._next_save:
            self.save()

    def save(self) -> None:
        """Bring the file up to date."""
        if self._output is not None and self._saved is not self.solution.certificate:
            before = time.monotonic()
            save_certificate(self.solution.certificate, self._output)
            self._saved = self.solution.certificate
            self._next_save = time.monotonic() + max(1.0, 30 * (time.monotonic() - before))

    def finish(self, status: str) -> Solution:
        """The result."""
        self.save()
        return replace(self.solution, status=status, seconds=time.monotonic() - self.started)

    def _announce(self) -> None:
        self.solution = replace(self.solution, seconds=time.monotonic() - self.started)
        if self._report:
            self._report(self.solution)


def _proved(certificate: Certificate) -> tuple[Fraction, Fraction]:
    verdict = check(certificate)
    if not verdict.valid:
        raise RuntimeError(f"the solver made a certificate that the checker rejects: {verdict.reason}")
    return verdict.lower or Fraction(0), verdict.upper or Fraction(0)
