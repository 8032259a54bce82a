"""The strategy for one type of box."""

from collections.abc import Collection
from typing import ClassVar

from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job
from cubeout.plugin.strategy import Strategy


class PartitionStrategy(Strategy):
    """Identical boxes: the best layer patterns and mix of containers, usually with a proof."""

    name: ClassVar[str] = "partition"
    rules: ClassVar[Collection[str]] = (
        "min_support",
        "max_weight",
        "max_load",
        "door",
        "clearance",
    )

    def refusal(self, problem: Problem) -> str | None:
        """Decline more than one type of box."""
        if len(problem.boxes) > 1:
            return (
                f"partition packs one type of box, and this problem has {len(problem.boxes):,}. "
                "Use the strategy beam."
            )
        return None

    def solve(self, problem: Problem, job: Job) -> Plan:
        """Return the best plan found, with its bound."""
        from cubeout.strategies.partition.shipment import Shipment

        return Shipment(problem, job).solve()
