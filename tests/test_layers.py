"""Composite solutions, judged by mpmath's solver of differential equations.

The error must fall with the stated power as eps is halved. LAURENT_SEED is the first seed and LAURENT_COUNT the number
of problems, of which this takes a sample.
"""

import os
import random
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import mpmath
import pytest

from support import BINARY, run

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = max(6, int(os.environ.get("LAURENT_COUNT", 0)) // 40)

mp = mpmath.mp.clone()
Value = Any  # a number of mpmath's, which has no types


class Problem(NamedTuple):
    """The equation eps^power*y'' + p*y' + q*y == f, with y at each end, or y and eps*y' at the first."""

    power: int
    p: str
    q: str
    f: str
    order: int
    start: int = 0
    initial: bool = False


def random_problem(seed: int) -> Problem:
    rng = random.Random(seed)
    positive, order = rng.choice(["(2 + x)", "(2 - x)", "(1 + x^2)"]), rng.randint(0, 2)
    small = f"({rng.randint(-2, 2)} + {rng.choice([-1, 1])}*x)/2"
    return [
        Problem(1, rng.choice(["", "-"]) + positive, small, "0", order),
        Problem(2, "0", f"-{positive}", small, order),
        Problem(1, "1", "1", small, order, initial=True),
        Problem(2, "0", f"{positive}^2", small, order, initial=True),
        Problem(1, "x", rng.choice(["x", "x - 1", "1/2"]), "0", 0, start=-1),
        Problem(2, "0", "x*(2 + x)", "0", 0, initial=True),
    ][seed % 6]


def function(text: str) -> Callable[[Value], Value]:
    code = compile(text.replace("^", "**"), "<formula>", "eval")
    return lambda x: eval(code, {"x": x})


def true_values(problem: Problem, n: int, points: list[Fraction]) -> list[Value]:
    """By superposition from the left end, with digits to spare for the solution that grows."""
    p, q, f = map(function, (problem.p, problem.q, problem.f))
    with mp.workdps(15 if problem.initial else 15 + n):
        big = mp.mpf(n) ** problem.power

        def slopes(x: Value, v: list[Value]) -> list[Value]:
            drift, potential = p(x), q(x)
            return [
                v[1],
                big * (f(x) - drift * v[1] - potential * v[0]),
                v[3],
                -big * (drift * v[3] + potential * v[2]),
            ]

        solution = mp.odefun(slopes, problem.start, [1, 0, 0, 1])
        slope = 2 * n if problem.initial else (2 - solution(1)[0]) / solution(1)[2]
        states = (solution(mp.mpf(x.numerator) / x.denominator) for x in points)
        return [v[0] + slope * v[2] for v in states]


@pytest.mark.parametrize("seed", range(FIRST, FIRST + COUNT))
def test_the_error_of_a_composite_falls_at_its_order(seed: int, tmp_path: Path) -> None:
    problem = random_problem(seed)
    second = "y'(0) == 2/eps" if problem.initial else "y(1) == 2"
    setup = (
        f"eq = ode(eps^{problem.power}*y'' + ({problem.p})*y' + ({problem.q})*y == {problem.f}, y, x)\n"
        f"r = asymptotic_solution(eq, eps, [y({problem.start}) == 1, {second}], order={problem.order}"
        f"{', to=1' if problem.initial else ''})\nprint(float(log(subs(r.error, eps=2))/log(2)))\n"
    )
    errors: list[Value] = []
    for n in (16, 32, 64, 128):
        near = [Fraction(k, 2 * n) for k in range(1, 7)]
        points = [*near, *(1 - x for x in near), *(Fraction(k, 11) for k in range(10 * problem.start, 11) if k)]
        script = tmp_path / "case.lau"
        script.write_text(setup + "".join(f"print(float(subs(r.composite, x={x}, eps=1/{n})))\n" for x in points))
        lines = run(BINARY, "run", script).stdout.splitlines()
        power, *got = (float(line) for line in lines if not line.startswith("#"))
        want = true_values(problem, n, points)
        errors.append(max(abs(g - w) for g, w in zip(got, want, strict=True)) / max(map(abs, want)))
        # A term of the next order may hide the power at first.
        if len(errors) > 1 and (errors[-1] < 1e-12 or mp.log(errors[-2] / errors[-1], 2) > 0.9 * power - 0.1):
            return
    pytest.fail(f"{problem}: the errors {errors} do not fall with the power {power}")
