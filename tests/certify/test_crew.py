import os
import sys

import pytest

from certify.crew import Crew, usable_cores
from dcmcf import InputError
from tests.certify import jobs


def test_each_item_gets_a_process_and_results_keep_their_order():
    with Crew(3) as crew:
        assert (crew.map(jobs.Counter(), ["a"]), crew.assembled) == ([("a", 1, os.getpid())], False)
        items, _, pids = zip(*crew.map(jobs.Counter(), "abc"), strict=True)
    assert (items, len(set(pids))) == (tuple("abc"), 3)
    with pytest.raises(ProcessLookupError):
        os.kill(pids[1], 0)


def test_a_kept_function_keeps_its_state_across_other_jobs():
    kept = jobs.Counter()
    with Crew(2) as crew:
        rounds = [(kept, True), (jobs.Counter(), False), (kept, True), (jobs.Counter(), True)]
        assert [crew.map(function, "ab", keep=keep)[1][1] for function, keep in rounds] == [1, 1, 2, 1]


def test_the_item_of_a_worker_that_dies_is_done_here():
    with Crew(2) as crew:
        assert crew.map(jobs.dies_unless_in, [os.getpid()] * 2) == [os.getpid()] * 2
        assert crew.map(abs, [-1, -2]) == [1, 2]


def test_a_job_that_raises_leaves_no_answer_for_the_next():
    with Crew(2) as crew:
        with pytest.raises(TypeError):
            crew.map(abs, ["no number", -1])
        assert crew.map(bool, [0, 0]) == [False, False]


def test_the_item_of_a_worker_that_cannot_start_is_done_here(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    with Crew(2) as crew:
        assert (crew.map(abs, [-1, -2]), crew.assembled) == ([1, 2], False)


@pytest.mark.parametrize("asked", [0, -1, 1.5, True, "2"])
def test_cores_are_a_positive_whole_number(asked):
    with pytest.raises(InputError, match="at least 1"):
        usable_cores(asked)
