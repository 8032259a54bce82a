"""The other engines, asked to improve on patterns that are not proven."""

import attrs

from cubeout.model.container import Container
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job

#: Under a time limit, the exact search of one container gets this share of what is left.
_EXACT_SHARE = 0.2
#: With more boxes, the exact search takes up to a second and neither improves nor proves a load.
_FEW = 14


def exact_load(problem: Problem, container: Container, most: int, job: Job) -> Plan | None:
    """Return the exact search's plan for up to `most` boxes in one container, if they are few."""
    if most > _FEW:
        return None
    single = attrs.evolve(
        problem,
        containers=[attrs.evolve(container, quantity=1)],
        boxes=[attrs.evolve(problem.boxes[0], quantity=most)],
    )
    return job.delegate("exact", single, _EXACT_SHARE)


def beam_plan(problem: Problem, job: Job) -> Plan | None:
    """Return the beam search's plan for the whole problem, unless time is up."""
    return None if job.should_stop() else job.delegate("beam", problem)
