from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.checker.certificate import certificate_from_document, certificate_to_document
from certify.checker.verdict import check
from certify.problem.errors import InputError
from certify.problem.instance import PathFlow
from certify.problem.units import Units
from dcmcf.api.auditing import audit, repair
from dcmcf.testing import instances
from tests.certify.models.cases import EXAMPLES, STRANDED, TWO_LINKS, parallel


def flow(**amounts):
    return [PathFlow("k", [arc], x) for arc, x in amounts.items()]


def found(result):
    return [(v.constraint, v.where, v.excess) for v in result.violations]


@pytest.mark.parametrize(
    ("entries", "gamma", "expected"),
    [
        (flow(a=1, b=F(17, 9)), "26/9", []),
        (flow(a=1.0000001), None, [("delay", "commodity 'k' on a", F(1, 9999999))]),
        (flow(b=2), None, [("delay", "commodity 'k' on b", F(1, 10))]),
        (flow(a=2.5), None, [("capacity", "arc 'a'", F(1, 2))]),
        (flow(a=2), None, [("capacity", "arc 'a'", 0)]),
        (flow(a=1, b=-1e-12), None, [("sign", "commodity 'k' on b", F(1, 10**12))]),
        (flow(a=0.1, b=0.2), 0.31, [("throughput", "commodity 'k'", F(1, 100))]),
    ],
)
def test_each_violation_has_its_exact_excess(entries, gamma, expected):
    result = audit(TWO_LINKS, entries, gamma=gamma)
    assert (found(result), result.feasible) == (expected, not expected)


def test_a_path_that_is_no_candidate_still_delays_others():
    instance = parallel([2, 2], (1, 1, "a"), (1, 9, "b"))
    entries = [PathFlow("k0", ["a"], 1), PathFlow("k1", ["a"], 0.5)]
    expected = [("path", "commodity 'k1' on a", F(1, 2)), ("delay", "commodity 'k0' on a", 1)]
    assert found(audit(instance, entries)) == expected
    repaired = repair(instance, entries)
    assert check(repaired).lower == F(1, 2)
    assert [entry.path for entry in repaired.lower.flow] == [("a",), ("b",)]


def test_excesses_are_in_the_users_units():
    result = audit(replace(TWO_LINKS, units=Units("kbit/s", "ms", 1500)), flow(a=3, b=2))
    assert [(v.excess, v.unit) for v in result.violations] == [(12, "kbit/s"), (100, "ms")]


def test_a_file_is_repaired_at_almost_no_cost():
    file = EXAMPLES / "two-links-flow.csv"
    result = audit(TWO_LINKS, file)
    assert [v.constraint for v in result.violations] == ["delay", "delay"]
    assert 0 < result.gamma - check(repair(TWO_LINKS, file)).lower < 1e-6


def test_a_feasible_flow_is_kept_and_a_stranded_one_is_emptied():
    assert repair(TWO_LINKS, flow(a=0.3, b=-1e-9), gamma=1).lower.flow == tuple(flow(a=0.3))
    assert check(repair(STRANDED, [PathFlow("k0", ["a"], 1), PathFlow("k1", ["a"], 1)])).lower == 0


@given(instances(), st.data())
def test_any_flow_is_repaired_to_a_certificate_that_can_be_read(instance, data):
    amounts = st.floats(-1, 10) | st.floats(1e-300, 1e300)
    amounts = amounts.filter(lambda x: x == 0 or abs(x) >= 1e-300) | st.just(F(1, 3**1500))
    entries = [PathFlow(k.id, path, data.draw(amounts)) for k in instance.commodities for path in k.paths]
    written = certificate_to_document(repair(instance, entries))
    assert check(certificate_from_document(written)).lower > 0


@pytest.mark.parametrize(
    ("entries", "gamma"),
    [([PathFlow("q", ["a"], 1)], None), (flow(c=1), None), ([("k", ["a"], 1)], None), ([], -1), ([], "many")],
)
def test_bad_arguments_are_refused(entries, gamma):
    with pytest.raises(InputError):
        audit(TWO_LINKS, entries, gamma=gamma)
