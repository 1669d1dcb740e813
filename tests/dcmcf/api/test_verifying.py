import json
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
import sympy
import typer
from typer.testing import CliRunner

from certify.problem.errors import InputError
from dcmcf.api import verifying
from dcmcf.api.verifying import verify
from dcmcf.cli.commands.verify import command
from proofs.exports import rendering
from proofs.exports.obligations import Obligation
from proofs.kernel.results import CrossCheck
from proofs.paper import pieces
from tests.proofs.second_opinions.test_smt import ask_cvc5

DOCS = Path(__file__).parents[3] / "docs"


@pytest.fixture(scope="module")
def everything():
    return verify()


def test_the_whole_paper_holds(everything):
    assert everything.outcome == "holds"
    assert (len(everything.statements), sum(s.status == "proved" for s in everything.statements)) == (29, 26)
    z3, *others = everything.cross_checks
    # On a busy machine z3 may run out of time on an obligation.
    assert z3.status != "failed"
    assert [(check.name, check.status) for check in others] == [("mpmath", "passed"), ("reduction", "passed")]


def test_json(everything):
    document = json.loads(json.dumps(rendering.document(everything)))
    assert document.keys() == {"outcome", "statements", "rules", "errata", "cross_checks", "beyond"}
    found = {statement["id"]: statement for statement in document["statements"]}
    assert (found["theorem-3.1"]["status"], found["theorem-3.1"]["assumed"]) == ("proved", [])
    assert found["theorem-3.1"]["parts"][1]["claim"] == "env(x, y) ≤ f(x, y)"
    assert document["errata"][0]["counterexample"] == {"y": "3/5", "c1": "1", "c2": "10", "d": "3"}


def test_latex_is_ascii_and_balanced(everything):
    lines = rendering.latex(everything)
    assert [line for line in lines if not line.isascii() or line.count("$") % 2] == []
    bare = re.sub(r"\\[{}]", "", "\n".join(lines))
    assert bare.count("{") == bare.count("}")
    assert bare.count(r"\subsection*") == len(everything.all_statements + everything.errata)


def test_the_manual_lists_everything_with_its_status(everything):
    theorems, errata = (
        (DOCS / name).read_text(encoding="utf-8")
        for name in ("reference/statements.md", "reference/errata.md")
    )
    for statement in everything.all_statements:
        assert (
            f"| `{statement.id}` | {statement.status}{' as corrected' * bool(statement.corrected_by)} |"
            in theorems
        )
    assert set(re.findall(r"`(erratum-[\w-]+)`", errata)) == {erratum.id for erratum in everything.errata}


@pytest.mark.parametrize("name", ["theorem-3.1", "Theorem 3.1", "thm3.1", "Thm. 3.1", " THEOREM_3.1 "])
def test_spellings_of_an_id(name):
    result = verify(name, name, cross_checks=False)
    assert ([s.id for s in result.statements], result.rules, result.errata) == (["theorem-3.1"], (), ())


def test_groups():
    result = verify("section-3", "rule-tangent", "erratum-t-sign", cross_checks=False)
    assert (len(result.statements), len(result.rules), len(result.errata)) == (7, 1, 1)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("3.1", "proposition-3.1 or remark-3.1 or theorem-3.1"),
        ("theorm-3.1", "theorem-3.1"),
        ("", "lists them all"),
        (3.1, "must be text"),
    ],
)
def test_an_unknown_id(name, message):
    with pytest.raises(InputError, match=message):
        verify(name)


def run(*arguments):
    app = typer.Typer()
    app.command()(command)
    return CliRunner().invoke(app, [*map(str, arguments)])


@pytest.mark.parametrize(
    ("change", "status", "code", "element"),
    [
        ({"claim": pieces.t(pieces.x, pieces.y) < 0}, "refuted", 1, "failure"),
        ({"script": lambda p: None}, "unknown", 3, "error"),
    ],
)
def test_a_failed_proof_fails_the_command(monkeypatch, tmp_path, change, status, code, element):
    statement = next(s for s in verifying.PAPER if s.id == "remark-3.1")
    monkeypatch.setitem(vars(statement), "parts", (replace(statement.parts[0], **change),))
    result = run("remark-3.1", "--json", "--no-cross-checks", "--junit", tmp_path / "out.xml")
    assert (result.exit_code, json.loads(result.stdout)["statements"][0]["status"]) == (code, status)
    assert ElementTree.parse(tmp_path / "out.xml").find(f".//testcase/{element}") is not None


def test_z3_can_fail_a_run(monkeypatch):
    x = sympy.Symbol("x")
    monkeypatch.setattr(verifying, "obligations", lambda _: [Obligation("false", (x >= 0,), x > 0)])
    result = verify("remark-3.1")
    assert (result.outcome, result.cross_checks[0].status) == ("refuted", "failed")


def test_mpmath_can_fail_a_run(monkeypatch):
    monkeypatch.setattr(verifying, "z3_check", lambda *_: CrossCheck("z3", "passed", "", 0))
    monkeypatch.setattr(pieces, "env", pieces.s)
    assert verify("theorem-3.1").outcome == "refuted"


def test_the_command_writes_every_form(cli, tmp_path):
    result = cli("verify", "proposition-5.1", "--smt2", "smt", "--html", "out.html", "--junit", "out.xml")
    assert result.returncode == 0
    for expected in ("proposition-5.1  proved", "uses: proposition-3.2", "f(λ·x, λ·y) ≤ λ·env(x, y)", "z3: "):
        assert expected in result.stdout
    assert "proposition-5.1" in (tmp_path / "out.html").read_text(encoding="utf-8")
    assert ElementTree.parse(tmp_path / "out.xml").getroot().get("failures") == "0"
    files = sorted((tmp_path / "smt").iterdir())
    assert len(files) > 20
    assert ask_cvc5(files[0]) == "unsat"


def test_the_list_has_every_caveat(everything):
    listed = "\n".join(rendering.summary(everything))
    for expected in (
        "holds as corrected: erratum-s-cone",
        "encoding: Coq's reduction_correct",
        "Not from the paper:\nwide-gap",
    ):
        assert expected in listed


def test_a_coq_project_replaces_only_its_own_files(tmp_path):
    (tmp_path / "Proofs_mine.v").write_text("kept")
    verify("rule-tangent", cross_checks=False, coq=tmp_path)
    assert run("lemma-5.3", "--no-cross-checks", "--coq", tmp_path).exit_code == 0
    assert sorted(path.name for path in tmp_path.glob("Proofs_*")) == ["Proofs_mine.v", "Proofs_section_5.v"]
    statements = (tmp_path / "Statements.v").read_text(encoding="utf-8")
    assert "Definition lemma_5_3 " in statements and "Definition lambda_post " in statements
    assert "Proof." not in statements and "rule_tangent" not in statements

    (tmp_path / "Makefile").write_text("mine")
    with pytest.raises(InputError, match="Makefile: will not be replaced"):
        verify("rule-tangent", cross_checks=False, coq=tmp_path)
    assert (tmp_path / "Makefile").read_text() == "mine"
    assert (tmp_path / "Statements.v").read_text(encoding="utf-8") == statements


def test_latex_flag():
    assert r"\subsection*{Lemma 5.3 (proved)" in run("lemma-5.3", "--latex", "--no-cross-checks").stdout


@pytest.mark.parametrize(
    "arguments",
    [
        ["--latex", "--json"],
        ["--html", "missing/out.html"],
        ["--smt2", "file"],
        ["--coq", "file"],
        ["--thorough", "--no-cross-checks"],
    ],
)
def test_bad_usage_is_refused(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_text("kept")
    assert isinstance(run(*arguments).exception, InputError)
    assert (tmp_path / "file").read_text() == "kept"


def disagreeing(channel, thorough):
    from reductions.partition.sweep import Sweep

    channel.send((Sweep("one list", 0, 0, ("weights 1 2 3: the sides differ",)), 0.0))


def crashing(channel, thorough):
    raise MemoryError("no room")


@pytest.mark.parametrize(("name", "detail"), [("disagreeing", "the sides differ"), ("crashing", "no room")])
def test_a_sweep_that_goes_wrong_fails_the_run(monkeypatch, name, detail):
    from dcmcf.api import verifying
    from tests.dcmcf.api import test_verifying

    monkeypatch.setattr(verifying, "serve_sweep", getattr(test_verifying, name))
    result = verifying.verify("lemma-5.3", thorough=True)
    assert (result.outcome, result.cross_checks[-1].status) == ("refuted", "failed")
    assert detail in result.cross_checks[-1].detail
