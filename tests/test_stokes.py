"""Borel sums and Stokes multipliers, behind seeded changes of variable and gauges, judged by mpmath.

LAURENT_SEED is the first seed and LAURENT_COUNT the number of problems.
"""

import os
import random
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from subprocess import CompletedProcess
from typing import Any

import mpmath
import pytest

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 6))

Number = Any  # of mpmath, which has no types
Laurent = Callable[..., CompletedProcess[str]]


@dataclass
class Special:
    """A solution of an equation in x that is like exp(-rate*x^degree)*x^exponent on the positive axis."""

    equation: str
    function: Callable[[Number], Number]
    rate: Number
    degree: Fraction
    exponent: Number
    entire: bool = False
    # The multiple of it by which the sum of its dominant partner, which has the other exponent, falls at the axis.
    jump: Number = None
    other: Number = None


def real(q: Fraction) -> Number:
    return mpmath.mpf(q.numerator) / q.denominator


def parameter(rng: random.Random) -> tuple[str, Number]:
    """A rational, complex or algebraic constant."""
    q, r = Fraction(rng.randint(-9, 9), rng.choice([5, 7])), Fraction(rng.randint(1, 4), 3)
    return rng.choice(
        [
            (f"({q})", real(q)),
            (f"({q})", real(q)),
            (f"({q} + {r}*I)", mpmath.mpc(real(q), real(r))),
            (f"({r}*sqrt(2))", real(r) * mpmath.sqrt(2)),
        ]
    )


def airy(rng: random.Random) -> Special:
    def function(z: Number) -> Number:
        return 2 * mpmath.sqrt(mpmath.pi) * mpmath.airyai(z)

    quarter = -mpmath.mpf(1) / 4
    return Special("y'' == x*y", function, mpmath.mpf(2) / 3, Fraction(3, 2), quarter, True, 1j, quarter)


def bessel(rng: random.Random) -> Special:
    text, nu = parameter(rng)

    def function(z: Number) -> Number:
        return mpmath.sqrt(2 / mpmath.pi) * mpmath.besselk(nu, z)

    equation = f"x^2*y'' + x*y' == (x^2 + {text}^2)*y"
    return Special(equation, function, 1, Fraction(1), -0.5, False, 2j * mpmath.cospi(nu), -0.5)


def whittaker(rng: random.Random) -> Special:
    (k, kappa), (m, mu) = parameter(rng), parameter(rng)
    jump = 2j * mpmath.pi * mpmath.rgamma(0.5 + mu + kappa) * mpmath.rgamma(0.5 - mu + kappa)
    equation = f"y'' == (1/4 - {k}/x + ({m}^2 - 1/4)/x^2)*y"
    return Special(equation, lambda z: mpmath.whitw(kappa, mu, z), 0.5, Fraction(1), kappa, False, jump, -kappa)


def kummer(rng: random.Random) -> Special:
    (s, a), (t, b) = parameter(rng), parameter(rng)
    jump = 2j * mpmath.pi * mpmath.rgamma(1 - a) * mpmath.rgamma(b - a)
    equation = f"x*y'' + ({t} - x)*y' == {s}*y"
    return Special(equation, lambda z: mpmath.hyperu(a, b, z), 0, Fraction(1), -a, False, jump, a - b)


def cylinder(rng: random.Random) -> Special:
    text, nu = parameter(rng)
    jump = 1j * mpmath.sqrt(2 * mpmath.pi) * mpmath.rgamma(1 + nu)
    equation = f"y'' == (x^2/4 - {text} - 1/2)*y"
    return Special(equation, lambda z: mpmath.pcfd(nu, z), 0.25, Fraction(2), nu, True, jump, -nu - 1)


def meijer(rng: random.Random) -> Special:
    """Meijer's G of the third order, whose three exponentials are ramified."""
    a, b, c = (Fraction(rng.randint(1, d - 1), d) for d in (3, 5, 7))
    e1, e2, e3 = a + b + c, a * b + b * c + c * a, a * b * c

    def function(z: Number) -> Number:
        return mpmath.meijerg([[], []], [[real(a), real(b), real(c)], []], z) * mpmath.sqrt(3) / (2 * mpmath.pi)

    equation = f"x^3*y''' + ({3 - e1})*x^2*y'' + ({1 - e1 + e2})*x*y' + (x - {e3})*y"
    return Special(equation, function, 3, Fraction(1, 3), real((e1 - 1) / 3))


def show(value: str, digits: int) -> str:
    return f"v = float({value}, {digits}); print(re(v)); print(im(v))"


def check(shown: str, true: Number, digits: int) -> None:
    """The text must be the true number to so many digits, or else a bound that holds it."""
    error = mpmath.mpf(10) ** -100
    if bound := re.fullmatch(r"approx\(0, error ?= ?(.*)\)", shown):
        shown, error = "0", error + mpmath.mpf(bound[1])
    elif mpmath.mpf(shown) != 0:
        error = mpmath.mpf(10) ** (mpmath.floor(mpmath.log10(abs(true))) + 1 - digits) / 2
    assert abs(mpmath.mpf(shown) - true) <= error, (shown, true)


KINDS = [airy, bessel, whittaker, kummer, cylinder, meijer]


@pytest.mark.parametrize("seed", range(FIRST, FIRST + COUNT))
@mpmath.workdps(120)
def test_sums_and_multipliers_agree_with_mpmath(laurent: Laurent, tmp_path: Path, seed: int) -> None:
    rng = random.Random(seed)
    special, digits = KINDS[seed % len(KINDS)](rng), rng.choice([5, 8, 12])

    # The function is of z = c*(w + b)^p, where w is x, or 1/(x - at). A shift b gives the exponentials lower terms.
    p, b = rng.choice([1, 1, 2]) if special.degree < 2 else 1, Fraction(rng.choice([0, 0, 1, 2]), 2)
    size, slope = Fraction(rng.randint(2, 6), 4), Fraction(rng.choice([0, 0, 1, 2]), 4)
    # Cube roots of x - at, beside those of c, make a field in which formal_solutions alone takes minutes.
    at = rng.choice(["inf", "inf", "0"] + ["1 - I", "sqrt(2)"] * (special.degree >= 1))
    sense = 1 if at == "inf" else -1
    w, c = "x" if at == "inf" else f"(1/(x - ({at})))", real(size) * mpmath.mpc(1, -sense * real(slope))
    z, direction = f"{size}*(1 - ({sense * slope})*I)*({w} + {b})^{p}", f"atan({slope})/{p}"

    # A gauge takes out a factor that starts with 1, or an exponential, or else hides the equation in a system.
    gauge = rng.choice(["none", "factor", "exponential", "system"])
    n = 3 if special.degree < 1 else 2
    matrix = f"eye({n}) + matrix({n}, {n}, (i, j) -> if i > j {{ {rng.randint(1, 2)}*{w} - i }} else {{ 0 }})"
    factor = {"none": "1", "factor": f"1 + 1/(2*{w})", "exponential": f"exp({w}^2/8)", "system": matrix}[gauge]

    def truth(u: Number) -> Number:
        rest = {"factor": 1 + 1 / (2 * u), "exponential": mpmath.exp(u**2 / 8)}.get(gauge, 1)
        return special.function(c * (u + real(b)) ** p) / rest

    # The formal solutions lack the constant factors that the change of variable brings.
    constant = (c * real(b) ** p) ** real(special.degree) if (p * special.degree).denominator == 1 else 0
    scale = c**special.exponent * mpmath.exp(-special.rate * constant)
    places = [(Fraction(rng.randint(2, top), 4), Fraction(rng.randint(-3, 3), 4)) for top in (8, 20)]
    if gauge != "exponential":
        farthest = 300 if p * special.degree < 3 else 40  # or the exact decimal would pass the limit on bits
        places.append((Fraction(min(rng.choice([9, 40, 300]), farthest)), Fraction(rng.randint(-2, 2))))
    if special.entire and p == 1 and at == "inf" and gauge in ("none", "system"):
        places.append((Fraction(-rng.randint(1, 12), 2), Fraction(0)))
    us = [mpmath.mpc(real(u), real(v)) for u, v in places]
    xs = [f"{u} + ({v})*I" if at == "inf" else f"{at} + 1/({u} + ({v})*I)" for u, v in places]

    first = "[1]" if gauge == "system" else ""
    unit = "1" if at == "inf" else f"{at} + 1"
    script = [
        f"eq = gauge(subs(ode({special.equation}, y, x), x={z}), {factor})",
        f"formal = formal_solutions(eq, at={at}, order=12).solutions" if first else "",
        f"qs = [s.Q for s in formal_solutions(eq, at={at}, order=0).solutions]",
        f"sizes = [re(float(subs(q, x={unit}), 9)) for q in qs]",
        f"j = [k for k in 1..{n} if sizes[k] == min(sizes)][1]",
        # In a system it need not be the unknown that starts with 1.
        f"terms(k) = [coeff(formal[k].series[1], x, {-sense}*m/6) for m in 0..72]",
        "lead(k) = [t for t in terms(k) if t != 0][1]" if first else "lead(k) = 1",
        f"f = solution(eq, at={at}, coefficients=eye({n})[j], direction={direction})",
        *[show(f"f({x}){first}/lead(j)", digits) for x in xs],
    ]
    wanted = [truth(u) / scale for u in us]
    if special.jump is not None:
        script += [
            f"s = stokes(eq, at={at}, digits={digits})",
            f"assert(abs(float(s[1].direction, 30) - float({direction}, 30)) < 1e-25)",
            "" if first else "v = s[1].matrix[j, 3 - j]; print(re(v)); print(im(v))",
            "assert(verify(s))" if rng.random() < 0.25 else "",
            f"assert(abs(s[1].matrix[j, 3 - j]*lead(j)/lead(3 - j) - @) < (1 + abs(@))/10^{digits - 2})",
        ]
        rate = special.rate or 0.5  # Kummer's exponentials are 1 and exp(x)
        jump = sense * special.jump * c ** (special.exponent - special.other) * mpmath.exp(-2 * rate * constant)
        script[-1] = script[-1].replace("@", f"({mpmath.nstr(jump.real, 40)} + ({mpmath.nstr(jump.imag, 40)})*I)")
        wanted += [] if first else [jump]

    path = tmp_path / "sums.lau"
    path.write_text("\n".join(script) + "\n")
    lines = laurent("run", path).stdout.splitlines()
    parts = [part for value in wanted for part in (mpmath.re(value), mpmath.im(value))]
    for shown, true in zip(lines, parts, strict=True):
        check(shown, true, digits)
