"""Packs a stream of problems."""

import os
from collections.abc import Generator, Iterable, Mapping
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING, Any

from cubeout.batch.settings import BatchSettings
from cubeout.model import fields, limits
from cubeout.model.errors import CubeoutError, InputError
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.registry import Registry, registry_or_default
from cubeout.plugin.strategy import Strategy

if TYPE_CHECKING:
    from concurrent.futures import Executor


def worker_count(workers: int | None) -> int:
    """Return the number of workers asked for, or one for each core."""
    if workers is None:
        usable = getattr(os, "sched_getaffinity", None)
        return len(usable(0)) if usable else os.cpu_count() or 1
    return fields.whole_argument("workers", workers, 1, limits.MAX_THREADS)


def _results(
    problems: Iterable[object], terms: BatchSettings, executor: "Executor | None", workers: int
) -> Generator[Plan | CubeoutError, None, None]:
    from concurrent.futures import ThreadPoolExecutor

    from cubeout.batch.stream import in_order

    with ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(workers))
        pairs = in_order(terms.pack, problems, executor, lambda: workers)
        for _, result in stack.enter_context(closing(pairs)):
            yield result


def pack_many(
    problems: Iterable[Problem | Mapping[str, Any] | CubeoutError],
    strategy: str | Strategy | None = None,
    time_limit: float | None = None,
    *,
    executor: "Executor | None" = None,
    workers: int | None = None,
    seed: int = 0,
    options: Mapping[str, Any] | None = None,
    registry: Registry | None = None,
) -> Generator[Plan | CubeoutError, None, None]:
    """Yield a plan for each problem, in order. One that fails yields its error; the rest go on.

    Problems are taken a bounded way ahead of the results, so memory does not grow with their
    number. Each is packed as :func:`pack` would on one thread. Close the generator to stop.

    Parameters
    ----------
    problems
        Problems, or plain data as :func:`from_dict` takes it. An error among them, as
        :func:`load_orders` gives for a wrong order, is passed on.
    strategy, seed, options, registry
        As for :func:`pack`.
    time_limit : seconds or None
        For each problem.
    executor
        Where to pack them; it is left running. By default, on threads of this process, which suits
        large problems. Small ones spend their time in Python: give them a
        :class:`~concurrent.futures.ProcessPoolExecutor`, or a Dask client's ``get_executor()``.
    workers
        How many problems are packed at once; one for each core by default. With an `executor`,
        give its size, so that it is kept busy.

    Returns
    -------
    generator of Plan or CubeoutError
        One for each problem.

    Raises
    ------
    InputError
        An argument is wrong. This is raised by the call itself.
    CubeoutError
        The executor can run nothing any more, or its workers have other rules or another version
        of the strategy.

    Examples
    --------
    >>> from cubeout import Box, Container, Problem, pack_many
    >>> cartons = [Container("carton", 30, 20, 10)]
    >>> problems = (Problem(cartons, [Box("tin", 10, 10, 10, quantity=n)]) for n in (2, 8))
    >>> [plan.summary.containers for plan in pack_many(problems)]
    [1, 2]
    """
    if isinstance(problems, str | bytes | Mapping) or not isinstance(problems, Iterable):
        raise InputError(f"pack_many needs several problems, not a {type(problems).__name__}")
    terms = BatchSettings(registry_or_default(registry), strategy, time_limit, seed, options)
    terms.check()
    return _results(problems, terms, executor, worker_count(workers))
