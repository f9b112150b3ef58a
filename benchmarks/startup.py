"""Measures how soon a Jupyter kernel answers, and the memory in which it then idles."""

from __future__ import annotations

import subprocess
import tempfile
import time
from pathlib import Path

import psutil
import zmq
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.connect import write_connection_file

from process import Failure, Run

IDLE_SECONDS = 1


def start_kernel(argv: list[str], cap: float) -> Run:
    """Times a kernel from its launch to its reply to kernel_info. Its last argument is to be the connection file."""
    with tempfile.TemporaryDirectory() as folder, zmq.Context() as context:
        connection, _ = write_connection_file(str(Path(folder) / "kernel.json"), ip="127.0.0.1", key=b"benchmark")
        # The default of 100 ms between attempts to connect would hide the time of a quick kernel.
        context.setsockopt(zmq.RECONNECT_IVL, 1)
        client = BlockingKernelClient(connection_file=connection, context=context)
        client.load_connection_file()
        client.kernel_info()
        start = time.perf_counter()
        kernel = subprocess.Popen([*argv, connection], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            while not client.shell_channel.socket.poll(100):
                if kernel.poll() is not None or time.perf_counter() - start > cap:
                    raise Failure(f"no reply from {' '.join(argv)}")
            seconds = time.perf_counter() - start
            time.sleep(IDLE_SECONDS)
            return Run(seconds, psutil.Process(kernel.pid).memory_info().rss / 2**20, "", False)
        finally:
            kernel.kill()
            kernel.wait()
            context.destroy(linger=0)
