"""The properties of a program's answers. A claim is false only if an exactly feasible flow contradicts it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from certify.formats.text.decimals import exact_text, shown
from certify.models.conic import SolverFailure
from certify.problem.candidates import candidate_paths, zero_load_delay
from certify.problem.errors import InputError
from certify.problem.instance import Flow, Instance
from dcmcf.api.auditing import Audit, audit
from dcmcf.testing.enumeration import enumerated_flow
from dcmcf.testing.programs.running import Failure, Program, Run
from dcmcf.testing.strategies import relabelled, rescaled

OPTIONAL = ("positive", "units", "names")
"""The properties that may be skipped."""

_RATE_STEP, _SIZE_STEP = Fraction(1000), Fraction(100)
"""The change of units. They differ, so that the optimum always changes too."""

_DIGITS = 9


@dataclass(frozen=True)
class Standards:
    """What a program is held to. `trial` describes the fields."""

    tolerance: Fraction
    ratio: Fraction
    spread: Fraction
    skip: tuple[str, ...]

    def flags(self) -> list[str]:
        """The options of `dcmcf test` that say the same."""
        numbers = [(name, exact_text(getattr(self, name))) for name in ("tolerance", "ratio", "spread")]
        pairs = [*numbers, *(("skip", name) for name in self.skip)]
        return [word for name, value in pairs for word in (f"--{name}", value)]


@dataclass(frozen=True)
class Result:
    """An answer whose flow is feasible within the tolerance."""

    run: Run
    routed: Fraction
    """The throughput of its flow as it was written."""
    proved: Fraction
    """That of an exactly feasible flow within the tolerance."""


class Judge:
    """Runs a program, and raises `Failure` at the first property that does not hold."""

    def __init__(self, program: Program, standards: Standards) -> None:
        self.program, self.standards = program, standards
        self.held: Counter[str] = Counter()
        """The number of runs on which each property has held."""
        self.slowest = 0.0
        """The seconds of the longest run that gave an answer."""
        self.doubt: str | None = None
        """Why some answer could not be held against the optimum."""

    def examine(self, instance: Instance) -> None:
        """Judge the answer on a small instance, and those on the same problem in other units and names."""
        first = self.judge(instance, lambda: self._enumerated(instance))
        if "units" not in self.standards.skip:
            # Towards moderate numbers, so that the change leaves the range of the instances no wider.
            rate = _RATE_STEP ** (1 if max(a.capacity for a in instance.arcs) < _RATE_STEP else -1)
            size = _SIZE_STEP ** (1 if max(k.size for k in instance.commodities) < _SIZE_STEP else -1)
            change = f"with capacities × {shown(rate)}, delays ÷ {shown(rate)} and sizes × {shown(size)}"
            self._compare("units", first, rescaled(instance, rate=rate, size=size), rate / size, change)
        if "names" not in self.standards.skip:
            change = "under other names and in reverse order"
            self._compare("names", first, relabelled(instance, reversed), Fraction(1), change)

    def judge(self, instance: Instance, reachable: Callable[[], Fraction]) -> Result:
        """Judge one answer. `reachable` gives the best throughput that is known to be feasible."""
        run = self.program.run(instance)
        self.held["runs"] += 1
        self.slowest = max(self.slowest, run.seconds)
        written = _audited(run, run.flow)
        checked = written if written.feasible else _audited(run, _trimmed(run.flow, self.standards.tolerance))
        if not checked.feasible:
            raise Failure("feasible", _first_violation(checked), run)
        self.held["feasible"] += 1
        result = Result(run, written.gamma, checked.gamma)
        for name, holds, reason in self._properties(result, reachable):
            if not holds:
                raise Failure(name, reason, run)
            self.held[name] += 1
        return result

    def _properties(
        self, result: Result, reachable: Callable[[], Fraction]
    ) -> Iterator[tuple[str, bool, str]]:
        """Each property that applies to a feasible answer, whether it holds, and what to say if not."""
        run, ratio, margin = result.run, self.standards.ratio, 1 + self.standards.tolerance
        carries = f"the flow carries {_text(result.routed)}"
        if "positive" not in self.standards.skip:
            positive = result.routed > 0 or _stranded(run.instance)
            yield "positive", positive, "the throughput is 0, and the optimum is not"
        if run.gamma is not None:
            reason = f"gamma is given as {_text(run.gamma)}, and {carries}"
            yield "throughput", run.gamma <= result.routed * margin, reason
        if run.upper is None and not ratio:
            return
        best = max(reachable(), result.proved)
        reaches = f"a feasible flow reaches {_text(best)}"
        if run.upper is not None:
            reason = f"upper is given as {_text(run.upper)}, and {reaches}"
            yield "upper-bound", best <= run.upper * margin, reason
        if ratio:
            reason = f"{carries}, and {reaches}: the share is below {_text(ratio)}"
            yield "ratio", ratio * best <= result.routed * margin, reason

    def _compare(self, name: str, first: Result, other: Instance, factor: Fraction, change: str) -> None:
        """`other` is the first problem with its optimum multiplied by `factor`."""
        second = self.judge(other, lambda: factor * self._enumerated(first.run.instance))
        low, high = sorted((factor * first.routed, second.routed))
        if high > low * (1 + self.standards.spread):
            reason = (
                f"the throughput is {_text(first.routed)}, so {change} it should be "
                f"{_text(factor * first.routed)}, and it is {_text(second.routed)}"
            )
            raise Failure(name, reason, first.run, second.run)
        self.held[name] += 1

    def _enumerated(self, instance: Instance) -> Fraction:
        try:
            return enumerated_flow(instance).gamma
        except (SolverFailure, InputError) as error:
            self.doubt = f"an optimum is not known: {error}"
            return Fraction(0)


def _trimmed(flow: Flow, tolerance: Fraction) -> Flow:
    """The flow without its traces, of either sign, and lowered by the tolerance."""
    total: dict[str, Fraction] = defaultdict(Fraction)
    for entry in flow:
        total[entry.commodity] += max(entry.x, Fraction(0))
    kept = (entry for entry in flow if abs(entry.x) > tolerance * total[entry.commodity])
    return tuple(replace(entry, x=entry.x * (1 - tolerance)) for entry in kept)


def _audited(run: Run, flow: Flow) -> Audit:
    try:
        return audit(run.instance, flow)
    except InputError as error:
        raise Failure("unreadable-output", str(error), run) from None


def _first_violation(result: Audit) -> str:
    first, *others = result.violations
    more = f" (and {len(others):,} more)" if others else ""
    return f"{first.where}: {first.reason} by {shown(first.excess)}{more}"


def _stranded(instance: Instance) -> bool:
    """Whether the optimum is 0."""
    pairs = zip(instance.commodities, candidate_paths(instance), strict=True)
    return any(all(zero_load_delay(instance, path) >= k.max_delay for path in own) for k, own in pairs)


def _text(value: Fraction) -> str:
    return shown(value, _DIGITS)
