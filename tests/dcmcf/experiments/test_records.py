from dataclasses import replace

import pytest

from certify.problem.errors import InputError
from dcmcf.experiments.records import append, open_results, read_rows
from tests.dcmcf.experiments.samples import row, search

ROWS = [
    row(1, "heuristic", "greedy", instance='=São "Tomé", 1', lower=1.234, seconds=1e-07, seed=0),
    search(2, "auto", "solved", 0.125, 0.0, certified=True, upper=1e300, tree_nodes=12, note="é; b"),
]


@pytest.fixture(params=["results.csv", "results.jsonl"])
def results(request, tmp_path):
    path = tmp_path / request.param
    assert open_results(path, print) == open_results(path, print) == []
    for item in ROWS:
        append(path, item)
    return path


def test_rows_come_back_as_they_were_written(results):
    assert read_rows(results) == open_results(results, print) == ROWS


def test_a_file_cut_anywhere_in_a_row_keeps_its_whole_rows_and_can_be_continued(results):
    content = results.read_bytes()
    ends = [len(content[: content.index(item.fingerprint.encode())]) + 23 for item in ROWS]
    ends = [end + 2 * (results.suffix == ".jsonl") for end in ends]
    cuts = {*range(4, len(content), 23), *(end + step for end in ends for step in (-2, -1, 0, 1))}
    for cut in cuts | {content.find("é".encode(), start) + 1 for start in (0, ends[0])} - {0}:
        results.write_bytes(content[:cut])
        whole = ROWS[: sum(cut >= end for end in ends)]
        assert open_results(results, lambda _: None) == whole, cut
        append(results, ROWS[1])
        assert read_rows(results) == [*whole, ROWS[1]]


@pytest.mark.parametrize("name", ["other.csv", "other.jsonl"])
@pytest.mark.parametrize(
    "content",
    [b"from,to\ns,t\n", b"no newline", b'{"instance": {"arcs": []}}\n', b'{"instance": {"arcs": []}}'],
)
def test_another_file_is_left_alone(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError):
        open_results(tmp_path / name, print)
    assert (tmp_path / name).read_bytes() == content


@pytest.mark.parametrize(("old", "new"), [("1.234", "NaN"), ("greedy", "Greedy"), ("finished", "done")])
def test_a_damaged_row_is_named(results, old, new):
    results.write_bytes(results.read_bytes().replace(old.encode(), new.encode()))
    with pytest.raises(InputError, match=f"(?i)line [12].*{new}"):
        read_rows(results)


def test_a_result_stands_only_for_the_same_question():
    finished, hurried = row(1, "heuristic", "greedy"), search(1, "s", "time limit")
    assert finished.answers(replace(finished, time_limit=5.0)) and hurried.answers(hurried)
    for change in ({"time_limit": 5.0}, {"target_gap": 0.01}, {"bounds": "tightened"}, {"method": "t"}):
        assert not hurried.answers(replace(hurried, **change))
    assert not finished.answers(row(2, "heuristic", "greedy"))
