"""A proof that is checked in shares gets the verdict that it gets whole."""

import copy
from dataclasses import replace
from functools import cache

import pytest

from certify.checker import sharing
from certify.checker.verdict import check
from certify.crew import Crew
from certify.problem.work import Meter, TooCostly
from dcmcf import Certificate, InputError, Upper, solve
from tests.certify.search.networks import uneven


class InTurn:
    """A team that remembers its answers."""

    def __init__(self, size):
        self.size, self.answers = size, None

    def map(self, function, items):
        self.items, self.answers = items, list(map(function, items))
        return self.answers


@pytest.fixture(autouse=True)
def every_proof_is_long(monkeypatch):
    monkeypatch.setattr(sharing, "_WORTH_A_SHARE", 1)


@cache
def certificate():
    instance = uneven(1, commodities=6, slack=(1.5, 3))
    found = Certificate(instance, upper=solve(instance, gap=1e-4, time_limit=200).certificate.upper)
    assert {"branch", "prices"} <= {step["rule"] for step in found.upper.proof["steps"]}
    return found


def broken(number):
    """The certificate with one step claiming too much."""
    upper = certificate().upper
    proof = copy.deepcopy(upper.proof)
    step = proof["steps"][number]
    if step["rule"] == "prices" and not step.get("low") and not step.get("high"):
        proof["steps"][number] = {"rule": "prices", "prices": [0] * len(step["prices"])}
    else:
        proof["steps"].insert(number, {"rule": "limits", "low": [[0, 2**200]]})
    return replace(certificate(), upper=Upper(upper.gamma, proof))


@pytest.mark.parametrize("size", [2, 3])
def test_each_false_step_is_caught_by_some_share(size):
    team, caught = InTurn(size), set()
    assert (check(certificate(), team=team).valid, team.answers) == (True, [True] * size)
    for number in range(min(len(certificate().upper.proof["steps"]), 40)):
        whole = check(broken(number))
        assert check(broken(number), team=team) == whole
        assert all(team.answers) == whole.valid
        caught |= {share for share, holds in enumerate(team.answers) if not holds and any(team.answers)}
    assert len(caught) > 1


def test_each_step_is_tested_once_and_its_multipliers_are_sent_once():
    team, steps = InTurn(3), certificate().upper.proof["steps"]
    check(certificate(), team=team)
    for number, step in enumerate(steps):
        assert [share.proof["steps"][number] for share in team.items if number in share.own] == [step]
        assert sum("prices" in share.proof["steps"][number] for share in team.items) == ("prices" in step)


@pytest.mark.parametrize("step", [None, {}, {"rule": []}, {"rule": "prices"}, {"rule": "limits", "low": 1}])
def test_a_malformed_step_is_malformed_in_shares(step):
    upper = certificate().upper
    proof = {**upper.proof, "steps": [step, *upper.proof["steps"]]}
    with pytest.raises(InputError, match=r"steps\[0\]"):
        check(replace(certificate(), upper=Upper(upper.gamma, proof)), team=InTurn(2))


def test_sharing_gives_no_more_allowance():
    meter = Meter(1e12)
    check(certificate(), meter)
    assert check(certificate(), Meter(meter.spent), InTurn(2)).valid
    with pytest.raises(TooCostly):
        check(certificate(), Meter(meter.spent - 1), InTurn(2))


def test_a_crew_checks_in_other_processes():
    with Crew(2) as crew:
        assert (check(certificate(), team=crew).valid, crew.assembled) == (True, True)
        assert check(broken(0), team=crew) == check(broken(0))
