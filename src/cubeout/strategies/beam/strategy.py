"""The strategy `beam`."""

from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job
from cubeout.plugin.strategy import Strategy
from cubeout.primitives.kinds import PRIMITIVES


class BeamStrategy(Strategy):
    """Block-building beam search, for any mix of boxes, containers and rules."""

    name = "beam"
    rules = ("*",)
    primitives = PRIMITIVES
    checks = True

    def solve(self, problem: Problem, job: Job) -> Plan:
        from cubeout.strategies.beam.multi.planning import plan

        return plan(problem, job)
