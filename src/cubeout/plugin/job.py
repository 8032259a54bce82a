"""What a strategy is given to work with."""

import math
import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import attrs

from cubeout.constraints.base import Constraint

if TYPE_CHECKING:
    from cubeout.model.plan import Plan
    from cubeout.model.problem import Problem


@attrs.frozen(kw_only=True)
class Progress:
    """How a search stands. A figure is None where the strategy does not say.

    Parameters
    ----------
    done : share or None
        The share of the time or the effort that is spent, from 0 to 1.
    boxes, containers
        The counts in the best plan so far.
    utilisation : share or None
        How full that plan's containers are.
    """

    done: float | None = None
    boxes: int | None = None
    containers: int | None = None
    utilisation: float | None = None


@attrs.frozen(kw_only=True)
class Job:
    """The terms of one call to a strategy. :func:`pack` makes it.

    Parameters
    ----------
    options
        An instance of the strategy's `options` class, or None if it has none.
    constraints
        The rules that bind in this problem.
    threads
        How many threads it may use.
    seed
        The seed of any random choice.
    deadline, cancel, progress, started, delegate, work
        The caller's own. A strategy uses the methods below.
    """

    options: Any = None
    constraints: tuple[Constraint, ...] = ()
    threads: int = 1
    seed: int = 0
    _deadline: float = math.inf
    _cancel: threading.Event | None = None
    _progress: Callable[[Progress], object] | None = None
    _started: float = attrs.field(factory=time.perf_counter)
    _delegate: "Callable[[str | None, Problem, Job], Plan | None] | None" = None
    _work: float = math.inf

    def time_left(self) -> float | None:
        """Return the seconds until the plan is due, or None if there is no time limit.

        Time to validate the plan is already set aside. With no limit, count effort in work, not
        in seconds, so that the same input gives the same plan.
        """
        if self._deadline == math.inf:
            return None
        return max(0.0, self._deadline - time.perf_counter())

    def should_stop(self) -> bool:
        """Return whether time is up or the caller cancelled: return the best plan so far."""
        if self._cancel is not None and self._cancel.is_set():
            return True
        return time.perf_counter() >= self._deadline

    def report(self, progress: Progress) -> None:
        """Tell the caller how the search stands. Under a time limit, `done` is filled in."""
        if self._progress is None:
            return
        if self._deadline != math.inf:
            spent = time.perf_counter() - self._started
            allowed = max(self._deadline - self._started, spent, 1e-9)
            progress = attrs.evolve(progress, done=spent / allowed)
        self._progress(progress)

    def delegate(self, name: str | None, problem: "Problem", share: float = 1.0) -> "Plan | None":
        """Have another strategy pack a problem, such as a part of the one in hand.

        Parameters
        ----------
        name : str or None
            The other strategy. None means the built-in one that suits the problem.
        problem : Problem
            What it is to pack, in one stage.
        share : float
            The share of the time left that it may take.

        Returns
        -------
        Plan or None
            A valid plan. None if that strategy is blocked or not installed, declines the problem,
            or is itself waiting for this one.
        """
        if self._delegate is None:
            return None
        return self._delegate(name, problem, portion(self, share))


def portion(job: Job, share: float) -> Job:
    """Return a job for one step of a search: `share` of the time left, and no progress reports."""
    left = job.time_left()
    deadline = math.inf if left is None else time.perf_counter() + left * share
    return attrs.evolve(job, deadline=deadline, progress=None)


def shortened(job: Job, share: float) -> Job:
    """Return a job with `share` of the time left, which still reports its progress."""
    return job if share >= 1 else attrs.evolve(portion(job, share), progress=job._progress)


def untimed(job: Job) -> Job:
    """Return a job for a step that must be done although time is up. Cancelling still ends it."""
    return attrs.evolve(job, deadline=math.inf, progress=None)


def capped(job: Job, work: float) -> Job:
    """Return a job for a search that is worth at most so much work, of about a nanosecond each."""
    deadline = job._deadline
    if deadline != math.inf:
        deadline = min(deadline, time.perf_counter() + work * 1e-9)
    return attrs.evolve(job, deadline=deadline, work=min(work, job._work), progress=None)


def allowed_work(job: Job, wanted: float) -> float:
    """Return the work that a search without a time limit may do, if it wants so much."""
    return min(wanted, job._work)
