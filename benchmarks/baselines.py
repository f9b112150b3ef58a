"""What a Python user would write for a workload, with SymPy or Pymablock.

Usage: python baselines.py NAME SIZE SEED. Prints the check value.
"""

import sys
from collections.abc import Iterable

import sympy
from sympy import Expr, Matrix

PRIME = 1000003


def small(v: int) -> int:
    return v % 1009 % 19 - 9


def S(n: int, s: int) -> Matrix:
    indices = range(1, n + 1)
    return Matrix([[small(i**2 * j**2 + 37 * i * j + 101 * s * (i + j) + 7 * s**2) for j in indices] for i in indices])


def G(n: int, s: int) -> Matrix:
    indices = range(1, n + 1)
    return Matrix(
        [[small(i**2 * j + 37 * i * j**2 + 101 * s * i + 53 * j + 7 * s**2) for j in indices] for i in indices]
    )


def digest(values: Iterable[Expr]) -> int:
    return sum((int(q.p) * pow(int(q.q), -1, PRIME)) ** 2 for q in values) % PRIME


def effective(n: int, seed: int) -> int:
    from pymablock import block_diagonalize

    terms = {(0,): sympy.diag(*range(1, n + 1)), (1,): S(n, seed + 1), (2,): S(n, seed + 2)}
    h, *_ = block_diagonalize(terms, subspace_indices=[0] * 3 + [1] * (n - 3))
    return digest(h[0, 0, 12])


def kane_symbolic(order: int, seed: int) -> int:
    from pymablock import block_diagonalize

    symbols = a1, a2, a3, a4, a5, a6, gap, split = sympy.symbols("a1:7 Eg Delta", real=True)
    a3, split = (seed + 1) * a3, (seed + 1) * split
    terms = {
        (0,): sympy.diag(gap, 0, -split),
        (1,): Matrix([[0, a2, a3], [a2, 0, 0], [a3, 0, 0]]),
        (2,): Matrix([[a1, 0, 0], [0, a4, a5], [0, a5, a6]]),
    }
    h, *_ = block_diagonalize(terms, subspace_indices=[0, 1, 2])
    point = dict(zip(symbols, map(sympy.Integer, [2, 3, 5, 7, 11, 13, 17, 19])))
    return digest(h[i, i, order][0, 0].xreplace(point) for i in range(3))


def singular_inverse(n: int, seed: int) -> int:
    x = sympy.Symbol("x")
    d = sympy.diag(*[x ** max(0, i + 2 - n) for i in range(1, n + 1)])
    g1, g2, g3, g4, g5 = (G(n, seed + s) for s in range(1, 6))
    f = ((g1 + x * g2) * d * (g3 + x * g4) + x**3 * g5).expand()
    return digest(sympy.series(entry, x, 0, 4).coeff(x, 3) for entry in f.inv())


def jordan(n: int, seed: int) -> int:
    hidden = sympy.diag(*[Matrix.jordan_block(3, k % 2) for k in range(n // 3)])
    t = G(n, seed + 1)
    _, form = (t * hidden * t.inv()).jordan_form()
    return digest(block[0, 0] + 10 * block.rows for block in form.get_diag_blocks())


if __name__ == "__main__":
    baselines = {f.__name__: f for f in [effective, kane_symbolic, singular_inverse, jordan]}
    print(baselines[sys.argv[1]](int(sys.argv[2]), int(sys.argv[3])))
