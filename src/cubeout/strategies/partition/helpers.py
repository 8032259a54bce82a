"""The other engines, asked to improve on patterns that are not proven."""

from cubeout.model.container import Container
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job


def exact_load(problem: Problem, container: Container, most: int, job: Job) -> Plan | None:
    return None


def beam_plan(problem: Problem, job: Job) -> Plan | None:
    return None
