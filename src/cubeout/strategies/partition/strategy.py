"""The strategy for one type of box."""

from collections.abc import Collection
from typing import ClassVar

from cubeout.constraints.ruleset import RuleSet
from cubeout.model.errors import UnsupportedError
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job, portion
from cubeout.plugin.strategy import Strategy
from cubeout.primitives.allowed import Allowed
from cubeout.primitives.bearing import Bearing
from cubeout.primitives.height import HeightRange
from cubeout.primitives.resource import Resource
from cubeout.primitives.resting import RestsOn, Support
from cubeout.primitives.room import Gaps


class PartitionStrategy(Strategy):
    """Identical boxes: the best layer patterns and mix of containers, usually with a proof."""

    name: ClassVar[str] = "partition"
    primitives: ClassVar[Collection[type]] = (
        Allowed,
        Bearing,
        Gaps,
        HeightRange,
        Resource,
        RestsOn,
        Support,
    )
    checks: ClassVar[bool] = True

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

        rules = RuleSet(problem, job.constraints)
        if not any(each.lowest > 0 for each in rules.of(HeightRange)):
            # The patterns know nothing of rules in Python, and stand only if those accept them.
            plan = Shipment(problem, portion(job, 0.5) if rules.callbacks else job).solve()
            if all(map(rules.accepts, {id(load): load for load in plan.loads}.values())):
                return plan
        if other := job.delegate(None, problem):
            return other
        raise UnsupportedError("partition's patterns break a rule. Use the strategy beam.")
