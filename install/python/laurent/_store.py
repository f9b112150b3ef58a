"""The finished points of sweeps, on disk."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
from pathlib import Path

from ._process import PROTOCOL, Message


def key_of(request: Message) -> str:
    """Is the same for two requests with the same code and values, from whatever folder they are made."""
    steps = [{**step, "dir": "", "name": ""} if step["do"] == "run" else step for step in request["steps"]]
    text = json.dumps([PROTOCOL, request["text"], steps], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


class Store:
    """A folder with one file, to which each point adds a line of JSON. A line that was cut short is passed over."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        Path(folder).mkdir(parents=True, exist_ok=True)
        self.file = Path(folder, "points.jsonl").open("a+b", buffering=0)  # noqa: SIM115 (close does)
        self.file.seek(0)
        self.answers: dict[str, Message] = {}
        for line in self.file.read().splitlines():
            with contextlib.suppress(ValueError, KeyError, TypeError):
                point = json.loads(line)
                self.answers[point["key"]] = point["answer"]

    def add(self, key: str, answer: Message) -> None:
        self.file.write(b"\n" + json.dumps({"key": key, "answer": answer}).encode())

    def close(self) -> None:
        self.file.close()
