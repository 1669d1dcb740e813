import json
import sys
from types import SimpleNamespace

import pytest

from dcmcf.cli import main


@pytest.fixture
def inline(tmp_path, monkeypatch, capsys):
    """As `cli`, but in this process, which saves starting Python."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["dcmcf", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        stdout, stderr = capsys.readouterr()
        document = json.loads(stdout) if "--json" in arguments else None
        return SimpleNamespace(returncode=ended.value.code, stdout=stdout, stderr=stderr, json=document)

    return run
