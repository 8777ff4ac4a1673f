import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def samples(tmp_path, monkeypatch):
    """Each test runs in a copy of the manual's sample files."""
    shutil.copytree(ROOT / "docs/samples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs `idm`, which `cargo xtask python` names in IDM, and returns its rows."""

    def run(line):
        program = os.environ.get("IDM", "idm")
        printed = subprocess.check_output([program, *line.split()], text=True)
        return [row.split("\t") for row in printed.splitlines()]

    return run
