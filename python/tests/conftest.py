import os
import random
import subprocess
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def _commands():
    """Builds the commands into the source's package, where a wheel has them."""
    folder = f"{ROOT / 'python/sumcert/_bin'}{os.sep}"
    subprocess.run(["go", "build", "-o", folder, "./cmd/prove", "./cmd/check"], cwd=ROOT, check=True)


@pytest.fixture(autouse=True)
def scratch(tmp_path, tmp_path_factory, monkeypatch):
    """Runs each test in an empty folder, and fails it if it leaves a temporary file."""
    folder = tmp_path_factory.mktemp("scratch")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    assert list(folder.iterdir()) == []


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def examples():
    return ROOT / "testdata/examples"


@pytest.fixture(scope="session")
def hard():
    """A random formula with far too many models to list, and far too wide for a diagram."""
    r = random.Random(1)
    return [[r.choice((x, -x)) for x in r.sample(range(1, 601), 3)] for _ in range(1500)]
