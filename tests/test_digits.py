"""Seeded matrices too large to solve exactly, answered with digits= and judged by mpmath.

LAURENT_SEED is the first seed and LAURENT_COUNT the number of problems.
"""

import os
import random
import re

import mpmath
import pytest

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 6))
ORDER = 3
KINDS = ["symmetric", "hermitian", "real", "complex", "graded", "analytic"]


def table(rng, n, kind):
    """Pairs of real and imaginary parts, in millionths."""
    imaginary = kind in ("hermitian", "complex", "analytic")
    a = [[(rng.randint(-(10**6), 10**6), imaginary * rng.randint(-(10**6), 10**6)) for _ in range(n)] for _ in range(n)]
    if kind in ("symmetric", "hermitian"):
        return [[(a[i][j][0] + a[j][i][0], a[i][j][1] - a[j][i][1]) for j in range(n)] for i in range(n)]
    if kind == "graded":
        return [[(a[i][j][0] * 10 ** (2 * max(0, j - i)), 0) for j in range(n)] for i in range(n)]
    return a


def as_text(a):
    return "[" + ", ".join("[" + ", ".join(f"({x} + {y}*I)/10^6" for x, y in row) + "]" for row in a) + "]"


def as_mpmath(a):
    return mpmath.matrix([[mpmath.mpc(x, y) / 10**6 for x, y in row] for row in a])


def level_series(terms):
    """The Rayleigh-Schroedinger series of every level."""
    levels, right = mpmath.eig(terms[0])
    left = right**-1
    rotated = [left * term * right for term in terms]
    n = len(levels)
    for i in range(n):
        vectors, values = [mpmath.eye(n)[:, i]], [levels[i]]
        for k in range(1, ORDER + 1):
            w = sum((rotated[j] * vectors[k - j] for j in range(1, k + 1)), mpmath.zeros(n, 1))
            values.append(w[i])
            w -= sum((values[j] * vectors[k - j] for j in range(1, k)), mpmath.zeros(n, 1))
            vectors.append(mpmath.matrix([0 if j == i else w[j] / (levels[i] - levels[j]) for j in range(n)]))
        yield values


def check_digits(shown, true, digits):
    """The text must be the true number, rounded to at least so many digits, or else a bound that holds it."""
    if bound := re.fullmatch(r"approx\(0, error ?= ?(.*)\)", shown):
        assert abs(true) <= mpmath.mpf(bound[1]) + mpmath.mpf(10) ** -100
    elif mpmath.mpf(shown) == 0:
        assert abs(true) < mpmath.mpf(10) ** -70
    else:
        count = len(shown.split("e")[0].replace(".", "").lstrip("-0"))
        unit = mpmath.mpf(10) ** (mpmath.floor(mpmath.log10(abs(mpmath.mpf(shown)))) + 1 - count)
        assert count >= digits and abs(mpmath.mpf(shown) - true) <= unit / 2, (shown, true)


@pytest.mark.parametrize("seed", range(FIRST, FIRST + COUNT))
@mpmath.workdps(150)
def test_printed_digits_agree_with_mpmath(laurent, tmp_path, seed):
    rng, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    n, digits = rng.randint(8, 18), rng.choice([6, 15, 30])
    a, b = table(rng, n, kind), table(rng, n, kind)
    factor, taylor = "k", [0, 1, 0, 0]
    if kind == "analytic":
        factor, taylor = "(exp(pi*k) - 1)", [mpmath.pi**j / mpmath.factorial(j) for j in range(ORDER + 1)]
    want = level_series([as_mpmath(a)] + [c * as_mpmath(b) for c in taylor[1:]])
    want = sorted(want, key=lambda values: (mpmath.mpf(mpmath.nstr(values[0].real, 60)), values[0].imag))

    place = rng.randint(1, n)
    script = tmp_path / "levels.lau"
    script.write_text(
        f"A = {as_text(a)} + {factor}*{as_text(b)}\n"
        f"every = eigen(A, k, order={ORDER}, digits={digits}).values\n"
        f"one = eigen(A, k, order={ORDER}, digits={digits}, levels=[{place}]).values\n"
        f"for v in concat(every, one) {{ for j in 0..{ORDER} {{ c = coeff(v, k, j); print(re(c)); print(im(c)) }} }}\n"
    )
    lines = laurent("run", script).stdout.splitlines()
    parts = [part for values in [*want, want[place - 1]] for c in values for part in (c.real, c.imag)]
    for shown, true in zip(lines, parts, strict=True):
        check_digits(shown, true, digits)
