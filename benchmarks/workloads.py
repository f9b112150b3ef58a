"""The table of workloads. README.md says how to add one."""

from __future__ import annotations

from typing import NamedTuple

MEMORY_TARGET = 512  # megabytes, for every workload
READY_TARGET = 0.5  # the kernel's time to its first reply, over ipykernel's
IDLE_TARGET = 30  # megabytes


class Workload(NamedTuple):
    name: str  # of the script, less .lau, and of the peer's baseline
    peer: str  # a key of peers.PEERS
    check: str  # what both print last
    target: float | None = None  # the greatest ratio of our time to the peer's


WORKLOADS = [
    Workload("eigen_dense", "gp", "650002", 0.2),
    Workload("eigen_degenerate", "gp", "78476", 0.05),
    Workload("kane_numeric", "gp", "628688", 0.1),
    Workload("kane_symbolic", "gp", "953219", 0.1),
    Workload("laurent_inverse", "flint", "115396", 0.25),
    Workload("smith", "gp", "463205", 0.05),
    Workload("kms", "gp", "77", 5),
    Workload("formal_solutions", "gp", "343004", 0.5),
    Workload("wkb", "gp", "742778", 0.33),
    Workload("multiply", "flint", "40", 2),
    Workload("gcd", "flint", "14", 2),
    Workload("factor", "flint", "3", 3),
    Workload("effective", "pymablock", "637946"),
    Workload("kane_symbolic", "pymablock", "953219"),
    Workload("singular_inverse", "sympy", "879556"),
    Workload("jordan", "sympy", "3722"),
]
