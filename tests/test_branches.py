"""Seeded random nested elementary expressions, whose subs, limit and series are judged by mpmath.

The points are negative and complex as often as positive, and are approached from both sides, so the
expressions land on branch cuts and beside them. mpmath evaluates each expression as it was written.
LAURENT_SEED is the first seed and LAURENT_COUNT the number of cases; `make branches` sets both.
"""

import functools
import json
import os
import random
import re
import select
import subprocess
from collections import namedtuple

import mpmath

from support import BINARY, KERNELSPEC, run

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 400))
BATCH = 200
PATIENCE = float(os.environ.get("LAURENT_PATIENCE", 300))  # seconds, after which a case counts as refused

mp = mpmath.mp.clone()
mp.dps = 220
NOISE = 630  # a part that is this many bits smaller than the whole is zero
DIGITS = 90
NEAR, NEARER = mp.mpf(10) ** -12, mp.mpf(10) ** -24

CUT = ["sqrt", "sqrt", "sqrt", "sqrt", "log", "log", "log", "asin", "acos", "atan", "atan", "asinh", "acosh", "atanh"]
ENTIRE = ["exp", "sin", "cos", "tan", "sinh", "cosh", "tanh"]
PARTS = {"abs": abs, "conj": mp.conj, "re": mp.re, "im": mp.im}
CONSTANTS = ["1", "1", "2", "3", "(-1)", "(-1)", "(-2)", "(1/2)", "I", "(-I)"]
REAL_VALUES = ["(-3)", "(-5/2)", "(-2/3)", "(-1/5)", "(1/3)", "(5/2)", "(4)"]
COMPLEX_VALUES = ["(3*I)", "(-2*I/3)", "(-3 + 4*I)", "(-1 - 2*I)", "(2 - I)"]
REAL_POINTS = ["0", "0", "0", "1", "(-1)", "(-1)", "(-2)", "(-1/2)", "2", "inf", "-inf"]
COMPLEX_POINTS = ["I", "(-I)", "(2*I)", "(-1 + I)"]

Case = namedtuple("Case", "seed kind code tree values point side known")


class NoQuestion(Exception):
    """The expression has no value at the point, or no series of the kind that Laurent has."""


def tree(rng, depth, functions):
    if depth == 0:
        return rng.choice(["x", "x", "x", "a", "b", rng.choice(CONSTANTS), rng.choice(CONSTANTS)])
    u, choice = tree(rng, depth - 1, functions), rng.random()
    if choice < 0.42:
        return (rng.choice(functions), u)
    if choice < 0.56:
        return ("^", u, rng.choice(["2", "2", "2", "3", "(-1)", "(-2)", "(3/2)", "(1/3)", "(-1/2)"]))
    v = tree(rng, rng.randrange(min(depth, 3)), functions)
    return (rng.choice("++--**/"), *rng.sample([u, v], 2))


def text(node):
    if isinstance(node, str):
        return node
    return f"{node[0]}({text(node[1])})" if len(node) == 2 else f"({text(node[1])} {node[0]} {text(node[2])})"


def number(code, **symbols):
    """Evaluates a sum of terms as Laurent prints it."""
    code = re.sub(r"\d+(\.\d*)?(e[-+]?\d+)?", r"N('\g<0>')", code).replace("^", "**")
    functions = {name: getattr(mp, name) for name in ["log", "sqrt", "exp", "sin", "cos", "sinh", "cosh"]}
    return eval(code, {"N": mp.mpf, "I": mp.j, **functions, **symbols})


constant = functools.cache(number)


def clean(z, size):
    """Drops what rounding has added to a part that is 0, 1 or -1. Size is in bits.

    That would pick a side of a cut, or grow to its square root at a branch point.
    """
    real, imag = (
        next((mp.mpf(n) for n in (0, 1, -1) if mp.mag(part - n) <= size - NOISE), part) for part in (z.real, z.imag)
    )
    return mp.mpc(real, imag) if imag else real


def evaluate(node, values, beside=False):
    """Returns the value, and whether it holds the logarithm of something that is small or large."""
    if isinstance(node, str):
        return values[node] if node in values else constant(node), False
    head, (u, logged) = node[0], evaluate(node[1], values, beside)
    try:
        if len(node) == 3:
            v, also = evaluate(node[2], values, beside)
            if head == "^" and (logged and v != int(v) or u == 0 and v < 0):
                raise NoQuestion
            z = u + v if head == "+" else u - v if head == "-" else u * v if head == "*" else None
            z = z if z is not None else u / v if head == "/" else u**v
            return clean(z, max(mp.mag(u), mp.mag(v)) if head in "+-" else mp.mag(z)), logged or also
        if logged or head in ENTIRE and mp.mag(u) > 5:
            raise NoQuestion
        z = (PARTS.get(head) or getattr(mp, head))(u)
    except ZeroDivisionError:
        raise NoQuestion from None
    if not mp.isfinite(z) or mp.mag(z) > 600:
        raise NoQuestion
    logged = beside and head in CUT and head != "sqrt" and abs(complex(z)) > 7
    return clean(z, max(mp.mag(z), min(0, mp.mag(u)))), logged


def location(point, side, step):
    return constant(point.replace("inf", "1")) / step if "inf" in point else constant(point) + side * step


def beside(case, side, step):
    if (side, step) not in case.known:
        values = {**case.values, "x": location(case.point, side, step)}
        case.known[side, step] = evaluate(case.tree, values, beside=True)[0]
    return case.known[side, step]


def draw(rng, seed):
    real, kind = rng.random() < 0.6, ["subs", "limit", "series"][seed % 3]
    functions = CUT + CUT + ENTIRE + (["abs", "abs", "abs", "conj", "re", "im"] if real else [])
    node = tree(rng, rng.choice([2, 3, 3, 3, 4] if kind == "subs" else [2, 2, 3, 3]), functions)
    f = text(node)
    if "x" not in f.replace("exp", "") or not re.search(r"[a-z]\(|/\d\)", f):
        raise NoQuestion
    given = dict(zip("abx", rng.sample(REAL_VALUES if real else REAL_VALUES + 2 * COMPLEX_VALUES, 3)))
    values = {name: constant(value) for name, value in given.items()}
    parameters = f"a={given['a']}, b={given['b']}"
    if kind == "subs":
        evaluate(node, values)
        x = f"x={given['x']}"
        code = rng.choice(["subs({}, {}, {})", "subs(subs({}, {}), {})"]).format(f, *rng.sample([x, parameters], 2))
        return Case(seed, kind, f"print(float({code}, {DIGITS}))", node, values, None, 0, {})
    point = rng.choice(REAL_POINTS if real else REAL_POINTS + 2 * COMPLEX_POINTS)
    side = 0 if "inf" in point else rng.choice([0, 1, -1, -1])
    options = f"x, at={point}" + (f", side={side}" if side else "") + (", order=1" if kind == "series" else "")
    early = rng.random() < 0.3
    code = f"{kind}(subs({f}, {parameters}), {options})" if early else f"subs({kind}({f}, {options}), {parameters})"
    shown = f"if v in [inf, -inf] {{ v }} else {{ float(v, {DIGITS}) }}" if kind == "limit" else f"float(v, {DIGITS})"
    case = Case(seed, kind, f"v = {code}\nprint({shown})", node, values, point, side, {})
    for each in [side] if side else [1, -1]:
        near, nearer = beside(case, each, NEAR), beside(case, each, NEARER)
        # An infinite limit has a sign only if it is real.
        if kind == "limit" and abs(nearer) > 1.2 * abs(near) and abs(mp.im(nearer)) > abs(mp.re(nearer)) / 1e6:
            raise NoQuestion
    return case


def question(seed):
    rng = random.Random(seed)
    while True:
        try:
            return draw(rng, seed)
        except NoQuestion:
            pass


def tends_to(case, side, limit):
    near, nearer = beside(case, side, NEAR), beside(case, side, NEARER)
    if "inf" in limit:
        sign = -1 if limit.startswith("-") else 1
        return sign * mp.re(nearer - near) > 1e-3 and abs(mp.im(nearer - near)) < abs(mp.re(nearer - near)) / 10
    limit = number(limit)
    return abs(nearer - limit) <= 0.9 * abs(near - limit) or abs(nearer - limit) <= 1e-80 * (1 + abs(limit))


def series_holds(case, answer):
    """The remainder must fall as its order term says, on each side on which the series claims to hold."""
    terms, _, order = answer.rpartition("O(")
    terms = terms.removesuffix(" + ") or "0"
    claimed = re.search(r"side = (-?1)", order)
    if case.side and (not claimed or int(claimed[1]) != case.side):
        return False
    size = re.split(r", (?:x|at|side)\b", order[:-1])[0]
    for side in [int(claimed[1])] if claimed else [1] if "inf" in case.point else [1, -1]:
        errors = []
        for step in (NEAR, NEARER):
            x = location(case.point, side, step)
            value = beside(case, side, step)
            rounding = abs(value) * mp.mpf(10) ** (10 - DIGITS)
            errors.append(max(0, abs(value - number(terms, x=x)) - rounding) / abs(number(size, x=x)))
        if errors[1] > 40 * max(errors[0], 1):  # logarithms may grow, but no power may
            return False
    return True


def judge(case, lines):
    """Returns "right", "refused" or "wrong"."""
    answer = [line for line in lines if not line.startswith("note: that holds for")]
    sides = re.search(r"the limit is .* from above and", " ".join(answer))
    if sides and case.side == 0:
        above, below = (beside(case, side, NEARER) for side in (1, -1))
        if abs(above - below) > 1e-6 * (1 + min(abs(above), abs(below))):
            return "right"
    if len(answer) != 1 or re.match(r"\S+:\d+:\d+: |note: ", answer[0]):
        return "wrong" if any("internal error" in line for line in answer) else "refused"
    if case.kind == "subs":
        value = evaluate(case.tree, case.values)[0]
        right = abs(number(answer[0]) - value) <= 1e-80 * abs(value)
    elif case.kind == "limit":
        right = all(tends_to(case, side, answer[0]) for side in ([case.side] if case.side else [1, -1]))
    else:
        right = series_holds(case, answer[0])
    return "right" if right else "wrong"


def answers(cases, path):
    """Runs the cases as the cells of one notebook, and returns the lines that each shows."""
    cell = {"cell_type": "code", "execution_count": None, "outputs": [], "metadata": {"tags": ["raises-exception"]}}
    cells = [{**cell, "source": f'print("@")\n{case.code}'} for case in cases]
    path.write_text(
        json.dumps({"cells": cells, "metadata": {"kernelspec": KERNELSPEC}, "nbformat": 4, "nbformat_minor": 4})
    )
    output, finished = b"", False
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen([BINARY, "run", path], **pipes) as process:
        while not finished and select.select([process.stdout], [], [], PATIENCE)[0]:
            chunk = os.read(process.stdout.fileno(), 1 << 16)
            output, finished = output + chunk, not chunk
        process.kill()
    shown = [part.splitlines() for part in re.split(r"(?m)^@\n", output.decode())[1:]]
    assert shown and (not finished or len(shown) == len(cases)), output.decode()[-2000:]
    if not finished:
        shown[-1] = ["note: no answer in time"]
    for i, lines in enumerate(shown):
        if not lines:  # a notebook keeps its errors to itself
            shown[i] = run(BINARY, "eval", cases[i].code, status=1).stderr.splitlines()[:1]
    return shown + (answers(cases[len(shown) :], path) if len(shown) < len(cases) else [])


def verdicts(first, count, path):
    """Yields each case with its verdict and what Laurent showed."""
    for start in range(first, first + count, BATCH):
        cases = [question(seed) for seed in range(start, min(start + BATCH, first + count))]
        for case, lines in zip(cases, answers(cases, path), strict=True):
            yield case, judge(case, lines), lines


def test_branches_agree_with_mpmath(tmp_path):
    reports = {"refused": [], "wrong": []}
    for case, verdict, lines in verdicts(FIRST, COUNT, tmp_path / "cases.ipynb"):
        if verdict != "right":
            reports[verdict].append("\n  ".join([f"make branches SEED={case.seed} COUNT=1", case.code, *lines]))
    print(f"{COUNT} cases from seed {FIRST}: {len(reports['wrong'])} wrong, {len(reports['refused'])} refused")
    assert not reports["wrong"], "\n".join(reports["wrong"])
    assert len(reports["refused"]) <= COUNT // 50, "\n".join(reports["refused"])
