"""Seeded random limits of exponentials, logarithms, powers, gamma, erf and sines, judged by mpmath.

mpmath evaluates each expression as it was written, in interval arithmetic, on a ladder of points that ends beyond
10^(10^7). A question is asked if the highest values that survive cancellation have settled, or have run away.
LAURENT_SEED is the first seed and LAURENT_COUNT the number of cases; `make soak` sets both.
"""

import os
import random
import re
from collections import namedtuple

import mpmath

import test_branches as branches
from test_branches import BATCH, NoQuestion, answers

FIRST = int(os.environ.get("LAURENT_SEED", 1))
COUNT = int(os.environ.get("LAURENT_COUNT", 300))

mp, iv = mpmath.mp.clone(), mpmath.iv
LADDER = [2**26, 2**24, 2**14, 2**11, 400, 140, 64, 40, 26, 18, 12, 9, 8, 7, 6, 5]  # powers of 2
BITS, MORE_BITS = 320, 12000
LONGEST = 2500  # bits in an exponent
TOLERANCE = 1e-5

# What grows without bound, and the arguments of limit that make it do so.
APPROACHES = [("x", "inf")] * 4 + [("(-x)", "-inf"), ("(1/x)", "0, side=1"), ("(1/(1 - x))", "1, side=-1")]
APPROACHES += [("(1/x^2)", "0")]
CONSTANTS = ["1", "1", "2", "3", "(1/2)", "(3/2)", "a"]
POWERS = ["2", "2", "3", "(1/2)", "(1/2)", "(1/3)", "(3/2)", "sqrt(2)", "pi", "a"]
PARAMETERS = ["(1/3)", "(3/4)", "(5/2)"]

Case = namedtuple("Case", "seed code tree a estimate")


def large(rng, depth):
    """A positive expression that tends to infinity."""
    if depth == 0:
        return "X"
    u, v = large(rng, depth - 1), large(rng, rng.randrange(depth))
    return rng.choice(
        [("exp", u)] * 3
        + [("log", u), ("log", ("+", u, rng.choice(CONSTANTS))), ("gamma", u), (rng.choice(["sinh", "cosh"]), u)]
        + [("^", u, rng.choice(POWERS))] * 2
        + [("^", rng.choice(["2", "3", v]), u), ("*", rng.choice(CONSTANTS), u), ("*", u, v), ("+", u, v), ("+", u, v)]
        + [("+", u, bounded(rng, depth - 1))]
    )


def small(rng, depth):
    """An expression that tends to 0."""
    u = large(rng, depth)
    if depth == 0:
        return rng.choice([("/", "1", u), ("/", "1", u), ("exp", ("-", "0", u))])
    v = small(rng, depth - 1)
    return rng.choice(
        [("/", rng.choice(CONSTANTS), u), ("/", bounded(rng, depth - 1), u), ("erfc", large(rng, depth - 1))]
        + [(rng.choice(["sin", "atan", "erf", "tanh"]), v), ("log", ("+", "1", v)), ("-", ("exp", v), "1")]
    )


def bounded(rng, depth):
    u, v = large(rng, depth), small(rng, depth)
    wave = (rng.choice(["sin", "cos"]), u)
    return rng.choice([wave, rng.choice(CONSTANTS), (rng.choice(["erf", "atan", "tanh"]), u), ("exp", v), ("cos", v)])


def shifted(rng, node, step):
    """The same expression, with a step added to the variable, or to a function of it."""
    if node == "X" or isinstance(node, tuple) and rng.random() < 0.15:
        return ("+", node, step)
    return node if isinstance(node, str) else (node[0], *(shifted(rng, part, step) for part in node[1:]))


def expression(rng):
    """One of the indeterminate forms."""
    depth = rng.choice([1, 2, 2, 3])
    f, g, step = rng.choice([large, large, small])(rng, depth), large(rng, rng.randrange(3)), small(rng, depth // 2)
    h = large(rng, depth)
    return rng.choice(
        [("/", shifted(rng, f, rng.choice([step, "1"])), f), ("/", ("-", shifted(rng, f, step), f), step)] * 2
        + [("-", shifted(rng, h, step), h), ("/", ("log", shifted(rng, h, g)), ("log", h)), ("/", h, g), ("-", h, g)]
        + [("^", ("+", h, g), ("/", "1", g)), ("^", ("+", "1", step), g), ("*", small(rng, depth), g)]
        + [("*", ("-", ("/", shifted(rng, h, "1"), h), "1"), g)]
    )


def text(node, variable):
    return re.sub("X", variable, branches.text(node))


def monotonic(function, u):
    with mp.workprec(iv.prec + 20):
        ends = sorted(function(mp.mpf(end)) for end in (u.a, u.b))
    return iv.mpf(ends) * (1 + iv.mpf([-1, 1]) / 2**iv.prec)


def exp(u):
    if mp.mag(mp.mpf(abs(u).b)) <= LONGEST:
        return iv.exp(u)
    if u.b < -(2**100):
        return iv.mpf([0, iv.exp(max(u.b, iv.mpf(-(2**LONGEST)))).b])
    raise NoQuestion


def erfc(u):
    if u.a > 40:  # the terms of its asymptotic series lie on alternate sides
        total, term, square = 0, iv.mpf(1), 2 * u * u
        for k in range(24):
            total, term = total + term, -term * (2 * k + 1) / square
        return exp(-u * u) * (total + term * iv.mpf([0, 1])) / (u * iv.sqrt(iv.pi))
    if abs(u).b > 100:
        raise NoQuestion
    return monotonic(mp.erfc, u)


def apply(name, u, wave):
    if name in ("log", "gamma") and not u.a > (2 if name == "gamma" else 0):
        raise NoQuestion
    if name in ("sin", "cos"):
        return getattr(iv, name)(u) if abs(u).b < 4 else wave
    if name in ("sinh", "cosh"):
        return (exp(u) + (1 if name == "cosh" else -1) * exp(-u)) / 2
    if name == "gamma" and u.b > 2**LONGEST:
        raise NoQuestion
    if name == "gamma":
        return exp(monotonic(mp.loggamma, u))
    if name in ("erf", "tanh") and u.b > 4:
        return 1 - erfc(u) if name == "erf" else 1 - 2 * exp(-2 * u) / (1 + exp(-2 * u))
    if name in ("erf", "tanh", "atan"):
        return monotonic(getattr(mp, name), u)
    return {"exp": exp, "log": iv.log, "erfc": erfc}[name](u)


def enclose(node, known):
    if node not in known:
        known[node] = compute(node, known)
    return known[node]


def compute(node, known):
    if isinstance(node, str):
        return eval(re.sub(r"\d+", r"N(\g<0>)", node), {"N": iv.mpf, "sqrt": iv.sqrt, "pi": +iv.pi})
    head, u = node[0], enclose(node[1], known)
    if len(node) == 2:
        return apply(head, u, known["wave"])
    v = enclose(node[2], known)
    if head == "^":
        return exp(v * apply("log", u, None))
    if head == "/" and 0 in v:
        raise NoQuestion
    return u + v if head == "+" else u - v if head == "-" else u * v if head == "*" else u / v


def estimate(tree, a, bits, wave=(-1, 1)):
    """Returns a number or an infinity on which two rungs agree, and that no higher rung contradicts."""
    iv.prec, higher, known = bits, [], {}
    constants = {"a": compute(a, known), "wave": iv.mpf(wave)}
    for power in LADDER:
        try:
            value = enclose(tree, {**constants, "X": iv.ldexp(1, power)})
        except NoQuestion:
            higher.append(None)
            continue
        lo, hi = mp.mpf(value.a), mp.mpf(value.b)
        last, narrow = higher[-1] if higher else None, hi - lo < TOLERANCE / 10 or lo > 0 or hi < 0
        if last and last[2] and narrow:
            return settled((lo, hi), last[:2], [rung[:2] for rung in higher if rung])
        higher.append((lo, hi, narrow))
    raise NoQuestion


def settled(low, high, higher):
    for sign in (1, -1):
        grows = min(sign * end for end in high) > max(1e4, 2 * max(map(abs, low))) and sign * low[0] > 0
        if grows and all(max(sign * end for end in rung) > 1e4 for rung in higher):
            return sign * mp.inf
    value = high[0]
    near = TOLERANCE * (1 + abs(value)) / 10
    # A tiny value that is still growing has not settled.
    growing = min(map(abs, high)) > 1.01 * max(map(abs, low)) and high[0] * high[1] > 0
    if growing or any(abs(end - value) > near for end in (*low, *high)):
        raise NoQuestion
    if any(lo > value + near or hi < value - near for lo, hi in higher):
        raise NoQuestion
    return value


def question(seed):
    rng = random.Random(seed)
    while True:
        tree, a, (variable, point) = expression(rng), rng.choice(PARAMETERS), rng.choice(APPROACHES)
        f = text(tree, variable)
        # The limit is taken for a symbol or for a number, and has to hold at the value either way.
        code = rng.choice(["subs(limit({}, x, {}), a={a})", "limit(subs({}, a={a}), x, {})"]).format(f, point, a=a)
        code = f"v = {code}\nprint(if v in [inf, -inf] {{ v }} else {{ float(v, 20) }})"
        try:
            return Case(seed, code, tree, a, estimate(tree, a, BITS))
        except NoQuestion:
            pass


def agrees(answer, value):
    if "inf" in answer or not mp.isfinite(value):
        return answer == {mp.inf: "inf", -mp.inf: "-inf"}.get(value)
    return abs(branches.number(answer) - value) <= TOLERANCE * (1 + abs(value))


def swings(case):
    """Whether the crests and the troughs of the waves part on rungs where the intervals were too wide to tell."""
    try:
        crest, trough = (estimate(case.tree, case.a, BITS, wave) for wave in (1, -1))
    except NoQuestion:
        return False
    return crest != trough and abs(crest - trough) > TOLERANCE


def judge(case, lines):
    """Returns "right", "refused" or "wrong"."""
    answer = [line for line in lines if not line.startswith("note: that holds for")]
    if len(answer) != 1 or re.match(r"\S+:\d+:\d+: |note: ", answer[0]):
        if "oscillates without end" in " ".join(answer) and swings(case):
            return "right"
        denied = re.search("internal error|has no limit|from above and|direction that is not real", " ".join(answer))
        return "wrong" if denied else "refused"
    if agrees(answer[0], case.estimate):
        return "right"
    try:  # cancellation may have hidden the rungs on which a slower term takes over
        return "right" if agrees(answer[0], estimate(case.tree, case.a, MORE_BITS)) else "wrong"
    except NoQuestion:
        return "refused"


def check(name, cases, verdict, path):
    reports = {"right": [], "refused": [], "wrong": []}
    for start in range(0, len(cases), BATCH):
        batch = cases[start : start + BATCH]
        for case, lines in zip(batch, answers(batch, path), strict=True):
            reports[verdict(case, lines)].append("\n  ".join([f"seed {case.seed}", case.code, *lines]))
    print(f"problems: {len(cases)} {name}")
    print(f"{name} from seed {FIRST}: {len(reports['wrong'])} wrong, {len(reports['refused'])} refused")
    assert not reports["wrong"], "\n".join(reports["wrong"])
    assert len(reports["refused"]) <= 1 + len(cases) // 20, "\n".join(reports["refused"])


def test_limits_agree_with_mpmath(tmp_path):
    check("limits", [question(seed) for seed in range(FIRST, FIRST + COUNT)], judge, tmp_path / "cases.ipynb")


def on_a_cut(seed):
    """A limit of test_branches.py whose point is approached exponentially, so that it has no series."""
    case = branches.question(3 * seed + 1)
    side = case.side or 1
    path = case.point.replace("inf", "exp(x)") if "inf" in case.point else f"{case.point} + {side}*exp(-x)"
    f = re.sub(r"\bx\b", f"({path})", branches.text(case.tree))
    parameters = re.search(r"a=\([^)]*\), b=\([^)]*\)", case.code)[0]
    shown = case.code.split("\n")[1]
    return case._replace(seed=seed, side=side, code=f"v = subs(limit({f}, x, inf), {parameters})\n{shown}")


def test_limits_keep_their_side_of_a_cut(tmp_path):
    cases = [on_a_cut(seed) for seed in range(FIRST, FIRST + max(1, COUNT // 4))]
    check("limits_on_cuts", cases, branches.judge, tmp_path / "cases.ipynb")


def with_prefactors(seed):
    """Sums and products of exponentials, powers and waves, with functions that have plain series between them."""
    rng = random.Random(seed)
    variable, point, side = rng.choice([("x", "inf", 1), ("(-x)", "-inf", 1), ("(1/x)", "0", 1), ("(-1/x)", "0", -1)])

    def pole():
        return rng.choice(["X", "sqrt(X^2 + 1)", "X^2/(X + 2)", "sqrt(X + 1)", "X*log(X + 1)", "(2*X + 1/X)"])

    def factor():
        front = rng.choice(["exp({})", "exp(-{})", "cosh({})", "sin({})", "cos({})", "(X + 1)^sqrt(2)", "X^(1/2 - I)"])
        behind = rng.choice(["1/(1 + X)", "cos(1/X)", "sqrt(X - 1)", "log(X + 3)", "1", "1/(1 + exp(-X))"])
        return f"{front.format(pole())}*{behind}"

    f = rng.choice(["{}", "{} + {}", "{}*{}", "({} - 1)*{}", "{} + 1/(2 + X) - {}"]).format(factor(), factor())
    f = f.replace("X", variable)
    code = f"series({f}, x, at={point}, side={side}, order=2)"
    return branches.Case(seed, "series", f"print({code})", f, None, point, side, None)


def remainders_hold(case, lines):
    """The error must fall as the order terms do, each times what stands in front of it."""
    if len(lines) != 1 or "O(" not in lines[0]:
        return "refused"
    pieces = re.split(r"O\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)", lines[0])
    ratios = []
    for step in (branches.NEAR, branches.NEARER):
        x = branches.location(case.point, case.side, step)

        def value(kept, x=x):
            sizes = [re.split(r", (?:x|at|side)\b", piece)[0] if i == kept else "0" for i, piece in enumerate(pieces)]
            code = "".join(f"({sizes[i]})" if i % 2 else piece for i, piece in enumerate(pieces))
            return branches.number(code, x=x, pi=branches.mp.pi)

        known = value(None)
        bound = sum(abs(value(i) - known) for i in range(1, len(pieces), 2)) + abs(known) / 10**150
        ratios.append(abs(branches.number(case.tree, x=x) - known) / bound)
    # Logarithms may grow and waves may be near a node, but no power may grow.
    return "right" if ratios[1] <= 1e3 * max(ratios[0], 1) < 1e15 else "wrong"


def test_series_with_prefactors_agree_with_mpmath(tmp_path):
    cases = [with_prefactors(seed) for seed in range(FIRST, FIRST + max(1, COUNT // 4))]
    check("series_with_prefactors", cases, remainders_hold, tmp_path / "cases.ipynb")
