"""SymPy's values as trees."""

from __future__ import annotations

from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ._encode import Encoder, call, integer, real, refuse
from ._names import FUNCTIONS

OURS = {getattr(sympy, theirs): ours for ours, theirs in FUNCTIONS.items()}
CONSTANTS = {
    sympy.I: ["constant", "I"],
    sympy.pi: ["constant", "pi"],
    sympy.oo: ["constant", "inf"],
    -sympy.oo: ["neg", ["constant", "inf"]],
    sympy.E: call("exp", 1),
    sympy.EulerGamma: ["neg", call("digamma", 1)],
    sympy.GoldenRatio: ["div", ["add", 1, call("sqrt", 5)], 2],
    sympy.true: True,
    sympy.false: False,
}
OPERATIONS = {sympy.Add: "add", sympy.Mul: "mul", sympy.Pow: "pow"}
RECIPROCALS = {sympy.sech: "cosh", sympy.csch: "sinh"}
COMPLEX_PARTS = {"conj", "re", "im", "abs", "arg", "sign"}
SIGNS = {">": "is_positive", "<": "is_negative", ">=": "is_nonnegative", "<=": "is_nonpositive"}
ROOT_DIGITS = 45


class SympyReader:
    def __init__(self, encoder: Encoder) -> None:
        self.encoder = encoder
        self.in_complex_part = False

    def tree(self, x: Any) -> Any:
        if isinstance(x, (sympy.SparseMatrix, sympy.ImmutableSparseMatrix)):
            entries = [["list", i + 1, j + 1, self.tree(entry)] for (i, j), entry in x.todok().items()]
            return call("sparse", x.rows, x.cols, ["list", *entries])
        if isinstance(x, (sympy.MatrixBase, sympy.NDimArray)):
            return self.encoder.tree(x.tolist())
        if isinstance(x, sympy.Tuple):
            return ["list", *map(self.tree, x)]
        if not isinstance(x, (sympy.Expr, sympy.logic.boolalg.BooleanAtom, sympy.Poly)) or x.is_Matrix:
            raise refuse(f"SymPy's {type(x).__name__}")
        if x.is_Poly:
            return self.tree(x.as_expr())
        if x.is_Rational:
            return integer(x.p) if x.q == 1 else ["div", integer(x.p), integer(x.q)]
        if x.is_Float:
            return real(x, repr(float(x)) if x == sympy.Float(float(x)) else str(x))
        if x.is_Symbol:
            return self.symbol(x)
        if x in CONSTANTS:
            return CONSTANTS[x]
        if x.func in OPERATIONS:
            return [OPERATIONS[x.func], *map(self.tree, x.args)]
        return self.applied(x)

    def applied(self, x: Any) -> Any:
        name = OURS.get(x.func)
        if name and (len(x.args) == 1 or name not in ("zeta", "stieltjes", "log")):
            outer = self.in_complex_part
            self.in_complex_part |= name in COMPLEX_PARTS
            args = [self.tree(arg) for arg in x.args]
            self.in_complex_part = outer
            return call(name, *args)
        if x.func in RECIPROCALS:
            return ["div", 1, call(RECIPROCALS[x.func], self.tree(x.args[0]))]
        read = getattr(self, "read_" + ("function" if isinstance(x, AppliedUndef) else x.func.__name__), None)
        if read is None:
            raise refuse(f"SymPy's {x.func.__name__ if x.args else x}")
        return read(x)

    def symbol(self, x: Any) -> Any:
        if not isinstance(x, sympy.Symbol) or not x.is_commutative:
            raise refuse(f"the symbol {x}, which is no plain commuting one,")
        x, encoder = getattr(x, "_bare", x), self.encoder
        name = f"{x.name}_{x.dummy_index}" if x.is_Dummy else x.name
        if encoder.met.setdefault(name, x) != x:
            raise ValueError(f"two symbols with different assumptions have the name {name}")
        known = encoder.symbols.known.get(name, x)
        if name in encoder.symbols.made and known == x:
            return ["symbol", name]
        declaration = encoder.declarations.setdefault(name, {"name": name, "anew": known != x})
        if x.is_real:
            declaration["domain"] = "integer" if x.is_integer else "real"
        elif x.is_complex or self.in_complex_part:
            declaration["domain"] = "complex"
        signs = [sign for sign, holds in SIGNS.items() if getattr(x, holds)] + ["!="] * (x.is_zero is False)
        declaration["sign"] = signs[0] if signs else ""
        return ["symbol", name]

    def read_function(self, x: Any) -> Any:
        if self.in_complex_part and not x.is_real:
            raise refuse(f"a complex part of the function {x.name}, which is not declared real,")
        self.encoder.functions[x.name] = x.func
        return ["function", x.name, [0] * len(x.args), *map(self.tree, x.args)]

    def read_Derivative(self, x: Any) -> Any:
        if not all(v.is_Symbol and n.is_Integer for v, n in x.variable_count):
            raise refuse("a derivative of symbolic order, or by a function,")
        return call("diff", self.tree(x.expr), *(self.tree(v) for v, n in x.variable_count for _ in range(n)))

    def read_Subs(self, x: Any) -> Any:
        bound = [sympy.Dummy("xi", real=True) for _ in x.variables]
        tree = self.tree(x.expr.xreplace(dict(zip(x.variables, bound))))
        pairs = [["relation", "=", self.tree(v), self.tree(at)] for v, at in zip(bound, x.point)]
        return call("subs", tree, *pairs)

    def read_Integral(self, x: Any) -> Any:
        *inner, (variable, *ends) = x.limits
        if len(ends) == 1:
            raise refuse("an integral with one end")
        f = sympy.Integral(x.function, *inner) if inner else x.function
        bound = sympy.Dummy("t", real=True) if ends else variable
        return call("integrate", *map(self.tree, [f.subs(variable, bound), bound, *ends]))

    def read_Order(self, x: Any) -> Any:
        if len(x.variables) == 1:
            return call("O", self.tree(x.expr), self.tree(x.variables[0]), at=self.tree(x.point[0]))
        monomials = sympy.Tuple(*sympy.Add.make_args(x.expr))
        return call("O", self.tree(monomials), var=self.encoder.tree(x.variables), at=self.encoder.tree(x.point))

    def read_hyper(self, x: Any) -> Any:
        return call(
            "hypergeometric", self.encoder.tree(list(x.ap)), self.encoder.tree(list(x.bq)), self.tree(x.argument)
        )

    def read_ComplexRootOf(self, x: Any) -> Any:
        variable = sympy.Dummy("x", real=True)
        near = x.eval_approx(ROOT_DIGITS)
        return ["root", self.tree(x.poly.as_expr(variable)), self.tree(variable), 0, ["call", "exact", self.tree(near)]]

    def read_RootSum(self, x: Any) -> Any:
        r = sympy.Dummy("r")
        return call("sum", self.tree(x.fun(r)), self.tree(r), self.tree(x.poly.as_expr(r)), self.tree(r))

    def read_BosonOp(self, x: Any) -> Any:
        name = str(x.name)
        kind = "boson" if x.func.__name__ == "BosonOp" else "fermion"
        mode = self.encoder.symbols.modes.get(f"{kind} {name}", call(kind, name))
        return mode if x.is_annihilation else call("dagger", mode)

    read_FermionOp = read_BosonOp
