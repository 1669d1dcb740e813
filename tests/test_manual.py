"""The manual's examples run, its links lead somewhere, and it lists the whole API and every flag."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import dcmcf
from dcmcf.cli import COMMANDS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMPILED = {".pyc", ".nbc", ".nbi", ".vo", ".glob"}


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_the_examples_run(page, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in BLOCK.findall(page.read_text().replace("\\\n", "")):
        if language == "python":
            exec(compile(code, f"<{page.name}>", "exec"), names)
            continue
        for line, expected in re.findall(r"^\$ dcmcf (.*?)(?:# exit (\d+))?$", code, re.MULTILINE):
            result = cli(*shlex.split(line, comments=True))
            assert result.returncode == int(expected or 0), (line, result.stdout, result.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_every_path_into_the_manual_exists():
    folders = ".ci benchmarks certify dcmcf docs examples formal proofs reductions tests"
    files = [*ROOT.iterdir(), *(file for folder in folders.split() for file in (ROOT / folder).rglob("*"))]
    named = {
        (file.relative_to(ROOT).as_posix(), path.decode())
        for file in files
        if file.is_file() and file.suffix not in COMPILED
        for path in re.findall(rb"(?<![\w/.-])docs/[\w/.-]*\w", file.read_bytes())
    }
    assert ("README.md", "docs/reference/api.md") in named
    assert [(file, path) for file, path in named if not (ROOT / path).exists()] == []


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in readme] == []


def test_the_api_page_and_the_type_checker_know_every_public_name():
    page, source = (
        (ROOT / "docs/reference/api.md").read_text(),
        Path(dcmcf.__file__).with_suffix(".pyi").read_text(),
    )
    assert sorted(re.findall(r"import \w+ as (\w+)", source)) == dcmcf.__all__
    for name in dcmcf.__all__:
        assert getattr(dcmcf, name).__name__ == name
        assert re.search(rf"`{name}[`(]", page), name


def test_every_flag_is_in_the_manual(cli):
    manual = "".join(page.read_text() for page in PAGES)
    for command in [
        *([name] for name in COMMANDS),
        ["generate", "sat"],
        ["generate", "partition"],
        ["generate", "random"],
    ]:
        flags = re.findall(r"^  (?:-\w, )?(--[\w-]+)", cli(*command, "--help").stdout, re.MULTILINE)
        assert flags
        assert [flag for flag in flags if flag not in manual] == [], command


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "dcmcf", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert all(name in result.stdout for name in COMMANDS)
    assert (
        re.findall(r"\| +(numpy|scipy|sympy|networkx|numba|z3|rich|matplotlib)$", result.stderr, re.MULTILINE)
        == []
    )
