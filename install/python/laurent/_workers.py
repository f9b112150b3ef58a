"""The workers of a sweep. Each keeps one process for all its points."""

from __future__ import annotations

import contextlib
import os
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from functools import partial
from typing import Any

from ._errors import ProcessError
from ._process import Message, Process

Report = Callable[[int, Any], None]  # takes the index of a point, and its answer or its exception

own = threading.local()  # the process of a thread of an executor, which ends with it


def alive(process: Process | None, cores: int | None = None) -> Process:
    if process is None or process.ended or process.child.poll() is not None:
        return Process(cores=cores)
    return process


def run_point(request: Message) -> Message:
    """Runs in an executor. Its argument and its result are plain data, so that any executor can carry them."""
    own.process = alive(getattr(own, "process", None))
    outputs: list[Message] = []
    return {"result": own.process.ask(request, outputs.append), "outputs": outputs}


@contextlib.contextmanager
def on_executor(executor: Executor, requests: dict[int, Message], report: Report) -> Iterator[None]:
    def finished(index: int, future: Future[Message]) -> None:
        if future.cancelled():
            report(index, ProcessError("the executor cancelled this point"))
        else:
            report(index, future.exception() or future.result())

    futures = []
    try:
        for index, request in requests.items():
            futures.append(executor.submit(run_point, request))
            futures[-1].add_done_callback(partial(finished, index))
        yield
    finally:
        for future in futures:
            future.cancel()


@contextlib.contextmanager
def on_this_machine(requests: dict[int, Message], report: Report) -> Iterator[None]:
    """Has a process for each core, and a thread that feeds it."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    waiting, count = deque(requests.items()), min(cores, len(requests))
    feeders = [Feeder(waiting, report, count, cores // count) for _ in range(count)]
    for feeder in feeders:
        feeder.start()
    try:
        yield
    finally:  # after Ctrl-C, the points that are running must not be waited for
        for feeder in feeders:
            feeder.stop()
        for feeder in feeders:
            feeder.join()


class Feeder(threading.Thread):
    """Gives its process the next point while it works on one, so that it never waits for Python."""

    def __init__(self, waiting: deque[tuple[int, Message]], report: Report, workers: int, cores: int) -> None:
        super().__init__(daemon=True)
        self.waiting, self.report, self.workers, self.cores = waiting, report, workers, cores
        self.process: Process | None = None
        self.stopped = False

    def stop(self) -> None:
        self.stopped = True
        if self.process:
            self.process.close()

    def run(self) -> None:
        taken: deque[tuple[int, Message]] = deque()
        numbers: deque[int] = deque()  # of those among them that were sent
        while not self.stopped:
            # The last points are left to whoever is free first.
            while not taken or len(taken) < 2 and len(self.waiting) > self.workers:
                try:
                    taken.append(self.waiting.popleft())
                except IndexError:
                    break
            if not taken:
                break
            self.report(taken[0][0], self.answer(taken, numbers))
            taken.popleft()
        self.stop()

    def answer(self, taken: deque[tuple[int, Message]], numbers: deque[int]) -> Any:
        """Returns that for the first point, or its exception."""
        outputs: list[Message] = []
        try:
            if not numbers:
                self.process = alive(self.process, self.cores)
            assert self.process is not None
            if self.stopped:
                self.process.close()
            while len(numbers) < len(taken):
                numbers.append(self.process.post(taken[len(numbers)][1]))
            return {"result": self.process.collect(numbers.popleft(), outputs.append), "outputs": outputs}
        except ProcessError as error:  # the other point goes to the next process
            numbers.clear()
            return error
        except Exception as error:
            return error
