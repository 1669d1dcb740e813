"""Checking a long proof by cases on several cores. The verdict never depends on how many there are."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol

from certify.checker.certificate import Rejected, Upper
from certify.checker.projection import check_projection
from certify.checker.refutation import Share, check_refutation
from certify.problem.errors import InputError
from certify.problem.instance import Instance
from certify.problem.work import Meter

_BY_CASES = {"refutation": check_refutation, "projection": check_projection}
# A share is worth a process from about this allowance, which a megabyte of proof earns.
_WORTH_A_SHARE = 5e8


class Team(Protocol):
    """Runs `function` on each item, up to `size` of them side by side, and returns the results in order."""

    size: int

    def map(self, function: Callable[[Share], bool], items: Sequence[Share]) -> list[bool]: ...


def holds_in_shares(instance: Instance, upper: Upper, meter: Meter, team: Team) -> bool:
    """Whether the proof was worth sharing, and each share holds. If not, it is to be checked whole.

    The shares together do no less work than one check of the whole, so that would be within the meter too.
    """
    among, steps = int(min(team.size, meter.allowed / _WORTH_A_SHARE)), upper.proof.get("steps")
    if among < 2 or upper.proof["kind"] not in _BY_CASES or not isinstance(steps, list) or len(steps) < among:
        return False
    allowed = (meter.allowed - meter.spent) / among
    return all(team.map(partial(_holds, instance, upper, allowed), [Share(i, among) for i in range(among)]))


def _holds(instance: Instance, upper: Upper, allowed: float, share: Share) -> bool:
    try:
        _BY_CASES[upper.proof["kind"]](instance, upper.gamma, upper.proof, Meter(allowed), share)
    except (Rejected, InputError):
        return False
    return True
