"""Whatever goes wrong around the verified checker, no verdict comes from anywhere else. Needs no Coq."""

import shutil
from pathlib import Path

import pytest

import dcmcf
from certify.verified import building

VALID = Path(__file__).parents[2] / "fixtures/version-1/flow.json"


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


def toolchain(folder, monkeypatch, **bodies):
    for tool in ("make", "coqc", "coqdep", "ocamlfind"):
        script(folder / tool, bodies.get(tool, ""))
    monkeypatch.setenv("PATH", str(folder))


def refusal():
    with pytest.raises(dcmcf.InputError) as error:
        dcmcf.check(VALID, verified=True)
    return str(error.value)


def test_without_the_toolchain_one_line_says_what_to_install(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = cli("check", VALID, "--verified")
    (line,) = result.stderr.splitlines()
    assert (result.returncode, result.stdout) == (2, "")
    assert "needs make, coqc, coqdep, ocamlfind; on Debian: apt-get install" in line


def test_a_missing_library_is_named(monkeypatch, tmp_path):
    toolchain(tmp_path, monkeypatch, ocamlfind='[ "$2" = yojson ]')
    assert "needs zarith;" in refusal()


def test_a_failed_build_leaves_only_its_log(monkeypatch, tmp_path):
    toolchain(tmp_path, monkeypatch, make="echo 'no such tactic' >&2; exit 2")
    message = refusal()
    (log,) = building.cached_path().parent.iterdir()
    assert message.endswith(f"did not build; see {log}")
    assert log.read_text() == "no such tactic\n"


def test_a_cache_that_cannot_be_made(monkeypatch, tmp_path):
    toolchain(tmp_path, monkeypatch)
    (tmp_path / "cache").touch()
    assert "XDG_CACHE_HOME chooses another folder" in refusal()


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("exit 0", "it ended with the code 0"),
        ("exit 1", "it ended with the code 1"),
        ("kill -9 $$", "it was stopped"),
        ("echo 'Fatal error: out of memory' >&2; exit 2", "Fatal error: out of memory"),
        ("""echo '{"error": "it ran out of memory"}'; exit 3""", "it ran out of memory"),
        (
            """echo '{"valid": true, "lower": "1", "upper": null, "strict": false}'; exit 9""",
            "it ended with the code 9",
        ),
    ],
)
def test_a_run_that_fails_decides_nothing(body, cause):
    script(building.cached_path(), body)
    assert f"the verified checker decided nothing: {cause}" in refusal()


@pytest.mark.parametrize("name", ["Problem.v", "checker/Prices.v", "program/reader.ml", "Makefile"])
def test_changed_sources_are_built_anew(monkeypatch, tmp_path, name):
    before = building.cached_path()
    products = shutil.ignore_patterns("*.vo*", "*.o", "*.cm?", ".*")
    monkeypatch.setattr(
        building, "FORMAL", shutil.copytree(building.FORMAL, tmp_path / "formal", ignore=products)
    )
    (building.FORMAL / "program/extracted.ml").write_text("left by a build")
    assert building.cached_path() == before
    with (building.FORMAL / name).open("a") as source:
        source.write("\n")
    assert building.cached_path() != before
