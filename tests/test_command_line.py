"""eval, run FILE.lau, install and the prompt."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pexpect
import pytest

from support import BINARY, ENDLESS


def test_eval_prints_plain_forms(laurent):
    assert laurent("eval", "a = 1/2; print(a); 2*a").stdout == "1/2\n1\n"
    assert laurent("eval", "-h^2").stdout == "-h^2\n"


def test_failure_names_the_place_and_keeps_earlier_output(laurent, tmp_path):
    (tmp_path / "bad.lau").write_text("print(1)\n\nx = 1/0\nprint(2)\n")
    done = laurent("run", "bad.lau", cwd=tmp_path, status=1)
    assert done.stdout == "1\n"
    assert re.fullmatch(r"bad\.lau:3:\d+: .*division by zero.*\n", done.stderr)
    assert "missing.lau" in laurent("run", "missing.lau", status=1).stderr


def test_piped_input_is_a_script(laurent):
    assert laurent(input="A = [[1, 2],\n     [3, 4]]\ndet(A)\n").stdout == "-2\n"
    assert laurent(input="1\n2x\n", status=1).stderr.startswith("stdin:2:")


def test_help_and_version(laurent):
    for args in [["--help"], ["-h"], ["run", "--help"], ["eval", "--help"]]:
        assert "laurent run FILE.lau" in laurent(*args).stdout
    assert re.fullmatch(r"laurent \d+\.\d+\.\d+\n", laurent("--version").stdout)


@pytest.mark.parametrize(
    "call",
    [
        "fly",
        "eval",
        "eval 1 + 1",
        "run",
        "run a.lau b.lau",
        "run a.lau --check",
        "run a.ipynb --fast",
        "run a.ipynb -o",
        "run a.ipynb --set a",
        "run a.ipynb --set a=2x",
        "run a.ipynb --set f(x)=1",
        "kernel",
        "install --user --sys-prefix",
        "install --prefix=",
        "uninstall here",
    ],
)
def test_a_wrong_call_exits_with_2(laurent, call):
    done = laurent(*call.split(), status=2)
    assert done.stdout == ""
    assert "laurent --help" in done.stderr


def test_interrupt_is_a_failure():
    command = [BINARY, "eval", f'print("started"); {ENDLESS}']
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "started\n"
        process.send_signal(signal.SIGINT)
        assert "interrupted" in process.communicate(timeout=60)[1]
        assert process.returncode == 1


@pytest.mark.parametrize("place", ["--user", "--sys-prefix", "--prefix"])
def test_install_and_uninstall(laurent, tmp_path, place):
    prefix = tmp_path / 'a "prefix"'
    data = prefix / "share" / "jupyter"
    options = [place, prefix] if place == "--prefix" else [place]
    settings = {"--user": {"JUPYTER_DATA_DIR": str(data)}, "--sys-prefix": {"VIRTUAL_ENV": str(prefix)}}
    environment = {"HOME": str(tmp_path), **settings.get(place, {})}
    folder = data / "kernels" / "laurent"

    for _ in range(2):
        assert str(folder) in laurent("install", *options, env=environment).stdout
    assert Path(json.loads((folder / "kernel.json").read_text())["argv"][0]) == BINARY
    assert (folder / "logo-64x64.png").read_bytes().startswith(b"\x89PNG")
    laurent("uninstall", *options, env=environment)
    assert not folder.exists()
    assert "no kernel is installed" in laurent("uninstall", *options, env=environment, status=1).stderr


def open_prompt(home):
    environment = {**os.environ, "HOME": str(home), "TERM": "xterm"}
    prompt = pexpect.spawn(str(BINARY), env=environment, encoding="utf-8", timeout=60)
    prompt.expect_exact("> ")
    return prompt


def ask(prompt, keys, answer):
    prompt.send(keys)
    prompt.expect_exact(answer)
    prompt.expect_exact("> ")


def test_prompt(tmp_path):
    prompt = open_prompt(tmp_path)
    prompt.send("λ = [[1, 2],\r")
    prompt.expect_exact(". ")
    ask(prompt, "[3, 4]]\r", "\n")
    ask(prompt, "λ[1, 1] + trac\t(λ)*100\r", "\n501\r")
    ask(prompt, "1/0\r", "division by zero")
    ask(prompt, "abandoned\x03", "^C")
    prompt.send(f"print(111*3); {ENDLESS}\r")
    prompt.expect_exact("333")
    ask(prompt, "\x03", "interrupted")
    ask(prompt, "det(λ)\r", "\n-2\r")
    ask(prompt, "1234*2\r", "\n2468\r")
    prompt.sendeof()
    prompt.expect(pexpect.EOF)
    assert prompt.wait() == 0

    prompt = open_prompt(tmp_path)
    ask(prompt, "\x1b[A\r", "\n2468\r")
    prompt.sendline("exit")
    prompt.expect(pexpect.EOF)
    assert prompt.wait() == 0
