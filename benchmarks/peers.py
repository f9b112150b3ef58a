"""How each peer runs a baseline, and which version it is."""

from __future__ import annotations

import functools
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from importlib import metadata
from typing import NamedTuple

from process import HERE, ROOT, Command, Failure, Run, measure
from workloads import Problem


class Peer(NamedTuple):
    command: Callable[[Problem], Command]
    version: Callable[[], str]  # fails if the peer is missing
    times_itself: bool = False  # prints its time without imports, before the check value

    def run(self, problem: Problem, cap: float) -> Run:
        run = measure(self.command(problem), cap)
        if self.times_itself and not run.capped:
            return run._replace(seconds=float(run.output.split()[-2]))
        return run


def gp(problem: Problem) -> Command:
    return Command(["gp", "-q", "-f", "-s", "2G", "baselines.gp"], 'run("{}", {}, {})\n'.format(*problem))


def gp_version() -> str:
    if shutil.which("gp") is None:
        raise Failure("needs gp, from the Debian package pari-gp")
    return "PARI/GP " + measure(Command(["gp", "--version-short"]), 60).output.strip()


@functools.cache
def flint_program() -> str:
    program = ROOT / "build" / "flint-baselines"
    program.parent.mkdir(exist_ok=True)
    compile_it = [os.environ.get("CC", "cc"), "-O2", "-o", str(program), str(HERE / "baselines.c"), "-lflint", "-lgmp"]
    try:
        subprocess.run(compile_it, check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError) as error:
        needs = "needs a C compiler and FLINT, from the Debian packages gcc and libflint-dev"
        raise Failure(f"{needs}; this failed: {' '.join(compile_it)}") from error
    return str(program)


def flint(problem: Problem) -> Command:
    return Command([flint_program(), *map(str, problem)])


def flint_version() -> str:
    return "FLINT " + measure(Command([flint_program(), "version"]), 60).output.strip()


def python(problem: Problem) -> Command:
    return Command([sys.executable, "baselines.py", *map(str, problem)])


def timed_python(problem: Problem) -> Command:
    return Command([sys.executable, "baselines_timed.py", *map(str, problem)])


def package_version(package: str) -> str:
    try:
        return f"{package} {metadata.version(package)}"
    except metadata.PackageNotFoundError as error:
        raise Failure(f"needs the Python package {package}, which make bench installs") from error


PEERS = {
    "gp": Peer(gp, gp_version),
    "flint": Peer(flint, flint_version),
    "sympy": Peer(python, lambda: package_version("sympy")),
    "pymablock": Peer(python, lambda: package_version("pymablock")),
    "timed flint": Peer(timed_python, lambda: package_version("python-flint"), times_itself=True),
    "timed sympy": Peer(timed_python, lambda: package_version("sympy"), times_itself=True),
    "timed pymablock": Peer(timed_python, lambda: package_version("pymablock"), times_itself=True),
}
