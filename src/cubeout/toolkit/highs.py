"""Runs an integer program on HiGHS within a job's terms."""

import math
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from cubeout.plugin.job import Job, portion

if TYPE_CHECKING:
    import highspy

#: How often the waiting thread asks whether to stop, in seconds.
_POLL = 0.005


class _Outcome(NamedTuple):
    values: list[float] | None
    bound: float
    proven: bool


class _Run:
    """A solve in a thread of its own, which the caller need not wait for.

    HiGHS goes for seconds without looking at its clock or its callbacks. It also keeps a pool of
    workers for each calling thread, and will not resize one that the host program has made.
    """

    def __init__(
        self, model: "highspy.HighsLp", settings: dict[str, Any], start: Sequence[float]
    ) -> None:
        self.model, self.settings, self.start = model, settings, start
        self.outcome = _Outcome(None, math.inf, False)
        self.error: Exception | None = None
        self.abandoned = False

    def _improved(self, event: Any) -> None:
        self.outcome = self.outcome._replace(values=list(map(float, event.data_out.mip_solution)))

    def _checkpoint(self, event: Any) -> None:
        bound = event.data_out.mip_dual_bound
        if math.isfinite(bound):
            self.outcome = self.outcome._replace(bound=bound)
        if self.abandoned:
            event.interrupt()

    def _solve(self) -> None:
        import highspy

        solver = highspy.Highs()
        for name, value in self.settings.items():
            solver.setOptionValue(name, value)
        if solver.passModel(self.model) == highspy.HighsStatus.kError:
            raise ValueError("HiGHS rejects the model")
        if self.start:
            known = highspy.HighsSolution()
            known.col_value = list(self.start)
            solver.setSolution(known)
        solver.cbMipImprovingSolution.subscribe(self._improved)
        solver.cbMipInterrupt.subscribe(self._checkpoint)
        solver.run()
        status, info, solution = solver.getModelStatus(), solver.getInfo(), solver.getSolution()
        values = list(solution.col_value) if solution.value_valid else None
        if status == highspy.HighsModelStatus.kInfeasible:
            self.outcome = _Outcome(None, -math.inf, True)
        elif status == highspy.HighsModelStatus.kOptimal:
            self.outcome = _Outcome(values, info.objective_function_value, True)
        elif status in (
            highspy.HighsModelStatus.kSolutionLimit,
            highspy.HighsModelStatus.kTimeLimit,
        ):
            bound = info.mip_dual_bound
            self.outcome = _Outcome(values, bound if math.isfinite(bound) else math.inf, False)

    def __call__(self) -> None:
        try:
            self._solve()
        except Exception as error:
            self.error = error


def run_highs(
    model: "highspy.HighsLp",
    job: Job,
    *,
    nodes: int,
    share: float = 1.0,
    start: Sequence[float] = (),
) -> tuple[list[float] | None, float, bool]:
    """Solve an integer program that maximises: silently, and keeping to the time and to cancelling.

    Parameters
    ----------
    model
        The program.
    job
        The strategy's job.
    nodes
        The effort where there is no time limit, in nodes of branch and bound.
    share
        The share of the time left that it may take.
    start
        A solution to begin from, if one is known.

    Returns
    -------
    values : list of float or None
        The best solution found.
    bound : float
        No solution exceeds it: infinity if nothing is known, minus infinity if there is none.
    proven : bool
        Whether the search ran to its end.
    """
    job = portion(job, share)
    settings: dict[str, Any] = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}
    settings["random_seed"] = job.seed % 2**31
    seconds = job.time_left()
    settings |= {"mip_max_nodes": nodes} if seconds is None else {"time_limit": seconds}
    run = _Run(model, settings, start)
    if not job.should_stop():
        thread = threading.Thread(target=run, name="cubeout-highs")
        thread.start()
        try:
            while thread.is_alive() and not job.should_stop():
                thread.join(_POLL)
        finally:
            run.abandoned = True
    if run.error is not None:
        raise run.error
    return run.outcome
