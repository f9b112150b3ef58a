"""Times Laurent beside its peers, and prints Markdown tables."""

from __future__ import annotations

import argparse
import os
import platform
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import race
from peers import PEERS, package_version
from process import ROOT, Command, Failure, Run, measure
from table import Line, failed, print_table
from workloads import (
    IDLE_TARGET,
    LIBRARIES,
    MEMORY_TARGET,
    PROMPT,
    PYTHON,
    REACH,
    REACH_TARGET,
    READY_TARGET,
    SPLITS,
    TARGETS,
    Problem,
    Workload,
)

Options = argparse.Namespace


def evaluate(code: str, size: int, options: Options) -> Run:
    run = measure(Command([str(options.laurent), "eval", code]), options.cap)
    if run.capped:
        raise Failure(f"Laurent did not finish size {size} in {options.cap:g} s")
    return run


def solve(problem: Problem, options: Options) -> Run:
    return evaluate(problem.code(), problem.size, options)


def beside_peer(workload: Workload, problem: Problem, check: str | None, options: Options) -> Line:
    peer = PEERS[workload.peer]
    both = race.Race(workload.name, str(problem.size), workload.peer, workload.target, MEMORY_TARGET)
    both.repeat(options.runs, lambda: solve(problem, options), lambda: peer.run(problem, options.cap), peer.version)
    both.compare(check)
    return both.line()


def chosen(workloads: list[Workload], options: Options) -> list[Workload]:
    return [w for w in workloads if not options.only or w.name in options.only]


def targets(options: Options) -> Iterator[Line]:
    return (beside_peer(w, w.problem(), w.check, options) for w in chosen(TARGETS, options))


def python(options: Options) -> Iterator[Line]:
    return (beside_peer(w, w.problem(), w.check, options) for w in chosen(PYTHON, options))


def libraries(options: Options) -> Iterator[Line]:
    return (beside_peer(w, w.problem(), w.check, options) for w in chosen(LIBRARIES, options))


def prompt(options: Options) -> Iterator[Line]:
    for w in chosen(PROMPT, options):
        yield beside_start(w, options)


def beside_start(workload: Workload, options: Options) -> Line:
    problem = workload.problem()
    both = race.Race(workload.name, str(problem.size), workload.peer, workload.target, MEMORY_TARGET)
    both.repeat(options.runs, lambda: solve(problem, options), lambda: evaluate("1", 1, options), lambda: workload.peer)
    printed = {run.output.split()[-1] for run in both.ours}
    if printed - {workload.check}:
        both.failures.append(f"Laurent printed {' and '.join(sorted(printed))}. The check value is {workload.check}")
    return both.line()


def siblings(options: Options) -> Iterator[Line]:
    return (beside_peer(w, Problem(w.name, w.sibling, options.seed), None, options) for w in chosen(TARGETS, options))


def growth(options: Options) -> Iterator[Line]:
    for w in chosen(TARGETS, options):
        problems = [w.problem(), Problem(w.name, w.tenfold)]
        try:
            small, large = ([solve(problem, options) for _ in range(options.runs)] for problem in problems)
        except Failure as failure:
            yield failed(w.name, failure)
            continue
        cells = [w.name, f"{w.size} → {w.tenfold}"]
        for amount, digits in [(race.seconds, 3), (race.megabytes, 0)]:
            before, after = amount(small), amount(large)
            cells += [f"{before:.{digits}f} → {after:.{digits}f}", f"{after / before:.1f}"]
        yield Line(cells, "ok" if race.megabytes(large) < MEMORY_TARGET else "memory")


def splits(options: Options) -> Iterator[Line]:
    for name, (call, sizes) in SPLITS.items():
        for size in sizes if not options.only else []:
            code = f'load("common.lau"); n = {size}; len(cases({call}))'
            try:
                runs = [evaluate(code, size, options) for _ in range(options.runs)]
            except Failure as failure:
                yield failed(name, failure)
                continue
            yield Line([name, str(size), runs[0].output.strip(), f"{race.seconds(runs):.3f}"], "ok")


def reach(options: Options) -> Iterator[Line]:
    (kms,) = (w.problem() for w in TARGETS if w.name == "kms")
    for name, (call, count) in REACH.items():
        if not options.only or name in options.only:
            code = f'load("common.lau"); len(cases({call}))'
            both = race.Race(name, "", "kms", REACH_TARGET, MEMORY_TARGET)
            both.repeat(options.runs, partial(evaluate, code, 0, options), lambda: solve(kms, options), lambda: "kms")
            if any(run.output.strip() != count for run in both.ours):
                both.failures.append(f"there should be {count} cases")
            yield both.line()


# Jupyter's client is imported last, because a child's peak memory counts from the size of this process.


def kernel(options: Options) -> Iterator[Line]:
    if options.only:
        return
    from startup import time_start

    both = race.Race("kernel", "", "ipykernel", READY_TARGET, IDLE_TARGET)
    both.repeat(
        options.runs,
        lambda: time_start([str(options.laurent), "kernel", "-f"], options.cap),
        lambda: time_start([sys.executable, "-m", "ipykernel_launcher", "-f"], options.cap),
        lambda: package_version("ipykernel"),
    )
    yield both.line()


def package(options: Options) -> Iterator[Line]:
    from package import ROWS

    for name, row in ROWS.items():
        if not options.only:
            yield row(name, str(options.laurent), options.runs)


def interrupts(options: Options) -> Iterator[Line]:
    from interrupts import time_interrupts

    for name, code in long_cells().items():
        if not options.only or name in options.only:
            try:
                yield time_interrupts([str(options.laurent), "kernel", "-f"], name, code, options.cap)
            except Failure as failure:
                yield failed(name, failure)


def long_cells() -> dict[str, str]:
    """The lines of interrupts.txt, by name."""
    lines = Path(__file__).with_name("interrupts.txt").read_text().splitlines()
    return dict(line.split(maxsplit=1) for line in lines if line and not line.startswith("#"))


class Part(NamedTuple):
    lines: Callable[[Options], Iterator[Line]]
    title: str
    columns: dict[str, int]


PARTS = {
    part.lines.__name__: part
    for part in [
        Part(targets, "Beside PARI/GP and FLINT", race.COLUMNS),
        Part(python, "Beside Pymablock and SymPy", race.COLUMNS),
        Part(libraries, "Beside FLINT 3 and Pymablock, without their imports", race.COLUMNS),
        Part(prompt, "Beside the start of Laurent itself", race.COLUMNS),
        Part(siblings, "With other entries and another size", race.COLUMNS),
        Part(growth, "At ten times the work", {"Workload": 16, "Size": 9, "s": 14, "Time ×": 6, "MB": 9, "MB ×": 4}),
        Part(splits, "Cases by size", {"Problem": 22, "Size": 4, "Cases": 5, "s": 7}),
        Part(reach, "Cases with many parameters, beside the workload kms", race.COLUMNS),
        Part(kernel, "Starting the kernel", race.COLUMNS),
        Part(package, "From Python", {"Workload": 10, "Peer": 16, "ms": 8, "Peer, ms": 8, "Ratio": 6, "Target": 6}),
        Part(interrupts, "After an interrupt", {"Command": 22, "Tries": 5, "Reply, ms": 9, "Idle, ms": 8}),
    ]
}


def parse_options() -> Options:
    workloads = TARGETS + PYTHON + LIBRARIES + PROMPT
    known = [*dict.fromkeys([*PARTS, *(w.name for w in workloads), *REACH, *long_cells()])]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"tables ({', '.join(PARTS)}) and rows of them; by default all")
    parser.add_argument("--runs", type=int, default=3, help="runs of each side, for the median (3)")
    parser.add_argument("--cap", type=float, default=120, help="seconds after which a run is stopped (120)")
    parser.add_argument("--seed", type=int, default=1, help="chooses the entries of the siblings (1)")
    parser.add_argument("--laurent", type=lambda path: Path(path).resolve(), default=ROOT / "bin" / "laurent")
    parser.add_argument("--strict", action="store_true", help="exit with 1 if a target is missed")
    options = parser.parse_intermixed_args()
    for name in options.names:
        if name not in known:
            parser.error(f"there is no table or row {name}. Choose from: {', '.join(known)}")
    if options.runs < 1 or options.cap <= 0 or options.seed < 0:
        parser.error("--runs and --cap must be positive, and --seed must not be negative")
    options.parts = [part for name, part in PARTS.items() if name in options.names] or list(PARTS.values())
    options.only = [name for name in options.names if name not in PARTS]
    return options


def main() -> int:
    options = parse_options()
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores. Wall time, median of {options.runs}.")
    results = {
        result for part in options.parts for result in print_table(part.title, part.columns, part.lines(options))
    }
    return int("FAILED" in results or options.strict and not results <= {"met", "ok"})


if __name__ == "__main__":
    sys.exit(main())
