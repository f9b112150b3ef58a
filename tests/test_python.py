"""The Python package: values both ways, errors, interrupts, and the ends of processes."""

import math
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import time
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy
import psutil
import pytest
import scipy.sparse
import sympy
from sympy import Function, I, Matrix, Rational, Symbol, sqrt, symbols
from sympy.physics.quantum import Dagger
from sympy.physics.quantum.boson import BosonOp

import laurent
from support import ENDLESS, ROOT, run

SEED, COUNT = int(os.environ.get("LAURENT_SEED") or 1), int(os.environ.get("LAURENT_COUNT") or 150)
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT / "install" / "python")}
x, y = symbols("x y", real=True)
z, p, n = Symbol("z"), Symbol("p", positive=True), Symbol("n", integer=True)


@pytest.fixture
def s():
    with laurent.Session() as session:
        yield session


def back(s, value):
    """Passes a value in, and takes it out under another name, so that nothing is known of its form."""
    s["v"] = value
    return s.eval("v")


def random_number(rng):
    double = rng.uniform(-1, 1) * 10.0 ** rng.randint(-30, 14)
    return rng.choice(
        [
            rng.randint(-9, 9),
            rng.getrandbits(rng.choice([62, 63, 64, 65, 20000])) * rng.choice([-1, 1]),
            Fraction(rng.getrandbits(80) - 2**79, 3 * rng.getrandbits(70) + 3),
            double,
            complex(double, rng.random()),
        ]
    )


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice([x, y, z, p, n, I, sympy.pi, sqrt(2), Rational(rng.randint(1, 9), rng.randint(1, 5))])
    a, b = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    unary = rng.choice([sympy.exp, sympy.sin, sympy.cosh, sympy.conjugate, sympy.erf, sympy.airyai])
    return rng.choice([a + b, a - 2 * b, a * b, a / (b + 11), a**2, unary(b), a * sqrt(p), a + sympy.log(p + 1)])


def test_random_numbers_and_lists_come_back_equal(s):
    for seed in range(SEED, SEED + COUNT):
        rng = random.Random(seed)
        number = random_number(rng)
        assert back(s, number) == number, seed
        nested = [rng.randint(-5, 5), [Fraction(1, 3), [], True], rng.choice(['"); reset(', "λ\n\\", ""])]
        assert back(s, nested) == nested, seed


def test_random_formulas_come_back_equal(s):
    point = {x: Rational(3, 7), y: Rational(-5, 9), z: Rational(1, 3) + I / 5, p: Rational(2, 3), n: 2}
    for seed in range(SEED, SEED + COUNT):
        formula = random_formula(random.Random(seed), 3)
        result = sympy.sympify(back(s, formula), strict=True)
        assert result.free_symbols <= formula.free_symbols, seed
        ours, theirs = (complex(f.xreplace(point).n(30)) for f in (result, formula))
        assert abs(ours - theirs) <= 1e-13 * (1 + abs(theirs)), (seed, formula, result)


def test_random_arrays_come_back_equal(s):
    for seed in range(SEED, SEED + COUNT // 5):
        rng = numpy.random.default_rng(seed)
        shape = tuple(rng.integers(1, 5, rng.integers(1, 4)))
        a = rng.normal(size=shape) * 10.0 ** rng.integers(-20, 10)
        for given in [a, a.T, a + 1j * rng.normal(size=shape), rng.integers(-9, 9, shape)]:
            s["A"] = given
            assert isinstance(s["A"], numpy.ndarray) and numpy.array_equal(s["A"], given), seed
            assert numpy.array_equal(s.eval("A"), given), seed
        size = rng.choice([6, 300])
        s["S"] = given = scipy.sparse.random_array((size, size + 1), density=2 / size, rng=rng)
        assert scipy.sparse.issparse(s["S"]) and (s["S"] != given).nnz == 0, seed


V = Function("V")
a = BosonOp("a")


@pytest.mark.parametrize(
    "value",
    [
        Matrix([[p, x * z], [x * sympy.conjugate(z), Rational(1, 2)]]),
        0.25 * x + 1.519,
        sympy.series(sympy.exp(x), x, 0, 4),
        1 / x + 2 / x**2 + sympy.O(x**-3, (x, sympy.oo)),
        x + sympy.O((x - 1) ** 2, (x, 1)),
        sympy.CRootOf(x**5 - x - 1, 2),
        sympy.gamma(x) + sympy.besselj(Rational(1, 3), x) + sympy.hyper([Rational(1, 3)], [Rational(1, 5)], x),
        V(x).diff(x, 2) + V(x**2).diff(x) + Function("W")(x, y).diff(y),
        sympy.Integral(sympy.exp(y**3 + y), (y, 0, x)).xreplace({y: Symbol("t")}),
        sympy.EulerGamma + sympy.E,
        2 * Dagger(a) * a + a,
        Symbol(r"\Delta") * Symbol("E_{g}") + Symbol("I") + Symbol("lambda") + Symbol("for") + Symbol("2 x"),
        Symbol('x); print("run'),
        math.inf,
    ],
    ids=str,
)
def test_sympy_values_come_back_as_they_were(s, value, capsys):
    assert back(s, value) == value
    assert capsys.readouterr().out == ""


def test_a_matrix_keeps_its_class(s):
    for matrix in [Matrix([[1, x], [x, 2]]), sympy.ImmutableMatrix([1, 2]), sympy.SparseMatrix(3, 3, {(0, 1): x})]:
        s["M"] = matrix
        assert type(s["M"]) is type(matrix) and s["M"] == matrix == Matrix(s.eval("M"))
    assert s.eval("[[x, 1/3]]") == [[x, Rational(1, 3)]] and s.eval("[[x, 0]]")[0][1].subs(x, 1) == 0


def test_other_numbers(s):
    assert back(s, Decimal("0.12345678901234567890123")) == Fraction("0.12345678901234567890123")
    assert back(s, numpy.float32(0.1)) == back(s, mpmath.mpf("0.1")) == 0.1
    assert back(s, numpy.array([0.1], dtype=numpy.float32)) == [0.1]
    assert back(s, {"gap": 2}).gap == 2


def test_assumptions_are_obeyed(s):
    s["v"] = [x, z, p, n]
    assert s.eval("[conj(x), conj(z), sqrt(p^2), sin(pi*n)]") == [x, sympy.conjugate(z), p, 0]
    assert s.eval("sqrt(p^2)") is p
    s["v"] = negative = Symbol("p", negative=True)
    assert s.eval("sqrt(p^2)") == -negative
    s["v"] = s.eval("abs(w)")
    assert s.eval("conj(w)") == Symbol("w")


def test_provisos_stay_with_a_value(s):
    g, k = symbols("g k")
    level = s.eval("truncate(eigen([[g, k], [k, 0]], k, order=2).values[2])")
    assert level == g + k**2 / g == level and level.provisos == [sympy.Ne(g, 0)]
    assert sympy.simplify(level - g) == k**2 / g and level.subs(g, 1) == 1 + k**2 and level.diff(k) == 2 * k / g
    assert sympy.lambdify([g, k], level)(2, 2) == 4 and r"\text{for } g \neq 0" in level._repr_latex_()
    for code in ["sqrt(c^2)", "rank([[c]])", "rank([[c]])/2", "rank([[c]])*pi", "rank([[c]])*exp(g)", "inverse([[c]])"]:
        value = s.eval(code)
        assert value == s.eval(f"provided({code})") and len(value.provisos) == 1, code
        assert back(s, pickle.loads(pickle.dumps(value))).provisos == value.provisos, code
    assert laurent.provisos(s.eval("g + 1")) == []
    with pytest.warns(laurent.Note, match="holds for c != 0"):
        assert s.eval("rank([[c]]) == 1") is True


def test_bounds_stay_with_a_value(s):
    root = s.eval("approx(sqrt(2), 40)")
    assert 0 < root.uncertainty < 1e-40 and (root - root.uncertainty) ** 2 < 2 < (root + root.uncertainty) ** 2
    assert repr(root).startswith("1.41421356237309504880168872420969807856967") and "±" in repr(root)
    for code in ["approx(sqrt(2), 40)", "approx(exp(I), 10)", "approx(exp(I), 30)", "approx(pi, 9)*x + O(x^2)"]:
        value = s.eval(code)
        s["v"] = value
        assert 0 < s.eval("uncertainty(v)") <= 2 * s.eval(f"uncertainty({code})") < 1e-8 and value.uncertainty > 0
    one_sided = s.eval("series(abs(u), u, order=1, side=-1)")
    assert one_sided.provisos == [Symbol("u") < 0] and back(s, one_sided).provisos == one_sided.provisos


def test_records_are_lazy_and_go_back(s):
    r = s.eval("eigen([[1, k], [k, -1]], k)")
    assert {"values", "vectors"} <= set(dir(r)) and not r._parts
    s.eval("reset()")
    assert r.values[1].removeO() == 1 + Symbol("k") ** 2 / 2 and "k^{2}" in r._repr_latex_()
    s["r"], s["cs"] = r, s.eval("cases(rank([[a]]))")
    assert s.eval("verify(r) and verify(cs)") is True and list(s) == ["cs", "r"]
    assert "when" in s["cs"]._repr_latex_() and s["cs"][1].result == 0
    with pytest.raises(AttributeError, match="no part .value. Its parts are .values"):
        _ = r.value
    assert s.eval("plot(t, t, 0, 1)").png.startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("value", "error", "name"),
    [
        ({1, 2}, TypeError, "set"),
        ([None], TypeError, "None"),
        (math.nan, TypeError, "nan"),
        (sympy.LambertW(x), TypeError, "LambertW"),
        (sympy.Piecewise((1, x > 0), (0, True)), TypeError, "Piecewise"),
        (sympy.zoo, TypeError, "zoo"),
        (sympy.MatrixSymbol("M", 2, 2), TypeError, "MatrixSymbol"),
        (Symbol("A", commutative=False), TypeError, "A"),
        (numpy.array([[1, math.nan]]), laurent.Error, "NaN"),
        (x + Symbol("x"), ValueError, "name x"),
        (Symbol("λ") + Symbol("lambda"), laurent.Error, "lambda"),
        ({"a=1); reset(": 1}, laurent.Error, "name of a part"),
    ],
    ids=str,
)
def test_a_value_with_no_counterpart_is_refused_by_name(s, value, error, name):
    with pytest.raises(error, match=name):
        s["v"] = value
    assert list(s) == []


def test_refusals_on_the_way_out(s):
    for code, name in [("t -> t", "a function"), ("root(t^5 - t - c, t, 1)", "root"), ('spin("S")[1]', "spin")]:
        with pytest.raises(laurent.Error, match=name):
            s.eval(code)
    with pytest.raises(laurent.Error, match="not a name"):
        s["a = 1; b"] = 2
    with pytest.raises(KeyError):
        s["unset"]


def test_an_error_has_its_place_and_the_session_lives(s, capsys):
    with pytest.raises(laurent.Error) as caught:
        s.eval('a = 2; print("first")\nb = a + det([1, 2])')
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.column, error.text) == (2, 13, "b = a + det([1, 2])") and str(error).startswith(
        "code:2:13"
    )
    assert s.eval("a") == 2 and s.eval("c = 1") is None and capsys.readouterr().out == "first\n"


def test_ctrl_c_keeps_the_workspace(s):
    s["a"] = 5
    for _ in range(3):
        threading.Timer(0.2, lambda: [os.kill(pid, signal.SIGINT) for pid in (s.pid, os.getpid())]).start()
        with pytest.raises(KeyboardInterrupt):
            s.eval(ENDLESS)
        assert s.eval("a + 1") == 6
    threading.Timer(0.2, s.interrupt).start()
    with pytest.raises(laurent.Error, match="interrupted"):
        s.eval(ENDLESS)


def test_a_dead_process_is_reported(s):
    os.kill(s.pid, signal.SIGKILL)
    for _ in range(2):
        with pytest.raises(laurent.ProcessError, match="signal 9"):
            s.eval("1")


def test_the_process_ends_with_python():
    script = f"""if True:
        import laurent, os, time
        s = laurent.Session()
        if os.fork() == 0:
            time.sleep(20), os._exit(0)
        print(s.pid, flush=True)
        s.eval({ENDLESS!r})"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, env=ENVIRONMENT) as python:
        child = psutil.Process(int(python.stdout.readline()))
        (fork,) = (c for c in psutil.Process(python.pid).children() if c != child)
        python.kill()
    deadline = time.monotonic() + 15
    while child.is_running() and child.status() != psutil.STATUS_ZOMBIE:
        assert time.monotonic() < deadline
        time.sleep(0.02)
    fork.kill()


def test_only_the_standard_library_is_needed():
    script = """if True:
        import laurent
        with laurent.Session() as s:
            s["f"] = f = s.eval("inverse([[a, 1], [1, a]])")
            print(f[0], f.provisos, s.eval("[det(f)*(a^2 - 1), 1/2 + I, 1/3]"), laurent.sweep("n*a", [{"n": 2}]))"""
    done = run(sys.executable, "-S", "-c", script, env=ENVIRONMENT)
    assert "['a - 1 != 0', 'a + 1 != 0'] [1, (0.5+1j), Fraction(1, 3)] [2*a]" in done.stdout
