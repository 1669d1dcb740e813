"""The proof kind "refutation": no flow has throughput gamma, shown case by case.

A flow stays feasible when it is scaled down, so the optimum is then below gamma.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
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

MAX_STEPS = 500_000
MAX_WORK = 3_000_000_000
"""The size of the problem for each step, plus the paths across an arc for each of its pieces."""
MAX_OPEN_CASES = 1000

_Test = Callable[[int, int], bool]


def check_refutation(instance: Instance, gamma: Fraction, proof: Mapping[str, Any]) -> None:
    """Return if the steps close every case."""
    rounded = rounded_by(proof, instance, gamma)
    refute(problem_of(rounded, listed_routes(rounded)), proof)


def refute(problem: Problem, proof: Mapping[str, Any]) -> None:
    """Return if the proof's steps show that `problem` has no solution."""
    steps = array(record(proof, "upper.proof", "steps")["steps"], "upper.proof.steps")
    _refuse_if_long(problem, steps)

    cases = [Case(problem, [0] * len(problem.capacity), problem.capacity)]
    for number, step in enumerate(steps):
        try:
            if not cases:
                raise Rejected("every case is already closed")
            cases += _apply(step, cases.pop(), f"upper.proof.steps[{number}]")
        except Rejected as error:
            raise Rejected(f"step {number} ({step['rule']}): {error}") from None
        if len(cases) > MAX_OPEN_CASES:
            raise InputError(f"upper.proof.steps[{number}]: more than {MAX_OPEN_CASES} cases are open")
    if cases:
        raise Rejected(f"the proof ends after {len(steps)} steps with {len(cases)} of its cases open")


def _apply(step: Mapping[str, Any], case: Case, where: str) -> list[Case]:
    """The cases that together hold every solution of `case`, the one to take next last."""
    if step["rule"] == "branch":
        path = position(record(step, where, "path")["path"], len(case.problem.budget), "path", where)
        return [replace(case, on=case.on | {path}), replace(case, off=case.off | {path})]
    if step["rule"] == "empty":
        if not case.empty:
            raise Rejected("the case is not empty")
        return []

    lows, highs = (pairs(step, key, len(case.low), "arc", where) for key in ("low", "high"))
    closes = step["rule"] == "prices" and not lows and not highs
    if case.empty:
        return [] if closes else [replace(case)]
    if step["rule"] == "limits":
        _require(case, lows, highs, partial(proves_low, case), partial(proves_high, case))
        return [case.narrowed(lows, highs)]

    weighted = weighted_sum(step, case, where)
    if min([0, *weighted.nu.values(), *weighted.mu.values()]) < 0:
        raise Rejected("a path's weight is negative")
    if loose := weighted.nu.keys() - case.on:
        raise Rejected(f"path {min(loose)} is not on")
    if closes:
        if not weighted.is_positive():
            raise Rejected("the prices give no contradiction")
        return []
    _require(
        case,
        lows,
        highs,
        lambda a, load: weighted.excludes(a, case.low[a], min(load, case.high[a])),
        lambda a, load: weighted.excludes(a, max(load, case.low[a]), case.high[a]),
    )
    return [case.narrowed(lows, highs)]


def _require(case: Case, lows: dict[int, int], highs: dict[int, int], low: _Test, high: _Test) -> None:
    for a, load in lows.items():
        if load > case.low[a] and not low(a, load):
            raise Rejected(f"the load of arc {a} is not shown to be at least {load}")
    for a, load in highs.items():
        if load < case.high[a] and not high(a, load):
            raise Rejected(f"the load of arc {a} is not shown to be at most {load}")


def _refuse_if_long(problem: Problem, steps: list[Any]) -> None:
    across = [sum(len(paths) for _, paths in crossings) for crossings in problem.crossings]
    work = len(steps) * (len(across) + len(problem.size) + sum(across))
    if len(steps) > MAX_STEPS:
        raise InputError(f"upper.proof: it has more than {MAX_STEPS:,} steps")
    for number, item in enumerate(steps):
        where = f"upper.proof.steps[{number}]"
        step = record(item, where, "rule")
        if step["rule"] not in ("limits", "prices", "branch", "empty"):
            raise InputError(f"{where}.rule: {quoted(step['rule'])} is not a rule")
        for row in array(step.get("pieces", []), f"{where}.pieces"):
            if array(row, f"{where}.pieces") and type(row[0]) is int and 0 <= row[0] < len(across):
                work += len(row) // 3 * across[row[0]]
    if work > MAX_WORK:
        raise InputError(f"upper.proof: checking would take {work:,} operations; the limit is {MAX_WORK:,}")
