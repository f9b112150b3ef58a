"""Times Laurent beside its peers, and prints a Markdown table."""

from __future__ import annotations

import argparse
import os
import platform
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from peers import PEERS, package_version
from process import ROOT, Command, Failure, Run, measure
from workloads import IDLE_TARGET, MEMORY_TARGET, READY_TARGET, WORKLOADS, Workload

COLUMNS = {"Workload": 16, "Peer": 16, "Laurent, s": 10, "Peer, s": 8, "Ratio": 9, "Target": 6, "MB": 4, "Result": 7}


@dataclass
class Row:
    name: str
    peer: str
    target: float | None
    memory_target: float
    ours: list[Run] = field(default_factory=list)
    theirs: list[Run] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    def attempt(self, step: Callable[[], None]) -> bool:
        try:
            step()
        except (Failure, OSError) as failure:
            self.failures.append(str(failure))
            return False
        return True

    def repeat(self, runs: int, ours: Callable[[], Run], theirs: Callable[[], Run], version: Callable[[], str]) -> None:
        """Alternates the two sides, so that a change of load falls on both. One that fails or is capped drops out."""
        we_go_on, they_go_on = True, self.attempt(lambda: setattr(self, "peer", version()))
        for _ in range(runs):
            we_go_on = we_go_on and self.attempt(lambda: self.ours.append(ours()))
            they_go_on = they_go_on and self.attempt(lambda: self.theirs.append(theirs()))
            they_go_on = they_go_on and not self.theirs[-1].capped

    def ratio(self) -> float:
        return seconds(self.ours) / seconds(self.theirs)

    def megabytes(self) -> float:
        return max(run.megabytes for run in self.ours)

    def result(self) -> str:
        if self.failures:
            return "FAILED"
        if self.megabytes() >= self.memory_target:
            return "memory"
        if self.target is None:
            return "ok"
        if self.ratio() <= self.target:
            return "met"
        return "unknown" if self.theirs[-1].capped else "slow"

    def cells(self) -> list[str]:
        capped = bool(self.theirs) and self.theirs[-1].capped
        return [
            self.name,
            self.peer,
            f"{seconds(self.ours):.3f}" if self.ours else "",
            f"{'>' * capped}{seconds(self.theirs):.3f}" if self.theirs else "",
            f"{'<' * capped}{self.ratio():.3g}" if self.ours and self.theirs else "",
            "" if self.target is None else f"{self.target:g}",
            f"{self.megabytes():.0f}" if self.ours else "",
            self.result(),
        ]


def seconds(runs: list[Run]) -> float:
    return median(run.seconds for run in runs)


def bench_workload(workload: Workload, options: argparse.Namespace) -> Row:
    def checked(command: Command) -> Run:
        run = measure(command, options.cap)
        if not run.capped and (printed := run.output.split()[-1]) != workload.check:
            raise Failure(f"{Path(command.argv[0]).name} printed {printed}, and the check value is {workload.check}")
        return run

    def ours() -> Run:
        run = checked(Command([str(options.laurent), "run", f"{workload.name}.lau"]))
        if run.capped:
            raise Failure(f"Laurent did not finish in {options.cap:g} s")
        return run

    row, peer = Row(workload.name, workload.peer, workload.target, MEMORY_TARGET), PEERS[workload.peer]
    row.repeat(options.runs, ours, lambda: checked(peer.command(workload.name)), peer.version)
    return row


def bench_kernel(options: argparse.Namespace) -> Row:
    row = Row("kernel", "ipykernel", READY_TARGET, IDLE_TARGET)
    try:
        # Not before it is needed: a child's peak memory counts from the size of this process.
        from startup import start_kernel
    except ImportError as error:
        row.failures.append(f"needs the Python package {error.name}, which make bench installs")
        return row
    row.repeat(
        options.runs,
        lambda: start_kernel([str(options.laurent), "kernel", "-f"], options.cap),
        lambda: start_kernel([sys.executable, "-m", "ipykernel_launcher", "-f"], options.cap),
        lambda: package_version("ipykernel"),
    )
    return row


def parse_options() -> argparse.Namespace:
    known = [*dict.fromkeys(w.name for w in WORKLOADS), "kernel"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"what to run; by default everything. One of: {', '.join(known)}")
    parser.add_argument("--peer", action="append", choices=list(PEERS), help="leave out the other peers")
    parser.add_argument("--runs", type=int, default=3, help="runs of each side, for the median (3)")
    parser.add_argument("--cap", type=float, default=120, help="seconds after which a run is stopped (120)")
    parser.add_argument("--laurent", type=lambda path: Path(path).resolve(), default=ROOT / "bin" / "laurent")
    parser.add_argument("--strict", action="store_true", help="exit with 1 if a target is missed")
    options = parser.parse_args()
    for name in options.names:
        if name not in known:
            parser.error(f"there is no workload {name}. Choose from: {', '.join(known)}")
    if options.runs < 1 or options.cap <= 0:
        parser.error("--runs and --cap must be positive")
    return options


def print_line(cells: list[str]) -> None:
    print("| " + " | ".join(cell.ljust(width) for cell, width in zip(cells, COLUMNS.values())) + " |", flush=True)


def main() -> int:
    options = parse_options()
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores. Wall time, median of {options.runs}.\n")
    print_line(list(COLUMNS))
    print_line(["-" * width for width in COLUMNS.values()])
    rows = []
    for workload in WORKLOADS:
        if (not options.names or workload.name in options.names) and workload.peer in (options.peer or PEERS):
            rows.append(bench_workload(workload, options))
            print_line(rows[-1].cells())
    if "kernel" in options.names or not (options.names or options.peer):
        rows.append(bench_kernel(options))
        print_line(rows[-1].cells())
    for row in rows:
        for failure in row.failures:
            print(f"\n{row.name}: {failure}")
    return int(any(row.failures or options.strict and row.result() not in ("met", "ok") for row in rows))


if __name__ == "__main__":
    sys.exit(main())
