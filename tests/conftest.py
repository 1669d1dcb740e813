import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

_UNTIMED = {"deadline": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("quick", max_examples=25, derandomize=True, database=None, **_UNTIMED)
settings.register_profile("long", max_examples=1000, derandomize=False, **_UNTIMED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture
def shared():
    """The folder of third-party networks beside the checkout, which cannot be distributed with it."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the third-party networks are not present")
    return folder


@pytest.fixture
def cli(tmp_path):
    """Run `dcmcf ARGUMENTS` in `tmp_path`. With --json, the decoded output is the result's `json`."""

    def run(*arguments):
        command = [sys.executable, "-m", "dcmcf", *map(str, arguments)]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
        assert "Traceback" not in result.stderr, result.stderr
        if "--json" in arguments and result.stdout:
            result.json = json.loads(result.stdout)
        return result

    return run
