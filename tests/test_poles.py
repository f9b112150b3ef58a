"""laurent_inverse with digits= and near= against mpmath, on seeded matrices too large for the exact solver."""

import os
import random
import re

import mpmath as mp
import numpy as np
import pytest

FIRST = int(os.environ.get("LAURENT_SEED", 1))
SEEDS = range(FIRST, FIRST + int(os.environ.get("LAURENT_COUNT", 8)))
DIGITS = 20


@pytest.fixture(autouse=True)
def precision():
    with mp.workdps(80):
        yield


def thousandths(rng, n, imaginary=False):
    return np.array(
        [[complex(rng.randint(-999, 999), imaginary * rng.randint(-999, 999)) for _ in range(n)] for _ in range(n)]
    )


def text(a):
    return "[" + ", ".join("[" + ", ".join(f"{x.real:.0f} + {x.imag:.0f}*I" for x in row) + "]" for row in a) + "]/1000"


def exact(a):
    return mp.matrix(a.tolist()) / 1000


def number(line):
    """Reads a printed number. One that may be zero reads as 0."""
    line = re.sub(r"approx\(0, error=[^)]*\)", "0", line).replace(" - ", " + -")
    parts = [(part.removesuffix("I").removesuffix("*"), part.endswith("I")) for part in line.split(" + ")]
    return sum(mp.mpf(x + "1" if x in ("", "-") else x) * (1j if imaginary else 1) for x, imaginary in parts)


def solve(laurent, tmp_path, matrix, options, powers):
    """Returns the point, and the first column of each coefficient."""
    script = tmp_path / "problem.lau"
    script.write_text(
        f"B = laurent_inverse({matrix}, z, order={powers[-1]}, digits={DIGITS}{options})\n"
        "assert(verify(B))\nprint(expansion_point(B))\n"
        f"for p in {powers} {{ for row in B {{ print(coeff(row[1], z, p)) }} }}\n"
    )
    point, *numbers = map(number, laurent("run", script).stdout.splitlines())
    n = len(numbers) // len(powers)
    return point, [numbers[i : i + n] for i in range(0, len(numbers), n)]


def assert_digits(printed, true):
    assert abs(printed - true) <= abs(true) * mp.mpf(10) ** (1 - DIGITS) + mp.mpf(10) ** -35


def assert_terms(f, point, powers, columns):
    """Cauchy's integrals over a tiny circle give the coefficients, from values of the inverse alone."""
    nodes = [mp.mpf(10) ** -12 * w for w in mp.unitroots(5)]
    first = mp.eye(len(columns[0]))[:, 0]
    values = [mp.lu_solve(f(point + t), first) for t in nodes]
    for power, column in zip(powers, columns, strict=True):
        for i, printed in enumerate(column):
            assert_digits(printed, sum(v[i] * t**-power for v, t in zip(values, nodes, strict=True)) / len(nodes))


def polished(f, start):
    return mp.findroot(
        lambda z: mp.det(f(z)), (start, start * (1 + mp.mpf(10) ** -18)), tol=1e-130, verify=False, maxsteps=5
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_singular_matrix(laurent, tmp_path, seed):
    rng = random.Random(seed)
    n = rng.randint(8, 24)
    a, b, c = (thousandths(rng, n, seed % 2) for _ in range(3))
    for i in range(rng.randint(0, 3)):
        a[i] = a[-1] * rng.randint(1, 5) - a[-2 - i]
    _, columns = solve(laurent, tmp_path, f"{text(a)} + sin(z)*{text(b)} + z^2*{text(c)}", "", [-1, 0, 1])
    assert_terms(lambda z: exact(a) + mp.sin(z) * exact(b) + z**2 * exact(c), 0, [-1, 0, 1], columns)


@pytest.mark.parametrize("seed", SEEDS)
def test_quadratic_eigenvalue(laurent, tmp_path, seed):
    rng = random.Random(seed)
    n = rng.randint(6, 16)
    k, d, m = thousandths(rng, n, seed % 2), thousandths(rng, n), thousandths(rng, n)
    x, y = rng.randint(-20, 20), rng.randint(1, 20)
    matrix = f"{text(k)} + z*{text(d)} + z^2*{text(m)}"
    point, columns = solve(laurent, tmp_path, matrix, f", near=({x} + {y}*I)/10", [-1, 0])
    companion = np.block([[np.zeros((n, n)), np.eye(n)], [-np.linalg.solve(m, k), -np.linalg.solve(m, d)]])
    nearest = min(np.linalg.eigvals(companion), key=lambda w: abs(w - complex(x, y) / 10))
    assert abs(point - nearest) < 1e-7

    def f(z):
        return exact(k) + z * exact(d) + z**2 * exact(m)

    zero = polished(f, point)
    assert_digits(point, zero)
    assert_terms(f, zero, [-1, 0], columns)


@pytest.mark.parametrize("seed", SEEDS)
def test_delay_equation(laurent, tmp_path, seed):
    rng = random.Random(seed)
    n = rng.randint(1, 8)
    a, b = thousandths(rng, n), thousandths(rng, n, seed % 2)
    x, y = rng.randint(-10, 10), rng.randint(1, 30)
    matrix = f"z*eye({n}) + {text(a)} + exp(-z)*{text(b)}"
    point, columns = solve(laurent, tmp_path, matrix, f", near=({x} + {y}*I)/10", [-1, 0])

    def f(z):
        return z * mp.eye(n) + exact(a) + mp.exp(-z) * exact(b)

    zero = polished(f, point)
    assert_digits(point, zero)
    assert_terms(f, zero, [-1, 0], columns)

    # By the argument principle, a circle about the guess that just misses the zero holds no other.
    guess = complex(x, y) / 10
    circle = guess + 0.999 * abs(complex(point) - guess) * np.exp(2j * np.pi * np.linspace(0, 1, 40001))
    z = circle[:, None, None]
    phase = np.unwrap(np.angle(np.linalg.det(z * np.eye(n) + (a + np.exp(-z) * b) / 1000)))
    assert abs(phase[-1] - phase[0]) < 1
