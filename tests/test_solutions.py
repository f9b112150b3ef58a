"""True solutions and transition matrices, judged by mpmath's special functions and the connection formulae.

Each problem hides a classical equation behind a random change of variable and a random gauge. Every ball must hold the
true value, and be as narrow as was asked. LAURENT_SEED is the first seed and LAURENT_COUNT the number of problems.
"""

from __future__ import annotations

import os
import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath
import pytest
from mpmath import mp

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 60))
BATCH = 30
SURE = 45  # digits to which the true values are trusted

Value = Any  # a number of mpmath's, which has no types
Function = Callable[[Value], Value]

PRELUDE = f"""
near(d, e) = abs(d) <= 2.001*uncertainty(d) + (abs(re(e)) + abs(im(e)) + 1/10^22)/10^{SURE}
narrow(c, e, D) = uncertainty(c) <= max([abs(re(e)) + abs(im(e)), 1/10^D])/10^(D - 1)
holds(c, e, D) = near(re(c - e), e) and near(im(c - e), e) and narrow(c, e, D)
hold(A, B, D) = all([holds(A[i, j], B[i, j], D) for i in 1..len(B) for j in 1..len(B[1])])
"""


class Number(NamedTuple):
    """One number, as we write it and as mpmath has it."""

    text: str
    value: Value


def rational(rng: random.Random, top: int, denominators: tuple[int, ...] = (1, 2, 3, 5, 7)) -> Number:
    d = rng.choice(denominators)
    q = Fraction(rng.choice([n for n in range(-top * d, top * d + 1) if n]), d)
    return Number(f"({q})", mp.mpf(q.numerator) / q.denominator)


def number(rng: random.Random, top: int) -> Number:
    """Mostly rational, but also complex or algebraic."""
    a, b = rational(rng, top), rational(rng, 1)
    unit = rng.choice([None, None, None, Number("I", mp.j), Number("I", mp.j), Number("sqrt(2)", mp.sqrt(2))])
    return Number(f"({a.text} + {b.text}*{unit.text})", a.value + b.value * unit.value) if unit else a


def is_whole(z: Value) -> bool:
    return bool(abs(z - mp.nint(z.real)) < 1e-30)


def text(z: Value) -> str:
    if isinstance(z, list):
        return "[" + ", ".join(map(text, z)) + "]"
    z = mp.mpc(z)
    return f"({mp.nstr(z.real, SURE + 10)} + ({mp.nstr(z.imag, SURE + 10)})*I)"


def gauge(rng: random.Random, *avoid: Value) -> tuple[str, Function]:
    """A factor that is entire, with any zero well above or below all the points that are to be avoided."""
    s, height = rational(rng, 1), rng.choice([-1, 1]) * int(2 + max(abs(z) for z in avoid))
    if rng.random() < 0.5:
        return f"exp({s.text}*x)", lambda x: mp.exp(s.value * x)
    return f"(x - {s.text} - ({height})*I)", lambda x: x - s.value - height * mp.j


def hypergeometric_parameters(rng: random.Random) -> tuple[Number, Number, Number]:
    """Those for which no solution has a logarithm, and none is a polynomial."""
    while True:
        a, b, c = rational(rng, 2, (3, 5, 7)), number(rng, 2), rational(rng, 2, (2, 3, 5, 7))
        p, q, r = a.value, b.value, c.value
        if not any(is_whole(z) for z in (p, q, r, p - q, r - p, r - q, r - p - q)):
            return a, b, c


def gauss(a: Number, b: Number, c: Number) -> str:
    return f"ode(x*(1 - x)*y'' + ({c.text} - ({a.text} + {b.text} + 1)*x)*y' - {a.text}*{b.text}*y, y, x)"


def special(rng: random.Random) -> tuple[str, list[Function]]:
    """An equation, and two functions that give the value and the slope of a solution in the upper half plane."""
    nu = rational(rng, 3, (3, 5, 7))
    while is_whole(nu.value):
        nu = rational(rng, 3, (3, 5, 7))
    a, b, c = hypergeometric_parameters(rng)

    def frobenius(upper: list[Value]) -> list[Function]:
        def solution(power: Value, lower: Value) -> Function:
            tops = [p + power for p in upper]

            def f(z: Value) -> Value:
                value = z**power * mp.hyper(tops, [lower], z)
                rest = mp.fprod(tops) / lower * mp.hyper([p + 1 for p in tops], [lower + 1], z)
                return value, power * value / z + z**power * rest

            return f

        return [solution(0, c.value), solution(1 - c.value, 2 - c.value)]

    def bessel(order: Value) -> Function:
        return lambda z: (mp.besselj(order, z), mp.besselj(order, z, 1))

    def airy(f: Callable[..., Value]) -> Function:
        return lambda z: (f(z), f(z, 1))

    return rng.choice(
        [
            ("ode(y'' == x*y, y, x)", [airy(mp.airyai), airy(mp.airybi)]),
            (f"ode(x^2*y'' + x*y' + (x^2 - {nu.text}^2)*y, y, x)", [bessel(nu.value), bessel(-nu.value)]),
            (f"ode(x*y'' + ({c.text} - x)*y' - {b.text}*y, y, x)", frobenius([b.value])),
            (gauss(a, b, c), frobenius([a.value, b.value])),
        ]
    )


def change_of_variable(rng: random.Random) -> tuple[str, Function, Function]:
    """A function and its derivative: rational, algebraic or analytic."""
    p, q = number(rng, 2), rational(rng, 2)
    p, q, (s, t) = p.text, q.text, (p.value, q.value)
    rational_ones: list[tuple[str, Function, Function]] = [
        (f"{p} + {q}*x", lambda x: s + t * x, lambda x: t),
        (f"{p} + {q}*x^2", lambda x: s + t * x**2, lambda x: 2 * t * x),
        (f"{p} + {q}/x", lambda x: s + t / x, lambda x: -t / x**2),
    ]
    others: list[tuple[str, Function, Function]] = [
        (f"{q}*exp(x)", lambda x: t * mp.exp(x), lambda x: t * mp.exp(x)),
        (f"{q}*sqrt(x)", lambda x: t * mp.sqrt(x), lambda x: t / mp.sqrt(x) / 2),
    ]
    return rng.choice(3 * rational_ones + others)


def between_ordinary_points(rng: random.Random, digits: int) -> str:
    """The transition matrix is W(b)/W(a), for the Wronskian matrix W of any basis."""
    equation, basis = special(rng)
    while True:
        inner, u, slope = change_of_variable(rng)
        a, b = number(rng, 2), number(rng, 2)
        line = [complex(a.value + (b.value - a.value) * k / 200) for k in range(201)]
        with mpmath.workdps(15):
            # The line keeps clear of every cut, and of the points where the change of variable is singular.
            if all((x.real > 0.1 or abs(x.imag) > 0.1) and u(x).imag > 0.1 and abs(u(x)) < 8 for x in line):
                break
    equation = f"subs({equation}, x={inner})"
    if rng.random() < 0.5:
        factor, g = gauge(rng, a.value, b.value)
        equation = f"gauge({equation}, {factor})"

        def matrix(x: Value) -> Value:
            return mp.matrix([[g(x), 0], [mp.diff(g, x), g(x)]])
    else:
        r, s = rational(rng, 2), rational(rng, 2)
        equation = f"gauge({equation}, [[1, {r.text}*x], [0, 1]]*[[1, 0], [{s.text} + x, 1]])"

        def matrix(x: Value) -> Value:
            return mp.matrix([[1, r.value * x], [0, 1]]) * mp.matrix([[1, 0], [s.value + x, 1]])

    def wronskian(x: Value) -> Value:
        return matrix(x) ** -1 * mp.diag([1, slope(x)]) * mp.matrix([f(u(x)) for f in basis]).T

    want = (wronskian(b.value) * wronskian(a.value) ** -1).tolist()
    return f"hold(transition({equation}, [{a.text}, {b.text}], digits={digits}), {text(want)}, {digits})"


def by_exponent(exponents: list[Value], sign: int = 1) -> list[int]:
    """The order of the formal solutions."""
    return sorted(range(2), key=lambda i: (round(float(sign * exponents[i].real), 9), sign * exponents[i].imag))


def gauss_zero_to_one(rng: random.Random, digits: int) -> str:
    """DLMF 15.10.21 and 15.10.22, with 0 and 1 moved to p and p + d by a Moebius map."""
    a, b, c = hypergeometric_parameters(rng)
    p, d, k = number(rng, 2), number(rng, 2), Fraction(rng.randint(1, 6), rng.randint(1, 6))
    factor, g = gauge(rng, p.value, p.value + d.value)
    inner = f"({k})*(x - {p.text})/(({k} - 1)*(x - {p.text}) + {d.text})"
    equation = f"gauge(subs({gauss(a, b, c)}, x={inner}), {factor})"
    r, s, t, stretch = a.value, b.value, c.value, mp.mpf(k.numerator) / k.denominator
    first, last = [mp.mpf(0), 1 - t], [mp.mpf(0), t - r - s]

    def entry(i: int, j: int) -> Value:
        x, y, z = r + first[j], s + first[j], t + 2 * first[j]
        formula = mp.gammaprod([z, x + y - z], [x, y]) if i else mp.gammaprod([z, z - x - y], [z - x, z - y])
        scales = (d.value / stretch) ** first[j] / (-stretch * d.value) ** last[i]
        return formula * scales * g(p.value) / g(p.value + d.value)

    want = [[entry(i, j) for j in by_exponent(first)] for i in by_exponent(last)]
    return f"hold(transition({equation}, [{p.text}, {p.text} + {d.text}], digits={digits}), {text(want)}, {digits})"


def gauss_zero_to_infinity(rng: random.Random, digits: int) -> str:
    """DLMF 15.8.2, in the variable -k*(x - p)^m."""
    a, b, c = hypergeometric_parameters(rng)
    p, k, m = number(rng, 2), rng.randint(1, 9), rng.choice([1, 1, 3])
    r, s, t = a.value, b.value, c.value
    if is_whole(m * t) or is_whole(m * (r - s)):
        m = 1
    first, last = [mp.mpf(0), 1 - t], [r, s]

    def entry(i: int, j: int) -> Value:
        x, y, z = last[i] + first[j], last[1 - i] + first[j], t + 2 * first[j]
        return mp.gammaprod([z, y - x], [y, z - x]) * mp.mpf(k) ** -x

    want = [[entry(i, j) for j in by_exponent(first)] for i in by_exponent(last)]
    equation = f"subs({gauss(a, b, c)}, x=-{k}*(x - {p.text})^{m})"
    return f"hold(transition({equation}, [{p.text}, inf], digits={digits}), {text(want)}, {digits})"


def bessel_with_logarithm(rng: random.Random, digits: int) -> str:
    """Y_n from its first terms (DLMF 10.8.1), anywhere in the plane, and J_n beside it."""
    n, p, z, k = rng.randint(0, 4), number(rng, 2), number(rng, 6), rng.randint(1, 3)
    equation = f"subs(ode(x^2*y'' + x*y' + (x^2 - {n * n})*y, y, x), x={k}*(x - {p.text}))"
    j = mp.besselj(n, k * z.value) * mp.factorial(n) * (mp.mpf(2) / k) ** n
    lead = -mp.factorial(n - 1) * (mp.mpf(2) / k) ** n if n else 2
    shift = (2 * mp.log(mp.mpf(k) / 2) - mp.digamma(1) - mp.digamma(n + 1)) * (mp.mpf(k) / 2) ** n / mp.factorial(n)
    y = (mp.pi * mp.bessely(n, k * z.value) - shift * j) / lead
    values = ", ".join(
        f"approx(solution({equation}, at={p.text}, coefficients={unit})({p.text} + {z.text}), {digits})"
        for unit in ([1, 0], [0, 1])
    )
    return f"hold([[{values}]], {text([[j, y]])}, {digits})"


def monodromy_of_a_system(rng: random.Random, digits: int) -> str:
    """The trace is fixed by the exponents. The gauge gives the system poles of higher order."""
    a, b, c = hypergeometric_parameters(rng)
    r, s, t, power = a.value, b.value, c.value, rng.randint(-2, 2)
    at, exponents = rng.choice([("0", [0, 1 - t]), ("1", [0, t - r - s]), ("inf", [r, s])])
    equation = f"gauge({gauss(a, b, c)}, [[1, {rational(rng, 2).text}*x^({power})], [0, 1]])"
    base = rng.choice(["", ", base=1/3 + I", ", base=-2 - I/2", ", base=1/2 + I/100"])
    want = 3 + sum(mp.expjpi(2 * e) for e in exponents)  # which keeps it from 0
    # The entries may be large beside the trace, so they need more digits.
    matrix = f"monodromy({equation}, at={at}{base}, digits={digits + 10})"
    return f"holds(3 + trace({matrix}), {text(want)}, {digits})"


KINDS = [
    between_ordinary_points,
    gauss_zero_to_one,
    between_ordinary_points,
    gauss_zero_to_infinity,
    bessel_with_logarithm,
    monodromy_of_a_system,
]


@pytest.mark.parametrize("first", range(FIRST, FIRST + COUNT, BATCH))
@mpmath.workdps(SURE + 30)
def test_enclosures_hold_the_true_values(laurent: Any, tmp_path: Any, first: int) -> None:
    claims = {}
    for seed in range(first, min(first + BATCH, FIRST + COUNT)):
        rng = random.Random(seed)
        claims[seed] = KINDS[seed % len(KINDS)](rng, rng.choice([4, 10, 15, 25]))
    script = tmp_path / "solutions.lau"
    script.write_text(PRELUDE + "".join(f"print({claim})\n" for claim in claims.values()))
    done = laurent("run", script, status=None)
    answers = done.stdout.splitlines()
    for place, (seed, claim) in enumerate(claims.items()):
        assert answers[place : place + 1] == ["true"], f"LAURENT_SEED={seed}\n{claim}\n{done.stderr}"
    print(f"problems: {len(claims)} test_enclosures_hold_the_true_values")
