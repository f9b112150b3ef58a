"""What python(v) writes must evaluate in SymPy to the same value."""

import builtins
import keyword
import re

import mpmath
import pytest
import sympy
from sympy import I, Matrix, O, Rational, Symbol, exp, oo, pi, sqrt

a, k_x, x = sympy.symbols("a k_x x")


@pytest.fixture
def exported(laurent):
    """The value of an export, which must be the same pasted into a script as passed to sympify."""

    def evaluate(code):
        text = laurent("eval", f"python({code})").stdout.strip()
        pasted = eval(text, {**vars(sympy), "a": a, "k_x": k_x, "x": x})
        assert pasted == sympy.sympify(text), text
        return pasted

    return evaluate


@pytest.mark.parametrize(
    ("code", "want"),
    [
        ("1/3 - x/2", Rational(1, 3) - x / 2),
        ("-x^2/(a*(k_x - 1)^3)", -(x**2) / (a * (k_x - 1) ** 3)),
        ("(1 + I)/3*pi", (1 + I) / 3 * pi),
        ("2^(1/3) + sqrt(2)/2 + x^(-3/2)", 2 ** Rational(1, 3) + sqrt(2) / 2 + x ** Rational(-3, 2)),
        ("exp(1) + E*exp(x/2)", sympy.E + Symbol("E") * exp(x / 2)),
        ("sin(x) + atan(x)*log(x)", sympy.sin(x) + sympy.atan(x) * sympy.log(x)),
        ("factor(3/8)", Rational(3, 8)),
        ("1/inverse([[a]])[1, 1]", a),
    ],
)
def test_scalars(exported, code, want):
    got = sympy.sympify(exported(code))
    assert not got.has(sympy.Float)
    assert sympy.simplify(got - want) == 0


@pytest.mark.parametrize(
    ("code", "want"),
    [
        ("[[1/2, x], [I, 0]]", Matrix([[Rational(1, 2), x], [I, 0]])),
        ('[1/2, true, inf, "a\\"b"]', [Rational(1, 2), True, oo, 'a"b']),
        ("record(gap=1/2)", {"gap": Rational(1, 2)}),
        ("series(1/(1 - x), x, order=1)", 1 + x + O(x**2)),
        ("series(1/x, x, order=1, at=1)", 2 - x + O((x - 1) ** 2, (x, 1))),
        ("series(1/(x - 1), x, order=2, at=inf)", 1 / x + x**-2 + O(x**-3, (x, oo))),
    ],
)
def test_other_values(exported, code, want):
    assert exported(code) == want


@pytest.mark.parametrize(
    "code",
    [
        "gamma(x)*digamma(x) + polygamma(2, x) + zeta(x) + zeta_derivative(2, x) + stieltjes(1) + polylog(3, x)",
        "erf(x) + erfc(2*x) + expint_ei(x) + hypergeometric([1/3, 1/5], [6/7], x) + hypergeometric([], [2], x)",
        "airy_ai(x) + 2*airy_bi(x) + 3*airy_ai_prime(x) + 4*airy_bi_prime(x)",
        "bessel_j(1/3, x) + 2*bessel_y(1, x) + 3*bessel_i(0, x) + 4*bessel_k(2, x)",
    ],
)
def test_special_functions_have_the_same_values(laurent, code):
    theirs = sympy.sympify(laurent("eval", f"python({code})").stdout).subs(x, Rational(2, 7))
    theirs = theirs.replace(sympy.Subs, lambda d, _, at: mpmath.zeta(float(at[0]), derivative=int(d.derivative_count)))
    theirs = theirs.replace(sympy.stieltjes, lambda n: mpmath.stieltjes(int(n)))
    ours = float(laurent("eval", f"float(subs({code}, x=2/7), 15)").stdout)
    assert float(theirs) == pytest.approx(ours, rel=1e-12)


def test_functions_that_are_not_given(laurent):
    V = sympy.Function("V")
    for code, want in [
        ("diff(V(x), x, 2)", V(x).diff(x, 2)),
        ("diff(V(x^2), x)", V(x**2).diff(x)),
        ("diff(V(a*x, x), x, a)", V(a * x, x).diff(x, a)),
    ]:
        got = sympy.sympify(laurent("eval", f"function(V); python({code})").stdout)
        difference = (got - want).replace(V, lambda u, v=1: u**3 * v**4).doit()
        assert sympy.expand(difference) == 0, code


def test_sizes_past_the_limits_of_pythons_parser(exported):
    assert exported("7^6000") - 7**6000 == 0
    assert len(exported("sum([x^n for n in 1..3500])").args) == 3500


def test_every_name_that_python_knows_stays_a_symbol(laurent):
    known = {*dir(sympy), *dir(builtins), *keyword.kwlist, "é", "量"}
    ours = {"I", "pi", "inf", "true", "false", "and", "or", "not", "if", "else", "for", "in"}
    names = sorted(name for name in known - ours if not name.startswith("_") and "epsilon" not in name)
    text = laurent("eval", f"python([{', '.join(names)}])").stdout
    assert sympy.sympify(text) == [Symbol(name) for name in names]
    bare = re.sub(r'Symbol\(".*?"\)', "", text)
    assert not known & set(re.findall(r"\w+", bare))


@pytest.mark.parametrize("index", [1, 2, 3])
def test_an_indexed_root_is_the_same_root(laurent, index):
    # SymPy puts the real root first, and we put it last.
    text = laurent("eval", f"python(root(x^3 - x - 1, x, {index}))").stdout
    want = sorted(map(complex, sympy.Poly(x**3 - x - 1).nroots()), key=lambda z: (round(z.real, 9), z.imag))
    assert complex(sympy.sympify(text).n(10)) == pytest.approx(want[index - 1])
