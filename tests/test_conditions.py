"""Solutions with right-hand sides and conditions, judged by mpmath's Taylor integrator.

The equations come from every family that has a closed form, and from some that have none. The truth knows nothing of
that: it integrates a basis and a particular solution from the left end, and solves for the conditions.
LAURENT_SEED is the first seed and LAURENT_COUNT the number of problems.
"""

from __future__ import annotations

import os
import random
from collections.abc import Callable
from typing import Any, NamedTuple

import mpmath
import pytest
import sympy
from mpmath import mp

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 12))
BATCH = 12
DIGITS = 10

Value = Any  # a number of mpmath's, which has no types


class Problem(NamedTuple):
    """The coefficients, lowest first, and an interval on which the equation is regular."""

    coefficients: list[str]
    left: str
    right: str
    closed: bool = True


def small(rng: random.Random) -> str:
    return f"({rng.choice([-3, -2, -1, 1, 2, 3])}/{rng.choice([1, 1, 2, 3])})"


def beside(rng: random.Random, coefficients: Callable[[str], list[str]]) -> Problem:
    """An equation in z = x - c, on either side of its singular point c."""
    c, side = rng.randint(-2, 2), rng.choice([-1, 1])
    return Problem(coefficients(f"(x - ({c}))"), f"({c} + {side}/2)", f"({c} + {side}*3/2)")


def first_order(rng: random.Random) -> Problem:
    return beside(rng, lambda z: [f"{small(rng)}/{z} + {small(rng)}/(1 + x^2) + {small(rng)}*x", "1"])


def constant(rng: random.Random) -> Problem:
    return Problem([small(rng) for _ in range(rng.randint(2, 3))] + ["1"], "0", "1")


def euler(rng: random.Random) -> Problem:
    return beside(rng, lambda z: [small(rng), f"{small(rng)}*{z}", f"{z}^2"])


def exact(rng: random.Random) -> Problem:
    b = small(rng)
    return Problem([b, f"{small(rng)} + {b}*x", "1"], "-1/2", "1")


def airy(rng: random.Random) -> Problem:
    return Problem([f"{small(rng)} + {small(rng)}*x", rng.choice(["0", small(rng)]), "1"], "-1", "1/2")


def bessel(rng: random.Random) -> Problem:
    power = rng.choice([1, 2, 3])
    return beside(rng, lambda z: [f"{small(rng)}*{z}^{power} + {small(rng)}", f"{small(rng)}*{z}", f"{z}^2"])


def unnamed(rng: random.Random) -> Problem:
    first = rng.choice([f"{small(rng)}*x^3 + 1", f"{small(rng)}*cos(x)", f"x/(3 + x) + {small(rng)}*x^2"])
    return Problem([first, small(rng), "2 + x^2"], "-1/2", "1", closed=False)


KINDS = [first_order, constant, euler, exact, airy, bessel, unnamed]


def function(text: str) -> Callable[[Value], Value]:
    compiled: Callable[[Value], Value] = sympy.lambdify(sympy.Symbol("x"), sympy.sympify(text), "mpmath")
    return compiled


def integrated(problem: Problem, force: str, start: list[int]) -> Callable[[Value], list[Value]]:
    """The state at a fraction of the way from the left end to the right."""
    coefficients, right = [function(c) for c in problem.coefficients], function(force)
    low, high = (mp.mpf(function(end)(0)) for end in (f"S({problem.left})*1.0", f"S({problem.right})*1.0"))

    def slope(t: Value, y: list[Value]) -> list[Value]:
        x = low + t * (high - low)
        last = (right(x) - sum(c(x) * u for c, u in zip(coefficients, y, strict=False))) / coefficients[-1](x)
        return [(high - low) * u for u in [*y[1:], last]]

    state: Callable[[Value], list[Value]] = mp.odefun(slope, 0, start, tol=mp.mpf(10) ** -18, degree=14)
    return state


def claim(seed: int) -> str:
    rng = random.Random(seed)
    problem = KINDS[seed % len(KINDS)](rng)
    n, force = len(problem.coefficients) - 1, rng.choice(["0", "0", small(rng), "x^2", "x*exp(-x)", "sin(2*x)"])
    basis = [integrated(problem, "0", [int(i == j) for i in range(n)]) for j in range(n)]
    particular = integrated(problem, force, [0] * n)
    ends = [0] * n if rng.random() < 0.3 else [1] + [0] * (n - 1)
    rows, values, conditions = [], [], []
    for i, end in enumerate(ends):
        weights = [int(k == i) if k <= i else rng.choice([0, 0, 1, -2]) for k in range(n)]
        value, point = rng.randint(-3, 3) or 4, problem.right if end else problem.left
        rows.append([mp.fdot(weights, y(end)) for y in basis])
        values.append(value - mp.fdot(weights, particular(end)))
        conditions.append(" + ".join(f"({w})*y{chr(39) * k}({point})" for k, w in enumerate(weights)) + f" == {value}")
    if abs(mp.det(mp.matrix(rows))) < 1e-6:
        return "print(true)"
    t = mp.mpf(1) / 4
    want = particular(t)[0] + mp.fdot(mp.lu_solve(rows, values), [y(t)[0] for y in basis])
    equation = " + ".join(f"({c})*y{chr(39) * i}" for i, c in enumerate(problem.coefficients))
    tests = [f"abs(re(d)) + abs(im(d)) < {mp.nstr(1 + abs(want), 5)}/10^{DIGITS}", "verify(f)"]
    shown = "; print(f(x))" if problem.closed and force == "0" and not any(ends) else ""
    return (
        f"f = solution(ode({equation} == {force}, y, x), [{', '.join(conditions)}]); "
        f"d = approx(subs(f(x), x=(3*{problem.left} + {problem.right})/4), 15) - ({mp.nstr(want, 18)}); "
        f"print({' and '.join(tests)}){shown}"
    )


@pytest.mark.parametrize("first", range(FIRST, FIRST + COUNT, BATCH))
@mpmath.workdps(20)
def test_solutions_meet_the_true_values(laurent: Any, tmp_path: Any, first: int) -> None:
    claims = {seed: claim(seed) for seed in range(first, min(first + BATCH, FIRST + COUNT))}
    script = tmp_path / "conditions.lau"
    script.write_text("".join(line + '\nprint("END")\n' for line in claims.values()))
    done = laurent("run", script, status=None)
    answers = done.stdout.split("END\n")
    for place, (seed, line) in enumerate(claims.items()):
        report = f"LAURENT_SEED={seed}\n{line}\n{answers[place]}\n{done.stderr}"
        assert answers[place].startswith("true") and "solution(" not in answers[place], report
    print(f"problems: {len(claims)} test_solutions_meet_the_true_values")
