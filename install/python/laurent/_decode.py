"""Laurent's results as Python's values."""

from __future__ import annotations

import base64
import math
import warnings
from fractions import Fraction
from functools import partial
from typing import Any

from ._encode import Symbols
from ._errors import Error, Note
from ._process import Message
from ._values import (
    Annotated,
    Complex,
    Expression,
    Extras,
    Figure,
    Float,
    Handle,
    Integer,
    List,
    Rational,
    Record,
    annotate,
    is_installed,
)

ANNOTATED_TYPES = {int: Integer, float: Float, complex: Complex, Fraction: Rational}
INFINITIES = {1: ["constant", "inf"], -1: ["neg", ["constant", "inf"]]}


def decode(result: Message | None, symbols: Symbols, owner: Any = None) -> Any:
    """The owner is the session that holds the records, unless they came whole."""
    if result is None:
        return None
    if "error" in result:
        raise Error(result["error"])
    return Decoder(symbols, owner, result).whole()


def has_formula(tree: Any) -> bool:
    if not isinstance(tree, list):
        return False
    return any(map(has_formula, tree)) if tree[0] == "list" else tree[0] == "formula" and infinity(tree) is None


def infinity(tree: list[Any]) -> float | None:
    return next((sign * math.inf for sign, formula in INFINITIES.items() if tree[1] == formula), None)


def part_of(parts: Message, symbols: Symbols, name: str) -> Any:
    return decode(parts[name], symbols)


class Decoder:
    def __init__(self, symbols: Symbols, owner: Any, result: Message) -> None:
        self.symbols, self.owner, self.result = symbols, owner, result
        # Beside a formula, a number is SymPy's too, so that every entry of a list has the same methods.
        self.symbolic = has_formula(result["value"]) and is_installed("sympy")
        self.stated = tuple(result.get("provisos", ()))

    def writer(self) -> Any:
        from ._to_sympy import SympyWriter

        return SympyWriter(self.symbols)

    def whole(self) -> Any:
        value = self.value(self.result["value"])
        if "id" in self.result and isinstance(value, List):
            value._held = Handle(self.result["id"], self.owner), tuple(value)
        if not self.stated:
            return value
        own = value._extras if isinstance(value, Annotated) else Extras()
        extras = own._replace(provisos=own.provisos + tuple(map(self.condition, self.stated)), stated=self.stated)
        if isinstance(value, Annotated):
            return annotate(value, extras)
        if type(value) in ANNOTATED_TYPES:
            return annotate(ANNOTATED_TYPES[type(value)](value), extras)
        if self.symbolic:
            from ._to_sympy import annotated

            return annotated(value, extras)
        texts = ", ".join(proviso["text"] for proviso in self.stated)
        warnings.warn(f"the result holds for {texts}", Note, stacklevel=5)
        return value

    def condition(self, proviso: Message) -> Any:
        if is_installed("sympy"):
            try:
                return self.writer().condition(proviso["kind"], proviso["formula"])
            except (Error, TypeError):  # SymPy lacks a function in it, or will not compare what may be complex
                pass
        return proviso["text"]

    def value(self, tree: Any) -> Any:
        value = self.read(tree)
        if self.symbolic and type(value) in ANNOTATED_TYPES:
            import sympy

            return sympy.sympify(value, strict=True)  # which takes numbers, and no text
        return value

    def read(self, tree: Any) -> Any:
        return getattr(self, "read_" + tree[0])(*tree[1:]) if isinstance(tree, list) else tree

    def read_hex(self, digits: str) -> int:
        return int(digits, 16)

    def read_fraction(self, above: Any, below: Any) -> Fraction:
        return Fraction(self.read(above), self.read(below))

    def read_complex(self, re: float, im: float) -> complex:
        return complex(re, im)

    def read_list(self, *items: Any) -> List:
        return List(map(self.value, items))

    def read_figure(self, caption: str, png: str) -> Figure:
        return Figure(caption, base64.b64decode(png))

    def read_approximate(self, tree: Any, re: Any, im: Any, bound: Any, digits: int) -> Any:
        x, y, error = self.read(re), self.read(im), self.read(bound)
        if not y:
            return annotate(Rational(x), Extras(uncertainty=error, tree=tree))
        if digits > 15 and is_installed("sympy"):
            return self.read_formula(tree)
        z = Complex(x, y)
        error += abs(Fraction(z.real) - x) + abs(Fraction(z.imag) - y)
        return annotate(z, Extras(uncertainty=error, tree=tree))

    def read_formula(self, tree: Any, *texts: str) -> Any:
        if (infinite := infinity(["formula", tree])) is not None:
            return infinite
        if texts:
            return annotate(Expression(*texts), Extras(tree=tree))
        from ._to_sympy import annotated, with_decimals

        writer = self.writer()
        x = writer.build(tree)
        if self.result.get("decimals"):
            x = with_decimals(x)
        return annotated(x, Extras(tuple(writer.sides), (), writer.uncertainty, tree)) if writer.lossy else x

    def read_sparse(self, height: int, width: int, table: Any, *places: list[int] | None) -> Any:
        rows, columns, entries = (place or [] for place in places)
        self.symbolic = has_formula(table) and is_installed("sympy")
        distinct = self.value(table)
        values = [distinct[entry] for entry in entries]
        if is_installed("scipy") and not self.stated and all(map(fits_an_array, distinct)):
            import scipy.sparse

            return scipy.sparse.csr_array((values, (rows, columns)), shape=(height, width))
        if is_installed("sympy") and not self.stated and not any(isinstance(x, Annotated) for x in distinct):
            import sympy

            return sympy.SparseMatrix(height, width, dict(zip(zip(rows, columns), values)))
        matrix = List(List([0] * width) for _ in range(height))
        for i, j, value in zip(rows, columns, values):
            matrix[i][j] = value
        return matrix

    def read_record(self, record: Message) -> Record:
        if "parts" in record:
            return Record(record["names"], partial(part_of, record["parts"], self.symbols), None)
        handle = Handle(record["id"], self.owner)
        return Record(record["names"], partial(self.owner._part, handle), handle)


def fits_an_array(x: object) -> bool:
    """Reports whether NumPy holds a number exactly, even beside floats."""
    return type(x) in (float, complex) or type(x) is int and abs(x) <= 2**53
