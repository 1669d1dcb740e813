from dataclasses import replace
from itertools import combinations_with_replacement

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from certify.problem.errors import InputError
from reductions.partition import equivalence, routing, splitting
from reductions.partition import triplets as partition
from reductions.partition.equivalence import compare
from reductions.partition.gadget import build
from reductions.partition.splitting import split
from reductions.partition.sweep import sweep
from reductions.partition.triplets import find_partition, partition_fault
from tests.reductions.partition.strategies import brute_force, weight_lists

YES, NO = (4, 5, 6, 4, 5, 6), (1, 1, 1, 1, 1, 3)
DEEP_NO = (1, 1, 1, 2, 3, 3, 4, 5, 5, 7, 7, 9)


@given(weight_lists())
@example((1, 1, 1, 1, 1, 5))
@example((1, 1, 1, 1, 1, 10**29))
@example((1, 1, 1, 1, 4, 4, 2, 2, 2))
@example((1, 1, 1, 1, 2, 2, 3, 3, 7))
@example((10**29,) * 5 + (10**29 + 2,))
@example(DEEP_NO)
def test_a_flow_exists_exactly_when_a_partition_does(weights):
    result = compare(weights, build(weights))
    assert result.agree, result.reason
    assert result.flow_exists == result.witness_exists == brute_force(weights)
    assert (result.certificate.lower is None) != (result.certificate.upper is None)


@settings(max_examples=8)
@given(weight_lists(), st.integers(1, 1000), st.data())
def test_the_certified_answer_survives_permuting_and_scaling(weights, factor, data):
    changed = tuple(factor * w for w in data.draw(st.permutations(weights)))
    assert compare(changed, build(changed)).flow_exists == brute_force(weights)


@settings(max_examples=150)
@given(weight_lists(triplets=(3, 4, 5), largest=(12, 20, 40)))
def test_both_searches_match_brute_force(weights):
    found, m = find_partition(weights), len(weights) // 3
    assert found is None or partition_fault(weights, found) is None
    filled = split(tuple(sorted(m * w for w in weights)), 3, sum(weights))
    assert isinstance(filled, list) == (found is not None) == brute_force(weights)


def test_the_stated_number_of_cases_is_the_number_written(monkeypatch):
    cases = split(DEEP_NO, 3, 12).cases
    written = str(routing.certify_network(build(DEEP_NO)).upper.proof).count("'cases'")
    assert written == cases + 5 * 4 + 2 * 12 * 4  # The split, the two-arc paths, and two for each crossing.
    monkeypatch.setattr(routing, "MAX_CASES", cases - 1)
    with pytest.raises(InputError, match=f"would need {cases:,} cases"):
        routing.certify_network(build(DEEP_NO))


@pytest.mark.parametrize(("weights", "network"), [(YES, NO), (NO, YES)])
def test_each_side_answers_for_itself(weights, network):
    result = compare(weights, build(network))
    assert (result.witness_exists, result.flow_exists) == (weights == YES, network == YES)
    assert result.agree is False


def test_equal_answers_do_not_agree_unless_the_witnesses_correspond():
    result = compare(YES, build((1, 1, 2, 2, 3, 3)))
    assert (result.witness_exists, result.flow_exists, result.agree) == (True, True, False)


def test_a_certificate_that_the_checker_rejects_decides_nothing():
    instance = build(NO)
    wider = replace(instance, arcs=(replace(instance.arcs[0], capacity=3), *instance.arcs[1:]))
    result = compare(NO, wider)
    assert (result.flow_exists, result.agree, result.certificate) == (None, None, None)
    assert "the checker rejects" in result.reason


@pytest.mark.parametrize(("module", "answers"), [(partition, (None, False)), (splitting, (False, None))])
def test_a_search_that_gives_up_is_undecided(monkeypatch, module, answers):
    monkeypatch.setattr(module, "MAX_STATES", 0)
    result = compare(NO, build(NO))
    assert (result.witness_exists, result.flow_exists, result.agree) == (*answers, None)
    assert "gave up" in result.reason


def test_the_sweep_meets_both_answers_and_reports_a_side_that_errs(monkeypatch):
    honest = sweep()
    small = sum(map(brute_force, combinations_with_replacement(range(1, 5), 6)))
    assert (honest.yes, honest.no, honest.failures) == (small + 3, 84 - small + 6, ())
    monkeypatch.setattr(equivalence, "find_partition", lambda weights: None)
    failures = sweep().failures
    assert len(failures) == honest.yes
    assert failures[0] == "weights 1 1 1 1 1 1: there is a flow, but no partition"
