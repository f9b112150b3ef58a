"""The special functions, judged by mpmath: their digits, derivatives and series.

The points are random, and often on an axis, where the cuts are. LAURENT_SEED is the first seed and LAURENT_COUNT the
number of problems of each kind. The problems take the functions in turn.
"""

from __future__ import annotations

import os
import random
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import pytest
from mpmath import mp

from support import BINARY, run

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 48))

Value = Any  # a number of mpmath's, which has no types


class Number(NamedTuple):
    re: Fraction
    im: Fraction = Fraction(0)

    def __str__(self) -> str:
        return f"({self.re} + ({self.im})*I)"

    def value(self) -> Value:
        re, im = (mp.mpf(q.numerator) / q.denominator for q in self)
        return mp.mpc(re, im) if im else re


def fraction(rng: random.Random, size: float) -> Fraction:
    """Not zero, and no integer."""
    n = max(2, int(97 * size))
    return Fraction(rng.choice([-1, 1]) * rng.choice([k for k in rng.sample(range(1, n + 1), 2) if k % 97] or [1]), 97)


def point(rng: random.Random, size: float) -> Number:
    re, im, zero = fraction(rng, size), fraction(rng, size), Fraction(0)
    return rng.choice([Number(re), Number(re), Number(zero, im), Number(re, im), Number(re, im)])


def parameter(rng: random.Random) -> Number:
    """Often an integer, or an integer away from another one, since that brings logarithms."""
    if rng.random() < 0.2:
        return Number(Fraction(rng.randint(1, 5), 3), Fraction(rng.choice([-1, 1]), 2))
    return Number(Fraction(rng.choice([-4, -2, -1, 1, 2, 3, 4, 6]), rng.choice([1, 1, 2, 3])))


def generic(rng: random.Random) -> Number:
    """A parameter that is no pole of gamma."""
    p = parameter(rng)
    return Number(-p.re) if p.re < 0 and p.re.denominator == 1 else p


class Function(NamedTuple):
    call: str  # with {} for the argument
    value: Callable[[Value], Value]
    singular: list[int]  # the points at which its series is not Taylor's
    has_series_at: Callable[[complex], bool] = lambda direction: True  # at infinity


def with_order(name: str, order: Number, f: Callable[[Value, Value], Value], singular: list[int]) -> Function:
    return Function(f"{name}({order}, {{}})", lambda z: f(order.value(), z), singular)


def bessel(kind: str) -> Callable[[random.Random], Function]:
    def choose(rng: random.Random) -> Function:
        order = Number(Fraction(0)) if rng.random() < 0.2 else parameter(rng)
        return with_order(f"bessel_{kind}", order, getattr(mp, f"bessel{kind}"), [0])

    return choose


def polygamma(rng: random.Random) -> Function:
    n = rng.randint(1, 3)
    return Function(f"polygamma({n}, {{}})", lambda z: mp.psi(n, z), [0, -2], is_off_poles)


def zeta_derivative(rng: random.Random) -> Function:
    n = rng.randint(1, 2)
    return Function(f"zeta_derivative({n}, {{}})", lambda z: mp.zeta(z, 1, n), [1], lambda direction: False)


def polylog(rng: random.Random) -> Function:
    s = parameter(rng)
    f = with_order("polylog", s, polylog_value, [0, 1])
    return f._replace(has_series_at=lambda direction: s.re.denominator == 1 and not s.im)


def polylog_value(s: Value, z: Value) -> Value:
    """For a fractional order, mpmath drops the imaginary part of some values and sums others too slowly."""
    if mp.isint(s) or abs(z) < 0.75:
        return mp.polylog(s, z)
    v, a = 1 - s, mp.log(-z) / (2j * mp.pi)
    return mp.gamma(v) * (mp.j**v * mp.zeta(v, 0.5 + a) + mp.j**-v * mp.zeta(v, 0.5 - a)) / (2 * mp.pi) ** v


def hypergeometric(p: int, q: int) -> Callable[[random.Random], Function]:
    def choose(rng: random.Random) -> Function:
        a, b = [generic(rng) for _ in range(p)], [generic(rng) for _ in range(q)]
        call = f"hypergeometric([{', '.join(map(str, a))}], [{', '.join(map(str, b))}], {{}})"
        singular = [0, 1] if (p, q) == (2, 1) else [0]
        return Function(call, lambda z: mp.hyper([x.value() for x in a], [x.value() for x in b], z), singular)

    return choose


def is_off_poles(direction: complex) -> bool:
    return direction.real >= 0 or direction.imag != 0


def fixed(name: str, *rest: Any) -> Callable[[random.Random], Function]:
    return lambda rng: Function(name + "({})", *rest)


FUNCTIONS = {
    "gamma": fixed("gamma", mp.gamma, [0, -3], is_off_poles),
    "digamma": fixed("digamma", mp.digamma, [0, -1], is_off_poles),
    "polygamma": polygamma,
    "zeta": fixed("zeta", mp.zeta, [1], lambda direction: direction.real > 0),
    "zeta_derivative": zeta_derivative,
    "erf": fixed("erf", mp.erf, [0]),
    "erfc": fixed("erfc", mp.erfc, [0]),
    "expint_ei": fixed("expint_ei", mp.ei, [0]),
    "polylog": polylog,
    "airy_ai": fixed("airy_ai", mp.airyai, [0]),
    "airy_bi": fixed("airy_bi", mp.airybi, [0]),
    "airy_ai_prime": fixed("airy_ai_prime", lambda z: mp.airyai(z, 1), [0]),
    "airy_bi_prime": fixed("airy_bi_prime", lambda z: mp.airybi(z, 1), [0]),
    **{f"bessel_{kind}": bessel(kind) for kind in "jyik"},
    **{f"{p}F{q}": hypergeometric(p, q) for p, q in [(0, 1), (1, 1), (2, 1), (3, 2), (1, 2), (2, 2), (0, 2)]},
}


def problems(name: str, kind: str) -> Iterator[tuple[random.Random, Function]]:
    place = list(FUNCTIONS).index(name)
    seeds = [seed for seed in range(FIRST, FIRST + COUNT) if seed % len(FUNCTIONS) == place]
    for seed in seeds:
        rng = random.Random(f"{kind} {seed}")
        yield rng, FUNCTIONS[name](rng)
    print(f"problems: {len(seeds)} {kind}_of_{name}")


def check(folder: Path, expression: str, want: Value, digits: int, error: Value = None) -> None:
    """The expression, to so many digits, must be within a relative error of what is wanted."""
    script = folder / "problem.lau"
    script.write_text(f"print(float({expression}, {digits}))")
    done = run(BINARY, "run", script, status=None, timeout=120)
    assert done.returncode == 0, f"{expression}: {done.stdout}{done.stderr}"
    terms = re.findall(r"(-?[\d.]+(?:e[-+]?\d+)?)(\*I)?", done.stdout.splitlines()[0].replace(" ", ""))
    got = sum(mp.mpf(size) * (mp.j if imaginary else 1) for size, imaginary in terms)
    allowed = abs(want) * (error or mp.mpf(10) ** (1 - digits))
    assert abs(got - want) <= allowed, f"{expression} is {mp.nstr(got, 40)}, not {mp.nstr(want, 40)}"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_digits(name: str, tmp_path: Path) -> None:
    for rng, f in problems(name, "digits"):
        z, digits = point(rng, rng.choice([0.05, 1, 3, 20, 150])), rng.choice([15, 30, 60])
        with mp.workdps(digits + 30):
            check(tmp_path, f.call.format(z), f.value(z.value()), digits)


CUTS = {"expint_ei": -1, "polylog": 1, "2F1": 1, "3F2": 1, **{f"bessel_{kind}": -1 for kind in "jyik"}}


@pytest.mark.parametrize("name", CUTS)
def test_cuts(name: str, tmp_path: Path) -> None:
    for rng, f in problems(name, "cuts"):
        x = CUTS[name] * (Fraction(3, 2) + abs(fraction(rng, rng.choice([2, 80]))))
        z = Number(x, Fraction(rng.choice([-1, 0, 0, 1]), 10**25))
        with mp.workdps(70):
            check(tmp_path, f.call.format(z), f.value(z.value()), 20)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_thousand_digits(name: str, tmp_path: Path) -> None:
    """Each function has one point. mpmath takes many seconds at a logarithmic case, and near the edge of a disc."""
    if name == "zeta_derivative" and "LAURENT_COUNT" not in os.environ:
        pytest.skip("mpmath is too slow for the quick run")
    rng = random.Random(f"{name} {FIRST}")
    f, z = FUNCTIONS[name](rng), point(rng, 0.3 if name in ("polylog", "2F1", "3F2") else 4)
    if name in ("bessel_y", "bessel_k"):
        f = with_order(name, point(rng, 3), getattr(mp, name.replace("_", "")), [0])
    with mp.workdps(1020):
        check(tmp_path, f.call.format(z), f.value(z.value()), 1000)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_derivatives(name: str, tmp_path: Path) -> None:
    for rng, f in problems(name, "derivatives"):
        z, n = point(rng, rng.choice([0.5, 8])), rng.randint(1, 2)
        with mp.workdps(70):
            want = mp.diff(f.value, z.value(), n)
            check(tmp_path, f"subs(diff({f.call.format('x')}{', x' * n}), x={z})", want, 20)


# Those off the axes are fourth powers, since the roots of others need large number fields.
POWERS = [(-7, 24, 16), (-527, 336, 625), (161, 240, 256)]
OBLIQUE = [Number(Fraction(re, d), Fraction(sign * im, d)) for re, im, d in POWERS for sign in (1, -1)]
DIRECTIONS = OBLIQUE + [Number(Fraction(re), Fraction(im)) for re, im in [(1, 0), (-1, 0)] * 3 + [(0, 1), (0, -1)]]


def check_series(folder: Path, f: Function, argument: str, value: Value, options: str, x: str, error: Value) -> None:
    truncated = f"truncate(series({f.call.format(argument)}, x, {options}))"
    check(folder, f"subs({truncated}, x={x})", f.value(value), 50, error)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_series(name: str, tmp_path: Path) -> None:
    """The argument leaves a point in any direction, and may bend to either side of a cut."""
    for rng, f in problems(name, "series"):
        start = rng.choice([Number(Fraction(rng.choice(f.singular))), Number(Fraction(rng.choice([-5, 5]), 2))])
        d, side = rng.choice(DIRECTIONS), rng.choice([-1, 1])
        bend = Number(Fraction(0), Fraction(rng.choice([-1, 0, 0, 1])))
        with mp.workdps(90):
            x = side * mp.mpf(10) ** -7
            z = start.value() + d.value() * x + bend.value() * x**2
            argument = f"{start} + {d}*x + {bend}*x^2"
            check_series(tmp_path, f, argument, z, f"order=10, side={side}", f"{side}/10^7", 1e-25)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_series_at_infinity(name: str, tmp_path: Path) -> None:
    for rng, f in problems(name, "asymptotics"):
        d = rng.choice(DIRECTIONS)
        if not f.has_series_at(complex(*d)):
            continue
        shift = Number(Fraction(0), Fraction(rng.choice([-1, 0, 0, 1])))
        # A hypergeometric series may start late, and its exponentials part slowly.
        far, order = (10**6, 18 if name in ("1F1", "2F2") else 10) if "F" in name else (1000, 10)
        with mp.workdps(70):
            z = d.value() * far + shift.value()
            check_series(tmp_path, f, f"{d}*x + {shift}", z, f"order={order}, at=inf", str(far), 1e-14)
