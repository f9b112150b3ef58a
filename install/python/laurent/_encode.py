"""Python's values as the trees that Laurent reads. Nothing is ever written as code."""

from __future__ import annotations

import base64
import io
import math
import numbers
import sys
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ._process import Message
from ._values import Annotated, Expression, List, Record


class Symbols:
    """The user's own symbols and functions, by the names that they have in messages."""

    def __init__(self) -> None:
        self.known: dict[str, Any] = {}
        self.functions: dict[str, Any] = {}
        self.modes: dict[str, Any] = {}  # the trees of the modes that stand in a list of them
        self.made: set[str] = set()  # those that came from Laurent, which knows all about them


def call(name: str, *args: Any, **keywords: Any) -> list[Any]:
    return ["call", name, *args, *(["relation", "=", ["symbol", key], tree] for key, tree in keywords.items())]


def integer(n: int) -> Any:
    return n if n.bit_length() < 64 else ["hex", f"{n:x}"]


def refuse(what: str) -> TypeError:
    return TypeError(f"{what} has no counterpart in Laurent")


def real(x: Any, text: str) -> Any:
    """Takes a floating-point number for the decimal that it prints as."""
    if x != x:
        raise refuse("nan")
    if x in (math.inf, -math.inf):
        return ["constant", "inf"] if x > 0 else ["neg", ["constant", "inf"]]
    return ["decimal", text]


class Encoder:
    """Writes one value. Its symbols become known only once Laurent has taken it."""

    def __init__(self, symbols: Symbols, owner: object = None) -> None:
        self.symbols, self.owner = symbols, owner
        self.met: dict[str, Any] = {}
        self.functions: dict[str, Any] = {}
        self.declarations: dict[str, Message] = {}

    def step(self, name: str, value: object) -> Message:
        if not isinstance(name, str):
            raise TypeError(f"the name of a variable must be a string, not {type(name).__name__}")
        tree = self.tree(value)
        return {"do": "set", "name": name, "value": tree, "symbols": list(self.declarations.values())}

    def keep(self) -> None:
        self.symbols.known.update(self.met)
        self.symbols.functions.update(self.functions)
        self.symbols.made -= self.declarations.keys()

    def tree(self, value: Any) -> Any:
        if type(value) is int:
            return integer(value)
        if not isinstance(value, Annotated):
            return self.bare(value)
        handle = value._handle() if isinstance(value, List) else value._handle if isinstance(value, Record) else None
        if handle is not None and handle.owner is self.owner:
            return ["record", handle.number]
        tree, extras = None if isinstance(value, Expression) else self.bare(value), value._extras
        tree = extras.tree or tree
        for condition in extras.provisos:
            for symbol in getattr(condition, "free_symbols", ()):
                self.bare(symbol)  # to declare it
        kinds: dict[str, list[Any]] = {}
        for proviso in extras.stated:
            kinds.setdefault(proviso["kind"], ["list"]).append(proviso["formula"])
        return call("provided", tree, **kinds) if kinds else tree

    def bare(self, value: Any) -> Any:
        sympy, numpy, sparse = (sys.modules.get(name) for name in ("sympy", "numpy", "scipy.sparse"))
        if isinstance(value, (bool, str)):
            return value
        if isinstance(value, float):
            return real(value, float.__repr__(value))
        if isinstance(value, (list, tuple, range)):
            return ["list", *map(self.tree, value)]
        if sympy and isinstance(value, (sympy.Basic, sympy.MatrixBase, sympy.NDimArray)):
            from ._from_sympy import SympyReader

            return SympyReader(self).tree(value)
        if numpy and isinstance(value, (numpy.ndarray, numpy.bool_)):
            return self.array(numpy, value)
        if sparse and sparse.issparse(value):
            return self.sparse(sparse, value)
        if isinstance(value, (Record, Mapping)):
            names = [name for name in value if name != "provisos" or not isinstance(value, Record)]
            if not all(isinstance(name, str) for name in names):
                raise refuse("a dictionary with a key that is no string")
            return ["call", "record", *(["relation", "=", ["symbol", n], self.tree(value[n])] for n in names)]
        return self.number(value)

    def number(self, x: Any) -> Any:
        if isinstance(x, numbers.Integral):
            return integer(int(x))
        if isinstance(x, numbers.Rational):
            return ["div", integer(int(x.numerator)), integer(int(x.denominator))]
        if isinstance(x, (numbers.Real, Decimal)):
            return real(x, str(x))
        if isinstance(x, numbers.Complex):
            return ["add", self.tree(x.real), ["mul", self.tree(x.imag), ["constant", "I"]]]
        raise refuse("None" if x is None else f"a value of the type {type(x).__name__}")

    def array(self, numpy: Any, a: Any) -> Any:
        if hasattr(a, "mask") and a.mask.any():
            raise refuse("an array with masked entries")
        a = numpy.asarray(a)
        if a.dtype.kind not in "biufcOU":
            raise refuse(f"an array of the type {a.dtype}")
        if a.dtype.kind in "bOU" or a.size == 0:
            return self.tree(a.tolist())
        if a.ndim == 0:
            return self.tree(a[()])
        if a.ndim > 2:
            return ["list", *map(self.tree, a)]
        file = io.BytesIO()
        numpy.save(file, a.reshape(-1, a.shape[-1]), allow_pickle=False)
        tree = ["array", base64.b64encode(file.getbuffer()).decode()]
        return tree if a.ndim == 2 else ["index", tree, 1]

    def sparse(self, sparse: Any, a: Any) -> Any:
        if len(a.shape) != 2 or 0 in a.shape:
            return self.tree(a.toarray())
        file = io.BytesIO()
        sparse.save_npz(file, a.tocsr(), compressed=False)
        return ["array", base64.b64encode(file.getbuffer()).decode()]
