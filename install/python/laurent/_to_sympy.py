"""Trees as SymPy's values. They are built by its constructors, and no text is parsed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any

import sympy

from ._encode import Symbols, call
from ._errors import Error
from ._names import FUNCTIONS
from ._values import Annotated, Extras, annotate

CONSTANTS = {"I": sympy.I, "pi": sympy.pi, "inf": sympy.oo}
MODE = re.compile(r'(?:(dagger|number)\()?(boson|fermion)\("(\w+)"(?:, (\d+))?\)(?:\[(\d+)\])?\)?')


class SympyWriter:
    """Builds one formula, and gathers what SymPy has no place for."""

    def __init__(self, symbols: Symbols) -> None:
        self.symbols = symbols
        self.uncertainty = Fraction(0)
        self.sides: list[Any] = []  # the conditions of a series that holds on one side of its point
        self.lossy = False
        self.bound: set[str] = set()  # the variables of integrals and of polynomials, which are nobody's symbols

    def build(self, tree: Any) -> Any:
        if isinstance(tree, int):
            return sympy.Integer(tree)
        return getattr(self, "build_" + tree[0])(*tree[1:])

    def each(self, trees: Any) -> list[Any]:
        return [self.build(tree) for tree in trees]

    def binding(self, variables: list[Any], *trees: Any) -> list[Any]:
        """Builds trees in which some symbols are bound."""
        outer = self.bound
        self.bound = outer | {name for _, name in variables}
        built = self.each(trees)
        self.bound = outer
        return built

    def build_hex(self, digits: str) -> Any:
        return sympy.Integer(int(digits, 16))

    def build_decimal(self, text: str) -> Any:
        exact = Fraction(text)
        return sympy.Float(sympy.Rational(exact), max(15, len(text.partition("e")[0].replace(".", "").lstrip("0"))))

    def build_constant(self, name: str) -> Any:
        return CONSTANTS[name]

    def build_symbol(self, name: str) -> Any:
        if name in self.bound:
            return sympy.Symbol(name)
        if name not in self.symbols.known:
            self.symbols.known[name] = sympy.Symbol(name)
            self.symbols.made.add(name)
        return self.symbols.known[name]

    def build_neg(self, x: Any) -> Any:
        return -self.build(x)

    def build_add(self, *terms: Any) -> Any:
        return sympy.Add(*self.each(terms))

    def build_mul(self, *factors: Any) -> Any:
        return sympy.Mul(*self.each(factors))

    def build_div(self, above: Any, below: Any) -> Any:
        return self.build(above) / self.build(below)

    def build_pow(self, base: Any, exponent: Any) -> Any:
        return self.build(base) ** self.build(exponent)

    def build_list(self, *items: Any) -> Any:
        return sympy.Tuple(*self.each(items))

    def build_call(self, name: str, *args: Any) -> Any:
        if name in FUNCTIONS:
            return getattr(sympy, FUNCTIONS[name])(*self.each(args))
        build = getattr(self, "call_" + name, None)
        if build is None:
            raise Error(f"{name} has no counterpart in SymPy. Ask for its digits or for its series")
        return build(*args)

    def call_hypergeometric(self, *args: Any) -> Any:
        return sympy.hyper(*self.each(args))

    def call_zeta_derivative(self, order: Any, at: Any) -> Any:
        s = sympy.Dummy("s")
        return sympy.Subs(sympy.Derivative(sympy.zeta(s), (s, self.build(order))), s, self.build(at))

    def call_integrate(self, f: Any, t: Any, *ends: Any) -> Any:
        integrand, variable = self.binding([t], f, t)
        return sympy.Integral(integrand, (variable, *self.each(ends)))

    def call_sum(self, *args: Any) -> Any:
        term, r, p, x = self.binding([args[1], args[3]], *args)
        return sympy.RootSum(sympy.Poly(p, x), sympy.Lambda(r, term))

    def call_approx(self, centre: Any, digits: int, error: Any) -> Any:
        bound, exact = self.build(error[3]), self.build(centre)
        near = sympy.Float(exact, digits + 3)
        bound += abs(sympy.Rational(near) - exact)
        self.uncertainty, self.lossy = max(self.uncertainty, Fraction(bound.p, bound.q)), True
        return near

    def build_function(self, name: str, orders: list[int], *trees: Any) -> Any:
        f, args = self.symbols.functions.get(name) or sympy.Function(name), self.each(trees)
        if not any(orders):
            return f(*args)
        direct = all(x.is_Symbol for x in args) and len(set(args)) == len(args)
        bound = args if direct else [sympy.Dummy("xi") for _ in args]
        derivative = sympy.Derivative(f(*bound), *((x, n) for x, n in zip(bound, orders) if n))
        return derivative if direct else sympy.Subs(derivative, bound, args)

    def build_root(self, p: Any, x: Any, index: int, near: Any = None) -> Any:
        """SymPy counts roots in another order, so the root is known by its digits."""
        if near is None:
            raise Error("a root of a polynomial with parameters has no counterpart in SymPy. Give them values")
        polynomial, guess = sympy.Poly(*self.binding([x], p, x), extension=True), self.build(near)
        roots = polynomial.real_roots() if guess.is_real and not polynomial.has(sympy.I) else polynomial.all_roots()
        digits = max([15, *(sympy.core.evalf.prec_to_dps(f._prec) for f in guess.atoms(sympy.Float))])
        return min(roots, key=lambda root: abs(root.n(digits) - guess))

    def build_order(self, written: Any, *parts: Any) -> Any:
        x, at, exponent = self.each(parts)
        if isinstance(x, sympy.Tuple):
            if len(set(at)) > 1:
                raise Error("an order term in variables at different points has no counterpart in SymPy")
            return sympy.Order(sympy.Add(*exponent), *zip(x, at))
        for arg in written[2:]:
            if isinstance(arg, list) and arg[:3] == ["relation", "=", ["symbol", "side"]]:
                self.lossy = True
                if at.is_finite is not False:
                    self.sides.append((sympy.Gt if arg[3] == 1 else sympy.Lt)(x, at, evaluate=False))
        return sympy.Order(x**-exponent if at.is_infinite else (x - at) ** exponent, (x, at))

    def build_operator(self, spelling: str) -> Any:
        from sympy.physics.quantum.boson import BosonOp
        from sympy.physics.quantum.fermion import FermionOp

        match = MODE.fullmatch(spelling)
        if match is None:
            raise Error(f"the operator {spelling} has no counterpart in SymPy")
        what, kind, name, count, index = match.groups()
        if index:
            tree, name = ["index", call(kind, name, int(count)), int(index)], f"{name}_{index}"
            self.symbols.modes[f"{kind} {name}"] = tree
        make = BosonOp if kind == "boson" else FermionOp
        down, up = make(sympy.Symbol(name), True), make(sympy.Symbol(name), False)
        return {None: down, "dagger": up, "number": up * down}[what]

    def condition(self, kind: str, tree: Any) -> Any:
        x = self.build(tree)
        relation = {"nonzero": sympy.Ne, "positive": sympy.Gt, "nonnegative": sympy.Ge}.get(kind)
        if relation:
            return relation(x, 0, evaluate=False)
        sets = {"real": sympy.Reals, "offcut": sympy.Interval.open(-sympy.oo, 0)}
        inside = sympy.Contains(x, sets.get(kind, sympy.Integers), evaluate=False)
        return inside if kind in ("real", "integer") else sympy.Not(inside, evaluate=False)


def with_decimals(x: Any) -> Any:
    """Writes as a Float each coefficient that a float prints as exactly."""
    if x.is_Rational and x.q > 1 and x.p.bit_length() + x.q.bit_length() < 900:
        return sympy.Float(x.p / x.q) if Fraction(repr(x.p / x.q)) == Fraction(x.p, x.q) else x
    if x.is_Add or x.is_Mul:
        return x.func(*map(with_decimals, x.args))
    return x


def annotated(x: Any, extras: Extras) -> Any:
    """Returns an expression that equals x, and has attributes for its provisos and its error bound."""
    # SymPy knows its constants and its users' functions by their classes, so those go inside a product with 1.
    plain = x.func in (sympy.Add, sympy.Mul, sympy.Pow, sympy.Symbol) or getattr(sympy, x.func.__name__, 0) is x.func
    inner = x if plain and (x.args or x.is_Symbol) else sympy.Mul(1, x, evaluate=False)
    base: Any = type(inner)
    copy: Any = object.__new__(annotated_class(base))
    for slot in slots_of(base):
        if hasattr(inner, slot):
            setattr(copy, slot, getattr(inner, slot))
    copy.__dict__.update(getattr(inner, "__dict__", {}), _bare=x)
    return annotate(copy, extras)


def slots_of(cls: type) -> Iterator[str]:
    for base in cls.__mro__:
        slots = vars(base).get("__slots__", ())
        yield from [slots] if isinstance(slots, str) else slots


@cache
def annotated_class(base: Any) -> Any:
    """SymPy's expressions take no attributes. This subclass does, and all that is made from it is of the base."""

    def equals(self: Any, other: Any) -> Any:
        return self._bare == getattr(other, "_bare", other)

    members = {
        "__new__": lambda _, *args, **options: base(*args, **options),
        "__eq__": equals,
        "__ne__": lambda self, other: not equals(self, other),
        "__hash__": lambda self: hash(self._bare),
        "__reduce_ex__": lambda self, _: (annotated, (self._bare, self._extras)),
        "__str__": lambda self: str(self._bare),
        "__repr__": lambda self: repr(self._bare),
        "_repr_latex_": lambda self: self._with_provisos(sympy.latex(self._bare)),
        "func": property(lambda _: base),
    }
    if base in (sympy.Add, sympy.Mul):
        members["_from_args"] = staticmethod(base._from_args)
    return type(base)(base.__name__, (Annotated, base), members)
