"""Every digit that an approximate number shows is that of mpmath, correctly rounded."""

import random
import re
from decimal import Decimal

import mpmath
import pytest

FUNCTIONS = [
    "sqrt",
    "log",
    "exp",
    "sin",
    "cos",
    "tan",
    "cot",
    "sinh",
    "cosh",
    "tanh",
    "atan",
    "asin",
    "acos",
    "asinh",
    "atanh",
]
PART = re.compile(r"approx\((\S+), error=(\S+)\)|(\S+)")


@pytest.fixture(autouse=True)
def precision():
    with mpmath.workdps(80):
        yield


def number(rng, digits=20):
    """A complex number off the axes, where the two systems need not agree on the side of a cut."""
    re_part, im_part = (rng.choice([-1, 1]) * rng.randint(1, 20) for _ in range(2))
    return f"approx({re_part}/13 + {im_part}*I/17, {digits})", mpmath.mpc(
        mpmath.mpf(re_part) / 13, mpmath.mpf(im_part) / 17
    )


def formula(rng, depth):
    """A formula in x, and the same as a function."""
    text, c = number(rng, rng.randint(12, 30))
    if depth == 0:
        return f"({text} + x)", lambda x: c + x
    inner, f = formula(rng, depth - 1)
    name = rng.choice(FUNCTIONS)
    return f"{name}({inner}/2 + {text})", lambda x: getattr(mpmath, name)(f(x) / 2 + c)


def check(laurent, code, expected, least):
    """Runs code for a list of numbers. Of each, the larger part must show at least so many digits."""
    lines = laurent("eval", f"for v in {code} {{ print(re(v)); print(im(v)) }}").stdout.splitlines()
    assert len(lines) == 2 * len(expected), code
    for i, z in enumerate(expected):
        for line, part in zip(lines[2 * i :], [mpmath.re(z), mpmath.im(z)], strict=False):
            centre, bound, plain = PART.fullmatch(line).groups()
            if plain is not None:
                shown = Decimal(plain).as_tuple()
                centre, bound = plain, mpmath.mpf(10) ** shown.exponent / 2 if plain != "0" else "1e-60"
            assert abs(part - mpmath.mpf(centre)) <= mpmath.mpf(bound), f"{code}: item {i + 1} shows {line}, not {part}"
            assert mpmath.mpf(bound) <= abs(z) / 10 ** (least - 1), f"{code}: item {i + 1} shows only {line}"


@pytest.mark.parametrize("seed", range(30))
def test_functions_and_their_series(laurent, seed):
    text, f = formula(random.Random(seed), 1 + seed % 3)
    terms = mpmath.taylor(f, 0, 3)
    on_series = text.replace("+ x)", "+ x + O(x^4))")
    check(laurent, f"[{text.replace('+ x)', ')')}]", terms[:1], 8)
    check(laurent, f"(s -> [coeff(s, x, j) for j in 0..3])({on_series})", terms, 6)


@pytest.mark.parametrize("seed", range(10))
def test_scalars_with_symbols(laurent, seed):
    text, f = formula(random.Random(seed), 1)
    at = mpmath.mpf(1) / 9
    check(laurent, f"subs([{text}, diff({text}, x)], x=1/9)", [f(at), mpmath.diff(f, at)], 6)
    check(laurent, f"[coeff({text}, x, 2, at=approx(1/9, 20))]", mpmath.taylor(f, at, 2)[2:], 6)


@pytest.mark.parametrize("size", [2, 7, 20])
def test_determinants_and_inverses(laurent, size):
    rng = random.Random(size)
    entries = [[number(rng) for _ in range(size)] for _ in range(size)]
    text = "[" + ", ".join("[" + ", ".join(e[0] for e in row) + "]" for row in entries) + "]"
    matrix = mpmath.matrix([[e[1] for e in row] for row in entries])
    check(laurent, f"(A -> concat([det(A)], inverse(A)[1]))({text})", [mpmath.det(matrix), *(matrix**-1)[0, :]], 17)


@pytest.mark.parametrize("degree", [3, 12, 40])
def test_roots(laurent, degree):
    rng = random.Random(degree)
    coeffs = [rng.randint(1, 99) * rng.choice([-1, 1]) for _ in range(degree + 1)]
    text = " + ".join(f"({c})*x^{n}" for n, c in enumerate(coeffs)) + " + pi"
    found = mpmath.polyroots([*coeffs[:0:-1], coeffs[0] + mpmath.pi], maxsteps=500, extraprec=300)
    ordered = sorted(found, key=lambda z: (round(float(mpmath.re(z)), 12), mpmath.im(z)))
    check(laurent, f"roots({text}, x, digits=30)", ordered, 30)
