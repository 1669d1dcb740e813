"""The proof kind "refutation": no flow has throughput gamma, shown case by case.

A flow stays feasible when it is scaled down, so the optimum is then below gamma.

Which case a step meets follows from what the steps before it claim, whether those hold or not. So the steps
can be dealt out: given `own`, a check follows them all, and tests only those with these numbers.
"""

from collections.abc import Callable, Container, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from certify.checker.cases import Case, Problem, listed_routes, problem_of
from certify.checker.certificate import Rejected
from certify.checker.propagation import proves_high, proves_low
from certify.checker.step_reader import pairs, position, rounded_by, weighted_sum
from certify.problem.errors import InputError, quoted
from certify.problem.fields import array, record
from certify.problem.instance import Instance
from certify.problem.work import Meter

_Test = Callable[[int, int], bool]


def check_refutation(
    instance: Instance,
    gamma: Fraction,
    proof: Mapping[str, Any],
    meter: Meter,
    own: Container[int] | None = None,
) -> None:
    """Return if the steps close every case."""
    rounded = rounded_by(proof, instance, gamma, meter)
    refute(problem_of(rounded, listed_routes(rounded)), proof, own)


def refute(problem: Problem, proof: Mapping[str, Any], own: Container[int] | None = None) -> None:
    """Return if the proof's steps show that `problem` has no solution."""
    steps = array(record(proof, "upper.proof", "steps")["steps"], "upper.proof.steps")
    case, finished = Case(problem), False
    # The other open cases: how to get back to a branch, and the path that is then on.
    waiting: list[tuple[Callable[[], None], int]] = []
    for number, item in enumerate(steps):
        where = f"upper.proof.steps[{number}]"
        step = record(item, where, "rule")
        if step["rule"] not in ("limits", "prices", "branch", "empty"):
            raise InputError(f"{where}.rule: {quoted(step['rule'])} is not a rule")
        try:
            if finished:
                raise Rejected("every case is already closed")
            if step["rule"] == "branch":
                path = position(record(step, where, "path")["path"], len(problem.budget), "path", where)
                waiting.append((case.bookmark(), path))
                case.add(case.off, path)
            elif _closes(step, case, where, own is None or number in own):
                finished = not waiting
                if waiting:
                    restore, path = waiting.pop()
                    restore()
                    case.add(case.on, path)
        except Rejected as error:
            raise Rejected(f"step {number} ({step['rule']}): {error}") from None
    if not finished:
        raise Rejected(f"the proof ends after {len(steps)} steps with {len(waiting) + 1} of its cases open")


def ends_its_case(step: Mapping[str, Any]) -> bool:
    """Whether the step claims that its case has no solution. Prices do if they bring no bound."""
    return step["rule"] == "empty" or (step["rule"] == "prices" and not (step.get("low") or step.get("high")))


def _closes(step: Mapping[str, Any], case: Case, where: str, own: bool) -> bool:
    """Whether a step that is no branch leaves nothing of the case. Otherwise it narrows the case."""
    if step["rule"] == "empty":
        if not case.empty:
            raise Rejected("the case is not empty")
        return True

    lows, highs = (pairs(step, key, len(case.low), "arc", where) for key in ("low", "high"))
    closes = ends_its_case(step)
    if case.empty:
        return closes
    if not own:
        case.narrow(lows, highs)
        return closes
    if step["rule"] == "limits":
        _narrow(case, lows, highs, partial(proves_low, case), partial(proves_high, case))
        return False

    weighted = weighted_sum(step, case, where)
    if min([0, *weighted.nu.values(), *weighted.mu.values()]) < 0:
        raise Rejected("a path's weight is negative")
    if loose := [p for p in weighted.nu if p not in case.on]:
        raise Rejected(f"path {min(loose)} is not on")
    if closes and not weighted.is_positive():
        raise Rejected("the prices give no contradiction")
    _narrow(
        case,
        lows,
        highs,
        lambda a, load: weighted.excludes(a, case.low[a], min(load, case.high[a])),
        lambda a, load: weighted.excludes(a, max(load, case.low[a]), case.high[a]),
    )
    return closes


def _narrow(case: Case, lows: dict[int, int], highs: dict[int, int], low: _Test, high: _Test) -> None:
    """Add the bounds, once each has passed its test in the case as it was."""
    for a, load in lows.items():
        if load > case.low[a] and not low(a, load):
            raise Rejected(f"the load of arc {a} is not shown to be at least {load}")
    for a, load in highs.items():
        if load < case.high[a] and not high(a, load):
            raise Rejected(f"the load of arc {a} is not shown to be at most {load}")
    case.narrow(lows, highs)
