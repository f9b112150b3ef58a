"""Seeded random integrals, definite and indefinite, judged by mpmath's quadrature in floats.

Some constants are symbols while the integral is taken, and get values afterwards, of either sign. The result must then
be right, or say that a proviso fails. Paths through poles and integrals that diverge must end in an error.
LAURENT_SEED is the first seed and LAURENT_COUNT the number of cases; `make soak` sets both.
"""

import cmath
import math
import os
import random
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

from mpmath import fp

from test_branches import BATCH, answers

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 400))
TOLERANCE = 2e-6

Integrand = Callable[[float], complex]
NAMES = {**vars(cmath), "erf": lambda z: math.erf(z.real), "abs": abs, "I": 1j}


@dataclass
class Case:
    seed: int
    rng: random.Random
    f: str = ""
    ends: tuple[str, str] = ("0", "1")
    stops: list[float] = field(default_factory=list)  # where the integrand is not smooth
    oscillates: bool = False
    diverges: bool = False
    may_diverge: bool = False  # since a parameter has the other sign
    indefinite: bool = False
    values: dict[str, Fraction] = field(default_factory=dict)
    code: str = ""

    def pick(self, choices: str) -> str:
        return self.rng.choice(choices.split())

    def constant(self, choices: str) -> str:
        """One of some numbers, or now and then a symbol that will have it for its value."""
        value = self.pick(choices)
        if len(self.values) < 2 and self.seed % 3 == 0 and self.rng.random() < 0.6:
            name = "ab"[len(self.values)]
            self.values[name] = Fraction(value)
            return name
        return f"({value})"

    def positive(self) -> str:
        return self.constant("1 2 3 1/2 3/2")

    def signed(self) -> str:
        return self.constant("1 2 3 1/2 -1 -2 -3/2")

    def polynomial(self, degree: int, x: str = "x") -> str:
        terms = [f"{self.pick('1 1 2 3 -1 -2')}*{x}^{k}" for k in range(degree) if self.rng.random() < 0.6]
        return "(" + " + ".join([*terms, f"{x}^{degree}"]) + ")"

    def definite_factor(self) -> tuple[str, int]:
        """A polynomial without real roots, and its degree."""
        kind = self.rng.randrange(8)
        if kind in (0, 1, 2):
            return f"(x^2 + {self.signed()}^2)", 2
        elif kind in (3, 4, 5):
            return f"((x - {self.pick('1 -1 2 1/2')})^2 + {self.positive()})", 2
        elif kind == 6:
            return f"(x^4 + {self.pick('0 0 1 3 -1')}*x^2 + {self.pick('1 2 4')})", 4
        return self.rng.choice([("(x^4 + x + 1)", 4), ("(x^6 + 1)", 6), ("(x^6 - x + 2)", 6)])

    def wave(self) -> str:
        return self.pick("sin(@) cos(@) cos(@) exp(I*@)").replace("@", self.constant("1 2 3 -1 -2") + "*x")

    def between(self, choices: str) -> None:
        first, second = self.rng.sample(choices.split(), 2)
        self.ends = (first, second)

    def either(self, choices: str) -> None:
        """An interval, or an antiderivative on one that is too short for it to jump."""
        self.indefinite = self.rng.random() < 0.4
        self.between("1/5 1/3 1/2 2/3" if self.indefinite else choices)


def rational(c: Case) -> None:
    below, degree = c.definite_factor()
    if c.rng.random() < 0.3 and degree == 2:
        below, degree = f"{below}^2", 4
    if c.rng.random() < 0.5:
        c.ends = (c.pick("-inf -inf 0 1 -2"), "inf")
        c.f = f"{c.polynomial(c.rng.randrange(degree - 1))}/{below}"
        return
    other = c.pick("1 (x+4) (x-5)^2 (x^2-20) (x^3+40) (x^3+x+50) (x^5-x+300)")
    c.f = f"{c.polynomial(c.rng.randrange(4))}/({below}*{other})"
    c.either("-3 -1 0 1/2 1 2 3")


def exponential(c: Case) -> None:
    c.f = f"{c.polynomial(c.rng.randrange(4))}*{c.rng.choice(['1', c.wave(), c.wave() + '^2'])}"
    if c.rng.random() < 0.4:
        c.f, c.ends = f"{c.f}*exp(-{c.positive()}*x)", (c.pick("0 0 1 -1"), "inf")
    else:
        c.f += f"*exp({c.signed()}*x)"
        c.either("-1 0 1 2 pi")


def trigonometric(c: Case) -> None:
    s = c.pick("sin(x) cos(x) cos(x) sin(x)^2 cos(2*x) (sin(x)+cos(x))/2")
    below = f"({c.constant('2 3 5/4 -2 -3')} + {c.constant('1 -1 1/2')}*{s})^{c.pick('1 1 1 2')}"
    if c.rng.random() < 0.1:
        below = c.pick("(3+cos(x)+sin(2*x)) (4+sin(x)^3+cos(x)) (2-cos(x)^3+cos(x)/2)")
    c.f = f"{c.pick('1 1 sin(x) cos(x) sin(x)^2 cos(2*x) sin(x)*cos(x)')}/{below}"
    c.either("0 0.0 pi/2 pi 2*pi -pi 1 4 7")


def hyperbolic(c: Case) -> None:
    c.f = c.pick("1/cosh(@) 1/cosh(@)^2 1/(2+cosh(@)) exp(@)/(1+exp(@))^2 exp(@)/(3+exp(2*@)) tanh(@)^2/cosh(@)")
    c.f = c.f.replace("@", c.constant("1 2 -1") + "*x")
    if c.rng.random() < 0.5:
        c.f, c.ends = f"{c.pick('1 x x^2 cos(x) exp(x/4)')}*{c.f}", (c.pick("0 -inf"), "inf")
    else:
        c.either("-2 0 1 3")


def logarithmic(c: Case) -> None:
    g = c.pick("log(x) log(x)^2 log(x+@) log(x^2+@) atan(x/@) atan(x) asin(x/4) log(x)*sqrt(x)")
    weight = c.rng.choice([c.polynomial(c.rng.randrange(4))] * 3 + ["1/(x+2)^2", "1/(x+1)"])
    c.f = f"{weight}*{g.replace('@', c.positive())}"
    c.either("0 1/2 1 2 3")


def conic(c: Case) -> None:
    q = c.rng.choice([f"(x^2 + {c.positive()})", "(9 - x^2)", "(x^2 + x + 1)", "(x + 3)", "(12 + x - x^2)"])
    c.f = f"{c.polynomial(c.rng.randrange(3))}*{q}^({c.pick('1/2 -1/2')})/{c.pick('1 1 1 (x+5) (x^2+4)')}"
    c.either("-3 -1 0 1 2")


def gaussian(c: Case) -> None:
    c.f = f"{c.polynomial(c.rng.randrange(5))}*exp(-{c.positive()}*x^2{c.rng.choice(['', ' + ' + c.signed() + '*x'])})"
    kind = c.rng.randrange(4)
    if kind == 0:
        c.f, c.ends = f"{c.f}*{c.wave()}", ("-inf", "inf")
    elif kind == 1:
        c.f = c.pick("x^2*erf(x) x*erf(2*x) erf(x)*exp(-x^2) exp(x)/(x+3) exp(-2*x)/(x+4)^2 exp(x)*log(x+3)")
        c.either("-2 0 1 2")
    else:
        c.either("-inf -1 0 1 inf")


def fourier(c: Case) -> None:
    below, degree = c.definite_factor()
    c.f, c.oscillates = f"{c.polynomial(c.rng.randrange(min(degree, 3)))}*{c.wave()}/{below}", True
    if c.rng.random() < 0.2:
        c.f = f"sin({c.constant('1 2 -3')}*x)/(x*{c.rng.choice(['1', below])})"
    c.ends = (c.pick("-inf -inf -inf 0"), "inf")


def mellin(c: Case) -> None:
    power = f"x^{c.constant('-1/2 -1/3 1/4 1/2 1/3')}*{c.pick('1 1 1 log(x)')}"
    kernel = c.pick(
        "exp(-@*x) exp(-@*x^2) exp(-x^3) exp(-@*x)*cos(x) 1/(x^2+@) 1/(x+@)^2 1/(x^2+x+1) 1/((x+1)*(x+@)) "
        "1/(1+x^3) (x+@)^(-5/2) x/(exp(@*x)-1) 1/(exp(x)+@) x^2*exp(x)/(exp(x)-1)^2 exp(-x-@/x) x*log(1+exp(-x))"
    )
    c.f, c.ends = f"{power}*{kernel.replace('@', c.positive())}", ("0", "inf")
    if c.rng.random() < 0.3:
        c.f = c.pick("x^3/(exp(@*x)-1) x/(exp(@*x)+1) (exp(-x)-exp(-@*x))/x log(x)/(x^2+@) x^2/sinh(@*x)^2")
        c.f = c.f.replace("@", c.constant("2 3 1/2"))


def beta(c: Case) -> None:
    p, q = (c.constant("-1/2 -1/3 1/4 1/2 3/2 2") for _ in range(2))
    kind = c.rng.randrange(4)
    if kind == 0:
        c.f, c.ends = f"sin(x)^{p}*cos(x)^{q}", ("0", "pi/2")
    elif kind == 1:
        c.f, c.ends = f"(x + 1)^{p}*(2 - x)^{q}*{c.polynomial(1)}", ("-1", "2")
    else:
        c.f = f"x^{p}*(1 - x^{c.pick('1 1 2 3')})^{q}*{c.pick('1 1 1 x log(x)')}"


def kinked(c: Case) -> None:
    c.f = c.pick("abs(x-1)*exp(x) sqrt(x^2)*cos(x) log(x^2) log(x) sqrt(x) atan(1/x) 1/(x-I) log(x+I) abs(x)^(-1/2)")
    c.f, c.stops = f"{c.polynomial(c.rng.randrange(2))}*{c.f}", [0, 1]
    c.between("-2 -1 1/2 2 3")


def unevaluated(c: Case) -> None:
    c.f, a, b = c.pick(
        "exp(sin(@*x)):0:2 cos(x)/sqrt(x+@):0:1 exp(-x)/(@+sqrt(x)):0:inf x^(sqrt(2)-1)*cos(x+@):0:1 "
        "sqrt(@+x^3):0:2 sin(x)/(x+@):0:inf cos(x)/sqrt(x^2+@):0:inf"
    ).split(":")
    c.f, c.ends, c.oscillates = c.f.replace("@", c.pick("1 2 3")), (a, b), b == "inf" and "exp" not in c.f


def divergent(c: Case) -> None:
    c.diverges = True
    if c.rng.random() < 0.6:
        pole = c.rng.choice(
            [f"(x - {c.constant('1/2 1 3/2')})", "(x^2 - 2)", "(x^3 + x - 1)", "cos(x)", "(exp(x) - 2)"]
        )
        above = c.pick("1 x exp(-x) exp(-x^2) 1/(x^2+1) cos(x/3)/(x^2+4) sqrt(x+1) log(x+2)/(x^4+1)")
        c.f, c.ends = f"{above}/{pole}^{c.pick('1 1 2')}", (c.pick("0 -1"), c.pick("2 3 inf"))
        return
    c.f = c.pick(
        "x/(x^2+@) sin(@*x) x*cos(x)/(x+@) exp(@*x)/(1+x^2) exp(-@*x)/x sin(@*x)^2/(x+1) x^(-3/2)*exp(-@*x) "
        "1/(exp(@*x)-1) x^@/(1+x) cos(@*x)/x log(x)/(x+@) x^(-@-1)*exp(-x) 1/sqrt(x^2+@)"
    )
    c.f, c.ends = c.f.replace("@", c.positive()), ("0", "inf")


KINDS = [rational, rational, exponential, trigonometric, hyperbolic, logarithmic, conic, gaussian, fourier, mellin]
KINDS += [beta, kinked, unevaluated, divergent, divergent]


def question(seed: int) -> Case:
    c = Case(seed, random.Random(seed))
    c.rng.choice(KINDS)(c)
    if c.values and not c.diverges and not c.indefinite and c.rng.random() < 0.4:
        c.values[c.rng.choice(sorted(c.values))] *= -1
        c.may_diverge = True
    ends = c.ends
    if not c.indefinite and not c.diverges and re.fullmatch(r"[-/\d]+", ends[1]) and c.rng.random() < 0.15:
        c.values["u"], ends = Fraction(ends[1]), (ends[0], "u")
    given = ", ".join(f"{name}={value}" for name, value in c.values.items())
    integral = f"integrate({c.f}, x)" if c.indefinite else f"integrate({c.f}, x, {ends[0]}, {ends[1]})"
    c.code = f"v = subs({integral}, {given})\n" if given else f"v = {integral}\n"
    points = [f"subs(v, x={end})" for end in c.ends] if c.indefinite else ["0", "v"]
    # The offset keeps both parts of a number away from 0, which no enclosure could round.
    c.code += f"print(float([{points[0]}, {points[1]}] + [1, 1]*(1 + I)/7, 10))"
    return c


def compiled(text: str, **values: float) -> Callable[[complex], complex]:
    return eval("lambda x: " + text.replace("^", "**"), {**NAMES, **values})


def quadrature(c: Case, parts: int) -> tuple[complex, float]:
    """Returns the integral, and an estimate of its error. Each piece of the line is cut into so many parts."""
    written = compiled(c.f, **{name: float(value) for name, value in c.values.items()})
    a, b = (compiled(end)(0).real for end in c.ends)
    sign, (a, b) = (1 if a < b else -1), sorted([a, b])

    def f(x: float) -> complex:
        try:
            z = written(complex(x))
        except (OverflowError, ZeroDivisionError, ValueError):  # far out, or rounded onto a singular end
            return 0
        return z if cmath.isfinite(z) else 0

    pieces: list[tuple[Integrand, list[float]]] = []
    lo, hi = max(a, -4), min(b, 8 if math.isfinite(b) else 4)
    cuts = sorted({lo, hi, *(x for x in [*c.stops, *range(-4, 8, 2)] if lo + 0.1 < x < hi - 0.1)})
    for u, v in pairwise(cuts):  # a power takes the edge off a singular end
        for end, reach in (u, (v - u) / 2), (v, (u - v) / 2):
            pieces.append((lambda t, e=end, r=reach: f(e + r * t * t) * 2 * t * abs(r), [0, 1]))
    for side in [s for s, end in [(-1, a), (1, b)] if math.isinf(end)]:
        if c.oscillates:  # a slow cut-off changes the integral by about exp(-25)
            window = [*range(4, 130, 9)]
            pieces.append((lambda x, s=side: f(s * x) * math.erfc((x - 65) / 10) / 2, window))
        else:
            pieces.append((lambda t, s=side: f(4 * s / t**2) * 8 / t**3 if t > 1e-40 else 0, [0, 0.3, 0.6, 1]))
    results = [
        fp.quad(g, fp.linspace(u, v, parts + 1), error=True, maxdegree=5)
        for g, points in pieces
        for u, v in pairwise(points)
    ]
    return sign * sum(value for value, _ in results), sum(error for _, error in results)


def judge(c: Case, lines: list[str]) -> str:
    shown = " ".join(lines)
    numbers = re.match(r"\[([-+*.\deI ]+), ([-+*.\deI ]+)\]", shown)
    if not numbers or "fails" in shown or "does not hold" in shown:
        if c.diverges:
            return "right" if re.search("diverge|fails|division by zero|not defined|pole", shown) else "refused"
        if c.may_diverge:
            return "outside its provisos"
        if "the integral diverges" in shown:
            return "wrong"
        return "outside its provisos" if c.values and re.search("fails|division by zero|pole", shown) else "refused"
    if c.diverges:
        return "wrong"
    lower, upper = (compiled(text)(0) for text in numbers.groups())
    for parts in 1, 16:
        expected, error = quadrature(c, parts)
        allowed = TOLERANCE * max(1, abs(expected), abs(lower) / 100)
        if abs(upper - lower - expected) <= allowed:
            return "right"
    lines.append(f"mpmath: {expected} ± {error:.1g}")
    # The estimate is not to be trusted alone, where a parameter has moved a branch point onto the line.
    return "wrong" if error < allowed and abs(quadrature(c, 23)[0] - expected) < allowed else "refused"


def verdicts(path: Path) -> Iterator[tuple[Case, str, list[str]]]:
    for start in range(FIRST, FIRST + COUNT, BATCH):
        cases = [question(seed) for seed in range(start, min(start + BATCH, FIRST + COUNT))]
        for case, lines in zip(cases, answers(cases, path), strict=True):
            yield case, judge(case, lines), lines


def test_integrals_agree_with_quadrature(tmp_path: Path) -> None:
    counts: Counter[str] = Counter()
    reports: dict[str, list[str]] = {"refused": [], "wrong": []}
    for case, verdict, lines in verdicts(tmp_path / "cases.ipynb"):
        counts[verdict] += 1
        if verdict in reports:
            reports[verdict].append("\n  ".join([f"LAURENT_SEED={case.seed} LAURENT_COUNT=1", case.code, *lines]))
    print(f"{COUNT} integrals from seed {FIRST}: " + ", ".join(f"{n} {verdict}" for verdict, n in counts.items()))
    assert not reports["wrong"], "\n".join(reports["wrong"])
    assert len(reports["refused"]) <= COUNT // 50, "\n".join(reports["refused"])
    assert counts["outside its provisos"] <= 2 + COUNT // 8
