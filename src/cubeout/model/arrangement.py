"""How cargo should lie, among plans that are equal in what they pack and what they cost."""

import attrs

from cubeout.model.container import Container
from cubeout.model.equipment import SEA_CONTAINERS
from cubeout.model.problem import Problem


def arrangement_of(container: Container) -> str:
    """Return a container's `arrange`, or the default for its name and shape."""
    if container.arrange is not None:
        return container.arrange
    if container.id in SEA_CONTAINERS:
        return "spread"
    return "length" if container.length >= 2 * max(container.width, container.height) else "height"


def arranged_by(problem: Problem, arrange: str | None) -> Problem:
    """Return the problem with every container's `arrange` set, unless `arrange` is None."""
    if arrange is None:
        return problem
    containers = [attrs.evolve(each, arrange=arrange) for each in problem.containers]
    return attrs.evolve(problem, containers=containers)
