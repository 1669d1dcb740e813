"""The statement holds, needs its hypotheses, and speaks of the networks that `reduce` builds."""

from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.checker.flows import violations
from certify.problem.candidates import candidate_paths
from certify.problem.instance import PathFlow
from proofs.beyond import wide_gap
from proofs.kernel.expansion import evaluate
from proofs.kernel.terms import ProofError
from proofs.statements import examine
from reductions.sat.formula import Formula
from reductions.sat.network import build

FORMULA = Formula(2, [[1, 2], [-1, 2], [2, -2]])
INSTANCE = build(FORMULA)
PATHS = [
    (k.id, path)
    for k, own in zip(INSTANCE.commodities, candidate_paths(INSTANCE), strict=True)
    for path in own
]


def test_the_statement_is_proved_with_nothing_assumed():
    (statement,) = wide_gap.STATEMENTS
    result = examine(statement)
    assert (result.status, result.assumed) == ("proved", ())


def test_a_smaller_throughput_gives_no_assignment():
    part = wide_gap.assignment_of_flow
    weaker = replace(part, given=(*part.given[:-1], wide_gap.gamma >= F(4, 5) * wide_gap.beta))
    with pytest.raises(ProofError):
        _ = weaker.checked


def point_of(flow, gamma):
    """The statement's symbols for a flow. A path is known by the node that it enters first."""
    share = {(entry.commodity, INSTANCE.arc[entry.path[0]].head): entry.x for entry in flow}
    point = {"I": 2, "J": 3, "beta": F(1, 2), "tau": F(9, 40), "gamma": gamma, "h": lambda j: 0}
    point |= {"epsilon": INSTANCE.commodity["C0"].size, "g": share["cap", "b"]}
    for sign, node, factor in (("pos", "p", 1), ("neg", "n", -1)):
        point[sign] = lambda i, j, factor=factor: int(factor * (i + 1) in FORMULA.clauses[int(j)])
        point[f"u_{sign}"] = lambda i, node=node: share[f"x{i + 1}", f"{node}{i + 1}"]
        point[f"f_{sign}"] = lambda i, j, node=node: share.get((f"C{j}", f"{node}{i + 1}"), 0)
    return point


# x1, x2, the three clauses and the cap. Every path in use is exactly at its limit.
TIGHT = [1, 0, 0, 1, 0, 1, 0, 1, 1, 0, 1]
IDLE_GATE = (1, 6)
NUDGES = st.sampled_from([F(1, 10**9), F(1, 10), F(3), F(-1, 10**9), F(-1)])


def feasible_for_both(shares, gamma):
    flow = [PathFlow(k, path, x) for (k, path), x in zip(PATHS, shares, strict=True)]
    point = point_of(flow, gamma)
    assert evaluate(wide_gap.PARAMETERS & wide_gap.FORMULA, point)
    feasible = not any(violations(INSTANCE, flow, gamma))
    assert evaluate(wide_gap.FEASIBLE, point) == feasible
    return feasible


def test_the_statement_and_the_checker_draw_the_same_limits():
    assert feasible_for_both(TIGHT, 1)
    for position in range(len(TIGHT)):
        nudged = [x + F(position == n, 10**9) for n, x in enumerate(TIGHT)]
        assert feasible_for_both(nudged, 1) == (position in IDLE_GATE)


@given(st.dictionaries(st.integers(0, len(TIGHT) - 1), NUDGES, max_size=2), st.sampled_from([F(1, 5), F(1)]))
def test_the_statement_and_the_checker_agree_on_other_flows(nudges, gamma):
    feasible_for_both([gamma * x + nudges.get(n, 0) for n, x in enumerate(TIGHT)], gamma)
