"""The process behind a session, and the lines of JSON that pass to and from it."""

from __future__ import annotations

import contextlib
import json
import os
import shutil
import subprocess
import threading
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._errors import Error, ProcessError

PROTOCOL = 1

Message = dict[str, Any]

_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False, check_circular=False).encode


def find_program() -> str:
    """Prefers the program that was installed with this package, since only that is sure to match it."""
    name = "laurent.exe" if os.name == "nt" else "laurent"
    package = Path(__file__).resolve().parent
    # The prefix is above lib/python3.x/site-packages, or Lib/site-packages, or is the target folder itself.
    for prefix in list(package.parents)[:4]:
        for folder in ("bin", "Scripts"):
            if (prefix / folder / name).is_file():
                return str(prefix / folder / name)
    found = shutil.which(name)
    if found is None:
        raise ProcessError("the program laurent is neither beside this package nor on the PATH. Install it again")
    return found


class Process:
    """Runs `laurent pipe`, which ends when its input does, and so when Python ends in any way."""

    def __init__(self, program: str | os.PathLike[str] | None = None, cores: int | None = None) -> None:
        self.program = os.fspath(program or os.environ.get("LAURENT_PROGRAM") or find_program())
        environment = {**os.environ, "GOMAXPROCS": str(cores)} if cores else None
        try:
            self.child = subprocess.Popen(
                [self.program, "pipe"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, env=environment
            )
        except OSError as error:
            raise ProcessError(f"cannot start {self.program}: {error}") from None
        assert self.child.stdin is not None and self.child.stdout is not None
        self.requests, self.replies = self.child.stdin, self.child.stdout
        self.unread = bytearray()
        self.count = 0  # of the requests so far
        self.ended = ""  # why it takes no more
        self.turn, self.writing = threading.RLock(), threading.RLock()
        self.stop = weakref.finalize(self, _stop, self.child)
        _running.add(self)
        if self.receive().get("protocol") != PROTOCOL:
            self.close()
            raise ProcessError(f"{self.program} is of another version than this package. Install them together")

    def close(self, why: str = "the session is closed") -> None:
        self.ended = self.ended or why
        self.stop()

    def ask(self, request: Message, show: Callable[[Message], None]) -> Message | None:
        """Returns the result of a request, and passes on each output as it comes."""
        with self.turn:
            try:
                return self.collect(self.post(request), show)
            except Error:
                raise
            except BaseException:  # such as Ctrl-C. What is left of the answer is passed over by the next request
                self.interrupt()
                raise

    def post(self, request: Message) -> int:
        """Sends a request, and returns its number. Answers come in the order of the requests."""
        if self.ended:
            raise ProcessError(self.ended)
        self.count += 1
        self.send({**request, "id": self.count})
        return self.count

    def collect(self, number: int, show: Callable[[Message], None]) -> Message | None:
        while not (reply := self.receive()).get("done") or reply["id"] != number:
            if reply.get("id") == number:
                show(reply["output"])
        if "error" in reply:
            e = reply["error"]
            located = (e["Source"], e["Line"], e["Column"], e["Text"]) if e["Source"] else ()
            raise Error(e["Message"], *located)
        result: Message | None = reply.get("result")
        return result

    def interrupt(self) -> None:
        with contextlib.suppress(ProcessError):
            self.send({"id": self.count, "interrupt": True}, start=b"\n")  # which ends a line that was cut short

    def send(self, message: Message, start: bytes = b"") -> None:
        data = memoryview(start + _encode(message).encode() + b"\n")
        try:
            with self.writing:
                while data:
                    data = data[self.requests.write(data) :]
        except (OSError, ValueError):
            raise self.died() from None

    def receive(self) -> Message:
        searched = 0
        while (end := self.unread.find(b"\n", searched)) < 0:
            searched = len(self.unread)
            try:
                chunk = self.replies.read(1 << 16)
            except (OSError, ValueError):
                chunk = b""
            if not chunk:
                raise self.died()
            self.unread += chunk
        line = self.unread[:end]
        del self.unread[: end + 1]
        try:
            message: Message = json.loads(line)
        except ValueError:  # Ctrl-C lost a piece of an answer that was given up
            return {}
        return message

    def died(self) -> ProcessError:
        self.stop()
        status = self.child.returncode or 0
        how = f"was ended by signal {-status}" if status < 0 else f"ended with the status {status}"
        self.ended = self.ended or f"the Laurent process {how}, and its variables are lost. Start a new Session"
        return ProcessError(self.ended)


def _stop(child: subprocess.Popen[bytes]) -> None:
    assert child.stdin is not None and child.stdout is not None
    child.stdin.close()
    child.stdout.close()
    try:
        child.wait(1)
    except subprocess.TimeoutExpired:
        child.kill()
        child.wait()


_running: weakref.WeakSet[Process] = weakref.WeakSet()


def _leave_to_parent() -> None:
    """A forked copy of Python must not hold the pipes open, nor mix its requests with its parent's."""
    for process in list(_running):
        process.stop.detach()
        process.requests.close()
        process.replies.close()
        process.turn, process.ended = threading.RLock(), "this session belongs to the parent of this process"


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_to_parent)
