"""%%laurent, for IPython."""

from __future__ import annotations

import base64
import re
import sys
from typing import Any

from ._errors import Error, ProcessError
from ._process import Message
from ._session import Session

USAGE = "write %%laurent -i NAME -o NAME. Each option may be repeated, or have several names with commas between them"


class CellError(Error):
    """Is shown as the kernel would show it, with no trace through this package."""

    def _render_traceback_(self) -> list[str]:
        return [str(self), self.text, " " * (self.column - 1) + "^"] if self.line else [str(self)]


def show(output: Message) -> None:
    from IPython.display import display

    if output["Printed"]:
        print(output["Plain"], file=sys.stderr if output["Warning"] else sys.stdout)
        return
    data: dict[str, Any] = {"text/plain": output["Plain"]}
    if output["LaTeX"]:
        data["text/latex"] = output["LaTeX"]
    if output["PNG"]:
        data["image/png"] = base64.b64decode(output["PNG"])
    display(data, raw=True)


def names_of(line: str) -> dict[str, list[str]]:
    from IPython.core.error import UsageError

    names: dict[str, list[str]] = {"-i": [], "-o": []}
    option = None
    for word in re.split(r"[\s,]+", line.strip()):
        if word in names:
            option = word
        elif option and word.isidentifier():
            names[option].append(word)
        elif word:
            raise UsageError(f"{word} is not an option or a name: {USAGE}")
    return names


def register(shell: Any) -> None:
    sessions: list[Session] = []  # the one that all cells share, once one has run

    def laurent(line: str, cell: str) -> None:
        """Runs a cell in Laurent. Variables last from one such cell to the next.

        -i NAME passes a variable in from Python first, and -o NAME passes one out afterwards.
        """
        names = names_of(line)
        for name in names["-i"]:
            if name not in shell.user_ns:
                raise CellError(f"-i {name}: Python has no variable {name}")
        if not sessions:
            sessions.append(Session())
        try:
            run(sessions[0], names, cell)
        except Error as error:
            if isinstance(error, ProcessError):
                sessions.clear()
                error = Error(error.message.replace("Start a new Session", "The next cell starts a new one"))
            raise CellError(*error.args) from None

    def run(session: Session, names: dict[str, list[str]], cell: str) -> None:
        for name in names["-i"]:
            session[name] = shell.user_ns[name]
        # The empty line stands for that of the magic, so that lines are numbered as in the cell.
        session._ask([session._running("\n" + cell, "cell", "")], show)
        for name in names["-o"]:
            try:
                shell.user_ns[name] = session[name]
            except KeyError:
                raise Error(f"-o {name}: Laurent has no variable {name}") from None

    shell.register_magic_function(laurent, "cell")
