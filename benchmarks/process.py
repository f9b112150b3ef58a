"""Runs one program, and measures its wall time and peak memory."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent


class Failure(Exception):
    """A measurement could not be made. The message says why."""


class Command(NamedTuple):
    argv: list[str]
    stdin: str = ""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    capped: bool  # stopped at the time cap, so seconds is a lower bound


def measure(command: Command, cap: float) -> Run:
    """Runs a command in this folder for at most cap seconds."""
    with tempfile.TemporaryFile() as stdin, tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        stdin.write(command.stdin.encode())
        stdin.seek(0)
        start = time.perf_counter()
        try:
            child = subprocess.Popen(command.argv, cwd=HERE, stdin=stdin, stdout=stdout, stderr=stderr)
        except OSError as error:
            raise Failure(f"cannot start {command.argv[0]}: {error.strerror}") from error
        timer = threading.Timer(cap, child.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        stderr.seek(0)
        output, errors = stdout.read().decode(errors="replace"), stderr.read().decode(errors="replace")
    capped = child.returncode == -signal.SIGKILL and seconds >= cap
    if not capped and (child.returncode != 0 or not output.strip()):
        raise Failure(f"{Path(command.argv[0]).name} ended with status {child.returncode}: {errors.strip()[-600:]}")
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Run(seconds, kilobytes / 1024, output, capped)
