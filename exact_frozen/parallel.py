"""Independent tasks on one process, on several, or on any concurrent.futures.Executor."""

import multiprocessing
import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any

from .errors import InputError, shorten
from .inputs import limits
from .inputs.numbers import read_integer
from .progress import track

Map = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]
_WINDOW = 64  # tasks in flight, so that memory does not grow with their number


@contextmanager
def mapper(jobs: int = 1, executor: Executor | None = None) -> Iterator[Map]:
    """Yield a lazy `map` that keeps the order. An executor that is passed in is left running."""
    jobs = read_integer(jobs, "jobs", 1, limit=limits.JOBS)
    if executor is not None:
        if jobs > 1 or not hasattr(executor, "submit"):
            raise InputError(f"pass either jobs or a concurrent.futures.Executor; got {jobs} and {shorten(executor)}")
        yield partial(_in_order, executor, 16 * _WINDOW)
    elif jobs == 1:
        yield map
    else:
        quietly = signal.SIGINT, signal.SIG_DFL  # Ctrl-C ends a worker at once, and the parent reports it
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), signal.signal, quietly)
        try:
            yield partial(_in_order, pool, max(_WINDOW, 4 * jobs))
        finally:
            pool.shutdown(cancel_futures=True)


def shown(spread: Map, label: str, function: Callable[[Any], Any], items: Any) -> Iterator[Any]:
    """Map over a collection, with a progress bar."""
    return (result for _, result in zip(track(items, label), spread(function, items), strict=True))


def _in_order(executor: Executor, window: int, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
    pending: deque[Future[Any]] = deque()
    try:
        for item in items:
            pending.append(executor.submit(function, item))
            if len(pending) >= window:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
