"""Each property catches a planted fault, and a failure is shrunk, saved and repeated."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest
from hypothesis import given

import dcmcf
from certify.problem.document import instance_from_document
from dcmcf.api.generating import generate_partition, generate_sat
from dcmcf.api.reducing import flow_from_assignment
from dcmcf.testing import instances, trial
from dcmcf.testing.programs import running
from dcmcf.testing.programs.handover import handed_over, instance_file
from tests.certify.models.cases import CROSSING, EXAMPLES, STRANDED, TWO_LINKS, parallel

FILES = ["{instance}", "{flow}"]
posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals and sh")


def faulty(fault):
    return [sys.executable, "-S", "-I", str(Path(__file__).with_name("faulty.py")), fault, *FILES]


def writing(text):
    return [
        sys.executable,
        "-S",
        "-I",
        "-c",
        "import sys; open(sys.argv[3], 'w').write(sys.argv[1])",
        text,
        *FILES,
    ]


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("fault", "options", "name", "reason"),
    [
        ("greedy", {}, "feasible", "delay exceeds the limit"),
        ("rounding", {"tolerance": 0}, "feasible", "delay exceeds the limit"),
        ("idle", {}, "positive", "the throughput is 0"),
        ("boast", {}, "throughput", "gamma is given as 0.5005, and the flow carries 0.5"),
        ("optimal", {"skip": ["units", "names"]}, "upper-bound", "a feasible flow reaches"),
        ("none", {"ratio": "90%", "skip": ["units", "names"]}, "ratio", "the share is below 0.9"),
        ("epsilon", {}, "units", "it should be 5, and it is 1"),
        ("order", {"skip": "units"}, "names", "in reverse order"),
        ("exit", {}, "crash", "exited with code 1; its last line: out of memory"),
        pytest.param("signal", {}, "crash", "killed by signal 9", marks=posix),
        ("chatter", {}, "endless-output", "printed more than 8 MiB"),
        ("flood", {}, "endless-output", "wrote a flow of more than 32 MiB"),
        ("silent", {}, "unreadable-output", "wrote no file at {flow}"),
        ("nan", {}, "unreadable-output", "NaN"),
        ("stranger", {}, "unreadable-output", "{flow}: flow[0]: unknown arc 'nowhere'"),
    ],
)
def test_a_planted_fault_is_found_and_named(fault, options, name, reason):
    result = trial(faulty(fault), shrink_time=0, timeout=120, **options)
    assert (result.passed, result.property, result.minimal) == (False, name, False)
    assert reason in result.reason and reason in (result.instance.parent / "failure.txt").read_text()
    assert (result.instance.parent / "counterpart" / "flow.json").exists() == (name in ("units", "names"))


def test_a_sound_program_passes_and_leaves_nothing(inline, tmp_path):
    result = inline("test", "--examples", 4, "--junit", "j.xml", "--json", "--", *faulty("modest"))
    assert (result.returncode, result.json["passed"], result.json["examples"]) == (0, True, 4)
    assert (result.json["held"]["upper-bound"], result.json["held"]["names"]) == (12, 4)
    assert "example 1 of 4" in result.stderr and os.listdir(tmp_path) == ["j.xml"]
    assert [case.get("name") for case in ElementTree.parse("j.xml").iter("testcase")] == [
        *result.json["held"]
    ]


def test_rounding_errors_and_traces_are_within_the_tolerance():
    assert trial(faulty("rounding"), instance=TWO_LINKS, skip=["units", "names"]).passed


def test_no_flow_is_right_where_the_optimum_is_0():
    assert trial(writing("[]"), instance=STRANDED, ratio=1).passed


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("commodity,path,x\nk,a,1\n", None),
        (
            '{"format": "dcmcf-certificate", "version": 1, "lower": {"flow": []}, "upper": {"gamma": "2"}}',
            "upper-bound",
        ),
        ('{"flow": [], "upper": {}}', "unreadable-output"),
        (
            '[{"commodity": "k", "path": ["a"], "x": 1}, {"commodity": "k", "path": ["b"], "x": -0.1}]',
            "feasible",
        ),
    ],
)
def test_each_form_of_an_answer_is_read(text, name):
    assert trial(writing(text), instance=TWO_LINKS, skip=["positive", "units", "names"]).property == name


def test_a_bound_that_cannot_be_held_against_the_optimum_is_undecided(inline):
    dcmcf.save(parallel([2] * 6, *[(1, 1, "abcdef")] * 3), "large.json")
    result = inline(
        "test", "--instance", "large.json", "--skip", "units", "--skip", "names", "--", *faulty("modest")
    )
    assert result.returncode == 3 and "too many to enumerate" in result.stdout


@pytest.fixture
def seen(monkeypatch):
    """The instances that a stand-in is given. "stall" takes 98 s on two commodities, and hangs on three."""
    given = []

    def execute(program, arguments, log, flow):
        given.append(instance_from_document(json.loads(Path(arguments[1]).read_text())))
        flow.write_text("[]")
        count = len(given[-1].commodities) if "stall" in arguments else 0
        return (
            ("hang", f"{program.timeout:g} s") if count > 2 or (count == 2 and program.timeout < 99) else None
        )

    monkeypatch.setattr(running.Program, "_execute", execute)
    return given


def test_the_seed_decides_the_examples_and_none_repeats(seen):
    for seed in (0, 0, -1):
        assert (
            trial(["x", *FILES], examples=12, seed=seed, skip=["positive", "units", "names"]).examples == 12
        )
    assert seen[:12] == seen[12:24] != seen[24:] and len(set(seen[:12])) == 12


@pytest.mark.parametrize(("timeout", "commodities"), [(50, 2), (99, 3)])
def test_a_hang_is_shrunk_in_haste_and_confirmed_in_full(seen, timeout, commodities):
    result = trial(["stall", *FILES], timeout=timeout, skip=["positive", "units", "names"])
    assert (result.property, result.reason, result.minimal) == ("hang", f"{timeout} s", commodities == 2)
    assert len(dcmcf.load(result.instance).commodities) == commodities


def test_an_interrupted_search_saves_its_failure(seen):
    def interrupt(line):
        if "fails" in line:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        trial(["x", *FILES], output="kept", on_progress=interrupt)
    assert [dcmcf.load(file) for file in Path("kept").glob("positive-*/instance.json")] == seen


def _ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@posix
@pytest.mark.parametrize("interrupted", [False, True])
def test_a_hung_program_is_killed_with_its_children(inline, monkeypatch, interrupted):
    # One child loses its parent, and the other leaves the process group.
    leaver = "import os, time; os.setsid(); print(os.getpid(), flush=True); time.sleep(600)"
    script = f'(sleep 600 & echo $! >> pids); "$0" -S -c "{leaver}" >> pids & wait'
    clock = running.time

    def pids():
        return Path("pids").read_text().split() if os.path.exists("pids") else []

    def monotonic():
        """Time runs out once both children are there."""
        if interrupted and len(pids()) == 2:
            raise KeyboardInterrupt
        return clock.monotonic() + 1000 * (len(pids()) == 2)

    monkeypatch.setattr(running, "time", type("Clock", (), {"monotonic": monotonic, "sleep": clock.sleep}))
    result = inline(
        "test", "--timeout", 500, "--shrink-time", 0, "--", "sh", "-c", script, sys.executable, *FILES
    )
    assert result.returncode == (130 if interrupted else 1)
    assert interrupted or "hang\nthe program was still running after 500 s" in result.stdout
    for _ in range(1000):
        if all(_ended(int(pid)) for pid in pids()):
            return
        clock.sleep(0.01)
    pytest.fail("a child is still running")


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_the_bug_in_the_c_solver_is_shrunk_saved_and_tried_first(inline):
    def build(*flags):
        subprocess.run(["cc", *flags, "-o", "toy solver", EXAMPLES / "toy_solver.c"], check=True)

    build()
    command = [
        "test",
        "--examples",
        20,
        "-o",
        "found",
        "--json",
        "--junit",
        "j.xml",
        "--",
        "./toy solver",
        *FILES,
    ]
    first = inline(*command)
    assert (first.returncode, first.json["property"], first.json["minimal"]) == (1, "feasible", True)
    smallest = dcmcf.load(first.json["instance"])
    assert ([arc.capacity for arc in smallest.arcs], len(smallest.commodities)) == ([1], 2)
    assert ElementTree.parse("j.xml").find(".//failure").get("message") == first.json["reason"]

    again = inline(*command).json
    assert (again["examples"], again["instance"]) == (1, first.json["instance"])
    lines = Path(again["instance"]).with_name("failure.txt").read_text().splitlines()
    assert lines[-1] == again["repeat"] and inline(*shlex.split(lines[-1])[1:]).returncode == 1
    assert subprocess.run(shlex.split(lines[3])).returncode == 0
    build("-DFIXED")
    assert inline(*command).json["passed"]


def test_scip_behind_its_wrapper_is_optimal():
    command = [sys.executable, EXAMPLES / "scip_solver.py", *FILES, "100"]
    result = trial(command, instance=CROSSING, ratio=0.999, skip=["units", "names"], timeout=200)
    assert result.passed and {"ratio", "upper-bound"} <= result.held.keys()


@given(instances())
def test_the_file_is_a_decimal_instance_that_admits_no_new_flow(instance):
    handed = handed_over(instance, 7)
    text = instance_file(handed).decode()
    assert instance_from_document(json.loads(text)) == handed == handed_over(handed) and "/" not in text
    for new, old in zip(handed.arcs, instance.arcs, strict=True):
        assert new.capacity <= old.capacity and new.latency >= old.latency
    for new, old in zip(handed.commodities, instance.commodities, strict=True):
        assert (
            new.size >= old.size
            and old.max_delay * Fraction(999_999, 10**6) <= new.max_delay <= old.max_delay
        )


def test_a_folder_is_scored_against_its_manifest(inline, monkeypatch):
    yes, _ = generate_sat(seed=0, size=4, folder="set")["instances"]
    flow = [
        vars(entry) | {"x": 0.6} for entry in flow_from_assignment(f"set/{yes['cnf']}", yes["assignment"])
    ]
    answers = {"yes-4-1": {"flow": flow, "upper": 1}, "no-4-1": {"flow": [], "upper": 0.9}}

    def execute(program, arguments, log, file):
        file.write_text(json.dumps(answers[json.loads(Path(arguments[1]).read_text())["name"]]))

    def scored(*options):
        return inline("test", "--folder", "set", "--skip", "positive", "--json", *options, "--", "x", *FILES)

    monkeypatch.setattr(running.Program, "_execute", execute)
    result = scored()
    assert (result.returncode, result.json["solved"], result.json["scores"][0]["throughput"]) == (0, 2, 0.6)
    assert scored("--ratio", 0.7).json["property"] == "ratio"
    answers["no-4-1"]["upper"], answers["yes-4-1"]["upper"] = 1, 0.9
    result = scored("--junit", "j.xml")
    assert (result.returncode, result.json["solved"], result.json["property"]) == (1, 0, "upper-bound")
    assert ElementTree.parse("j.xml").getroot().attrib.items() >= {("tests", "2"), ("failures", "1")}

    answers["yes-4-1"]["upper"] = None
    Path("set/manifest.json").write_text(Path("set/manifest.json").read_text().replace('"yes"', '"no"'))
    assert "the manifest says NO, but a feasible flow reaches 1/2" in scored().json["error"]


def test_a_folder_of_the_papers_networks_is_scored():
    generate_partition(seed=0, families="yes", folder="set")
    (score,) = trial(writing('{"flow": [], "upper": 0.999}'), folder="set", skip="positive").scores
    assert (score.answer, score.solved, score.property) == ("yes", False, "upper-bound")


@pytest.mark.parametrize("tolerance", ["1e-5", 0])
def test_the_best_answer_on_the_rounded_network_solves_it(tolerance):
    generate_partition(seed=0, families="yes", folder="set", certificates=True)
    nearly = 1 - Fraction(1, 10**13)
    flow = dcmcf.load_certificate("set/yes-6-1.cert.json").lower.flow
    entries = [vars(entry) | {"x": str(entry.x * nearly)} for entry in flow]
    program = writing(json.dumps({"flow": entries, "upper": str(nearly)}))
    result = trial(program, folder="set", tolerance=tolerance, ratio=1)
    assert result.passed and result.scores[0].solved


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("-- ./missing {instance} {flow}", "./missing: cannot be run"),
        ("-- x {instance}", "must hold {flow}"),
        ("--examples 0 -- x {instance} {flow}", "examples: expected at least 1"),
        ("--ratio 1.5 -- x {instance} {flow}", "ratio: expected a number from 0 to 1"),
        ("--timeout 0 -- x {instance} {flow}", "timeout: it must be more than 0"),
        ("--timeout nan -- x {instance} {flow}", "timeout: 'nan' is not a finite number"),
        ("--skip feasible -- x {instance} {flow}", "not one of positive, units, names"),
        ("-o taken/inside -- x {instance} {flow}", "is not a folder"),
        ("--folder . -- x {instance} {flow}", "manifest.json: cannot be read"),
        ("--folder . --instance taken -- x {instance} {flow}", "exclude each other"),
    ],
)
def test_bad_input_is_explained_and_writes_nothing(inline, tmp_path, arguments, reason):
    (tmp_path / "taken").write_text("mine")
    result = inline("test", "--junit", "j.xml", *arguments.split())
    assert result.returncode == 2 and reason in result.stderr and os.listdir(tmp_path) == ["taken"]


def test_without_hypothesis_one_line_says_what_to_install(inline, monkeypatch):
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    result = inline("test", "--", "x", *FILES)
    assert (result.returncode, result.stderr) == (
        2,
        "error: dcmcf test needs the testing extra: pip install hypothesis\n",
    )


def test_a_stored_folder_is_scored_and_its_certificates_hold():
    stored = Path(__file__).parents[3] / "fixtures" / "generated-sat"
    result = trial(writing('{"flow": [], "upper": 1}'), folder=stored, skip="positive")
    assert result.passed and [score.answer for score in result.scores] == ["yes", "no"]
    yes, no = (dcmcf.check(stored / f"{score.name}.cert.json") for score in result.scores)
    assert (yes.lower, no.upper) == (1, Fraction(1, 2))
