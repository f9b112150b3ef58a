"""The fastest way found to solve a workload with a Python library, timed without its imports.

Usage: python baselines_timed.py NAME SIZE SEED. Prints the time in seconds, then the check value.
"""

import sys
import time
from typing import Any

import numpy as np
import scipy.sparse
import sympy
from flint import acb_mat, ctx
from pymablock import block_diagonalize
from pymablock.number_ordered_form import NumberOperator
from sympy.physics.quantum import Dagger
from sympy.physics.quantum.boson import BosonOp

PRIME = 1000003
Rows = list[list[Any]]


def millionths(n: int, s: int) -> Rows:
    indices = range(1, n + 1)
    return [
        [(7919 * i * i * j * j + 104729 * i * j + 1299709 * s * (i + j)) % PRIME - 500001 for j in indices]
        for i in indices
    ]


def leading(ball: Any, digits: int) -> int:
    return int((ball * 10**digits).floor().unique_fmpz()) % PRIME


def last_terms(levels: list[Any], perturbation: Any, order: int) -> list[Any]:
    """The Rayleigh-Schroedinger recursion for diag(levels) + e*perturbation, on all levels at once."""
    n = len(levels)
    vectors: list[Rows] = [[[int(i == j) for j in range(n)] for i in range(n)]]
    values = [levels]
    for k in range(1, order + 1):
        w = (perturbation * acb_mat(vectors[-1])).tolist()
        values.append([w[i][i] for i in range(n)])
        for i in range(n):
            for j in range(n):
                rest = w[i][j] - sum(values[m][j] * vectors[k - m][i][j] for m in range(1, k))
                w[i][j] = 0 if i == j else rest / (levels[j] - levels[i])
        vectors.append(w)
    return values[order]


def eigen_measured(n: int, seed: int) -> int:
    ctx.prec = 192
    a, b = (acb_mat(millionths(n, seed + s)) / 10**6 for s in (1, 2))
    levels, left, right = a.eig(left=True, right=True)
    return sum(leading(c.real, 12) ** 2 for c in last_terms(levels, left * b * right, 4)) % PRIME


def eigen_double(n: int, seed: int) -> int:
    a, b = (np.array(millionths(n, seed + s)) / 1e6 for s in (1, 2))
    _, vectors = np.linalg.eigh(a)
    h, *_ = block_diagonalize([a, b], subspace_eigenvectors=[vectors[:, :1], vectors[:, 1:]])
    return int(np.floor(100 * h[0, 0, 4][0, 0].real)) % PRIME


def limits(count: int, seed: int) -> int:
    from sympy import cos, erfc, exp, gamma, log, pi, sin, sqrt, tan, tanh

    x, total = sympy.Symbol("x", positive=True), 0
    for k in range(seed + 2, seed + 2 + count // 20):
        at_zero = [
            (sin(k * x) - k * x) / x**3,
            (1 - cos(k * x)) / (x * tan(x)),
            (exp(k * x) - 1 - k * x) / log(1 + x) ** 2,
            (sqrt(1 + k * x) - sympy.cbrt(1 + x)) / x,
            1 / sin(k * x) ** 2 - 1 / (k * x) ** 2,
            (x ** (k * x) - 1) / (x * log(x)),
            log(sin(k * x)) / log(x),
            exp(-k / x) / x**k + k,
        ]
        at_infinity = [
            sqrt(x**2 + k * x) - x,
            x * log((1 + k / x) ** x / exp(k)),
            x**k * exp(-x) + k,
            (k**x + (k + 2) ** x) ** (1 / x),
            exp(x) * (exp(1 / x + k * exp(-x)) - exp(1 / x)),
            log(x**k + exp(k * x)) / log(x + exp(x)),
            (k * x + sin(x)) / (x + cos(k * x)),
            log(log(x**k + x)) / log(log(x)),
            exp(2 * k * x) * (1 - tanh(k * x)),
            x * (gamma(x + k) / (gamma(x) * x**k) - 1),
            sqrt(pi) * x * exp(k**2 * x**2) * erfc(k * x),
            ((x + k) ** sqrt(2) - x ** sqrt(2)) / (sqrt(2) * x ** (sqrt(2) - 1)),
        ]
        values = [sympy.limit(f, x, 0) for f in at_zero] + [sympy.limit(f, x, sympy.oo) for f in at_infinity]
        total += (sum((int(q.p) * pow(int(q.q), -1, PRIME)) ** 2 for q in values) % PRIME) ** 2
    return total % PRIME


def dispersive(order: int, _seed: int) -> int:
    w, big_w, alpha, g = sympy.symbols("w W alpha g", real=True)
    a, b = BosonOp("a"), BosonOp("b")
    h = w * Dagger(a) * a + big_w * Dagger(b) * b + alpha / 2 * Dagger(b) ** 2 * b**2
    tilde, *_ = block_diagonalize(sympy.Matrix([[h + g * (a + Dagger(a)) * (b + Dagger(b))]]), symbols=[g])
    point = {NumberOperator(a): 5, NumberOperator(b): 6, w: 101, big_w: 1009, alpha: 7, g: 1}
    value = tilde[0, 0, order][0, 0].as_expr().xreplace({k: sympy.Integer(v) for k, v in point.items()})
    return int(value.p * pow(value.q, -1, PRIME)) ** 2 % PRIME


def ising(n: int, _seed: int) -> int:
    states = np.arange(2**n)
    field = scipy.sparse.diags_array(2.0 * np.bitwise_count(states) - n).tocsr()
    flips = np.concatenate([states ^ (1 << i) ^ (1 << (i + 1) % n) for i in range(n)])
    bonds = scipy.sparse.csr_array((-np.ones(len(flips)), (np.tile(states, n), flips)))
    h, *_ = block_diagonalize([field, bonds], subspace_indices=np.minimum(states, 1))
    return int(np.rint(2**16 * h[0, 0, 12][0, 0].real))


def special_series(order: int, seed: int) -> int:
    x = sympy.Symbol("x", positive=True)
    u, q = (seed + 1) * x, sympy.Rational
    functions = [
        sympy.gamma(u),
        sympy.digamma(1 + u),
        sympy.erf(sympy.sin(u)),
        sympy.erfc(1 + u),
        sympy.Ei(u),
        sympy.polylog(3, u),
        sympy.airyai(u),
        sympy.besselj(0, u) * sympy.besseli(1, u),
        sympy.bessely(0, u),
        sympy.besselk(1, u),
        sympy.hyper([q(1, 3), q(1, 5)], [q(6, 7)], u),
    ]
    total = sum(sympy.series(f, x, 0, order + 1).removeO().subs(x, q(1, 2)).evalf(30) for f in functions)
    return int(sympy.floor(10**12 * total)) % PRIME


if __name__ == "__main__":
    baselines = {f.__name__: f for f in [eigen_measured, eigen_double, dispersive, ising, special_series, limits]}
    start = time.perf_counter()
    check = baselines[sys.argv[1]](int(sys.argv[2]), int(sys.argv[3]))
    print(time.perf_counter() - start, check)
