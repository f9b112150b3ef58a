"""Times the Python package, each row beside what a user would do without it."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy
from jupyter_client.manager import start_new_kernel

from process import ROOT
from table import Line

sys.path.insert(0, str(ROOT / "install" / "python"))

import laurent  # noqa: E402 (it is found by the line above)

CALLS = 200
POINTS = 1000
POINT = "coeff(eigen([[gap, k, 0], [k, 0, k], [0, k, -1]], k, order=4).values[2], k, 4)"


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def compare(
    name: str, peer: str, target: float, runs: int, ours: Callable[[], object], theirs: Callable[[], object]
) -> Line:
    """Takes turns, so that both meet the same load."""
    pairs = [(seconds(ours), seconds(theirs)) for _ in range(runs)]
    own, other = (statistics.median(times) for times in zip(*pairs))
    cells = [name, peer, f"{1000 * own:.3f}", f"{1000 * other:.3f}", f"{own / other:.3f}", f"{target:g}"]
    return Line(cells, "met" if own / other <= target else "slow")


def call(name: str, program: str, runs: int) -> Line:
    manager, client = start_new_kernel(kernel_name="python3", stderr=subprocess.DEVNULL)
    try:
        with laurent.Session(program=program) as s:
            return compare(
                name,
                "ipykernel",
                0.2,
                CALLS * runs,
                lambda: s.eval("1 + 1"),
                lambda: client.execute_interactive("1 + 1", output_hook=lambda _: None),
            )
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def array(name: str, program: str, runs: int) -> Line:
    a = numpy.random.default_rng(1).normal(size=(200, 200))
    with laurent.Session(program=program) as s, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.txt")
        return compare(
            name, "numpy.savetxt", 1, 5 * runs, lambda: s.__setitem__("A", a), lambda: numpy.savetxt(path, a)
        )


def sweep(name: str, program: str, runs: int) -> Line:
    points, loop = [{"gap": gap} for gap in range(1, POINTS + 1)], f"for gap in 1..{POINTS} {{ print({POINT}) }}"
    results: list[list[str]] = []

    def ours() -> None:
        results.append(list(map(str, laurent.sweep(POINT, points, progress=False))))

    def theirs() -> None:
        results.append(subprocess.check_output([program, "eval", loop], text=True).split())

    os.environ["LAURENT_PROGRAM"] = program
    line = compare(name, "one script", 2, runs, ours, theirs)
    return line if all(result == results[0] for result in results) else Line(line.cells, "FAILED")


ROWS = {row.__name__: row for row in (call, array, sweep)}
