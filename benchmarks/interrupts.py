"""Interrupts a long cell in a real kernel, and measures how soon the kernel is free again."""

from __future__ import annotations

import queue
import time
from typing import Any

from jupyter_client.blocking.client import BlockingKernelClient

from process import Failure
from startup import start_kernel
from table import Line
from workloads import INTERRUPT_TARGET

DELAYS = [
    0.03,
    0.1,
    0.25,
    0.5,
    1,
]  # seconds from the start of the cell to the interrupt, to meet each stage of the work


def reply(client: BlockingKernelClient, cap: float) -> Any:
    try:
        return client.get_shell_msg(timeout=cap)["content"]
    except queue.Empty:
        raise Failure(f"no reply in {cap:g} s") from None


def run(client: BlockingKernelClient, code: str, cap: float) -> None:
    client.execute(code)
    if (content := reply(client, cap))["status"] != "ok":
        raise Failure(content["evalue"])


def interrupt(client: BlockingKernelClient, code: str, delay: float, cap: float) -> tuple[float, float] | None:
    """The seconds until the cell's reply, and until another cell has run. None if it ended before the interrupt."""
    client.execute(code, stop_on_error=False)
    time.sleep(delay)
    start = time.perf_counter()
    client.control_channel.send(client.session.msg("interrupt_request"))
    content = reply(client, cap)
    replied = time.perf_counter() - start
    client.get_control_msg(timeout=cap)
    if content["status"] == "ok":
        return None
    if content["ename"] != "Interrupted":
        raise Failure(content["evalue"])
    run(client, "0;", cap)  # this waits until the computation has really stopped
    return replied, time.perf_counter() - start


def time_interrupts(argv: list[str], name: str, code: str, cap: float) -> Line:
    """The worst times over all the delays. Only what follows the last semicolon of the code is interrupted."""
    set_up, _, long_cell = code.rpartition(";")
    with start_kernel(argv, cap) as kernel:
        run(kernel.client, f'load("common.lau"); {set_up}', cap)
        tries = [times for delay in DELAYS if (times := interrupt(kernel.client, long_cell + ";", delay, cap))]
    if not tries:
        raise Failure("it ended before any interrupt. Make it larger")
    replied, idle = map(max, zip(*tries))
    cells = [name, str(len(tries)), f"{1000 * replied:.0f}", f"{1000 * idle:.0f}"]
    return Line(cells, "met" if idle <= INTERRUPT_TARGET else "slow")
