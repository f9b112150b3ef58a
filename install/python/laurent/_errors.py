"""What can go wrong."""

from __future__ import annotations


class Error(Exception):
    """A failure in Laurent. The session goes on, and the statement that failed has changed nothing.

    `line` and `column` count from 1 in `source`, and `text` is that line. They are 0 for a failure outside any code.
    """

    def __init__(self, message: str, source: str = "", line: int = 0, column: int = 0, text: str = "") -> None:
        super().__init__(message, source, line, column, text)
        self.message, self.source, self.line, self.column, self.text = message, source, line, column, text

    def __str__(self) -> str:
        return f"{self.source}:{self.line}:{self.column}: {self.message}" if self.line else self.message


class ProcessError(Error):
    """The process of a session could not be started, or has ended. Its variables are lost."""


class Note(UserWarning):
    """A note of Laurent's: something that did not stop the computation, but may bear on its result."""
