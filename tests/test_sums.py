"""Seeded approximants, Borel sums and radii, judged by mpmath.

LAURENT_SEED is the first seed and LAURENT_COUNT the number of problems.
"""

import os
import random
from collections.abc import Callable
from fractions import Fraction
from subprocess import CompletedProcess

import mpmath
import pytest

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 5))
each_seed = pytest.mark.parametrize("seed", range(FIRST, FIRST + COUNT))

Laurent = Callable[..., CompletedProcess[str]]
Table = list[list[complex]]

ORDER = 300
# Functions that are 0 at k = 0, with their Taylor coefficients.
FACTORS: dict[str, Callable[[int], mpmath.mpc]] = {
    "k": lambda n: n == 1,
    "k^2": lambda n: n == 2,
    "k/(1 - k/2)": lambda n: mpmath.ldexp(1, 1 - n),
    "(sqrt(1 + k) - 1)": lambda n: mpmath.binomial(0.5, n),
    "(exp(I*k) - 1)": lambda n: mpmath.j**n / mpmath.factorial(n),
    "(cos(k) - 1)": lambda n: (mpmath.j**n).real / mpmath.factorial(n),
}
MODELS = [["k"], ["k", "k/(1 - k/2)"], ["(exp(I*k) - 1)", "(cos(k) - 1)"], ["k", "k^2"], ["k", "(sqrt(1 + k) - 1)"]]


def numbers(laurent: Laurent, code: str, values: str) -> list[mpmath.mpc]:
    """Runs some code, and returns a list of numbers to 30 digits."""
    script = f"{code}\nfor v in {values} {{ z = float(v, 30); print(float(re(z), 30)); print(float(im(z), 30)) }}"
    parts = [mpmath.mpf(line) for line in laurent("eval", script).stdout.splitlines()]
    return [mpmath.mpc(*parts[i : i + 2]) for i in range(0, len(parts), 2)]


def exact(q: Fraction) -> mpmath.mpf:
    return mpmath.mpf(q.numerator) / q.denominator


@each_seed
@mpmath.workdps(200)
def test_pade_agrees_with_mpmath(laurent: Laurent, seed: int) -> None:
    rng = random.Random(seed)
    m, n = rng.randint(1, 20), rng.randint(1, 20)
    coeffs = [Fraction(rng.randint(1, 10**6), rng.choice([-1, 1]) * rng.randint(1, 99)) for _ in range(m + n + 1)]
    series = " + ".join(f"({c})*x^{i}" for i, c in enumerate(coeffs)) + f" + O(x^{m + n + 1})"
    (found,) = numbers(laurent, f"r = pade({series}, {m}, {n})", "[subs(r, x=(1 + I)/4)]")
    p, q = mpmath.pade([exact(c) for c in coeffs], m, n)
    z = mpmath.mpc(1, 1) / 4
    top, bottom = (mpmath.fsum(c * z**i for i, c in enumerate(f)) for f in (p, q))
    assert abs(found * bottom / top - 1) < 1e-28


@each_seed
@mpmath.workdps(50)
def test_borel_sums_of_hypergeometric_series(laurent: Laurent, seed: int) -> None:
    """2F0(a, b; z) has its cut on the positive axis, and is a function U of Tricomi."""
    rng = random.Random(seed)
    a, b = (Fraction(rng.randint(1, 12), rng.randint(3, 9)) for _ in range(2))
    terms, size = rng.randint(16, 44), Fraction(1, rng.randint(3, 20))
    re, im = [(-1, 0), (1, 0), (rng.randint(-2, 2), rng.choice([-1, 1])), (1, Fraction(1, 1000))][seed % 4]
    code = (
        f"c = [1]; for n in 0..{terms - 2} {{ c = concat(c, [c[n + 1]*({a} + n)*({b} + n)/(n + 1)]) }}\n"
        f"s = sum([c[n]*x^(n - 1) for n in 1..{terms}]) + O(x^{terms})\n"
        f"r = borel_sum(s, {size}*({re} + {im}*I)); verified = verify(r)"
    )
    above, below, estimate = numbers(laurent, code, "concat(r.lateral, [r.estimate])")
    z = exact(size) * mpmath.mpc(re, exact(Fraction(im)))
    for found, side in ((above, 1), (below, -1)):
        w = -1 / (z * mpmath.expj(side * mpmath.mpf(10) ** -40))
        true = w ** exact(a) * mpmath.hyperu(exact(a), 1 + exact(a) - exact(b), w)
        assert abs(found - true) < 3 * abs(estimate) + 1e-28 * abs(true)
        assert abs(estimate) < abs(true) / 10


def level_series(levels: list[int], terms: list[tuple[str, Table]], place: int) -> list[mpmath.mpc]:
    """The Rayleigh-Schroedinger series of a level of diag(levels) plus each table times its factor."""
    taylor = [[FACTORS[name](n) for n in range(1, ORDER + 1)] for name, _ in terms]
    rows = [[mpmath.mpf(i == place)] for i in range(len(levels))]
    values = [mpmath.mpf(levels[place])]
    for _ in range(ORDER):
        products = [
            [mpmath.fsum(c * v for c, v in zip(f, row[::-1], strict=False) if c) for row in rows] for f in taylor
        ]
        w = [sum(mpmath.fdot(t[i], p) for (_, t), p in zip(terms, products, strict=True)) for i in range(len(levels))]
        values.append(w[place])
        for i, row in enumerate(rows):
            rest = w[i] - mpmath.fdot(values[1:], row[::-1])
            row.append(0 if i == place else rest / (levels[place] - levels[i]))
    return values


def radius_from_growth(coeffs: list[mpmath.mpc]) -> mpmath.mpf:
    """Terms go as n^(-3/2)/R^n, with beats. So it finds the R for which two long runs of them peak equally high."""
    middle = 2 * len(coeffs) // 3

    def peak(run: range, log_radius: mpmath.mpf) -> mpmath.mpf:
        return max(logs[n] + n * log_radius for n in run)

    logs = [mpmath.log(abs(c) * n**1.5) for n, c in enumerate(coeffs)]
    low, high = mpmath.mpf(-20), mpmath.mpf(20)
    for _ in range(24):
        guess = (low + high) / 2
        grows = peak(range(middle, len(coeffs)), guess) > peak(range(middle // 2, middle), guess)
        low, high = (low, guess) if grows else (guess, high)
    return mpmath.exp(low)


@each_seed
@mpmath.workprec(1000)
def test_radii_agree_with_the_growth_of_300_coefficients(laurent: Laurent, seed: int) -> None:
    rng = random.Random(seed)
    size, is_complex = rng.randint(3, 5 if seed % len(MODELS) == 0 else 3), seed % 3 == 0
    levels = sorted(rng.sample(range(40), size))

    def entry() -> complex:
        return complex(rng.choice([-1, 1]) * rng.randint(1, 5), is_complex * rng.randint(-3, 3))

    terms, matrix = [], f"diag({levels})"
    for name in MODELS[seed % len(MODELS)]:
        t = [[entry() for _ in levels] for _ in levels]
        if seed % 2:
            t = [[t[i][j] + t[j][i].conjugate() for j in range(size)] for i in range(size)]
        terms.append((name, t))
        matrix += f" + {name}*" + str([[f"{z.real:.0f} + {z.imag:.0f}*I" for z in row] for row in t]).replace("'", "")
    code = f"R = eigen({matrix}, k, digits=40).radii; verified = verify(R)"
    place = rng.randrange(size)
    radius = numbers(laurent, code, "R")[place]
    assert abs(radius_from_growth(level_series(levels, terms, place)) / radius - 1) < 0.02
