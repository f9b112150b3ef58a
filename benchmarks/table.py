"""Prints a Markdown table a row at a time, as the measurements come in."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Line(NamedTuple):
    cells: list[str]  # those before the result; the first names the row
    result: str
    failures: tuple[str, ...] = ()


def print_table(title: str, columns: dict[str, int], lines: Iterable[Line]) -> list[str]:
    """Columns gives each heading with its width. Returns the results."""
    columns = {**columns, "Result": 7}

    def show(cells: list[str]) -> None:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(cells, columns.values())) + " |", flush=True)

    shown: list[Line] = []
    for line in lines:
        if not shown:
            print(f"\n{title}\n")
            show(list(columns))
            show(["-" * width for width in columns.values()])
        shown.append(line)
        show([*line.cells, *[""] * (len(columns) - 1 - len(line.cells)), line.result])
    for line in shown:
        for failure in line.failures:
            print(f"\n{line.cells[0]}: {failure}")
    return [line.result for line in shown]


def failed(name: str, failure: Exception) -> Line:
    return Line([name], "FAILED", (str(failure),))
