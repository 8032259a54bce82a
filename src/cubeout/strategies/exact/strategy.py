"""The strategy ``exact``."""

from collections.abc import Collection
from typing import ClassVar

from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job
from cubeout.plugin.strategy import Strategy
from cubeout.primitives.kinds import PRIMITIVES
from cubeout.primitives.room import InPlace
from cubeout.primitives.shapes import Cylinders, InContour, Nests, Obstacles
from cubeout.strategies.exact.size import MAX_BOXES, is_small


class ExactStrategy(Strategy):
    """A complete search for small orders: the cheapest cartons, proven where it can be."""

    name: ClassVar[str] = "exact"
    primitives: ClassVar[Collection[type]] = tuple(
        kind for kind in PRIMITIVES if kind not in (InPlace, Cylinders, InContour, Nests, Obstacles)
    )
    checks: ClassVar[bool] = True

    def refusal(self, problem: Problem) -> str | None:
        """Decline an order of too many boxes."""
        if is_small(problem):
            return None
        return f"exact takes orders of up to {MAX_BOXES} boxes. Use the strategy beam."

    def solve(self, problem: Problem, job: Job) -> Plan:
        """Return the best plan found, which is "optimal" if the search ran to its end."""
        from cubeout.strategies.exact.solving import solve

        return solve(problem, job)
