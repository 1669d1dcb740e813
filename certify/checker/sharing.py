"""Checking a long proof by cases on several cores. The verdict never depends on how many there are."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import cycle
from typing import Any, NamedTuple, Protocol

from certify.checker.certificate import Rejected, Upper
from certify.checker.projection import check_projection
from certify.checker.refutation import check_refutation
from certify.problem.errors import InputError
from certify.problem.instance import Instance
from certify.problem.work import Meter

_BY_CASES = {"refutation": check_refutation, "projection": check_projection}
# A share is worth a process from about this allowance, which a megabyte of proof earns.
_WORTH_A_SHARE = 5e8
# The keys of a step that say which cases the later ones meet.
_FOLLOWED = ("rule", "path", "low", "high")


class Share(NamedTuple):
    """A proof with the numbers of the steps to test. The others are only outlined."""

    proof: dict[str, Any]
    own: set[int]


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
    if not all(isinstance(step, dict) and isinstance(step.get("rule"), str) for step in steps):
        return False
    allowed = (meter.allowed - meter.spent) / among
    return all(team.map(partial(_holds, instance, upper.gamma, allowed), _deal(upper.proof, among)))


def _deal(proof: Mapping[str, Any], among: int) -> list[Share]:
    """The steps of each rule go to the shares in turn. Multipliers, the bulk of a proof, go to no other."""
    outline = [{key: step[key] for key in _FOLLOWED if key in step} for step in proof["steps"]]
    shares = [Share({**proof, "steps": outline.copy()}, set()) for _ in range(among)]
    turns: dict[str, Iterator[Share]] = defaultdict(partial(cycle, shares))
    for number, step in enumerate(proof["steps"]):
        share = next(turns[step["rule"]])
        share.proof["steps"][number] = step
        share.own.add(number)
    return shares


def _holds(instance: Instance, gamma: Fraction, allowed: float, share: Share) -> bool:
    try:
        _BY_CASES[share.proof["kind"]](instance, gamma, share.proof, Meter(allowed), share.own)
    except (Rejected, InputError):
        return False
    return True
