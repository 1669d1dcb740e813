"""Coq accepts the theorems that `prove` writes, and only those."""

import re
import runpy
import subprocess

import pytest

from proofs.claims.in_coq import coq_file
from proofs.claims.search.prover import search
from tests.conftest import ROOT
from tests.proofs.claims.corpus import TRUE, claim_of


def coqc(path):
    return subprocess.run(["coqc", path.name], cwd=path.parent, capture_output=True, text=True, timeout=1200)


def test_every_certificate_of_the_tests(tmp_path):
    claims = [claim_of(line) for line in TRUE.values()]
    (path := tmp_path / "claims.v").write_text(
        coq_file([(c, search(c).theorems) for c in claims]), encoding="utf-8"
    )
    assert (result := coqc(path)).returncode == 0, result.stderr


def test_a_file_of_claims_reads_as_it_was_written(cli, tmp_path):
    (tmp_path / "my.claims").write_text(
        '[a *) "cone]\ngiven γ >= 0\nclaim min(sqrt(γ), 1) <= max(abs(γ), 1)\n[wrong]\nclaim R > 0\n',
        encoding="utf-8",
    )
    result = cli("prove", "my.claims", "--coq", "mine.v")
    assert (result.returncode, result.stderr) == (1, "mine.v has only the 1 of 2 claims that are proved\n")
    text = (path := tmp_path / "mine.v").read_text(encoding="utf-8")
    statement = " ".join(re.search(r"Theorem claim :(.*?)\.\nProof", text, re.DOTALL)[1].split())
    assert statement == "forall (gamma : R), gamma >= 0 -> Rmin (sqrt gamma) 1 <= Rmax (Rabs gamma) 1"
    assert "Theorem claim_is_defined" in text
    assert not re.search(r"\b(Admitted|Axiom|admit)\b", text)
    assert coqc(path).returncode == 0
    before, _, after = text.rpartition("<= Rmax")
    path.write_text(f"{before}< Rmax{after}", encoding="utf-8")
    assert coqc(path).returncode != 0


@pytest.mark.filterwarnings("ignore:SymPy may have")
def test_the_example_for_another_queue(capsys):
    runpy.run_path(str(ROOT / "examples" / "mg1_estimator.py"))
    assert capsys.readouterr().out.count(": proved") == 3
