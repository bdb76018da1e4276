import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def program():
    """Builds the program where a wheel has it."""
    command = ["go", "build", "-o", "python/shopgap/bin/", "./cmd/shopgap"]
    subprocess.run(command, cwd=ROOT, env=os.environ | {"CGO_ENABLED": "0"}, check=True)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    """Also lets a Python that a test starts find the package, and keeps each search to one thread."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    monkeypatch.setenv("GOMAXPROCS", "1")


@pytest.fixture
def root():
    return ROOT
