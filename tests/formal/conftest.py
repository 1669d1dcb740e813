"""These tests need Coq and OCaml: see docs/guides/verified.md."""

import shutil
import subprocess

import pytest

from certify.verified import building


def run(*command, cwd):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=1200)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="session")
def coq(tmp_path_factory):
    """Run a script against the compiled proofs in formal/, and return what it prints."""
    run("make", cwd=building.FORMAL)

    def compile_script(text):
        folder = tmp_path_factory.mktemp("script")
        (folder / "Script.v").write_text(text)
        return run("coqc", "-q", "-Q", building.FORMAL, "Dcmcf", "Script.v", cwd=folder)

    return compile_script


@pytest.fixture(scope="session")
def _cache(tmp_path_factory):
    run("make", building.TARGET, cwd=building.FORMAL)
    return tmp_path_factory.mktemp("cache")


@pytest.fixture
def built(_cache, monkeypatch):
    """A cache of the tests' own, which holds the checker that `make` built in formal/."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(_cache))
    program = building.cached_path()
    if not program.exists():
        program.parent.mkdir()
        shutil.copy(building.FORMAL / building.TARGET, program)
    return program
