"""A workspace in a process of its own."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from ._decode import decode, fits_an_array
from ._encode import Encoder, Symbols
from ._errors import Note
from ._process import Message, Process
from ._values import Handle, List, is_installed


def report(output: Message) -> None:
    """Prints what code shows on the way to its result. A note is a warning."""
    if output["Warning"]:
        warnings.warn(output["Plain"].removeprefix("note: "), Note, stacklevel=5)
    else:
        print(output["Plain"])


class Session:
    """A Laurent workspace. `s[name] = value` sets a variable, `s[name]` gets one, and `s.eval(code)` runs code.

    Calls from several threads take turns. `cores` limits how many the process uses, and `program` is the path of
    `laurent`, if it is not the one that came with this package.
    """

    def __init__(self, *, cores: int | None = None, program: str | os.PathLike[str] | None = None) -> None:
        self._process = Process(program, cores)
        self._symbols = Symbols()
        self._forms: dict[str, type] = {}  # of the matrices that were given
        self._forgotten: list[int] = []

    def __enter__(self) -> Session:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the process. The parts of records that were not read yet are lost."""
        self._process.close()

    @property
    def pid(self) -> int:
        """The number of the process."""
        return self._process.child.pid

    def interrupt(self) -> None:
        """Stops what another thread is running, which gets an Error. The variables are kept."""
        self._process.interrupt()

    def eval(self, code: str) -> Any:
        """Runs code, and returns the value of its last statement, or None. Other values are printed."""
        return decode(self._ask([self._running(code, "code", "last")]), self._symbols, self)

    def __setitem__(self, name: str, value: object) -> None:
        encoder = Encoder(self._symbols, self)
        self._ask([encoder.step(name, value)])
        encoder.keep()
        self._forms[name] = type(value)

    def __getitem__(self, name: str) -> Any:
        """Returns a variable. One that was given as a matrix or an array is one again, if that loses nothing."""
        result = self._ask([{"do": "get", "name": name}]) if isinstance(name, str) else None
        if result is None:
            raise KeyError(name)
        value = decode(result, self._symbols, self)
        if isinstance(value, List) and not value.provisos and not value.uncertainty and name in self._forms:
            return in_form(value, self._forms[name])
        return value

    def __iter__(self) -> Iterator[str]:
        """Lists the names of the variables."""
        yield from decode(self._ask([{"do": "names"}]), self._symbols)

    def _running(self, code: str, name: str, withhold: str) -> Message:
        if not isinstance(code, str):
            raise TypeError(f"code must be a string, not {type(code).__name__}")
        return {"do": "run", "code": code, "name": name, "withhold": withhold, "dir": os.getcwd()}

    def _ask(self, steps: list[Message], show: Callable[[Message], None] = report) -> Message | None:
        request: Message = {"steps": steps, "text": not is_installed("sympy")}
        if self._forgotten:
            request["forget"], self._forgotten = self._forgotten, []
        return self._process.ask(request, show)

    def _part(self, handle: Handle, name: str) -> Any:
        return decode(self._ask([{"do": "part", "record": handle.number, "name": name}]), self._symbols, self)

    def _show(self, number: int) -> list[Message]:
        outputs: list[Message] = []
        self._ask([{"do": "show", "record": number}], outputs.append)
        return outputs


def in_form(value: List, form: type) -> Any:
    """Returns a list as a matrix or an array of some class, if it is one and that holds it exactly."""
    sympy, numpy, sparse = (sys.modules.get(name) for name in ("sympy", "numpy", "scipy.sparse"))
    if sympy and issubclass(form, sympy.MatrixBase):
        return form(value) if value._is_matrix() else value
    is_sparse = sparse and form.__module__.startswith("scipy.sparse")
    if not numpy or not (issubclass(form, numpy.ndarray) or is_sparse and value._is_matrix()):
        return value
    entries = numpy.array(value, dtype=object)
    if not all(map(fits_an_array, entries.flat)):
        return value
    array = numpy.array(entries.tolist())
    return form(array) if is_sparse else array
