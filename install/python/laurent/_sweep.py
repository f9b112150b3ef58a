"""Runs one computation for many sets of parameters."""

from __future__ import annotations

import contextlib
import os
import queue
import sys
import time
import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Any

from ._decode import decode
from ._encode import Encoder, Symbols
from ._errors import Note
from ._job import read_job
from ._process import Message
from ._session import report
from ._store import Store, key_of
from ._values import is_installed
from ._workers import on_executor, on_this_machine


def sweep(
    code: str | os.PathLike[str],
    points: Iterable[Mapping[str, object]],
    *,
    executor: Executor | None = None,
    store: str | os.PathLike[str] | None = None,
    progress: bool = True,
) -> list[Any]:
    """Runs code, a .lau script or a notebook once for each dictionary of parameters, in an empty workspace.

    It returns, in the order of the points, the last value that each would show. A point that fails has its
    exception there instead, and a warning says so.

    By default the points are spread over this machine's cores. Any executor of `concurrent.futures` may take them
    instead, such as Dask's `client.get_executor()`. `store` is a folder that keeps the finished points, so that
    another run does only the rest.
    """
    job, text = read_job(code), not is_installed("sympy")
    requests, symbols = [], []
    for point in points:
        if not isinstance(point, Mapping):
            raise TypeError(f"each point must be a dictionary of parameters, not {type(point).__name__}")
        encoder = Encoder(Symbols())
        requests.append(job.request([encoder.step(name, point[name]) for name in sorted(point)], text))
        encoder.keep()
        symbols.append(encoder.symbols)
    answers = gather(requests, executor, store, Progress(len(requests), progress))
    results = [result_of(answer, own) for answer, own in zip(answers, symbols)]
    failed = [i for i, result in enumerate(results) if isinstance(result, BaseException)]
    if failed:
        first = f"The first, at index {failed[0]}: {results[failed[0]]}"
        warnings.warn(f"{len(failed)} of {len(results)} points failed. {first}", Note, stacklevel=2)
    return results


def result_of(answer: Any, symbols: Symbols) -> Any:
    if isinstance(answer, BaseException):
        return answer
    for output in answer["outputs"]:
        report(output)
    try:
        return decode(answer["result"], symbols)
    except Exception as error:
        return error


def gather(requests: list[Message], executor: Executor | None, folder: Any, progress: Progress) -> list[Any]:
    """Returns the answer to each request, or its exception."""
    with contextlib.ExitStack() as stack:
        stack.callback(progress.end)
        store = None if folder is None else stack.enter_context(contextlib.closing(Store(folder)))
        keys = [key_of(request) for request in requests] if store else []
        answers: list[Any] = [store.answers.get(key) for key in keys] if store else [None] * len(requests)
        left = {i: requests[i] for i, known in enumerate(answers) if known is None}
        progress.advance(len(requests) - len(left))
        finished: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
        workers = on_this_machine if executor is None else partial(on_executor, executor)
        with workers(left, lambda *point: finished.put(point)):
            for _ in left:
                i, answer = finished.get()
                answers[i] = answer
                if store and isinstance(answer, dict):
                    store.add(keys[i], answer)
                progress.advance(1)
    return answers


class Progress:
    """A line on standard error, once a sweep has taken a while."""

    PERIOD = 0.5

    def __init__(self, total: int, wanted: bool) -> None:
        self.total, self.done, self.shown = total, 0, False
        self.due = time.monotonic() + self.PERIOD if wanted else float("inf")

    def advance(self, count: int) -> None:
        self.done += count
        if time.monotonic() >= self.due:
            self.show("")

    def show(self, end: str) -> None:
        print(f"\rsweep: {self.done} of {self.total} points", end=end, file=sys.stderr, flush=True)
        self.shown, self.due = True, time.monotonic() + self.PERIOD

    def end(self) -> None:
        if self.shown:
            self.show("\n")
