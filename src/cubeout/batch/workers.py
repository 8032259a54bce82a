"""The executors that `cubeout batch` runs on: local processes, or a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, TypeAlias

from cubeout.model.errors import InputError, PluginWarning

#: An executor, and a function that says how many tasks it runs at once.
Workers: TypeAlias = tuple[Executor, Callable[[], int]]
#: How long to try a scheduler's address before saying that nothing is there.
CONNECT_SECONDS = 10.0
#: A cluster may grow or shrink; its size is asked for this often.
_RECOUNT_SECONDS = 2.0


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
    """Yield `count` processes on this machine."""
    with _Processes(count) as processes:
        yield processes, lambda: count


@contextmanager
def dask_workers(address: str, note: Callable[[str], object]) -> Iterator[Workers]:
    """Yield the cluster whose scheduler is at `address`. `note` is told if it has no workers."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--dask needs an extra: pip install "cubeout[dask]"') from None
    for name in "distributed", "distributed.client":  # Their failures reach us as errors.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--dask: no scheduler answers at {address}: {error}") from None
    asked, threads = -_RECOUNT_SECONDS, -1

    def count() -> int:
        nonlocal asked, threads
        if time.monotonic() - asked >= _RECOUNT_SECONDS:
            with suppress(Exception):  # If the scheduler is lost, the tasks say so.
                before, threads = threads, sum(client.nthreads().values())
                if before and not threads:
                    note(f"Waiting for a worker to join {address}.")
            asked = time.monotonic()
        return max(threads, 1)

    try:
        yield client.get_executor(pure=False), count
    finally:
        client.close()
