"""Runs linear and integer programs on HiGHS within a job's terms."""

import math
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from cubeout.plugin.job import Job, portion

if TYPE_CHECKING:
    import highspy

#: How often the waiting thread asks whether to stop, in seconds.
_POLL = 0.005
#: HiGHS counts nodes, and takes its seed, in 32 bits.
_LARGEST = 2**31 - 1


class _Outcome(NamedTuple):
    values: list[float] | None
    bound: float
    proven: bool


class _Run(threading.Thread):
    """A solve in a thread of its own, which the caller need not wait for.

    HiGHS goes for seconds without looking at its clock or its callbacks, and swallows an exception
    in one, Ctrl-C too. It also keeps a pool of workers for each calling thread, and will not resize
    it, so a run in the host program's thread would fix or clash with the host's own.
    """

    def __init__(self, highs: "highspy.Highs", unknown: float, to_the_end: bool) -> None:
        super().__init__(name="cubeout-highs")
        self.highs, self.unknown, self.to_the_end = highs, unknown, to_the_end
        self.outcome = _Outcome(None, unknown, False)
        self.duals: list[float] | None = None
        self.error: Exception | None = None
        self.abandoned = False

    def _improved(self, event: Any) -> None:
        self.outcome = self.outcome._replace(values=list(map(float, event.data_out.mip_solution)))

    def _checkpoint(self, event: Any) -> None:
        bound = event.data_out.mip_dual_bound
        if math.isfinite(bound):
            self.outcome = self.outcome._replace(bound=bound)
        event.interrupt(self.abandoned)

    def _conclude(self) -> None:
        from highspy import HighsModelStatus as Status

        highs = self.highs
        status, info, solution = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
        values = list(solution.col_value) if solution.value_valid else None
        branched = info.mip_node_count >= 0
        if status == Status.kInfeasible:
            self.outcome = _Outcome(None, -self.unknown, True)
        elif status == Status.kOptimal and (self.to_the_end or not branched):
            self.duals = list(solution.row_dual) if solution.dual_valid else None
            self.outcome = _Outcome(values, info.objective_function_value, True)
        elif branched and status in (Status.kOptimal, Status.kSolutionLimit, Status.kTimeLimit):
            bound = info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else self.unknown
            self.outcome = _Outcome(values, bound, False)

    def run(self) -> None:
        try:
            self.highs.cbMipImprovingSolution.subscribe(self._improved)
            self.highs.cbMipInterrupt.subscribe(self._checkpoint)
            self.highs.run()
            self._conclude()
        except Exception as error:
            self.error = error
        finally:
            self.highs.cbMipImprovingSolution.clear()
            self.highs.cbMipInterrupt.clear()


class HighsSolver:
    """A linear or integer program on HiGHS, which may gain columns and be solved again.

    It is silent, keeps to a job's time and cancelling, lets Ctrl-C through, and leaves the host
    program's own use of HiGHS alone. For one solve, :func:`run_highs` is shorter.

    Parameters
    ----------
    model
        The program. It may maximise or minimise.
    **options
        HiGHS's options, such as ``presolve="off"``. ``mip_rel_gap`` is 0 unless given.

    Raises
    ------
    ValueError
        If HiGHS rejects the model or an option.

    Examples
    --------
    >>> import highspy, math
    >>> from cubeout import HighsSolver, Job
    >>> demand = highspy.HighsLp()
    >>> demand.num_row_, demand.row_lower_, demand.row_upper_ = 1, [6.0], [math.inf]
    >>> solver = HighsSolver(demand)
    >>> solver.add_columns(costs=[5], upper=[math.inf], starts=[0], rows=[0], entries=[2])
    >>> values, bound, proven = solver.solve(Job())
    >>> values, bound, solver.duals
    ([3.0], 15.0, [2.5])
    """

    def __init__(self, model: "highspy.HighsLp", **options: float | str) -> None:
        import highspy

        self._highs = highspy.Highs()
        self._run: _Run | None = None
        self._unknown = math.inf if model.sense_ == highspy.ObjSense.kMaximize else -math.inf
        settings = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, **options}
        self._to_the_end = not settings["mip_rel_gap"]
        for name, value in settings.items():
            self._check(self._highs.setOptionValue(name, value), f"the option {name}={value!r}")
        self._check(self._highs.passModel(model), "the model")
        #: Each row's dual price, if the last solve ended a linear program; else None.
        self.duals: list[float] | None = None

    @staticmethod
    def _check(status: "highspy.HighsStatus", what: str) -> None:
        import highspy

        if status == highspy.HighsStatus.kError:
            raise ValueError(f"HiGHS rejects {what}")

    def _idle(self) -> "highspy.Highs":
        """Return the solver, once a run that was abandoned has let go of it."""
        if self._run is not None and self._run.is_alive():
            self._run.join()
        return self._highs

    def add_columns(
        self,
        costs: Sequence[float],
        upper: Sequence[float],
        starts: Sequence[int],
        rows: Sequence[int],
        entries: Sequence[float],
    ) -> None:
        """Add continuous variables that are 0 or more. The next solve goes on from the last.

        Parameters
        ----------
        costs, upper
            Each one's coefficient in the objective, and its upper limit.
        starts
            Where each one's part of `rows` and `entries` begins.
        rows, entries
            The row and the value of each entry of the matrix.

        Raises
        ------
        ValueError
            If the lists do not match in length, or HiGHS rejects the columns.
        """
        count = len(costs)
        if not count == len(upper) == len(starts) or len(rows) != len(entries):
            raise ValueError("the lists that describe the columns do not match in length")
        lower = [0.0] * count
        status = self._idle().addCols(count, costs, lower, upper, len(rows), starts, rows, entries)
        self._check(status, "the columns")

    def solve(
        self, job: Job, *, nodes: int | None = None, share: float = 1.0, start: Sequence[float] = ()
    ) -> tuple[list[float] | None, float, bool]:
        """Solve the program as it stands.

        Parameters
        ----------
        job, share, start
            As for :func:`run_highs`.
        nodes
            The most nodes of branch and bound, with or without a time limit.

        Returns
        -------
        values : list of float or None
            The best solution found.
        bound : float
            No solution is better. It is infinite if nothing is known, or if there is no solution.
        proven : bool
            Whether the search ran to its end, with no gap allowed.
        """
        import highspy

        job, self.duals = portion(job, share), None
        if job.should_stop():
            return _Outcome(None, self._unknown, False)
        highs, seconds = self._idle(), job.time_left()
        highs.setOptionValue("random_seed", job.seed % (_LARGEST + 1))
        highs.setOptionValue("mip_max_nodes", _LARGEST if nodes is None else min(nodes, _LARGEST))
        # Its clock runs on from one solve to the next.
        limit = math.inf if seconds is None else highs.getRunTime() + seconds
        highs.setOptionValue("time_limit", limit)
        if len(start):
            known = highspy.HighsSolution()
            known.col_value = list(start)
            highs.setSolution(known)
        run = self._run = _Run(highs, self._unknown, self._to_the_end)
        try:
            run.start()
            while run.is_alive() and not job.should_stop():
                run.join(_POLL)
        finally:
            run.abandoned = True
        if run.error is not None:
            raise run.error
        outcome = run.outcome
        self.duals = run.duals if outcome.proven else None
        return outcome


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
    share : share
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
    limit = nodes if job.time_left() is None else None
    return HighsSolver(model).solve(job, nodes=limit, share=share, start=start)
