"""Runs Laurent and a peer in turn, and judges the ratio of their times."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from statistics import median

from process import Failure, Run
from table import Line

COLUMNS = {"Workload": 16, "Size": 4, "Peer": 16, "Laurent, s": 10, "Peer, s": 8, "Ratio": 9, "Target": 6, "MB": 4}


def seconds(runs: list[Run]) -> float:
    return median(run.seconds for run in runs)


def megabytes(runs: list[Run]) -> float:
    return max(run.megabytes for run in runs)


@dataclass
class Race:
    name: str
    size: str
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

    def compare(self, check: str | None) -> None:
        """Every run that finished must print the check value, or without one the same value."""
        ours, theirs = ({run.output.split()[-1] for run in runs if not run.capped} for runs in (self.ours, self.theirs))
        if len(ours | theirs | ({check} if check else set())) > 1:
            printed = f"Laurent printed {' and '.join(sorted(ours))}, and the peer {' and '.join(sorted(theirs))}"
            self.failures.append(printed + (f". The check value is {check}" if check else ""))

    def ratio(self) -> float:
        return seconds(self.ours) / seconds(self.theirs)

    def result(self) -> str:
        if self.failures:
            return "FAILED"
        if megabytes(self.ours) >= self.memory_target:
            return "memory"
        if self.target is None:
            return "ok"
        if self.theirs[-1].capped:
            return "unknown"
        return "met" if self.ratio() <= self.target else "slow"

    def line(self) -> Line:
        capped = bool(self.theirs) and self.theirs[-1].capped
        cells = [
            self.name,
            self.size,
            self.peer,
            f"{seconds(self.ours):.3f}" if self.ours else "",
            f"{'>' * capped}{seconds(self.theirs):.3f}" if self.theirs else "",
            f"{'<' * capped}{self.ratio():.3g}" if self.ours and self.theirs else "",
            "" if self.target is None else f"{self.target:g}",
            f"{megabytes(self.ours):.0f}" if self.ours else "",
        ]
        return Line(cells, self.result(), tuple(self.failures))
