"""Integrals and WKB solutions, judged by mpmath's quadrature and its solver of differential equations."""

import os
import random
from collections.abc import Callable
from pathlib import Path

import mpmath
import pytest

from support import BINARY, run

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 12))

mp = mpmath.mp.clone()
mp.dps = 20
NAMES = {name: getattr(mp, name) for name in ["sqrt", "exp", "log", "sin", "cos", "atan"]} | {"I": mp.j}


def function(text: str) -> Callable[[complex], complex]:
    code = compile(text.replace("^", "**"), "<formula>", "eval")
    return lambda x: eval(code, NAMES | {"x": x})


def numbers(folder: Path, setup: str, expressions: list[str]) -> list[complex]:
    """The values of some expressions in Laurent. A note, or a failure, is no number and fails the test."""
    script = folder / "case.lau"
    script.write_text(setup + "".join(f"\nprint(float({e}, 12))" for e in expressions) + "\n")
    done = run(BINARY, "run", script)
    assert not done.stderr
    return [complex(line.replace("*I", "j").replace(" ", "")) for line in done.stdout.splitlines()]


def gaussian(rng: random.Random) -> str:
    return f"({rng.randint(-3, 3)} + {rng.randint(-2, 2)}*I)"


@pytest.mark.parametrize("seed", range(FIRST, FIRST + COUNT))
def test_integrals_across_cuts(seed: int, tmp_path: Path) -> None:
    rng = random.Random(seed)
    crossing = rng.randint(-3, 3)
    u = f"({rng.choice([-2, -1, 1])} + I*(2*x - {crossing})/2)"  # meets the real axis at crossing/2
    f = rng.choice([f"sqrt({u})", f"log({u})", f"1/{u}", f"1/sqrt({u})"]) + rng.choice(["", "*x", "*exp(x^2/3)"])
    (got,) = numbers(tmp_path, f"v = integrate({f}, x, -2, 3)\nassert(verify(v))", ["v + 50 + 50*I"])
    assert got - 50 - 50j == pytest.approx(complex(mp.quad(function(f), [-2, mp.mpf(crossing) / 2, 3])), abs=1e-8)


def followed(coefficients: Callable[[float], list[complex]], first: complex, end: int) -> complex:
    """The root of a polynomial that is reached in small steps from x = 0."""
    with mp.workdps(15):
        for step in range(1, 201):
            roots = mp.polyroots(coefficients(end * step / 200), maxsteps=200, extraprec=30)
            first = min(roots, key=lambda root, last=first: abs(root - last))
    return complex(first)


@pytest.mark.parametrize("seed", range(FIRST, FIRST + COUNT // 2))
def test_exponents_keep_to_one_branch(seed: int, tmp_path: Path) -> None:
    rng = random.Random(seed)
    order, end = rng.choice([2, 3]), rng.choice([-2, 2])
    # The thirds keep the turning points off the real axis.
    q = f"({gaussian(rng)} + 1/3 + I/3 + {gaussian(rng)}*x + {rng.choice(['1', 'I', '-1'])}*x^2)"
    equation = f"eps^{order}*y{chr(39) * order} + {order - 2}*eps*y' + {q}*y"
    setup = f"r = outer_solutions(ode({equation}, y, x), eps, order=0)\nassert(verify(r))"
    for i in range(1, order + 1):
        first, last = numbers(tmp_path, setup, [f"subs(r.solutions[{i}].dQ, x={p}, eps=1)" for p in (0, end)])
        want = followed(lambda x: [1, 0, *[1] * (order - 2), function(q)(x)], first, end)
        assert last == pytest.approx(want, rel=1e-8)


@pytest.mark.parametrize(
    ("rows", "fastest"),
    [
        ([["0", "1"], ["1 + x^4", "0"]], 2),
        ([["0", "I"], ["I*(-2 - x^3 + I*(2*x - 1))", "0"]], 2),
        ([["x", "1", "0"], ["1", "0", "1"], ["0", "1", "1 - x"]], 3),
    ],
    ids=["quartic", "complex", "three levels"],
)
def test_the_error_of_a_formula_falls_at_its_order(rows: list[list[str]], fastest: int, tmp_path: Path) -> None:
    matrix, size = [[function(entry) for entry in row] for row in rows], len(rows)
    text = str(rows).replace("'", "")
    setup = f"F = outer_solutions(ode({text}/eps, x), eps, order=1).solutions[{fastest}].formula"
    errors = []
    for n in (16, 32):
        values = numbers(tmp_path, setup, [f"subs(F[{i + 1}], x={p}, eps=1/{n})" for p in (0, 1) for i in range(size)])
        with mp.workdps(12):
            in_fast_time = mp.odefun(
                lambda t, v, n=n: [mp.fdot([f(t / n) for f in row], v) for row in matrix], 0, values[:size]
            )
            errors.append(abs(in_fast_time(n)[0] / values[size] - 1))
    assert errors[0] < 0.02
    assert 1.7 < mp.log(errors[0] / errors[1], 2) < 2.6
