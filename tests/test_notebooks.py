"""Every notebook in notebooks/ reproduces, is valid, and renders."""

import json
import shutil
import sys

import nbclient
import nbformat
import pytest

from support import KANE, NOTEBOOKS, ROOT, outputs, read_notebook, require, run

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


@pytest.fixture
def copy(path, tmp_path):
    """The notebook beside copies of its files, since running it may write more."""
    return shutil.copytree(path.parent, tmp_path / "notebooks") / path.name


@each_notebook
def test_stored_outputs_reproduce(laurent, copy):
    laurent("run", copy, "--check")


@each_notebook
def test_valid_nbformat(path):
    notebook = json.loads(path.read_text(encoding="utf-8"))
    nbformat.validate(notebook)
    assert notebook["metadata"]["kernelspec"]["name"] == "laurent"
    assert outputs(read_notebook(path))


@each_notebook
def test_jupyter_gives_the_same_outputs(laurent, copy):
    nbformat.write(nbclient.execute(read_notebook(copy), cwd=copy.parent, timeout=300), copy)
    laurent("run", copy, "--check")


@pytest.fixture(scope="session")
def refusals(tmp_path_factory):
    """A function that lists what KaTeX or MathJax cannot render."""
    node, npm = require("node", "nodejs"), require("npm", "npm")
    folder = shutil.copytree(ROOT / "tests" / "math", tmp_path_factory.mktemp("node") / "math")
    run(npm, "install", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund", cwd=folder)
    return lambda formulas: json.loads(run(node, "render.js", cwd=folder, input=json.dumps(formulas)).stdout)


def test_the_renderers_refuse_bad_latex(refusals):
    assert [r["renderer"] for r in refusals([r"\frac{1}{2}", r"\nonesuch", "x_1_2"])] == ["KaTeX", "MathJax"] * 2


@each_notebook
def test_latex_renders_in_mathjax_and_katex(refusals, path):
    formulas = [o.data["text/latex"] for o in outputs(read_notebook(path)) if "text/latex" in o.get("data", {})]
    assert formulas
    assert all(formula.startswith("$") and formula.endswith("$") for formula in formulas)
    assert refusals([formula[1:-1] for formula in formulas]) == []


def test_export_to_pdf(tmp_path):
    require("pandoc", "pandoc")
    require("xelatex", "texlive-xetex")
    run(sys.executable, "-m", "nbconvert", "--to", "pdf", "--output-dir", tmp_path, KANE)
    assert b"/Image" in (tmp_path / "kane.pdf").read_bytes()
