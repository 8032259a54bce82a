"""Shares out effort: by the clock under a time limit, and otherwise by counted work."""

import time

from cubeout.plugin.job import Job, allowed_work


class Meter:
    """The effort of one call, in units of about a nanosecond of one core."""

    def __init__(self, job: Job, work: float) -> None:
        """Allow the job's time, or if it has no limit, `work`."""
        seconds = job.time_left()
        self.job = job
        self.timed = seconds is not None
        self.total = allowed_work(job, work) if seconds is None else max(seconds * 1e9, 1.0)
        self._started = time.perf_counter_ns()
        self._counted = 0.0

    def charge(self, work: float) -> None:
        """Count work that has been done."""
        self._counted += work

    @property
    def spent(self) -> float:
        return time.perf_counter_ns() - self._started if self.timed else self._counted

    @property
    def left(self) -> float:
        return 0.0 if self.job.should_stop() else max(self.total - self.spent, 0.0)
