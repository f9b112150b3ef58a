"""Each way to install gives, in an empty environment outside the checkout, a kernel that Jupyter finds."""

import json
import os
import re
import shutil
import site
import sys
from pathlib import Path

import pytest

from support import KANE, ROOT, code, plain, read_notebook, require, run, write_notebook


class Environment:
    """A new virtual environment. It borrows pip, Jupyter and papermill from ours, but none of our kernels."""

    def __init__(self, home):
        self.home, self.prefix = home, home / "an environment"
        self.bin = self.prefix / "bin"
        run(sys.executable, "-m", "venv", "--without-pip", self.prefix)
        (packages,) = self.prefix.glob("lib/python*/site-packages")
        (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
        self.variables = {name: value for name, value in os.environ.items() if not name.startswith("JUPYTER_")}
        self.variables["JUPYTER_DATA_DIR"] = str(home / "jupyter")

    def run(self, *command, **variables):
        return run(*command, cwd=self.home, env={**self.variables, **variables})

    def module(self, *args, **variables):
        return self.run(self.bin / "python", "-m", *args, **variables)

    def kernel_folder(self):
        listed = json.loads(self.module("jupyter_client.kernelspecapp", "list", "--json").stdout)
        return Path(listed["kernelspecs"]["laurent"]["resource_dir"])

    def assert_runs_the_python_examples(self):
        """Runs the `python` fences of the manual's page in IPython. An `output` fence has what one prints."""
        page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
        examples = re.findall(r"^```python\n(.*?)^```\n(?:\n```output\n(.*?)^```$)?", page, re.DOTALL | re.MULTILINE)
        script = """if True:
            import json, sys, laurent
            from IPython import InteractiveShell
            assert laurent.__file__.startswith(sys.prefix)
            for cell in json.load(sys.stdin):
                InteractiveShell.instance().run_cell(cell).raise_error()
                print(end="\\f")"""
        cells = json.dumps([cell for cell, _ in examples])
        variables = {**self.variables, "PATH": "", "IPYTHONDIR": str(self.home / "ipython")}
        printed = run(self.bin / "python", "-c", script, input=cells, cwd=self.home, env=variables).stdout.split("\f")
        assert len(printed) > 5 and printed[:-1] == [output for _, output in examples]

    def assert_runs_kane(self, laurent):
        assert self.kernel_folder().is_relative_to(self.home)
        assert (self.kernel_folder() / "logo-svg.svg").is_file()
        assert "<h1" in (self.kernel_folder() / "manual.html").read_text(encoding="utf-8")
        assert (self.kernel_folder().parent.parent / "labextensions/laurent/static/laurent.js").is_file()
        shutil.copytree(KANE.parent, self.home / "notebooks")
        notebook = self.home / "notebooks" / KANE.name
        self.module("nbconvert", "--to", "notebook", "--execute", "--inplace", notebook, PATH="")
        assert plain(read_notebook(notebook)) == plain(read_notebook(KANE))
        self.run(laurent, "run", notebook, "--check", PATH="")


@pytest.fixture
def environment(tmp_path):
    return Environment(tmp_path)


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A repository that holds the working tree, without anything that was built."""
    git, folder = require("git", "git"), tmp_path_factory.mktemp("clone")
    run(git, "init", "--quiet", folder)
    run(git, "--git-dir", folder / ".git", "--work-tree", ROOT, "add", "--all", cwd=ROOT)
    run(git, "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "Test", cwd=folder)
    run(git, "checkout", ".", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def from_wheel(clone, tmp_path_factory):
    environment = Environment(tmp_path_factory.mktemp("wheel"))
    environment.module("pip", "wheel", "--no-deps", clone)
    (wheel,) = environment.home.glob("laurent-*-py3-none-*.whl")
    environment.module("pip", "install", "--no-index", wheel, PATH="")  # so without Go
    return environment


def test_wheel(from_wheel):
    from_wheel.assert_runs_the_python_examples()
    from_wheel.assert_runs_kane(from_wheel.bin / "laurent")


def test_pip_install_from_a_clone_and_uninstall(environment, clone):
    environment.module("pip", "install", clone)
    environment.assert_runs_kane(environment.bin / "laurent")
    environment.module("pip", "uninstall", "--yes", "laurent")
    assert not [file for file in environment.prefix.rglob("*") if file.name in ("laurent", "kernel.json")]


def test_pip_install_from_git(environment, clone):
    environment.module("pip", "install", f"git+{clone.as_uri()}")
    environment.assert_runs_the_python_examples()
    environment.assert_runs_kane(environment.bin / "laurent")


def test_go_install(environment, clone):
    binary = environment.home / "go" / "laurent"
    settings = {"GOBIN": str(binary.parent), "CGO_ENABLED": "0"}  # with -trimpath, to reuse the build cache
    environment.run("go", "install", "-C", clone, "-trimpath", "./cmd/laurent", **settings)
    environment.run(binary, "install")
    environment.assert_runs_kane(binary)


def test_dist_cross_builds(clone):
    """Each platform compiles the standard library anew. These two take in every file that depends on one."""
    run("make", "dist", "PLATFORMS=darwin/arm64 windows/amd64", cwd=clone, timeout=1800)
    marks = {
        "darwin-arm64/laurent": (b"\xcf\xfa\xed\xfe", b"\x0c\x00\x00\x01"),
        "windows-amd64/laurent.exe": (b"MZ", b"PE\x00\x00\x64\x86"),
    }
    for name, (system, machine) in marks.items():
        header = (clone / "dist" / name).read_bytes()[:256]
        assert header.startswith(system) and machine in header, name


@pytest.fixture
def model(tmp_path):
    defaults = code('gap = 1  # in eV\nsizes = [1]\nlabel = ""\nverbose = false', "parameters")
    return write_notebook(
        tmp_path / "model.ipynb", defaults, "[det([[gap, 1], [1, 2]]), sum(sizes), verbose]", "print(label)"
    )


def test_papermill_sweep(from_wheel, model):
    label = 'λ "quoted" \\ ); reset('
    for gap, determinant in [("3", "5"), ("0.34", "-8/25"), ("1/3", "-1/3"), ("1e-7", "-4999999/5000000")]:
        result = model.with_name("result.ipynb")
        others = json.dumps({"sizes": [1, 2.5], "verbose": True, "label": label})
        done = from_wheel.module("papermill", model, result, "-p", "gap", gap, "-y", others)
        assert "unknown parameter" not in done.stderr
        assert plain(read_notebook(result)) == [f"[{determinant}, 7/2, true]", label + "\n"]
    assert "in eV" in from_wheel.module("papermill", "--help-notebook", model).stdout


def test_papermill_without_the_python_package(model):
    result = model.with_name("result.ipynb")
    run(sys.executable, "-m", "papermill", model, result, "--language", "julia", "-p", "gap", "0.34")
    assert plain(read_notebook(result))[0] == "[-8/25, 1, false]"
