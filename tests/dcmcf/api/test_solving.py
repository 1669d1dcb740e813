import json
import os
import signal
import subprocess
import sys
import threading
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import dcmcf
from certify.search import race, runners
from certify.search.messages import Compiling
from certify.search.paths import routing
from certify.workers import Worker
from dcmcf.api import solving
from dcmcf.testing import enumerated_flow, rescaled
from tests.certify.search.networks import uneven

TWO_LINKS = Path(__file__).parents[3] / "examples" / "two-links.json"
OPTIMUM = Fraction(26, 9)  # 2 − 1/1 on one link, and 3 − 1/(1 − 1/10) on the other


def test_the_gap_is_reached_and_progress_only_improves(tmp_path):
    seen = []
    result = dcmcf.solve(
        dcmcf.load(TWO_LINKS), gap=1e-6, time_limit=200, output=tmp_path / "c", on_progress=seen.append
    )
    assert result.lower <= OPTIMUM < result.upper
    assert (result.status, result.notes) == ("gap", ())
    assert 0 < result.gap <= 1e-6
    assert [s.lower for s in seen] == sorted(s.lower for s in seen)
    assert [s.upper for s in seen] == sorted((s.upper for s in seen), reverse=True)
    assert dcmcf.check(tmp_path / "c") == dcmcf.Verdict(True, result.lower, result.upper, strict=True)


@pytest.mark.parametrize("seed", [0, 1])
def test_unequal_capacities_limits_and_latencies(seed):
    result = dcmcf.solve(uneven(seed), time_limit=200)
    assert (result.status, result.notes) == ("gap", ())
    assert dcmcf.check(result.certificate).valid


def test_there_is_an_interval_however_short_the_time():
    result = dcmcf.solve(dcmcf.load(TWO_LINKS), time_limit=1e-6)
    assert result.status == "time limit"
    assert 0 < result.lower <= OPTIMUM < result.upper
    assert dcmcf.check(result.certificate).valid


@pytest.mark.parametrize(
    ("rate", "size"), [(10**250, Fraction(1, 10**250)), (Fraction(1, 10**250), 10**250)], ids=["huge", "tiny"]
)
def test_a_throughput_beyond_the_floats(cli, tmp_path, rate, size):
    dcmcf.save(rescaled(dcmcf.load(TWO_LINKS), rate=rate, size=size), tmp_path / "i")
    exact = cli("solve", "i", "--gap", "1%", "-o", "c", "--json").json["exact"]
    lower, upper = Fraction(exact["lower"]), Fraction(exact["upper"])
    assert lower <= OPTIMUM * rate / size < upper <= lower * Fraction(101, 100)
    assert cli("check", "c", "--json").json["exact"] == exact


def test_a_pipe_gets_one_certificate(cli):
    lines = cli("solve", TWO_LINKS, "--gap", "1%", "-o", "/dev/stdout").stdout.splitlines()
    assert [line.startswith("{") for line in lines[:2]] == [True, False]


def test_an_optimum_of_zero_comes_with_its_cause(cli, tmp_path):
    instance = dcmcf.load(TWO_LINKS)
    dcmcf.save(
        replace(instance, commodities=[replace(instance.commodities[0], max_delay="13/30")]), tmp_path / "i"
    )
    solved = cli("solve", "i", "-o", "c", "--json")
    assert (solved.returncode, solved.json["status"]) == (0, "zero")
    assert [solved.json[key] for key in ("lower", "upper", "gap")] == [0, 0, 0]
    assert "'k' has no path within its delay limit" in solved.json["notes"][-1]
    assert cli("check", "c", "--json").json["upper"] == 0


@pytest.mark.parametrize("method", ["greedy", "big-m"])
def test_the_papers_methods_get_a_certified_upper_bound(cli, tmp_path, method):
    instance = uneven(2, nodes=4, links=5, commodities=3, paths=2)
    dcmcf.save(instance, tmp_path / "i")
    solved, best = (
        cli("solve", "i", "--method", method, "-o", "c", "--json").json,
        enumerated_flow(instance).gamma,
    )
    assert 0 < solved["lower"] <= best * (1 + 1e-6)
    assert best < solved["upper"] < 3 * best
    assert ("uncertified_bound" in solved["details"]) == (method == "big-m")
    assert cli("check", "c", "--json").json["exact"] == solved["exact"]


def test_the_command_reports_outward_and_writes_its_files(cli, tmp_path):
    solved = cli("solve", TWO_LINKS, "--gap", "1%", "-o", "c", "--routing", "r.csv", "--json")
    lower, upper = (Fraction(solved.json["exact"][key]) for key in ("lower", "upper"))
    assert Fraction(solved.json["lower"]) <= lower < upper <= Fraction(solved.json["upper"])
    assert upper / lower - 1 <= Fraction(solved.json["gap"]) <= 0.01
    assert "<= optimum <=" in solved.stderr
    assert cli("audit", TWO_LINKS, "r.csv", "--json").json["feasible"]
    assert "over the 2 candidate paths" in cli("check", "c", "--instance", TWO_LINKS).stdout


@pytest.mark.parametrize(
    "flags",
    [
        ["--time-limit", "0"],
        ["--time-limit", "nan"],
        ["--gap", "-1"],
        ["--gap", "wide"],
        ["--method", "luck"],
        ["--seed", "-1"],
        ["--cores", "0"],
        ["--start", "missing"],
        ["--start", "c"],
        ["--method", "approximation", "--alpha", "1"],
        ["--routing", "nowhere/r.csv"],
    ],
)
def test_bad_options_leave_the_old_certificate(cli, tmp_path, flags):
    (tmp_path / "c").write_text("old")
    result = cli("solve", TWO_LINKS, "-o", "c", *flags)
    assert result.returncode == 2
    assert len(result.stderr.splitlines()) == 1
    assert (tmp_path / "c").read_text() == "old"


def test_ctrl_c_leaves_the_best_certificate(tmp_path):
    dcmcf.save(uneven(0, nodes=20, links=45, commodities=200, paths=8), tmp_path / "i")
    command = [
        sys.executable,
        "-m",
        "dcmcf",
        "solve",
        "i",
        "--gap",
        "0",
        "--time-limit",
        "200",
        "-o",
        "c",
        "--json",
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True, **pipes) as process:
        assert "optimum" in process.stderr.readline()
        assert "optimum" in process.stderr.readline()
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate(timeout=100)
    assert (process.returncode, json.loads(out)["status"]) == (130, "interrupted")
    assert "Traceback" not in err
    assert str(dcmcf.check(tmp_path / "c").lower) == json.loads(out)["exact"]["lower"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c", "i"]


@pytest.fixture
def in_workers(monkeypatch):
    """No network is tried in the calling process first."""
    monkeypatch.setattr(routing, "_FEW_PATHS", 0)


@pytest.mark.parametrize("victims", [[0], [1], [0, 1]])
def test_a_crashed_worker_costs_only_its_results(monkeypatch, tmp_path, in_workers, victims):
    started = []

    class Doomed(race.Worker):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            if len(started) in victims:
                os.kill(self.pid, signal.SIGKILL)
            started.append(self)

    monkeypatch.setattr(race, "Worker", Doomed)
    result = dcmcf.solve(dcmcf.load(TWO_LINKS), gap=0, time_limit=1.5, cores=2, output=tmp_path / "c")
    assert any("stopped: the process died" in note for note in result.notes)
    assert dcmcf.check(tmp_path / "c") == dcmcf.Verdict(True, result.lower, result.upper, strict=True)


@pytest.mark.parametrize(("cores", "workers"), [(1, ["both"]), (2, ["bounds", "flows"])])
def test_workers_reach_the_gap_on_the_cores_that_they_are_given(monkeypatch, in_workers, cores, workers):
    started = []

    class Counted(race.Worker):
        def __init__(self, runner, *arguments, **options):
            super().__init__(runner, *arguments, **options)
            if runner is not runners.stopgap:
                started.append(runner.__name__)

    monkeypatch.setattr(race, "Worker", Counted)
    result = dcmcf.solve(uneven(1), cores=cores, time_limit=200)
    assert (result.status, result.notes, started) == ("gap", (), workers)


def test_a_tiny_network_needs_no_worker_and_no_compiler():
    script = f"""
import subprocess, sys, dcmcf
from certify.search import runners
subprocess.Popen, runners._PLAIN_SECONDS = None, 100
print(dcmcf.solve(dcmcf.load({str(TWO_LINKS)!r})).status, {{"numba", "scipy"}} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "gap set()\n"


def test_solving_in_the_calling_process_leaves_its_highs_alone():
    script = f"""
import highspy, dcmcf
def own():
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 3)
    solver.addVar(0, 1)
    return solver.run() == highspy.HighsStatus.kOk
for _ in range(2):
    print(dcmcf.solve(dcmcf.load({str(TWO_LINKS)!r})).certificate.upper.proof["kind"], own())
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "refutation True\n" * 2


def test_a_first_run_makes_progress_while_it_compiles_in_a_process_that_can_be_killed(
    monkeypatch, in_workers
):
    started = []

    def compiling(runner, job, inbox):
        if runner is runners.stopgap:
            started.append(Worker(runner, job, inbox=inbox))
            return started[-1]
        return race.Errand(lambda channel: channel.send(Compiling()), inbox=inbox)

    monkeypatch.setattr(race, "Worker", compiling)
    assert dcmcf.solve(dcmcf.load(TWO_LINKS), time_limit=200).status == "gap"
    assert len(started) == 1


def test_a_proof_that_came_in_time_counts_though_the_caller_was_busy(monkeypatch):
    instance, sent = dcmcf.load(TWO_LINKS), threading.Event()
    proved = dcmcf.solve(instance).certificate.upper

    def proving(channel, job):
        channel.send("a note")
        channel.send(proved)
        sent.set()

    def dawdle(solution):
        if solution.notes and solution.upper > proved.gamma:
            sent.wait()
            time.sleep(1)

    monkeypatch.setattr(runners, "at_once", proving)
    assert dcmcf.solve(instance, time_limit=1, on_progress=dawdle).upper == proved.gamma


def lie(channel, job):
    proof = {"kind": "refutation", "unit": "1/1000", "scale": 10**6, "steps": [{"rule": "empty"}]}
    with runners._standing(channel, job, 1) as standing:
        standing.publish(dcmcf.Upper(job.news.lower, proof))


def test_a_proof_that_the_checker_rejects_is_discarded(monkeypatch):
    from tests.dcmcf.api import test_solving

    monkeypatch.setattr(runners, "bounds", test_solving.lie)
    result = dcmcf.solve(dcmcf.load(TWO_LINKS), method="all-paths", time_limit=200)
    assert result.notes == ("a proof was discarded: upper bound: step 0 (empty): the case is not empty",)
    assert result.upper > OPTIMUM


def test_an_unsatisfiable_formula_is_refuted_with_no_knowledge_of_formulas():
    clauses = [[a, b, c] for a in (1, -1) for b in (2, -2) for c in (3, -3)]
    result = dcmcf.solve(dcmcf.reduce(cnf=clauses).instance, gap=0.1, time_limit=200)
    assert result.upper < Fraction(1, 2)


def ladder(rungs=11):
    """Ten short paths share one thin link; a slower way round is ten times as wide."""
    arcs = [dcmcf.Arc("thin", "s", "m", 11), dcmcf.Arc("round", "s", "t", 101, "1/2")]
    arcs += [dcmcf.Arc(f"rung {i}", "m", "t", 1000) for i in range(rungs)]
    return dcmcf.Instance("ladder", arcs, [dcmcf.Commodity("k", "s", "t", 1, "3/2")])


def test_default_candidates_do_not_mislead(cli, tmp_path):
    dcmcf.save(ladder(), tmp_path / "i")
    solved = cli("solve", "i", "--json").json
    assert (solved["paths"], solved["status"]) == ("candidates", "gap")
    assert solved["upper"] < 11 < 110 < solved["beyond_candidates"] < 111
    assert [link["id"] for link in solved["summary"]["limiting_links"]] == ["thin"]


@pytest.mark.parametrize(
    ("options", "surveyed"),
    [
        ({}, True),
        ({"max_hops": 2}, True),
        ({"paths": 10}, False),
        ({"paths": "all"}, False),
        ({"max_hops": 1}, False),
    ],
)
def test_only_default_candidates_that_leave_paths_out_are_looked_beyond(options, surveyed):
    widened = solving._widened(dcmcf.load(ladder(), **options))
    assert widened == (dcmcf.load(ladder(), **options, paths="all") if surveyed else None)


def test_other_paths_may_serve_a_demand_that_the_candidates_strand():
    instance = dcmcf.load(ladder())
    paths = instance.commodities[0].paths
    assert ("round",) not in paths
    slow = [replace(arc, latency=2) if arc.id == "thin" else arc for arc in instance.arcs]
    result = dcmcf.solve(replace(instance, arcs=slow))
    assert (result.status, result.upper) == ("zero", 0)
    assert 99.9 < result.beyond_candidates <= 100


def test_all_paths_of_a_network_that_has_too_many_to_list(cli, tmp_path):
    """Each of 12 nodes is joined to each, and what leaves the source is at most 11 × (2 − 1/limit)."""
    arcs = [
        dcmcf.Arc(f"{u}>{v}", u, v, 2 if u == 0 else 1000) for u in range(12) for v in range(12) if u != v
    ]
    dcmcf.save(dcmcf.Instance("dense", arcs, [dcmcf.Commodity("k", 0, 1, 1, 10, "all")]), tmp_path / "i")
    solved = cli("solve", "i", "-o", "c", "--routing", "r.csv", "--json").json
    assert (solved["paths"], solved["status"], solved["beyond_candidates"]) == ("all", "gap", None)
    assert solved["lower"] <= 20.9 <= solved["upper"] * 1.0001
    shares = {link["from"]: link["share"] for link in solved["summary"]["limiting_links"]}
    assert shares == {"0": pytest.approx(1 / 11, rel=0.01)}

    instance, flow = dcmcf.load(tmp_path / "i"), dcmcf.load_certificate(tmp_path / "c").lower.flow
    assert dcmcf.audit(instance, tmp_path / "r.csv").feasible
    doubled = [replace(entry, x=2 * entry.x) for entry in flow]
    assert dcmcf.check(dcmcf.repair(instance, doubled)).lower == pytest.approx(solved["lower"])
    assert dcmcf.write_report(tmp_path / "c", tmp_path / "page").valid
    assert "over every simple path" in (tmp_path / "page").read_text()
