"""The values that come out of Laurent, apart from SymPy's."""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Callable, Iterator
from decimal import ROUND_UP, Context, Decimal
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from ._errors import Error
from ._process import Message

MOST_DIGITS = 1000  # that an approximate number prints


@cache
def is_installed(package: str) -> bool:
    if package in sys.modules:
        return sys.modules[package] is not None
    return importlib.util.find_spec(package) is not None


class Extras(NamedTuple):
    """What Laurent knows of a value, and Python's own types have no place for."""

    provisos: tuple[Any, ...] = ()
    stated: tuple[Message, ...] = ()  # the provisos as they came
    uncertainty: Fraction = Fraction(0)
    tree: Any = None  # the value as it came, if its Python form lacks something


class Annotated:
    """Gives a value its provisos and its error bound. What is computed from it in Python has neither."""

    __slots__ = ()
    _extras = Extras()

    @property
    def provisos(self) -> list[Any]:
        """The conditions under which the value holds: SymPy's relations, or without SymPy their text."""
        return list(self._extras.provisos)

    @property
    def uncertainty(self) -> Fraction:
        """A proved bound on the error of each number in the value. It is 0 if they are exact."""
        return self._extras.uncertainty

    def _with_provisos(self, latex: str) -> str:
        if self._extras.provisos and is_installed("sympy"):
            import sympy

            latex += r" \qquad \text{for } " + r",\ ".join(map(sympy.latex, self._extras.provisos))
        return rf"$\displaystyle {latex}$"


def annotate(value: Any, extras: Extras) -> Any:
    value._extras = extras
    return value


def provisos(value: object) -> list[Any]:
    """The conditions under which a result holds. There are none for a value that did not come from Laurent."""
    return value.provisos if isinstance(value, Annotated) else []


def uncertainty(value: object) -> Fraction:
    """A proved bound on the error of each number in a result, which is 0 if they are exact."""
    if isinstance(value, list):
        return max(map(uncertainty, value), default=Fraction(0))
    return value.uncertainty if isinstance(value, Annotated) else Fraction(0)


class Integer(Annotated, int):
    pass


class Float(Annotated, float):
    pass


class Complex(Annotated, complex):
    pass


class Rational(Annotated, Fraction):
    def __reduce__(self) -> tuple[Any, ...]:
        return Rational, (self.numerator, self.denominator), self.__dict__

    def __repr__(self) -> str:
        if not self.uncertainty:
            return repr(Fraction(self.numerator, self.denominator))
        bound = Decimal(self.uncertainty.numerator) / self.uncertainty.denominator
        centre = Context(prec=MOST_DIGITS).divide(self.numerator, self.denominator)
        centre = Context(prec=max(1, centre.adjusted() - bound.adjusted() + 1)).plus(centre)
        return f"{centre} ± {Context(prec=2, rounding=ROUND_UP).plus(bound):.1e}"

    def __str__(self) -> str:
        return repr(self) if self.uncertainty else super().__str__()


class List(Annotated, list):  # type: ignore[type-arg]
    """A list, or a matrix by its rows. `sympy.Matrix` and `numpy.array` take it, and it equals such a matrix."""

    _held: tuple[Handle, tuple[Any, ...]] | None = None  # for a table, with the items that it had

    def _handle(self) -> Handle | None:
        if self._held and list(map(id, self)) == list(map(id, self._held[1])):
            return self._held[0]
        return None

    @property
    def uncertainty(self) -> Fraction:
        return uncertainty(self)

    def _is_matrix(self) -> bool:
        def is_row(row: object) -> bool:
            return isinstance(row, list) and len(row) == len(self[0]) > 0 and not any(map(is_compound, row))

        def is_compound(entry: object) -> bool:
            return isinstance(entry, (list, str, bool, Record, Figure))

        return len(self) > 0 and all(map(is_row, self))

    def __eq__(self, other: object) -> bool:
        if getattr(other, "is_Matrix", False):
            other = other.tolist()  # type: ignore[attr-defined]
        return list.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else not equal

    def _sympy_(self) -> Any:
        import sympy

        return sympy.ImmutableMatrix(list(self)) if self._is_matrix() else sympy.Tuple(*self)

    def _repr_latex_(self) -> str | None:
        if handle := self._handle():
            return handle.shown("LaTeX")
        if not is_installed("sympy") or not self._is_mathematics():
            return None
        import sympy

        shown = self._sympy_() if self._is_matrix() else [sympy.sympify(item, strict=True) for item in self]
        return self._with_provisos(sympy.latex(shown))

    def _is_mathematics(self) -> bool:
        return all(
            List(item)._is_mathematics() if isinstance(item, list) else not isinstance(item, (str, Record, Figure))
            for item in self
        )


class Expression(Annotated):
    """A formula, where SymPy is not installed. It can be printed, typeset and passed back."""

    def __init__(self, text: str, latex: str) -> None:
        self.text, self.latex = text, latex

    def __repr__(self) -> str:
        return self.text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def _repr_latex_(self) -> str:
        return self._with_provisos(self.latex)


class Figure:
    """A picture, as the bytes of a PNG file."""

    def __init__(self, caption: str, png: bytes) -> None:
        self.caption, self.png = caption, png

    def __repr__(self) -> str:
        return self.caption

    def _repr_png_(self) -> bytes:
        return self.png


class Handle:
    """The number of a value that a session holds for as long as this lives."""

    def __init__(self, number: int, owner: Any) -> None:
        self.number, self.owner = number, owner
        self.outputs: list[Message] | None = None

    def __del__(self) -> None:
        self.owner._forgotten.append(self.number)

    def __reduce__(self) -> Any:
        raise TypeError("a record lives in its session, and cannot be pickled. Take the parts that you need")

    def shown(self, form: str) -> str | None:
        """One form of the value's display, or None if it has none, or its session has ended."""
        if self.outputs is None:
            try:
                self.outputs = self.owner._show(self.number)
            except Error:
                return None
        return next((out[form] for out in self.outputs if out[form] and not out["Printed"] and not out["PNG"]), None)


class Record(Annotated):
    """A result with named parts, which are its attributes. Each is computed and fetched when it is first read."""

    def __init__(self, names: list[str], fetch: Callable[[str], Any], handle: Handle | None) -> None:
        self._names, self._fetch, self._handle = names, fetch, handle
        self._parts: dict[str, Any] = {}

    def __getitem__(self, name: str) -> Any:
        if name not in self._parts:
            self._parts[name] = self._fetch(name)
        return self._parts[name]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._names:
            raise AttributeError(f"this record has no part .{name}. Its parts are .{', .'.join(self._names)}")
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __dir__(self) -> list[str]:
        return list(self._names)

    def __repr__(self) -> str:
        return self._handle and self._handle.shown("Plain") or f"<record with .{', .'.join(self._names)}>"

    def _repr_latex_(self) -> str | None:
        return self._handle.shown("LaTeX") if self._handle else None
