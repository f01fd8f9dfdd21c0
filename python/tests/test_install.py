"""Installs the package as users do. What is built is what git tracks, and for the URL what is committed."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

PROGRAM = """
import importlib.metadata, sumcert
sumcert.prove([[1, 2], [-2, 3]]).save("a.proof")
files = {file.name for file in importlib.metadata.files("sumcert")}
print(sumcert.check("a.proof").answer, "NOTICES.txt" in files, "py.typed" in files)
print(importlib.metadata.version("sumcert"))
"""


def run(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, **options).stdout


@pytest.mark.parametrize("source", ["release", "folder", "url"])
def test_installing_needs_no_index(root, tmp_path, source):
    if source == "release":
        target = "/".join(run("go", "env", "GOHOSTOS", "GOHOSTARCH").split())
        run("go", "run", "./internal/release", "-only", target, "-o", tmp_path / "dist", cwd=root)
        assert ".whl\n" in (tmp_path / "dist/SHA256SUMS").read_text()
        what = ["--find-links", "dist", "sumcert"]
    elif source == "folder":
        what = [root / "python"]
    elif (root / ".git").exists():
        what = [f"git+{root.as_uri()}#subdirectory=python"]
    else:
        pytest.skip("this is no clone")

    venv.create("fresh")
    scripts = Path("fresh", "Scripts" if os.name == "nt" else "bin")
    python, before = scripts / "python", set(scripts.iterdir())
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-index", "--no-cache-dir", *what)
    assert set(scripts.iterdir()) == before

    facts, version = run(python, "-I", "-c", PROGRAM).splitlines()
    assert facts == "4 True True"
    assert run(python, "-I", "-m", "sumcert", "check", "--quiet", "a.proof") == "s VERIFIED\n"
    assert f" {version}," in run(python, "-I", "-m", "sumcert", "prove", "--version")
