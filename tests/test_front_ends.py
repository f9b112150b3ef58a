"""Clients and converters other than JupyterLab."""

import re
import sys
from html.parser import HTMLParser
from pathlib import Path

import jupytext
import mistune
import pexpect
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Error, String

from support import BINARY, ENDLESS, ROOT, code, read_notebook, run, write_notebook


def test_console_prints_once_and_leaves_at_exit() -> None:
    console = pexpect.spawn(
        sys.executable, ["-m", "jupyter_console", "--kernel=laurent", "--simple-prompt"], encoding="utf-8", timeout=120
    )
    try:
        console.expect_exact("In [1]")
        console.sendline(f'print(concat("on", "ce")); {ENDLESS}')
        console.expect_exact("once")
        console.expect(r"\(\d+ s\)")
        console.sendintr()
        console.expect_exact("In [2]")
        assert "interrupted" in console.before and "once" not in console.before
        console.sendline("exit")
        console.expect(pexpect.EOF)
    finally:
        console.close(force=True)


def test_jupytext_to_markdown_and_back(tmp_path: Path) -> None:
    path = write_notebook(tmp_path / "a.ipynb", code("a = 1", "parameters"), "# two\n\na + 1", "?sum")
    run(BINARY, "run", path, "-o", path)
    notebook = read_notebook(path)
    back = jupytext.reads(jupytext.writes(notebook, "md"), "md")
    assert [(c.cell_type, c.source, c.metadata) for c in back.cells] == [
        (c.cell_type, c.source, c.metadata) for c in notebook.cells
    ]


def test_pygments_reads_comments_strings_and_primes(tmp_path: Path) -> None:
    path = write_notebook(tmp_path / "a.ipynb", "1")
    run(BINARY, "run", path, "-o", path)
    lexer = get_lexer_by_name(read_notebook(path).metadata.language_info.pygments_lexer)
    tokens = list(lexer.get_tokens("#= a\nε*y'' + y' # b\nf(\"$(c \\\" #\", d)\n"))
    marked = [text for kind, text in tokens if any(kind in family for family in (Comment, String, Error))]
    assert marked == ["#= a", "# b", '"$(c \\" #"']


class Outline(HTMLParser):
    """The tags and the words of a page, without its links."""

    def __init__(self, page: str) -> None:
        super().__init__()
        self.text = ""
        self.feed(re.sub(r"</?(a|thead|tbody)\b[^>]*>", "", page))

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.text += f" <{tag}> "

    def handle_data(self, data: str) -> None:
        self.text += data


def test_the_manual_is_what_another_converter_makes() -> None:
    chapters = dict(re.findall(r'(?s)<section id="(.*?)">(.*?)</section>', run(BINARY, "manual").stdout))
    convert = mistune.create_markdown(escape=False, plugins=["table"])
    for page in (ROOT / "docs").glob("*.md"):
        theirs = Outline(str(convert(page.read_text(encoding="utf-8")))).text.replace("\\|", "|")
        assert Outline(chapters[page.stem]).text.replace("\\|", "|").split() == theirs.split(), page.name
