"""Teaches papermill to write parameters in Laurent's language."""

import re
from collections.abc import Mapping
from typing import Any

from papermill.engines import NBClientEngine
from papermill.models import Parameter
from papermill.translators import Translator, papermill_translators

FRACTION = re.compile(r"[-+]?[0-9]+/[0-9]+")
ASSIGNMENT = re.compile(r"^(\w+)[ \t]*:?=[ \t]*([^=#\n][^#\n]*)#?(.*)", re.MULTILINE)


class LaurentTranslator(Translator):
    @classmethod
    def translate_str(cls, val: str) -> str:
        """Text is a string, except a fraction, for which papermill has no type."""
        if FRACTION.fullmatch(val):
            return val
        return '"' + val.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'

    @classmethod
    def translate_none(cls, val: None) -> str:
        raise ValueError("Laurent has no value for None. Leave the parameter out to keep its default.")

    @classmethod
    def translate_list(cls, val: list[Any]) -> str:
        return "[" + ", ".join(cls.translate(item) for item in val) + "]"

    @classmethod
    def comment(cls, cmt_str: str) -> str:
        return f"# {cmt_str}".strip()

    @classmethod
    def inspect(cls, parameters_cell: Mapping[str, str]) -> list[Parameter]:
        """Lists the lines of the form `name = default  # help`."""
        found = ASSIGNMENT.findall(parameters_cell["source"])
        return [Parameter(name, "None", default.strip(), comment.strip()) for name, default, comment in found]


# The entry point that makes papermill import this module. It is papermill's usual engine.
Engine = NBClientEngine

papermill_translators.register("laurent", LaurentTranslator)
