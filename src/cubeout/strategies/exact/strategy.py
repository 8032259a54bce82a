"""The strategy ``exact``."""

from typing import ClassVar

from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job
from cubeout.plugin.strategy import Strategy
from cubeout.strategies.exact.size import MAX_BOXES, is_small


class ExactStrategy(Strategy):
    """A complete search for small orders: the cheapest cartons, proven where it can be."""

    name: ClassVar[str] = "exact"
    rules: ClassVar[tuple[str, ...]] = (
        "min_support",
        "max_weight",
        "max_load",
        "stop",
        "max_cog_offset",
        "axles",
        "door",
        "clearance",
        "group",
        "apart",
        "priority",
        "value",
    )

    def refusal(self, problem: Problem) -> str | None:
        """Decline an order of too many boxes."""
        if is_small(problem):
            return None
        return f"exact takes orders of up to {MAX_BOXES} boxes. Use the strategy beam."

    def solve(self, problem: Problem, job: Job) -> Plan:
        """Return the best plan found, which is "optimal" if the search ran to its end."""
        from cubeout.strategies.exact.solving import solve

        return solve(problem, job)
