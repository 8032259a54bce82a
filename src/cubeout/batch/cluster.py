"""The Dask cluster that `cubeout batch` runs on."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from cubeout.batch.stream import WorkersError
from cubeout.batch.workers import Workers
from cubeout.model.errors import InputError

#: How long to try a scheduler's address before saying that nothing is there.
CONNECT_SECONDS = 10.0
#: A scheduler that is silent for this long is lost, though its connection is still open.
_SILENT_SECONDS = 60.0
#: A cluster may grow or shrink; its size is asked for this often.
_RECOUNT_SECONDS = 2.0
#: How often the connection is looked at.
_POLL_SECONDS = 0.2


class _Cluster(Executor):
    """A client's executor whose tasks fail when the scheduler is lost. Dask's own would wait."""

    def __init__(self, client: Any, address: str, note: Callable[[str], object]) -> None:
        self._client, self._address, self._note = client, address, note
        self._executor = client.get_executor(pure=False)
        self._lock, self._ended = threading.Lock(), threading.Event()
        self._open: set[Future[Any]] = set()
        self._lost: WorkersError | None = None
        self._threads = -1
        self._recount()
        threading.Thread(target=self._watch, name="cubeout-dask", daemon=True).start()

    def width(self) -> int:
        """Return how many tasks it runs at once."""
        return max(self._threads, 1)

    def _recount(self) -> None:
        try:
            threads = sum(self._client.nthreads(callback_timeout=_SILENT_SECONDS).values())
        except Exception:
            self._give_up()
            return
        if self._threads and not threads:
            self._note(f"Waiting for a worker to join {self._address}.")
        self._threads = threads

    def _watch(self) -> None:
        asked = time.monotonic()
        while not self._ended.wait(_POLL_SECONDS) and self._lost is None:
            if self._client.status != "running":
                self._give_up()
            elif time.monotonic() - asked >= _RECOUNT_SECONDS:
                self._recount()
                asked = time.monotonic()

    def _give_up(self) -> None:
        with self._lock:
            self._lost = WorkersError(f"--dask: the scheduler at {self._address} is lost.")
            waiting, self._open = self._open, set()
        for ours in waiting:
            if ours.set_running_or_notify_cancel():
                ours.set_exception(self._lost)

    def _pass_on(self, ours: Future[Any], theirs: Future[Any]) -> None:
        if self._client.status != "running":
            self._give_up()
        with self._lock:
            if ours not in self._open:
                return
            self._open.remove(ours)
        if not ours.set_running_or_notify_cancel():
            return
        if error := CancelledError() if theirs.cancelled() else theirs.exception():
            ours.set_exception(error)
        else:
            ours.set_result(theirs.result())

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        ours: Future[Any] = Future()
        with self._lock:
            if self._lost is not None:
                raise self._lost
            self._open.add(ours)
        try:
            theirs = self._executor.submit(fn, *args, **kwargs)
        except Exception as error:
            theirs = Future()
            theirs.set_exception(error)
        theirs.add_done_callback(partial(self._pass_on, ours))
        return ours

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Close the client, which also takes its tasks off the cluster."""
        self._ended.set()
        with suppress(Exception):
            self._client.close(timeout=1 if self._lost else CONNECT_SECONDS)


@contextmanager
def dask_workers(address: str, note: Callable[[str], object]) -> Iterator[Workers]:
    """Yield the cluster whose scheduler is at `address`. `note` is told if it has no workers."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--dask needs an extra: pip install "cubeout[dask]"') from None
    # Their failures reach us as errors. Tornado runs the client's callbacks.
    for name in "distributed", "distributed.client", "tornado.application":
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--dask: no scheduler answers at {address}: {error}") from None
    with _Cluster(client, address, note) as cluster:
        yield cluster, cluster.width
