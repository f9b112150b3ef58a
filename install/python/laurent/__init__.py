"""Laurent from Python: exact perturbation series, normal forms and formal solutions.

    with laurent.Session() as s:
        s["H"] = matrix
        levels = s.eval("eigen(H, k).values")

The mathematics is done by the program `laurent`, which a session runs as a process of its own. SymPy, NumPy and SciPy
are used if they are installed.
"""

from __future__ import annotations

from typing import Any

from ._errors import Error, Note, ProcessError
from ._session import Session
from ._sweep import sweep
from ._values import Expression, Figure, List, Record, provisos, uncertainty

__all__ = [
    "Error",
    "Expression",
    "Figure",
    "List",
    "Note",
    "ProcessError",
    "Record",
    "Session",
    "provisos",
    "sweep",
    "uncertainty",
]


def load_ipython_extension(shell: Any) -> None:
    """Adds %%laurent to IPython, which calls this for `%load_ext laurent`."""
    from ._magic import register

    register(shell)
