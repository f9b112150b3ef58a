"""What the tests share. They drive bin/laurent, which `make test` builds first."""

import os
import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).resolve().parent.parent
BINARY = ROOT / "bin" / "laurent"
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
KANE = ROOT / "notebooks" / "kane.ipynb"
KERNELSPEC = {"name": "laurent", "display_name": "Laurent", "language": "laurent"}

# A cell that runs until it is interrupted.
ENDLESS = "for i in 1..100000 { for j in 1..100000 { n = i + j } }"


def require(program, package):
    """Returns the path of a program. Without it the test is skipped, or under CI fails."""
    path = shutil.which(program)
    if path is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up(f"needs {program}, from the Debian package {package}")
    return path


def run(*command, status=0, timeout=600, **options):
    """Runs a program to its end. Unless status is None, it must exit with that status."""
    if "input" not in options:
        options["stdin"] = subprocess.DEVNULL
    done = subprocess.run([str(c) for c in command], capture_output=True, encoding="utf-8", timeout=timeout, **options)
    assert status in (None, done.returncode), f"{command} exited with {done.returncode}:\n{done.stdout}{done.stderr}"
    return done


def code(source, *tags):
    return nbformat.v4.new_code_cell(source, metadata={"tags": list(tags)} if tags else {})


def write_notebook(path, *cells):
    """Saves a notebook for our kernel. A string stands for a code cell."""
    cells = [code(cell) if isinstance(cell, str) else cell for cell in cells]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNELSPEC}), path)
    return path


def read_notebook(path):
    return nbformat.read(path, as_version=4)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def plain(notebook):
    """The plain text of each output of a notebook."""
    return [o.get("text") or o.get("evalue") or o.data.get("text/plain") for o in outputs(notebook)]
