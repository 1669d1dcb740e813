"""The search for an instance on which a program fails. Hypothesis draws instances, and shrinks a failure."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from random import Random

from hypothesis import Phase, Verbosity, assume, find, settings
from hypothesis.errors import NoSuchExample

from certify.problem.instance import Instance
from dcmcf.testing.programs.handover import handed_over
from dcmcf.testing.programs.judging import Judge
from dcmcf.testing.programs.running import Failure
from dcmcf.testing.strategies import instances

_DIGITS = 7
"""Few enough to read at a glance, and enough to leave every commodity a usable path."""

_SECONDS_BETWEEN_REPORTS = 2.0

_PATIENCE, _LEAST_PATIENCE = 3, 0.25
"""While a hang is shrunk, a run gets so many times as long as the slowest answer took, or so many seconds."""


class _Stop(BaseException):
    """Carries an error of ours past Hypothesis, which would take an `Exception` for a failure to shrink."""


class Search:
    """Tries `examples` instances in all, up to the first failure, which it leaves in `failure`."""

    def __init__(self, judge: Judge, examples: int, report: Callable[[str], None]) -> None:
        self.tried = 0
        self.failure: Failure | None = None
        self.minimal: bool | None = None
        """Whether shrinking came to its end. None if the failure was not drawn."""
        self._judge, self._examples, self._report = judge, examples, report
        self._outcomes: dict[Instance, Failure | None] = {}
        self._reported, self._deadline = -math.inf, math.inf

    def replay(self, instance: Instance) -> None:
        """Try a given instance."""
        self.tried += 1
        self._progress(f"example {self.tried:,} of {max(self.tried, self._examples):,}")
        self.failure = self._outcomes[instance] = _outcome(self._judge, instance)

    def draw(self, seed: int, shrink_time: float) -> None:
        """Try new instances for the rest of the examples, and shrink a failure for `shrink_time` seconds."""
        if self.failure or self.tried >= self._examples:
            return
        strategy = instances(scaled="units" not in self._judge.standards.skip)
        options = settings(
            max_examples=self._examples - self.tried,
            phases=[Phase.generate, Phase.shrink] if shrink_time else [Phase.generate],
            database=None,
            deadline=None,
            verbosity=Verbosity.quiet,
        )

        def fails(instance: Instance) -> bool:
            assume(self.failure is not None or instance not in self._outcomes)
            try:
                if self.failure:
                    return self._fails_too(instance, self.failure)
                return self._fails(instance, shrink_time)
            except Exception as error:
                raise _Stop(error) from None

        decimal = strategy.map(lambda drawn: handed_over(drawn, _DIGITS))
        try:
            self._settle(find(decimal, fails, settings=options, random=Random(str(seed))))
        except NoSuchExample:
            pass
        except _Stop as stop:
            raise stop.args[0] from None

    def _fails(self, instance: Instance, shrink_time: float) -> bool:
        self.replay(instance)
        if self.failure:
            self.minimal, self._deadline = shrink_time > 0, time.monotonic() + shrink_time
            self._report(f"example {self.tried:,} fails: {self.failure.name}")
        return self.failure is not None

    def _fails_too(self, instance: Instance, known: Failure) -> bool:
        """Each instance is run once, so a program that fails only now and then still shrinks."""
        if instance not in self._outcomes:
            if time.monotonic() > self._deadline:
                self.minimal = False
                return False
            self._progress(f"shrinking: attempt {len(self._outcomes) - self.tried + 1:,}")
            program = self._judge.program
            if known.name == "hang":
                patience = max(_PATIENCE * self._judge.slowest, _LEAST_PATIENCE)
                program = replace(program, timeout=min(program.timeout, patience))
            self._outcomes[instance] = _outcome(Judge(program, self._judge.standards), instance)
        if (failure := self._outcomes[instance]) is None or failure.name != known.name:
            return False
        if failure.name != "hang":
            self.failure = failure
        return True

    def _settle(self, smallest: Instance) -> None:
        """Keep the failure on the smallest instance. A hang counts only with the whole timeout."""
        failure = self._outcomes[smallest]
        if failure and failure.name == "hang" and failure is not self.failure:
            failure = _outcome(self._judge, smallest)
        self.minimal = self.minimal and failure is not None
        self.failure = failure or self.failure

    def _progress(self, line: str) -> None:
        if time.monotonic() > self._reported + _SECONDS_BETWEEN_REPORTS:
            self._reported = time.monotonic()
            self._report(line)


def _outcome(judge: Judge, instance: Instance) -> Failure | None:
    try:
        judge.examine(instance)
    except Failure as failure:
        return failure
    return None
