"""Exit code 1 is a verdict, whatever happens to the streams, the memory or the process."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import dcmcf
from dcmcf.cli import main

ROOT = Path(__file__).parents[3]
VALID = ROOT / "tests" / "fixtures" / "version-1" / "flow.json"
DCMCF = [sys.executable, "-m", "dcmcf"]

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses /dev/full, sh and signals")


def shell(redirection, *arguments):
    command = ["sh", "-c", f'exec "$@" {redirection}', "sh", *DCMCF, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("arguments", [["check", VALID, "--json"], ["check", "--help"]])
def test_a_closed_pipe_ends_the_command_quietly(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    result = subprocess.run([*DCMCF, *arguments], stdout=writing, stderr=subprocess.PIPE, timeout=120)
    os.close(writing)
    assert (result.returncode, result.stderr) == (141, b"")


def test_a_full_disk_is_no_verdict():
    result = shell(">/dev/full", "check", VALID, "--json")
    assert result.returncode == 2
    assert result.stderr == "error: standard output cannot be written: No space left on device\n"


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
def test_notes_that_nobody_can_read_leave_the_json_alone(redirection):
    result = shell(redirection, "check", "missing.json", "--json")
    assert (result.returncode, list(json.loads(result.stdout))) == (2, ["error"])


@pytest.mark.parametrize(
    ("error", "code", "message"),
    [
        (MemoryError(), 2, "not enough memory"),
        (OSError(24, "Too many open files"), 2, "Too many open files"),
        (ZeroDivisionError(), 3, "decided nothing: ZeroDivisionError"),
        (EOFError(), 3, "decided nothing"),
    ],
)
def test_a_failure_is_no_verdict(error, code, message, monkeypatch, capsys):
    def failing(*_):
        raise error

    monkeypatch.setattr("certify.checker.verdict.violations", failing)
    monkeypatch.setattr(sys, "argv", ["dcmcf", "check", str(VALID), "--json"])
    with pytest.raises(SystemExit) as ending:
        main()
    assert ending.value.code == code
    assert message in json.loads(capsys.readouterr().out)["error"]
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def test_sigterm_leaves_the_certificate_and_nothing_else(tmp_path):
    arguments = ["solve", "sndlib:polska", "--method", "greedy", "-o", "c.json"]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(
        [*DCMCF, *arguments], cwd=tmp_path, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        while not (tmp_path / "c.json").exists():
            assert process.poll() is None
            time.sleep(0.01)
        process.terminate()
        process.communicate(timeout=120)
    assert process.returncode == -signal.SIGTERM
    assert os.listdir(tmp_path) == ["c.json"]
    assert dcmcf.check(tmp_path / "c.json").valid
