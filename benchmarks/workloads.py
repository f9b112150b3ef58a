"""The table of workloads. README.md says how to add one."""

from __future__ import annotations

from typing import NamedTuple

from process import HERE

MEMORY_TARGET = 512  # megabytes, for every workload
READY_TARGET = 0.5  # the kernel's time to its first reply, over ipykernel's
IDLE_TARGET = 30  # megabytes
INTERRUPT_TARGET = 0.1  # seconds


class Problem(NamedTuple):
    name: str  # of the script, less .lau, and of the peer's baseline
    size: int
    seed: int = 0

    def code(self) -> str:
        """The script, with its first line set to this size and seed."""
        _, rest = (HERE / f"{self.name}.lau").read_text().split("\n", 1)
        return f"size = {self.size}; seed = {self.seed}\n{rest}"


class Workload(NamedTuple):
    name: str
    size: int
    peer: str  # a key of peers.PEERS
    check: str  # what both print last
    target: float | None = None  # the greatest ratio of our time to the peer's
    sibling: int = 0  # another size, which is run with other entries
    tenfold: int = 0  # the size at which the classical method does about ten times the work

    def problem(self) -> Problem:
        return Problem(self.name, self.size)


TARGETS = [
    Workload("eigen_dense", 50, "gp", "650002", 0.2, sibling=57, tenfold=89),
    Workload("eigen_degenerate", 50, "gp", "78476", 0.05, sibling=46, tenfold=108),
    Workload("kane_numeric", 200, "gp", "628688", 0.1, sibling=180, tenfold=356),
    Workload("kane_symbolic", 16, "gp", "953219", 0.1, sibling=14, tenfold=22),
    Workload("laurent_inverse", 30, "flint", "115396", 0.25, sibling=27, tenfold=48),
    Workload("smith", 16, "gp", "463205", 0.05, sibling=15, tenfold=25),
    Workload("kms", 40, "gp", "77", 5, sibling=37, tenfold=59),
    Workload("formal_solutions", 100, "gp", "343004", 0.5, sibling=120, tenfold=215),
    Workload("wkb", 39, "gp", "742778", 0.33, sibling=45, tenfold=69),
    Workload("multiply", 20, "flint", "40", 2, sibling=22, tenfold=28),
    Workload("gcd", 14, "flint", "14", 2, sibling=15, tenfold=20),
    Workload("factor", 14, "flint", "3", 3, sibling=15, tenfold=20),
]

PYTHON = [
    Workload("effective", 12, "pymablock", "637946"),
    Workload("kane_symbolic", 16, "pymablock", "953219"),
    Workload("singular_inverse", 6, "sympy", "879556"),
    Workload("jordan", 12, "sympy", "3722"),
]

LIBRARIES = [
    Workload("eigen_measured", 100, "timed flint", "312267", 0.5),
    Workload("eigen_double", 200, "timed pymablock", "154", 3),
    Workload("oscillator", 200, "gp", "90833", 0.05),
    Workload("dispersive", 4, "timed pymablock", "110744", 0.01),
    Workload("ising", 16, "timed pymablock", "-441", 0.1),
    Workload("limits", 100, "timed sympy", "671008", 0.1),
    Workload("special_series", 8, "timed sympy", "776078", 0.1),
    Workload("continuation", 3000, "gp", "666560", 1),
]

# No peer solves these, so they are timed beside the shortest run of Laurent. The check values are from mpmath.
PROMPT = [
    Workload("layers", 6, "laurent eval 1", "236954593", 100),
]

# Calls for `cases` on matrices of n rows, with the values of n.
# Splits that must each take at most REACH_TARGET times as long as the workload kms, with their numbers of cases.
REACH_TARGET = 5
REACH = {
    "jordan_general": ("jordan([[a, b, c], [d, e, f], [g, h, i]])", "6"),
    "rank_dense": ("rank(G(6, 1) + a*G(6, 2) + b*G(6, 3) + c*G(6, 4))", "2"),
    "smith_vaccine": (
        "smith(l*eye(4) - [[w, 0, a, c], [0, x, b, d], [0, 0, a + 1/10, -c], [0, 0, -b, d + 1/10]], l)",
        "54",
    ),
}

SPLITS = {
    "jordan, KMS in 1": ("jordan(kms(n, rho))", [10, 20, 40, 80]),
    "jordan, dense in 1": ("jordan(G(n, 1) + a*G(n, 2))", [4, 8, 12]),
    "rank, dense in 2": ("rank(G(n, 1) + a*G(n, 2) + b*G(n, 3))", [4, 8, 16]),
    "jordan, Toeplitz in 3": ("jordan(tridiagonal(n, i -> a, b, c))", [4, 8, 16]),
}
