"""The process under limits, and when it is killed."""

import signal
import subprocess
import time
from pathlib import Path

import pytest

from support import BINARY, run


@pytest.mark.parametrize("limit", ["-v 2000000", "-d 400000"])
def test_memory_limit_is_below_the_process_limit(limit: str) -> None:
    hoard = "l = []; for i in 1..10^6 { l = concat(l, [2^(10^7) + i]) }"
    done = run("sh", "-c", f'ulimit {limit} && exec "$0" eval "$1"', BINARY, hoard, status=1)
    assert "the memory in use passed the limit" in done.stderr


def test_a_killed_save_leaves_nothing(tmp_path: Path) -> None:
    endless = 'a = "' + "x" * 100 + '"; for i in 1..15 { a = concat(a, a) }\nfor i in 1..10^9 { save("a.lau", a) }'
    for delay in [0.01, 0.02, 0.03, 0.05, 0.08]:
        (tmp_path / "a.lau").unlink(missing_ok=True)
        with subprocess.Popen([BINARY, "eval", endless], cwd=tmp_path) as process:
            while not (tmp_path / "a.lau").exists() and process.poll() is None:
                time.sleep(0.01)
            time.sleep(delay)
            process.kill()
        assert process.returncode == -signal.SIGKILL
        assert (tmp_path / "a.lau").read_text().endswith('"\n')
    run(BINARY, "eval", 'save("a.lau")', cwd=tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["a.lau"]
