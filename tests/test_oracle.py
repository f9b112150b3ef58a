"""Seeded random problems, answered by bin/laurent and judged by PARI/GP.

LAURENT_SEED is the first seed and LAURENT_COUNT the number of problems; `make oracle` sets both.
A problem is the expression that Laurent prints, and a GP condition in which ANSWER stands for it.
"""

import math
import os
import random
from pathlib import Path

import pytest

from support import require, run

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 300))
BATCH = 20


def integer(rng):
    """Not zero, usually small, and sometimes beside a word boundary or a prime of the modular methods."""
    size = rng.choice([2**31, 2**60 - 93, 2**63, 2**64, 10**30]) if rng.random() < 0.04 else 0
    return rng.choice([-1, 1]) * (size + rng.randint(0 if size else 1, 9) // (9 if size else 1))


def rational(rng):
    return f"({integer(rng)}/{abs(integer(rng))})" if rng.random() < 0.2 else f"({integer(rng)})"


def small(rng):
    return f"({rng.choice([-3, -2, -1, 1, 2, 3])}/{rng.choice([1, 1, 2, 3])})"


def polynomial(rng, symbols, degree, terms):
    """Has distinct monomials, one of them not constant."""
    monomials = {tuple(rng.randint(0, degree) * rng.randint(0, 1) for _ in symbols) for _ in range(terms)}
    monomials.add((rng.randint(1, degree),) + (0,) * (len(symbols) - 1))
    powers = ["".join(f"*{s}^{e}" for s, e in zip(symbols, m) if e) for m in sorted(monomials)]
    return "(" + " + ".join(rational(rng) + p for p in powers) + ")"


def product(rng, symbols, count):
    degree, terms = (9, 12) if len(symbols) == 1 else (3, 4)
    factors = []
    for _ in range(count):
        chosen = rng.sample(symbols, rng.randint(1, len(symbols)))
        factors.append(f"{polynomial(rng, chosen, degree, rng.randint(1, terms))}^{rng.choice([1, 1, 1, 2, 3])}")
    return "*".join(factors)


def gcd(rng):
    symbols = "xyzw"[: rng.randint(1, 4)]
    common = product(rng, symbols, rng.randint(0, 2)) or "1"
    f, g = (f"{common}*{product(rng, symbols, 1)}" for _ in range(2))
    return f"gcd({f}, {g})", f"is_gcd(ANSWER, {f}, {g})"


def factorisation(rng):
    symbols = "xyz"[: rng.randint(1, 3)]
    f = product(rng, symbols, rng.randint(1, 5 - len(symbols)))
    if rng.random() < 0.3:
        # Differences of powers have factors that nobody planted.
        n, (u, v) = rng.choice([2, 3, 4, 6, 12]), (polynomial(rng, symbols[:2], 2, 1) for _ in range(2))
        f = f"({u}^{n} {rng.choice('+-')} {rng.choice([1, 4, 27, 64])}*(x^3 + {v})^{n})"
    return f"[[p.factor, p.multiplicity] for p in factors({f})]", f"is_factorisation(ANSWER, {f})"


def determinant(rng):
    radicals = rng.sample(["I", "sqrt(2)", "sqrt(3)", "sqrt(6)", "2^(1/3)", "sqrt(1 + sqrt(2))", "sqrt(x + 1)"], 3)
    largest, numeric, entry = rng.choice(
        [
            (14, False, lambda: rational(rng)),
            (7, False, lambda: polynomial(rng, "x", 3, 3)),
            (5, False, lambda: polynomial(rng, rng.sample("xyz", 2), 2, 2)),
            (4, False, lambda: f"{polynomial(rng, 'y', 1, 1)}/(x + {rng.choice(['1', '2', 'y'])})"),
            (5, True, lambda: f"{rational(rng)} + {small(rng)}*{rng.choice(radicals)}"),
            (4, True, lambda: f"{small(rng)}*{rng.choice(['sin', 'cos', 'exp'])}({rng.choice(['x', '2*x', 'y'])})"),
        ]
    )
    n, density = rng.randint(1, largest), rng.choice([0.6, 1])
    rows = [[entry() if rng.random() < density else "0" for _ in range(n)] for _ in range(n)]
    if n > 2 and rng.random() < 0.15:
        rows[0] = [f"{u} + {v}" for u, v in zip(rows[1], rows[2])]
    listed = "[" + ", ".join("[" + ", ".join(row) + "]" for row in rows) + "]"
    matrix = f"matrix({n}, {n}, i, j, rows[i][j])"
    if numeric:
        return f"det({listed})", f"my(x = 7/13, y = 5/17, rows = {listed}); agree(ANSWER, matdet({matrix}, 1))"
    return f"det({listed})", f"my(rows = {listed}); ANSWER == matdet({matrix})"


def algebraic(rng):
    """A number that is not zero, and a bound on its degree."""
    n, m = rng.choice([2, 3, 5, 6, 8, 12]), rng.choice([3, 5, 8, 12])
    d, p = rng.randint(2, 4), rng.choice([2, 3, 5])
    eisenstein = f"x^{d} + " + " + ".join(f"({p * rng.randint(-2, 2)})*x^{e}" for e in range(1, d)) + f" + {p}"
    return rng.choice(
        [
            (f"sqrt({n})", 2),
            (f"sqrt(-{n})", 2),
            (f"{n}^(1/{d})", d),
            (f"sqrt({rng.choice([-2, 1, 3, 7])} {rng.choice('+-')} {rng.randint(1, 2)}*sqrt({n}))", 4),
            (f"exp(2*pi*I/{m})", 4),
            (f"cos(pi/{rng.choice([5, 7, 8, 9, 12])})", 4),
            (f"root({eisenstein}, x, {rng.randint(1, d)})", d),
        ]
    )


def minimal_polynomial(rng):
    numbers = [algebraic(rng) for _ in range(rng.randint(1, 3))]
    while math.prod(degree for _, degree in numbers) > 24:
        numbers.pop()
    value = small(rng)
    for number, _ in numbers:
        value = f"({value} {rng.choice('++-*/')} ({number}))"
    return f"minpoly({value}, x)", f"is_minimal_polynomial(ANSWER, {value})"


def vanishing(rng, depth):
    """A function of T that vanishes at T = 0."""
    if depth == 0:
        return f"({rng.choice([small(rng), small(rng), 'a'])}*T^{rng.choice([1, 1, 2])})"
    u = vanishing(rng, depth - 1)
    return rng.choice(
        [
            f"{rng.choice(['sin', 'tan', 'sinh', 'tanh', 'asin', 'atan'])}({u})",
            f"log(1 + {u})",
            f"({u} + {vanishing(rng, depth - 1)})",
            f"({u}*{unit(rng, depth - 1)})",
        ]
    )


def unit(rng, depth):
    """A function of T that is finite and not zero at T = 0."""
    forms = ["exp(U)", "cos(U)", "cosh(U)", "sqrt(1 + U)", "(1 + U)^(-2/3)", "(3 + U)", "1/(a + U)"]
    forms += ["exp(1 + U)", "sqrt(2 + U)", "log(3 + U)", "sin(pi/6 + U)", "atan(1 + U)", "(I + U)"]
    return "(" + rng.choice(forms).replace("U", vanishing(rng, depth)) + ")"


def series(rng):
    top = rng.choice([vanishing(rng, 2), unit(rng, 1), f"({vanishing(rng, 1)} - {vanishing(rng, 1)})"])
    bottom = rng.choice(["1", "T", unit(rng, 0), "(sin(T) - T)", "(exp(T) - 1)", "(1 - cos(T))"])
    f, order = f"{top}/{bottom}", rng.randint(0, 6)
    local, at, step = rng.choice(
        [
            ("x", "0", "1"),
            ("x", "0", "1"),
            ("(x - 2/3)", "2/3", "1"),
            ("(x - b)", "b", "1"),
            ("(1/x)", "inf", "-1"),
            ("sqrt(x)", "0", "1/2"),
        ]
    )
    s = f"series({f.replace('T', local)}, x, order={order}*abs({step}), at={at})"
    return (
        f"[[coeff(s, x, k*({step})) for k in -4..{order}] for s in [{s}]][1]",
        f"my(a = 7/13, T = 't + O('t^60)); has_coefficients({f}, -4, ANSWER)",
    )


KINDS = [gcd, factorisation, determinant, minimal_polynomial, series]


@pytest.mark.parametrize("start", range(FIRST, FIRST + COUNT, BATCH))
def test_answers_agree_with_pari(laurent, tmp_path, start):
    gp = require("gp", "pari-gp")
    seeds = range(start, min(start + BATCH, FIRST + COUNT))
    problems = [KINDS[seed % len(KINDS)](random.Random(seed)) for seed in seeds]
    script = tmp_path / "problems.lau"
    script.write_text("".join(f"print({question})\n" for question, _ in problems))
    answers = laurent("run", script).stdout.splitlines()
    assert len(answers) == len(problems)

    checks = [check.replace("ANSWER", f"({answer})") for (_, check), answer in zip(problems, answers)]
    lines = "".join(f"print(iferr({check}, failure, failure))\n" for check in checks)
    judged = run(gp, "-q", "-f", "-D", "parisizemax=1G", Path(__file__).with_name("oracle.gp"), input=lines)
    verdicts = judged.stdout.splitlines()
    assert len(verdicts) == len(problems), judged.stderr
    wrong = [
        f"make oracle SEED={seed} COUNT=1\n  {question}\n  gave {answer}\n  and GP says {verdict}"
        for seed, (question, _), answer, verdict in zip(seeds, problems, answers, verdicts)
        if verdict != "1"
    ]
    assert not wrong, "\n".join(wrong)
