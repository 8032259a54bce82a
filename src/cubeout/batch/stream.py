"""Maps a function over a stream on an executor: in order, in bounded memory, losing nothing.

``Executor.map`` takes its whole input at once and ends at the first failure, so it will not do.
"""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import islice
from typing import Any, Generic, TypeVar

import attrs

from cubeout.model.errors import CubeoutError

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
#: A task holds about this much work: long beside the cost of sending it, short to wait for.
_SECONDS_A_TASK = 0.1
_MOST_ITEMS_A_TASK = 100
#: Unfinished tasks for each worker, so that none waits for its next.
_BUSY = 3
#: Tasks for each worker that may be held, finished, behind a slow one. This bounds the memory.
_HELD = 32


class WorkersError(CubeoutError):
    """The workers cannot be relied on. It is no item's fault, so it ends the stream."""


@attrs.frozen(eq=False, repr=False)
class _Task(Generic[_Item, _Result]):
    """Items that travel together. Dask would look inside a bare list."""

    function: Callable[[_Item], _Result]
    items: list[_Item]


def _work(task: _Task[_Item, _Result]) -> tuple[list[_Result], float]:
    started = time.perf_counter()
    return [task.function(item) for item in task.items], time.perf_counter() - started


def _named(error: Exception) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def _one_by_one(
    executor: Executor, task: _Task[_Item, _Result]
) -> Generator[_Result | CubeoutError, None, None]:
    """Run a failed task's items singly, so that only one that itself ends a worker is an error."""
    for item in task.items:
        try:
            result: Any = executor.submit(_work, _Task(task.function, [item])).result()[0][0]
        except WorkersError:
            raise
        except Exception as error:
            try:
                executor.submit(_work, _Task(task.function, [])).result()
            except WorkersError:
                raise
            except Exception as failure:
                raise WorkersError(f"the workers failed: {_named(failure)}") from failure
            result = CubeoutError(f"its worker failed: {_named(error)}")
        yield result


def _submit(executor: Executor, task: _Task[Any, Any]) -> Future[Any]:
    """Submit a task. If the executor refuses it, the failure comes in its turn like any other."""
    try:
        return executor.submit(_work, task)
    except Exception as error:
        failed: Future[Any] = Future()
        failed.set_exception(error)
        return failed


def _until_broken(items: Iterable[_Item], errors: list[Exception]) -> Iterator[_Item]:
    """Yield items. An error in getting one is put by, so that earlier results are not lost."""
    try:
        for item in items:  # noqa: UP028 (`yield from` would close the caller's generator)
            yield item
    except Exception as error:
        errors.append(error)


def in_order(
    function: Callable[[_Item], _Result],
    items: Iterable[_Item],
    executor: Executor,
    workers: Callable[[], int],
) -> Generator[tuple[_Item, _Result | CubeoutError], None, None]:
    """Yield each item with its result. `workers` says how many tasks the executor runs at once."""
    errors: list[Exception] = []
    remaining = _until_broken(items, errors)
    sent: deque[tuple[_Task[_Item, _Result], Future[Any]]] = deque()
    busy: set[Future[Any]] = set()
    size, more = 1, True
    try:
        while more or sent:
            busy = {future for future in busy if not future.done()}
            width = workers()
            while more and len(busy) < _BUSY * width and len(sent) < _HELD * width:
                task = _Task(function, list(islice(remaining, size)))
                more = len(task.items) == size
                if task.items:
                    sent.append((task, _submit(executor, task)))
                    busy.add(sent[-1][1])
            if not sent:
                break
            if not sent[0][1].done():
                wait(busy, return_when=FIRST_COMPLETED)
                continue
            task, future = sent.popleft()
            try:
                results, seconds = future.result()
            except WorkersError:
                raise
            except Exception:
                wait(busy)  # With nothing else running, a second failure is the item's own.
                results = _one_by_one(executor, task)
            else:
                fitting = int(len(results) * _SECONDS_A_TASK / max(seconds, 1e-6))
                size = max(1, min(fitting, 2 * size, _MOST_ITEMS_A_TASK))
            yield from zip(task.items, results, strict=True)
    finally:
        for _, future in sent:
            future.cancel()
    if errors:
        raise errors[0]
