"""Coq alone checks the project that `verify --coq` writes, and refuses it once a statement is false."""

import re
import subprocess
from dataclasses import replace

import pytest

import dcmcf
from proofs.catalogue import CHAPTERS
from proofs.paper import shrinking

STANDARD_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
}


def make(folder):
    return subprocess.run(["make", "-s", "-C", folder], capture_output=True, text=True, timeout=900)


def test_coq_checks_everything_and_assumes_nothing(tmp_path):
    result = dcmcf.verify(cross_checks=False, coq=tmp_path)
    built = make(tmp_path)
    assert (built.returncode, built.stderr) == (0, "")
    axioms = set(re.findall(r"^(\w+\.[\w.]+|\w+(?= :))", built.stdout, re.MULTILINE))
    assert "Classical_Prop.classic" in axioms and axioms <= STANDARD_AXIOMS

    text = {path.stem: path.read_text(encoding="utf-8") for path in tmp_path.glob("*.v")}
    names = [re.sub(r"\W", "_", statement.id) for chapter in CHAPTERS.values() for statement in chapter]
    assert re.findall(r"^Theorem (\w+) : Statements\.\1\.$", text["Theorems"], re.MULTILINE) == names
    assert re.findall(r"\w+", text["Theorems"].split("everything")[1]) == [*names, "Print", "Assumptions"]
    assumed = {reason for statement in result.statements for reason in statement.assumed}
    assert len(re.findall(r"^Definition assumption_", text["Statements"], re.MULTILINE)) == len(assumed)


FALSIFIED = {
    "a claim": (
        "lemma-5.3",
        "lambda_post P_max b_min gamma u_max S > 0",
        "lambda_post P_max b_min gamma u_max S < 0",
    ),
    "a hypothesis": ("lemma-5.3", "u_a <= u_max ->", "u_a >= u_max ->"),
    "a definition": ("lemma-5.3", "4 * x0 * (1 - epsilon)", "3 * x0 * (1 - epsilon)"),
}


@pytest.mark.parametrize("name", FALSIFIED)
def test_coq_refuses_a_falsified_statement(name, tmp_path):
    statement, old, new = FALSIFIED[name]
    dcmcf.verify(statement, cross_checks=False, coq=tmp_path)
    file = tmp_path / "Statements.v"
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new), encoding="utf-8")
    built = make(tmp_path)
    assert built.returncode != 0 and 'File "./Proofs_section_5.v"' in built.stderr


def test_coq_refuses_what_a_broken_kernel_lets_through(monkeypatch, tmp_path):
    monkeypatch.setattr("proofs.kernel.rules.vanishes", lambda *_: True)
    false = replace(shrinking.core, claim=shrinking.x0 > 1, script=lambda p: p.by(p.goal, shrinking.x0))
    monkeypatch.setitem(vars(shrinking.LEMMA), "parts", (false,))
    assert dcmcf.verify("lemma-5.3", cross_checks=False, coq=tmp_path).outcome == "holds"
    built = make(tmp_path)
    assert built.returncode != 0 and "not a valid ring equation" in built.stderr


def test_a_statement_without_a_proof_fails_the_build(monkeypatch, tmp_path):
    monkeypatch.setitem(vars(shrinking.LEMMA), "parts", (replace(shrinking.core, script=lambda p: None),))
    assert dcmcf.verify("lemma-5.3", cross_checks=False, coq=tmp_path).outcome == "undecided"
    built = make(tmp_path)
    assert built.returncode != 0 and "dcmcf has no proof" in built.stderr
