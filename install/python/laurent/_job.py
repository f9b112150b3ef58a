"""What a sweep runs at each point."""

from __future__ import annotations

import base64
import json
import os
from pathlib import Path
from typing import NamedTuple

from ._errors import Error
from ._process import Message


class Job(NamedTuple):
    """The steps that come before the parameters are set, and those after. Workers need no copy of the file."""

    before: list[Message]
    after: list[Message]

    def request(self, settings: list[Message], text: bool) -> Message:
        fixed = [step["name"] for step in settings]
        steps = [*self.before, *settings, *({**step, "fixed": fixed} for step in self.after)]
        return {"fresh": True, "whole": True, "text": text, "steps": steps}


def read_job(code: str | os.PathLike[str]) -> Job:
    step = {"do": "run", "withhold": "all"}
    if isinstance(code, str) and ("\n" in code or not code.lower().endswith((".lau", ".ipynb"))):
        return Job([], [{**step, "code": code, "name": "code", "dir": os.getcwd()}])
    path = Path(code)
    step["dir"] = str(path.resolve().parent)
    if path.suffix.lower() != ".ipynb":
        return Job([], [{**step, "bytes": base64.b64encode(path.read_bytes()).decode(), "name": str(path)}])
    try:
        return notebook_job(json.loads(path.read_bytes()), step)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise Error(f"{path} is not a Laurent notebook: {error}") from None


def notebook_job(notebook: Message, step: Message) -> Job:
    """Sets the parameters after the cell with their defaults, as `laurent run --set` does."""
    kernel = notebook.get("metadata", {}).get("kernelspec", {})
    if "laurent" not in (kernel.get("name", "laurent"), kernel.get("language")):
        raise ValueError(f"it is for the kernel {kernel['name']}")
    steps: list[Message] = []
    defaults = 0
    for cell in notebook["cells"]:
        tags = cell.get("metadata", {}).get("tags", [])
        if cell["cell_type"] == "code" and not {"skip-execution", "injected-parameters"} & set(tags):
            name = f"cell {len(steps) + 1}"
            steps.append(
                {**step, "code": "".join(cell["source"]), "name": name, "may_fail": "raises-exception" in tags}
            )
            if "parameters" in tags and not defaults:
                defaults = len(steps)
    return Job(steps[:defaults], steps[defaults:])
