"""Starts a Jupyter kernel. Measures how soon it answers, and the memory in which it then idles."""

from __future__ import annotations

import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import psutil
import zmq
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.connect import write_connection_file

from process import HERE, Failure, Run

IDLE_SECONDS = 1


class Kernel(NamedTuple):
    client: BlockingKernelClient
    pid: int
    seconds: float  # from its launch to its reply to kernel_info


@contextmanager
def start_kernel(argv: list[str], cap: float) -> Iterator[Kernel]:
    """Runs a kernel in this folder. Its last argument is to be the connection file."""
    with tempfile.TemporaryDirectory() as folder, zmq.Context() as context:
        connection, _ = write_connection_file(str(Path(folder) / "kernel.json"), ip="127.0.0.1", key=b"benchmark")
        # The default of 100 ms between attempts to connect would hide the time of a quick kernel.
        context.setsockopt(zmq.RECONNECT_IVL, 1)
        client = BlockingKernelClient(connection_file=connection, context=context)
        client.load_connection_file()
        client.kernel_info()
        start = time.perf_counter()
        kernel = subprocess.Popen([*argv, connection], cwd=HERE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            while not client.shell_channel.socket.poll(100):
                if kernel.poll() is not None or time.perf_counter() - start > cap:
                    raise Failure(f"no reply from {' '.join(argv)}")
            seconds = time.perf_counter() - start
            client.get_shell_msg()
            yield Kernel(client, kernel.pid, seconds)
        finally:
            kernel.kill()
            kernel.wait()
            context.destroy(linger=0)


def time_start(argv: list[str], cap: float) -> Run:
    with start_kernel(argv, cap) as kernel:
        time.sleep(IDLE_SECONDS)
        return Run(kernel.seconds, psutil.Process(kernel.pid).memory_info().rss / 2**20, "", False)
