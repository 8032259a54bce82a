"""The local processes that `cubeout batch` runs on."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, TypeAlias

from cubeout.model.errors import PluginWarning

#: An executor, and a function that says how many tasks it runs at once.
Workers: TypeAlias = tuple[Executor, Callable[[], int]]
#: ProcessPoolExecutor refuses more there, as Windows waits on only so many handles.
_MOST_ON_WINDOWS = 61


def _start_worker(lifeline: Connection) -> None:
    """Leave Ctrl-C and warnings to the parent, and end when it does, even if it is killed."""

    def follow() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.simplefilter("ignore", PluginWarning)
    threading.Thread(target=follow, daemon=True).start()


class _Processes(Executor):
    """A pool of processes that is replaced when one of them dies."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._theirs, self._ours = multiprocessing.Pipe(duplex=False)
        self._pool = self._new_pool()

    def _new_pool(self) -> ProcessPoolExecutor:
        # A forked child would hold our end of the lifeline, and any lock that a thread held.
        spawn = multiprocessing.get_context("spawn")
        return ProcessPoolExecutor(self._count, spawn, _start_worker, (self._theirs,))

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        try:
            return self._pool.submit(fn, *args, **kwargs)
        except BrokenExecutor:
            self._pool.shutdown()
            self._pool = self._new_pool()
            return self._pool.submit(fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End the workers at once: nothing that they still hold is wanted."""
        self._ours.close()
        self._pool.shutdown(wait, cancel_futures=True)
        self._theirs.close()


@contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    """Yield `count` processes on this machine, or as many as it allows."""
    if sys.platform == "win32":
        count = min(count, _MOST_ON_WINDOWS)
    with _Processes(count) as processes:
        yield processes, lambda: count
