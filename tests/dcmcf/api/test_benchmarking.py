from dataclasses import replace
from itertools import permutations

import pytest

from certify.problem.errors import InputError
from certify.problem.instance import Arc, Commodity, Instance
from dcmcf import __version__
from dcmcf.api.benchmarking import bench
from dcmcf.api.generating import generate_random
from dcmcf.api.loading import save
from dcmcf.api.relaxing import relax
from dcmcf.experiments.plan import random_family
from dcmcf.experiments.records import append, read_rows
from tests.dcmcf.experiments.samples import two_links


def test_the_relaxations_agree_with_relax_and_record_how_to_repeat_them(tmp_path):
    family = {"random": 1, "seed": 7, "nodes": [5], "commodities": [3], "random_paths": 3}
    rows = bench(output=tmp_path / "r.csv", parts=["relaxations"], bounds="tightened", **family).rows
    instance = generate_random(nodes=5, links=rows[0].arcs // 2, commodities=3, seed=7, paths=3)
    assert len(rows) == 8 and set(read_rows(tmp_path / "r.csv")) == set(rows)
    for row in rows:
        assert (row.instance, row.seed, row.status) == (instance.name, 7, "finished")
        assert f"dcmcf {__version__}" in row.versions and "clarabel" in row.versions
        if row.method in ("big-m", "env"):
            assert row.upper == pytest.approx(relax(instance, model=row.method, bounds="tightened").value)
    assert 0 < max(row.lower or 0 for row in rows) <= min(row.upper for row in rows if row.upper) * (1 + 1e-6)


def test_scip_and_our_solver_close_the_gap_and_only_ours_is_certified(tmp_path):
    scip, ours = bench(
        two_links(), output=tmp_path / "r.csv", parts=["exact"], methods=["s", "auto"], time_limit=200
    ).rows
    for row in (scip, ours):
        assert row.status == "solved" and row.lower <= 3 <= row.upper * (1 + 1e-6) and row.gap < 0.0011
    assert (scip.certified, ours.certified) == (False, True)


def test_an_interrupted_run_resumes_and_a_failure_is_tried_again(tmp_path):
    def interrupt(line):
        if line.startswith("[3/"):
            raise KeyboardInterrupt

    options = {"output": tmp_path / "r.jsonl", "parts": ["heuristics"], "cores": 1}
    with pytest.raises(KeyboardInterrupt):
        bench(two_links(), on_note=interrupt, **options)
    before = read_rows(options["output"])
    append(options["output"], replace(before[2], kind="relaxation", method="env", status="failed: crash"))
    result = bench([two_links(), two_links()], **options)
    assert (len(before), result.resumed, list(result.rows[:3])) == (3, 3, before)
    assert result.rows[3].upper == pytest.approx(3) and len(read_rows(options["output"])) == 5


def test_the_command_goes_on_past_a_failure_and_a_changed_file_is_a_new_instance(cli, tmp_path):
    stranded = Instance("net", [Arc("a", "s", "t", 2)], [Commodity("k", "s", "t", 1, "1/4", "all")])
    save(stranded, tmp_path / "net.json")
    save(two_links("wide", 10**200), tmp_path / "wide.json")
    options = ("--part", "exact", "--method", "s", "-o", "r.csv")
    first = cli("bench", "wide.json", "net.json", *options)
    assert first.returncode == 3 and "orders of magnitude" in first.stdout and "optimum is 0" in first.stdout
    assert cli("bench", "net.json", *options, "--json").json["resumed"] == 1
    save(two_links("net"), tmp_path / "net.json")
    last = cli("bench", "net.json", *options, "--json")
    assert (last.returncode, last.json["resumed"]) == (0, 0)
    assert last.json["instances"][0]["exact"]["s"]["status"] == "solved"


def test_paths_too_many_to_list_are_refused_at_once_unless_only_our_solver_runs(tmp_path, monkeypatch):
    arcs = [Arc(f"{u}>{v}", u, v, 2) for u, v in permutations("abcdefghijklmn", 2)]
    complete = Instance("complete", arcs, [Commodity("k", "a", "b", 1, 1, "all")])
    monkeypatch.setattr("certify.problem.candidates.MAX_PATHS", 100)
    with pytest.raises(InputError, match="'complete' has too many paths to list"):
        bench(complete, output=tmp_path / "r.csv")
    assert not list(tmp_path.iterdir())
    (row,) = bench(complete, output=tmp_path / "r.csv", parts="exact", methods="auto", gap=1e6).rows
    assert row.certified and 0 < row.lower <= 1 <= row.upper


def test_a_larger_family_extends_the_smaller():
    short, long = (list(random_family(count, 3, (5, 8), (4, 30), 2)) for count in (2, 4))
    assert short == long[:2] and [seed for _, seed in long] == [3, 4, 5, 6]
    assert [len(instance.commodities) for instance, _ in long] == [4, 30, 4, 30]


@pytest.mark.parametrize(
    "options",
    [
        {"output": "r.txt"},
        {"output": "missing/r.csv"},
        {"instances": []},
        {"instances": ["missing.json"]},
        {"parts": ["all"]},
        {"parts": []},
        {"methods": ["greedy"]},
        {"bounds": "tight"},
        {"time_limit": float("nan")},
        {"gap": -1},
        {"cores": 0},
        {"random": -1},
        {"seed": -1},
        {"random": 1, "nodes": [3], "commodities": [7]},
    ],
)
def test_bad_options_are_refused_before_anything_is_written(tmp_path, monkeypatch, options):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError):
        bench(**{"instances": [two_links()], "output": "r.csv"} | options)
    assert not list(tmp_path.iterdir())
